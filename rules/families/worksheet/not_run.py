"""A notebook's outputs may not be those of its code as it stands.

Its cells were run out of order, some were not run, or one ended in an error. Restart the kernel and run all cells
before it is issued.
"""

from collections.abc import Iterator

from rules.findings.review import Review
from rules.findings.rule import Finding, Severity, rule


@rule("document.not-run", Severity.WARNING)
def not_run(review: Review) -> Iterator[Finding]:
    for gap in review.calculation.gaps:
        if gap.is_of_running:
            yield Finding(f"{gap.reason[:1].upper()}{gap.reason[1:]}.", place=gap.place)
