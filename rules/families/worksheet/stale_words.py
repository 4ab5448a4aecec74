"""A worksheet shows words that its formula no longer gives.

It was saved with calculation turned off, after an input had changed. A verdict that says "OK" where its formula now
says otherwise is critical. A stale number is reported as `arithmetic.mismatch`.
"""

from collections.abc import Iterator

from parsers.support.vocabulary import verdict_in
from rules.findings.disagreements import NOT_RECALCULATED
from rules.findings.review import Review
from rules.findings.rule import Finding, Severity, rule


@rule("arithmetic.stale-words", Severity.WARNING)
def stale_words(review: Review) -> Iterator[Finding]:
    statements = review.calculation.statements
    tested = {s.region.identity for s in statements if s.region and s.region.tests}
    checked = {check.comparison.place for check in review.checks if check.comparison}
    places = {s.region.identity: s.place for s in statements if s.region}
    for statement in statements:
        region = statement.region
        if not region or not (worked := region.worked) or not isinstance(worked.value, str):
            continue
        source = region.identity if region.shows is None else region.shows
        passes = verdict_in(statement.text or "")
        if worked.agrees or worked.caveat or (passes and source in tested and places[source] in checked):
            continue
        severity = Severity.CRITICAL if passes and verdict_in(worked.value) is False else Severity.WARNING
        message = f"“{statement.place.quote}” shows “{statement.text}”, but its formula gives “{worked.value}”."
        yield Finding(message, statement, severity=severity, cause=NOT_RECALCULATED)
