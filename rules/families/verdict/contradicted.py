"""A check's verdict is not the one that its own numbers give.

The verdict may follow a comparison, stand in a sentence or on the next line, or fill a column of a table of demands
and capacities. The comparison is made with units, and a value that rounds to its limit passes. A check that is marked
as failing although it passes is a warning.

Faulty:

    Allowable stress, Fa = 118 MPa
    Applied stress, fa = 131 MPa < Fa OK

Sound:

    Allowable stress, Fa = 118 MPa
    Applied stress, fa = 113 MPa < Fa OK
"""

from collections.abc import Iterator

from rules.checks.check import assess, is_sure, printed_amounts
from rules.families.verdict.shortfalls import finding_on, how_it_fails, shortfalls, side_in_words
from rules.findings.review import Review
from rules.findings.rule import Finding, Severity, rule


@rule("verdict.contradicted", Severity.CRITICAL)
def contradicted(review: Review) -> Iterator[Finding]:
    for found in review.once(shortfalls):
        if found.check.stated and not found.by_factor:
            message = f"“{found.check.name}” is marked as passing, but {how_it_fails(found, review)}."
            yield finding_on(found, message, review)
    for check in review.checks:
        # With no limit printed, a ratio may fail against one that we do not know.
        is_whole = check.stated is False and check.comparison and is_sure(check)
        numbers = assess(check.demand, check.capacity, printed_amounts(review.ledger)) if is_whole else None
        if numbers and numbers.passes and not numbers.capacity.overlaps(numbers.demand):
            demand = side_in_words(check.demand, numbers.demand.value, numbers, review)
            capacity = side_in_words(check.capacity, numbers.capacity.value, numbers, review)
            message = f"“{check.name}” is marked as failing, but it passes: {demand} against {capacity}."
            yield Finding(message, check.subject, severity=Severity.WARNING, place=check.place, guesses=check.guesses)
