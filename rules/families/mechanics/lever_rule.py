"""The load on a support is worked from its own distance to the centre of gravity.

The nearer support takes the larger share, so each share is in proportion to the distance of the other support.

Faulty:

    Weight, W = 48 kN
    Distance from lug 1 to the centre of gravity, d1 = 0.9 m
    Distance between the lugs, L = 2.4 m
    Vertical load on lug 1, V1 = W d1/L = 18.0 kN

Sound:

    Weight, W = 48 kN
    Distance from lug 1 to the centre of gravity, d1 = 0.9 m
    Distance between the lugs, L = 2.4 m
    Vertical load on lug 1, V1 = W (L − d1)/L = 30.0 kN
"""

from collections.abc import Iterator
from math import isclose

from parsers.model.calculation import Statement
from parsers.model.expression import Binary, Expr, walk
from parsers.model.units import FORCE, LENGTH
from parsers.notation.rendering import text_of
from rules.context.stated_case import called
from rules.context.surroundings import in_si
from rules.context.tracing import Traced, addends, leaves, products, traces
from rules.families.mechanics.directions import side_of_triangle
from rules.families.mechanics.lift_points import are_rivals, point_of, points_in
from rules.families.tolerances import NOTABLE_CORRECTION, VANISHED
from rules.findings.phrasing import amount, how_far, is_printed_as, mention
from rules.findings.review import Review
from rules.findings.rule import Finding, Severity, rule
from rules.knowledge.word_lists import STATICS_WORDS as WORDS


@rule("mechanics.lever-rule", Severity.ERROR)
def lever_rule(review: Review) -> Iterator[Finding]:
    if not any(map(_is_arm, review.calculation.statements)):
        return
    for traced in review.once(traces).values():
        share, words = traced.statement, called(traced.statement)
        if share.kind != FORCE or WORDS.says(words, "levers.others") or WORDS.says(words, "forces.horizontal"):
            continue
        if (WORDS.says(words, "levers.shares") or not share.label) and (point := point_of(share)):
            yield from _of_share(traced, point)


def _is_arm(value: Statement) -> bool:
    """Whether it is the level distance from one named point to the centre of gravity."""
    return (
        value.kind == LENGTH
        and WORDS.says(called(value), "levers.centres")
        and not WORDS.says(value.label, "levers.others")
        and len(points_in(value.label)) == 1
    )


def _of_share(traced: Traced, point: str) -> Iterator[Finding]:
    share, all_leaves = traced.statement, leaves(traced.formula)
    arms = {id(leaf): arm for leaf in all_leaves if (arm := traced.source(leaf, _is_arm))}
    span = _span(traced)
    for arm in {arm.index: arm for arm in arms.values()}.values():
        (end,), distance = points_in(arm.label), in_si(arm) or 0
        if not span or not 0 < distance < span or not share.value:
            continue
        # A support takes all of a load that is over it, and none of one that is over the other.
        if end == point:
            moved, right = VANISHED**2, (span - distance) / distance
        elif are_rivals(end, point):
            moved, right = span / distance, distance / (span - distance)
        else:
            continue
        left = traced.result_with(traced.formula, {at: moved for at, other in arms.items() if other is arm})
        expected = (traced.result_with(traced.formula) or 0) * right
        if left is None or abs(left) > VANISHED * abs(share.value) or isclose(right, 1, rel_tol=NOTABLE_CORRECTION):
            continue
        yield Finding(
            f"{is_printed_as(share)}, from {text_of(traced.formula)}, which is the share of the other support. "
            f"The lever rule gives {amount(expected, share.unit, share)}: {how_far(share.value, expected)}.",
            share,
            expected,
            unsafe=right > 1,
            related=(mention(arm),),
            cause="The two distances are swapped.",
            guesses=traced.guesses(arm),
            is_explained=True,
        )
        return


def _span(traced: Traced) -> float | None:
    """The one length, or sum of two, that the formula divides by."""

    def lengths(node: Expr) -> list[Statement]:
        found = [traced.source(part, lambda value: value.kind == LENGTH) for part in addends(node)]
        return [value for value in found if value] if all(found) else []

    divisors = [factor.node for term in products(traced.formula) for factor in term if factor.power == -1]
    if any(isinstance(node, Binary) and node.operator == "-" for divisor in divisors for node in walk(divisor)):
        return None
    spans = {
        sum(in_si(value) or 0 for value in found)
        for found in map(lengths, divisors)
        if found and not any(side_of_triangle(value) in ("vertical", "along") for value in found)
    }
    return spans.pop() if len(spans) == 1 else None
