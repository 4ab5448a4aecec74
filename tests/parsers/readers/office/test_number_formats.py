import pytest

from parsers.readers.office.number_formats import show


@pytest.mark.parametrize(
    ("number", "number_format", "digits", "step"),
    [
        (2.5, "General", "2.5", 0.1),
        (1200, "General", "1200", 1),
        (1 / 3, "General", "0.333333333", 1e-9),
        (0.1 + 0.2, "General", "0.3", 0.1),
        (2.5e11, "General", "2.5E+11", 1e10),
        (1.23456789e-7, "General", "1.23457E-07", 1e-12),
        (2.675, "0.00", "2.68", 0.01),
        (-0.001, "0.00", "0.00", 0.01),
        (1234.5, "#,##0", "1235", 1),
        (2.5, "0.0##", "2.5", 0.1),
        (-3.25, "0.0;[Red](0.0)", "-3.3", 0.1),
        (0, '_(* #,##0.0_);_(* (#,##0.0);_(* "-"??_);_(@_)', "0.0", 0.1),
        (0.856, "0.0%", "85.6%", 0.001),
        (2500, "0.0,", "2.5", 100),
        (99960, "0.00E+00", "1.00E+05", 1000),
        (47130, "##0.0E+0", "4.71E+04", 100),
        (-3.256, "0.0;(0.00)", "-3.26", 0.01),
        (1.375, "# ?/?", "1 3/8", 0),
        (0.19, "# ??/16", "3/16", 1 / 16),
        (7, "@", "7", 1),
        (7, "[$-409]0.0", "7.0", 0.1),
    ],
)
def test_digits_and_precision(number, number_format, digits, step):
    shown = show(number, number_format)
    assert (shown.digits, shown.step) == (digits, pytest.approx(step))


@pytest.mark.parametrize(
    ("number_format", "words"),
    [('0.0" kN"', ("", "kN")), (r"0\ \m\m", ("", "mm")), ('General" m"', ("", "m")), ('"L = "0°', ("L =", "°"))],
)
def test_words_in_a_format(number_format, words):
    shown = show(6, number_format)
    assert (shown.before, shown.after) == words


@pytest.mark.parametrize("number_format", ["d-mmm-yy", "[$-F800]dddd", "h:mm", "[h]"])
def test_a_date_is_no_number(number_format):
    assert show(45000, number_format) is None


BY_SIZE = '[>=1000000]0.00,," MN";[>=1000]0.0," kN";0" N"'


@pytest.mark.parametrize(
    ("number", "number_format", "text", "scale"),
    [
        (2_340_000, BY_SIZE, "2.34 MN", 1_000_000),
        (1000, BY_SIZE, "1.0 kN", 1000),
        (640, BY_SIZE, "640 N", 1),
        (-7200, BY_SIZE, "-7200 N", 1),
        (0.004, '[Red][<0.01]0.000" m";0.0" m"', "0.004 m", 1),
        (12.25, '[<1]0.00" m"', "12.25", 1),
        (1, '[=1]"Yes";[=0]"No"', "1", 1),
        (-8, '0" kN up";-0" kN down"', "-8 kN down", 1),
        (0, '0.0" kN";-0.0" kN";"-"', "0.0 kN", 1),
        (-4, '0.0" m";@', "-4.0 m", 1),
        (5400, '#,##0," kip"', "5 kip", 1000),
    ],
)
def test_the_section_that_applies_gives_the_unit_and_the_scale(number, number_format, text, scale):
    shown = show(number, number_format)
    assert (f"{shown.before} {shown.digits} {shown.after}".strip(), shown.scale) == (text, scale)
