"""The checks that fail as printed, and the words in which the `verdict` rules say so."""

from typing import NamedTuple

from parsers.model.expression import Expr, Literal, Ref
from parsers.model.numbers import shown
from parsers.notation.rendering import text_of
from rules.checks.check import Assessment, Check, assess, printed_amounts
from rules.checks.dependencies import FACTOR
from rules.evaluate.tolerances import SLIGHT
from rules.families.tolerances import MAX_EXCESS_IN_PER_CENT, SHORT_TEXT_LENGTH
from rules.findings.phrasing import amount, mention
from rules.findings.review import Review
from rules.findings.rule import Finding, Severity
from rules.knowledge.word_lists import TERMS


class Shortfall(NamedTuple):
    check: Check
    numbers: Assessment
    by_factor: bool
    """It fails only for want of a required factor."""


def shortfalls(review: Review) -> list[Shortfall]:
    printed, found = printed_amounts(review.ledger), []
    for check in review.checks:
        numbers = assess(check.demand, check.capacity, printed)
        bare = assess(check.unfactored, check.capacity, printed) if check.unfactored else numbers
        if numbers and bare and not numbers.passes:
            found.append(Shortfall(check, numbers if bare.passes else bare, bare.passes))
    return found


def side_in_words(side: Expr, size: float, numbers: Assessment, review: Review) -> str:
    """ "Fa = 118 MPa"."""
    if isinstance(side, Ref):
        value = review.calculation.statements[side.target]
        name = value.symbol or (value.head if value.form == "table" else value.label)
        same = not value.unit or not numbers.unit or value.unit.same_as(numbers.unit)
        converted = "" if same else f" ({amount(size, numbers.unit)})"
        return (
            f"{name} = {value.printed}{converted}" if 0 < len(name) <= SHORT_TEXT_LENGTH else value.printed + converted
        )
    text = amount(size, numbers.unit)
    return text if isinstance(side, Literal) or len(text_of(side)) > SHORT_TEXT_LENGTH else f"{text_of(side)} = {text}"


def how_it_fails(shortfall: Shortfall, review: Review) -> str:
    check, numbers = shortfall.check, shortfall.numbers
    demand = side_in_words(check.unfactored or check.demand, numbers.demand.value, numbers, review)
    capacity = side_in_words(check.capacity, numbers.capacity.value, numbers, review)
    if check.ratio:
        return f"{capacity} is below {demand}" if check.ratio == FACTOR else f"{demand} is above {capacity}"
    if check.subject and isinstance(check.demand, Literal) and TERMS.says(check.subject.name, "checks.margins"):
        return f"the margin of safety is {check.subject.printed}"
    excess = 1 / numbers.margin - 1 if numbers.margin else 0
    by = f", by {shown(excess * 100, 2)} %" if 0 < excess < MAX_EXCESS_IN_PER_CENT else ""
    values = [review.calculation.statements[index] for index in check.inputs]
    if len(values) == 2 and values[1].adopts is values[0]:
        return f"{values[0].printed} is needed, which is more than the {values[1].printed} adopted{by}"
    if len(values) == 2 and values[0].adopts is values[1]:
        return f"{values[0].printed} is adopted, which is more than the {values[1].printed} allowed{by}"
    if isinstance(check.demand, Literal) and not isinstance(check.capacity, Literal):
        return f"{capacity} is less than {demand}"
    return f"{demand} is more than {capacity}{by}"


def finding_on(shortfall: Shortfall, message: str, review: Review) -> Finding:
    """Critical, unless the gap is slight."""
    check, statements = shortfall.check, review.calculation.statements
    slight = (shortfall.numbers.margin or 0) > 1 - SLIGHT
    return Finding(
        message,
        check.subject,
        severity=Severity.WARNING if slight else Severity.CRITICAL,
        place=check.place,
        guesses=check.guesses,
        compares=tuple(statements[index] for index in check.inputs),
        ratio=shortfall.numbers.margin or 1,
        value=None if check.subject else shortfall.numbers.demand.value,
        related=tuple(mention(statements[index]) for index in check.inputs),
    )
