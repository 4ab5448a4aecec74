"""A conversion states one factor and uses another.

The converted value is right, or nearly, for the true factor, but a checker who multiplies by the printed one gets a
different number. It changes nothing in the design; state the factor that was used.

Faulty:

    Payload = 800 kg × 2.2 = 1763.7 lb

Sound:

    Payload = 800 kg × 2.2 = 1760 lb
"""

from collections.abc import Iterator

from parsers.model.expression import Binary, Literal, Ref, unwrapped
from parsers.model.numbers import shown
from rules.evaluate.precision import gap
from rules.families.tolerances import SAME_FIGURE, STATED_FACTOR_SLACK, TRUE_CONVERSION_SLACK
from rules.findings.phrasing import amount, is_printed_as, working
from rules.findings.review import Review
from rules.findings.rule import Finding, Severity, rule


@rule("units.stated-factor", Severity.INFO, supersedes=("arithmetic.mismatch", "units.conversion"))
def stated_factor(review: Review) -> Iterator[Finding]:
    for entry in review.ledger:
        statement = entry.statement
        for trial in entry.tried("formula", "substitution"):
            formula = unwrapped(trial.derivation.formula)
            if not (trial.faulty and trial.size and isinstance(formula, Binary) and formula.operator in "* /"):
                continue
            for source, factor in ((formula.left, formula.right), (formula.right, formula.left)):
                if not (isinstance(source, Literal | Ref) and isinstance(factor, Literal) and statement.unit):
                    continue
                original = review.ledger.environment.amount_of(trial.derivation, "exact", source)
                unit, number = original.unit, statement.number
                if not (number and unit and unit.kind == statement.kind and not unit.same_as(statement.unit)):
                    continue
                true = original.size.value * unit.size / statement.unit.size
                if (
                    number.value
                    and gap(number, true) < TRUE_CONVERSION_SLACK
                    and gap(number, trial.size.value) < STATED_FACTOR_SLACK
                ):
                    used = (number.value / original.size.value) ** (-1 if formula.operator == "/" else 1)
                    yield Finding(
                        f"{is_printed_as(statement)}, but the stated factor {factor.number.text} gives "
                        f"{amount(trial.size.value, statement.unit, statement)}. The factor used is {shown(used)}, "
                        f"and the exact conversion is {amount(true, statement.unit, statement)}.",
                        statement,
                        trial.size.value,
                        severity=Severity.INFO if gap(number, trial.size.value) < SAME_FIGURE else Severity.WARNING,
                        trial=trial,
                        working=working(statement, trial, review.ledger),
                        effect="None: the value is right for the exact factor.",
                    )
