"""Which values a value was worked from, and which are worked from it."""

from collections import defaultdict
from collections.abc import Iterable
from functools import cached_property
from itertools import chain

from parsers.model.calculation import Statement
from parsers.model.expression import Binary, Expr, Literal, Ref, unwrapped
from parsers.model.units import NONE
from rules.checks.tolerances import CHOSEN_FACTOR_STEP, FACTOR_INPUT_REACH, MAX_ANCESTORS
from rules.knowledge.roles import has_role, phrases, role_for, role_of, side_of
from rules.knowledge.word_lists import TERMS
from rules.verify.ledger import Ledger

FACTOR, UTILISATION = "safety factor", "utilisation"
RAW_STRENGTHS = ("yield strength", "tensile strength", "shear strength")


class Ancestry:
    def __init__(self, ledger: Ledger) -> None:
        self.ledger, self.statements = ledger, ledger.calculation.statements
        self._inputs: dict[int, list[int]] = {}
        self.users: dict[int, list[int]] = defaultdict(list)
        for entry in ledger:
            trials = [trial for trial in (entry.trial, *entry.trials) if trial]
            if not trials:
                continue
            inputs = list(dict.fromkeys(chain(*(trial.derivation.inputs for trial in trials))))
            self._inputs[entry.statement.index] = inputs
            if not self.is_repeat(entry.statement):
                for index in inputs:
                    self.users[index].append(entry.statement.index)

    def inputs(self, index: int) -> list[int]:
        return self._inputs.get(index, [])

    def of(self, indices: Iterable[int]) -> list[Statement]:
        """These values and all that they come from, the nearest first."""
        found = list(dict.fromkeys(indices))
        seen = set(found)
        for index in found:
            if len(found) < MAX_ANCESTORS:
                found += [source for source in self.inputs(index) if source not in seen]
                seen.update(self.inputs(index))
        return [self.statements[index] for index in found]

    def side(self, statement: Statement) -> str | None:
        """A force or stress that is worked from a strength and from no load is a capacity, whatever it is called."""
        side = side_of(statement)
        if side != "demand" or statement.kind in (None, NONE):
            return side
        if TERMS.says(statement.label, "checks.resisting") and not TERMS.says(statement.label, "checks.needs"):
            return "capacity"
        given = [source for source in self.of([statement.index])[1:] if not self.inputs(source.index)]
        is_strength = any(has_role(source, *RAW_STRENGTHS) for source in given)
        is_strength = is_strength or bool(statement.number and self.ledger[statement].tried("standard") and not given)
        return "capacity" if is_strength and not any(side_of(source) == "demand" for source in given) else side

    def formula(self, statement: Statement) -> Expr | None:
        trial = self.ledger[statement].trial if statement.number else None
        return unwrapped(trial.derivation.formula) if trial else None

    def is_repeat(self, statement: Statement) -> bool:
        trial = self.ledger[statement].trial if statement.number else None
        return trial is not None and trial.derivation.kind in ("repeat", "conversion")

    def original(self, index: int) -> int:
        """The value that this one rightly repeats, or itself."""
        statement = self.statements[index]
        repeats = self.is_repeat(statement) and self.ledger[statement].status == "verified"
        return self.inputs(index)[0] if repeats and self.inputs(index) else index

    def source(self, index: int) -> int:
        """The value that this one is meant to repeat, rightly or not, or itself. A cell may do so by its formula."""
        statement = self.statements[index]
        formula = self.formula(statement)
        if not isinstance(formula, Ref):
            return index
        is_equal = self.statements[formula.target].value == statement.value
        return formula.target if is_equal or self.ledger[statement].status != "unchecked" else index

    @cached_property
    def listings(self) -> dict[int, list[Statement]]:
        """The cells of tables of checks that repeat each value."""
        found = defaultdict(list)
        for value in self.statements:
            is_listed = value.form == "table" or (value.form == "row" and not value.symbol and value.verdict)
            if is_listed and (source := self.source(value.index)) != value.index:
                found[source].append(value)
        return found

    @cached_property
    def _held_to_unity(self) -> dict[int, str]:
        """FACTOR or UTILISATION, for each value that is printed as more or as less than 1."""
        held = {}
        for said in self.ledger.calculation.comparisons:
            limit = said.right
            if isinstance(said.left, Ref) and isinstance(limit, Literal) and said.verdict is not False:
                is_unity = limit.number.value == (100 if limit.unit and limit.unit.text == "%" else 1)
                if is_unity and said.relation in "<≤":
                    held[said.left.target] = UTILISATION
                elif is_unity and said.relation in ">≥" and said.verdict:
                    held[said.left.target] = FACTOR
        return held

    def _beside_unity(self, statement: Statement) -> str | None:
        """A ratio beside its "≤ 1.0" is the outcome of a check if a load is behind it, whatever it is called."""
        held = self._held_to_unity.get(statement.index)
        sources = self.of([statement.index])[1:] if held else ()
        return held if any(value.unit and side_of(value) == "demand" for value in sources) else None

    def ratio(self, statement: Statement) -> str | None:
        """FACTOR or UTILISATION, if the value is the outcome of a check."""
        if not statement.number or not is_pure(statement):
            return None
        role = role_of(statement)
        stem = role_for("", (statement.symbol or "").partition("_")[0], NONE)
        # "Web shear" names the check, and not the kind of its value.
        role = role if role and role.kind == NONE else None
        name = role.name if role and role.name != "coefficient" else stem.name if stem else None
        if name == "required factor" and stem and statement.verdict is not None:
            name = stem.name
        quotient = self._quotient(statement)
        judged = statement.verdict is not None or TERMS.says(statement.head or statement.label, "checks.ratios")
        if name == "required factor" or (name is None and (judged or statement.index in self._held_to_unity)):
            name = quotient or (None if name else self._beside_unity(statement))
        if name not in (FACTOR, UTILISATION) or TERMS.says(statement.label, "checks.not_ratios"):
            return None
        users = [self.statements[user] for user in self.users.get(statement.index, ())]
        if not quotient and any(user.kind not in (None, NONE) for user in users):
            return None
        return None if name == FACTOR and self._is_chosen(statement) else name

    def _quotient(self, statement: Statement) -> str | None:
        inputs = [self.statements[index] for index in self.inputs(statement.index)]
        if not quotient_in(self.formula(statement)) or len(inputs) != 2:
            return None
        sides = (twin_sides(*inputs) or tuple(map(side_of, inputs))) if inputs[0].kind == inputs[1].kind else ()
        return FACTOR if sides == ("capacity", "demand") else UTILISATION if sides == ("demand", "capacity") else None

    def _is_chosen(self, factor: Statement) -> bool:
        """A round factor that nothing leads up to is asked for, not arrived at."""
        assert factor.number
        if factor.assigned and not factor.formulas:
            return True
        if self.inputs(factor.index) or factor.formulas or factor.verdict is not None or factor.form == "table":
            return False
        if self.users.get(factor.index):
            return True
        above = self.statements[max(0, factor.index - FACTOR_INPUT_REACH) : factor.index]
        led_up_to = any(other.section is factor.section and has_role(other, "stress") for other in above)
        # Where a report prints one such factor after each analysis, a round one is a result like the others.
        peers = self.ledger.binder.symbols.around(factor.key, factor.index) if factor.key else ()
        led_up_to = led_up_to or any(
            peer.value and peer.value % CHOSEN_FACTOR_STEP for peer in peers if peer.index < factor.index
        )
        return (
            factor.number.value >= 1
            and factor.number.value % CHOSEN_FACTOR_STEP == 0
            and not (led_up_to or in_summary(factor))
        )


def quotient_in(formula: Expr | None) -> Binary | None:
    """The formula, if it is a quotient, without the `× 100` of a percentage."""
    formula = unwrapped(formula) if formula else None
    if isinstance(formula, Binary) and formula.operator == "*":
        is_per_cent = isinstance(formula.right, Literal) and formula.right.number.value == 100
        formula = unwrapped(formula.left) if is_per_cent else None
    return formula if isinstance(formula, Binary) and formula.operator == "/" else None


def is_pure(value: Statement) -> bool:
    """Whether it is a plain number or a percentage. An angle has no dimension, and is neither."""
    return not value.unit or (value.kind == NONE and not TERMS.says(value.unit.text, "checks.angle_units"))


def twin_sides(first: Statement, second: Statement) -> tuple[str, str] | None:
    """In allowable stress design, fb is the stress that acts and Fb the one allowed."""
    one, other = first.key or "", second.key or ""
    if {one[:1], other[:1]} != {"f", "F"} or one[1:] != other[1:] or one[1:] in ("", "y", "u", "e"):
        return None
    return ("demand", "capacity") if one[0] == "f" else ("capacity", "demand")


def in_summary(statement: Statement) -> bool:
    return any(phrases("summary").search(section.title) for section in statement.section.lineage())
