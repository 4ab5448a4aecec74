"""Tells the words that can serve as a name from citations, joining words and verdicts."""

import re
from functools import cache

from parsers.model.tolerances import NAME_LABEL_LENGTH
from parsers.notation.tolerances import OPENING_VERDICT_REACH
from parsers.support.patterns import regex
from parsers.support.vocabulary import (
    BEFORE_VERDICT,
    CHOICES,
    CONNECTIVES,
    PROSE,
    REFERENCES,
    VERDICT,
    any_of,
    verdict_in,
    words_of,
)

_CITED = rf"(?:{any_of(REFERENCES)}|exp)\b\.? ?\(?[A-Z]{{0,2}}-?[0-9][^\s,]*"
_CITATION = regex(rf"(?i)(?: [-–—] |, | \(| \[)(?:per |see |to )?{_CITED}$| \[[A-Z]?[0-9][-.0-9a-z]*\]$")
_CLAUSE_END = regex(r"[,;:(]| [-–—] |\. ")


def as_title(text: str) -> str:
    """Without a citation or a stray joining word at its ends, and cut to a clause if it is long. It may be empty."""
    text = without_citation(" ".join(text.split()))
    if len(text) > NAME_LABEL_LENGTH:
        text = _CLAUSE_END.split(text)[0]
    words = text.split()
    while words and words[0].islower() and words[0] in PROSE:
        del words[0]
    while words and words[-1].islower() and words[-1] in PROSE:
        del words[-1]
    title = " ".join(words).strip(" ,;:-–—")
    says_nothing = title.isascii() and (PROSE | CONNECTIVES | CHOICES | REFERENCES).issuperset(words_of(title))
    return "" if says_nothing or len(title) > NAME_LABEL_LENGTH else title


def without_citation(text: str) -> str:
    return _CITATION.sub("", text.rstrip(" :")) if re.search("[0-9]", text) else text


def opening_verdict(text: str) -> bool | None:
    """The verdict of a line such as `PASS - Resistance exceeds design effect`, whatever the rest of it says."""
    match = _opening_verdict_pattern().match(text) if VERDICT.search(text[:OPENING_VERDICT_REACH]) else None
    return verdict_in(match["verdict"]) if match else None


@cache
def _opening_verdict_pattern() -> re.Pattern[str]:
    leads = any_of(BEFORE_VERDICT)
    return re.compile(
        rf"[\s∴→⇒*]*(?:(?:{leads})[:,]? )?(?P<verdict>{VERDICT.pattern})(?: ?[:,!.(]| [-–—] |\s*$)", re.IGNORECASE
    )
