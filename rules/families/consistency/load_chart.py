"""A crane's capacity is not the one that its chart gives at the working radius.

Where the package quotes the chart, in rows or in columns, the capacity that it takes is held to it. Between two radii,
up to the straight line between their capacities is accepted. A capacity that is said to be for a shorter radius than
the working one is reported with or without a chart.

Faulty:

    | Radius (m) | 10 | 12 | 14 |
    |---|---|---|---|
    | Capacity (t) | 31.5 | 25.2 | 20.4 |

    Working radius, R = 14 m
    Crane capacity, C = 25.2 t

Sound:

    | Radius (m) | 10 | 12 | 14 |
    |---|---|---|---|
    | Capacity (t) | 31.5 | 25.2 | 20.4 |

    Working radius, R = 14 m
    Crane capacity, C = 20.4 t
"""

import re
from collections.abc import Iterator, Sequence
from itertools import groupby, pairwise, takewhile
from math import isclose
from typing import NamedTuple

from parsers.model.calculation import Passage, Statement
from parsers.model.expression import Literal
from parsers.model.units import FORCE, LENGTH
from parsers.notation.fields import number_in
from parsers.notation.lexicon import Lexicon
from parsers.support.patterns import regex
from rules.context.stated_case import called, described, label_of
from rules.context.surroundings import in_si, is_typed, whole_text
from rules.evidence.inferences import Inferred
from rules.families.tolerances import MAX_COMPARED, STALE_SLACK
from rules.findings.phrasing import amount, how_far, is_printed_as
from rules.findings.review import Review
from rules.findings.rule import Finding, Severity, rule
from rules.knowledge.word_lists import STATICS_WORDS as WORDS

_LENGTH = r"([0-9]+(?:\.[0-9]+)? ?(?:m|ft|feet|metres|meters))\b"
_AT_RADIUS = regex(rf"(?i){_LENGTH}(?: working| operating| lift)? radius|radius (?:of |is |= ?)?{_LENGTH}")
_AT = regex(rf"(?i)(?:\bat|@) ?(?:R ?= ?)?{_LENGTH}(?! boom| jib)")
_MIN_RADII = 2


class _Chart(NamedTuple):
    cells: list[tuple[float, float]]
    """Each radius with its capacity, as printed, from the shortest."""
    passage: Passage


@rule("consistency.load-chart", Severity.ERROR)
def load_chart(review: Review) -> Iterator[Finding]:
    calculation = review.calculation
    capacities = [value for value in calculation.statements if _is_capacity(value) and is_typed(value, review.ledger)]
    if not capacities or "crane" not in whole_text(calculation).lower():
        return
    charts, working = list(_charts(calculation.passages)), _working_radii(review, capacities)
    for capacity in capacities[:MAX_COMPARED]:
        own = _radius_in(described(capacity), _AT_RADIUS) or _radius_in(described(capacity), _AT)
        radius = own or (working[0] if len({_metres(found) for found in working}) == 1 else None)
        if own and working and len(capacities) == 1 and _metres(own) < min(map(_metres, working)) * (1 - STALE_SLACK):
            yield Finding(
                f"{is_printed_as(capacity)}, for a radius of {_text(own)}. The lift is at {_text(working[0])}, "
                "where the crane can lift less.",
                capacity,
                guesses=Inferred.SAME_NAME.of(),
            )
        elif radius and (own or len(capacities) == 1):
            yield from _against_chart(capacity, radius, charts)


def _is_capacity(value: Statement) -> bool:
    if value.kind != FORCE or value.form == "table" or not WORDS.says(called(value), "charts.capacities"):
        return False
    is_of_crane = WORDS.says(f"{described(value)} ; {value.section.title}", "charts.cranes")
    return is_of_crane and not WORDS.says(called(value), "charts.others")


def _metres(radius: Literal) -> float:
    return radius.number.value * (radius.unit.size if radius.unit else 1)


