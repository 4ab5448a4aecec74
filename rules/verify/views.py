"""The ways in which a formula may rightly give a number in the unit that is printed after it."""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import field
from itertools import combinations

from parsers.model.calculation import Statement
from parsers.model.expression import Binary, Call, Defined, Expr, Literal, Ref, is_numeric, rebuilt, unwrapped, walk
from parsers.model.numbers import exactly
from parsers.model.units import LENGTH, NONE, Unit, combined, unit
from parsers.support.records import dataclass, replace
from rules.evaluate.evaluation import Amount, Reading, as_printed, evaluate
from rules.evaluate.functions import DEGREE
from rules.evaluate.quantity import Quantity, UnlikeError
from rules.evaluate.tolerances import FLOAT_NOISE
from rules.knowledge.constants import is_coefficient, is_power_of_ten, may_convert, plain_numbers
from rules.knowledge.errors import EvaluationError
from rules.knowledge.roles import role_of
from rules.verify.derivation import View
from rules.verify.readings import groupings, readings, remark_on, with_gravity
from rules.verify.tolerances import (
    CONVERSION_SLACK,
    CUBE_ROOT_POWERS,
    GRAVITY_AS_TEN_SLACK,
    MAX_CONVERSION_FACTORS,
    MAX_CONVERSION_VIEWS,
    MAX_CONVERSIONS_TOGETHER,
    MERGED_CONVERSION,
    MIN_STRIP_WIDTH,
    WHOLE_POWER_SLACK,
)

RESCALED = "the result is in a multiple of the unit of its numbers"
CONVERTS = "the formula carries its own conversion of units"
EMPIRICAL = "the formula is empirical, and takes the numbers as they are printed"
_USUAL_UNITS = {False: ("MPa", "kN", "kN·m"), True: ("ksi", "psi", "kip·ft")}
"""For a result without a unit, where the document has none of its kind: metric, and customary."""
_TO_DEGREES = {180, 57, 10800, 3438}
"""Factors, rounded, by which a formula turns radians into degrees or minutes of arc."""
_UNITLESS_STEPS = (1e-3, 1e3, 1e-6)
_CENTIMETRE_STEPS = (1e-2, 1e-4)
_METRIC_STEPS = (*_UNITLESS_STEPS, 1e6, 1e-9, *_CENTIMETRE_STEPS)
_CUSTOMARY_STEPS = (1e-3, 1e3, 1 / 12, 12, 1 / 12000, 1e-6)


