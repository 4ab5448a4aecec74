"""Rolled shapes and tubes: their names in a text, and their properties. AISC's are tabulated in `data/shapes`."""

import csv
import re
from collections.abc import Iterator, Mapping
from functools import cache, lru_cache
from math import isclose
from pathlib import Path
from typing import NamedTuple

from parsers.support.patterns import regex
from parsers.support.records import dataclass
from rules.knowledge import european_shapes

_TABLES = {
    "wide_flange": ("W", "M", "S", "HP"),
    "channel": ("C", "MC"),
    "angle": ("L",),
    "tee": ("WT", "MT", "ST"),
    "rectangular": ("HSS",),
    "circular": ("HSS", "PIPE"),
}
_NUMBER = r"(?:[0-9]+-)?[0-9]+/[0-9]+|[0-9]*\.?[0-9]+"
_NAME = regex(
    rf"(?<![\w.])(?:(?P<series>HSS|HP|MC|WT|MT|ST|[WSCL]) ?"
    rf"(?P<numbers>(?:{_NUMBER})\"?(?: ?[xX×] ?(?:{_NUMBER})\"?){{1,2}})"
    rf"(?![0-9/]| ?[xX×] ?[0-9])|(?i:(?P<pipe>pipe) ?(?P<size>{_NUMBER}) ?(?P<wall>STD|XS|XXS))\b)"
)
_SEVERAL = regex(r"(?i)(?:\b(?:two|twin|double|pair of|back-to-back)|\b[2-4]\)?[ x×-]*)\s*$")
_KILOGRAMS_PER_METRE = 1.48816
_POWERS = {"I": 4, "J": 4, "S": 3, "Z": 3, "A": 2}
EUROPEAN = "european"


class Designation(NamedTuple):
    text: str
    series: str
    numbers: tuple[float, ...]
    several: bool = False
    """It is one of a pair, or of a built-up section."""


@dataclass(frozen=True, slots=True, eq=False)
class Shape:
    name: str
    table: str
    properties: Mapping[str, float]
    """In inches, and pounds a foot."""


def designations(text: str) -> Iterator[Designation]:
    def is_several(match: re.Match[str]) -> bool:
        return _SEVERAL.search(text[max(0, match.start() - 16) : match.start()]) is not None

    for match, series, sizes in european_shapes.names(text):
        yield Designation(match[0], series, sizes, is_several(match))
    for match in _NAME.finditer(text):
        several = is_several(match)
        if match["pipe"]:
            yield Designation(match[0], f"PIPE {match['wall'].upper()}", (_number(match["size"]),), several)
        else:
            numbers = tuple(map(_number, re.findall(_NUMBER, match["numbers"])))
            yield Designation(match[0], match["series"], numbers, several)


def _number(text: str) -> float:
    whole, _, fraction = text.rpartition("-")
    top, _, bottom = fraction.partition("/")
    return float(whole or 0) + float(top) / (float(bottom or 1) or 1)


@lru_cache(maxsize=512)
def shape_of(named: Designation) -> Shape | None:
    """By its US or its metric name."""
    table = next((name for name, series in _TABLES.items() if named.series.split()[0] in series), "")
    if not table:
        figures = european_shapes.properties_of(named.series, named.numbers)
        return _european(named.series + "X".join(f"{n:g}" for n in named.numbers), figures) if figures else None
    table = "circular" if named.series == "HSS" and len(named.numbers) == 2 else table
    readings = [(named.numbers, 0.004)]
    if named.series in ("HSS", "L"):
        sides = (*sorted(named.numbers[:-1], reverse=True), named.numbers[-1])
        readings = [(sides, 0.006), (tuple(number / 25.4 for number in sides), 0.009)]
    elif len(named.numbers) == 2 and named.numbers[0] >= 75:
        readings = [((round(named.numbers[0] / 25.4), named.numbers[1] / _KILOGRAMS_PER_METRE), 0.02)]
    for numbers, close in readings:
        whole = int(numbers[0] * (1 + close))
        for own, shape in _shapes(table, f"{named.series.split()[0]}{whole or ''}"):
            if (own.series, len(own.numbers)) == (named.series, len(numbers)) and all(
                isclose(mine, theirs, rel_tol=close) for mine, theirs in zip(own.numbers, numbers, strict=True)
            ):
                return shape
    return None


def _european(name: str, figures: Mapping[str, float]) -> Shape:
    inches = {column: figure / 25.4 ** _POWERS.get(column[0], 1) for column, figure in figures.items()}
    return Shape(name, EUROPEAN, inches | {"W": figures["W"] / _KILOGRAMS_PER_METRE})


def kin_of(shape: Shape) -> list[Shape]:
    """The shapes of its series and first dimension, whose figures stand beside its own in the manual."""
    if shape.table == EUROPEAN:
        return [_european(name, figures) for name, figures in european_shapes.kin(shape.name).items()]
    stem = shape.name.partition("X")[0] + "X"
    return [other for _, other in _shapes(shape.table, stem) if other.name != shape.name]


@cache
def _rows(table: str) -> list[list[str]]:
    """The column heads, then the shapes."""
    path = Path(__file__).parent / "data" / "shapes" / f"{table}.csv"
    return list(csv.reader(path.read_text(encoding="utf-8").splitlines()))


@cache
def _shapes(table: str, stem: str) -> list[tuple[Designation, Shape]]:
    """Those whose names begin with `stem`."""
    (_, *columns), *rows = _rows(table)
    found = []
    for name, *figures in (row for row in rows if row[0].upper().startswith(stem.upper())):
        properties = {column: float(figure) for column, figure in zip(columns, figures, strict=True) if figure}
        found += [(own, Shape(name, table, properties)) for own in designations(name)]
    return found
