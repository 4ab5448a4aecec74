"""Numbers, units, names and formulas, as engineers write them."""

import math

import pytest

from parsers.model.names import key_of
from parsers.model.numbers import style_of
from parsers.model.units import unit
from parsers.notation.grammar import FormulaError, parse
from parsers.notation.labels import read_label
from parsers.notation.lexicon import Lexicon
from parsers.notation.rendering import mathml_of, text_of
from rules.evaluate.evaluation import as_printed, evaluate

POUND = 4.4482216152605
INCH = 0.0254


@pytest.mark.parametrize(
    ("text", "value", "step"),
    [
        ("1,234.5", 1234.5, 0.1),
        ("0.50", 0.5, 0.01),
        (".707", 0.707, 0.001),
        ("250 × 10^6", 250e6, 1e6),
        ("2.9e7", 2.9e7, 1e6),
        ("6.82·10⁻⁴", 6.82e-4, 1e-6),
        ('2-1/2"', 2.5, 0),
        ("3/16 in", 0.1875, 0),
        ("1¼", 1.25, 0),
        ("10'-6\"", 10.5, 1 / 12),
        ("−3.2", -3.2, 0.1),
    ],
)
def test_a_number_keeps_its_precision(text, value, step):
    number = parse(text).number
    assert (number.value, number.step) == pytest.approx((value, step))


@pytest.mark.parametrize(
    ("spellings", "si"),
    [
        ("lbs LbF lb", POUND),
        ("KGS kgf", 9.80665),
        ("kips k KIP", 1000 * POUND),
        ("tonne t", 9806.65),
        ("ksi", 1000 * POUND / INCH**2),
        ("psf lb/ft²", POUND / 0.3048**2),
        ("plf", POUND / 0.3048),
        ("kip-ft k-ft ft-kips", 304.8 * POUND),
        ("in-lb lbf·in", POUND * INCH),
        ("kN·m kNm kN-m kN.m", 1000),
        ("N/mm² N/mm2 N/mm^2 MPa", 1e6),
        ("in² in^2 sqin", INCH**2),
        ("кН", 1000),
    ],
)
def test_units(spellings, si):
    assert [unit(spelling).size for spelling in spellings.split()] == pytest.approx([si] * len(spellings.split()))


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("2 + 3 × 4", 14),
        ("2^3^1 − 1", 7),
        ("-2^2", -4),
        ("8.8 x 12 x 0.75", 79.2),
        ("{{1 + 5}/{2 · 3}}", 1),
        ("2(3 + 4)", 14),
        ("√(3² + 4²)", 5),
        ("root(27; 3)", 3),
        ("|2 − 5|", 3),
        ("min(4, 2, 9)", 2),
        ("sin²(30°)", 0.25),
        ("tan^-1(1)", math.pi / 4),
        ("cases(1 if 2 < 1; 5 otherwise)", 5),
        ("12 in + 1 ft", 0.6096),
    ],
)
def test_formulas(text, value):
    assert evaluate(parse(text), as_printed).size.value == pytest.approx(value)


@pytest.mark.parametrize("text", ["2 +", "(1", "1 \ufffd 2", "1" + "+1" * 3000, "(" * 200 + "1" + ")" * 200])
def test_what_is_no_formula_is_refused(text):
    with pytest.raises(FormulaError):
        parse(text)


def test_spellings_of_one_name():
    assert key_of("E_s") == key_of("Es") == key_of("E _{s}") != key_of("ES")
    assert key_of("f'_c") == key_of("f_c'")


@pytest.mark.parametrize(
    ("text", "parts"),
    [
        ("Cheek thickness, t (mm)", ("Cheek thickness", "t", "mm")),
        ("Rated load (t)", ("Rated load", None, "t")),
        ("Hole diameter D_{h} [in]", ("Hole diameter", "D_h", "in")),
        ("Fy - yield strength", ("yield strength", "Fy", None)),
    ],
)
def test_labels(text, parts):
    label = read_label(text, Lexicon())
    assert (label.words, label.symbol, label.unit and label.unit.text) == parts


def test_the_document_settles_its_decimal_mark():
    assert style_of("a = 1,250\nb = 0,5") == "comma and dots"
    assert style_of("a = 1,250\nb = 0.5") == "point"
    assert style_of("a = 1,250") is None


def test_a_formula_is_shown_with_the_brackets_it_needs():
    assert text_of(parse("{{a + b}/{2 c}}")) == "(a + b) / (2 × c)"


def test_mathml_keeps_text_as_text():
    assert "<b>" not in mathml_of(parse("x + 1"), "<b>")
