"""A value is named as a reviewer would name it."""

import pytest

from parsers.interpret.interpreter import interpret
from parsers.notation.titles import as_title
from parsers.readers.dispatch import read


def values_of(text):
    return [value for value in interpret(read(text.encode(), "package.txt")).statements if value.number]


def test_a_label_before_quantities_of_every_sort_names_none():
    values = values_of("Known data: P = 12 kN\nKnown data: A = 300 mm²\nKnown data: L = 2 m\nNet stress: σ = 40 MPa")
    assert [value.name for value in values] == ["P", "A", "L", "Net stress σ"]
    assert values[0].label == "Known data"


def test_a_label_that_several_sizes_share_is_their_name():
    values = values_of("Thickness, t = 12 mm\nThickness, h = 20 mm\nThickness, s = 8 mm")
    assert [value.name for value in values] == ["Thickness t", "Thickness h", "Thickness s"]


@pytest.mark.parametrize(
    ("text", "name"),
    [
        ("Slip resistance - eq 3.6, Fs = 44 kN", "Slip resistance Fs"),
        ("3 × 14 = 42 kN", "The force"),
        ("Using formula (4-2), p = 1.8 mm", "p"),
        ("Weight of the ballast tray\n= 3 × 14 = 42 kN", "Weight of the ballast tray"),
        ("2.5 × 4 = 10 m²", "The area"),
        ("2.5 × 4 = 10", "The result"),
    ],
)
def test_names(text, name):
    assert values_of(text)[-1].name == name


@pytest.mark.parametrize(("label", "title"), [("of", ""), ("Say", ""), ("and the net area of", "net area")])
def test_joining_words_are_no_name(label, title):
    assert as_title(label) == title
