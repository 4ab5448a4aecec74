"""European rolled and hollow sections: their names in a text, and the properties that follow from their dimensions."""

import csv
import re
from collections.abc import Iterator
from functools import cache
from math import pi, sqrt
from pathlib import Path

from parsers.support.patterns import regex

_SIZE = r"[0-9]{1,4}(?:\.[0-9])?"
_SIZES = rf"{_SIZE}(?: ?[xX×] ?{_SIZE}){{1,2}}"
_SERIES = "UKB|UKC|UB|UC|SHS|RHS|CHS"
NAME = regex(
    rf"(?<![\w.])(?:(?:IPE|HE[ABM]) ?[0-9]{{2,4}}(?! ?[AOV]\b)|HE ?[0-9]{{3,4}} ?[ABM]"
    rf"|(?:{_SERIES}) ?{_SIZES}|{_SIZES} ?(?:{_SERIES})|{_SIZE} ?[xX×] ?{_SIZE} ?(?:UKB|UKC|UB|UC) ?{_SIZE})"
    r"(?![\w/]|[.,][0-9]| ?[xX×] ?[0-9])"
)
HOLLOW = ("SHS", "RHS", "CHS")
_STEEL = 7.85e-3
"""Kilograms a metre, for each square millimetre."""
_LEAST_HOLLOW = 20
"""Millimetres. A smaller hollow section is named in inches."""

Properties = dict[str, float]
"""In millimetres and kilograms a metre, by AISC's names: x is the major axis, S is elastic and Z is plastic."""


def names(text: str) -> Iterator[tuple[re.Match[str], str, tuple[float, ...]]]:
    """Each with its series and its numbers."""
    for match in NAME.finditer(text):
        series = "".join(re.findall("[A-WYZ]", match[0])).replace("UK", "U")
        yield match, series, tuple(map(float, re.findall(_SIZE, match[0])))


def properties_of(series: str, numbers: tuple[float, ...]) -> Properties | None:
    if series not in HOLLOW:
        dimensions = _rolled().get(series + "X".join(f"{number:g}" for number in numbers))
        return _i_section(*dimensions) if dimensions else None
    *sides, wall = numbers
    if min(sides) < max(_LEAST_HOLLOW, 4 * wall) or not wall or len(sides) == {"CHS": 2, "RHS": 1}.get(series):
        return None
    return _circular(sides[0], wall) if series == "CHS" else _rectangular(max(sides), min(sides), wall)


def kin(series: str) -> dict[str, Properties]:
    """The rolled sections that may be read by mistake for one of a series."""
    return {name: _i_section(*dimensions) for name, dimensions in _rolled().items() if name.startswith(series[:2])}


@cache
def _rolled() -> dict[str, tuple[float, ...]]:
    path = Path(__file__).parent / "data" / "shapes" / "european.csv"
    _, *rows = csv.reader(path.read_text(encoding="utf-8").splitlines())
    return {name: tuple(map(float, figures)) for name, *figures in rows}


def _fillet(radius: float) -> tuple[float, float]:
    """The area between a corner and its rounding, and how far the centroid of that is from each side."""
    return (1 - pi / 4) * radius**2, 0.2234 * radius


def _completed(area: float, depth: float, width: float, **figures: float) -> Properties:
    major, minor = figures["Ix"], figures["Iy"]
    derived = {"Sx": 2 * major / depth, "Sy": 2 * minor / width, "rx": sqrt(major / area), "ry": sqrt(minor / area)}
    return {"A": area, "W": area * _STEEL, "d": depth, **derived, **figures}


def _i_section(h: float, b: float, tw: float, tf: float, r: float) -> Properties:
    web, (fillet, offset) = h - 2 * tf, _fillet(r)
    up, across = web / 2 - offset, tw / 2 + offset
    # The circle that fits where web and flange meet, as the makers' tables take it for the torsion constant.
    circle = ((r + tw / 2) ** 2 + (r + tf) ** 2 - r**2) / (2 * r + tf)
    junctions = 2 * tw / tf * (0.145 + 0.1 * r / tf) * circle**4
    return _completed(
        2 * b * tf + web * tw + 4 * fillet,
        h,
        b,
        Ix=(b * h**3 - (b - tw) * web**3) / 12 + 4 * fillet * up**2,
        Iy=(2 * tf * b**3 + web * tw**3) / 12 + 4 * fillet * across**2,
        Zx=b * tf * (h - tf) + tw * web**2 / 4 + 4 * fillet * up,
        Zy=tf * b**2 / 2 + web * tw**2 / 4 + 4 * fillet * across,
        J=2 / 3 * (b - 0.63 * tf) * tf**3 + web * tw**3 / 3 + junctions,
        bf=b,
        tf=tf,
        tw=tw,
    )


def _circular(diameter: float, wall: float) -> Properties:
    bore = diameter - 2 * wall
    inertia, plastic = pi * (diameter**4 - bore**4) / 64, (diameter**3 - bore**3) / 6
    area = pi * (diameter**2 - bore**2) / 4
    return _completed(area, diameter, diameter, Ix=inertia, Iy=inertia, Zx=plastic, Zy=plastic, J=2 * inertia)


def _rectangular(h: float, b: float, wall: float) -> Properties:
    """Hot finished, with corners of 1.5 walls outside and one inside."""

    def solid(depth: float, width: float, radius: float) -> tuple[float, float, float]:
        fillet, offset = _fillet(radius)
        arm = depth / 2 - offset
        return (
            depth * width - 4 * fillet,
            width * depth**3 / 12 - 4 * fillet * arm**2,
            width * depth**2 / 4 - 4 * fillet * arm,
        )

    def hollow(depth: float, width: float) -> list[float]:
        outer, inner = solid(depth, width, 1.5 * wall), solid(depth - 2 * wall, width - 2 * wall, wall)
        return [whole - core for whole, core in zip(outer, inner, strict=True)]

    (area, major, plastic_major), (_, minor, plastic_minor) = hollow(h, b), hollow(b, h)
    return _completed(area, h, b, Ix=major, Iy=minor, Zx=plastic_major, Zy=plastic_minor)
