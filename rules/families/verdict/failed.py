"""The package itself shows a check as failing.

All such checks are named in one warning. A trial that is followed by a revised size is left alone. If the package
concludes that everything passes all the same, the finding is critical.

Faulty:

    Allowable deflection, δa = 12 mm
    Deflection at midspan, δ = 15.4 mm > δa NOT OK

Sound:

    Allowable deflection, δa = 12 mm
    Deflection at midspan, δ = 10.4 mm < δa OK
"""

from collections.abc import Iterator

from parsers.model.calculation import Passage
from parsers.support.vocabulary import verdict_in
from rules.checks.check import Check
from rules.families.tolerances import CAPTION_REACH, LEAD_LENGTH, MAX_COMPARED, MAX_NAMED
from rules.families.verdict.shortfalls import how_it_fails, shortfalls
from rules.findings.review import Review
from rules.findings.rule import Finding, Severity, rule
from rules.findings.tolerances import MAX_RELATED
from rules.knowledge.roles import phrases
from rules.knowledge.word_lists import TERMS


@rule("verdict.failed", Severity.WARNING)
def failed(review: Review) -> Iterator[Finding]:
    found = [shortfall for shortfall in review.once(shortfalls) if shortfall.check.stated is False]
    found = [shortfall for shortfall in found[:MAX_COMPARED] if not _is_revised(shortfall.check, review)]
    if not found:
        return
    first, others = found[0].check, [shortfall.check for shortfall in found[1:]]
    message = f"The package itself fails “{first.name}”: {how_it_fails(found[0], review)}."
    if others:
        names = ", ".join(f"“{check.name}”" for check in others[:MAX_NAMED])
        if len(others) > MAX_NAMED:
            names += f" and {len(others) - MAX_NAMED} more"
        message += f" It also fails {names}."
    related = [(check.name, check.place) for check in others[:MAX_RELATED]]
    conclusion = next(filter(_passes_all, review.calculation.passages), None)
    if conclusion:
        message += " Yet it concludes that the design passes."
        related.append(("The conclusion", conclusion.place))
    severity = Severity.CRITICAL if conclusion else Severity.WARNING
    # The package's own word is enough for a warning. To contradict its conclusion, the check must be read soundly.
    at_most = Severity.ERROR if first.guesses else Severity.CRITICAL
    yield Finding(message, first.subject, severity=severity, at_most=at_most, place=first.place, related=tuple(related))


def _is_revised(check: Check, review: Review) -> bool:
    """Whether the text goes on to another size, and the same check is then passed."""
    name = (check.subject.key, check.subject.label) if check.subject else None
    again = [c for c in review.checks if c.position > check.position and c.stated]
    near = [
        p for p in review.calculation.passages if check.position - CAPTION_REACH <= p.position <= check.position + 1
    ]
    if not again or not any(
        TERMS.says(p.text, "checks.revisions") or TERMS.says(p.text, "checks.choices") for p in near
    ):
        return False
    return any(c.section is check.section or (c.subject and (c.subject.key, c.subject.label) == name) for c in again)


def _passes_all(passage: Passage) -> bool:
    if passage.kind == "heading" or not TERMS.says(passage.text, "checks.conclusions") or not verdict_in(passage.text):
        return False
    summed_up = (
        phrases("summary").search(f"{passage.section.title} {passage.text[:LEAD_LENGTH]}")
        or "all checks" in passage.text.lower()
    )
    return bool(summed_up) and not TERMS.says(passage.text, "checks.exceptions")
