"""Works a worksheet from the top, and sets each stored result against what its formula gives."""

from collections.abc import Callable, Sequence

from parsers.model.regions import Caveat, Worked
from parsers.readers.native.engine import programs
from parsers.readers.native.engine.evaluation import Evaluator
from parsers.readers.native.engine.results import Shown, Stored
from parsers.readers.native.engine.scopes import Binding, Function, Unknown
from parsers.readers.native.engine.sheet import Formula, Leaf, Omission, Sheet, leaves
from parsers.readers.native.engine.syntax import Node, bare, names_set_by, nodes_of
from parsers.readers.native.engine.values import FailedError, Matrix, NotFollowedError, UndefinedError, Value, vector
from parsers.support import limits
from parsers.support.records import dataclass, replace

_FEW = 3
"""So many stale results are believed, however few agree."""


@dataclass(slots=True)
class Outcome:
    value: Value | None = None
    failure: str | None = None
    own_failure: str | None = None
    """What we make of a formula on which the program failed."""
    caveat: Caveat | None = None
    inherits_error: bool = False
    stored: Stored | None = None
    worked: Worked | None = None
    element: int = 0
    """That of an array which speaks for the whole."""

    @property
    def item(self) -> Shown | str | None:
        return self.stored.items[self.element] if self.stored and self.stored.items else None

    @property
    def differs(self) -> bool:
        return bool(self.worked and not self.worked.agrees and self.worked.value is not None)


Observer = Callable[[int, Formula, Evaluator], None]


class Pass:
    """One working of the whole. A result that cannot be reproduced serves as it is stored, so one slip is one fault."""

    def __init__(self, sheet: Sheet, order: Sequence[Leaf], nudge: int = 0, *, keeps_stale: bool = True) -> None:
        self.order, self.evaluator = order, Evaluator(sheet, limits.WORKSHEET_STEPS)
        self.outcomes: dict[Formula, Outcome] = {}
        self.took_rounded = False
        self._nudge, self._keeps_stale = nudge, keeps_stale

    def run(self, observer: Observer | None = None) -> "Pass":
        """`observer` sees each formula with the names that are in force there."""
        for identity, leaf in enumerate(self.order):
            if isinstance(leaf, Formula) and leaf.is_global:
                self._work(identity, leaf)
        for identity, leaf in enumerate(self.order):
            if isinstance(leaf, Omission) and leaf.defines_names:
                self._doubt_all()
            elif isinstance(leaf, Formula):
                if observer:
                    observer(identity, leaf, self.evaluator)
                self.outcomes[leaf] = self._work(identity, leaf)
        return self

    def _doubt_all(self) -> None:
        names = self.evaluator.top.names
        names.update({key: replace(own, caveat=Caveat.UNREAD) for key, own in names.items() if not own.caveat})
        self.evaluator.standing_caveat = Caveat.UNREAD

    def _work(self, identity: int, formula: Formula) -> Outcome:
        evaluator, outcome = self.evaluator, Outcome()
        outcome.inherits_error = formula.error is not None and self._uses_failed(formula.expression)
        try:
            with evaluator.formula():
                evaluator.note(formula.caveat)
                outcome.value = self._evaluated(identity, formula)
        except NotFollowedError as error:
            outcome.failure = str(error)
            outcome.own_failure = str(error) if isinstance(error, FailedError | UndefinedError) else None
            self._give_up(identity, formula, error)
        outcome.caveat, outcome.inherits_error = evaluator.caveat, outcome.inherits_error or evaluator.met_error
        if formula.error is not None:
            outcome.value, outcome.failure = None, "it is in error in the worksheet"
            self._forget(identity, formula, Unknown("it depends on a region that is in error", failed=True))
        elif formula.result and not formula.is_symbolic:
            self._compare(identity, formula, outcome)
        return outcome

    def _uses_failed(self, expression: Node) -> bool:
        """Also as the argument of a solver, which is not worked."""
        named = (node for node in nodes_of(expression) if node.kind in ("name", "call"))
        keys = (key for node in named for key in (node.key, ("(1)", node.text), ("(2)", node.text)))
        values = (binding.value for key in keys if (binding := self.evaluator.top.get(key)))
        return any(isinstance(value, Unknown) and value.failed for value in values)

    def _evaluated(self, identity: int, formula: Formula) -> Value | None:
        evaluator, target, top = self.evaluator, formula.target, self.evaluator.top
        if target and target.kind == "call":
            programs.define_function(evaluator, target, formula.expression, top, identity)
            return None
        if not (target or formula.result or evaluator.sheet.is_smath):
            return None
        values = []
        is_element = target and target.kind in ("index", "column")
        ranged = Node("()", "", target.operands[1:]) if target and is_element else formula.expression
        is_copy = target and not is_element and not formula.result
        for scope in [top] if is_copy else programs.range_scopes(evaluator, ranged, top):
            values.append(evaluator.value(formula.expression, scope))
            if target and is_element:
                programs.assign(evaluator, target, values[-1], scope, identity)
                top.names[target.operands[0].key] = scope.names[target.operands[0].key]
        value = values[0] if len(values) == 1 else vector(values)
        if formula.result and isinstance(value, Matrix):
            value = replace(value, is_range=False)
        if target and not is_element:
            programs.assign(evaluator, target, value, top, identity)
        return value

    def _give_up(self, identity: int, formula: Formula, error: NotFollowedError) -> None:
        evaluator, target = self.evaluator, formula.target
        self._forget(identity, formula, Unknown(str(error), evaluator.met_error))
        # SMath keeps the formula, and works it when its names have values.
        waits = evaluator.sheet.is_smath and isinstance(error, UndefinedError)
        if waits and target and target.kind == "name" and target not in nodes_of(formula.expression):
            captured = programs.captured_by(formula.expression, (), evaluator.top)
            evaluator.top.names[target.key] = Binding(Function((), formula.expression, captured), identity)

    def _forget(self, identity: int, formula: Formula, unknown: Unknown) -> None:
        inner = nodes_of(formula.expression) if self.evaluator.sheet.is_smath else ()
        targets = [node.operands[0] for node in inner if node.kind in (":=", "for") and node.operands]
        for target in (*targets, *filter(None, [formula.target])):
            for name in names_set_by(target):
                self.evaluator.top.names[name.key] = Binding(unknown, identity if name is formula.target else None)

    def _compare(self, identity: int, formula: Formula, outcome: Outcome) -> None:
        assert formula.result
        evaluator = self.evaluator
        try:
            with evaluator.formula():
                stored = Stored(formula.result, evaluator, outcome.value)
                outcome.caveat = outcome.caveat or evaluator.caveat
                if formula.result.stored and outcome.value is not None:
                    outcome.element, outcome.worked = stored.against([outcome.value])
                outcome.stored, kept = stored, stored.value(self._nudge)
        except NotFollowedError as error:
            outcome.failure = outcome.failure or str(error)
            outcome.worked = None
            return
        name = formula.target or bare(formula.expression)
        if kept is None or name.kind != "name":
            return
        before = evaluator.top.get(name.key)
        is_rounded = any(isinstance(item, Shown) and item.slack for item in stored.items)
        if outcome.worked and outcome.worked.agrees:
            if before and not is_rounded and not isinstance(before.value, Function):
                evaluator.top.names[name.key] = replace(before, caveat=None)
        elif (self._keeps_stale or not outcome.differs) and (before or outcome.value is None or outcome.caveat):
            self.took_rounded |= is_rounded
            region = before.region if before and before.region is not None else identity
            caveat = Caveat.ROUNDED if is_rounded else None
            evaluator.top.names[name.key] = Binding(kept, region, caveat)


