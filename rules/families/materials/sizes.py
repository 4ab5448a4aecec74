"""The thickness or diameter of the part that a typed strength is for."""

import re
from collections import Counter
from collections.abc import Callable, Iterable

from parsers.model.calculation import Statement
from parsers.model.units import LENGTH, unit
from parsers.support.patterns import regex
from rules.context.surroundings import in_si, parts_of, values_near, words_about
from rules.context.tolerances import LINE_LENGTH
from rules.families.materials.claims import Claim, claims
from rules.families.materials.mentions import Mention
from rules.findings.review import Review
from rules.knowledge.roles import has_role
from rules.knowledge.word_lists import MATERIAL_WORDS

_IN_WORDS = regex(
    r"(?<![\w.,/≤<>=×–-])(?<![≤<>=×x–-] )(?<!to )(?P<size>[0-9]{1,3}(?:\.[0-9]+)?) ?(?P<unit>mm|in)\b\.?"
    rf"(?= (?:(?i:{MATERIAL_WORDS.alternation('strengths.after_size')})\b|(?<=mm )[SQA][0-9]{{2}}))"
)

Size = tuple[float, str]
"""In metres, and as printed."""


class Sizes:
    def __init__(self, review: Review) -> None:
        statements = review.calculation.statements
        self._thicknesses = list(filter(_is_thickness, statements))
        self._diameters = list(filter(_is_diameter, statements))
        flat = {(c.quantity, c.statement.value) for c in review.once(claims) if _is_of(c, "flat")}
        self._counts = Counter(quantity for quantity, _ in flat)

    def of(self, claim: Claim, mention: Mention) -> Size | None:
        statement = claim.statement
        if statement.form == "table" and (cells := [cell for cell in statement.row if _is_thickness(cell)]):
            return _least(cells)
        if said := _said(words_about(statement)):
            return said
        parts = claim.parts or mention.parts
        if parts and parts.issubset(MATERIAL_WORDS["kinds.round"]):
            return _least(_nearest(statement, [value for value in self._diameters if parts & parts_of(value)]))
        if not _is_of(claim, "flat") or (statement.form == "table" and not statement.symbol):
            return None
        near = _nearest(statement, self._thicknesses)
        if own := _like(statement, near, _qualifiers) or _like(statement, near, _named_parts):
            return _least(own)
        # The one strength that a package gives for its plates must hold for the plate that it calls the main one.
        main = [value for value in near if "main" in _qualifiers(value) and not _qualifiers(statement)]
        if main and self._counts[claim.quantity] == 1:
            return _least(main)
        return _least(near) or (_said(mention.words) if claim.closeness != "package" else None)


def _is_of(claim: Claim, kind: str) -> bool:
    return claim.parts.issubset(MATERIAL_WORDS[f"kinds.{kind}"])


def _qualifiers(statement: Statement) -> set[str]:
    words = re.findall(r"[a-z]{3,}", statement.label.lower())
    return set(words).intersection(MATERIAL_WORDS["kinds.qualifiers"])


def _named_parts(statement: Statement) -> set[str]:
    return set(parts_of(statement)) - {"plate"}


def _like(statement: Statement, others: list[Statement], words: Callable[[Statement], set[str]]) -> list[Statement]:
    return [other for other in others if words(other) & words(statement)]


def _nearest(statement: Statement, values: list[Statement]) -> list[Statement]:
    near = set(values_near(statement))
    return [value for value in values if value in near] or values


def _least(values: Iterable[Statement]) -> Size | None:
    return min(((in_si(value) or 0, value.printed) for value in values), default=None)


def _said(text: str) -> Size | None:
    """As in "50 mm plate" and "25 mm thick", but not in a range such as "up to 40 mm thick"."""
    found = _IN_WORDS.finditer(text[:LINE_LENGTH])
    return min(((float(match["size"]) * unit(match["unit"]).size, match[0]) for match in found), default=None)


def _is_thickness(statement: Statement) -> bool:
    if statement.kind != LENGTH or (statement.value or 0) <= 0 or not has_role(statement, "thickness"):
        return False
    return not MATERIAL_WORDS.says(statement.label, "strengths.other_thicknesses")


def _is_diameter(statement: Statement) -> bool:
    if statement.kind != LENGTH or (statement.value or 0) <= 0 or not has_role(statement, "diameter"):
        return False
    return not MATERIAL_WORDS.says(statement.label, "threads.other_diameters") and "shackle" not in parts_of(statement)
