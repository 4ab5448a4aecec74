"""Working that a program both calculated and typeset, as handcalcs does. Its own arithmetic is right."""

from collections.abc import Sequence

from parsers.model.calculation import Statement
from parsers.model.evidence import Guesses
from parsers.model.expression import Call, Literal, Ref, walk
from rules.evaluate.evaluation import Amount, evaluate
from rules.evaluate.interval import exact
from rules.evaluate.precision import printed_range, result_range
from rules.evidence.inferences import Inferred
from rules.knowledge.errors import EvaluationError
from rules.verify.derivation import Trial
from rules.verify.trials import Environment

_GROUPING = ("()", "{}")


def as_substituted(trials: Sequence[Trial], statement: Statement) -> list[Trial]:
    """Code that is not shown may have changed a name, so the numbers that were put in are the true ones."""
    if not statement.generated or not any(trial.derivation.kind == "substitution" for trial in trials):
        return list(trials)
    return [trial for trial in trials if trial.agrees or trial.derivation.kind == "substitution"]


def excuse_for_program(statement: Statement, trial: Trial, environment: Environment) -> Guesses:
    """There is none for a standard's disagreement, or for plain arithmetic that no rounding of its numbers can save."""
    kind, view = trial.derivation.kind, trial.view
    if kind == "standard":
        return ()
    if kind != "substitution" or trial.outcome != "differs" or not view:
        return Inferred.UNSHOWN_VALUES.of()
    nodes = list(walk(view.formula))
    if any(isinstance(node, Call) and node.function not in _GROUPING for node in nodes):
        return Inferred.OWN_FUNCTIONS.of()

    def amount_of(leaf: Literal | Ref) -> Amount:
        if isinstance(leaf, Ref):
            return environment.amount_of(trial.derivation, "rounded", leaf)
        return Amount(printed_range(leaf.number) if leaf.number.step < 1 else exact(leaf.number.value), leaf.unit)

    try:
        size = evaluate(view.formula, amount_of, view.reading).size.scaled(view.factor)
    except EvaluationError:
        return Inferred.UNSHOWN_DIGITS.of()
    is_negative = any(isinstance(node, Literal) and node.number.value < 0 for node in nodes)
    if is_negative or size.overlaps(result_range(statement)):
        return Inferred.UNSHOWN_DIGITS.of()
    return ()
