"""A package's checks: each a demand against a capacity."""

import math
from collections.abc import Callable
from typing import NamedTuple

from parsers.model.calculation import Comparison, Section, Statement
from parsers.model.document import Place
from parsers.model.evidence import Guesses, Weight
from parsers.model.expression import Expr, Literal, Ref, walk
from parsers.model.units import Unit
from parsers.support.records import dataclass, replace
from rules.checks.dependencies import FACTOR, quotient_in
from rules.evaluate.evaluation import Amount, evaluate
from rules.evaluate.interval import Interval, exact
from rules.evaluate.precision import printed_range
from rules.evaluate.quantity import alike
from rules.knowledge.errors import EvaluationError
from rules.verify.ledger import Ledger

AmountOf = Callable[[Literal | Ref], Amount]


@dataclass(frozen=True, slots=True, eq=False)
class Factor:
    """A factor of safety that the package says it requires."""

    value: float
    place: Place
    section: Section
    position: int
    words: str
    """What it is said to be for."""
    statement: Statement | None = None
    """None if a sentence declares it."""


@dataclass(frozen=True, slots=True, eq=False)
class Check:
    """A demand and the capacity that must be at least as large. For a safety factor, the demand is the one required."""

    name: str
    demand: Expr
    capacity: Expr
    place: Place
    section: Section
    position: int
    subject: Statement | None = None
    """The value being judged."""
    stated: bool | None = None
    """Whether the package says that it passes."""
    comparison: Comparison | None = None
    """As printed, with its names bound."""
    guesses: Guesses = ()
    ratio: str | None = None
    """FACTOR or UTILISATION, if the subject is one."""
    backwards: bool = False
    """The comparison is printed the wrong way round."""
    factor: Factor | None = None
    """A factor that the package requires and has left out. It is in `demand`."""
    unfactored: Expr | None = None
    """The demand as printed, where there is such a factor."""
    number: int | None = None
    """The printings of one check, in the body and in a summary, share this. A standard's own check has none."""

    @property
    def inputs(self) -> list[int]:
        return values_in(self.demand, self.capacity)


def values_in(*formulas: Expr) -> list[int]:
    return list(dict.fromkeys(node.target for side in formulas for node in walk(side) if isinstance(node, Ref)))


class Assessment(NamedTuple):
    """Demand and capacity in `unit`."""

    demand: Interval
    capacity: Interval
    unit: Unit | None

    @property
    def margin(self) -> float | None:
        """Capacity over demand, where that means something."""
        positive = self.demand.value > 0 and self.capacity.value >= 0
        margin = self.capacity.value / self.demand.value if positive else math.inf
        return margin if math.isfinite(margin) else None

    @property
    def passes(self) -> bool:
        """Unless it fails by more than the printed digits can hide."""
        return self.capacity.value >= self.demand.value or self.capacity.overlaps(self.demand)


def printed_amounts(ledger: Ledger) -> AmountOf:
    """The values as the page shows them."""

    def amount_of(leaf: Literal | Ref) -> Amount:
        if isinstance(leaf, Literal):
            return Amount(exact(leaf.number.value), leaf.unit)
        statement = ledger.calculation.statements[leaf.target]
        assert statement.number
        typed = ledger[statement].is_typed or statement.number.digits < 2
        size = exact(statement.number.value) if typed else printed_range(statement.number)
        return replace(ledger.amount(leaf.target), size=size)

    return amount_of


def assess(demand: Expr, capacity: Expr, amount_of: AmountOf) -> Assessment | None:
    """The numbers of a check. None if its two sides cannot be compared."""
    try:
        sides = alike([evaluate(side, amount_of) for side in (demand, capacity)], demand)
    except EvaluationError:
        return None
    units = [amount_of(n).unit for side in (demand, capacity) for n in walk(side) if isinstance(n, Literal | Ref)]
    unit = next((unit for unit in units if unit and unit.kind == sides[0].dimension), None)
    factor = 1 / (unit.size if unit else sides[0].scale)
    return Assessment(sides[0].size.scaled(factor), sides[1].size.scaled(factor), unit)


def behind(check: Check, ledger: Ledger) -> tuple[Expr, Expr]:
    """The demand and capacity that a ratio was worked from, where it is a plain quotient; else the check's own."""
    entry = ledger[check.subject] if check.ratio and check.subject else None
    trials = [t for t in (*entry.trials, entry.trial) if t and (t.agrees or t.faulty)] if entry else []
    for trial in sorted(trials, key=lambda trial: not trial.derivation.inputs):
        if (formula := quotient_in(trial.derivation.formula)) and assess(
            formula.left, formula.right, printed_amounts(ledger)
        ):
            return (formula.right, formula.left) if check.ratio == FACTOR else (formula.left, formula.right)
    return check.demand if check.ratio else check.unfactored or check.demand, check.capacity


def is_sure(check: Check) -> bool:
    """Whether nothing that matters was guessed in making a check of these two sides."""
    return all(guess.kind.weight is Weight.MINOR for guess in check.guesses)
