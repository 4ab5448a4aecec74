"""What the plain numbers in a formula may be for. The lists are in `data/numbers.toml`."""

import math

from parsers.model.expression import Binary, Expr, Literal, walk
from parsers.support.cache import data_in
from rules.knowledge.roles import DATA

_TABLE = data_in(DATA / "numbers.toml")

ROUNDED_CONVERSIONS = frozenset(_TABLE["rounded_conversions"])
ROUNDED_CONSTANTS = frozenset(_TABLE["rounded_constants"])
_CONVERSIONS = ROUNDED_CONVERSIONS | frozenset(_TABLE["conversions"])
_COEFFICIENTS = frozenset(_TABLE["coefficients"])


def is_power_of_ten(value: float) -> bool:
    power = math.log10(value) if 0 < value < math.inf else 0
    return round(power) != 0 and math.isclose(power, round(power), abs_tol=1e-9)


def may_convert(value: float) -> bool:
    return value in _CONVERSIONS or is_power_of_ten(value)


def is_coefficient(value: float) -> bool:
    return abs(value) in _COEFFICIENTS


def is_cell_coefficient(value: float) -> bool:
    return (is_coefficient(value) and value not in _TABLE["unit_weights"]) or value in _TABLE["load_factors"]


def plain_numbers(formula: Expr) -> list[Literal]:
    """The numbers without a unit that are not exponents."""
    nodes = list(walk(formula))
    exponents = {
        id(part) for node in nodes if isinstance(node, Binary) and node.operator == "^" for part in walk(node.right)
    }
    return [node for node in nodes if isinstance(node, Literal) and not node.unit and id(node) not in exponents]
