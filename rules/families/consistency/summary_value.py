"""A summary's sentence, or a row of its table of checks, has a figure that the body does not.

A sentence is matched to a result by its label, and a row to a check by its name. The figure is reported only if it is
found nowhere in the body, as happens when a calculation is revised and its summary is not.

Faulty:

    # Summary
    The bearing stress is 86 MPa.
    # Pin
    Load, P = 48 kN
    Area, A = 400 mm²
    Bearing stress, f = P/A = 120 MPa

Sound:

    # Summary
    The bearing stress is 120 MPa.
    # Pin
    Load, P = 48 kN
    Area, A = 400 mm²
    Bearing stress, f = P/A = 120 MPa
"""

from collections import Counter
from collections.abc import Iterator, Sequence

from parsers.model.calculation import Passage, Statement
from parsers.model.expression import Literal
from parsers.model.numbers import shown
from parsers.notation.lexicon import Lexicon
from parsers.notation.tokens import Token, tokenize
from rules.bind.symbols import label_words
from rules.checks.check import Check, assess, printed_amounts
from rules.checks.dependencies import FACTOR
from rules.checks.implied import size_of
from rules.context.summaries import is_summary
from rules.evidence.inferences import Inferred
from rules.families.tolerances import (
    MAX_SUMMARY_ITEMS,
    SAME_FIGURE,
    SUMMARY_LABEL_WORDS,
    SUMMARY_LEAD_TOKENS,
    SUMMARY_SENTENCE_LENGTH,
)
from rules.findings.phrasing import mention
from rules.findings.review import Review
from rules.findings.rule import Finding, Severity, rule
from rules.knowledge.roles import has_role, side_of
from rules.knowledge.word_lists import TERMS


@rule("consistency.summary-value", Severity.WARNING, rests_on=Inferred.SAME_NAME)
def summary_value(review: Review) -> Iterator[Finding]:
    summaries = [passage for passage in review.calculation.passages if is_summary(passage.section)]
    body = (
        [s for s in review.calculation.statements if s.value and s.unit and not is_summary(s.section)]
        if summaries
        else []
    )
    for passage in [passage for passage in summaries if passage.kind == "line" and "=" not in passage.text][
        :MAX_SUMMARY_ITEMS
    ]:
        yield from _sentence(passage, body, review)
    rows = [c for c in review.checks if c.subject and c.subject.form == "table" and is_summary(c.section)]
    checks = [check for check in review.checks if not is_summary(check.section)] if rows else []
    for row in rows[:MAX_SUMMARY_ITEMS]:
        yield from _row(row, checks, review)


def _sentence(passage: Passage, body: Sequence[Statement], review: Review) -> Iterator[Finding]:
    tokens = tokenize(passage.text[:SUMMARY_SENTENCE_LENGTH], Lexicon())
    own = review.calculation.statements[passage.position : passage.position + 1]
    for at, token in enumerate(tokens):
        claim = token.literal
        if not claim or not claim.unit or any(value.value == claim.number.value for value in own):
            continue
        alike = [value for value in body if value.kind == claim.unit.kind]
        result = _spoken_of(tokens[max(0, at - SUMMARY_LEAD_TOKENS) : at], alike, review)
        if result and not any(_is_rounding(claim, value, SAME_FIGURE if value is result else 0) for value in alike):
            higher = claim.number.value * claim.unit.size > size_of(result)
            flatters = side_of(result) == ("capacity" if higher else "demand")
            yield Finding(
                f"The summary gives {claim.number.text} {claim.unit.text} for {result.name}, which the calculation "
                f"finds to be {result.printed}.",
                severity=Severity.ERROR if flatters else Severity.WARNING,
                place=passage.place,
                value=claim.number.value,
                related=(mention(result),),
            )


def _spoken_of(before: Sequence[Token], values: Sequence[Statement], review: Review) -> Statement | None:
    """The result whose label, or "maximum stress", stands before "is" or "of"."""
    words = [token.text.lower() for token in before]
    links = 0
    while words and words[-1] in TERMS.word_set("summaries.links"):
        links += len(words.pop())
    results = [value for value in values if review.ledger[value].status != "input"] if links else []
    is_limit = TERMS.says(" ".join(words[-SUMMARY_LABEL_WORDS:]), "summaries.limits")
    for count in range(SUMMARY_LABEL_WORDS, 1, -1):
        label = label_words(" ".join(words[-count:]))
        named = [value for value in results if len(label) > 1 and label_words(value.label) == label]
        if named and is_limit == TERMS.says(named[0].label, "summaries.limits"):
            return named[0] if len(named) == 1 else None
    if (
        not is_limit
        and words[-1:] in (["stress"], ["deflection"])
        and TERMS.says("".join(words[-2:-1]), "factors.greatest")
    ):
        return max((value for value in results if has_role(value, words[-1])), key=size_of, default=None)
    return None


def _is_rounding(claim: Literal, value: Statement, leeway: float) -> bool:
    assert claim.unit
    gap = abs(claim.number.value * claim.unit.size - size_of(value))
    return gap <= max(claim.number.step * claim.unit.size, leeway * size_of(value))


def _row(row: Check, checks: Sequence[Check], review: Review) -> Iterator[Finding]:
    words = set(label_words(row.name.rpartition(": ")[2])) - {"check"}
    named = [check for check in checks if words and words <= set(label_words(f"{check.name} {check.section.title}"))]
    named = [check for check in checks if check.number == row.number][:1] or named
    claimed, found = _reserve(row, review), _reserve(named[0], review) if len(named) == 1 else None
    if not claimed or not found or not row.subject or not row.subject.number:
        return
    numbers = [value.number for value in (row.subject, named[0].subject) if value and value.number]
    leeway = max(SAME_FIGURE, sum(number.step / abs(number.value or 1) for number in numbers))
    cells = [cell for cell in (row.subject, *row.subject.row) if cell.number]
    if any(review.ledger[cell].status == "mismatch" for cell in cells) or abs(claimed / found - 1) <= leeway:
        return
    own = {cell.value for cell in cells if cell.unit}
    worked = (s for s in review.calculation.statements if s.formulas and s.value in own and not is_summary(s.section))
    sections = Counter(section for section, _ in {(id(s.section), s.value) for s in worked})
    if len(own) > 1 and sections[id(named[0].section)] == len(own):
        # The section works out the row's very figures, so it has another check than the one that was found.
        return
    what, power = ("safety factor", 1) if row.ratio == FACTOR else ("utilisation", -1)
    yield Finding(
        f"The summary's row “{row.name}” shows a {what} of {shown(claimed**power, 3)}, but in the calculation "
        f"“{named[0].name}” has {shown(found**power, 3)}.",
        row.subject,
        severity=Severity.ERROR if claimed > found else Severity.WARNING,
        related=((named[0].name, named[0].place),),
    )


def _reserve(check: Check, review: Review) -> float | None:
    """Capacity over demand, whatever factor or limit is required."""
    if check.ratio and check.subject and (size := size_of(check.subject)):
        return size if check.ratio == FACTOR else 1 / size
    numbers = assess(check.unfactored or check.demand, check.capacity, printed_amounts(review.ledger))
    return numbers.margin if numbers else None
