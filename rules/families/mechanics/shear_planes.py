"""A pin or a bolt is said to be in single shear and is checked on two planes, or the reverse.

The number of planes is found from the stress itself: the load, divided by the stress and by the area of the
diameter. Nothing is said where the load or the area may already be shared between several fasteners or planes.

Faulty:

    The hinge pin is in single shear.
    Load on the pin, F = 40 kN
    Pin diameter, d = 20 mm
    Pin area, A = π d²/4 = 314.2 mm²
    Shear stress, τ = F/(2 A) = 63.7 MPa

Sound:

    The hinge pin is in double shear.
    Load on the pin, F = 40 kN
    Pin diameter, d = 20 mm
    Pin area, A = π d²/4 = 314.2 mm²
    Shear stress, τ = F/(2 A) = 63.7 MPa
"""

import re
from collections.abc import Iterator
from math import isclose, pi

from parsers.model.calculation import Statement
from parsers.model.units import FORCE, unit
from rules.context.surroundings import is_typed, words_about, words_round
from rules.families.mechanics.workings import Input, working_of
from rules.families.tolerances import SAME_RESULT
from rules.findings.phrasing import amount, is_printed_as, mention
from rules.findings.review import Review
from rules.findings.rule import Finding, Severity, rule
from rules.knowledge.word_lists import MATERIAL_WORDS, MECHANICS_WORDS
from rules.verify.ledger import Ledger

_NAMES = {1: "single", 2: "double"}


@rule("mechanics.shear-planes", Severity.ERROR)
def shear_planes(review: Review) -> Iterator[Finding]:
    for entry in review.ledger:
        statement = entry.statement
        if statement.kind == unit("MPa").kind and entry.status == "verified" and _is_shear(statement):
            yield from _of_stress(statement, review.ledger)
        elif (
            statement.value in _NAMES and not statement.unit and MECHANICS_WORDS.says(statement.label, "traits.planes")
        ):
            said = _planes_said([statement])
            if said and said != statement.value and is_typed(statement, review.ledger):
                message = f"{is_printed_as(statement)}, but the joint is said to be in {_NAMES[said]} shear."
                yield Finding(message, statement, said)


def _is_shear(statement: Statement) -> bool:
    return (statement.key or "").startswith(("τ", "fv")) or MECHANICS_WORDS.says(statement.label, "traits.shear")


def _planes_said(statements: list[Statement]) -> int | None:
    """The shear planes that the values' own words give, or else their section's, if those say only one thing."""
    for text in (" ; ".join(map(words_about, statements)), words_round(statements[0])):
        clauses = [
            clause for clause in text.split(" ; ") if MECHANICS_WORDS.named(clause, "traits") & {"single", "double"}
        ]
        if clauses:
            said = {
                planes for planes, name in _NAMES.items() for c in clauses if MECHANICS_WORDS.says(c, f"traits.{name}")
            }
            hedged = any(MECHANICS_WORDS.says(clause, "traits.hedges") for clause in clauses)
            return said.pop() if len(said) == 1 and not hedged else None
    return None


def _of_stress(statement: Statement, ledger: Ledger) -> Iterator[Finding]:
    working = working_of(statement, ledger)
    if not working or len(working.inputs) != 2 or not statement.value:
        return
    load, other = sorted(working.inputs, key=lambda i: i.statement.kind != FORCE)
    diameter = _diameter(other, ledger)
    if load.statement.kind != FORCE or not diameter or not working.result:
        return
    planes = load.size / working.result / (pi / 4 * diameter.size**2)
    used = next((count for count in _NAMES if isclose(planes, count, rel_tol=SAME_RESULT)), None)
    said = _planes_said([statement, other.statement])
    if not used or not said or used == said or _may_be_shared(statement, load.statement, used, ledger):
        return
    expected = statement.value * used / said
    yield Finding(
        f"{is_printed_as(statement)}, which puts the load on {'one plane' if used == 1 else 'two planes'}. "
        f"The joint is said to be in {_NAMES[said]} shear, which gives "
        f"{amount(expected, statement.unit)}.",
        statement,
        expected,
        related=(mention(load.statement), mention(other.statement)),
    )


def _diameter(source: Input, ledger: Ledger) -> Input | None:
    """The input itself, or the one length that it is the area of."""
    if source.statement.kind == unit("mm²").kind:
        area = working_of(source.statement, ledger)
        if not area or len(area.inputs) != 1:
            return None
        source = area.inputs[0]
    if "radius" in source.kinds:
        return Input(source.statement, 2 * source.size, source.kinds, source.labelled)
    return source if "diameter" in source.kinds else None


def _may_be_shared(stress: Statement, load: Statement, used: int, ledger: Ledger) -> bool:
    if used == 2:
        # The 2 may count the fasteners.
        text = words_round(stress)
        plural = [word for part in ("bolt", "pin") for word in MATERIAL_WORDS[f"parts.{part}"] if word.endswith("s")]
        return any(re.search(rf"(?i)\b{word}\b", text) for word in plural) or MECHANICS_WORDS.says(
            load.label, "traits.several"
        )
    # A load that was worked out may be the share of one plane already.
    return not is_typed(load, ledger) or MECHANICS_WORDS.says(words_about(load), "traits.shared")
