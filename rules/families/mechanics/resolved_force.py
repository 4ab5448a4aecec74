"""A sling's tension, or a component of it, does not follow from the stated angle.

With θ from the horizontal, a leg that lifts V has the tension V/sin θ, and a tension T has the components T sin θ
upward and T cos θ inward. From the vertical, sine and cosine change places. The same holds for the ratio of a leg's
length to its height. Where the package does not say which axis the angle is from, a tension is still never less than
the load that it lifts.

Faulty:

    Lifted weight, W = 84 kN
    Sling angle from the horizontal, θ = 50°
    Tension in each leg, T = W/(2 cos(θ)) = 65.3 kN

Sound:

    Lifted weight, W = 84 kN
    Sling angle from the horizontal, θ = 50°
    Tension in each leg, T = W/(2 sin(θ)) = 54.8 kN
"""

from collections.abc import Iterator, Mapping
from math import cos, isclose, prod, sin
from typing import NamedTuple

from parsers.model.calculation import Statement
from parsers.model.expression import Binary, Call, Expr, Literal, swapped, walk
from parsers.model.numbers import exactly
from parsers.model.units import FORCE
from parsers.notation.rendering import text_of
from rules.context.stated_case import called, label_of
from rules.context.surroundings import whole_text
from rules.context.tracing import Factor, Product, Traced, leaves, products, traces
from rules.evaluate.functions import TRIGONOMETRIC
from rules.families.mechanics.directions import (
    Direction,
    Slope,
    is_angle,
    is_resolved,
    named_direction,
    side_of_triangle,
    slope_of,
)
from rules.families.tolerances import NOTABLE_CORRECTION, SAME_TRIGONOMETRY
from rules.findings.phrasing import amount, how_far, is_printed_as, mention
from rules.findings.review import Review
from rules.findings.rule import Finding, Severity, rule
from rules.knowledge.word_lists import STATICS_WORDS as WORDS

_Powers = tuple[int, int]
"""Of the sine and the cosine of the angle from the horizontal."""
_SIN, _COS, _TAN, _COT, _BY_SIN, _BY_COS = (1, 0), (0, 1), (1, -1), (-1, 1), (-1, 0), (0, -1)
_SPELLED = {
    _SIN: ("× sin", "× cos"),
    _COS: ("× cos", "× sin"),
    _TAN: ("× tan", "/ tan"),
    _COT: ("/ tan", "× tan"),
    _BY_SIN: ("/ sin", "/ cos"),
    _BY_COS: ("/ cos", "/ sin"),
}
"""For an angle from the horizontal, and for one from the vertical."""
_MENDED: Mapping[str, Mapping[_Powers, _Powers]] = {
    "along": dict.fromkeys((_SIN, _COS, _TAN, _COT, _BY_COS), _BY_SIN),
    "along, or a rating": {_BY_COS: _BY_SIN, _COT: _BY_SIN},
    "along, from horizontal": {_BY_SIN: _BY_COS},
    # A load is often taken to act along the sling whatever it is called, so only a swap is certain.
    "vertical": {_COS: _SIN, _COT: _TAN},
    "horizontal": {_SIN: _COS, _TAN: _COT},
    "horizontal, from vertical": {_SIN: _COT, _TAN: _COT, _COS: _COT},
    "horizontal, from along": {_SIN: _COS, _TAN: _COS},
    "vertical, from along": {_COS: _SIN, _COT: _SIN, _BY_SIN: _SIN, _BY_COS: _SIN},
    "rating": {_COS: _SIN, _BY_SIN: _SIN, _BY_COS: _SIN},
    "factor": {_BY_COS: _BY_SIN, _COS: _SIN, _COT: _BY_SIN},
}
"""For what is sought, each wrong function with the right one."""
_NAMES = {"along": "a leg's tension", "vertical": "the vertical component", "horizontal": "the horizontal component"}
_NAMES |= {"rating": "the load that the legs can lift", "factor": "the factor"}


class _Lift(NamedTuple):
    review: Review
    traces: Mapping[int, Traced]
    has_slings: bool
    has_spreader: bool


@rule("mechanics.resolved-force", Severity.ERROR, supersedes=("rigging.angle-factor",))
def resolved_force(review: Review) -> Iterator[Finding]:
    if not any(
        is_angle(v) or _is_angle_factor(v) or side_of_triangle(v) == "along" for v in review.calculation.statements
    ):
        return
    text = whole_text(review.calculation)
    lift = _Lift(review, review.once(traces), WORDS.says(text, "angles.lifting"), WORDS.says(text, "forces.spreaders"))
    for traced in lift.traces.values():
        if traced.statement.kind != FORCE and not _is_angle_factor(traced.statement):
            continue
        terms = list(products(traced.formula))
        turned = [term for term in terms if any(map(_is_trigonometric, term))]
        calls = [node for node in walk(traced.formula) if isinstance(node, Call) and node.function in TRIGONOMETRIC]
        # Several terms with angles are a change of axes, or a balance of several forces.
        if len(turned) == 1 and len(calls) == sum(map(_is_trigonometric, turned[0])):
            yield from _by_angle(traced, turned[0], lift)
        elif len(terms) == 1 and not calls:
            yield from _by_lengths(traced, terms[0])
            yield from _by_factor(traced, terms[0])


