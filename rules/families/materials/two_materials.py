"""One part is given two materials.

Its yield strength is that of one material and its tensile strength that of another, or the package's list of
materials names one for it and its check uses another. Usually a sheet was copied from another job and only partly
changed. Where one of the strengths is also wrong for its material, `materials.strength` reports both.

Faulty:

    Lug yield strength, Fy = 36 ksi (A36)
    Lug tensile strength, Fu = 65 ksi (A572 Gr 50)

Sound:

    Lug yield strength, Fy = 36 ksi (A36)
    Pin tensile strength, Fu = 95 ksi (AISI 4140)
"""

import re
from collections import defaultdict
from collections.abc import Iterator

from rules.context.surroundings import parts_in, values_on
from rules.families.materials.claims import claims
from rules.families.materials.fits import fits
from rules.families.materials.mentions import Mention, mentions
from rules.families.materials.pairs import other_materials, pairs
from rules.families.tolerances import MAX_MENTIONS
from rules.findings.phrasing import mention
from rules.findings.review import Review
from rules.findings.rule import Finding, Severity, rule
from rules.knowledge.word_lists import MATERIAL_WORDS


@rule("materials.two-materials", Severity.WARNING)
def two_materials(review: Review) -> Iterator[Finding]:
    wrong = {index for index, fit in review.once(fits).items() if fit.is_wrong}
    mixed = review.once(other_materials)
    for yielding, tensile in review.once(pairs):
        if yielding.statement.index in mixed and wrong.isdisjoint((yielding.statement.index, tensile.statement.index)):
            first, second = sorted((yielding, tensile), key=lambda claim: claim.statement.index)
            said = [f"{c.statement.name} = {c.statement.printed} is for {c.materials[0].name}" for c in (first, second)]
            yield Finding(
                f"One part is given two materials: {said[0]}, and {said[1]}.",
                second.statement,
                related=(mention(first.statement),),
            )
    if review.once(claims):
        yield from _against_the_list(review, wrong.union(mixed))


def _against_the_list(review: Review, reported: set[int]) -> Iterator[Finding]:
    """A part's material as it is declared for the whole package, against the one that a strength is said to be of."""
    used = {id(named) for claim in review.once(claims) if claim.closeness == "line" for named in claim.mentions}
    declared: dict[tuple[str, frozenset[str]], list[Mention]] = defaultdict(list)
    for line in review.once(mentions).values():
        for named in line:
            for part in _identities(named) if id(named) not in used and named.is_sure else ():
                # In "A36 or A572", the second has no part of its own.
                declared[part] += [named, *(other for other in line[:MAX_MENTIONS] if not other.parts)]
    seen = set()
    for claim in review.once(claims):
        if len(claim.materials) != 1 or claim.closeness == "package" or not claim.is_strength:
            continue
        own = claim.mentions[0]
        for part in _identities(own):
            others = [other for other in declared[part][:MAX_MENTIONS] if other is not own and _covers(other, own)]
            agree = any(o.material.general or own.material.general or o.material is own.material for o in others)
            if not others or agree or (part, own.material.name) in seen:
                continue
            seen.add((part, own.material.name))
            if reported.isdisjoint(value.index for value in (claim.statement, *values_on(own.passage))):
                yield Finding(
                    f"The {part[0]} is given two materials: it is declared as {others[0].material.name}, and "
                    f"{claim.statement.name} = {claim.statement.printed} is for {own.material.name}.",
                    claim.statement,
                    related=((f"{others[0].material.name} is named", others[0].passage.place),),
                )


def _identities(named: Mention) -> list[tuple[str, frozenset[str]]]:
    """Its part, with the words that tell that part from others of its kind."""
    title = named.passage.section.title
    parts = named.parts or parts_in(title)
    if len(parts) != 1 or parts & {"bolt", "weld"}:
        return []
    (part,) = parts
    text = named.words if named.parts and part not in parts_in(title) else f"{named.words} ; {title}"
    names = "|".join(map(re.escape, MATERIAL_WORDS[f"parts.{part}"]))
    beside = re.findall(rf"(?i)(?:(\w+) )?(?:{names})\b(?: (\w+))?", text)
    words = {before.lower() for before, _ in beside if len(before) > 1} | {after.lower() for _, after in beside}
    return [(part, frozenset(words.intersection(MATERIAL_WORDS["kinds.qualifiers"])))]


def _covers(declaration: Mention, use: Mention) -> bool:
    """One section's "plate" or "pin" is seldom another's."""
    section = declaration.passage.section
    if section is use.passage.section:
        return declaration.passage.position <= use.passage.position
    general = not parts_in(section.title) and declaration.parts != {"plate"}
    return general and declaration.passage.position <= use.passage.position
