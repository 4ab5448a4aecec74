"""One part cannot fit in another: a pin is larger than its hole, or a tube's bore than its outside.

Two values are usually swapped, or one is left over from another size. An interference of up to 0.5 % is a press fit.

Faulty:

    Hole diameter, Dh = 32 mm
    Shackle pin diameter, Dp = 35 mm

Sound:

    Hole diameter, Dh = 38 mm
    Shackle pin diameter, Dp = 35 mm
"""

from collections import defaultdict
from collections.abc import Iterator
from typing import Literal

from parsers.model.calculation import Statement
from parsers.model.units import LENGTH
from rules.context.surroundings import in_si, parts_in, parts_of, values_near
from rules.context.tolerances import LABEL_LENGTH
from rules.families.tolerances import PRESS_FIT, SAME_PART_REACH
from rules.findings.phrasing import is_printed_as, mention
from rules.findings.review import Review
from rules.findings.rule import Finding, Severity, rule
from rules.knowledge.roles import has_role
from rules.knowledge.word_lists import MECHANICS_WORDS

Kind = Literal["pin", "hole", "inner", "outer"]

_HOLDERS: dict[Kind, Kind] = {"pin": "hole", "inner": "outer"}


@rule("mechanics.fit", Severity.ERROR)
def fit(review: Review) -> Iterator[Finding]:
    kinds = {s.index: kind for s in review.calculation.statements if s.kind == LENGTH and (kind := _kind(s))}
    everywhere: dict[Kind, dict[float, Statement]] = defaultdict(dict)
    for index, kind in kinds.items():
        statement = review.calculation.statements[index]
        everywhere[kind].setdefault(round(in_si(statement) or 0, 5), statement)
    seen = set()
    for index, kind in kinds.items():
        statement = review.calculation.statements[index]
        if kind not in _HOLDERS or review.ledger[statement].status == "mismatch":
            continue
        near = statement.row if statement.form == "table" else values_near(statement)
        holders = [other for other in near if kinds.get(other.index) == _HOLDERS[kind]]
        if not holders and kind == "pin" and len(everywhere["pin"]) == len(everywhere["hole"]) == 1:
            holders = list(everywhere["hole"].values())
        holders = [other for other in holders if _go_together(statement, other, kind)]
        size, limit = in_si(statement) or 0, PRESS_FIT if kind == "pin" else 1
        if not holders or any(size <= (in_si(other) or 0) * limit for other in holders):
            continue
        # A far smaller hole is for something else.
        if kind == "pin" and size > 2 * max(in_si(other) or 0 for other in holders):
            continue
        if (pair := (size, in_si(holders[0]))) not in seen:
            seen.add(pair)
            what = "its hole" if kind == "pin" else "the outside"
            yield Finding(
                f"{is_printed_as(statement)}, which is larger than {what}: {holders[0].name} is {holders[0].printed}.",
                statement,
                related=(mention(holders[0]),),
            )


def _kind(statement: Statement) -> Kind | None:
    label = (statement.head if statement.form == "table" else statement.label)[-LABEL_LENGTH:]
    if (statement.value or 0) <= 0 or statement.restates or MECHANICS_WORDS.says(label, "geometry.other_diameters"):
        return None
    if not MECHANICS_WORDS.says(label, "inputs.diameter") and statement.key not in ("OD", "ID"):
        # Dp is also a pitch diameter, so it counts only where nothing says otherwise.
        if has_role(statement, "radius", "thickness") or (
            has_role(statement, "length") and "size" not in label.lower()
        ):
            return None
        if statement.key in MECHANICS_WORDS["geometry.hole_symbols"]:
            return "hole"
        return (
            "pin"
            if statement.key in MECHANICS_WORDS["geometry.pin_symbols"] and parts_in(label) <= {"pin", "shackle"}
            else None
        )
    if MECHANICS_WORDS.says(label, "geometry.holes") and not parts_in(label) & {"tube", "bushing"}:
        return "hole"
    for kind in ("inner", "outer"):
        if MECHANICS_WORDS.says(label, f"inputs.{kind}") or statement.key == f"{kind[0].upper()}D":
            return "inner" if kind == "inner" else "outer"
    return "pin" if parts_of(statement) & {"pin", "bolt"} else None


def _go_together(part: Statement, holder: Statement, kind: Kind) -> bool:
    if kind == "pin":
        named = parts_in(holder.label.lower().replace("hole", " ")) & {"pin", "bolt"}
        return not named or not named.isdisjoint(parts_of(part) or {"pin"})
    # A cylinder's bore is wider than its rod, and each stage of a telescope than the last.
    rest = [_other_words(statement) for statement in (part, holder)]
    return rest[0] == rest[1] and abs(part.index - holder.index) <= SAME_PART_REACH


def _other_words(statement: Statement) -> set[str]:
    label = statement.head if statement.form == "table" else statement.label
    words = {word for word in label.lower().replace(",", " ").split() if not MECHANICS_WORDS.named(word, "inputs")}
    return words | {digit for digit in statement.key or "" if digit.isdigit()}
