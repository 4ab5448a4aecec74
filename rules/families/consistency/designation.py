"""The summary or rating plate gives another service class, design category or device number than the calculation.

Rows and sentences that state the device's own class are compared, in English and Spanish. Text quoted from a standard,
which names several classes or sets a condition, is not.

Faulty:

    # Rating plate
    | Item | Value |
    |---|---|
    | Service class | 3 |
    # Fatigue
    Service class: 1

Sound:

    # Rating plate
    | Item | Value |
    |---|---|
    | Service class | 3 |
    # Fatigue
    Service class: 3
"""

import re
from collections.abc import Iterator, Sequence

from parsers.model.calculation import Passage
from parsers.support.patterns import regex
from rules.context.summaries import is_summary
from rules.evidence.inferences import Inferred
from rules.families.tolerances import SHORT_TEXT_LENGTH, TITLE_BLOCKS
from rules.findings.review import Review
from rules.findings.rule import Finding, Severity, rule
from rules.knowledge.word_lists import TERMS

_TAG = regex(r"\b([A-Z]{1,5}) ?- ?([0-9]{2,6})\b")
_VALUES = {"service class": "[0-4]", "design category": "[ABC]"}


@rule("consistency.designation", Severity.ERROR, rests_on=Inferred.SAME_NAME)
def designation(review: Review) -> Iterator[Finding]:
    yield from _device_number(review.calculation.passages)
    for name, values in _VALUES.items():
        stated = [(found, p) for p in review.calculation.passages if (found := _stated(p, name, values))]
        body = [pair for pair in stated if not _is_overview(pair[1])] or stated[1:]
        odd = next((pair for pair in stated if body and pair[0] != body[0][0]), None)
        if odd and len({found for found, _ in stated}) == 2:
            (here, passage), (there, other) = odd, body[0]
            own = review.calculation.statements[passage.position : passage.position + 1]
            subject = next((value for value in own if value.printed == here and value.number), None)
            yield Finding(
                f"The {name} is given as {here} here, and as {there} in the calculation.",
                subject,
                severity=Severity.ERROR if _is_overview(passage) else Severity.WARNING,
                place=passage.place,
                value=float(here) if here.isdigit() else None,
                related=((f"{name.capitalize()} {there}", other.place),),
            )


def _device_number(passages: Sequence[Passage]) -> Iterator[Finding]:
    """A plate that was left as it was for the last device still has that one's number."""
    plate = next(
        (p for p in passages[:TITLE_BLOCKS] if TERMS.says(p.text[:SHORT_TEXT_LENGTH], "classes.device number")), None
    )
    tag = _TAG.search(plate.text) if plate else None
    if not plate or not tag:
        return
    titles = [passage for passage in passages[:TITLE_BLOCKS] if passage.position == 0 and passage is not plate]
    others = [(found, title) for title in titles for found in _TAG.finditer(title.text) if found[1] == tag[1]]
    if others and all(found[2] != tag[2] for found, _ in others):
        message = f"The device is numbered {tag[0]} here, and {others[0][0][0]} in the title."
        yield Finding(
            message, severity=Severity.WARNING, place=plate.place, related=(("The title", others[0][1].place),)
        )


def _is_overview(passage: Passage) -> bool:
    return is_summary(passage.section) or passage.position == 0


def _stated(passage: Passage, name: str, values: str) -> str | None:
    text = passage.text.strip()
    if not TERMS.says(text, f"classes.{name}"):
        return None
    names = list(TERMS.pattern(f"classes.{name}").finditer(text))
    given = re.compile(rf"(?:[\s:=]|\bis\b|\bes\b)+({values})(?![\w'/-]|[.,][0-9]|,? (?:or|and|to|through) [0-4ABC]\b)")
    match = given.match(text, names[0].end()) if names else None
    if not match:
        return None
    is_row = names[0].start() == 0 and not re.match(r" [a-z]|\t[0-9]", text[match.end() :])
    # Away from a rating plate, "Category" alone may be a fatigue detail's.
    is_row = is_row and (" " in names[0][0] or _is_overview(passage) or names[0][0].isupper())
    is_claim = _is_overview(passage) and len(names) == 1 and " " in names[0][0] and not TERMS.says(text, "sizes.unsure")
    return match[1] if is_row or is_claim else None