@dataclass(slots=True)
class Views:
    """The views of one formula.

    Iterating gives the views, the likeliest first, and leaves behind what stood in the way of the others.
    """

    formula: Expr
    statement: Statement
    amount_of: Callable[[Literal | Ref], Amount]
    document_units: Sequence[Unit]
    worksheet: bool
    error: EvaluationError | None = None
    stray: Quantity | None = None
    """What the formula gives, if that is not of the result's dimension."""
    unconverted: View | None = None
    """The numbers without their units, where nothing in the formula makes that right."""
    units: list[Unit] = field(default_factory=list)
    """Those of the formula's values."""
    last: Quantity | None = None
    """What the formula of the latest view gives, before that view's factor."""

    def __iter__(self) -> Iterator[View]:
        leaves = [self.amount_of(node) for node in walk(self.formula) if isinstance(node, Literal | Ref)]
        self.units = [leaf.unit for leaf in leaves if leaf.unit]
        units = [*self.units, *filter(None, [self.statement.unit])]
        weighed = any(found.pounds or found.kilograms for found in self.units)
        for formula in [*groupings(self.formula), *(with_gravity(self.formula, self.amount_of) if weighed else ())]:
            angles: dict[bool, Reading] = {}
            strict: list[View] = []
            for reading in readings(formula, units, self.amount_of, self.worksheet):
                angles.setdefault(reading.degrees, reading)
                for view in self._with_units(formula, reading):
                    strict.append(view)
                    yield view
            for reading in angles.values():
                yield from self._without_units(formula, reading, strict, all(leaf.sure for leaf in leaves))

    def _with_units(self, formula: Expr, reading: Reading) -> Iterator[View]:
        try:
            quantity = self.last = evaluate(formula, self.amount_of, reading)
        except EvaluationError as error:
            self.error = self.error or error
            return
        view = View(formula, reading, remark=remark_on(reading, self.worksheet))
        printed = self.statement.unit
        if not printed:
            yield from self._inferred(view, quantity)
            return
        weights = [reading, replace(reading, pounds_weigh=True, kilograms_weigh=True)]
        factor = next((f for f, dimension in (r.of(printed) for r in weights) if dimension == quantity.dimension), None)
        if factor is None:
            self.stray = self.stray or quantity
            return
        yield replace(view, factor=1 / factor)
        if quantity.dimension == NONE and factor != 1:
            numbers = {round(node.number.value) for node in plain_numbers(formula)}
            if (not quantity.angle or numbers & _TO_DEGREES) if printed.angle else numbers & {100, 1000}:
                yield view
            elif not self.units and not printed.angle and not _is_quotient(formula):
                yield replace(view, remark=RESCALED)

    def _inferred(self, view: View, quantity: Quantity) -> Iterator[View]:
        """For a result printed without a unit."""
        if quantity.dimension == NONE:
            if quantity.angle and view.reading.degrees:
                yield replace(view, factor=1 / DEGREE, unit=unit("°"))
            if any(
                isinstance(n, Literal) and n.unit and n.unit.text == "%" and n.number.value == 100
                for n in walk(view.formula)
            ):
                yield replace(view, factor=100, unit=unit("%"))
            yield view
            return
        if unknown := self.statement.unknown_unit:
            self.error = self.error or EvaluationError(str(unknown))
            return
        role = role_of(self.statement)
        if role and role.name in ("safety factor", "utilisation"):
            self.stray = self.stray or quantity
            return
        if role and role.kind == NONE:
            yield replace(view, factor=1 / quantity.scale, remark=EMPIRICAL)
            return
        usual = _USUAL_UNITS[any(found.customary for found in self.units)]
        fitting = [u for u in self.document_units if view.reading.of(u)[1] == quantity.dimension]
        fitting = fitting or [u for u in map(unit, usual) if view.reading.of(u)[1] == quantity.dimension]
        natural = [u for u in fitting if math.isclose(view.reading.of(u)[0], quantity.scale)]
        for found in dict.fromkeys([*(natural or [Unit("", quantity.scale, quantity.dimension)]), *fitting]):
            yield replace(view, factor=1 / view.reading.of(found)[0], unit=found)

    def _without_units(self, formula: Expr, reading: Reading, strict: Sequence[View], sure: bool) -> Iterator[View]:
        bare = View(formula, replace(reading, bare=True))
        try:
            self.last = evaluate(formula, self.amount_of, bare.reading)
        except EvaluationError as error:
            self.error = self.error or error
            return
        number = self.last.size.value
        if all(found.dimension == NONE for found in self.units):
            if not strict:
                yield bare
            yield from self._rescaled(bare)
        elif strict and self._converts_itself(strict, number):
            yield replace(bare, remark=CONVERTS)
        elif _is_empirical(formula, self.amount_of):
            yield replace(bare, remark=EMPIRICAL)
            yield from self._rescaled(bare)
        elif self._lacks_units(formula, strict, sure):
            yield replace(bare, remark="some of its numbers are printed without units")
            yield from self._rescaled(bare)
        elif not strict and self._is_per_unit_length():
            yield replace(bare, remark="taken for a strip of unit width")
        else:
            self.unconverted = self.unconverted or bare

    def without_conversions(self, view: View) -> View:
        """The view with the powers of ten taken out that the author put in to convert units. Its units do that."""
        factors = {id(node) for node in plain_numbers(view.formula) if _converts_by_thousands(node)}
        powers = [node for node in walk(view.formula) if isinstance(node, Binary) and node.operator == "^"]
        factors |= {id(node) for node in powers if isinstance(node.left, Literal) and node.left.number.value == 10}
        if not factors:
            return view
        return replace(view, formula=_without(view.formula, factors), remark="without its own factor for the units")

    def _rescaled(self, bare: View) -> Iterator[View]:
        """Numbers are often put in as newtons and millimetres, and the result given in kN or kN·m."""
        printed, role = self.statement.unit, role_of(self.statement)
        if printed and printed.dimension != NONE:
            steps: Sequence[float] = _CUSTOMARY_STEPS if printed.customary else _METRIC_STEPS
        else:
            steps = () if printed or self.worksheet or (role and role.kind == NONE) else _UNITLESS_STEPS
        if (root := _root_of(unwrapped(bare.formula))) and steps:
            # Under a root, it is the radicand that was in other units.
            steps = [step**root for step in steps if is_power_of_ten(step) and step not in _CENTIMETRE_STEPS] + [
                1e-3,
                1e3,
            ]
        if printed and printed.kind == unit("MPa").kind and not printed.customary:
            # No one works a stress in a unit smaller than the pascal.
            steps = [step for step in steps if step * printed.size > 1 - FLOAT_NOISE]
        centimetres = printed and "c" in printed.text
        for step in steps if centimetres else [step for step in steps if step not in _CENTIMETRE_STEPS]:
            yield replace(bare, factor=step, remark=RESCALED)

    def _converts_itself(self, strict: Sequence[View], number: float) -> bool:
        """Whether the formula, with some of its factors taken out and its units put in, gives the same number."""
        formula = strict[0].formula
        plain = plain_numbers(formula)
        merged = [abs(node.number.value) for node in plain if not may_convert(abs(node.number.value))]
        if any(value >= MERGED_CONVERSION[1] or 0 < value <= MERGED_CONVERSION[0] for value in merged):
            return True
        powers = [n for n in walk(formula) if isinstance(n, Binary) and n.operator == "^" and n.left in plain]
        factors: list[Expr] = [node for node in plain if may_convert(node.number.value) or node.number.power]
        factors += [
            node
            for node in walk(formula)
            if isinstance(node, Ref) and not (amount := self.amount_of(node)).unit and may_convert(amount.size.value)
        ]
        sizes = range(1, MAX_CONVERSIONS_TOGETHER + 1)
        groups = [group for size in sizes for group in combinations(factors[:MAX_CONVERSION_FACTORS], size)]
        may_round_gravity = any(node.number.value in (10, 100) for node in plain) and not powers
        slack = GRAVITY_AS_TEN_SLACK if may_round_gravity else CONVERSION_SLACK
        for view in strict[:MAX_CONVERSION_VIEWS]:
            for group in [*groups, factors]:
                try:
                    stripped = evaluate(_without(formula, set(map(id, group))), self.amount_of, view.reading)
                except EvaluationError:
                    continue
                if group and math.isclose(stripped.size.value * view.factor, number, rel_tol=slack):
                    return True
        return False

    def _lacks_units(self, formula: Expr, strict: Sequence[View], sure: bool) -> bool:
        """If the printed unit comes out with the plain numbers taken as pure, then they are, and none is missing."""
        if strict:
            return not sure and not self.statement.unit
        return not sure or self._may_hide_units(formula)

    def _may_hide_units(self, formula: Expr) -> bool:
        if isinstance(self.error, UnlikeError) and not (self.error.first.sure and self.error.second.sure):
            return True
        values = [node.number.value for node in plain_numbers(formula)]
        substituted = not any(isinstance(node, Ref) for node in walk(formula))
        odd = [value for value in values if not is_coefficient(value) and not is_power_of_ten(value)]
        if self.stray and self.statement.kind and self.statement.kind[1] and not self.stray.dimension[1]:
            # As in the wind pressure 0.6 V², where the 0.6 is half a density.
            odd += [value for value in values if value % 1]
        return bool(values if substituted and not self.worksheet else odd) and not (
            isinstance(self.error, UnlikeError) and not substituted
        )

    def _is_per_unit_length(self) -> bool:
        """Walls and slabs are worked for a strip one metre or one foot wide, which is then left out."""
        printed = self.statement.unit
        strip = any(
            u.kind[1:] == NONE[1:] and u.kind[0] and u.factor ** (1 / u.kind[0]) > MIN_STRIP_WIDTH for u in self.units
        )
        if not (printed and self.stray and strip):
            return False
        if combined(printed.kind, LENGTH) == self.stray.dimension:
            return _is_spread(printed)
        return combined(self.stray.dimension, LENGTH) == printed.kind and any(map(_is_spread, self.units))


