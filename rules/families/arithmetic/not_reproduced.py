"""A result could not be reproduced, but the reading of it is not certain.

The formula may be implied and not printed, a symbol may have several values in other sections, or the inputs may
be printed too coarsely. The value counts as unchecked. Where the likeliest reading comes within a factor of
two, this note shows it, so that a reviewer can tell at a glance whether there is a fault.

Faulty:

    Yield strength, Fy = 355 MPa
    Bending stress, σ = 100 MPa
    Safety factor = 3.10

Sound:

    Yield strength, Fy = 355 MPa
    Bending stress, σ = 100 MPa
    Safety factor = 3.55
"""

from collections.abc import Iterator

from rules.families.tolerances import OTHER_QUANTITY_FACTOR
from rules.findings.phrasing import amount, inputs_of, is_printed_as, working
from rules.findings.review import Review
from rules.findings.rule import Finding, Severity, rule


@rule("arithmetic.not-reproduced", Severity.INFO)
def not_reproduced(review: Review) -> Iterator[Finding]:
    for entry in review.ledger:
        trial, statement = entry.trial, entry.statement
        if (
            entry.status == "unchecked"
            and trial
            and trial.weighing
            and trial.size
            and trial.outcome in ("differs", "unconverted")
        ):
            if (
                not 1 / OTHER_QUANTITY_FACTOR
                < abs((statement.value or 0) / (trial.size.value or 1))
                < OTHER_QUANTITY_FACTOR
            ):
                # So far off that it is more likely our reading than their arithmetic.
                continue
            found = amount(trial.size.value, entry.unit, statement)
            yield Finding(
                f"{is_printed_as(statement)}, and the likeliest reading gives {found}. "
                f"Unchecked: {trial.weighing.reason}.",
                statement,
                working=working(statement, trial, review.ledger),
                related=inputs_of(trial, review.calculation.statements),
            )
