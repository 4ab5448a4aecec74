"""Numbers with dimensions, words and arrays, and the arithmetic on them."""

import math
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import reduce

from parsers.model.units import Dimension, combined
from parsers.support import limits
from parsers.support.records import dataclass

BASES = ("length", "mass", "time", "temperature", "current", "substance", "luminosity", "money")
"""The first are those of `parsers.model.units`, in its order."""
PURE: Dimension = (0,) * len(BASES)


class NotFollowedError(Exception):
    """A formula was not worked. The message is the reason, as the ledger gives it."""


class UndefinedError(NotFollowedError):
    """It uses a name that has no value yet."""


class FailedError(NotFollowedError):
    """The author's program cannot work it either."""


@dataclass(frozen=True, slots=True)
class Scalar:
    size: float
    """In SI."""
    dimension: Dimension = PURE


@dataclass(frozen=True, slots=True)
class Matrix:
    columns: int
    items: tuple["Value", ...]
    """Row by row."""
    is_range: bool = False
    """A formula that names it is worked once for each element."""

    def __post_init__(self) -> None:
        if self.columns < 1 or not self.items or len(self.items) % self.columns:
            raise NotFollowedError("it has an array that is empty or ragged")
        check_size(len(self.items))

    @property
    def rows(self) -> int:
        return len(self.items) // self.columns

    def row(self, at: int) -> tuple["Value", ...]:
        return self.items[at * self.columns : (at + 1) * self.columns]

    def column(self, at: int) -> tuple["Value", ...]:
        return self.items[at :: self.columns]

    def transposed(self) -> "Matrix":
        return Matrix(self.rows, tuple(item for at in range(self.columns) for item in self.column(at)))


Value = Scalar | str | Matrix
ZERO, ONE = Scalar(0.0), Scalar(1.0)


def check_size(elements: float) -> None:
    if elements > limits.ARRAY_ELEMENTS:
        raise NotFollowedError(f"it has an array larger than the limit of {limits.ARRAY_ELEMENTS:,} elements")


def vector(items: Iterable[Value]) -> Matrix:
    return Matrix(1, tuple(items))


def as_matrix(value: Value) -> Matrix:
    return value if isinstance(value, Matrix) else vector([value])


def scalar(value: Value) -> Scalar:
    if isinstance(value, Matrix) and len(value.items) == 1:
        return scalar(value.items[0])
    if not isinstance(value, Scalar):
        raise NotFollowedError("it has an array or words where one number is needed")
    return value


def pure(value: Value) -> float:
    number = scalar(value)
    if number.dimension != PURE and number.size:
        raise NotFollowedError("it has a quantity with units where a pure number is needed")
    return number.size


def whole(value: Value) -> int:
    number = pure(value)
    if abs(number - round(number)) > 1e-9:
        raise NotFollowedError("it has a fraction where a whole number is needed")
    return round(number)


def flattened(values: Iterable[Value]) -> Iterator[Scalar | str]:
    """Every element, those of arrays within arrays too."""
    stack, count = list(values)[::-1], 0
    while stack:
        check_size((count := count + 1) / 2)
        if isinstance(value := stack.pop(), Matrix):
            stack += reversed(value.items)
        else:
            yield value


def common_dimension(numbers: Sequence[Scalar]) -> Dimension:
    """Nought is of any dimension."""
    found = {number.dimension for number in numbers if number.size}
    if len(found) > 1:
        raise NotFollowedError("it adds or compares unlike quantities, as far as its units are known")
    return found.pop() if found else max((number.dimension for number in numbers), key=PURE.__ne__)


def elementwise(function: Callable[..., Value], *operands: Value) -> Value:
    """A single value goes with each element of the arrays beside it."""
    arrays = [operand for operand in operands if isinstance(operand, Matrix)]
    if not arrays:
        return function(*operands)
    if len({(array.columns, len(array.items)) for array in arrays}) > 1:
        raise NotFollowedError("its arrays are of different sizes")
    count = len(arrays[0].items)
    lists = [operand.items if isinstance(operand, Matrix) else (operand,) * count for operand in operands]
    return Matrix(arrays[0].columns, tuple(function(*items) for items in zip(*lists, strict=True)))


def on_numbers(function: Callable[..., Value], *operands: Value) -> Value:
    """`function` takes scalars."""
    return elementwise(lambda *items: function(*map(scalar, items)), *operands)


def plus(left: Scalar, right: Scalar) -> Scalar:
    same = left.dimension == right.dimension
    return Scalar(left.size + right.size, left.dimension if same else common_dimension((left, right)))


def negated(number: Scalar) -> Scalar:
    return Scalar(-number.size, number.dimension)


def minus(left: Scalar, right: Scalar) -> Scalar:
    return plus(left, negated(right))


def times(left: Scalar, right: Scalar) -> Scalar:
    return Scalar(left.size * right.size, combined(left.dimension, right.dimension))


def over(left: Scalar, right: Scalar) -> Scalar:
    if not right.size:
        raise FailedError("the formula divides by zero")
    return Scalar(left.size / right.size, combined(left.dimension, right.dimension, -1))


def raised(base: Scalar, exponent: Scalar) -> Scalar:
    power = pure(exponent)
    if base.size < 0 and power != round(power):
        raise NotFollowedError("it has complex numbers, which are not followed")
    # A cube root of a volume, cubed, must be a volume again.
    powers = [own * power for own in base.dimension]
    dimension = tuple(round(own) if abs(own - round(own)) < 1e-4 else round(own, 6) for own in powers)
    return Scalar(math.pow(base.size, power), dimension)


def total(values: Iterable[Value]) -> Scalar:
    return reduce(plus, map(scalar, values), ZERO)


ARITHMETIC = {"+": plus, "-": minus, "*": times, "/": over, "^": raised}
