"""A number in a formula is no value of the package, and the value that belongs in its place is left out.

Working that is written with numbers alone keeps an old figure when its input is revised. The other numbers must all be
present values. In a sum, the value that is missed stands among those that are added. In any other formula it is the one
value that nothing uses, and its unit must give the result's dimension.

Faulty:

    Frame weight = 2,150 kg
    Pump weight = 3,480 kg
    Motor weight = 1,260 kg
    Lift weight = 2,150 + 3,120 + 1,260 = 6,530 kg

Sound:

    Frame weight = 2,150 kg
    Pump weight = 3,480 kg
    Motor weight = 1,260 kg
    Lift weight = 2,150 + 3,480 + 1,260 = 6,890 kg
"""

from collections.abc import Iterator, Sequence
from itertools import combinations
from math import isclose, pi, sqrt

from parsers.model.calculation import Statement
from parsers.model.evidence import Guesses
from parsers.model.expression import Binary, Literal, Ref, is_numeric, walk
from parsers.model.units import GRAVITY, NONE
from rules.context.tolerances import SOURCE_REACH
from rules.context.tracing import Traced, addends, bare, is_sum, leaves, traces
from rules.context.usage import Usage
from rules.evaluate.evaluation import Amount, evaluate
from rules.evaluate.interval import exact
from rules.evidence.inferences import Inferred
from rules.families.tolerances import MAX_STALE_PARTS, MIN_STRAYS, STALE_RANGE, STALE_SLACK, STRAY_SHARE
from rules.findings.phrasing import amount, is_printed_as, mention
from rules.findings.review import Review
from rules.findings.rule import Finding, Severity, rule
from rules.knowledge.constants import may_convert
from rules.knowledge.errors import EvaluationError

_SIMPLE_MULTIPLES = (
    1,
    2,
    0.5,
    1000,
    0.001,
    10,
    0.1,
    12,
    1 / 12,
    GRAVITY,
    GRAVITY / 1000,
    25.4,
    1 / 25.4,
    pi,
    sqrt(0.5),
)
_SMALL_WHOLE = 12
"""Up to this, a whole number in a formula is a count or a constant."""


@rule("consistency.stale-input", Severity.WARNING, rests_on=Inferred.WORKED_FROM_PRINTED)
def stale_input(review: Review) -> Iterator[Finding]:
    numeric = [t for t in review.once(traces).values() if t.is_numeric and t.statement.formulas]
    straying = [(traced, strays) for traced in numeric if (strays := _strays(traced))]
    # An author who often works with numbers that are not printed has not shown that this one is out of date.
    is_habit = len(straying) > max(MIN_STRAYS, STRAY_SHARE * len(numeric))
    for traced, strays in straying:
        is_alone = len({stray.number.value for stray in strays}) == 1 and any(
            map(traced.sources, leaves(traced.formula))
        )
        if is_alone and all(map(is_numeric, traced.statement.formulas)):
            yield from _of_stray(traced, strays, review, Inferred.HABIT.of(len(straying)) if is_habit else ())


def _strays(traced: Traced) -> list[Literal]:
    powers = [bare(n.right) for n in walk(traced.formula) if isinstance(n, Binary) and n.operator == "^"]
    numbers = [n for n in leaves(traced.formula) if isinstance(n, Literal) and not any(n is p for p in powers)]
    return [number for number in numbers if not traced.sources(number) and not _is_constant(number)]


def _is_constant(literal: Literal) -> bool:
    number = literal.number
    is_count = number.step >= 1 and number.value <= _SMALL_WHOLE
    return not literal.unit and (is_count or number.value < 2 or may_convert(number.value))


def _of_stray(traced: Traced, strays: Sequence[Literal], review: Review, guesses: Guesses) -> Iterator[Finding]:
    result, stray = traced.statement, strays[0].number
    above = review.calculation.statements[max(0, result.index - SOURCE_REACH) : result.index]
    taken = [value for leaf in leaves(traced.formula) for value in traced.sources(leaf)]
    near = [
        value
        for value in above
        if value.unit and value.value and not value.restates and value not in taken
        if STALE_RANGE[0] < stray.value / value.value < STALE_RANGE[1]
    ]
    meant = _among_addends(traced, strays[0], near) or _unused(traced, strays, near, review)
    if len(meant) != 1 or _is_accounted_for(strays[0], result, review):
        return
    value = meant[0]
    expected = traced.result_with(traced.formula, {id(leaf): (value.value or 0) / stray.value for leaf in strays})
    if expected:
        yield Finding(
            f"{is_printed_as(result)}, and is worked with {stray.text}, which is no value of the package. "
            f"{value.name} is {value.printed}, which gives {amount(expected, result.unit, result)}.",
            result,
            expected,
            related=(mention(value),),
            cause=f"{stray.text} may be left from an earlier revision.",
            guesses=guesses + Inferred.DESCRIBED.of(stray.text, f"meant for {value.name}"),
        )


def _among_addends(traced: Traced, stray: Literal, near: Sequence[Statement]) -> list[Statement]:
    """The values that stand in the list from which the other terms of the stray's sum are taken."""
    sums = [addends(node) for node in walk(traced.formula) if is_sum(node)]
    terms = next((terms for terms in sums if any(term is stray for term in terms)), [])
    others = [traced.sources(term)[0] for term in terms if term is not stray and traced.sources(term)]
    if len(others) < 2 or len({other.kind for other in others}) != 1:
        return []
    indices = {other.index for other in others}
    return [
        value
        for value in near
        if value.unit and others[0].unit and value.unit.same_as(others[0].unit)
        if {value.index - 1, value.index + 1} & indices
    ]


def _unused(traced: Traced, strays: Sequence[Literal], near: Sequence[Statement], review: Review) -> list[Statement]:
    fitting = [value for value in near if value.form != "table" and _gives_dimension(traced, strays, value)]
    return [value for value in fitting if not review.once(Usage).is_used(value)]


def _gives_dimension(traced: Traced, strays: Sequence[Literal], value: Statement) -> bool:
    def amount_of(leaf: Literal | Ref) -> Amount:
        assert isinstance(leaf, Literal)
        sources = [value] if any(leaf is stray for stray in strays) else traced.sources(leaf)
        is_value = sources and (
            not _is_constant(leaf) or (sources[0].number and sources[0].number.text == leaf.number.text)
        )
        return Amount(exact(leaf.number.value), leaf.unit or (sources[0].unit if is_value else None))

    try:
        return evaluate(traced.formula, amount_of).dimension == (traced.statement.kind or NONE)
    except EvaluationError:
        return False


def _is_accounted_for(stray: Literal, result: Statement, review: Review) -> bool:
    """Whether it is a value of the package in another form, or one step of mental arithmetic from two of them."""
    number, statements = stray.number, review.calculation.statements
    candidates = [value.value for value in statements if value.value and value is not result]
    recent = [value for value in statements[: result.index] if value.value][-MAX_STALE_PARTS:]
    candidates += [(value.value or 0) * by for value in recent for by in _SIMPLE_MULTIPLES]
    if any(isclose(abs(found), number.value, rel_tol=STALE_SLACK) for found in candidates):
        return True
    for first, second in combinations(recent, 2):
        one, other = first.value or 0, second.value or 0
        outcomes = (one + other, abs(one - other)) if first.kind == second.kind else (one * other,)
        if any(abs(found - number.value) <= min(number.step / 2, STALE_SLACK * found) for found in outcomes):
            return True
    return False