def _is_trigonometric(factor: Factor) -> bool:
    return isinstance(factor.node, Call) and factor.node.function in TRIGONOMETRIC and abs(factor.power) == 1


def _by_angle(traced: Traced, term: Product, lift: _Lift) -> Iterator[Finding]:
    angles = [(factor, _angle_in(factor.node, traced)) for factor in term if _is_trigonometric(factor)]
    slopes = [(f, slope) for f, a in angles if a and (slope := slope_of(a, lift.review.calculation, lift.has_slings))]
    rest = [factor for factor in term if not _is_trigonometric(factor)]
    inputs = [source for f in rest for leaf in leaves(f.node) for source in traced.sources(leaf)[:1]]
    forces = [value for value in inputs if value.kind == FORCE]
    sought = _sought(traced.statement, forces, lift)
    if not sought or any(side_of_triangle(value) for value in inputs):
        return
    if len(slopes) == 1:
        yield from _against_slope(traced, *slopes[0], sought)
    elif len(angles) == 1 and sought == "along" and (angle := angles[0][1]):
        yield from _below_its_load(traced, angles[0][0], angle)


def _angle_in(call: Expr, traced: Traced) -> Statement | None:
    found = {angle.index: angle for leaf in leaves(call) if (angle := traced.source(leaf, is_angle))}
    return next(iter(found.values())) if len(found) == 1 else None


def _sought(result: Statement, forces: list[Statement], lift: _Lift) -> str | None:
    """A key of `_MENDED`."""
    words, direction = called(result), named_direction(result)
    if result.kind != FORCE:
        return "factor"
    if WORDS.says(words, "forces.ratings") and not WORDS.says(words, "forces.needs"):
        rated = [called(force) for force in forces if WORDS.says(called(force), "forces.ratings")]
        is_of_leg = any(WORDS.says(label, "angles.slings") for label in rated)
        # A leg's tension under the rated load of the whole is often called its working load.
        return "rating" if is_of_leg and direction != "horizontal" else None
    if not direction and not WORDS.says(words, "forces.others"):
        if lift.has_spreader and (WORDS.says(words, "forces.squeezes") or WORDS.says(words, "forces.axial")):
            direction = "horizontal"
        elif lift.has_slings and _is_bare_tension(result):
            direction = "along"
    if any(WORDS.says(called(force), "forces.others") for force in forces):
        return None
    bases: set[Direction | None] = {named_direction(force) for force in forces}
    base = bases.pop() if len(bases) == 1 else None
    if direction == "along" and base != "horizontal":
        # "Load per leg" may be the vertical share, which only the next step turns along the sling.
        is_tension = base == "along" and any(WORDS.says(called(force), "forces.tension") for force in forces)
        is_turned = base != "vertical" and any(is_resolved(force, lift.traces) for force in forces)
        # A "sling load" that is worked from a rating may be what the slings can lift.
        is_of_rating = any(WORDS.says(called(force), "forces.ratings") for force in forces)
        is_unclear = (is_of_rating or base == "along") and not WORDS.says(words, "forces.in_one_leg")
        return None if is_tension or is_turned else "along, or a rating" if is_unclear else "along"
    if direction == base or (direction == "vertical" and base == "horizontal"):
        return None
    if direction == "horizontal" and base == "along" and not any(is_resolved(f, lift.traces) for f in forces):
        return "horizontal"
    return f"{direction}, from {base}" if f"{direction}, from {base}" in _MENDED else direction


def _is_bare_tension(result: Statement) -> bool:
    """A tension that is called nothing else, under a heading that speaks of slings. On a lug, it is a component."""
    title = result.section.title
    return label_of(result).lower() in WORDS["forces.tension"] and (not title or WORDS.says(title, "angles.slings"))


def _size(powers: _Powers, rise: float) -> float:
    return float(sin(rise) ** powers[0] * cos(rise) ** powers[1])


def _may_be(size: float, powers: _Powers, slope: Slope) -> bool:
    """The formula may have been worked with more digits of the angle than are printed."""
    low, high = sorted(_size(powers, slope.rise + side * slope.step / 2) for side in (-1, 1))
    return low * (1 - SAME_TRIGONOMETRY) <= size <= high * (1 + SAME_TRIGONOMETRY)


def _with_size(traced: Traced, factor: Factor, size: float) -> float | None:
    """The result, were this factor to contribute `size`."""
    return traced.result_with(swapped(traced.formula, factor.node, Literal(exactly(size**factor.power))))


