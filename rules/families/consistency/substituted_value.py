"""The number put in for a symbol is not the value that the package gives it.

In `formula = substitution = result`, the substitution is compared with the symbols' own values. If the result was
worked from the wrong number, the severity follows from the correction. If the result is right and only the
substitution is misprinted, it is a warning.

Faulty:

    Load, P = 85 kN
    Net area, A = 640 mm²
    Stress, σ = P/A = 85000/460 = 184.8 MPa

Sound:

    Load, P = 85 kN
    Net area, A = 640 mm²
    Stress, σ = P/A = 85000/640 = 132.8 MPa
"""

from collections.abc import Iterator

from parsers.model.expression import Literal
from parsers.notation.rendering import text_of
from parsers.support.records import replace
from rules.bind.substitutions import wrong_substitutions
from rules.evaluate.precision import gap
from rules.evaluate.tolerances import SLIGHT
from rules.findings.disagreements import disagreement
from rules.findings.phrasing import amount, is_printed_as, working
from rules.findings.review import Review
from rules.findings.rule import Finding, Severity, rule


@rule("consistency.substituted-value", Severity.ERROR, supersedes=("arithmetic.mismatch",))
def substituted_value(review: Review) -> Iterator[Finding]:
    for entry in review.ledger:
        trial, statement, numeric = entry.trial, entry.statement, entry.tried("substitution")
        if trial and trial.faulty and trial.derivation.kind == "standard":
            trial = next((own for own in entry.decisive if own.faulty and own.derivation.kind == "formula"), trial)
        if not trial or trial.derivation.kind != "formula" or not numeric or not statement.number:
            continue
        wrong = wrong_substitutions(
            trial.derivation.formula, numeric[0].derivation.formula, review.calculation.statements
        )
        slips = " ".join(dict.fromkeys(_slip(value.symbol or value.name, value.printed, put) for value, put in wrong))
        if entry.status == "mismatch" and trial.outcome == "differs" and wrong and numeric[0].agrees:
            finding = disagreement(statement, trial, review.ledger, "with the package's own values, its formula")
            yield replace(finding, message=f"{slips} {finding.message}", cause=None)
        elif entry.status == "verified" and (faulty := [t for t in numeric if t.faulty and t.outcome == "differs"]):
            found = faulty[0].value or 0
            yield Finding(
                f"{is_printed_as(statement)}, which is right, but the numbers shown for it give "
                f"{amount(found, entry.unit, statement)}. {slips}".strip(),
                statement,
                severity=Severity.INFO if gap(statement.number, found) < SLIGHT else Severity.WARNING,
                trial=faulty[0],
                working=(*working(statement, trial, review.ledger), *working(statement, faulty[0], review.ledger)),
            )


def _slip(name: str, printed: str, number: Literal) -> str:
    return f"{text_of(number)} is put in for {name}, which is {printed}."
