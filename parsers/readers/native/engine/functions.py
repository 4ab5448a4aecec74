"""The functions that are built into Mathcad and SMath."""

import math
import statistics
from collections.abc import Callable, Sequence
from functools import partial

from parsers.readers.native.engine import arrays
from parsers.readers.native.engine.values import (
    ONE,
    Matrix,
    NotFollowedError,
    Scalar,
    Value,
    as_matrix,
    common_dimension,
    flattened,
    on_numbers,
    over,
    pure,
    raised,
    scalar,
    total,
    vector,
    whole,
)
from parsers.support import limits

Function = Callable[..., Value]

_OF_A_NUMBER: dict[str, Callable[[float], float]] = {
    **{name: getattr(math, name) for name in ("sin", "cos", "tan", "asin", "acos", "atan", "exp", "log10", "erf")},
    **{name: getattr(math, name) for name in ("sinh", "cosh", "tanh", "asinh", "acosh", "atanh", "erfc")},
    "ln": math.log,
    "cot": lambda x: 1 / math.tan(x),
    "sec": lambda x: 1 / math.cos(x),
    "csc": lambda x: 1 / math.sin(x),
    "coth": lambda x: 1 / math.tanh(x),
    "sech": lambda x: 1 / math.cosh(x),
    "csch": lambda x: 1 / math.sinh(x),
    "acot": lambda x: math.pi / 2 - math.atan(x),
    "asec": lambda x: math.acos(1 / x),
    "acsc": lambda x: math.asin(1 / x),
    "acoth": lambda x: math.atanh(1 / x),
    "asech": lambda x: math.acosh(1 / x),
    "acsch": lambda x: math.asinh(1 / x),
    "sinc": lambda x: math.sin(x) / x if x else 1.0,
    "Γ": math.gamma,
    "factorial": lambda x: math.gamma(x + 1),
    "cnorm": statistics.NormalDist().cdf,
}
_ROUNDINGS: dict[str, Callable[[float], float]] = {
    "floor": math.floor,
    "ceil": math.ceil,
    "trunc": math.trunc,
    "round": lambda x: math.copysign(math.floor(abs(x) + 0.5), x),
}
_STATISTICS: dict[str, Callable[[list[float]], float]] = {
    "min": min,
    "max": max,
    "mean": statistics.fmean,
    "median": statistics.median,
    "stdev": statistics.pstdev,
    "Stdev": statistics.stdev,
}

STEPPED = frozenset((*_ROUNDINGS, *map(str.title, _ROUNDINGS), "mod", "sign", "Φ"))
"""The functions whose value jumps."""
SIZES = ("rows", "cols", "length", "last")
OF_WHOLE_ARRAYS = (*SIZES, "sum", "linterp", "transpose")
"""They take an array as it is, even where the rest is worked element by element."""
OF_ARRAYS = (*OF_WHOLE_ARRAYS, "min", "max", "mean")
CERTAIN = frozenset((*_OF_A_NUMBER, *STEPPED, *OF_ARRAYS, "sqrt", "nthroot", "abs", "log")) - {
    "acot",
    "round",
    "Round",
    "mod",
    "Φ",
}
"""Those that every program defines as we do, at their edges too."""


def _of_a_number(function: Callable[[float], float], value: Value) -> Value:
    return on_numbers(lambda x: Scalar(function(pure(x))), value)


def _to_decimals(function: Callable[[float], float], value: Value, decimals: Value | None = None) -> Value:
    scale = 10.0 ** whole(decimals) if decimals else 1.0
    return _of_a_number(lambda x: function(x * scale) / scale, value)


def _to_multiple(function: Callable[[float], float], value: Value, step: Value = ONE) -> Value:
    return on_numbers(lambda x, y: Scalar(function(pure(over(x, y))) * y.size, y.dimension), value, step)


def _statistic(function: Callable[[list[float]], float], *values: Value) -> Scalar:
    numbers = [scalar(item) for item in flattened(values)]
    return Scalar(function([number.size for number in numbers]), common_dimension(numbers))


def _root(radicand: Scalar, degree: Scalar) -> Scalar:
    if radicand.size < 0 and pure(degree) % 2 == 1:
        size = _root(Scalar(-radicand.size, radicand.dimension), degree)
        return Scalar(-size.size, size.dimension)
    return raised(radicand, over(ONE, degree))


def _logarithm(value: Value, base: Value | None = None) -> Value:
    return _of_a_number(lambda x: math.log(x, pure(base)) if base else math.log10(x), value)


def _angle(x: Scalar, y: Scalar) -> Scalar:
    common_dimension((x, y))
    return Scalar(math.atan2(y.size, x.size))


def _words(*values: Value) -> str:
    words = [value for value in values if isinstance(value, str)]
    if len(words) < len(values) or sum(map(len, words)) > limits.CELL_TEXT:
        raise NotFollowedError("it joins what is not words, or more of them than the limit")
    return "".join(words)


def is_same(first: Value, second: Value) -> bool:
    if isinstance(first, Scalar) and isinstance(second, Scalar):
        return math.isclose(first.size, second.size, rel_tol=1e-9)
    return isinstance(first, str) and first == second


