"""Tokens whose kind depends on what stands round them."""

import time

import pytest

from parsers.model.evidence import Parsed, made
from parsers.notation.lexicon import lexicon_of
from parsers.notation.tokens import tokenize


def numbers(text):
    return [token.literal for token in tokenize(text, lexicon_of(text)) if token.kind == "NUMBER"]


@pytest.mark.parametrize("text", ["7/28/2018", "2018-07-28", "09:45:10", "Ch 6/120", "1+040", "2x5 double"])
def test_a_designation_holds_no_number(text):
    assert [found.number.value for found in numbers(f"{text}\t85")] == [85]


def test_a_quotient_that_looks_like_a_date_is_read_where_it_is_worked_out():
    assert [found.number.value for found in numbers("W = 12/3/2000 = 0.002")] == [12, 3, 2000, 0.002]


@pytest.mark.parametrize(
    ("line", "listed"), [("In [4]: b = 2*t", True), ("def area(d): a = d*2", True), ("Breadth: b = 2*t", False)]
)
def test_a_number_in_a_line_of_a_program_says_so(line, listed):
    assert made(Parsed.LISTING, numbers(line)[-1].guesses) is listed


@pytest.mark.parametrize("piece", ["a,", "1+", "1, ", "a b "])
def test_a_long_list_is_cut_in_little_time(piece):
    started = time.process_time()
    assert numbers(f"y = {piece * 3000}x = 3")[-1].number.value == 3
    assert time.process_time() - started < 5
