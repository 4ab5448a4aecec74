import pytest

from parsers.interpret.interpreter import interpret
from parsers.model.expression import Literal, walk
from parsers.readers.dispatch import read


def statements(text):
    return interpret(read(text.encode(), "note.txt")).statements


@pytest.mark.parametrize("unit", ["mm", "ft", "MPa", "kips", "ksi", "cm", "ksf", "kPa", "kgf"])
def test_a_line_may_break_between_a_number_and_any_unit(unit):
    (value,) = statements(f"q = 3 × 7\n{unit} = 21 {unit}\n")
    units = [node.unit and node.unit.text for node in walk(value.formulas[0]) if isinstance(node, Literal)]
    assert (value.symbol, value.number.value) == ("q", 21)
    assert set(units) == {None, unit}


@pytest.mark.parametrize("symbol", ["m", "t", "N", "hp", "rpm", "bar"])
def test_a_symbol_spelled_like_a_unit_starts_its_own_statement(symbol):
    first, second = statements(f"r = d / 2\n{symbol} = 16\n")
    assert (first.symbol, first.number) == ("r", None)
    assert (second.symbol, second.number.value) == (symbol, 16)