def recalculate(sheet: Sheet, observer: Observer) -> Pass:
    """The pass whose outcomes stand, which `observer` has seen."""
    order, as_filed = leaves(sheet.parts, by_position=True), leaves(sheet.parts, by_position=False)
    if _formulas(order) != _formulas(as_filed):
        # A program files its regions in order. Where their positions say otherwise, the results show which it is.
        order = max((order, as_filed), key=lambda own: _agreeing(Pass(sheet, own).run()))
    main = Pass(sheet, order).run(observer)
    if not any(outcome.differs for outcome in main.outcomes.values()):
        return main
    nudged = [Pass(sheet, order, nudge).run() for nudge in (-1, 1)] if main.took_rounded else []
    fresh = Pass(sheet, order, keeps_stale=False).run()
    for formula, outcome in main.outcomes.items():
        if outcome.differs and outcome.stored and outcome.value is not None:
            others = [value for other in nudged if (value := other.outcomes[formula].value) is not None]
            outcome.element, outcome.worked = outcome.stored.against([outcome.value, *others])
            if (corrected := fresh.outcomes[formula].worked) and corrected.agrees:
                outcome.element, outcome.worked = 0, corrected
    stale = [outcome for outcome in main.outcomes.values() if outcome.differs and not outcome.caveat]
    if len(stale) > max(_FEW, _agreeing(main)):
        for outcome in stale:
            outcome.caveat = Caveat.MOSTLY
    return main


def _formulas(order: Sequence[Leaf]) -> list[Formula]:
    return [leaf for leaf in order if isinstance(leaf, Formula)]


def _agreeing(done: Pass) -> int:
    return sum(bool(outcome.worked and outcome.worked.agrees) for outcome in done.outcomes.values())
