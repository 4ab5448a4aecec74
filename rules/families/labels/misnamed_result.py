"""A formula defines one symbol, and its result is printed under another.

A later formula that uses either symbol may then pick up the wrong value.

Faulty:

    M := 18 kN·m
    f := 150 MPa
    Z_2 := M/f
    Z = 120000 mm³

Sound:

    M := 18 kN·m
    f := 150 MPa
    Z_2 := M/f
    Z_2 = 120000 mm³
"""

from collections.abc import Iterator
from itertools import pairwise

from parsers.model.calculation import Statement
from parsers.model.evidence import is_open
from parsers.notation.rendering import text_of
from rules.bind.symbols import is_display, site_of
from rules.evaluate.tolerances import PRECISE_DIGITS
from rules.findings.review import Review
from rules.findings.rule import Finding, Severity, rule
from rules.verify.derivation import Derivation
from rules.verify.ledger import Ledger
from rules.verify.trials import best_trial


@rule("labels.misnamed-result", Severity.WARNING)
def misnamed_result(review: Review) -> Iterator[Finding]:
    ledger = review.ledger
    for formula, shown in pairwise(review.calculation.statements):
        if not (formula.key and formula.formulas and shown.key and shown.number) or formula.number:
            continue
        if formula.parameters or not is_display(shown) or shown.form == "table" or formula.section is not shown.section:
            continue
        if formula.key.lower() == shown.key.lower() or _is_printed(formula, ledger):
            continue
        bound = ledger.binder.bind(formula.formulas[0], site_of(formula))
        if bound.missing or is_open(bound.guesses) or shown.index in Derivation("formula", bound.formula).inputs:
            continue
        trial = best_trial([Derivation("formula", bound.formula)], shown, ledger.environment)
        entry, definition = ledger[shown], f"{formula.symbol} = {text_of(formula.formulas[0])}"
        related = ((definition, formula.place),)
        if trial and trial.agrees and entry.status != "verified" and shown.number.digits >= PRECISE_DIGITS:
            message = f"{shown.printed} is the value of {definition}, but is printed as {shown.symbol}."
            yield Finding(message, shown, related=related)
        elif trial and trial.outcome == "differs" and formula.assigned and _is_stale(shown, ledger):
            message = f"{formula.symbol} is defined here, but the value shown beside it is the earlier {shown.symbol}."
            yield Finding(message, shown, severity=Severity.INFO, related=related)


def _is_printed(formula: Statement, ledger: Ledger) -> bool:
    later = [s for s in ledger.binder.symbols.around(formula.key or "", formula.index) if s.index > formula.index]
    return bool(later and later[0].number and not later[0].assigned and later[0].section is formula.section)


def _is_stale(shown: Statement, ledger: Ledger) -> bool:
    """Printed before, in another section."""
    earlier = [s for s in ledger.binder.symbols.around(shown.key or "", shown.index) if s.index < shown.index]
    return bool(earlier) and earlier[-1].value == shown.value and earlier[-1].section is not shown.section
