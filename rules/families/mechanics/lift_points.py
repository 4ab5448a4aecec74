"""The support or lift point that a value is said to be of: lug A, end 2, the left."""

import re
from functools import cache

from parsers.model.calculation import Statement
from parsers.support.patterns import regex
from rules.knowledge.word_lists import STATICS_WORDS as WORDS

_SUBSCRIPT = regex(r"[A-Za-z][_,.]?([A-D1-4])")


@cache
def _named() -> re.Pattern[str]:
    return re.compile(
        rf"\b(?i:{WORDS.alternation('levers.points')})s?(?: (?i:no\.?|#))? ?#?\b([A-D]|[1-4])(?!\w|[.,/]\w|\. G| of G)"
        rf"|\b(?:LP|P)([1-4])\b|\b((?i:{WORDS.alternation('levers.sides')}))\b"
    )


def points_in(label: str) -> set[str]:
    found = list(_named().finditer(label))
    # In "top lug A", the letter is the name.
    return {m[1] or m[2] for m in found if not m[3]} or {match[3].lower() for match in found}


def point_of(value: Statement) -> str | None:
    """By its label, or else by the subscript of its symbol."""
    if points := points_in(value.label):
        return points.pop() if len(points) == 1 else None
    subscript = _SUBSCRIPT.fullmatch(value.symbol or "")
    return subscript[1] if subscript else None


def are_rivals(first: str, second: str) -> bool:
    """Whether two names are of different points. "A" and "left" may be one."""
    if len(first) == len(second) == 1:
        return first != second and first.isdigit() == second.isdigit()
    return {first, second} in map(set, WORDS["levers.opposites"])
