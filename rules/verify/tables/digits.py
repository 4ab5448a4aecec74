"""What the printed digits of a table's cells allow."""

import math
from collections.abc import Callable, Sequence
from typing import Literal, NamedTuple

from parsers.model.calculation import Statement, Table
from parsers.model.units import Unit
from rules.evaluate.interval import Interval
from rules.evaluate.precision import gap, input_range, result_range
from rules.evaluate.tolerances import NOTABLE
from rules.verify.tables.tolerances import CLEAR_WINDOWS

Agreement = Literal["exact", "rounded", "coarse", "sign", "odd"]
"""With the operands as printed; within their rounding; too nearly to fault; but for the sign; not at all."""
AGREES = ("exact", "rounded")


class Figure(NamedTuple):
    """A cell, ready for many trials."""

    statement: Statement
    value: float
    unit: Unit | None
    result: Interval
    """What it stands for as a result."""
    slack: float
    """How far off it may be as an operand."""
    grain: float
    """The worth of its last digit that is not a nought."""
    head: str
    label: str
    """Of its row."""


Row = dict[int, Figure]
"""By column. An empty row parts two tables that are searched together."""


def figures_of(table: Table) -> list[Row]:
    return [
        {c: _figure(cell, table.heads.get(c, ""), row.label) for c, cell in row.cells.items()} for row in table.rows
    ]


def _figure(statement: Statement, head: str, label: str) -> Figure:
    number = statement.number
    assert number
    grain = number.step or abs(number.value - round(number.value)) or 1
    steps = round(abs(number.value) / grain)
    while steps and steps % 10 == 0:
        grain, steps = grain * 10, steps // 10
    slack = number.step / 2 if number.step < 1 else input_range(number).high - number.value
    return Figure(statement, number.value, statement.unit, result_range(statement), slack, grain, head, label)


def is_listed(cell: Figure) -> bool:
    """Whether it is a cell of a table or of a load case's column, and not a value that merely stands in line."""
    return cell.statement.form == "table" or cell.statement.case is not None


def worked(function: Callable[..., float], operands: Sequence[Figure]) -> tuple[float, float] | None:
    """What a function gives, and by how much the rounding of its operands may move that."""
    values = [operand.value for operand in operands]
    try:
        value, reach = function(*values), 0.0
        for at, operand in enumerate(operands):
            if operand.slack and operand.value:
                moved = operand.value + math.copysign(operand.slack, operand.value)
                reach += abs(function(*values[:at], moved, *values[at + 1 :]) - value)
    except (ArithmeticError, ValueError):
        return None
    return (value, reach) if math.isfinite(value + reach) else None


def agreement(cell: Figure, value: float, reach: float) -> Agreement:
    assert cell.statement.number
    half = cell.statement.number.step / 2
    off = abs(value - cell.value)
    is_close = gap(cell.statement.number, value) <= NOTABLE
    if off <= half * (1 + 1e-9) + abs(value) * 1e-12 or (is_close and cell.result.low <= value <= cell.result.high):
        return "exact"
    if is_close and cell.result.low - reach <= value <= cell.result.high + reach:
        return "rounded"
    if off <= CLEAR_WINDOWS * (half + reach):
        return "coarse"
    return "sign" if abs(value + cell.value) <= half + reach else "odd"
