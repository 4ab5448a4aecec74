"""The value of a formula whose names are bound. No text of a document is ever executed."""

import math
import operator
from collections.abc import Callable, Mapping
from dataclasses import field

from parsers.model.expression import Binary, Call, Defined, Expr, Literal, Name, Ref
from parsers.model.units import NONE, Dimension, Unit
from parsers.support.limits import RECURSION
from parsers.support.records import dataclass
from rules.evaluate import functions
from rules.evaluate.interval import Interval, exact
from rules.evaluate.quantity import PERCENT, Quantity, alike
from rules.evaluate.tolerances import FLOAT_NOISE, LEAST_AMOUNT, MAX_EVALUATION_STEPS, MAX_RANGE_LENGTH
from rules.knowledge.errors import EvaluationError

CONSTANTS = {"π": math.pi, "e": math.e}
_RELATIONS: dict[str, Callable[[float, float], bool]] = {
    "<": operator.lt,
    "≤": operator.le,
    ">": operator.gt,
    "≥": operator.ge,
    "=": math.isclose,
    "≈": math.isclose,
    "≠": lambda left, right: not math.isclose(left, right),
}

Value = Quantity | tuple[Quantity, ...]
Scope = Mapping[str, Value]


@dataclass(frozen=True, slots=True)
class Reading:
    """One way of settling what notation leaves open."""

    pounds_weigh: bool = True
    kilograms_weigh: bool = True
    degrees: bool = True
    turns: bool = False
    """A revolution is 2π."""
    origin: int = 1
    """The index of an array's first element."""
    bare: bool = False
    """The numbers are taken as printed, without their units."""
    stored: bool = False
    """Nor are degrees and percentages converted: this is how a workbook calculates."""

    def of(self, unit: Unit) -> tuple[float, Dimension]:
        factor, dimension = unit.read_as(self.pounds_weigh, self.kilograms_weigh)
        return factor * math.tau**unit.turns if self.turns else factor, dimension


@dataclass(slots=True)
class Amount:
    """A value in its printed unit."""

    size: Interval
    unit: Unit | None = None
    sure: bool = True


def as_printed(leaf: Literal | Ref) -> Amount:
    """For a formula of numbers alone."""
    if isinstance(leaf, Ref):
        raise EvaluationError(f"no value of {leaf.text} is given")
    return Amount(exact(leaf.number.value), leaf.unit)


def evaluate(formula: Expr, amount_of: Callable[[Literal | Ref], Amount], reading: Reading | None = None) -> Quantity:
    """Raises EvaluationError."""
    try:
        quantity = _Evaluator(amount_of, reading or Reading()).single(formula, {})
    except (OverflowError, ValueError, ZeroDivisionError):
        raise EvaluationError("the formula has no finite value") from None
    except RecursionError:
        raise EvaluationError("its definitions are nested more deeply than the limit") from None
    if not math.isfinite(quantity.size.value) or not 0 < quantity.scale < math.inf:
        raise EvaluationError("the formula has no finite value")
    return quantity


