"""A sentence gives a factor, a sling angle or a main dimension another value than the calculation takes.

The factors on a load are compared, and so are the angle of the slings, a span, a reach and a working radius. The
calculation must have one input of that name, and the sentence's figure must be in none of its values.

Faulty:

    The lift is made with a dynamic factor of 1.3.
    Weight, W = 50 kN
    Dynamic factor, DAF = 1.1
    Design load, F = DAF W = 55 kN

Sound:

    The lift is made with a dynamic factor of 1.3.
    Weight, W = 50 kN
    Dynamic factor, DAF = 1.3
    Design load, F = DAF W = 65 kN
"""

import re
from collections.abc import Iterator, Sequence
from math import degrees, isclose

from parsers.model.calculation import Passage, Statement
from parsers.model.units import LENGTH
from parsers.support.patterns import regex
from rules.checks.dependencies import is_pure
from rules.context.stated_amounts import AMOUNT, amount_in, in_unit_of, is_value_of, sentences
from rules.context.stated_case import called, label_of
from rules.context.stated_factors import stated_factors
from rules.context.surroundings import in_si, is_typed
from rules.context.usage import forms_of
from rules.evidence.inferences import Inferred
from rules.families.tolerances import NOTABLE_CORRECTION, STALE_RANGE, STALE_SLACK
from rules.findings.phrasing import is_printed_as
from rules.findings.review import Review
from rules.findings.rule import Finding, Severity, rule
from rules.knowledge.word_lists import STATICS_WORDS as WORDS

_DEGREES = regex(r"([0-9]+(?:\.[0-9]+)?) ?(?:°|º|deg(?:rees)?\b)")
_RIGHT_ANGLE = 90


@rule("consistency.stated-value", Severity.WARNING, rests_on=Inferred.SAME_NAME)
def stated_value(review: Review) -> Iterator[Finding]:
    values = [value for value in review.calculation.statements if value.value and value.form != "prose"]
    prose = [
        (text, passage)
        for text, passage in sentences(review.calculation.passages)
        if "\t" not in text and not WORDS.says(text, "stated.hedges") and not WORDS.says(text, "revisions.marks")
    ]
    for finding in (*_of_factors(values, review), *_of_angle(values, prose), *_of_lengths(values, prose)):
        if finding.subject and is_typed(finding.subject, review.ledger):
            yield finding


def _finding(value: Statement, text: str, expected: float, passage: Passage) -> Finding:
    return Finding(
        f"{is_printed_as(value)}, but the text says “{text.strip(' .')}”.",
        value,
        expected,
        related=(("The text", passage.place),),
        guesses=Inferred.DESCRIBED.of(text.strip(" ."), f"about {value.name}"),
    )


def _only(values: Sequence[Statement]) -> Statement | None:
    return values[0] if len({value.value for value in values}) == 1 else None


def _of_factors(values: Sequence[Statement], review: Review) -> Iterator[Finding]:
    stated = review.once(stated_factors)
    for kind in dict.fromkeys(factor.kind for factor in stated):
        said = [factor for factor in stated if factor.kind == kind]
        value = _only([v for v in values if is_pure(v) and kind in WORDS.named(called(v), "factors")])
        if not value or any(isclose(f.size, form, rel_tol=STALE_SLACK) for f in said for form in forms_of(value)):
            continue
        is_allowance = (value.value or 0) < 1 < said[0].size
        expected = (said[0].size - 1) * 100 if value.unit else said[0].size - is_allowance
        yield _finding(value, said[0].text, expected, said[0].passage)


def _of_angle(values: Sequence[Statement], prose: Sequence[tuple[str, Passage]]) -> Iterator[Finding]:
    """A sentence and an input may measure one angle from different axes."""
    angles = [value for value in values if value.unit and value.unit.angle]
    value = _only([angle for angle in angles if WORDS.says(called(angle), "angles.slings")])
    own = WORDS.named(called(value), "axes") if value else frozenset()
    if not value or not value.unit or len(own) != 1 or "included" in own:
        return
    said = []
    for text, passage in prose:
        numbers, axes = list(_DEGREES.finditer(text)), WORDS.named(text, "axes")
        if len(numbers) == len(axes) == 1 and "included" not in axes and WORDS.says(text, "angles.slings"):
            size = float(numbers[0][1])
            said.append((size if axes == own else _RIGHT_ANGLE - size, text, passage))
    known = [degrees(in_si(angle) or 0) for angle in angles]
    if said and not any(isclose(size, other, rel_tol=NOTABLE_CORRECTION) for size, _, _ in said for other in known):
        size, text, passage = said[0]
        # A calculation may well be made for a flatter sling than is rigged.
        if (size < degrees(in_si(value) or 0)) == ("horizontal" in own):
            yield _finding(value, text, size / degrees(value.unit.size), passage)


def _of_lengths(values: Sequence[Statement], prose: Sequence[tuple[str, Passage]]) -> Iterator[Finding]:
    lengths = [value for value in values if value.kind == LENGTH]
    for name in WORDS["stated.lengths"]:
        value = _only([length for length in lengths if name in label_of(length).lower()])
        if not value or not label_of(value).lower().startswith(name):
            continue
        pattern = re.compile(rf"(?i)\b{name} (?:of |is )?({AMOUNT})|(?<![\w.,-])({AMOUNT}) {name}\b")
        found = [(m[0], amount_in(m[1] or m[2]), passage) for text, passage in prose for m in pattern.finditer(text)]
        said = [(text, n, passage) for text, n, passage in found if n and n.unit and n.unit.kind == LENGTH]
        if said and not any(is_value_of(number, length) for _, number, _ in said for length in lengths):
            text, number, passage = said[0]
            expected = in_unit_of(number, value)
            if 1 + NOTABLE_CORRECTION < expected / (value.value or 1) < STALE_RANGE[1]:
                yield _finding(value, text, expected, passage)
