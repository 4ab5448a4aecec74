"""What is known of Excel's functions without the engine: which are plain arithmetic, and which are evaluated at all."""

from pathlib import Path
from typing import NamedTuple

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
OF_NUMBERS = frozenset(["PI", "IF", "AND", "OR", "POWER", *SAME, *TO_DECIMALS, *TO_MULTIPLES])

_TABLE = data_in(Path(__file__).with_name("functions.toml"))
JOINING = frozenset(_TABLE["evaluated"]["joining"].split())
EVALUATED = frozenset([*OF_NUMBERS, *AGGREGATES, *" ".join(_TABLE["evaluated"].values()).split()])
ELEMENTWISE = frozenset(_TABLE["elementwise"].split())
SEARCHING = frozenset(_TABLE["searching"].split())
OMITTED_IS_NOUGHT = frozenset(_TABLE["omitted"]["is_nought"].split())
OMITTED_IS_DEFAULT = frozenset(_TABLE["omitted"]["is_default"].split())
SUBTOTALS: list[str] = _TABLE["subtotals"].split()
REWRITTEN: dict[str, str] = {name: form for form, names in _TABLE["rewritten"].items() for name in names.split()}
_PARAMETERS = {name: kinds for kinds, names in _TABLE["parameters"].items() for name in names.split()}


class Difference(NamedTuple):
    """A case in which the engine may not give what Excel gives."""

    when: str
    reason: str


DIFFERENCES = {
    name: Difference(entry["when"], entry["reason"])
    for entry in _TABLE["differences"]
    for name in entry["functions"].split()
}


def parameter(function: str, at: int) -> str:
    """What a function wants for an argument, as a letter of `parameters` in functions.toml."""
    first, _, repeated = _PARAMETERS.get(function, " v").partition(" ")
    repeated = repeated or "v"
    return first[at] if at < len(first) else repeated[(at - len(first)) % len(repeated)]
