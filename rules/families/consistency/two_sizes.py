"""One part is given two thicknesses, diameters or strengths.

A part is known by its label and by the headings over it, so an upper and a lower lug are two parts. Sections that
repeat one calculation for several items are not compared.

Faulty:

    # Padeye bearing
    Plate thickness, t = 25 mm
    # Padeye weld
    Thickness of padeye, t = 20 mm

Sound:

    # Padeye bearing
    Plate thickness, t = 25 mm
    # Padeye weld
    Cheek plate thickness, t = 20 mm
"""

from collections import defaultdict
from collections.abc import Iterator

from parsers.model.calculation import Section
from parsers.support.records import replace
from rules.checks.tolerances import NAME_LENGTH
from rules.evidence.inferences import Inferred
from rules.families.consistency.part_sizes import Size, given_sizes, may_be_one
from rules.families.tolerances import (
    MAX_COMPARED,
    MAX_RIVAL_SIZES,
    MAX_SECTION_VALUES,
    SAME_PART_REACH,
    TEMPLATE_LABELS,
)
from rules.findings.phrasing import mention
from rules.findings.review import Review
from rules.findings.rule import Finding, Severity, rule


@rule("consistency.two-sizes", Severity.WARNING, rests_on=Inferred.SAME_NAME)
def two_sizes(review: Review) -> Iterator[Finding]:
    groups: dict[tuple[str, str], list[Size]] = defaultdict(list)
    sizes = review.once(given_sizes)
    has_lug = any(size.part == "lug" for size in sizes)
    for size in sizes:
        is_lug = has_lug and size.part == "plate" and size.measure == "thickness" and not size.owner
        size = replace(size, part="lug") if is_lug and _shares_symbol(size, sizes[:MAX_COMPARED]) else size
        is_case = size.statement is not None and size.statement.case is not None
        if (size.part, size.measure) != ("weld", "length") and not is_case:
            groups[size.part, size.measure].append(size)
    for group in groups.values():
        for at, later in enumerate(group):
            same = [
                size for size in group[max(0, at - MAX_RIVAL_SIZES) : at + MAX_RIVAL_SIZES] if may_be_one(size, later)
            ]
            earlier = [size for size in same if size.position < later.position]
            if not earlier or any(size.agrees_with(later) for size in earlier):
                continue
            first = earlier[0]
            is_series = any(not size.agrees_with(first) and not size.agrees_with(later) for size in same)
            if not is_series and _is_one_design(first, later, review):
                yield _finding(first, later)


def _shares_symbol(plate: Size, sizes: list[Size]) -> bool:
    key = plate.statement.key if plate.statement else None
    return any(size.part == "lug" and size.statement and key and size.statement.key == key for size in sizes)


def _is_one_design(first: Size, later: Size, review: Review) -> bool:
    """Not a second item, a second trial, or a second part that only its symbol tells apart."""
    assert first.statement and later.statement
    between = review.calculation.statements[first.position : later.position][-MAX_COMPARED:]
    if any(statement.verdict is False for statement in between):
        return False
    keys = first.statement.key, later.statement.key
    if keys[0] == keys[1] and later.statement.region and not (first.statement.label or later.statement.label):
        # A worksheet defines a bare symbol again for its next case.
        return False
    if first.section is later.section:
        if later.position == first.position + 1 and first.statement.note != later.statement.note != "":
            return False
        labels = [s.label for s in between if s.label and s.number and review.ledger[s].status == "input"]
        after = review.calculation.statements[later.position - SAME_PART_REACH : later.position + SAME_PART_REACH + 1]
        return keys[0] == keys[1] and len({s.label for s in after} & set(labels)) < 2
    if all(keys) and keys[0] != keys[1] and any(key and key[-1].isdigit() for key in keys):
        return False
    templates = [
        {value.label for value in size.section.statements[:MAX_SECTION_VALUES] if value.label}
        for size in (first, later)
    ]
    if first.statement.label == later.statement.label and len(templates[0] & templates[1]) >= TEMPLATE_LABELS:
        return False
    one, other = _inputs(first.section, review), _inputs(later.section, review)
    return sum(one[label] != other[label] for label in one.keys() & other.keys()) < 2


def _inputs(section: Section, review: Review) -> dict[str, float | None]:
    values = [value for value in section.statements[:MAX_SECTION_VALUES] if value.number and value.label]
    return {value.label.lower(): value.value for value in values if review.ledger[value].status == "input"}


def _finding(first: Size, later: Size) -> Finding:
    assert first.statement and later.statement
    where = f"under “{first.section.title}”" if 0 < len(first.section.title) <= NAME_LENGTH else "earlier"
    where = "earlier" if first.section is later.section else where
    return Finding(
        f"{later.statement.name} is {later.statement.printed} here, but {first.statement.name} is "
        f"{first.statement.printed} {where}. If these are one part, it has two values for its {later.measure}.",
        later.statement,
        related=(mention(first.statement),),
    )
