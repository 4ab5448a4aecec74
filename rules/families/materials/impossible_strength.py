"""A strength that no structural metal has.

A yield or tensile strength below 15 MPa (2 ksi), or 70 MPa (10 ksi) for a steel, or above 3,000 MPa, is nearly always
a slip of units: psi for ksi, or GPa for MPa. Strengths of concrete, soil, timber and plastics are left alone.

Faulty:

    Yield strength of the bracket, Fy = 46 psi

Sound:

    Yield strength of the bracket, Fy = 46 ksi
"""

from collections.abc import Iterator

from parsers.model.numbers import shown
from parsers.model.units import unit
from rules.context.surroundings import in_si, values_near, words_about, words_round
from rules.context.tolerances import LABEL_LENGTH
from rules.families.materials.claims import Claim, claims
from rules.families.materials.fits import fits
from rules.families.materials.remarks import is_reported
from rules.families.tolerances import MAX_STRENGTH, MIN_STEEL_STRENGTH, MIN_STRENGTH, ORDINARY_STRENGTHS
from rules.findings.phrasing import is_printed_as
from rules.findings.review import Review
from rules.findings.rule import Finding, Severity, rule
from rules.knowledge.roles import role_for
from rules.knowledge.word_lists import MATERIAL_WORDS

_MISTAKEN = {"psi": ("ksi",), "ksi": ("psi",), "MPa": ("ksi", "psi"), "GPa": ("MPa",), "kPa": ("MPa",), "Pa": ("MPa",)}
"""The units that each is printed in place of."""


def impossible(review: Review) -> dict[int, Claim]:
    """The impossible strengths that no rule about a named material has spoken of."""
    judged, found = review.once(fits), {}
    for claim in review.once(claims):
        statement, stress = claim.statement, in_si(claim.statement)
        if not claim.is_strength or not stress or MIN_STEEL_STRENGTH <= stress <= MAX_STRENGTH:
            continue
        if statement.index in judged and is_reported(judged[statement.index]):
            continue
        own = MATERIAL_WORDS.named(words_about(statement), "substances")
        if "other" in (own or MATERIAL_WORDS.named(words_round(statement), "substances")) or not _is_surely_strength(
            claim
        ):
            continue
        if not MIN_STRENGTH <= stress <= MAX_STRENGTH or "steel" in own:
            found[statement.index] = claim
    return found


def _is_surely_strength(claim: Claim) -> bool:
    """`fy` is also the stress along y, and "ultimate" is also said of loads."""
    statement = claim.statement
    by_label = role_for(statement.label[-LABEL_LENGTH:], None, statement.kind)
    by_symbol = role_for("", statement.key, statement.kind)
    if by_label and by_label.name == "yield strength":
        return True
    if by_label and by_label.name == "tensile strength":
        return bool(by_symbol) or "steel" in MATERIAL_WORDS.named(statement.label, "substances")
    along_x = any(
        other.key in ("fx", "σx", "Sx", "Fx") and other.kind == statement.kind for other in values_near(statement)
    )
    shared = statement.key in MATERIAL_WORDS["strengths.shared_symbols"] and statement.key != "fy"
    return not along_x and not shared


@rule("materials.impossible-strength", Severity.WARNING)
def impossible_strength(review: Review) -> Iterator[Finding]:
    for claim in review.once(impossible).values():
        statement = claim.statement
        assert statement.unit and statement.value
        high = (in_si(statement) or 0) > MAX_STRENGTH
        meant = [
            text
            for printed, texts in _MISTAKEN.items()
            for text in texts
            if statement.unit.same_as(unit(printed))
            and ORDINARY_STRENGTHS[0] <= statement.value * unit(text).size <= ORDINARY_STRENGTHS[1]
        ]
        yield Finding(
            f"{is_printed_as(statement)}, which is far too {'high' if high else 'low'} for a structural metal.",
            statement,
            statement.value * unit(meant[0]).size / statement.unit.size if meant else None,
            severity=Severity.ERROR if high else Severity.WARNING,
            cause=f"{shown(statement.value)} {meant[0]} would be an ordinary value." if meant else None,
        )
