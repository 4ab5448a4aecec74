"""Chooses the link of `formula = substitution = result` that speaks for the whole chain."""

from collections.abc import Sequence

from parsers.model import expression
from parsers.model.calculation import Statement
from parsers.model.evidence import Step, is_open
from parsers.support.records import replace
from rules.bind.rival_values import may_be_another
from rules.bind.substitutions import shows_every_value, wrong_substitutions
from rules.bind.symbols import Symbols, neighbours, site_of
from rules.evaluate.tolerances import TINY
from rules.evidence.inferences import Inferred
from rules.verify.derivation import Derivation, Trial
from rules.verify.tolerances import NEAR_GUESS, USE_REACH


def speaking_link(trials: Sequence[Trial], statement: Statement, symbols: Symbols) -> Trial | None:
    symbolic = [trial for trial in trials if trial.derivation.kind != "substitution"]
    numeric = [trial for trial in trials if trial.derivation.kind == "substitution"]
    for trial in symbolic:
        is_picked = trial.is_tentative or not trial.derivation.is_likeliest
        if trial.agrees and not (is_picked and any(other.faulty for other in numeric)):
            return trial
    if faulty := [trial for trial in numeric if trial.faulty]:
        first = faulty[0].guessing(Inferred.ONE_LINK.of() if any(trial.agrees for trial in numeric) else ())
        return next((trial for trial in symbolic if trial.faulty and trial.unlike), first)
    if agreeing := [trial for trial in numeric if trial.agrees]:
        for trial in symbolic:
            # The numbers put in are right, and the unit on the result is not.
            if trial.outcome == "unconverted" and trial.faulty and not _has_units(agreeing[0].derivation.formula):
                return trial
            if against := _against_substitution(trial, numeric[0].derivation.formula, statement, symbols):
                return against
        return agreeing[0]
    return min(reversed(trials), key=lambda trial: (not trial.faulty, trial.size is None), default=None)


def _against_substitution(
    symbolic: Trial, numeric: expression.Expr, statement: Statement, symbols: Symbols
) -> Trial | None:
    """The formula's trial, if it tells against a result that follows from the numbers put in."""
    derivation, statements = _without_shown(symbolic.derivation), symbols.calculation.statements
    if symbolic.outcome != "differs" or derivation.is_tentative or is_open(symbolic.added):
        return None
    if wrong := wrong_substitutions(derivation.formula, numeric, statements):
        if any(may_be_another(value, put, statement, symbols) for value, put in wrong):
            return None
        others = [value for value, put in wrong if _may_be_of_another(value, put, statement, derivation, statements)]
        guesses = Inferred.OTHER_NUMBER.of(others[0].symbol) if others else ()
        return replace(symbolic, derivation=derivation).guessing(guesses)
    if symbolic.guesses or not derivation.inputs or not symbolic.view or symbolic.view.reading.bare:
        return None
    # On a page, brackets that the substitution has and the formula lacks may be ones that we did not see.
    is_exact = not statement.place.page or any((statements[index].value or 0) < 0 for index in derivation.inputs)
    is_shown = is_exact and shows_every_value(derivation.formula, numeric, statements)
    return symbolic.guessing(() if is_shown else Inferred.OTHER_NUMBERS.of())


def _may_be_of_another(
    value: Statement,
    put: expression.Literal,
    statement: Statement,
    derivation: Derivation,
    statements: Sequence[Statement],
) -> bool:
    """Whether the number put in for `value` tells against our binding, sooner than against the author."""
    if any(guess.kind.step is Step.INPUT and guess.names[:1] == (value.symbol,) for guess in derivation.guesses):
        return True
    since = statements[max(value.index + 1, statement.index - USE_REACH) : statement.index]
    if any(other.formulas and not other.symbol and other.value == put.number.value for other in since):
        return True
    # A stale number is near the present one. One that is not may be that of another member.
    is_near = NEAR_GUESS[0] < put.number.value / (value.value or TINY) < NEAR_GUESS[1]
    return not is_near and value.section is not statement.section and not _is_general(value)


def _without_shown(derivation: Derivation) -> Derivation:
    """The derivation as it stands once its substitution has been matched with it, number for number."""
    return replace(derivation, guesses=tuple(guess for guess in derivation.guesses if guess.kind is not Inferred.SHOWN))


def _has_units(formula: expression.Expr) -> bool:
    return any(isinstance(node, expression.Literal) and node.unit for node in expression.walk(formula))


def _is_general(value: Statement) -> bool:
    """Whether it is a labelled value of a section that only lists data, and so holds for the whole package."""
    return bool(value.label) and not any(other.formulas for other in neighbours(site_of(value)))
