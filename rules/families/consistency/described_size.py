"""The size that is checked is not the one that the text describes.

A sentence, heading or note that gives a plate's thickness, the diameter of a bolt or pin, or the size of a weld is
compared with the value that the calculation takes for that part. It is an error if the part checked is the larger.

Faulty:

    The bracket is fixed with four M16 bolts.
    Bolt diameter, d = 20 mm
    Bolt area, A = π d²/4 = 314.2 mm²

Sound:

    The bracket is fixed with four M20 bolts.
    Bolt diameter, d = 20 mm
    Bolt area, A = π d²/4 = 314.2 mm²
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence

from rules.checks.tolerances import NAME_LENGTH, SAME_SIZE_FACTOR
from rules.evidence.inferences import Inferred
from rules.families.consistency.part_sizes import Size, described_sizes, given_sizes, may_be_one
from rules.families.tolerances import MAX_COMPARED, MAX_SECTION_VALUES, MAX_SIZES_FOR_MENTION
from rules.findings.review import Review
from rules.findings.rule import Finding, Severity, rule


@rule(
    "consistency.described-size", Severity.WARNING, supersedes=("consistency.two-sizes",), rests_on=Inferred.SAME_NAME
)
def described_size(review: Review) -> Iterator[Finding]:
    given = _grouped(review.once(given_sizes))
    described = _grouped(list(described_sizes(review))) if given else {}
    reported: set[int] = set()
    for kind, mentions in described.items():
        for said in mentions[:MAX_COMPARED]:
            values = _meant_by(said, given.get(kind, [])[:MAX_COMPARED])
            if said.part == "bolt" and said.passage and said.passage.kind == "row":
                # A note may say that the pin of its row is a bolt.
                values = values or [
                    pin for pin in given.get(("pin", said.measure), [])[:MAX_COMPARED] if pin.position == said.position
                ]
            if not values or any(value.agrees_with(said) for value in values):
                continue
            value = min(values, key=lambda value: (value.position < said.position, abs(value.position - said.position)))
            borne_out = any(m.agrees_with(value) and may_be_one(m, value) for m in mentions[:MAX_COMPARED])
            if (
                not borne_out
                and value.position not in reported
                and 1 / SAME_SIZE_FACTOR < value.size / said.size < SAME_SIZE_FACTOR
            ):
                reported.add(value.position)
                yield _finding(said, value)


def _grouped(sizes: Sequence[Size]) -> dict[tuple[str, str], list[Size]]:
    """A lug is a plate, and is called either."""
    groups = defaultdict(list)
    for size in sizes:
        groups["plate" if size.part == "lug" else size.part, size.measure].append(size)
    return groups


def _meant_by(said: Size, values: Sequence[Size]) -> list[Size]:
    """The values of that part in the sentence's own section, or else in the first that has any."""
    values = [value for value in values if may_be_one(said, value)]
    local = [value for value in values if value.section is said.section]
    owner = said.owner
    # A section that works with sizes of its own, and names no part, speaks only for itself.
    if local or (not owner and any(value.formulas for value in said.section.statements[:MAX_SECTION_VALUES])):
        return local
    if owner:
        values = [value for value in values if owner <= value.owner] or values
    return values[:MAX_SIZES_FOR_MENTION]


def _finding(said: Size, value: Size) -> Finding:
    assert value.statement and said.passage
    source = "heading" if said.passage.kind == "heading" else "text"
    is_elsewhere = source == "text" and said.section is not value.section
    where = f" under “{said.section.title}”" if is_elsewhere and 0 < len(said.section.title) <= NAME_LENGTH else ""
    size = f"as {said.text}" if said.text[0] == "M" else f"with a {said.measure} of {said.text}"
    weaker = value.size > said.size and value.part != "hole"
    return Finding(
        f"{value.statement.name} is taken as {value.statement.printed}, but the {source}{where} describes the "
        f"{said.part} {size}." + (" The part described is smaller than the one checked." if weaker else ""),
        value.statement,
        said.size / value.unit.size,
        Severity.ERROR if weaker else Severity.WARNING,
        related=((f"The {said.part} is described as {said.text}", said.passage.place),),
    )
