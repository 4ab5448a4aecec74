"""Units as documents spell them. pint is asked once for each distinct unit; the arithmetic is on plain tuples."""

import math
import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from functools import cache, lru_cache
from pathlib import Path
from typing import Any

from parsers.model.numbers import SUPERSCRIPTS
from parsers.model.tolerances import DIMENSION_DECIMALS, MOMENT_PREFIX_LENGTH, SAME_UNIT, UNIT_DEPTH, UNIT_LENGTH
from parsers.support.cache import data_in, remembered
from parsers.support.vocabulary import AFTER_PREPOSITION

Dimension = tuple[float, ...]
"""Powers of length, mass, time and temperature."""

NONE: Dimension = (0, 0, 0, 0)
LENGTH: Dimension = (1, 0, 0, 0)
FORCE: Dimension = (1, 1, -2, 0)
GRAVITY = 9.80665
_ACCELERATION: Dimension = (1, 0, -2, 0)

_TABLE = data_in(Path(__file__).with_name("units.toml"))
_SPELLINGS: dict[str, str] = {word: unit for unit, words in _TABLE["spellings"].items() for word in words}
_FOLDED = {word.lower(): unit for word, unit in _SPELLINGS.items() if len(word) > 1 and word != "No"}
_ALSO_SYMBOLS = frozenset(_TABLE["also_symbols"])


@lru_cache(maxsize=4096)
def combined(first: Dimension, second: Dimension, power: float = 1) -> Dimension:
    """The dimension of `first × second^power`."""
    return tuple(round(a + b * power, DIMENSION_DECIMALS) for a, b in zip(first, second, strict=True))


@dataclass(frozen=True, slots=True)
class Unit:
    """`factor` and `dimension` are in SI, with pounds and kilograms taken as masses."""

    text: str
    factor: float
    dimension: Dimension
    pounds: float = 0
    kilograms: float = 0
    turns: float = 0
    angle: bool = False
    customary: bool = False

    def times(self, other: "Unit", power: float = 1) -> "Unit":
        """The unit `self × other^power`. Its text is for the caller to set."""
        return Unit(
            self.text,
            self.factor * other.factor**power,
            combined(self.dimension, other.dimension, power),
            self.pounds + other.pounds * power,
            self.kilograms + other.kilograms * power,
            self.turns + other.turns * power,
            self.angle or other.angle,
            self.customary or other.customary,
        )

    def read_as(self, pounds_weigh: bool, kilograms_weigh: bool) -> tuple[float, Dimension]:
        """Factor and dimension, with each family of masses taken as its weight or not."""
        power = self.pounds * pounds_weigh + self.kilograms * kilograms_weigh
        if not power:
            return self.factor, self.dimension
        return self.factor * GRAVITY**power, combined(self.dimension, _ACCELERATION, power)

    @property
    def kind(self) -> Dimension:
        """The dimension with masses taken as weights, so that a load in kg is of one kind with a load in kN."""
        weighed = self.pounds + self.kilograms
        return combined(self.dimension, _ACCELERATION, weighed) if weighed else self.dimension

    @property
    def size(self) -> float:
        """The factor to SI that goes with `kind`."""
        return self.read_as(True, True)[0]

    def same_as(self, other: "Unit") -> bool:
        return self.kind == other.kind and math.isclose(self.size, other.size, rel_tol=SAME_UNIT)


ONE = Unit("", 1.0, NONE)


def _ask_pint() -> dict[str, list[float]]:
    """The size in SI, and then the dimension, of every unit that has a spelling."""
    import pint

    registry: Any = pint.UnitRegistry(str(Path(__file__).with_name("units.txt")))
    quantities = {definition: registry.Quantity(definition).to_root_units() for definition in _TABLE["spellings"]}
    bases = ("[length]", "[mass]", "[time]", "[temperature]")
    return {
        definition: [float(quantity.magnitude), *(quantity.dimensionality.get(base, 0) for base in bases)]
        for definition, quantity in quantities.items()
    }


