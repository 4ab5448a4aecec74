"""A number together with the least and the most that it can be, given how its inputs were rounded."""

import math
from collections.abc import Callable, Sequence

from parsers.support.limits import EXPONENT
from parsers.support.records import dataclass
from rules.evaluate.tolerances import FLOAT_NOISE, TINY
from rules.knowledge.errors import EvaluationError


@dataclass(slots=True)
class Interval:
    low: float
    value: float
    high: float

    def __neg__(self) -> "Interval":
        return Interval(-self.high, -self.value, -self.low)

    def __add__(self, other: "Interval") -> "Interval":
        return Interval(self.low + other.low, self.value + other.value, self.high + other.high)

    def __sub__(self, other: "Interval") -> "Interval":
        return self + -other

    def __mul__(self, other: "Interval") -> "Interval":
        if self.low > 0 and other.low > 0:
            return Interval(self.low * other.low, self.value * other.value, self.high * other.high)
        corners = [a * b if a and b else 0.0 for a in (self.low, self.high) for b in (other.low, other.high)]
        return Interval(min(corners), self.value * other.value, max(corners))

    def __truediv__(self, other: "Interval") -> "Interval":
        if other.value == 0:
            raise EvaluationError("the formula divides by zero")
        if self.low > 0 and other.low > 0 and self.high < math.inf:
            return Interval(self.low / other.high, self.value / other.value, self.high / other.low)
        if other.low <= 0 <= other.high:
            return Interval(-math.inf, self.value / other.value, math.inf)
        quotient = self * Interval(1 / other.high, 1 / other.value, 1 / other.low)
        return spanning(self.value / other.value, (quotient.low, quotient.high))

    def __abs__(self) -> "Interval":
        ends = abs(self.low), abs(self.high)
        return Interval(0.0 if self.low < 0 < self.high else min(ends), abs(self.value), max(ends))

    def __pow__(self, exponent: "Interval") -> "Interval":
        if abs(exponent.value) > EXPONENT:
            raise EvaluationError(f"an exponent is larger than the limit of {EXPONENT}")
        if exponent.low == exponent.high and exponent.value == int(exponent.value):
            power = int(exponent.value)
            if power < 0:
                return exact(1) / self ** exact(-power)
            return (self if power % 2 else abs(self)).mapped(lambda base: base**power)
        if self.value < 0:
            raise EvaluationError("the formula takes a root of a negative number")
        bases = max(self.low, 0.0), self.high
        powers = exponent.low, exponent.high
        return spanning(self.value**exponent.value, [b**p if b or p >= 0 else math.inf for b in bases for p in powers])

    def scaled(self, factor: float) -> "Interval":
        """`factor` is positive."""
        return Interval(self.low * factor, self.value * factor, self.high * factor)

    def mapped(self, function: Callable[[float], float]) -> "Interval":
        """`function` only rises, or only falls."""
        return spanning(function(self.value), (function(self.low), function(self.high)))

    def clipped(self, low: float, high: float) -> "Interval":
        return Interval(*(min(max(end, low), high) for end in (self.low, self.value, self.high)))

    def overlaps(self, other: "Interval") -> bool:
        noise = FLOAT_NOISE * max(abs(self.value), abs(other.value)) + TINY
        return self.low <= other.high + noise and other.low <= self.high + noise


def exact(value: float) -> Interval:
    return Interval(value := float(value), value, value)


def around(value: float, reach: float) -> Interval:
    return Interval(value - reach, value, value + reach)


def spanning(value: float, others: Sequence[float]) -> Interval:
    return Interval(min(value, *others), value, max(value, *others))


def sine(angle: Interval) -> Interval:
    if not angle.high - angle.low < math.tau:
        return Interval(-1.0, math.sin(angle.value), 1.0)
    first = math.ceil(angle.low / math.pi - 0.5)
    peaks = [(-1.0) ** turn for turn in range(first, first + 3) if (turn + 0.5) * math.pi <= angle.high]
    return spanning(math.sin(angle.value), [math.sin(angle.low), math.sin(angle.high), *peaks])


def cosine(angle: Interval) -> Interval:
    shifted = sine(angle + exact(math.pi / 2))
    return spanning(math.cos(angle.value), (shifted.low, shifted.high))


def tangent(angle: Interval) -> Interval:
    if not angle.high - angle.low < math.pi or math.tan(angle.low) > math.tan(angle.high):
        return Interval(-math.inf, math.tan(angle.value), math.inf)
    return angle.mapped(math.tan)
