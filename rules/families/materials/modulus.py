"""A modulus of elasticity or shear modulus is not that of its metal.

Every steel has nearly the same stiffness, whatever its grade, and so has every aluminium alloy. The metal is the one
that the value's own words name, or else the one that the package names for its part. Where none is named, only a
slip of units or of a power of ten beside a steel's yield strength is reported.

Faulty:

    Modulus of elasticity of steel, E = 29,000 psi

Sound:

    Modulus of elasticity of steel, E = 29,000 ksi
"""

from collections.abc import Iterator

from parsers.model.numbers import shown
from parsers.model.units import unit
from rules.context.surroundings import in_si, values_near, words_about, words_round
from rules.evidence.inferences import Inferred
from rules.families.materials.claims import NAMES, Claim, claims
from rules.families.tolerances import MAX_NEAREST, MODULUS_SHIFTS, STEEL_YIELD_RANGE
from rules.findings.phrasing import amount, how_far, is_printed_as
from rules.findings.review import Review
from rules.findings.rule import Finding, Severity, rule
from rules.knowledge.materials import stiffness
from rules.knowledge.roles import has_role
from rules.knowledge.word_lists import MATERIAL_WORDS

_UNITS = ("psi", "ksi", "MPa", "GPa", "Pa", "kPa", "kg/cm²")


@rule("materials.modulus", Severity.ERROR)
def modulus(review: Review) -> Iterator[Finding]:
    for claim in review.once(claims):
        statement, printed = claim.statement, in_si(claim.statement)
        if claim.is_strength or not printed or not statement.unit or statement.value is None:
            continue
        families, sure = _families(claim)
        ranges = [stiffness(family, claim.quantity) for family in families or ["steel"]]
        if any(not found or found.least <= printed <= found.most for found in ranges) or not (right := ranges[0]):
            continue
        shifted = [printed * 10**power for power in MODULUS_SHIFTS if right.least <= printed * 10**power <= right.most]
        meant = [text for text in _UNITS if right.least <= statement.value * unit(text).size <= right.most]
        if not families and not ((shifted or meant) and _is_beside_steel(claim)):
            continue
        usual = right.customary if statement.unit.customary else right.metric
        expected = (shifted[0] if shifted else usual) / statement.unit.size
        yield Finding(
            f"{is_printed_as(statement)}. The {NAMES[claim.quantity]} of {right.name} is about "
            f"{amount(expected, statement.unit)}: {how_far(statement.value, expected)}.",
            statement,
            expected,
            guesses=() if sure else Inferred.NAMED_ELSEWHERE.of("material"),
            # Too low a stiffness overstates deflections and understates buckling loads.
            at_most=Severity.WARNING if statement.value < expected else Severity.CRITICAL,
            cause=f"{shown(statement.value)} is right in {meant[0]}." if meant else None,
        )


def _families(claim: Claim) -> tuple[list[str], bool]:
    """The metals that it may be of, and whether the package is plain about that."""
    statement = claim.statement
    if (
        claim.quantity == "G"
        and not MATERIAL_WORDS.says(statement.label, "strengths.shear_modulus")
        and not claim.mentions
    ):
        return ["other"], False
    named = [str(material.family) for material in claim.materials]
    labelled = MATERIAL_WORDS.named(statement.label, "substances")
    if claim.closeness == "line" and named and (not labelled or labelled & {*named, "steel"}):
        return named, True
    if own := MATERIAL_WORDS.named(words_about(statement), "substances"):
        return sorted(own - {"steel"} if "stainless" in own else own), True
    around = MATERIAL_WORDS.named(words_round(statement), "substances")
    titled = MATERIAL_WORDS.named(statement.section.title, "substances")
    # A steel that is only spoken of may be a reinforcement or a fixing.
    others = around if named or titled else around - {"steel"}
    return named + sorted(others - set(named)), claim.closeness == "section" and len(around) < 2


def _is_beside_steel(claim: Claim) -> bool:
    near = values_near(claim.statement)[:MAX_NEAREST]
    return any(
        has_role(other, "yield strength") and STEEL_YIELD_RANGE[0] < (in_si(other) or 0) < STEEL_YIELD_RANGE[1]
        for other in near
    )