@cache
def _sizes() -> dict[str, list[float]]:
    return remembered("units", _ask_pint)


@cache
def _defined(definition: str) -> Unit:
    factor, *dimension = _sizes()[definition]
    return Unit(
        definition,
        factor,
        tuple(dimension),
        pounds=definition in _TABLE["pounds"],
        kilograms=definition in _TABLE["kilograms"],
        turns=definition in _TABLE["turns"],
        angle=definition in _TABLE["angles"],
        customary=any(name in definition for name in _TABLE["customary"]),
    )


@cache
def spelled(word: str) -> Unit | None:
    """The unit that one word names, including moments written solid such as kNm, inlb and kip_ft."""
    if definition := _SPELLINGS.get(word) or _FOLDED.get(word.lower()):
        return replace(_defined(definition), text=word)
    for cut in range(1, min(len(word), MOMENT_PREFIX_LENGTH + 1)):
        halves = [_SPELLINGS.get(half) or _FOLDED.get(half.lower()) for half in (word[:cut], word[cut:].lstrip("_"))]
        if halves[0] and halves[1] and word[cut:] not in ("t", "T", "g", "k", "K", "M") and word[:cut] not in "gmMT":
            first, second = _defined(halves[0]), _defined(halves[1])
            if _make_moment(first, second):
                return replace(first.times(second), text=word)
    return None


def yields_to_symbol(word: str) -> bool:
    """Whether a symbol of this spelling takes precedence over the unit."""
    return word in _ALSO_SYMBOLS or word not in _SPELLINGS


def metric_tons() -> dict[str, Unit]:
    return {word: replace(_defined("tonne"), text=word) for ton in _TABLE["tons"] for word in (ton, ton.title())}


def _make_moment(first: Unit, second: Unit) -> bool:
    return {first.kind, second.kind} == {FORCE, LENGTH}


_ATOM = re.compile(
    rf"(?:(?P<prefix>(?i:{'|'.join(_TABLE['powers'])}))(?:\. ?| ))?"
    r"(?P<word>°[CF](?![^\W\d])|''|′′|[°º%‰℃℉\"″”“'′’#]|[A-Za-z]{2,4}_(?:ft|in|mm?)\b"
    r"|[^\W\d_²³⁴¹⁰⁵⁶]+(?![^\W\d²³⁴¹⁰⁵⁶]| ?_|['′](?!s)|[₀-₉]))"
    r"(?:\.?(?: ?(?:\^|\*\*) ?(?:[{(] ?(?P<braced>[-−–]? ?[0-9](?:\.[0-9]+)?) ?[})]|(?P<bare>[-−]?[0-9])(?![0-9.]))"
    r"| ?(?P<raised>⁻?[¹²³⁴⁵⁶]))|(?P<glued>[2346])(?![0-9]|\.[0-9]))?"
)
_JOINER = re.compile(
    r"\.? ?(?P<over>[/∕⁄]| per )[ ]?|\.?[ ]?(?P<dot>[·⋅∙•*∗×.])[ ]?|\.?[ ]?(?P<dash>[-−–‐‑])[ ]?|[ \u00a0\u2009]"
)
_CLOSERS = {"{": "}", "(": ")"}
_ARGUMENTS = re.compile(r" ?[(\[{][^()]*[,;]")
_NEXT_WORD = re.compile(r" ([a-z]+)\b")


