"""Looks for the one simple slip that reproduces a wrong number. It explains a finding, and never excuses one."""

from collections.abc import Callable, Iterator

from parsers.model.calculation import Statement
from parsers.model.expression import Call, Expr, Literal, Ref, children, walk
from parsers.model.units import LENGTH
from parsers.notation.rendering import text_of
from parsers.support.records import dataclass, replace
from rules.bind.symbols import neighbours, site_of
from rules.evaluate.cell_values import is_same
from rules.evaluate.evaluation import Amount, Reading, evaluate
from rules.evaluate.functions import TRIGONOMETRIC
from rules.evaluate.interval import Interval, around, exact
from rules.evaluate.tolerances import PRECISE_DIGITS
from rules.evidence.weighing import Support
from rules.knowledge.errors import EvaluationError
from rules.knowledge.roles import has_role
from rules.verify import slips
from rules.verify.derivation import Trial
from rules.verify.ledger import Ledger
from rules.verify.tolerances import (
    MAX_CHANCE_MATCH,
    MAX_MATCH_WINDOW,
    MAX_SEARCHED_NODES,
    MAX_STALE_VALUES,
    MAX_WRONG_VALUES,
    SLIP_SPREAD,
    STORED_VALUE_SLACK,
    WRONG_VALUE_REACH,
)

_SHIFTS = {10: "10", 100: "100", 1000: "1000", 1e6: "a million", 12: "12", 144: "144", 25.4: "25.4", 2: "2"}


@dataclass(frozen=True, slots=True)
class Cause:
    words: str
    used: Statement | None = None
    """The value that was put in for `meant`."""
    meant: Ref | None = None
    support: Support = Support.SLIP
    """What sort of slip it is, as evidence."""
    edge: Literal | None = None
    """The first or last number of the formula, if the slip is to leave that out."""


Outcome = tuple[Interval | None, Cause]


def slip_behind(statement: Statement, trial: Trial, ledger: Ledger) -> Cause | None:
    """The slip behind a wrong value, unless it could fit by chance."""
    number = statement.number
    if not number:
        return None
    if is_recalculated(statement):
        return _slip(statement, trial, ledger, around(number.value, abs(number.value) * STORED_VALUE_SLACK), sharp=True)
    # With many digits, the last may be lost to the rounding of the inputs.
    slack = number.step if number.digits > PRECISE_DIGITS else number.step / 2
    return _slip(statement, trial, ledger, around(number.value, slack))


def is_recalculated(statement: Statement) -> bool:
    """Whether the value is what its cell's own formula gives."""
    found = statement.computed.recalculated if statement.computed else None
    return isinstance(found, float) and is_same(found, statement.value)


def _slip(statement: Statement, trial: Trial, ledger: Ledger, target: Interval, sharp: bool = False) -> Cause | None:
    """`sharp` says that the value was worked from its inputs exactly as they stand."""
    if not (statement.number and statement.number.value and trial.view and trial.size and trial.size.value):
        return None
    if sum(1 for _ in walk(trial.view.formula)) > MAX_SEARCHED_NODES:
        return None
    search = _Search(statement, trial, ledger)
    tried = 0
    for family in (search.stale, search.angles, search.structure, search.scale, search.digits, search.other_quantities):
        outcomes = [(size, cause) for size, cause in family() if size and not size.overlaps(trial.size)]
        outcomes = [(exact(size.value), cause) for size, cause in outcomes] if sharp else outcomes
        tried += len({round(size.value / target.value, 6) for size, _ in outcomes})
        for size, cause in outcomes:
            window = (size.high - size.low + target.high - target.low) / abs(target.value)
            if size.overlaps(target) and tried * window / SLIP_SPREAD <= MAX_CHANCE_MATCH and window < MAX_MATCH_WINDOW:
                return replace(cause, support=Support.SCALE) if family == search.scale else cause
    return None


