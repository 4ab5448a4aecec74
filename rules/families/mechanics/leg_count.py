"""A load is divided between more legs than the package says will carry it.

Four legs on a rigid load do not share it evenly, so a package often says that two or three are taken as effective.

Faulty:

    Only two of the four sling legs are assumed to carry the load.
    Weight, W = 90 kN
    Sling angle from the horizontal, θ = 60°
    Tension per leg, T = W/(4 sin(θ)) = 26.0 kN

Sound:

    Only two of the four sling legs are assumed to carry the load.
    Weight, W = 90 kN
    Sling angle from the horizontal, θ = 60°
    Tension per leg, T = W/(2 sin(θ)) = 52.0 kN
"""

import re
from collections.abc import Iterator
from functools import cache

from parsers.model.calculation import Passage
from parsers.model.units import FORCE
from parsers.notation.rendering import text_of
from rules.context.stated_amounts import sentences
from rules.context.stated_case import called, described
from rules.context.tracing import factors, traces
from rules.evidence.inferences import Inferred
from rules.findings.phrasing import amount, how_far, is_printed_as
from rules.findings.review import Review
from rules.findings.rule import Finding, Severity, rule
from rules.knowledge.word_lists import STATICS_WORDS as WORDS

_COUNTS = {"two": 2, "2": 2, "three": 3, "3": 3}
_MOST_LEGS = 4


@cache
def _carrying() -> re.Pattern[str]:
    count, legs = "(two|three|2|3)", f"(?:[a-z]+ ){{0,2}}?(?:{WORDS.alternation('legs.parts')})"
    return re.compile(
        rf"(?i)\b(?:only {count} (?!of ){legs}|{count} (?:out )?of (?:the )?(?:four|4)\b|{count} {legs} only"
        rf"|{count} {legs} (?:are|is|to be) (?:assumed|taken|considered))"
    )


@rule("mechanics.leg-count", Severity.ERROR)
def leg_count(review: Review) -> Iterator[Finding]:
    said = dict(_said(review))
    if len(said) != 1:
        return
    ((count, passage),) = said.items()
    shares = []
    for traced in review.once(traces).values():
        value, words = traced.statement, called(traced.statement)
        if value.kind == FORCE and WORDS.says(words, "legs.parts") and not WORDS.says(described(value), "legs.others"):
            divisors = [traced.value(factor.node) for factor in factors(traced.formula) if factor.power == -1]
            shares += [(traced, number) for number in divisors if number in range(2, _MOST_LEGS + 1)]
    # The case of all four legs may be shown beside the one that governs.
    if not shares or any(number and number <= count for _, number in shares):
        return
    traced, number = shares[0]
    value = traced.statement
    assert value.value and number
    expected = (traced.result_with(traced.formula) or 0) * number / count
    yield Finding(
        f"{is_printed_as(value)}, from {text_of(traced.formula)}, which shares the load between {number:g} legs. "
        f"The text lets {count} carry it, which gives {amount(expected, value.unit, value)}: "
        f"{how_far(value.value, expected)}.",
        value,
        expected,
        unsafe=True,
        related=(("The legs that carry the load", passage.place),),
        guesses=Inferred.SAME_NAME.of(),
    )


def _said(review: Review) -> Iterator[tuple[int, Passage]]:
    for text, passage in sentences(review.calculation.passages):
        is_about = WORDS.says(text, "legs.parts") and WORDS.says(text, "legs.carrying")
        if is_about and not WORDS.says(text, "legs.hedges") and (match := _carrying().search(text)):
            yield _COUNTS[next(filter(None, match.groups())).lower()], passage
