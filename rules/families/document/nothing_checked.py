"""Nothing in the document could be recomputed.

Silence must never be taken for a pass. The file may hold no calculation, print results without their formulas, or
be a scan or handwriting. `--show unchecked` and `--show reading` tell which.

Faulty:

    The spreader was reviewed and found adequate.

Sound:

    Area, A = 20 mm × 50 mm = 1000 mm²
"""

from collections.abc import Iterator

from rules.findings.review import Review
from rules.findings.rule import Finding, Severity, rule


@rule("document.nothing-checked", Severity.ERROR)
def nothing_checked(review: Review) -> Iterator[Finding]:
    entries = list(review.ledger)
    if review.checks or any(entry.status in ("verified", "mismatch") for entry in entries):
        return
    unchecked = sum(entry.status == "unchecked" for entry in entries)
    unread = [gap.reason for gap in review.calculation.gaps if gap.kind in ("page", "failure")]
    if unread:
        why = unread[0]
    elif unchecked:
        why = (
            f"{unchecked} of its {len(entries)} values look like results, and none has a formula that could be followed"
        )
    else:
        why = "no formula with a printed result was found"
    yield Finding(f"Nothing in this document could be checked: {why.rstrip('.')}.")
