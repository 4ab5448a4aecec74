"""Accounts for the constant in a relation: by the units, by a value that the document names, or as a typed factor."""

import math
from collections.abc import Iterator, Sequence
from itertools import islice, zip_longest
from typing import NamedTuple

from parsers.model.calculation import Statement, ref
from parsers.model.expression import Expr
from parsers.model.units import LENGTH, NONE, ONE, Unit, combined
from rules.evaluate.precision import input_range
from rules.evaluate.tolerances import PRECISE_DIGITS
from rules.knowledge.constants import is_power_of_ten
from rules.verify.tables.forms import MULTIPLE, TAKEN_AWAY, Form, minus, number, over, plus, times
from rules.verify.tables.tolerances import (
    CONSTANT_REACH,
    CONSTANT_SPREAD,
    CONVERSION_SLACK,
    MAX_CELLS_PASSED,
    MAX_CONSTANT_CHANCE,
    MAX_CONSTANTS,
    MAX_DECIMAL_SHIFT,
    MAX_DIVISOR,
    TYPED_FACTORS,
)

_OF_GEOMETRY = (math.pi, math.pi / 4, 2 * math.pi, 1 / (2 * math.pi), 1 / 3, 2 / 3, 1 / 6, 1 / 12)
_GRAVITY = (9.81, 9.80665)


class Units(NamedTuple):
    """What the printed units say of a relation in one row."""

    factor: float = 1.0
    """From the operands' units to the result's."""
    left: Unit | None = None
    """The unit that a constant must have; None where a unit is not printed."""

    @property
    def balance(self) -> bool:
        return self.left is not None and self.left.kind == NONE

    @property
    def need_constant(self) -> bool:
        """Walls and slabs are worked for a strip of unit width, so one length may be left over."""
        return self.left is not None and self.left.kind not in (NONE, LENGTH, combined(NONE, LENGTH, -1))


class Constant(NamedTuple):
    value: float = 1.0
    """It multiplies the relation after the units have been converted, or is added to it."""
    named: Statement | None = None
    power: int = 1
    """-1 where the relation is divided by the named value."""
    is_fitted: bool = False
    """Only the table's own numbers give it."""

    def applied(self, formula: Expr, form: Form) -> Expr:
        if form.offset:
            return (minus if form is TAKEN_AWAY else plus)(
                ref(self.named) if self.named else number(self.value), formula
            )
        return (times if self.power > 0 else over)(formula, ref(self.named)) if self.named else formula


def units_of(form: Form, operands: Sequence[Unit | None], result: Unit | None) -> Units:
    printed = [unit for unit in operands if unit]
    if not printed and not (result and result.kind == NONE):
        return Units()
    made = printed[0] if printed else ONE
    if form.powers:
        made = ONE
        for unit, power in zip(operands, form.powers, strict=True):
            made = made.times(unit or ONE, power)
    left = (result or ONE).times(made, -1)
    if left.kind == NONE:
        return Units(1 / left.size, left)
    return Units(1.0, left if result and len(printed) == len(operands) else None)


def beside(
    first: Statement, last: Statement, statements: Sequence[Statement], reach: tuple[int, int]
) -> list[Statement]:
    """The statements above and below a table from `first` to `last`, the nearest first."""
    above = reversed(statements[max(0, first.index - MAX_CELLS_PASSED) : first.index])
    below = statements[last.index + 1 : last.index + 1 + MAX_CELLS_PASSED]
    sides = (
        islice((other for other in side if other.form != "table"), count)
        for side, count in zip((above, below), reach, strict=True)
    )
    return [other for pair in zip_longest(*sides) for other in pair if other]


def values_near(first: Statement, last: Statement, statements: Sequence[Statement]) -> list[Statement]:
    """The named values that a table may use."""
    found: dict[float, Statement] = {}
    for value in beside(first, last, statements, CONSTANT_REACH):
        is_named = value.case is None and (value.symbol or value.label)
        if value.value and is_named and not is_power_of_ten(abs(value.value)):
            found.setdefault(value.value, value)
    return list(found.values())[:MAX_CONSTANTS]


def constant_between(low: float, high: float, form: Form, units: Units, near: Sequence[Statement]) -> Constant:
    """The likeliest account of a constant that the rows put in this range."""
    middle = (low + high) / 2
    width = (high - low) / (abs(middle) or 1)
    fitted = Constant(middle, is_fitted=True)
    if not form.offset and units.balance and units.factor != 1 and abs(middle - 1) <= CONVERSION_SLACK:
        return Constant(middle)
    for tried, (constant, slack) in enumerate(_named(form, units, near, middle), 1):
        is_telling = (
            tried * width * (1 if units.left else 2 * MAX_DECIMAL_SHIFT) <= MAX_CONSTANT_CHANCE * CONSTANT_SPREAD
        )
        if is_telling and low - slack <= constant.value <= high + slack:
            # The rows may have used more digits of it than are printed.
            return constant if low <= constant.value <= high else constant._replace(value=middle)
    if form.offset or low <= 0:
        return fitted
    if units.factor != 1 and form is MULTIPLE:
        # Between two units, any other factor may be a wrong conversion.
        return fitted
    return next((Constant(value) for value in _typed(low, high) if low <= value <= high), fitted)


def _typed(low: float, high: float) -> Iterator[float]:
    """The factors near a range that a person would type, as far as the range is narrow enough to tell them."""
    middle = (low + high) / 2
    shift = 10.0 ** math.floor(math.log10(middle))
    if (high - low) / middle * len(_OF_GEOMETRY) <= MAX_CONSTANT_CHANCE:
        yield from _OF_GEOMETRY
        yield from (gravity * scale for gravity in _GRAVITY for scale in (1, 1e-3))
        if 1 < (divisor := round(1 / middle)) <= MAX_DIVISOR and not is_power_of_ten(divisor):
            yield 1 / divisor
    for step in (step * shift for step in TYPED_FACTORS):
        value = float(f"{round(middle / step) * step:.3g}")
        if (high - low) / step <= MAX_CONSTANT_CHANCE and not is_power_of_ten(value):
            yield value


def _named(form: Form, units: Units, near: Sequence[Statement], wanted: float) -> Iterator[tuple[Constant, float]]:
    """Each named value that has the right unit, as a constant, with the slack of its digits."""
    for value in near:
        assert value.number
        size = value.number.value
        share = (input_range(value.number).high - size) / abs(size) if value.number.step < 1 else 0
        share = share if value.formulas or value.number.digits > PRECISE_DIGITS else 0
        if form.offset:
            yield Constant(size, value), share * abs(size)
            continue
        for power in (1, -1):
            constant = size**power
            left = units.left.times(value.unit or ONE, -power) if units.left else None
            if left and left.kind == NONE:
                constant /= left.size * units.factor
            elif left and (value.unit or units.balance):
                continue
            elif constant * wanted > 0 and value.unit:
                constant *= decimal_shift(wanted / constant)
            yield Constant(constant, value, power), share * abs(constant)


def decimal_shift(ratio: float) -> float:
    """The power of ten nearest to a ratio."""
    return 10.0 ** max(-MAX_DECIMAL_SHIFT, min(MAX_DECIMAL_SHIFT, round(math.log10(ratio))))
