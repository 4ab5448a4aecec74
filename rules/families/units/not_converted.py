"""A result comes from its numbers without their units being converted.

The printed number is what a calculator gives for the printed digits, but the units do not cancel to the one that is
printed: feet were mixed with inches, or kN with N. A formula that carries its own `× 12` or `/1000` is not reported.

Faulty:

    Hook load, P = 20 kip
    Arm, e = 18 in
    Moment, M = P × e = 360 kip-ft

Sound:

    Hook load, P = 20 kip
    Arm, e = 18 in
    Moment, M = P × e / 12 = 30 kip-ft
"""

from collections.abc import Iterator

from parsers.support.records import replace
from rules.findings.disagreements import disagreement
from rules.findings.review import Review
from rules.findings.rule import Finding, Severity, rule


@rule("units.not-converted", Severity.ERROR)
def not_converted(review: Review) -> Iterator[Finding]:
    for entry in review.ledger:
        trial = entry.trial
        if entry.status == "mismatch" and trial and trial.outcome == "unconverted" and not entry.statement.restates:
            finding = disagreement(entry.statement, trial, review.ledger, "with its units, the formula")
            cause = (
                "The numbers were put in as printed, without converting their units; or the result's unit is mistyped."
            )
            yield replace(finding, cause=cause)
