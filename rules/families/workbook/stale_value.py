"""A cell stores a value that its formula no longer gives.

The workbook was saved with calculation set to manual, or was edited by a program that does not calculate. What is
on the screen, and on any printout, is then out of date. Each formula is worked from the stored values of the cells
that it refers to, so only the first stale cell of a chain is reported. An arrow shows what a cell stores.

Faulty:

    Hook load, P | 90 | kN
    Sling legs, n | 2
    Leg tension, T | =B1/B2 → 30 | kN

Sound:

    Hook load, P | 90 | kN
    Sling legs, n | 2
    Leg tension, T | =B1/B2 → 45 | kN
"""

from collections.abc import Iterator

from parsers.support.vocabulary import verdict_in
from rules.evaluate.cell_values import cell_formula, cell_name, is_arithmetic
from rules.findings.phrasing import amount, how_far, inputs_of, working
from rules.findings.review import Review
from rules.findings.rule import Finding, Severity, rule

_CAUSE = "The workbook was not recalculated after an input changed."


@rule("arithmetic.stale-value", Severity.ERROR)
def stale_value(review: Review) -> Iterator[Finding]:
    statements = review.calculation.statements
    for entry in review.ledger:
        statement, formula = entry.statement, cell_formula(entry.statement)
        for trial in entry.tried("cell"):
            if trial.faulty and trial.outcome == "differs" and trial.value is not None:
                now, off = amount(trial.value, statement.unit), how_far(statement.value or 0, trial.value)
                yield Finding(
                    f"{cell_name(statement)} holds {statement.printed}, but {formula} gives {now}: {off}.",
                    statement,
                    trial.value,
                    working=working(statement, trial, review.ledger),
                    related=inputs_of(trial, statements),
                    cause=_CAUSE,
                )
    for statement in statements:
        computed = statement.computed
        if computed and computed.text and isinstance(computed.recalculated, str):
            said, now_said = verdict_in(computed.text), verdict_in(computed.recalculated)
            if said is not None and now_said is (not said):
                words = f"says “{computed.text}”, but {cell_formula(statement)} gives “{computed.recalculated}”"
                if computed.tree and is_arithmetic(computed.tree, statements):
                    severity = Severity.CRITICAL if said else Severity.WARNING
                    yield Finding(f"{statement.place.cell} {words}.", statement, severity=severity, cause=_CAUSE)
                else:
                    message = f"{statement.place.cell} {words} here. Recalculate it: Excel may evaluate it differently."
                    yield Finding(message, statement, severity=Severity.INFO)
