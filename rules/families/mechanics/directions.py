"""Which axis an angle is measured from, and which way a force acts, as far as the package says."""

from collections.abc import Mapping
from math import pi, radians
from typing import Literal, NamedTuple

from parsers.model.calculation import Calculation, Statement
from parsers.model.expression import Call
from parsers.model.units import FORCE, LENGTH
from parsers.support.patterns import regex
from rules.context.stated_case import called, described, label_of
from rules.context.tracing import Traced, addends, factors, leaves
from rules.evaluate.functions import TRIGONOMETRIC
from rules.families.tolerances import MAX_ROLE_DEPTH
from rules.knowledge.word_lists import STATICS_WORDS as WORDS

Direction = Literal["along", "vertical", "horizontal"]

_CLAUSE = regex(r"[^.;\t\n]+(?:\.[0-9][^.;\t\n]*)*")
_DEGREES = regex(r"([0-9]+(?:\.[0-9]+)?) ?(?:°|º|deg)")


class Slope(NamedTuple):
    angle: Statement
    axis: str
    """A list of `[axes]`."""
    rise: float
    """From the horizontal, in radians."""
    step: float
    """The worth of its last digit, in radians."""

    @property
    def words(self) -> str:
        measured = "between the legs" if self.axis == "included" else f"from the {self.axis}"
        return f"{self.angle.symbol or 'The angle'} = {self.angle.printed} is measured {measured}"


def is_angle(value: Statement) -> bool:
    return (
        value.unit.angle
        if value.unit
        else "angle" in label_of(value).lower() and "factor" not in label_of(value).lower()
    )


def slope_of(angle: Statement, calculation: Calculation, is_lift: bool) -> Slope | None:
    """Of the angle of a sling or of a force. In a lift, an angle that names nothing else is one."""
    words = described(angle)
    is_of_force = WORDS.says(words, "angles.slings") or WORDS.says(words, "angles.forces")
    if not angle.value or WORDS.says(called(angle), "angles.others") or not (is_of_force or is_lift):
        return None
    axes = WORDS.named(called(angle), "axes") or WORDS.named(words, "axes") or _axes_in_text(angle, calculation)
    size = angle.value * angle.unit.size if angle.unit else radians(angle.value)
    if len(axes) != 1:
        return None
    (axis,) = axes
    rise = {"horizontal": size, "vertical": pi / 2 - size, "included": (pi - size) / 2}[axis]
    step = abs(size / angle.value) * angle.number.step if angle.number else 0
    return Slope(angle, axis, rise, step) if step / 2 < rise < (pi - step) / 2 else None


def _axes_in_text(angle: Statement, calculation: Calculation) -> frozenset[str]:
    """By the sentences that have this angle's number or symbol, or that speak of sling angles and give no number."""
    found: frozenset[str] = frozenset()
    own_lines = {value.place for value in calculation.statements if value is not angle and is_angle(value)}
    for passage in calculation.passages:
        if passage.place in own_lines or "=" in passage.text or not WORDS.named(passage.text, "axes"):
            continue
        for clause in _CLAUSE.findall(passage.text):
            numbers = [float(number) for number in _DEGREES.findall(clause)]
            is_general = WORDS.says(clause, "angles.slings") and WORDS.says(called(angle), "angles.slings")
            is_named = bool(angle.symbol) and angle.symbol in clause.split()
            if not WORDS.says(clause, "angles.others") and (
                angle.value in numbers if numbers else is_named or (is_general and "angle" in clause.lower())
            ):
                found |= WORDS.named(clause, "axes")
    return found


def named_direction(force: Statement) -> Direction | None:
    """What its own words say."""
    words = called(force)
    if WORDS.says(words, "forces.others"):
        return None
    is_vertical, is_horizontal = WORDS.says(words, "forces.vertical"), WORDS.says(words, "forces.horizontal")
    # "Sling load at 60° from horizontal" names the axis of its angle, and "vertical hitch" a rating.
    if (is_vertical or is_horizontal) and not WORDS.named(words, "axes") and not WORDS.says(words, "forces.ratings"):
        return None if is_vertical and is_horizontal else "vertical" if is_vertical else "horizontal"
    if WORDS.says(words, "angles.slings") and WORDS.says(words, "forces.pulls"):
        is_effect = WORDS.says(words, "forces.squeezes") or (
            WORDS.says(words, "forces.effects") and not WORDS.says(words, "forces.tension")
        )
        return None if is_effect else "along"
    if "component" in words.lower() or not force.label:
        if force.key in WORDS["forces.vertical_symbols"]:
            return "vertical"
        if force.key in WORDS["forces.horizontal_symbols"]:
            return "horizontal"
    return None


def is_resolved(force: Statement, traces: Mapping[int, Traced], depth: int = MAX_ROLE_DEPTH) -> bool:
    """Whether an angle, or a ratio of lengths, has gone into a force already."""
    traced = traces.get(force.index)
    if not traced or not depth:
        return False
    parts = [factor.node for term in addends(traced.formula) for factor in factors(term)]
    if any(isinstance(node, Call) and node.function in (*TRIGONOMETRIC, "sqrt") for node in parts):
        return True
    inputs = [source for leaf in leaves(traced.formula) for source in traced.sources(leaf)[:1]]
    if any(WORDS.says(called(value), "angles.factors") or side_of_triangle(value) for value in inputs):
        return True
    return any(is_resolved(value, traces, depth - 1) for value in inputs if value.kind == FORCE)


def side_of_triangle(length: Statement) -> Direction | None:
    """The sling itself, the height of the hook over its end, or the level distance between the two."""
    if length.kind != LENGTH:
        return None
    sides: dict[str, Direction] = {"lengths": "along", "heights": "vertical", "runs": "horizontal"}
    found = [side for name, side in sides.items() if WORDS.says(called(length), f"angles.{name}")]
    return found[0] if len(found) == 1 else None
