"""The few real ambiguities of a formula: its grouping, degrees or radians, and mass or weight."""

import math
from collections.abc import Callable, Iterator, Sequence
from itertools import product

from parsers.model.expression import Binary, Call, Defined, Expr, Literal, Name, Ref, rebuilt, swapped, unwrapped, walk
from parsers.model.numbers import Number, exactly
from parsers.model.units import Unit, unit
from parsers.support.records import replace
from rules.evaluate.evaluation import Amount, Reading, evaluate
from rules.evaluate.functions import INVERSE, TRIGONOMETRIC
from rules.knowledge.constants import is_coefficient, plain_numbers
from rules.knowledge.errors import EvaluationError
from rules.verify.tolerances import GRAVITY_SLACK

_GRAVITIES = ((9.807, "m/s²"), (32.17, "ft/s²"), (386.1, "in/s²"))


def groupings(formula: Expr) -> list[Expr]:
    """`a/2b` may be a/(2b) or (a/2)b, and `a/2×10³` a/2000 or (a/2)×1000. The usual one comes first."""
    slashes = [node for node in walk(formula) if _is_open_slash(node)]
    if not slashes:
        return [formula, *_under_one_root(formula)]
    usual = {id(node) for node in slashes if isinstance(node, Binary) and _is_usually_loose(node)}
    choices = [usual, set(), set(map(id, slashes))]
    return [_loosened(formula, ids, {}) for at, ids in enumerate(choices) if ids not in choices[:at]]


def _under_one_root(formula: Expr) -> list[Expr]:
    """A typed root sign has no bar, and `√a² + b²` would be senseless if it covered the first square alone."""
    first = formula
    while isinstance(first, Binary) and first.operator in "+-":
        first = first.left
    root = first.left if isinstance(first, Binary) and first.operator == "^" else first
    if first is formula or not (isinstance(root, Call) and root.function == "sqrt"):
        return []
    radicand = swapped(first, root, root.arguments[0])
    is_square = isinstance(radicand, Binary) and radicand.operator == "^"
    return [Call("sqrt", (swapped(formula, first, radicand),))] if is_square else []


def _is_open_slash(node: Expr) -> bool:
    if not isinstance(node, Binary) or node.operator != "/":
        return False
    right = node.right
    return (
        bool(right.number.power) if isinstance(right, Literal) else isinstance(right, Binary) and right.operator == " "
    )


def _is_usually_loose(slash: Binary) -> bool:
    """`1/2 b h` and `P/A (1 + e)`."""
    if not isinstance(slash.right, Binary):
        return False
    first, rest = _first_factor(slash.right)
    bracket = isinstance(rest[0], Call) and rest[0].function == "()"
    return bracket or (isinstance(slash.left, Literal) and isinstance(first, Literal) and not slash.left.unit)


def _first_factor(run: Expr) -> tuple[Expr, list[Expr]]:
    if not isinstance(run, Binary) or run.operator != " ":
        return run, []
    first, rest = _first_factor(run.left)
    return first, [*rest, run.right]


def _loosened(node: Expr, ids: set[int], done: dict[int, Expr]) -> Expr:
    def change(child: Expr) -> Expr:
        return _loosened(child, ids, done)

    if not ids:
        return node
    if isinstance(node, Defined):
        if id(node.body) not in done:
            done[id(node.body)] = change(node.body)
        return rebuilt(replace(node, body=done[id(node.body)]), change)
    if id(node) not in ids or not isinstance(node, Binary):
        return rebuilt(node, change)
    first, rest = _first_factor(node.right)
    if isinstance(first, Literal) and not rest:
        number, ten = first.number, 10.0**first.number.power
        rest = [Literal(Number(ten, 0.0, f"10^{number.power}"))]
        first = Literal(Number(number.value / ten, number.step / ten, f"{number.value / ten:g}"), first.unit)
    loose: Expr = Binary("/", change(node.left), change(first))
    for factor in rest:
        loose = Binary("*", loose, change(factor))
    return loose


def with_gravity(formula: Expr, amount_of: Callable[[Literal | Ref], Amount]) -> Iterator[Expr]:
    """The formula with a plain 9.81 or 32.2 given the unit of an acceleration."""
    for node in walk(formula, into_definitions=False):
        amount = amount_of(node) if isinstance(node, Literal | Ref) else None
        for value, text in _GRAVITIES if amount and not amount.unit else ():
            if amount and math.isclose(amount.size.value, value, rel_tol=GRAVITY_SLACK):
                yield swapped(formula, node, Literal(exactly(amount.size.value), unit(text)))


def readings(
    formula: Expr, units: Sequence[Unit], amount_of: Callable[[Literal | Ref], Amount], worksheet: bool
) -> Iterator[Reading]:
    """`units` are those of the formula's values and of its result. The usual reading comes first."""
    turning = _turns(formula, units, worksheet)
    yield Reading(degrees=not worksheet, turns=turning[0])
    calls = [node for node in walk(formula) if isinstance(node, Call)]
    in_radians = any(call.function in INVERSE for call in calls) or any(
        worksheet or _may_be_radians(call.arguments[0], amount_of) for call in calls if call.function in TRIGONOMETRIC
    )
    options = (
        (True, False) if any(found.pounds for found in units) else (True,),
        (True, False) if any(found.kilograms for found in units) else (True,),
        (not worksheet, worksheet) if in_radians else (not worksheet,),
        turning,
        (1, 0) if any(call.function == "[]" for call in calls) else (1,),
    )
    for pounds, kilograms, degrees, turns, origin in list(product(*options))[1:]:
        yield Reading(pounds, kilograms, degrees, turns, origin)


def _turns(formula: Expr, units: Sequence[Unit], worksheet: bool) -> tuple[bool, ...]:
    """Whether a revolution may count as 2π, the likelier first. Between torque and power it must, once and no more."""
    if not any(found.turns for found in units):
        return (False,)
    if worksheet:
        return False, True
    if any(isinstance(node, Name) and node.key == "π" for node in walk(formula)):
        return (False,)
    has_factor = any(
        not is_coefficient(number.number.value) or number.number.value % 1 for number in plain_numbers(formula)
    )
    needs_radians = {unit("kW").kind, unit("N·m").kind} <= {found.kind for found in units}
    return (True,) if needs_radians and not has_factor else (False, True)


def _may_be_radians(angle: Expr, amount_of: Callable[[Literal | Ref], Amount]) -> bool:
    """A plain angle above 2π is in degrees; taking it as radians is the classic spreadsheet slip."""
    if not isinstance(unwrapped(angle), Literal | Ref) and any(isinstance(node, Name) for node in walk(angle)):
        return True
    try:
        quantity = evaluate(angle, amount_of)
    except EvaluationError:
        return True
    return abs(quantity.size.value) <= math.tau or not isinstance(unwrapped(angle), Literal | Ref)


def remark_on(reading: Reading, worksheet: bool) -> str:
    remarks = {
        "lb taken as a mass": not reading.pounds_weigh,
        "kg taken as a mass": not reading.kilograms_weigh,
        f"angles taken in {'degrees' if reading.degrees else 'radians'}": reading.degrees == worksheet,
        "a revolution taken as 2π": reading.turns,
        "arrays counted from 0": reading.origin == 0,
    }
    return "; ".join(remark for remark, applies in remarks.items() if applies)