@dataclass(slots=True)
class _Evaluator:
    amount_of: Callable[[Literal | Ref], Amount]
    reading: Reading
    known: dict[int, Value] = field(default_factory=dict)
    steps: int = 0
    depth: int = 0

    def single(self, node: Expr, scope: Scope) -> Quantity:
        value = self.value(node, scope)
        if isinstance(value, tuple):
            raise EvaluationError("it is an array where one value is needed")
        return value

    def value(self, node: Expr, scope: Scope) -> Value:
        self.steps += 1
        if self.steps > MAX_EVALUATION_STEPS:
            raise EvaluationError("it takes more steps than the limit to evaluate")
        if isinstance(node, (Literal, Ref)):
            return self._leaf(node)
        if isinstance(node, Binary):
            left, right = self.value(node.left, scope), self.value(node.right, scope)
            if type(left) is Quantity and type(right) is Quantity:
                return _binary(node, left, right)
            if isinstance(left, tuple) and isinstance(right, tuple) and node.operator not in "+-":
                raise EvaluationError("it multiplies arrays, which is not evaluated")
            if isinstance(left, tuple):
                rights = right if isinstance(right, tuple) else (right,) * len(left)
                return tuple(_binary(node, *pair) for pair in zip(left, rights, strict=True))
            return (
                tuple(_binary(node, left, r) for r in right) if isinstance(right, tuple) else _binary(node, left, right)
            )
        if isinstance(node, Name):
            if node.key in scope:
                return scope[node.key]
            if node.key in CONSTANTS:
                return Quantity(exact(CONSTANTS[node.key]))
            raise EvaluationError(f"no value of {node.text} is printed")
        return self._defined(node, scope) if isinstance(node, Defined) else self._call(node, scope)

    def _leaf(self, node: Literal | Ref) -> Quantity:
        amount = self.amount_of(node)
        if not amount.unit or self.reading.stored or (self.reading.bare and amount.unit.dimension != NONE):
            return Quantity(amount.size, NONE, 1.0, amount.sure, isinstance(node, Literal))
        factor, dimension = self.reading.of(amount.unit)
        return Quantity(amount.size.scaled(factor), dimension, factor, amount.sure, angle=amount.unit.angle)

    def _defined(self, node: Defined, scope: Scope) -> Value:
        if not node.parameters:
            if id(node.body) not in self.known:
                self.known[id(node.body)] = self.value(node.body, {})
            return self.known[id(node.body)]
        if len(node.parameters) != len(node.arguments):
            raise EvaluationError(f"{node.text} is called with the wrong number of arguments")
        own = {
            name: self.value(argument, scope) for name, argument in zip(node.parameters, node.arguments, strict=True)
        }
        if self.depth >= RECURSION:
            raise EvaluationError(f"functions call each other more deeply than the limit of {RECURSION}")
        self.depth += 1
        try:
            return self.value(node.body, own)
        finally:
            self.depth -= 1

    def _call(self, node: Call, scope: Scope) -> Value:
        name, arguments = node.function, node.arguments
        functions.refuse_opaque(name)
        if name in ("()", "{}") and len(arguments) == 1:
            return self.value(arguments[0], scope)
        if name in ("cases", "when", "if"):
            return self._case(node, scope)
        if name in _RELATIONS or name in ("and", "or"):
            return Quantity(exact(self._holds(node, scope)))
        if name == "range":
            return self._range(node, scope)
        if name == "[]":
            return self._element(node, scope)
        if name == "sum" and len(arguments) == 4 and isinstance(index := arguments[1], Name):
            first, last = (round(self.single(end, scope).size.value) for end in arguments[2:])
            values = [
                self.single(arguments[0], {**scope, index.key: Quantity(exact(number), typed=True)})
                for number in range(first, last + 1)
            ]
        else:
            nested = [self.value(argument, scope) for argument in arguments]
            values = [item for value in nested for item in (value if isinstance(value, tuple) else (value,))]
        if not values:
            raise EvaluationError("the formula sums over nothing")
        return tuple(values) if name in ("vector", "()", "{}") else functions.apply(node, values, self.reading.degrees)

    def _case(self, node: Call, scope: Scope) -> Value:
        if node.function == "if" and len(node.arguments) == 3:
            return self.value(node.arguments[1 if self._holds(node.arguments[0], scope) else 2], scope)
        for case in node.arguments if node.function == "cases" else (node,):
            if case is node and node.function == "if":
                break
            if not (isinstance(case, Call) and case.function == "when"):
                return self.value(case, scope)
            if self._holds(case.arguments[1], scope):
                return self.value(case.arguments[0], scope)
        raise EvaluationError("none of the formula's cases applies")

    def _holds(self, node: Expr, scope: Scope) -> bool:
        if isinstance(node, Call) and node.function in ("and", "or"):
            return (all if node.function == "and" else any)(self._holds(part, scope) for part in node.arguments)
        if isinstance(node, Call) and node.function in _RELATIONS:
            left, right = alike([self.single(side, scope) for side in node.arguments], node)
            return _RELATIONS[node.function](left.size.value, right.size.value)
        return self.single(node, scope).size.value != 0

    def _range(self, node: Call, scope: Scope) -> tuple[Quantity, ...]:
        first, second, last = alike([self.single(part, scope) for part in node.arguments], node)
        step = second.size.value - first.size.value
        count = math.floor((last.size.value - first.size.value) / step + FLOAT_NOISE) + 1
        if not 0 < count <= MAX_RANGE_LENGTH:
            raise EvaluationError("it runs over a range that is empty or longer than the limit")
        return tuple(first.resized(exact(first.size.value + step * number)) for number in range(count))

    def _element(self, node: Call, scope: Scope) -> Quantity:
        array = self.value(node.arguments[0], scope)
        position = round(self.single(node.arguments[-1], scope).size.value) - self.reading.origin
        if not isinstance(array, tuple) or len(node.arguments) > 2 or not 0 <= position < len(array):
            raise EvaluationError("it is an element of an array that is not printed")
        return array[position]


def _binary(node: Binary, left: Quantity, right: Quantity) -> Quantity:
    if node.operator == "^":
        return left.raised(right.size)
    has_percentage = PERCENT in (left.scale, right.scale) and (left.is_percentage or right.is_percentage)
    if has_percentage and (result := _with_percentage(node, left, right)):
        return result
    if node.operator in "+-":
        if left.dimension == right.dimension and left.angle == right.angle and left.sure and right.sure:
            # The usual case, in which `alike` has nothing to convert.
            size = left.size + right.size if node.operator == "+" else left.size - right.size
            return Quantity(size, left.dimension, left.scale, True, left.typed and right.typed, left.angle)
        left, right = alike((left, right), node)
        return left.resized(left.size + right.size if node.operator == "+" else left.size - right.size)
    return left.times(right, -1 if node.operator == "/" else 1)


def _with_percentage(node: Binary, left: Quantity, right: Quantity) -> Quantity | None:
    """What people mean by `c/100`, `0.01 c`, `100 + c` and `W + 10 %`."""
    whole = Quantity(exact(1), scale=PERCENT)
    left_is_hundred, right_is_hundred = (side.typed and side.size.value == 1 / PERCENT for side in (left, right))
    if node.operator == "/" and right_is_hundred:
        return Quantity(left.size, sure=left.sure)
    if node.operator in "* " and any(side.typed and side.size.value == PERCENT for side in (left, right)):
        return Quantity((right if left.typed else left).size, sure=left.sure and right.sure)
    if node.operator not in "+-":
        return None
    if left_is_hundred or right_is_hundred:
        return _binary(node, whole if left_is_hundred else left, whole if right_is_hundred else right)
    is_amount = left.dimension != NONE or abs(left.size.value) >= LEAST_AMOUNT
    if isinstance(node.right, Literal) and is_amount and not left.is_percentage:
        share = _binary(node, whole, right)
        return left.resized(left.size * share.size)
    return None
