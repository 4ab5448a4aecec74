"""An angle is said to be from one axis, and is worked out from the other.

From the horizontal, a sling's angle is atan(height/run), asin(height/length) or acos(run/length). From the vertical,
the height and the run change places.

Faulty:

    Hook height above the lugs, H = 3.2 m
    Sling length, S = 4.0 m
    Sling angle from the vertical, β = asin(H/S) = 53.1°

Sound:

    Hook height above the lugs, H = 3.2 m
    Sling length, S = 4.0 m
    Sling angle from the vertical, β = acos(H/S) = 36.9°
"""

from collections.abc import Iterator
from math import isclose, pi

from parsers.model.expression import Call
from parsers.notation.rendering import text_of
from rules.context.stated_case import called
from rules.context.tracing import Traced, factors, traces
from rules.evaluate.functions import INVERSE
from rules.families.mechanics.directions import is_angle, side_of_triangle, slope_of
from rules.families.tolerances import NOTABLE_CORRECTION
from rules.findings.phrasing import amount, is_printed_as, mention
from rules.findings.review import Review
from rules.findings.rule import Finding, Severity, rule
from rules.knowledge.word_lists import STATICS_WORDS as WORDS

_AXES = {
    ("atan", "vertical", 1): "horizontal",
    ("atan", "vertical", -1): "vertical",
    ("asin", "vertical", 1): "horizontal",
    ("acos", "vertical", 1): "vertical",
    ("atan", "horizontal", 1): "vertical",
    ("atan", "horizontal", -1): "horizontal",
    ("asin", "horizontal", 1): "vertical",
    ("acos", "horizontal", 1): "horizontal",
}
"""The axis that an angle is from, by its function and by a side that is above or below the line."""


@rule("mechanics.sling-angle", Severity.ERROR)
def sling_angle(review: Review) -> Iterator[Finding]:
    for traced in review.once(traces).values():
        angle = traced.statement
        if is_angle(angle) and angle.unit and WORDS.says(called(angle), "angles.slings"):
            yield from _of_angle(traced, review)


def _of_angle(traced: Traced, review: Review) -> Iterator[Finding]:
    angle = traced.statement
    calls = [f.node for f in factors(traced.formula) if isinstance(f.node, Call) and f.node.function in INVERSE]
    slope = slope_of(angle, review.calculation, is_lift=True)
    if len(calls) != 1 or not slope or slope.axis == "included" or not angle.unit or not angle.value:
        return
    sides = [(f, side) for f in factors(calls[0].arguments[0]) if (side := traced.source(f.node, side_of_triangle))]
    axes = {_AXES.get((calls[0].function, side_of_triangle(side) or "", int(f.power))) for f, side in sides} - {None}
    expected = pi / 2 / angle.unit.size - angle.value
    if len(axes) == 1 and slope.axis not in axes and not isclose(expected, angle.value, rel_tol=NOTABLE_CORRECTION):
        yield Finding(
            f"{is_printed_as(angle)}, but {text_of(calls[0])} is the angle from the {axes.pop()}. "
            f"From the {slope.axis} it is {amount(expected, angle.unit, angle)}.",
            angle,
            expected,
            related=tuple(mention(side) for _, side in sides),
            guesses=traced.guesses(*(side for _, side in sides)),
            is_explained=True,
        )
