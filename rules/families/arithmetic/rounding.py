"""A result follows from its inputs only if they are taken as rounded.

The printed inputs give a value more than 2 % away, but inputs that would print the same give this one. That is
usual where a sheet hides digits. Print more of them, so that a reader can follow the step.

Faulty:

    Wall, t = 0.24 in
    Width, b = 3 in
    Second moment, I = b t³/12 = 0.00361 in⁴

Sound:

    Wall, t = 0.2435 in
    Width, b = 3 in
    Second moment, I = b t³/12 = 0.00361 in⁴
"""

from collections.abc import Iterator

from rules.evaluate.precision import gap
from rules.evaluate.tolerances import NOTABLE
from rules.findings.phrasing import amount, is_printed_as, working
from rules.findings.review import Review
from rules.findings.rule import Finding, Severity, rule


@rule("arithmetic.rounding", Severity.INFO)
def rounding(review: Review) -> Iterator[Finding]:
    for entry in review.ledger:
        trial, statement = entry.trial, entry.statement
        if entry.status != "verified" or not (trial and trial.size and statement.number):
            continue
        if trial.derivation.kind == "conversion":
            continue
        if trial.tolerance not in ("whole", "magnitude") and gap(statement.number, trial.size.value) > NOTABLE:
            found = amount(trial.size.value, entry.unit, statement)
            why = "a decimal stands for a shop fraction" if trial.tolerance == "fraction" else "they are rounded"
            yield Finding(
                f"{is_printed_as(statement)}. The inputs as printed give {found}, and agree with it only if {why}.",
                statement,
                working=working(statement, trial, review.ledger),
            )
