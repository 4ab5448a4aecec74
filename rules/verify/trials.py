"""Tries one derivation against a printed value."""

import math
import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import partial

from parsers.model.calculation import Statement, count_up_to
from parsers.model.expression import Call, Literal, Ref
from parsers.model.numbers import Number
from parsers.model.units import Unit
from rules.bind.tolerances import LONE_LETTER_REACH
from rules.evaluate.evaluation import Amount, evaluate
from rules.evaluate.interval import Interval, around, exact
from rules.evaluate.precision import gap, input_range, printed_range, result_range
from rules.evaluate.quantity import UnlikeError
from rules.evaluate.tolerances import SLIGHT, WIDEST
from rules.knowledge.constants import ROUNDED_CONSTANTS, ROUNDED_CONVERSIONS, is_power_of_ten
from rules.knowledge.errors import EvaluationError
from rules.knowledge.roles import has_role
from rules.knowledge.word_lists import TERMS
from rules.verify.derivation import Derivation, Route, Tolerance, Trial, View
from rules.verify.tolerances import (
    DECIMAL_RESCALE_FACTOR,
    FAR_OFF_FACTOR,
    LARGE_RESCALE,
    MAX_MISSING_NAMES,
    OTHER_RESCALE_FACTOR,
    REDEFINITION_WINDOW,
    RESCALED_AGREEMENT_FACTOR,
)
from rules.verify.views import EMPIRICAL, RESCALED, Views

_WIDER: tuple[Tolerance, ...] = ("printed", "fraction", "corrected", "rounded")


@dataclass(frozen=True, slots=True)
class Environment:
    """What a trial needs to know of the rest of the document."""

    amount_at: Callable[[int, Tolerance], Amount]
    statements: Sequence[Statement]
    units: Sequence[Unit]
    worksheet: bool

    def amount_of(self, derivation: Derivation, tolerance: Tolerance, leaf: Literal | Ref) -> Amount:
        if isinstance(leaf, Ref):
            amount = self.amount_at(leaf.target, tolerance)
            if derivation.kind == "conversion" and tolerance == "rounded":
                # Either of the two values may be the rounded one.
                return replace(amount, size=printed_range(self.number_at(leaf.target)))
            return amount
        number = leaf.number
        is_value = derivation.kind == "substitution" or leaf.unit or number.value in ROUNDED_CONSTANTS
        rounded = tolerance == "rounded" and is_value and number.value not in ROUNDED_CONVERSIONS
        return Amount(input_range(number) if rounded else exact(number.value), leaf.unit)

    def number_at(self, index: int) -> Number:
        number = self.statements[index].number
        assert number
        return number

    def size(self, derivation: Derivation, view: View, tolerance: Tolerance) -> Interval | None:
        try:
            quantity = evaluate(view.formula, partial(self.amount_of, derivation, tolerance), view.reading)
        except EvaluationError:
            return None
        return quantity.size.scaled(view.factor)


def best_trial(route: Route, statement: Statement, environment: Environment) -> Trial | None:
    """The first derivation that agrees; else the likeliest, unless its dimension rules it out."""
    trials: list[Trial] = []
    for derivation in route:
        trials.append(attempt(derivation, statement, environment))
        if trials[-1].agrees and trials[-1].tolerance != "magnitude":
            return trials[-1]
    if not trials:
        return None
    for outcomes in (("agrees",), ("differs", "unconverted")):
        if found := [trial for trial in trials if trial.outcome in outcomes]:
            # Where several meanings are equally likely, the finding is against the one kindest to the author.
            peers = [trial for trial in found if bool(trial.reason) == bool(found[0].reason)]
            if found[0].derivation.kind in ("formula", "repeat") or (
                found[0].derivation.kind == "implied" and found[0].reason
            ):
                found = sorted(peers, key=lambda trial: _distance(trial, result_range(statement)))
            doubt = found[0].reason or (trials[0].derivation.doubt if not found[0].agrees else None)
            return replace(found[0], reason=doubt)
    return trials[0]


def attempt(derivation: Derivation, statement: Statement, environment: Environment) -> Trial:
    if derivation.missing:
        names = ", ".join(derivation.missing[:MAX_MISSING_NAMES])
        return Trial(derivation, "failed", reason=f"no value is printed for {names}")
    target = result_range(statement)
    amount_of = partial(environment.amount_of, derivation, "exact")
    views = Views(derivation.formula, statement, amount_of, environment.units, environment.worksheet)
    tried: list[Trial] = []
    for view in views:
        if size := environment.size(derivation, view, "exact"):
            tried.append(Trial(derivation, "agrees", view, size))
            if size.overlaps(target) and size.high - size.low <= 2 * WIDEST * abs(size.value):
                return tried[-1]
    coarse = None
    for trial in _allowing_more(tried, statement, environment, target):
        assert statement.number and trial.size
        # The less sure the reading, the closer it must come, or it would agree by chance.
        widest = SLIGHT if derivation.doubt and derivation.kind != "conversion" else WIDEST
        if trial.tolerance in ("whole", "magnitude") or _gap(trial, statement) <= widest:
            return trial
        coarse = coarse or trial
    if coarse:
        reason = derivation.doubt or "its inputs are printed too coarsely to confirm it"
        return replace(coarse, outcome="differs", tolerance="rounded", reason=reason)
    return _fault(derivation, views, tried, target, environment)


def _gap(trial: Trial, statement: Statement) -> float:
    """A shop fraction, or a result reused as printed, is an exact value and not a spread."""
    assert statement.number and trial.size
    ends = (trial.size.low, trial.size.high) if trial.tolerance in ("printed", "fraction") else ()
    return min(gap(statement.number, value) for value in (trial.size.value, *ends))


