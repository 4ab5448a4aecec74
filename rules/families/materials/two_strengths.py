"""One material is given two strengths.

Each may be possible for the material, but they cannot both be meant. Values that the table explains by thickness or
by condition are not reported, nor is one that the package says it has lowered on purpose.

Faulty:

    Arm: yield strength of AISI 4140, Sy = 60 ksi
    Link: yield strength of AISI 4140, Sy = 95 ksi

Sound:

    Arm: yield strength of AISI 4140 annealed, Sy = 60 ksi
    Link: yield strength of AISI 4140 Q&T, Sy = 95 ksi
"""

from collections import Counter, defaultdict
from collections.abc import Iterator

from rules.context.surroundings import words_about
from rules.families.materials.claims import NAMES
from rules.families.materials.fits import Fit, conditions_of, figures, fits, is_same
from rules.families.tolerances import OTHER_STRENGTH
from rules.findings.phrasing import is_printed_as, mention
from rules.findings.review import Review
from rules.findings.rule import Finding, Severity, rule
from rules.knowledge.word_lists import MATERIAL_WORDS


@rule("materials.two-strengths", Severity.WARNING, supersedes=("materials.strength", "materials.fastener-strength"))
def two_strengths(review: Review) -> Iterator[Finding]:
    groups: dict[tuple[str, str, frozenset[str]], list[Fit]] = defaultdict(list)
    for fit in review.once(fits).values():
        claim, words = fit.claim, words_about(fit.claim.statement)
        if fit.is_wrong or fit.material.general or fit.material.family == "electrode" or claim.closeness == "package":
            continue
        on_purpose = MATERIAL_WORDS.says(words, "strengths.lowered") or MATERIAL_WORDS.says(words, "strengths.tested")
        if len(claim.materials) == 1 and not on_purpose and (claim.closeness == "line" or fit.verdict == "fits"):
            groups[fit.material.name, claim.quantity, conditions_of(claim, fit.mention)].append(fit)
    for group in groups.values():
        counts = Counter(round(fit.stress) for fit in group)
        usual = max(group, key=lambda fit: (counts[round(fit.stress)], fit.verdict == "fits"))
        seen = set()
        for fit in group:
            if (
                1 / OTHER_STRENGTH < fit.stress / usual.stress < OTHER_STRENGTH
                or fit.stress in seen
                or _are_both_listed(fit, usual)
            ):
                continue
            seen.add(fit.stress)
            count = counts[round(usual.stress)]
            yield Finding(
                f"{is_printed_as(fit.claim.statement)} for {fit.material.name}, whose {NAMES[fit.claim.quantity]} is "
                f"{usual.claim.statement.printed} {'elsewhere' if count == 1 else f'in {count} other places'}.",
                fit.claim.statement,
                related=(mention(usual.claim.statement),),
            )


def _are_both_listed(one: Fit, other: Fit) -> bool:
    """Whether both strengths are listed: for other sizes or products, or in other tempers for other parts."""
    material = one.material
    minima = [row for row in material.strengths if row.basis == "minimum"]
    if not minima:
        return bool(one.claim.parts and other.claim.parts and one.claim.parts != other.claim.parts)
    listed = [stress for stress, _ in figures(material, minima, one.claim)]
    return all(any(is_same(fit.stress, stress) for stress in listed) for fit in (one, other))
