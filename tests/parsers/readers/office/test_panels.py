"""However a sheet is laid out, each value gets its own label, symbol and unit."""

import pytest

from parsers.interpret.interpreter import interpret
from parsers.readers.dispatch import read
from tests.parsers.readers.office.workbooks import workbook

BEAM = {6: ("Span", "L", "m"), 200: ("Width", "b", "mm"), 40: ("Load", "P", "kN"), 355: ("Yield", "fy", "MPa")}
LAYOUTS = {
    "a list": "Span | L | 6 | m\nWidth | b | 200 | mm\nLoad | P | 40 | kN\nYield | fy | 355 | MPa",
    "two lists with a gap": """
        Geometry | | | | | Actions
        Span | L | 6 | m | | Load | P | 40 | kN
        Width | b | 200 | mm | | Yield | fy | 355 | MPa
    """,
    "two lists under one row of heads": """
        Parameter | Value | Unit | Parameter | Value | Unit
        Span L | 6 | m | Load P | 40 | kN
        Width b | 200 | mm | Yield fy | 355 | MPa
    """,
    "a second value on some rows": """
        Span, L = | 6 | m | Load, P = | 40 | kN
        Width, b = | 200 | mm | | | Yield, fy = | 355 | MPa
    """,
    "signs in cells of their own": """
        Span | L | = | 6 | m | | Load | P | = | 40 | kN
        Width | b | = | 200 | mm | | Yield | fy | = | 355 | MPa
    """,
    "units in the labels": "Span L [m] | 6 | Load P [kN] | 40\nWidth b [mm] | 200 | Yield fy [MPa] | 355",
    "units in the number formats": """
        Span, L | 6 @ 0.0" m" | Load, P | 40 @ 0" kN"
        Width, b | 200 @ 0" mm" | Yield, fy | 355 @ 0" MPa"
    """,
    "remarks in the cells of the units": """
        Span, L | 6 | m (between pins) | Load, P | 40 | kN, factored
        Width, b | 200 | mm | Yield, fy | 355 | MPa
    """,
    "a table with a row of units": "Span L | Width b | Load P | Yield fy\nm | mm | kN | MPa\n6 | 200 | 40 | 355",
    "a list under a table": "Span L (m) | Width b (mm)\n6 | 200\n\nLoad, P | 40 | kN\nYield, fy | 355 | MPa",
    "names under the head Result": """
        Result | Cell | Amount | Units
        Span L | C2 | 6 | m
        Width b | C3 | 200 | mm
        Load P | C4 | 40 | kN
        Yield fy | C5 | 355 | MPa
    """.replace("Amount", "Figure or formula"),
}


def statements(text, change=None):
    return [s for s in interpret(read(workbook(text, change), "a.xlsx")).statements if s.number]


@pytest.mark.parametrize("text", LAYOUTS.values(), ids=LAYOUTS)
def test_each_value_has_its_own_words(text):
    assert {s.value: (s.label, s.symbol, s.unit and s.unit.text) for s in statements(text)} == BEAM


def test_lists_side_by_side_are_read_in_turn_under_their_own_titles():
    found = statements(LAYOUTS["two lists with a gap"])
    assert [(s.symbol, s.section.title) for s in found] == [
        ("L", "Geometry"),
        ("b", "Geometry"),
        ("P", "Actions"),
        ("fy", "Actions"),
    ]


def test_a_symbol_that_is_spelled_like_a_unit_begins_the_next_value():
    first, second = statements("k = | 0.85 | Mn = | 120 | kN·m")
    assert (first.unit, second.symbol, second.unit.text) == (None, "Mn", "kN·m")


def test_a_factor_does_not_take_the_unit_of_its_result():
    factor, result = statements("Soil | 1.6 | =B1*40 | kN")
    assert (factor.unit, result.unit.text) == (None, "kN")


def test_working_cells_outside_the_print_area_are_kept_apart():
    span = statements("Span | 6 | m | 72 | 0", lambda book: setattr(book.active, "print_area", "A1:C9"))[0]
    assert (span.label, span.value, span.unit.text) == ("Span", 6, "m")


def test_a_number_with_no_words_is_still_a_value():
    assert [(s.place.cell, s.value) for s in statements("4\n\n | | =A1/3 @ 0.0")] == [
        ("Calc!A1", 4),
        ("Calc!C3", 4 / 3),
    ]


def test_a_percentage_is_its_stored_fraction():
    (ratio,) = statements("Utilisation | 0.856 @ 0%")
    assert (ratio.value, ratio.printed, ratio.unit) == (0.856, "86%", None)