def _against_slope(traced: Traced, factor: Factor, slope: Slope, sought: str) -> Iterator[Finding]:
    statement, used = traced.statement, traced.value(factor.node)
    if not used or not statement.value:
        return
    used **= factor.power
    fitting = [p for p in _SPELLED if _may_be(used, p, slope)]
    if not fitting or any(powers not in _MENDED[sought] for powers in fitting):
        return
    right = _MENDED[sought][fitting[0]]
    expected = _with_size(traced, factor, _size(right, slope.rise))
    if not expected or isclose(expected, statement.value, rel_tol=NOTABLE_CORRECTION):
        return
    name = slope.angle.symbol or slope.angle.printed
    function = f"{_SPELLED[right][slope.axis != 'horizontal']}({name}{'/2' if slope.axis == 'included' else ''})"
    is_in_degrees = any(isinstance(leaf, Literal) and leaf.unit for leaf in leaves(factor.node))
    is_swap = fitting[0] == right[::-1]
    yield Finding(
        f"{is_printed_as(statement)}, from {text_of(traced.formula)}. {slope.words}, so "
        f"{_NAMES[sought.partition(',')[0]]} takes “{function}”, which gives "
        f"{amount(expected, statement.unit, statement)}: {how_far(statement.value, expected)}.",
        statement,
        expected,
        unsafe=statement.kind == FORCE and (abs(expected) < abs(statement.value)) == (sought == "rating"),
        related=(mention(slope.angle),),
        cause="The angle is taken from the other axis." if is_swap else None,
        guesses=() if is_in_degrees else traced.guesses(slope.angle),
        is_explained=True,
    )


def _below_its_load(traced: Traced, factor: Factor, angle: Statement) -> Iterator[Finding]:
    """From either axis, a tension is its load divided by a sine or a cosine."""
    statement, used = traced.statement, traced.value(factor.node)
    assert isinstance(factor.node, Call)
    is_of_sling = WORDS.says(called(angle), "angles.slings") and not WORDS.says(called(angle), "angles.others")
    if not used or not is_of_sling or not 0 < used**factor.power < 1 - NOTABLE_CORRECTION:
        return
    load = _with_size(traced, factor, 1)
    is_inverted = factor.node.function in ("sin", "cos")
    expected = _with_size(traced, factor, 1 / used) if is_inverted else None
    if load:
        yield Finding(
            f"{is_printed_as(statement)}, from {text_of(traced.formula)}. That is less than the "
            f"{amount(load, statement.unit, statement)} that the leg lifts, and an inclined leg always carries more.",
            statement,
            expected,
            unsafe=True,
            related=(mention(angle),),
            cause=f"It is multiplied by {text_of(factor.node)}, where it should be divided." if is_inverted else None,
            guesses=traced.guesses(angle),
            is_explained=True,
        )


def _by_lengths(traced: Traced, term: Product) -> Iterator[Finding]:
    statement = traced.statement
    sides = [(factor, side) for factor in term if (side := traced.source(factor.node, side_of_triangle))]
    powers = {side_of_triangle(side): factor.power for factor, side in sides}
    if len(sides) != 2 or powers != {"vertical": 1, "along": -1} or named_direction(statement) != "along":
        return
    if WORDS.says(called(statement), "forces.ratings") or not statement.value:
        return
    ratio = prod((traced.value(factor.node) or 1) ** factor.power for factor, _ in sides)
    expected = traced.result_with(Binary("/", traced.formula, Literal(exactly(ratio**2))))
    if expected and ratio < 1 - NOTABLE_CORRECTION:
        yield Finding(
            f"{is_printed_as(statement)}, from {text_of(traced.formula)}. A leg's tension is its vertical load times "
            f"its length over its height, which gives {amount(expected, statement.unit, statement)}: "
            f"{how_far(statement.value, expected)}.",
            statement,
            expected,
            unsafe=True,
            related=tuple(mention(side) for _, side in sides),
            cause="The ratio is upside down.",
            guesses=traced.guesses(*(side for _, side in sides)),
            is_explained=True,
        )


def _is_angle_factor(value: Statement) -> bool:
    return not value.unit and WORDS.says(called(value), "angles.factors")


def _by_factor(traced: Traced, term: Product) -> Iterator[Finding]:
    """The factor for an angle is tabulated both ways up: below 1 for a rating, and above 1 for a load."""
    statement = traced.statement
    found = [(factor, value) for factor in term if (value := traced.source(factor.node, _is_angle_factor))]
    forces = [force for factor in term if (force := traced.source(factor.node, lambda value: value.kind == FORCE))]
    if len(found) != 1 or named_direction(statement) != "along" or not statement.value:
        return
    if any(WORDS.says(called(force), "forces.ratings") for force in (statement, *forces)):
        return
    factor, value = found[0]
    used = (value.value or 1) ** factor.power
    expected = _with_size(traced, factor, 1 / used) if 0 < used < 1 - NOTABLE_CORRECTION else None
    if expected and WORDS.says(called(statement), "forces.in_one_leg"):
        yield Finding(
            f"{is_printed_as(statement)}, from {text_of(traced.formula)}. {value.name} makes it less than the load "
            f"that the leg lifts. The other way up, it gives {amount(expected, statement.unit, statement)}.",
            statement,
            expected,
            unsafe=True,
            related=(mention(value),),
            guesses=traced.guesses(value),
            is_explained=True,
        )
