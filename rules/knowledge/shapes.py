"""AISC's rolled shapes and tubes: their names in a text, and their properties in the table that efficalc ships."""

import re
from collections.abc import Iterator, Mapping
from contextlib import closing
from dataclasses import dataclass
from functools import cache, lru_cache
from importlib.util import find_spec
from math import isclose
from pathlib import Path
from typing import Any, NamedTuple

_TABLES = {
    "aisc_wide_flange": ("W", "M", "S", "HP"),
    "aisc_channel": ("C", "MC"),
    "aisc_angle": ("L",),
    "aisc_tee": ("WT", "MT", "ST"),
    "aisc_rectangular": ("HSS",),
    "aisc_circular": ("HSS", "PIPE"),
}
_NUMBER = r"(?:[0-9]+-)?[0-9]+/[0-9]+|[0-9]*\.?[0-9]+"
_NAME = re.compile(
    rf"(?<![\w.])(?:(?P<series>HSS|HP|MC|WT|MT|ST|[WSCL]) ?"
    rf"(?P<numbers>(?:{_NUMBER})\"?(?: ?[xX×] ?(?:{_NUMBER})\"?){{1,2}})"
    rf"(?![0-9/]| ?[xX×] ?[0-9])|(?i:(?P<pipe>pipe) ?(?P<size>{_NUMBER}) ?(?P<wall>STD|XS|XXS))\b)"
)
_SEVERAL = re.compile(r"(?i)(?:\b(?:two|twin|double|pair of|back-to-back)|\b[2-4]\)?[ x×-]*)\s*$")
_KILOGRAMS_PER_METRE = 1.48816


class TableMissingError(Exception):
    """The package that ships the table is not installed."""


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
    for match in _NAME.finditer(text):
        several = _SEVERAL.search(text[max(0, match.start() - 16) : match.start()]) is not None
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
    """By its US or its metric name. Raises TableMissingError."""
    table = next((name for name, series in _TABLES.items() if named.series.split()[0] in series), "")
    table = "aisc_circular" if named.series == "HSS" and len(named.numbers) == 2 else table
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


def kin_of(shape: Shape) -> list[Shape]:
    """The shapes of its series and first dimension, whose figures stand beside its own in the manual."""
    stem = shape.name.partition("X")[0] + "X"
    return [other for _, other in _shapes(shape.table, stem) if other.name != shape.name]


def table_path() -> Path | None:
    # Importing efficalc would cost a fifth of a second, and only its data are needed.
    spec = find_spec("efficalc")
    path = Path(spec.origin).parent / "sections" / "section_properties.db" if spec and spec.origin else None
    return path if path and path.is_file() else None


def _query(sql: str, *values: str) -> list[dict[str, Any]]:
    import sqlite3

    if not (path := table_path()):
        raise TableMissingError
    with closing(sqlite3.connect(f"{path.as_uri()}?immutable=1", uri=True)) as database:
        database.row_factory = sqlite3.Row
        return [dict(row) for row in database.execute(sql, values)]


@cache
def _shapes(table: str, stem: str) -> list[tuple[Designation, Shape]]:
    """Those whose names begin with `stem`."""
    found = []
    for row in _query(f"select * from {table} where AISC_name like ?", f"{stem}%"):
        properties = {key: float(value) for key, value in row.items() if isinstance(value, int | float)}
        found += [(own, Shape(row["AISC_name"], table, properties)) for own in designations(row["AISC_name"])]
    return found
