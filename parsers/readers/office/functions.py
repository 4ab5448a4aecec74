"""What is known of Excel's functions without the engine: which are plain arithmetic, and which are evaluated at all."""

from collections.abc import Iterable
from pathlib import Path

from parsers.support.cache import data_in

SAME = {
    **{name: name.lower() for name in ["SQRT", "ABS", "SIN", "COS", "TAN", "COT", "ASIN", "ACOS", "ATAN", "EXP", "LN"]},
    **{name: name.lower() for name in ["SINH", "COSH", "TANH", "LOG", "LOG10", "RADIANS", "DEGREES"]},
    "INT": "floor",
}
"""Functions of one number, by their names in `parsers.model.expression`."""
AGGREGATES = {"SUM": "sum", "MIN": "min", "MAX": "max", "AVERAGE": "mean"}
TO_DECIMALS = {"ROUND": "round", "ROUNDUP": "ceil", "ROUNDDOWN": "floor", "TRUNC": "floor"}
TO_MULTIPLES = {"MROUND": "round", "CEILING": "ceil", "CEILING.MATH": "ceil", "FLOOR": "floor", "FLOOR.MATH": "floor"}

_TABLE = data_in(Path(__file__).with_name("functions.toml"))
JOINING = frozenset(_TABLE["joining"].split())
EVALUATED = frozenset([*SAME, *AGGREGATES, *TO_DECIMALS, *TO_MULTIPLES, *" ".join(_TABLE.values()).split()])

_OF_NUMBERS = frozenset(["", "IF", "POWER", *SAME, *TO_DECIMALS, *TO_MULTIPLES])


def take_numbers(functions: Iterable[str]) -> bool:
    """Whether all of these want single numbers, and not ranges. A plain bracket is the empty name."""
    return _OF_NUMBERS.issuperset(functions)
