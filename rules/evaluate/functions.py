"""The functions that formulas may call, on quantities."""

import math
from collections.abc import Callable, Sequence
from functools import reduce
from operator import add

from parsers.model.expression import Call
from parsers.model.units import NONE
from parsers.support.records import replace
from rules.evaluate.interval import Interval, cosine, exact, sine, tangent
from rules.evaluate.quantity import Quantity, alike
from rules.evaluate.tolerances import DECIMAL_PLACES, FLOAT_NOISE, TINY
from rules.knowledge.errors import EvaluationError

DEGREE = math.pi / 180
TRIGONOMETRIC: dict[str, Callable[[Interval], Interval]] = {
    "sin": sine,
    "cos": cosine,
    "tan": tangent,
    "cot": lambda angle: exact(1) / tangent(angle),
    "sec": lambda angle: exact(1) / cosine(angle),
    "csc": lambda angle: exact(1) / sine(angle),
}
INVERSE = {"asin": math.asin, "acos": math.acos, "atan": math.atan}
_MONOTONIC: dict[str, Callable[[float], float]] = {
    "exp": math.exp,
    "ln": math.log,
    "log": math.log10,
    "log10": math.log10,
    "sinh": math.sinh,
    "tanh": math.tanh,
}
_ROUNDING: dict[str, Callable[[float], float]] = {
    # Without the nudge, floating-point noise would push a whole number to the next.
    "ceil": lambda value: float(math.ceil(value - FLOAT_NOISE)),
    "floor": lambda value: float(math.floor(value + FLOAT_NOISE)),
    "round": lambda value: math.copysign(math.floor(abs(value) + 0.5), value),
    "roundup": lambda value: math.copysign(math.ceil(abs(value) - FLOAT_NOISE), value),
    "rounddown": lambda value: math.copysign(math.floor(abs(value) + FLOAT_NOISE), value),
}
_ROUNDING |= {"int": _ROUNDING["floor"], "trunc": _ROUNDING["rounddown"]}
_TO_MULTIPLE = {"ceiling": _ROUNDING["ceil"], "mround": _ROUNDING["round"]}
_ROOTS = {"sqrt": 1 / 2, "cbrt": 1 / 3}
OPAQUE = {"matrix": "a matrix", "integral": "an integral", "program": "a program or solve block"}


def apply(node: Call, arguments: Sequence[Quantity], degrees: bool) -> Quantity:
    """`degrees` says that an angle without a unit is in degrees."""
    name, first = node.function, arguments[0]
    if name in ("min", "max", "sum", "mean"):
        return _aggregate(name, alike(arguments, node))
    if name == "median":
        ordered = sorted(alike(arguments, node), key=lambda quantity: quantity.size.value)
        return _aggregate("mean", ordered[(len(ordered) - 1) // 2 : len(ordered) // 2 + 1])
    if name == "sumsq":
        return _aggregate("sum", [quantity.raised(exact(2)) for quantity in alike(arguments, node)])
    if name == "product":
        return reduce(Quantity.times, arguments)
    if (name in _ROUNDING or name in _TO_MULTIPLE) and len(arguments) <= 2:
        return _rounded(name, arguments)
    if name == "mod" and len(arguments) == 2:
        first, divisor = alike(arguments, node)
        return first.resized(first.size - divisor.size * exact(_ROUNDING["floor"]((first.size / divisor.size).value)))
    if name == "log" and len(arguments) == 2:
        return _of_number("ln", first, degrees).times(_of_number("ln", arguments[1], degrees), -1)
    if name in ("root", "pow") and len(arguments) == 2:
        return first.raised(exact(1) / arguments[1].size if name == "root" else arguments[1].size)
    if len(arguments) > 1:
        raise EvaluationError(f"the function {name} with {len(arguments)} arguments is not known")
    if name in _ROOTS:
        return first.raised(exact(_ROOTS[name]))
    if name in ("neg", "abs"):
        return first.resized(-first.size if name == "neg" else abs(first.size))
    if name == "sign":
        return Quantity(exact((first.size.value > 0) - (first.size.value < 0)), typed=True)
    if name == "radians":
        return first if first.angle else Quantity(first.size.scaled(DEGREE), angle=True)
    if name == "degrees":
        return Quantity(first.size.scaled(1 / DEGREE), sure=False)
    return _of_number(name, first, degrees)


def refuse_opaque(name: str) -> None:
    if name in OPAQUE:
        raise EvaluationError(f"it comes from {OPAQUE[name]}, which is not evaluated")


def _of_number(name: str, operand: Quantity, degrees: bool) -> Quantity:
    # A function of a length is empirical, and meant for the number as it was printed.
    size = operand.size if operand.dimension == NONE else operand.size.scaled(1 / operand.scale)
    if name in TRIGONOMETRIC:
        return Quantity(TRIGONOMETRIC[name](size.scaled(DEGREE) if degrees and not operand.angle else size))
    if name in INVERSE:
        if name != "atan" and abs(size.value) > 1 + FLOAT_NOISE:
            raise EvaluationError(f"the formula takes {name} of a number beyond 1")
        angle = (size if name == "atan" else size.clipped(-1, 1)).mapped(INVERSE[name])
        return Quantity(angle, scale=DEGREE if degrees else 1.0, angle=True)
    if name == "cosh":
        return Quantity(abs(size).mapped(math.cosh))
    if name in _MONOTONIC:
        size = size.clipped(TINY, math.inf) if name.startswith("l") and size.value > 0 else size
        return Quantity(size.mapped(_MONOTONIC[name]))
    raise EvaluationError(f"the function {name} is not defined")


def _aggregate(name: str, quantities: Sequence[Quantity]) -> Quantity:
    sizes = [quantity.size for quantity in quantities]
    if name in ("sum", "mean"):
        return quantities[0].resized(reduce(add, sizes).scaled(1 / len(sizes) if name == "mean" else 1))
    pick = min if name == "min" else max
    ends = pick(size.low for size in sizes), pick(size.value for size in sizes), pick(size.high for size in sizes)
    return quantities[0].resized(Interval(*ends))


def _rounded(name: str, arguments: Sequence[Quantity]) -> Quantity:
    """A second argument is a count of decimals, or else the multiple to round to."""
    first = arguments[0]
    step = first.scale if first.dimension != NONE else 1.0
    if len(arguments) == 2:
        second = arguments[1]
        decimals = name in _ROUNDING and second.dimension == NONE and second.size.value in DECIMAL_PLACES
        step = step * 10**-second.size.value if decimals else second.size.value * (step if second.typed else 1)
    if step <= 0:
        raise EvaluationError("the formula rounds to a step that is not positive")
    return replace(first, size=first.size.scaled(1 / step).mapped((_ROUNDING | _TO_MULTIPLE)[name]).scaled(step))
