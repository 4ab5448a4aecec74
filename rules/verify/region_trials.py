"""The trial of a result that a worksheet file stores. Its reader has worked the formula as the program would."""

from functools import partial
from math import isclose

from parsers.model.calculation import Statement
from parsers.model.expression import Defined, Expr, Literal, Name, Ref
from parsers.model.numbers import Number, shown
from rules.evaluate.evaluation import Reading, evaluate
from rules.evaluate.interval import exact
from rules.knowledge.errors import EvaluationError
from rules.verify.derivation import Derivation, Trial, View
from rules.verify.trials import Environment

_AS_A_PROGRAM = Reading(pounds_weigh=False, kilograms_weigh=False, degrees=False)
_CONFIRMED = 0.02
"""How near the rules' own evaluation must come for corrections to be carried through it. Its inputs may be rounded."""


def region_trial(statement: Statement, environment: Environment) -> Trial | None:
    """None for a value that is typed, or is not from a worksheet file."""
    region = statement.region
    if not region or not (worked := region.worked):
        return None
    formula = region.formula or Name(statement.symbol or "…")
    is_repeat = (
        isinstance(formula, Ref)
        and not statement.formulas
        and environment.statements[formula.target].key == statement.key
    )
    derivation = Derivation("repeat" if is_repeat and worked.agrees else "formula", formula)
    if not isinstance(worked.value, float):
        return Trial(derivation, "failed", reason=worked.failure)
    view = _view(derivation, statement, worked.value, environment)
    guesses = () if worked.agrees or not worked.caveat else worked.caveat.of()
    return Trial(derivation, "agrees" if worked.agrees else "differs", view, exact(worked.value), added=guesses)


def is_of_region(statement: Statement, trial: Trial) -> bool:
    """Whether this is the trial of its own formula, in which nothing was read from a page."""
    return bool(statement.region and statement.region.worked) and trial.derivation.kind in ("formula", "repeat")


def _view(derivation: Derivation, statement: Statement, value: float, environment: Environment) -> View:
    """The formula itself if it gives the value here too, and otherwise just that value."""
    factor = 1 / statement.unit.factor if statement.unit else 1.0
    try:
        own = evaluate(derivation.formula, partial(environment.amount_of, derivation, "exact"), _AS_A_PROGRAM)
    except EvaluationError:
        own = None
    formula: Expr = derivation.formula
    if not own or not isclose(own.size.value * factor, value, rel_tol=_CONFIRMED):
        text = (statement.place.quote or "").removesuffix(" =").rpartition(" := ")[2]
        formula = Defined(text, statement.index, Literal(Number(value, 0.0, shown(value)), statement.unit))
    return View(formula, _AS_A_PROGRAM, factor)
