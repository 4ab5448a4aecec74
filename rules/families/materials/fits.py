"""Judges each typed strength against the material that it is meant to be of."""

from collections.abc import Sequence
from functools import cached_property
from typing import Literal, NamedTuple

from parsers.model.calculation import Statement
from parsers.model.units import Unit, unit
from parsers.support.patterns import regex
from rules.context.fastener_sizes import fastener_sizes
from rules.context.surroundings import line_of, lines_near, whole_text, words_about
from rules.context.tolerances import LINE_LENGTH
from rules.families.materials.claims import Claim, claims
from rules.families.materials.mentions import Mention
from rules.families.materials.sizes import Sizes
from rules.families.tolerances import (
    ABSURD_STRENGTH,
    HANDBOOK_SCATTER,
    LOW_STRENGTH,
    OTHER_QUANTITY_FACTOR,
    SAME_STRENGTH,
)
from rules.findings.review import Review
from rules.knowledge.materials import Material, Strengths
from rules.knowledge.word_lists import MATERIAL_WORDS

_RANGE = regex(r"(?:[≤<>]=?|up to|over) ?[0-9]")
USUAL_UNITS = ("ksi", "psi", "MPa", "kg/cm²")

Verdict = Literal["fits", "low", "not guaranteed", "far too low", "high"]
_KINDEST_FIRST: tuple[Verdict, ...] = ("fits", "low", "not guaranteed", "far too low", "high")


class Fit(NamedTuple):
    claim: Claim
    mention: Mention
    verdict: Verdict
    unit: Unit
    """As printed, or else the only usual one in which the number could be right."""
    row: Strengths
    """The figure of the table that it is held against."""
    right: float
    """That figure, in pascals."""
    size: str | None = None
    """The thickness or diameter, if it decided the figure."""
    excuse: Strengths | None = None
    """The figure that it does fit, if that is one that cannot be relied on."""

    @property
    def material(self) -> Material:
        return self.mention.material

    @property
    def stress(self) -> float:
        return abs(self.claim.statement.value or 0) * self.unit.size

    @property
    def is_wrong(self) -> bool:
        return self.verdict in ("high", "far too low")


def fits(review: Review) -> dict[int, Fit]:
    """How the claimed strengths fit their materials, by the index of their statement."""
    judged = (fit_of(claim, review) for claim in review.once(claims) if claim.is_strength)
    return {fit.claim.statement.index: fit for fit in judged if fit}


def fit_of(claim: Claim, review: Review) -> Fit | None:
    """A value that may be of several materials is judged by the kindest."""
    judged = [review.once(_Judge).fit(claim, mention) for mention in claim.mentions]
    # Against a material for which the table has no such figure, anything may be right.
    if not judged or not all(judged):
        return None
    return min(filter(None, judged), key=lambda fit: _KINDEST_FIRST.index(fit.verdict))


def is_same(first: float, second: float) -> bool:
    return second / SAME_STRENGTH <= first <= second * SAME_STRENGTH


def conditions_of(claim: Claim, mention: Mention) -> frozenset[str]:
    """Those of the material's conditions that the package names."""
    text = f"{mention.words} ; {words_about(claim.statement)}"
    said, folded = MATERIAL_WORDS.named(text, "conditions"), text.lower().replace(" ", "").replace("-", "")
    conditions = {row.condition for row in mention.material.strengths if row.condition}
    plain = {
        name
        for name in conditions - set(MATERIAL_WORDS.groups["conditions"])
        if name.lower().replace(" ", "") in folded
    }
    return frozenset((conditions & said) | (plain - {"nominal"}))


def figures(material: Material, rows: Sequence[Strengths], claim: Claim) -> list[tuple[float, Strengths]]:
    name = claim.quantity
    assert name in ("fy", "fu", "proof")
    return [(stress, row) for row in rows if (stress := material.stress(row, name))]


class _Judge:
    def __init__(self, review: Review) -> None:
        self.review = review

    @cached_property
    def cited(self) -> set[str]:
        text = whole_text(self.review.calculation)
        return {code for code in MATERIAL_WORDS.groups["codes"] if MATERIAL_WORDS.says(text, f"codes.{code}")}

    def fit(self, claim: Claim, mention: Mention) -> Fit | None:
        material, conditions = mention.material, conditions_of(claim, mention)
        size, size_text = self._size(claim, mention) if any(row.up_to for row in material.strengths) else (None, None)
        any_size = [row for row in material.strengths if not conditions or row.condition in conditions]
        known = figures(material, [row for row in material.of_size(size) if row in any_size], claim)
        if not known or not (found := claim.statement.unit or _likely_unit(claim.statement, known[0][0])):
            return None
        firm = [
            (stress, row)
            for stress, row in known
            if row.basis == "minimum" and (not row.allowed_by or row.allowed_by in self.cited)
        ]
        right, row = max(firm or known, key=lambda pair: (pair[0], not pair[1].recalled))
        every = [stress for stress, _ in figures(material, any_size, claim)]
        stress = abs(claim.statement.value or 0) * found.size
        excuses = [other for figure, other in known if stress <= figure * SAME_STRENGTH]
        verdict: Verdict = "fits"
        if stress > right * (SAME_STRENGTH if firm else HANDBOOK_SCATTER):
            verdict = "not guaranteed" if excuses else "high"
        elif stress < LOW_STRENGTH * min(every):
            verdict = "low" if stress >= ABSURD_STRENGTH * min(every) else "far too low"
            right, row = (right, row) if firm else min(known, key=lambda pair: pair[0])
        decided = size_text if right < max(every) and verdict in ("high", "not guaranteed") else None
        return Fit(claim, mention, verdict, found, row, right, decided, excuses[0] if excuses else None)

    def _size(self, claim: Claim, mention: Mention) -> tuple[float | None, str | None]:
        """Strength falls with size, so the smallest that may be meant is the kindest."""
        statement = claim.statement
        if mention.material.family == "fastener":
            size = min(fastener_sizes(statement, self.review), key=lambda size: size.diameter, default=None)
            return (size.diameter, size.text) if size else (None, None)
        if self._is_one_of_a_list(claim):
            return None, None
        return self.review.once(Sizes).of(claim, mention) or (None, None)

    def _is_one_of_a_list(self, claim: Claim) -> bool:
        """A package may quote the figure for each range of thickness, and then choose."""
        ranged = [line for line in lines_near(claim.statement) if _RANGE.search(line.text[:LINE_LENGTH])]
        return len(ranged) > 1 and line_of(claim.statement) in ranged


def _likely_unit(statement: Statement, like: float) -> Unit | None:
    near = [
        unit(text)
        for text in USUAL_UNITS
        if 1 / OTHER_QUANTITY_FACTOR < (statement.value or 0) * unit(text).size / like < OTHER_QUANTITY_FACTOR
    ]
    return near[0] if near else None
