"""What a printed number may stand for."""

from parsers.model.calculation import Statement
from parsers.model.numbers import Number
from parsers.model.units import Unit, unit
from rules.evaluate.interval import Interval, around, exact, spanning
from rules.evaluate.tolerances import (
    APPROXIMATE,
    CELL_SLACK,
    FINE_SHOP_STEP,
    INPUT_HALF_STEP,
    PRECISE_DIGITS,
    ROUND_RESULT_STEPS,
    SHOP_STEP,
)


def printed_range(number: Number) -> Interval:
    """2.26 stands for 2.255 to 2.265."""
    return around(number.value, number.step / 2)


def result_range(statement: Statement) -> Interval:
    """The true values that a result may have been printed from: rounded, or with enough digits cut short."""
    number = statement.number
    assert number
    if statement.computed and statement.computed.stored is not None and statement.computed.formula:
        return around(statement.computed.stored, abs(statement.computed.stored) * CELL_SLACK)
    step = number.step
    while (
        step >= 1
        and number.value
        and number.value % (step * 10) == 0
        and abs(number.value) >= step * ROUND_RESULT_STEPS
    ):
        step *= 10
    size = around(number.value, max(step / 2, abs(number.value) * APPROXIMATE if statement.approximate else 0))
    if number.digits < PRECISE_DIGITS:
        return size
    return spanning(number.value, (size.low, size.high, number.value + number.step * (1 if number.value > 0 else -1)))


def input_range(number: Number) -> Interval:
    """The widest that a typed number may be meant. 0.5 in and 20 mm are exact."""
    rounded = number.digits >= (2 if number.step < 1 else PRECISE_DIGITS)
    return around(number.value, number.step * INPUT_HALF_STEP if rounded else 0)


def shop_range(number: Number, printed_unit: Unit | None) -> Interval:
    """From 0.13 in to the 1/8 in that it was rounded from."""
    if not 0 < number.step <= SHOP_STEP or (printed_unit and not printed_unit.same_as(unit("in"))):
        return exact(number.value)
    parts = 16 if number.step > FINE_SHOP_STEP else 64
    fraction = round(number.value * parts) / parts
    return spanning(number.value, [fraction] if printed_range(number).overlaps(exact(fraction)) else [number.value])


def gap(number: Number, value: float) -> float:
    """How far a printed number is from the true value, as a share of that, beyond what its last digit hides."""
    return max(0.0, abs(number.value - value) - number.step / 2) / (abs(value) or abs(number.value) or 1)
