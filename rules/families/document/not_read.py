"""Part of the document was not read, or a rule could not be run on it.

A page without usable text, or one on which the reader failed, may hold faults that no other finding shows.
Pictures are counted in the report's summary, and are not findings.
"""

from collections.abc import Iterator

from rules.families.tolerances import MAX_PAGES_LISTED
from rules.findings.review import Review
from rules.findings.rule import Finding, Severity, rule


@rule("document.not-read", Severity.WARNING)
def not_read(review: Review) -> Iterator[Finding]:
    gaps = [gap for gap in review.calculation.gaps if gap.kind in ("page", "failure")]
    for reason in dict.fromkeys(gap.reason for gap in gaps):
        alike = [gap for gap in gaps if gap.reason == reason]
        pages = [str(gap.place.page) for gap in alike if gap.place.page]
        listed = ", ".join(pages[:MAX_PAGES_LISTED])
        if len(pages) > MAX_PAGES_LISTED:
            listed += f" and {len(pages) - MAX_PAGES_LISTED} more"
        where = f"Page{'s' if len(pages) > 1 else ''} {listed}" if pages else "Part of the file"
        yield Finding(f"{where} could not be checked: {reason.rstrip('.')}.", place=alike[0].place)
