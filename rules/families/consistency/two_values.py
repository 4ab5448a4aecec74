"""One quantity is given twice, under the same label, symbol and unit, with two values.

That is an input in two lines running, or a result of the whole package that a later section types in again. One
of the two is stale, or was meant to be in another unit. A later step may have used either.

Faulty:

    Payload, W = 1200 kg
    Payload, W = 2646 kg

Sound:

    Payload, W = 1200 kg
    Payload, W = 2646 lb
"""

import re
from collections.abc import Iterator
from itertools import pairwise

from parsers.model.calculation import count_up_to
from rules.checks.tolerances import SHORT_WORD_LENGTH
from rules.evidence.inferences import Inferred
from rules.families.consistency.part_sizes import marks_in
from rules.findings.phrasing import is_printed_as, mention
from rules.findings.review import Review
from rules.findings.rule import Finding, Severity, rule


@rule("consistency.two-values", Severity.WARNING, rests_on=Inferred.SAME_NAME)
def two_values(review: Review) -> Iterator[Finding]:
    for first, second in pairwise(review.calculation.statements):
        alike = (first.label, first.key, first.unit, first.section) == (
            second.label,
            second.key,
            second.unit,
            second.section,
        )
        if not (
            alike
            and first.key
            and first.unit
            and len(first.label) > SHORT_WORD_LENGTH
            and first.number
            and second.number
        ):
            continue
        are_cases = first.case is not None or first.place == second.place or (second.note and second.note != first.note)
        are_inputs = all(
            review.ledger[value].is_underived and value.form in ("row", "line") for value in (first, second)
        )
        if are_inputs and not are_cases and first.value != second.value:
            message = f"{second.name} is given as {first.printed}, and in the next line as {second.printed}."
            passages = review.calculation.passages
            is_next = count_up_to(passages, second.index) - count_up_to(passages, first.index) <= 1
            guesses = () if is_next else Inferred.LINES_BETWEEN.of()
            yield Finding(message, second, related=(mention(first),), guesses=guesses)
    yield from _retyped(review)


def _retyped(review: Review) -> Iterator[Finding]:
    for values in review.ledger.binder.symbols.by_key.values():
        if len(values) != 2 or not all(value.number and value.unit and value.form != "prose" for value in values):
            continue
        result, typed = values
        alike = (result.label.lower(), result.unit) == (typed.label.lower(), typed.unit) and " " in typed.label
        if not alike or not result.formulas or typed.note or typed.assigned or typed.section is result.section:
            continue
        # A result under the heading of one part, or of one case, does not hold for the next.
        is_general = not marks_in(result.section.title) and not re.search("[0-9]$", typed.section.title)
        if is_general and review.ledger[typed].is_underived:
            message = f"{is_printed_as(typed)}, but it is worked out as {result.printed} above."
            yield Finding(message, typed, result.value, severity=Severity.WARNING, related=(mention(result),))
