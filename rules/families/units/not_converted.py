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
from math import isclose, log10, prod

from parsers.model.expression import Literal
from parsers.notation.rendering import text_of
from parsers.support.records import replace
from rules.context.tracing import factors
from rules.families.tolerances import DECADE_SLACK
from rules.findings.disagreements import disagreement
from rules.findings.phrasing import amount, how_far, inputs_of, is_printed_as
from rules.findings.review import Review
from rules.findings.rule import Finding, Severity, rule
from rules.knowledge.constants import is_power_of_ten
from rules.verify.ledger import Entry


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
        else:
            yield from _wrong_power(entry, review)


def _wrong_power(entry: Entry, review: Review) -> Iterator[Finding]:
    """The result follows from the numbers put in, and the formula converts them with the wrong power of ten."""
    trial, value = entry.trial, entry.statement
    if entry.status != "mismatch" or not (trial and trial.value and value.value) or trial.outcome != "differs":
        return
    numbers = [other for other in entry.tried("substitution") if other.agrees and other.value]
    if trial.derivation.kind != "formula" or not numbers:
        return
    tens = [
        factor.node.number.value**factor.power
        for factor in factors(trial.derivation.formula)
        if isinstance(factor.node, Literal) and not factor.node.unit and is_power_of_ten(factor.node.number.value)
    ]
    # Worked with its units, the formula needs no factor at all.
    expected = trial.value / prod(tens)
    decades = log10(abs(expected / (numbers[0].value or 1)))
    whole = round(decades)
    if tens and whole and isclose(decades, whole, abs_tol=DECADE_SLACK):
        yield Finding(
            f"{is_printed_as(value)}, from {text_of(trial.derivation.formula)}. With its units it is "
            f"{amount(expected, value.unit, value)}: {how_far(value.value, expected)}.",
            value,
            expected,
            related=inputs_of(trial, review.calculation.statements),
            cause=f"Its units need a factor of {prod(tens) * 10 ** round(decades):g}, and it has {prod(tens):g}.",
            trial=trial,
        )
