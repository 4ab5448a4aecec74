"""Carries corrected values through everything that depends on them."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from functools import partial
from math import isclose
from typing import NamedTuple

from parsers.model.calculation import Statement
from parsers.model.expression import Expr, Literal, Ref, walk
from parsers.support.records import replace
from rules.checks.check import Assessment, Check, assess, printed_amounts
from rules.checks.tolerances import MARGIN_NOISE, MAX_CORRECTION_PASSES, ROUND_NUMBER, TYPED_NUMBER_REACH
from rules.evaluate.evaluation import Amount, evaluate
from rules.evaluate.interval import exact
from rules.evaluate.tolerances import PRECISE_DIGITS
from rules.knowledge.errors import EvaluationError
from rules.verify.derivation import Trial
from rules.verify.ledger import Ledger


class Change(NamedTuple):
    """What a set of corrections does to one check."""

    check: Check
    before: Assessment
    after: Assessment

    @property
    def worse(self) -> bool:
        return self._room(self.after) < self._room(self.before) - MARGIN_NOISE

    @property
    def better(self) -> bool:
        return self._room(self.after) > self._room(self.before) + MARGIN_NOISE

    @staticmethod
    def _room(assessment: Assessment) -> float:
        sizes = assessment.capacity.value, assessment.demand.value
        return (sizes[0] - sizes[1]) / (abs(sizes[0]) + abs(sizes[1]) or 1) * 2


class Consequences:
    def __init__(self, ledger: Ledger, checks: Sequence[Check]) -> None:
        self.ledger = ledger
        self._printed = printed_amounts(ledger)
        self._typed: dict[int, int] = {}
        self._carriers: dict[int, Trial] = {}
        self._users: dict[int, list[int]] = defaultdict(list)
        self._checks: dict[int, list[Check]] = defaultdict(list)
        for entry in ledger:
            trials = [trial for trial in (entry.trial, *entry.trials) if trial and trial.view and trial.size]
            trials = [trial for trial in trials if trial is entry.trial or trial.agrees]
            if trials:
                trial = next((trial for trial in trials if trial.derivation.inputs), trials[0])
                self._carriers[entry.statement.index] = trial
                for index in self._sources(trial.derivation.formula, entry.statement.index):
                    self._users[index].append(entry.statement.index)
        for check in checks:
            for index in {*self._sources(check.demand, check.position), *self._sources(check.capacity, check.position)}:
                self._checks[index].append(check)

    def _sources(self, formula: Expr, position: int) -> set[int]:
        """The values that a formula uses, by symbol or by copying their digits."""
        sources = set()
        for node in walk(formula):
            if isinstance(node, Ref):
                sources.add(node.target)
            elif isinstance(node, Literal) and (copied := self._copied(node, position)):
                self._typed[id(node)] = copied.index
                sources.add(copied.index)
        return sources

    def _copied(self, literal: Literal, position: int) -> Statement | None:
        number = literal.number
        if not number.step or number.digits < PRECISE_DIGITS or number.value % ROUND_NUMBER == 0:
            return None
        above = self.ledger.calculation.statements[max(0, position - TYPED_NUMBER_REACH) : position]
        same = (
            s for s in reversed(above) if s.value == number.value and (not literal.unit or literal.unit.kind == s.kind)
        )
        return next((statement for statement in same if self.ledger[statement].status != "input"), None)

    def carried(self, corrections: Mapping[int, float]) -> dict[int, float]:
        """The new value, in its printed unit, of each statement that the corrections reach."""
        reached, stack = set(corrections), list(corrections)
        while stack:
            users = [user for user in self._users.get(stack.pop(), ()) if user not in reached]
            reached.update(users)
            stack += users
        values = dict(corrections)
        # A sheet may print a result above its inputs, so one pass in order is not always enough.
        for _ in range(MAX_CORRECTION_PASSES):
            before = dict(values)
            for index in sorted(reached):
                if (value := self._recomputed(index, values, corrections.get(index))) is not None:
                    values[index] = value
            if values == before:
                break
        return values

    def _recomputed(self, index: int, values: Mapping[int, float], correction: float | None) -> float | None:
        trial, statement = self._carriers.get(index), self.ledger.calculation.statements[index]
        if not trial or not trial.view or not trial.size or statement.value is None:
            return correction
        try:
            quantity = evaluate(trial.view.formula, partial(self._amount, values), trial.view.reading)
        except EvaluationError:
            return correction
        value = quantity.size.value * trial.view.factor
        if trial.agrees and correction is None:
            if isclose(value, trial.size.value):
                # Its unrounded digits must not pass for an effect.
                return statement.value
            return -value if trial.tolerance == "magnitude" else value
        start = statement.value if correction is None else correction
        # Its own slip, or a formula that we are unsure of, is kept in proportion.
        return start * value / trial.size.value if trial.size.value else start

    def _amount(self, values: Mapping[int, float], leaf: Literal | Ref) -> Amount:
        if isinstance(leaf, Ref):
            amount = self.ledger.amount(leaf.target)
            return replace(amount, size=exact(values.get(leaf.target, amount.size.value)))
        return Amount(exact(values.get(self._typed.get(id(leaf), -1), leaf.number.value)), leaf.unit)

    def changes(self, values: Mapping[int, float]) -> list[Change]:
        """The change to each check that any of these values feeds, in the document's order."""
        checks = {id(check): check for index in values for check in self._checks.get(index, ())}
        changes = []
        for check in sorted(checks.values(), key=lambda check: check.position):
            before = assess(check.demand, check.capacity, self._printed)
            after = assess(check.demand, check.capacity, partial(self._corrected, values))
            if before and after:
                changes.append(Change(check, before, after))
        return changes

    def _corrected(self, values: Mapping[int, float], leaf: Literal | Ref) -> Amount:
        index = leaf.target if isinstance(leaf, Ref) else self._typed.get(id(leaf), -1)
        return self._amount(values, leaf) if index in values else self._printed(leaf)