def _text(radius: Literal) -> str:
    return amount(radius.number.value, radius.unit)


def _radius_in(text: str, pattern: re.Pattern[str]) -> Literal | None:
    match = pattern.search(text)
    return number_in(next(filter(None, match.groups())), Lexicon()) if match else None


def _working_radii(review: Review, capacities: Sequence[Statement]) -> list[Literal]:
    """As inputs, or failing those in sentences."""
    given = [
        Literal(value.number, value.unit)
        for value in review.calculation.statements
        if value.number and value.kind == LENGTH and value.form != "table" and (in_si(value) or 0) > 1
        if WORDS.says(label_of(value), "charts.radii") and not WORDS.says(label_of(value), "charts.others")
    ]
    lines = [p for p in review.calculation.passages if not WORDS.says(p.text.partition(".")[0], "charts.capacities")]
    text = " ".join(p.text for p in lines if "\t" not in p.text and "=" not in p.text).replace("\n", " ")
    stated = (_radius_in(match[0], _AT_RADIUS) for match in _AT_RADIUS.finditer(text))
    return given or [radius for radius in stated if radius]


def _charts(passages: Sequence[Passage]) -> Iterator[_Chart]:
    for at, passage in enumerate(passages):
        head = _cells(passage)
        if len(head) < _MIN_RADII or not WORDS.says(passage.text, "charts.radii"):
            continue
        rows = list(next(groupby(map(_cells, passages[at : at + MAX_COMPARED]), len))[1])
        for lines in (rows, list(zip(*rows, strict=True))):
            radii = next((_numbers(line) for line in lines if WORDS.says(line[0], "charts.radii")), [])
            for line in lines:
                loads = _numbers(line)
                if len(radii) >= _MIN_RADII and len(loads) == len(radii) and _is_chart(radii, loads):
                    yield _Chart(sorted(zip(radii, loads, strict=True)), passage)


def _cells(passage: Passage) -> list[str]:
    return [cell.strip() for cell in passage.text.split("\t") if cell.strip()]


def _numbers(line: Sequence[str]) -> list[float]:
    found = takewhile(bool, (number_in(cell, Lexicon()) for cell in line[1:]))
    return [literal.number.value for literal in found if literal]


def _is_chart(radii: Sequence[float], loads: Sequence[float]) -> bool:
    ordered = sorted(zip(radii, loads, strict=True))
    return all(near[0] < far[0] and near[1] > far[1] for near, far in pairwise(ordered))


def _against_chart(capacity: Statement, radius: Literal, charts: Sequence[_Chart]) -> Iterator[Finding]:
    at, printed = radius.number.value, capacity.value or 0
    # Of several rows, such as one for each boom, the package has used the one that holds its figure.
    used = [chart for chart in charts if any(isclose(load, printed) for _, load in chart.cells)]
    used = used or (list(charts) if len(charts) == 1 else [])
    bounds = [(_capacity_at(at, chart), chart) for chart in used]
    if not bounds or any(most is None or printed <= most * (1 + STALE_SLACK) for most, _ in bounds):
        return
    most, chart = bounds[0]
    assert most is not None
    read_at = [other for other, load in chart.cells if isclose(load, printed)]
    if read_at or printed < chart.cells[0][1]:
        yield Finding(
            f"{is_printed_as(capacity)}. At {_text(radius)} the chart gives {amount(most, capacity.unit, capacity)}: "
            f"{how_far(printed, most)}.",
            capacity,
            most,
            unsafe=True,
            related=(("The chart", chart.passage.place),),
            cause=f"{capacity.printed} is the capacity at {amount(read_at[0], radius.unit)}." if read_at else None,
            guesses=() if read_at else Inferred.SAME_NAME.of(),
        )


def _capacity_at(radius: float, chart: _Chart) -> float | None:
    for (near, more), (far, less) in pairwise(chart.cells):
        if near <= radius <= far:
            return more + (less - more) * (radius - near) / (far - near)
    return None
