"""A result has the right size and the opposite sign.

Authors often print a magnitude, or use a minus to mark a direction. The value counts as verified; the sign matters
only if a later step adds it to something.

Faulty:

    Measured sag, a = 12 mm
    Camber, c = 20 mm
    Net deflection, δ = a − c = 8 mm

Sound:

    Measured sag, a = 12 mm
    Camber, c = 20 mm
    Net deflection, δ = a − c = −8 mm
"""

from collections.abc import Iterator

from rules.findings.phrasing import is_printed_as, working
from rules.findings.review import Review
from rules.findings.rule import Finding, Severity, rule


@rule("arithmetic.sign", Severity.INFO)
def sign(review: Review) -> Iterator[Finding]:
    for entry in review.ledger:
        if entry.status == "verified" and entry.trial and entry.trial.tolerance == "magnitude":
            message = f"{is_printed_as(entry.statement)}. Its formula gives that size with the opposite sign."
            yield Finding(message, entry.statement, working=working(entry.statement, entry.trial, review.ledger))
