"""Quantities of unlike dimensions are added or compared.

A force cannot be added to a length. Usually a bracket or a factor is missing, or the wrong symbol was used. A plain
number in a sum is taken to be in the unit of the other terms, and is never reported.

Faulty:

    Dead load, g = 4 kN/m
    Span, L = 6 m
    Design load, w = g + L = 10 kN/m

Sound:

    Dead load, g = 4 kN/m
    Live load, q = 6 kN/m
    Design load, w = g + q = 10 kN/m
"""

from collections.abc import Iterator

from parsers.model.expression import Binary
from parsers.notation.rendering import text_of
from rules.evaluate.precision import result_range
from rules.findings.phrasing import amount, inputs_of, kind_of, working
from rules.findings.review import Review
from rules.findings.rule import Finding, Severity, rule


@rule("units.unlike-sum", Severity.ERROR, supersedes=("arithmetic.mismatch",))
def unlike_sum(review: Review) -> Iterator[Finding]:
    for entry in review.ledger:
        trial, statement = entry.trial, entry.statement
        if entry.status != "mismatch" or not trial or not trial.unlike or not trial.size:
            continue
        node, kinds = trial.unlike.node, [kind_of(q.dimension) for q in (trial.unlike.first, trial.unlike.second)]
        verb = "adds" if isinstance(node, Binary) else "compares"
        message = (
            f"{statement.name}, printed as {statement.printed}, {verb} {kinds[0]} and {kinds[1]} in {text_of(node)}."
        )
        follows = trial.size.overlaps(result_range(statement))
        if not follows:
            message += f" Its numbers alone give {amount(trial.size.value, None, statement)}."
        yield Finding(
            message,
            statement,
            None if follows else trial.size.value,
            severity=Severity.ERROR,
            trial=trial,
            working=working(statement, trial, review.ledger),
            related=inputs_of(trial, review.calculation.statements),
        )