def _allowing_more(
    tried: Sequence[Trial], statement: Statement, environment: Environment, target: Interval
) -> Iterator[Trial]:
    inputs = tried[0].derivation.inputs if tried else []
    for earlier, tolerance in zip(("exact", "exact", *_WIDER), ("exact", *_WIDER), strict=False):
        same = all(environment.amount_at(index, tolerance) == environment.amount_at(index, earlier) for index in inputs)
        if same and tolerance not in ("exact", "rounded"):
            continue
        for trial in tried:
            assert trial.view and trial.size
            ratio = abs(trial.size.value) / (abs(target.value) or 1)
            if trial.view.remark == RESCALED and not 1 / RESCALED_AGREEMENT_FACTOR < ratio < RESCALED_AGREEMENT_FACTOR:
                continue
            size = trial.size if tolerance == "exact" else environment.size(trial.derivation, trial.view, tolerance)
            if size and size.overlaps(target):
                yield replace(trial, size=size, tolerance=tolerance)
    counted = not statement.unit and (has_role(statement, "count") or (statement.symbol or "")[:1] in ("n", "N"))
    for trial in tried:
        assert trial.view and trial.size and statement.number
        if counted and statement.number.step == 1 and abs(trial.size.value - target.value) < 1:
            yield replace(trial, tolerance="whole")
        if trial.size.value * target.value >= 0:
            continue
        size = environment.size(trial.derivation, trial.view, "rounded")
        if size and (-size).overlaps(target) and gap(statement.number, -size.value) <= WIDEST:
            yield replace(trial, size=size, tolerance="magnitude")


def _fault(
    derivation: Derivation, views: Views, tried: Sequence[Trial], target: Interval, environment: Environment
) -> Trial:
    bare = environment.size(derivation, views.unconverted, "rounded") if views.unconverted else None
    far_off = not any(_distance(trial, target) < math.log(FAR_OFF_FACTOR) for trial in tried)
    doubt = derivation.doubt or _doubt(derivation, views.statement, far_off, environment)
    if far_off and any(trial.view and trial.view.remark == EMPIRICAL for trial in tried):
        doubt = doubt or "the formula is empirical, and may be meant for other units"
    if not tried and environment.worksheet and views.statement.place.page and not (bare and bare.overlaps(target)):
        doubt = doubt or "the program that printed it checks its units, so the formula was probably misread"
    if tried:
        nearest = min(tried, key=lambda trial: _distance(trial, target))
        unconverted = bare and bare.overlaps(target) and bare.overlaps(around(target.value, abs(target.value) * WIDEST))
        return replace(nearest, outcome="unconverted" if unconverted else "differs", reason=doubt)
    if bare and isinstance(views.error, UnlikeError) and not views.stray:
        return Trial(derivation, "unlike", views.unconverted, bare, reason=doubt, unlike=views.error)
    if bare and views.stray:
        return Trial(derivation, "wrong dimension", views.unconverted, bare, reason=doubt, quantity=views.stray)
    return Trial(derivation, "failed", reason=str(views.error or "the formula has no value"))


def _doubt(derivation: Derivation, statement: Statement, far_off: bool, environment: Environment) -> str | None:
    """A lone letter from far away may well be another quantity. `far_off` says that the result is nowhere near."""
    inputs = [environment.statements[index] for index in derivation.inputs]
    is_sum = isinstance(derivation.formula, Call) and derivation.formula.function == "sum"
    if is_sum and len(inputs) == 1 and not statement.value:
        return "it is a condition of equilibrium, whose terms are not printed"
    below = [value for value in inputs if value.index > statement.index and value.formulas and value.form == "line"]
    if below and statement.form == "line" and len(statement.formulas) < 2 and inputs[0].index > statement.index:
        return f"{below[0].name} is worked out only further down"
    for value in inputs if far_off else ():
        is_remote = value.section is not statement.section and statement.index - value.index > LONE_LETTER_REACH
        if len(value.key or "") == 1 and is_remote and value.formulas and not value.label:
            return f"{value.symbol} is taken from another section, where it has no label"
        if len(value.key or "") == 1 and is_remote and value.form == "prose":
            return f"{value.symbol} is taken from a sentence in another section"
        if value.section is not statement.section and value.symbol and _is_redefined_in_words(value.symbol, statement):
            return f"a sentence above it may give {value.symbol} another value"
    for value in inputs if any(value.unit for value in inputs) else ():
        if (
            len(value.key or "") == 1
            and abs(value.index - statement.index) > LONE_LETTER_REACH
            and not environment.amount_at(value.index, "exact").sure
        ):
            return f"{value.symbol} is printed without a unit, and may be another quantity"
    return None


def _is_redefined_in_words(symbol: str, statement: Statement) -> bool:
    """As in "the length factor μ for this support is 2"."""
    passages = statement.section.passages
    end = count_up_to(passages, statement.index)
    pattern = rf"(?<![\w/]){re.escape(symbol)}(?: [a-z]+){{0,5}} (?:{TERMS.alternation('labels.copulas')}) [0-9]"
    return any(re.search(pattern, passage.text) for passage in passages[max(0, end - REDEFINITION_WINDOW) : end])


def _distance(trial: Trial, target: Interval) -> float:
    """Of several readings, the finding is given against the one kindest to the author."""
    assert trial.view and trial.size
    if not trial.size.value or not target.value:
        return math.inf if trial.view.remark == RESCALED else 0.0
    distance = abs(math.log(abs(trial.size.value)) - math.log(abs(target.value)))
    is_decimal = is_power_of_ten(trial.view.factor) or trial.view.factor < LARGE_RESCALE
    reach = DECIMAL_RESCALE_FACTOR if is_decimal else OTHER_RESCALE_FACTOR
    return math.inf if trial.view.remark == RESCALED and distance > math.log(reach) else distance