def _root_of(formula: Expr) -> float | None:
    if isinstance(formula, Call) and formula.function in ("sqrt", "cbrt"):
        return 1 / 2 if formula.function == "sqrt" else 1 / 3
    if isinstance(formula, Binary) and formula.operator == "^" and is_numeric(formula.right):
        power = evaluate(formula.right, as_printed).size.value
        return 1 / 3 if CUBE_ROOT_POWERS[0] <= power <= CUBE_ROOT_POWERS[1] else 1 / 2 if power == 0.5 else None
    return None


def _is_spread(found: Unit) -> bool:
    return "/" in found.text or (found.kind[1] == 1 and found.kind[0] < 1)


def _without(node: Expr, ids: set[int]) -> Expr:
    if id(node) in ids:
        is_scaled = isinstance(node, Literal) and node.number.power
        return Literal(
            exactly(node.number.value / 10.0**node.number.power if is_scaled and isinstance(node, Literal) else 1)
        )
    if isinstance(node, Defined) and any(id(part) in ids for part in walk(node.body)):
        node = replace(node, body=_without(node.body, ids))
    return rebuilt(node, lambda child: _without(child, ids))


def _is_empirical(formula: Expr, amount_of: Callable[[Literal | Ref], Amount]) -> bool:
    """Whether a root or power gives a dimension that nothing has, as √f'c does."""
    for node in walk(formula):
        root = isinstance(node, Call) and node.function in ("sqrt", "cbrt", "root", "pow")
        if root or (isinstance(node, Binary) and node.operator == "^"):
            try:
                dimension = evaluate(node, amount_of).dimension
            except EvaluationError:
                continue
            if any(abs(power - round(power)) > WHOLE_POWER_SLACK for power in dimension):
                return True
    return False


def _is_quotient(formula: Expr) -> bool:
    core = unwrapped(formula)
    return isinstance(core, Binary) and core.operator == "/"


def _converts_by_thousands(number: Literal) -> bool:
    return number.number.value in (*_UNITLESS_STEPS, 1e6)
