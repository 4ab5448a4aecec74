"""A result is printed in a unit of another dimension than its formula gives.

If the number follows from the formula, the unit is probably mistyped, or a factor is missing from the formula: a
warning. If the number does not follow either, it is an error. Empirical formulas such as √f'c, formulas with a
dimension typed in as a plain number, and strips of unit width are not reported.

Faulty:

    Hook load, P = 20 kip
    Arm, e = 3 in
    Moment, M = P × e = 60 ksi

Sound:

    Hook load, P = 20 kip
    Arm, e = 3 in
    Moment, M = P × e = 60 kip-in
"""

from collections.abc import Iterator

from parsers.model.units import NONE
from rules.evaluate.precision import result_range
from rules.findings.phrasing import amount, inputs_of, is_printed_as, kind_of, working
from rules.findings.review import Review
from rules.findings.rule import Finding, Severity, rule


@rule("units.wrong-dimension", Severity.ERROR)
def wrong_dimension(review: Review) -> Iterator[Finding]:
    for entry in review.ledger:
        trial, statement = entry.trial, entry.statement
        if entry.status != "mismatch" or not trial or not trial.quantity or not trial.size:
            continue
        printed, found = kind_of(statement.kind or NONE), kind_of(trial.quantity.dimension)
        source = trial.derivation.source or "its formula"
        message = f"{is_printed_as(statement)}, which is {printed}, but {source} gives {found}."
        target = result_range(statement)
        follows = any(trial.size.scaled(step).overlaps(target) for step in (1, 1e3, 1e-3, 1e6, 1e-6, 12, 1 / 12))
        if not follows:
            message += f" Its numbers alone give {amount(trial.size.value, None, statement)}."
        yield Finding(
            message,
            statement,
            severity=Severity.WARNING if follows else Severity.ERROR,
            trial=trial,
            working=working(statement, trial, review.ledger),
            related=inputs_of(trial, review.calculation.statements),
        )
