"""A region of a Mathcad or SMath worksheet is in error.

The program could not work it, so it has no value, and nor has anything that depends on it. On a printout the only
sign may be a red symbol, or nothing at all in a collapsed area. Only the regions in which an error starts are reported.
"""

from collections.abc import Iterator

from rules.findings.review import Review
from rules.findings.rule import Finding, Severity, rule

_SINGLY = 10
"""So many are reported one by one. The last names the rest."""


@rule("consistency.region-error", Severity.WARNING)
def region_error(review: Review) -> Iterator[Finding]:
    failed = [(s, s.region.error) for s in review.calculation.statements if s.region and s.region.error is not None]
    for count, (statement, error) in enumerate(failed[:_SINGLY], 1):
        message = f"“{statement.place.quote}” is in error" + (f": {error.rstrip('.')}." if error else ".")
        rest = failed[_SINGLY:] if count == _SINGLY else []
        message += f" So {'are' if rest[1:] else 'is'} {len(rest)} more below it." if rest else ""
        yield Finding(message, statement, related=tuple(("In error too", other.place) for other, _ in rest[:_SINGLY]))