def _line(xs: Value, ys: Value) -> tuple[Scalar, Scalar]:
    """The intercept and slope of least squares."""
    across, up = ([scalar(item) for item in as_matrix(side).items] for side in (xs, ys))
    fit = statistics.linear_regression([x.size for x in across], [y.size for y in up])
    rise, run = common_dimension(up), common_dimension(across)
    return Scalar(fit.intercept, rise), over(Scalar(fit.slope, rise), Scalar(1.0, run))


FUNCTIONS: dict[str, Function] = {
    **{name: partial(_of_a_number, function) for name, function in _OF_A_NUMBER.items()},
    **{name: partial(_to_decimals, function) for name, function in _ROUNDINGS.items()},
    **{name.title(): partial(_to_multiple, function) for name, function in _ROUNDINGS.items()},
    **{name: partial(_statistic, function) for name, function in _STATISTICS.items()},
    "sqrt": lambda x: on_numbers(_root, x, Scalar(2.0)),
    "nthroot": lambda x, degree: on_numbers(_root, x, degree),
    "abs": lambda x: on_numbers(lambda own: Scalar(abs(own.size), own.dimension), x),
    "sign": lambda x: on_numbers(lambda own: Scalar(float((own.size > 0) - (own.size < 0))), x),
    "Φ": lambda x: on_numbers(lambda own: Scalar((1 + (own.size > 0) - (own.size < 0)) / 2), x),
    "mod": lambda *pair: on_numbers(lambda x, y: Scalar(math.fmod(x.size, y.size), common_dimension((x, y))), *pair),
    "log": _logarithm,
    "atan2": lambda x, y: on_numbers(_angle, x, y),
    "angle": lambda x, y: Scalar(_angle(scalar(x), scalar(y)).size % math.tau),
    "Re": lambda x: x,
    "eval": lambda x: x,
    "SIUnitsOf": lambda x: Scalar(1.0, scalar(next(flattened([x]))).dimension),
    "concat": _words,
    "strlen": lambda words: Scalar(float(len(_words(words)))),
    "str2num": lambda words: Scalar(float(_words(words))),
    "sum": lambda x: total(as_matrix(x).items),
    "rows": lambda x: Scalar(float(x.rows if isinstance(x, Matrix) else 0)),
    "cols": lambda x: Scalar(float(x.columns if isinstance(x, Matrix) else 0)),
    "length": lambda x: Scalar(float(len(as_matrix(x).items))),
    "transpose": lambda x: as_matrix(x).transposed(),
    "sort": lambda x: arrays.sorted_by(as_matrix(x), 0),
    "tr": lambda x: total(arrays.diagonal(x).items),
    "intercept": lambda xs, ys: _line(xs, ys)[0],
    "slope": lambda xs, ys: _line(xs, ys)[1],
    "reverse": arrays.reversed_rows,
    "stack": arrays.stacked,
    "augment": arrays.augmented,
    "identity": arrays.identity,
    "matrix": arrays.zeros,
    "diag": arrays.diagonal,
    "det": arrays.determinant,
    "norme": arrays.norm,
    "invert": arrays.inverse,
    "lsolve": arrays.solved,
    "cross": arrays.cross,
    "linterp": arrays.interpolated,
}
_SYNONYMS = {"tg": "tan", "ctg": "cot", "arcsin": "asin", "arccos": "acos", "arctg": "atan", "arcctg": "acot"}
_SYNONYMS |= {"cosec": "csc", "lg": "log10", "sh": "sinh", "ch": "cosh", "th": "tanh", "!": "factorial", "†": "cross"}
_SYNONYMS |= {"UnitsOf": "SIUnitsOf", "Min": "min", "Max": "max"}
FUNCTIONS |= {synonym: FUNCTIONS[name] for synonym, name in _SYNONYMS.items()}


def _looked_up(wanted: Value, keys: Sequence[Value], results: Sequence[Value]) -> Matrix:
    return vector(results[at] for at in arrays.positions(wanted, keys, is_same))


def counting_from(origin: int) -> dict[str, Function]:
    """The functions that take an index or give one."""

    def column(table: Value, index: Value) -> Matrix:
        matrix, at = as_matrix(table), whole(index) - origin
        return arrays.part(matrix, 0, matrix.rows - 1, at, at)

    def row(table: Value, index: Value) -> Matrix:
        return column(as_matrix(table).transposed(), index).transposed()

    def match(wanted: Value, among: Value) -> Matrix:
        return vector(Scalar(float(at + origin)) for at in arrays.positions(wanted, as_matrix(among).items, is_same))

    return {
        "col": column,
        "row": row,
        "match": match,
        "last": lambda x: Scalar(float(len(as_matrix(x).items) - 1 + origin)),
        "submatrix": lambda x, *ends: arrays.part(as_matrix(x), *(whole(end) - origin for end in ends)),
        "csort": lambda x, at: arrays.sorted_by(as_matrix(x), whole(at) - origin),
        "lookup": lambda wanted, keys, results: _looked_up(wanted, as_matrix(keys).items, as_matrix(results).items),
        "vlookup": lambda wanted, table, at: _looked_up(wanted, as_matrix(table).column(0), column(table, at).items),
        "hlookup": lambda wanted, table, at: _looked_up(wanted, as_matrix(table).row(0), row(table, at).items),
    }
