"""What becomes of each check when assumed values are carried through the package's own formulas."""

from collections.abc import Iterator, Mapping, Sequence
from enum import Enum, auto
from math import isclose
from typing import NamedTuple

from parsers.model.calculation import Statement
from parsers.model.expression import Expr, Literal, walk
from rules.checks.check import Assessment, Check, values_in
from rules.checks.consequence import Consequences
from rules.evaluate.tolerances import PRECISE_DIGITS
from rules.verify.ledger import Ledger


class Hold(Enum):
    """Why a value behind a check may not have moved as it would in the author's own revision."""

    UNCHECKED = auto()
    """It could not be recomputed, as printed or with the new values."""
    RETYPED = auto()
    """It has the digits of a value that moved, typed in again."""
    TYPED = auto()
    """It is worked from numbers alone, so nothing shows where they come from."""
    LOOKED_UP = auto()
    """It is from a standard's table."""


class Outcome(NamedTuple):
    check: Check
    before: Assessment
    after: Assessment | None
    """None if no assumed value could be carried to it."""
    held: dict[Hold, list[str]]
    """The names of the values."""

    @property
    def is_in_doubt(self) -> bool:
        """Whether a route from an assumed value to this check may have been missed."""
        routes = {Hold.UNCHECKED, Hold.RETYPED} if self.after else {Hold.UNCHECKED, Hold.RETYPED, Hold.TYPED}
        return not routes.isdisjoint(self.held)


class WhatIf(Consequences):
    """`corrections` mend the package's slips, both before and after, so that a slip cannot hide a failure."""

    def __init__(
        self, ledger: Ledger, checks: Sequence[Check], corrections: Mapping[int, float], assumed: Mapping[int, float]
    ) -> None:
        super().__init__(ledger, checks)
        self._assumed: Mapping[int, float] = {}
        self._statements = ledger.calculation.statements
        before = self.carried(corrections)
        self._assumed = assumed
        self._values = self.carried({**corrections, **assumed})
        self._reached = self._downstream()
        moved = [
            self._statements[index]
            for index, value in self._values.items()
            if not isclose(value, before.get(index, self._statements[index].value or 0))
        ]
        self._moved = {statement.index for statement in moved}
        self._by_digits: dict[str, list[Statement]] = {}
        for statement in moved:
            self._by_digits.setdefault(_digits(statement.value or 0), []).append(statement)
        self._after = {change.check: change.after for change in self.changes(self._values)}

    def _sources(self, formula: Expr, position: int) -> set[int]:
        """Among symbols, a number with the digits of a result may as well be a coefficient, so it is not moved."""
        return set(values_in(formula)) or super()._sources(formula, position)

    def _recomputed(self, index: int, values: Mapping[int, float], correction: float | None) -> float | None:
        return self._assumed[index] if index in self._assumed else super()._recomputed(index, values, correction)

    def _downstream(self) -> set[int]:
        reached = list(self._assumed)
        seen = set(reached)
        for index in reached:
            fresh = set(self._users.get(index, ())) - seen
            seen |= fresh
            reached += fresh
        return seen

    def outcome(self, check: Check, before: Assessment) -> Outcome:
        sides = (check.demand, check.capacity)
        direct = {index for side in sides for index in self._sources(side, check.position)}
        is_reached = not direct.isdisjoint(self._reached)
        after = self._after.get(check) if is_reached else None
        held: dict[Hold, list[str]] = {}
        for index in sorted(self._behind(direct)):
            if hold := self._hold(self._statements[index]):
                held.setdefault(hold, []).append(self._statements[index].name)
        if is_reached and after is None:
            held.setdefault(Hold.UNCHECKED, []).append("the comparison")
        if any(self._is_retyped(literal, direct) for side in sides for literal in self._loose_numbers(side)):
            held.setdefault(Hold.RETYPED, []).append("the comparison")
        return Outcome(check, before, after, held)

    def _direct(self, index: int) -> set[int]:
        trial = self._carriers.get(index)
        return self._sources(trial.derivation.formula, index) if trial and index not in self._assumed else set()

    def _behind(self, direct: set[int]) -> set[int]:
        found, waiting = set(direct), list(direct)
        while waiting:
            fresh = self._direct(waiting.pop()) - found
            found |= fresh
            waiting += fresh
        return found - set(self._assumed)

    def _hold(self, statement: Statement) -> Hold | None:
        index, entry = statement.index, self.ledger[statement]
        trial, sources = self._carriers.get(index), self._direct(index)
        if entry.status == "input":
            alike = self._by_digits.get(_digits(statement.value or 0), ())
            return Hold.RETYPED if any(_is_copy(statement, other) for other in alike) else None
        if entry.status == "unchecked" or not trial or (sources & self._moved and index not in self._values):
            return Hold.UNCHECKED
        if trial.derivation.kind == "standard":
            return Hold.LOOKED_UP if trial.derivation.is_cell else None
        numbers = list(self._loose_numbers(trial.derivation.formula))
        is_typed = not trial.derivation.inputs
        if any(self._is_retyped(literal, sources, is_typed) for literal in numbers):
            return Hold.RETYPED
        return Hold.TYPED if is_typed and numbers else None

    def _loose_numbers(self, formula: Expr) -> Iterator[Literal]:
        """Those that are not known to be copies of a value."""
        return (node for node in walk(formula) if isinstance(node, Literal) and id(node) not in self._typed)

    def _is_retyped(self, literal: Literal, sources: set[int], among_numbers: bool = False) -> bool:
        """Among symbols a short number is a coefficient. Among numbers it may be any value, in any metric unit."""
        alike = [s for s in self._by_digits.get(_digits(literal.number.value), ()) if s.index not in sources]
        if among_numbers:
            return bool(alike)
        is_telling = literal.unit is not None or len(_digits(literal.number.value)) >= PRECISE_DIGITS
        return is_telling and any(other.value == literal.number.value for other in alike)


def _digits(value: float) -> str:
    """The significant ones: 6.3 and 6300 have the same."""
    return f"{abs(value):.9e}".partition("e")[0].replace(".", "").rstrip("0")


def _is_copy(statement: Statement, other: Statement) -> bool:
    is_namesake = (statement.key and statement.key == other.key) or (statement.label and statement.label == other.label)
    is_telling = len(_digits(statement.value or 0)) >= PRECISE_DIGITS
    return statement.kind == other.kind and bool(is_namesake or (is_telling and statement.value == other.value))
