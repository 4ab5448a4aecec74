"""Built-in units and constants, and the unit in which a result is shown."""

import math
from functools import cache
from pathlib import Path
from typing import Any

from parsers.model.units import NONE, Dimension, Unit, UnitScanner
from parsers.readers.native.engine.values import BASES, PURE, Scalar
from parsers.support.cache import data_in, remembered
from parsers.support.records import replace

_TABLE = data_in(Path(__file__).with_name("units.toml"))
_POWERS: dict[float, str] = {1: "", 2: "²", 3: "³", 4: "⁴"}
_MONEY = Scalar(1.0, (*PURE[1:], 1))

VARIABLE = frozenset(_TABLE["variable"])
ZEROS: dict[str, float] = _TABLE["zeros"]


def _ask_pint() -> dict[str, dict[str, list[float]]]:
    import pint

    registry: Any = pint.UnitRegistry()

    def size(definition: str) -> list[float]:
        quantity = registry.Quantity(definition).to_base_units()
        return [float(quantity.magnitude), *(quantity.dimensionality.get(f"[{base}]", 0) for base in BASES)]

    units: dict[str, list[float]] = {}
    for prefix, letters in {**_TABLE["prefixes"], "": [""]}.items():
        for name, symbols in _TABLE["prefixed"].items():
            spellings = [prefix + name, *(letter + symbol for letter in letters for symbol in symbols)]
            units |= dict.fromkeys(spellings, size(prefix + name))
    listed = {
        table: {word: size(definition) for definition, words in _TABLE[table].items() for word in words}
        for table in ("units", "constants")
    }
    return {"units": units | listed["units"], "constants": listed["constants"]}


@cache
def _sizes() -> dict[str, dict[str, list[float]]]:
    return remembered("worksheet-units", _ask_pint)


def built_in(table: str, name: str) -> Scalar | None:
    """`table` is "units" or "constants"."""
    if name in ("¤", "$", "currency", "dollar"):
        return _MONEY
    found = _sizes()[table].get(name)
    return Scalar(found[0], tuple(found[1:])) if found else None


@cache
def _derived() -> dict[Dimension, str]:
    units = [UnitScanner().whole(text) for text in _TABLE["derived"]]
    return {(*unit.dimension, *PURE[len(unit.dimension) :]): unit.text.replace("*", "·") for unit in units if unit}


def in_base_units(dimension: Dimension) -> str:
    """Such as `N/m`, or `kg/m³`."""
    if name := _derived().get(dimension):
        return name

    def side(sign: int) -> list[str]:
        powers = [(base, power * sign) for base, power in zip(_TABLE["bases"], dimension, strict=True)]
        return [base + _POWERS.get(n, f"^{n:g}") for base, n in powers if n > 0]

    return "/".join(["·".join(side(1)) or "1", *side(-1)]) if dimension != PURE else ""


def unit_named(text: str, size: Scalar) -> Unit | None:
    """The unit for the rules, which know of a spelling whether it is a mass, an angle or customary."""
    if not text:
        return None
    unit = Unit(text, size.size, size.dimension[: len(NONE)])
    known = UnitScanner().whole(text)
    if known and known.dimension == unit.dimension and math.isclose(known.factor, unit.factor, rel_tol=1e-6):
        return replace(known, text=text, guesses=())
    return unit