@dataclass(slots=True)
class _Search:
    statement: Statement
    trial: Trial
    ledger: Ledger

    @property
    def formula(self) -> Expr:
        assert self.trial.view
        return self.trial.view.formula

    def size(
        self,
        formula: Expr,
        change: Callable[[Literal | Ref, Amount], Amount] | None = None,
        reading: Reading | None = None,
    ) -> Interval | None:
        view = self.trial.view
        assert view

        def amount_of(leaf: Literal | Ref) -> Amount:
            amount = self.ledger.environment.amount_of(self.trial.derivation, "fraction", leaf)
            return change(leaf, amount) if change else amount

        try:
            return evaluate(formula, amount_of, reading or view.reading).size.scaled(view.factor)
        except EvaluationError:
            return None

    def with_value(self, value: Literal | Ref, change: Callable[[Amount], Amount]) -> Interval | None:
        def is_it(leaf: Literal | Ref) -> bool:
            return leaf is value or (isinstance(leaf, Ref) and isinstance(value, Ref) and leaf.target == value.target)

        return self.size(self.formula, lambda leaf, amount: change(amount) if is_it(leaf) else amount)

    def times(self, value: Literal | Ref, factor: float) -> Interval | None:
        return self.with_value(value, lambda amount: replace(amount, size=amount.size.scaled(factor)))

    def symbols(self) -> list[tuple[Ref, Statement]]:
        statements = self.ledger.calculation.statements
        return [(v, statements[v.target]) for v in slips.values_in(self.formula) if isinstance(v, Ref)]

    def instead(self, meant: Ref, used: Statement, words: str) -> Outcome:
        return self.with_value(meant, lambda _: self.ledger.amount(used.index, "printed")), Cause(
            words, used, meant, Support.OTHER_VALUE
        )

    def stale(self) -> Iterator[Outcome]:
        for meant, value in self.symbols():
            others = self.ledger.binder.symbols.around(value.key, value.index) if value.key else ()
            others = [o for o in others if o.number and o.kind == value.kind and o is not self.statement]
            for other in sorted(others, key=lambda other: abs(other.index - value.index))[:MAX_STALE_VALUES]:
                when = "earlier" if other.index < value.index else "later"
                yield self.instead(meant, other, f"{meant.text} has its {when} value, {other.printed}")

    def angles(self) -> Iterator[Outcome]:
        calls = [node for node in walk(self.formula) if isinstance(node, Call) and node.function in TRIGONOMETRIC]
        if calls and self.trial.view:
            degrees = self.trial.view.reading.degrees

            def unmarked(_: Literal | Ref, amount: Amount) -> Amount:
                return replace(amount, unit=None, sure=False) if amount.unit and amount.unit.angle else amount

            words = "the angle in degrees is taken as radians" if degrees else "the angle is taken as degrees"
            yield self.size(self.formula, unmarked, replace(self.trial.view.reading, degrees=not degrees)), Cause(words)
        for meant, value in self.symbols():
            if has_role(value, "radius") or (value.kind == LENGTH and meant.text == "r"):
                yield self.times(meant, 2), Cause(f"the diameter is used for the radius {meant.text}")
            elif has_role(value, "diameter"):
                yield self.times(meant, 0.5), Cause(f"the radius is used for the diameter {meant.text}")
                yield self.times(meant, 2), Cause(f"the diameter {meant.text} is taken as a radius")

    def structure(self) -> Iterator[Outcome]:
        """A slip in a formula upsets its dimensions, so these are tried on the bare numbers."""
        assert self.trial.view and self.trial.size
        bare = replace(self.trial.view.reading, bare=True)
        sound = self.size(self.formula, reading=bare)
        ratio = self.trial.size.value / sound.value if sound and sound.value else 0
        for kind in (slips.omissions, slips.brackets, slips.wrong_signs):
            for formula, words in kind(self.formula):
                size = self.size(formula)
                if not size and ratio > 0 and (size := self.size(formula, reading=bare)):
                    size = size.scaled(ratio)
                edge = _edge_left_out(self.formula, formula)
                yield size, Cause(words, support=Support.SCALE if edge else Support.SLIP, edge=edge)

    def scale(self) -> Iterator[Outcome]:
        size = self.size(self.formula)
        for factor, words in _SHIFTS.items() if size else ():
            assert size
            yield size.scaled(factor), Cause(f"the result is multiplied by {words}")
            yield size.scaled(1 / factor), Cause(f"the result is divided by {words}")
        for value in slips.values_in(self.formula):
            for factor in (10, 1000, 12):
                yield self.times(value, factor), Cause(f"{text_of(value)} is {factor} times larger than printed")
                yield self.times(value, 1 / factor), Cause(f"{text_of(value)} is {factor} times smaller than printed")

    def digits(self) -> Iterator[Outcome]:
        number, size = self.statement.number, self.size(self.formula)
        assert number
        for value in slips.transposed(number.text) if size else ():
            assert size
            yield size + exact(number.value - value), Cause(f"two digits of {value:g} change places")
        for meant, statement in self.symbols():
            assert statement.number
            for value in slips.transposed(statement.number.text) if statement.number.value else ():
                words = f"{meant.text} is entered as {value:g}, with two digits transposed"
                yield self.times(meant, value / statement.number.value) if value else None, Cause(words)

    def other_quantities(self) -> Iterator[Outcome]:
        """Another value from the package: first from the same section."""
        nearby = neighbours(site_of(self.statement))
        start = max(0, self.statement.index - WRONG_VALUE_REACH)
        others = [*nearby, *reversed(self.ledger.calculation.statements[start : self.statement.index])]
        for meant, value in self.symbols():
            fitting = [o for o in others if o.number and o.unit and o.kind == value.kind and o is not self.statement]
            for other in list({(o.value, o.unit): o for o in reversed(fitting)}.values())[-MAX_WRONG_VALUES:]:
                yield self.instead(meant, other, f"{other.name}, {other.printed}, is used for {meant.text}")


def _edge_left_out(whole: Expr, changed: Expr) -> Literal | None:
    before, after = ([node for node in walk(tree) if not children(node)] for tree in (whole, changed))
    edge = before[0] if after == before[1:] else before[-1] if after == before[:-1] else None
    return edge if isinstance(edge, Literal) and not edge.unit else None
