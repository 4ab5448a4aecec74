"""Results that are said to be rounded up or down, and so may lie further from their formulas than half a digit."""

import math

from parsers.model.calculation import Statement
from parsers.model.evidence import Guesses
from rules.evaluate.interval import Interval, spanning
from rules.evidence.inferences import Inferred
from rules.verify.tolerances import ROUNDING_GRAINS, ROUNDING_NOISE, STOCK_SIZE_FACTOR


def rounded_range(statement: Statement) -> Interval | None:
    """The values that round to it in the way that is said: 15 comes of anything above 10, and 12 of above 11."""
    number = statement.number
    if not statement.rounded or not number or not number.step or number.value <= 0:
        return None
    steps = round(number.value / number.step)
    grain = number.step * max(size for size in ROUNDING_GRAINS if steps % size == 0 and (size == 1 or size < steps))
    reach = grain * (1 - ROUNDING_NOISE) * (-1 if statement.rounded == "up" else 1)
    return spanning(number.value, (number.value, number.value + reach))


def as_stock_size(statement: Statement, worked: float) -> Guesses:
    """A size that is rounded further, in the way that is said, may be the next one that is made."""
    if not statement.rounded or not statement.value or worked <= 0:
        return ()
    ratio = statement.value / worked if statement.rounded == "up" else worked / statement.value
    return Inferred.CHOSEN.of() if 1 <= ratio < STOCK_SIZE_FACTOR else ()


def rounded_as_said(statement: Statement, worked: float) -> float:
    step = statement.number.step if statement.number and statement.rounded else 0
    return step * (math.ceil if statement.rounded == "up" else math.floor)(worked / step) if step else worked
