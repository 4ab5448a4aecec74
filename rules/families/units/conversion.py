"""One quantity is given in two units, and the two values differ.

Either value may be the rounded one, so 36 ksi (250 MPa) and 1/2 in (13 mm) pass.

Faulty:

    The beam is rated for 2500 kg (5,150 lb).

Sound:

    The beam is rated for 2500 kg (5,512 lb).
"""

from collections.abc import Iterator

from parsers.model.units import convertible
from parsers.support.records import replace
from rules.findings.disagreements import disagreement
from rules.findings.phrasing import amount, how_far
from rules.findings.review import Review
from rules.findings.rule import Finding, Severity, rule


@rule("units.conversion", Severity.ERROR, supersedes=("arithmetic.mismatch", "consistency.repeated-value"))
def conversion(review: Review) -> Iterator[Finding]:
    for entry in review.ledger:
        statement = entry.statement
        for trial in entry.tried("conversion", "repeat"):
            original = statement.restates
            if trial.derivation.kind == "repeat":
                # `M2 = M1`, printed in another unit. A summary's figure is likelier to be stale than ill converted.
                source = review.calculation.statements[trial.derivation.inputs[0]]
                is_copy = statement.formulas and entry.status == "mismatch" and convertible(source.unit, statement.unit)
                original = source if is_copy else None
            if original and trial.faulty and trial.size and trial.outcome in ("differs", "unconverted"):
                right = amount(trial.size.value, statement.unit, statement)
                off = how_far(statement.value or 0, trial.size.value)
                message = f"{original.printed} is converted to {statement.printed}. It is {right}: {off}."
                yield replace(disagreement(statement, trial, review.ledger, "it"), message=message, working=())