@dataclass(frozen=True, slots=True)
class UnitScanner:
    """Reads the longest unit at a position, leaving alone what the document uses as a symbol."""

    is_symbol: Callable[[str], bool] = lambda word: False
    own: Mapping[str, Unit] | None = None

    def named(self, word: str) -> Unit | None:
        return (self.own or {}).get(word) or spelled(word)

    def match(self, text: str, start: int) -> tuple[Unit, int] | None:
        found = self._product(text, start, 0)
        if not found:
            return None
        unit, end = found
        return replace(unit, text=_tidy(text[start:end])), end

    def whole(self, text: str) -> Unit | None:
        """The unit that is all of `text`."""
        text = text.strip().removesuffix(".")
        found = self.match(text, 0) if 0 < len(text) < UNIT_LENGTH else None
        return found[0] if found and found[1] == len(text) else None

    def _product(self, text: str, start: int, depth: int) -> tuple[Unit, int] | None:
        reciprocal = text.startswith("1/", start)
        found = (ONE, start + 1) if reciprocal else self._factor(text, start, depth)
        if not found:
            return None
        unit, end = found
        last = unit
        while (joiner := _JOINER.match(text, end)) and (following := self._factor(text, joiner.end(), depth)):
            if not self._joins(last, following[0], joiner, depth) or end - start > UNIT_LENGTH:
                break
            if following[0].text == "min" and _ARGUMENTS.match(text, following[1]):
                break
            last, end = following
            unit = unit.times(last, -1 if joiner["over"] else 1)
        return None if reciprocal and end == start + 1 else (unit, end)

    def _joins(self, last: Unit, following: Unit, joiner: re.Match[str], depth: int) -> bool:
        if joiner["over"]:
            return not self.is_symbol(following.text) or last.kind != LENGTH or " " not in joiner[0]
        if last.kind == FORCE and following.dimension[1:] == NONE[1:] and following.dimension[0] > 0:
            return not (following.text == "M" or (joiner[0] == " " and following.text == "in" and not last.customary))
        if _make_moment(last, following):
            return following.text not in ("t", "T", "g") and not self.is_symbol(following.text)
        return (
            bool(joiner["dot"] or depth) and not self.is_symbol(following.text) and not yields_to_symbol(following.text)
        )

    def _factor(self, text: str, start: int, depth: int) -> tuple[Unit, int] | None:
        if closer := _CLOSERS.get(text[start : start + 1]):
            inner = self._product(text, start + 1, depth + 1) if depth < UNIT_DEPTH else None
            return (inner[0], inner[1] + 1) if inner and text.startswith(closer, inner[1]) else None
        match = _ATOM.match(text, start)
        unit = self.named(match["word"]) if match else None
        if not match or not unit:
            return None
        word = match["word"]
        if yields_to_symbol(word) and self.is_symbol(word) and word not in (self.own or {}) and word != "ft":
            return None
        if match["glued"] and ((unit.kind != LENGTH and word != "s") or self.is_symbol(match[0])):
            return None
        if word == "in" and (after := _NEXT_WORD.match(text, match.end())) and after[1] in AFTER_PREPOSITION:
            return None
        exponent = match["braced"] or match["bare"] or match["raised"] or match["glued"] or "1"
        power = float(exponent.translate(SUPERSCRIPTS).replace(" ", ""))
        power *= _TABLE["powers"][match["prefix"].lower()] if match["prefix"] else 1
        return replace(ONE.times(unit, power), text=word), match.end()


def _tidy(text: str) -> str:
    text = re.sub(r"[{}]", "", re.sub(r" ?(?:\^|\*\*) ?\{?([234])\}?", lambda m: "²³⁴"[int(m[1]) - 2], text))
    text = re.sub(r" ?([·⋅/−-]) ?| ([²³⁴])", r"\1\2", text).replace("−", "-").replace("⋅", "·")
    return text if text.isalpha() else {"inch": "in", "foot": "ft", "pound": "lb"}.get(_SPELLINGS.get(text, ""), text)


@cache
def unit(text: str) -> Unit:
    """The unit that our own code or data names."""
    found = UnitScanner().whole(text) if text else ONE
    if found is None:
        raise ValueError(f"unknown unit {text!r}")
    return found


def convertible(first: Unit | None, second: Unit | None) -> bool:
    """Whether these are two different units of one kind of quantity."""
    return bool(first and second and first.kind == second.kind != NONE and not first.same_as(second))
