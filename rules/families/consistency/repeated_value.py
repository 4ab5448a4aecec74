"""A result is printed again, in a summary or a later step, with another value.

Summaries go stale when the calculation under them is revised. Only repeats that are plainly meant as such are
compared: where the formula is a single symbol, in a summary,
or under the same label and marked "see above".

Faulty:

    # Bearing
    Bearing area, A = 400 mm²
    Allowable stress, F = 150 MPa
    Bearing capacity, Rb = F × A = 60 kN
    # Summary
    Bearing capacity, Rb = 68 kN

Sound:

    # Bearing
    Bearing area, A = 400 mm²
    Allowable stress, F = 150 MPa
    Bearing capacity, Rb = F × A = 60 kN
    # Summary
    Bearing capacity, Rb = 60 kN
"""

from collections.abc import Iterator

from parsers.support.records import replace
from rules.findings.disagreements import disagreement
from rules.findings.phrasing import how_far, is_printed_as
from rules.findings.review import Review
from rules.findings.rule import Finding, Severity, rule


@rule("consistency.repeated-value", Severity.ERROR)
def repeated_value(review: Review) -> Iterator[Finding]:
    for entry in review.ledger:
        trial, statement = entry.trial, entry.statement
        if entry.status == "mismatch" and trial and trial.derivation.kind == "repeat" and trial.outcome == "differs":
            source = review.calculation.statements[trial.derivation.inputs[0]]
            finding = disagreement(statement, trial, review.ledger, "it")
            off = how_far(statement.value or 0, trial.value or 0)
            origin = f"{source.name}, which it repeats," if source.name != statement.name else "where it comes from, it"
            yield replace(
                finding, message=f"{is_printed_as(statement)}, but {origin} is {source.printed}: {off}.", working=()
            )
