"""A part's yield strength is above its tensile strength.

No metal has that. The two are usually swapped, or one is left over from another material.

Faulty:

    Yield strength of the link, Fy = 520 MPa
    Tensile strength of the link, Fu = 350 MPa

Sound:

    Yield strength of the link, Fy = 350 MPa
    Tensile strength of the link, Fu = 520 MPa
"""

from collections.abc import Iterator

from rules.context.surroundings import in_si, words_about
from rules.families.materials.fits import fits
from rules.families.materials.impossible_strength import impossible
from rules.families.materials.pairs import other_materials, pairs
from rules.families.materials.remarks import is_reported
from rules.families.tolerances import MAX_YIELD_OVER_TENSILE, SAME_STRENGTH
from rules.findings.phrasing import is_printed_as, mention
from rules.findings.review import Review
from rules.findings.rule import Finding, Severity, rule
from rules.knowledge.word_lists import MATERIAL_WORDS


@rule("materials.yield-above-tensile", Severity.ERROR)
def yield_above_tensile(review: Review) -> Iterator[Finding]:
    reported = {index for index, fit in review.once(fits).items() if is_reported(fit)}
    reported.update(review.once(impossible), review.once(other_materials))
    for first, second in review.once(pairs):
        yielding, tensile = first.statement, second.statement
        if not reported.isdisjoint((yielding.index, tensile.index)):
            continue
        substances = [MATERIAL_WORDS.named(words_about(statement), "substances") for statement in (yielding, tensile)]
        if "other" in substances[0] | substances[1] or (all(substances) and substances[0] != substances[1]):
            continue
        high, low = in_si(yielding), in_si(tensile)
        # Much further apart, they are not of one material.
        if high and low and SAME_STRENGTH < high / low < MAX_YIELD_OVER_TENSILE:
            yield Finding(
                f"{is_printed_as(yielding)}, above the tensile strength of {tensile.printed} beside it. "
                "They may be swapped.",
                yielding,
                related=(mention(tensile),),
            )
