"""A demand is above its capacity, and the package does not remark on it.

A safety factor under 1, a utilisation over 1, a stress above the allowable or the strength beside it, or a size chosen
below the one required is a failed check even where no verdict is printed. Where it is not sure which limit applies, the
finding is a warning and says so.

Faulty:

    Allowable shear stress, Fv = 96 MPa
    Shear force, V = 54 kN
    Pin area, A = 491 mm²
    Shear stress, fv = V/A = 110 MPa

Sound:

    Allowable shear stress, Fv = 96 MPa
    Shear force, V = 44 kN
    Pin area, A = 491 mm²
    Shear stress, fv = V/A = 89.6 MPa
"""

from collections.abc import Iterator
from itertools import groupby

from parsers.support.records import replace
from rules.checks.check import Check
from rules.families.verdict.shortfalls import finding_on, how_it_fails, shortfalls
from rules.findings.review import Review
from rules.findings.rule import Finding, Severity, rule
from rules.findings.tolerances import MAX_RELATED


@rule("verdict.exceeded", Severity.CRITICAL)
def exceeded(review: Review) -> Iterator[Finding]:
    silent = [found for found in review.once(shortfalls) if found.check.stated is None and not found.by_factor]
    silent = [found for found in silent if not _is_wrong_itself(found.check, review)]
    for _, group in groupby(silent, key=lambda found: _table(found.check)):
        first, *others = group
        message = f"“{first.check.name}” fails, and the package does not say so: {how_it_fails(first, review)}."
        finding = finding_on(first, message, review)
        if others:
            # A table that fails throughout is as often a list of options, or has its heads astray.
            more = f" So {'does 1 more row' if len(others) == 1 else f'do {len(others)} more rows'} of the table."
            related = tuple((other.check.name, other.check.place) for other in others[:MAX_RELATED])
            at_most = Severity.WARNING if len(others) > 1 else Severity.CRITICAL
            finding = replace(finding, message=finding.message + more, related=related, at_most=at_most)
        yield finding


def _is_wrong_itself(check: Check, review: Review) -> bool:
    """A miscalculated value has a finding already, which says what becomes of the check."""
    statements = review.calculation.statements
    return any(review.ledger[statements[index]].status == "mismatch" for index in check.inputs)


def _table(check: Check) -> object:
    in_table = check.subject is not None and check.subject.form == "table"
    return check.section if in_table else check
