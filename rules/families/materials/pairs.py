"""The yield and tensile strengths that a package gives for one part."""

from rules.families.materials.claims import Claim, claims
from rules.families.tolerances import PAIRED_STRENGTH_REACH
from rules.findings.review import Review
from rules.knowledge.word_lists import MATERIAL_WORDS


def pairs(review: Review) -> list[tuple[Claim, Claim]]:
    """Each yield strength with the tensile strength that is printed beside it for the same part."""
    strengths = [claim for claim in review.once(claims) if claim.quantity in ("fy", "fu")]
    found, taken = [], set()
    for at, first in enumerate(strengths):
        for second in strengths[at + 1 : at + PAIRED_STRENGTH_REACH] if at not in taken else ():
            one, other = first.statement, second.statement
            apart = (
                one.section is not other.section
                or other.index - one.index > PAIRED_STRENGTH_REACH
                or one.case != other.case
            )
            if first.quantity == second.quantity or apart or (one.form == "table" and other not in one.row):
                continue
            if first.parts == second.parts and _marks(first) == _marks(second):
                found.append((first, second) if first.quantity == "fy" else (second, first))
                taken.add(strengths.index(second, at))
                break
    return found


def _marks(claim: Claim) -> tuple[frozenset[str], str]:
    """What tells `Fy1` of the top plate from `Fu2` of the base plate."""
    statement = claim.statement
    key = (statement.key or "").lower()
    stem = next((stem for stem in MATERIAL_WORDS["declarations.subscripts"] if key.startswith(stem, 1)), key[1:])
    qualifiers = frozenset(statement.label.lower().replace(",", " ").split()).intersection(
        MATERIAL_WORDS["kinds.qualifiers"]
    )
    return qualifiers, key[1 + len(stem) :]


def other_materials(review: Review) -> dict[int, Claim]:
    """For a strength, the other of its pair, if each line names a material of its own and they differ."""
    found: dict[int, Claim] = {}
    for yielding, tensile in review.once(pairs):
        names = [
            {material.name for material in claim.materials if not material.general} for claim in (yielding, tensile)
        ]
        own = yielding.closeness == tensile.closeness == "line" and all(len(named) == 1 for named in names)
        families = {material.family in ("fastener", "electrode") for material in yielding.materials + tensile.materials}
        if own and names[0] != names[1] and (families == {False} or (yielding.parts and len(families) == 1)):
            found |= {yielding.statement.index: tensile, tensile.statement.index: yielding}
    return found
