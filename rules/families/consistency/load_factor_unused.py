"""A factor on the load is declared and reaches no check.

That is a dynamic, impact, skew, consequence or contingency factor, a reduction for a sling's hitch or bend, or a sling
angle that no tension is worked from. A factor counts as applied if its symbol or its number is in any formula, or if a
value without working may hold it. One that gives only a factored load is reported if the checks go on with the load
as it was.

Faulty:

    Payload, W = 60 kN
    Impact factor, ki = 1.2
    Hanger area, A = 500 mm²
    Hanger stress, σ = W/A = 120 MPa

Sound:

    Payload, W = 60 kN
    Impact factor, ki = 1.2
    Hanger area, A = 500 mm²
    Hanger stress, σ = ki W/A = 144 MPa
"""

from collections.abc import Iterator, Sequence
from itertools import combinations
from math import isclose, pi, prod

from parsers.model.calculation import Statement
from parsers.model.evidence import Guesses
from parsers.model.expression import Literal, walk
from parsers.model.units import FORCE, NONE
from rules.checks.dependencies import is_pure
from rules.context.stated_case import called, described, label_of
from rules.context.stated_factors import stated_factors
from rules.context.surroundings import in_si, is_typed, whole_text
from rules.context.tracing import leaves, traces
from rules.context.usage import Usage, forms_of
from rules.evidence.inferences import Inferred
from rules.families.tolerances import (
    MAX_ALLOWANCE,
    MAX_CLAIMS,
    MAX_COMPARED,
    MAX_DECLARED_FACTOR,
    MAX_FACTORS_COMBINED,
    NOTABLE_ANGLE,
    STALE_SLACK,
)
from rules.findings.phrasing import mention
from rules.findings.review import Review
from rules.findings.rule import Finding, Severity, rule
from rules.knowledge.word_lists import STATICS_WORDS as WORDS


@rule("consistency.load-factor-unused", Severity.ERROR)
def load_factor_unused(review: Review) -> Iterator[Finding]:
    values = [value for value in review.calculation.statements if value.value and value.form != "table"]
    if not any(value.kind == FORCE for value in values):
        return
    declared = [value for value in values if _is_factor(value, review)][:MAX_CLAIMS]
    seen: set[tuple[frozenset[str], float | None]] = set()
    for factor in declared:
        kind = WORDS.named(called(factor), "factors")
        # Of several for different cases, the package may rightly take one.
        peers = [other for other in values if is_pure(other) and WORDS.named(called(other), "factors") & kind]
        usage = review.once(Usage)
        if (kind, factor.value) in seen or _is_excused(factor, kind, review):
            continue
        seen.add((kind, factor.value))
        if not any(usage.is_used(peer) for peer in peers):
            yield from _never_applied(factor, declared, review)
        elif len(peers) == 1:
            yield from _left_behind(factor, review)
    yield from _only_in_words(review)
    yield from _unused_angle(values, review)


def _is_factor(value: Statement, review: Review) -> bool:
    if not is_pure(value) or not WORDS.named(called(value), "factors"):
        return False
    size = in_si(value) or value.value or 0
    is_settled = is_typed(value, review.ledger) or review.ledger[value].status == "verified"
    return 0 < size <= MAX_DECLARED_FACTOR and size != 1 and is_settled and value.verdict is None


def _is_excused(factor: Statement, kind: frozenset[str], review: Review) -> bool:
    """Whether the package says that the factor is in some figure already, or is not to be applied."""
    if kind == {"contingency"} and not WORDS.says(whole_text(review.calculation), "stated.lifts"):
        # It may be one on the cost.
        return True
    if WORDS.says(described(factor).replace(factor.symbol or "\n", ""), "declared.excused"):
        return True
    sentences = (part for p in review.calculation.passages if "=" not in p.text for part in p.text.split(". "))
    return any(WORDS.named(text, "factors") & kind and WORDS.says(text, "declared.elsewhere") for text in sentences)


def _never_applied(factor: Statement, declared: Sequence[Statement], review: Review) -> Iterator[Finding]:
    worked = [traced.statement for traced in review.once(traces).values()]
    if not any(value.index > factor.index for value in worked):
        return
    others = [forms_of(other)[0] for other in declared if other is not factor]
    is_reduction = (factor.value or 0) < 1 and WORDS.named(called(factor), "factors") & {*WORDS["declared.reductions"]}
    outcome = "the ratings are those of a straight sling" if is_reduction else "the loads are taken without it"
    yield Finding(
        f"{factor.name} is declared as {factor.printed}, and no calculation applies it: {outcome}.",
        factor,
        guesses=_may_be_hidden(_products(forms_of(factor)[:2], others), factor.index, declared, review)
        + (() if is_typed(factor, review.ledger) else Inferred.OTHER_USE.of()),
    )


def _products(sizes: Sequence[float], others: Sequence[float]) -> list[float]:
    """A factor alone, and with any of the others."""
    others = others[:MAX_FACTORS_COMBINED]
    return [size * prod(chosen) for size in sizes for n in range(len(others) + 1) for chosen in combinations(others, n)]


def _may_be_hidden(ratios: Sequence[float], position: int, declared: Sequence[Statement], review: Review) -> Guesses:
    """In a value whose working is not shown, or could not be followed. The factor is declared at `position`."""
    values = [value for value in review.calculation.statements if value.value and value not in declared]
    forces = [value for value in values if value.kind == FORCE][:MAX_COMPARED]
    for value in values:
        entry = review.ledger[value]
        numbers = [
            node.number.value for formula in value.formulas for node in walk(formula) if isinstance(node, Literal)
        ]
        is_in_product = value.kind == FORCE and any(
            isclose(number, ratio, rel_tol=STALE_SLACK) for number in numbers for ratio in ratios[1:]
        )
        if is_in_product or (WORDS.named(value.head, "factors") and value.form == "table"):
            return Inferred.UNSHOWN_USE.of(value.name)
        if entry.status in ("verified", "mismatch") and not entry.tried("implied", "standard"):
            continue
        is_later = value.index > position
        if value.kind == FORCE:
            is_unfollowed = is_later and bool(value.formulas or value.unread) and entry.status == "unchecked"
            is_factored = (
                not _is_rating(value) and WORDS.says(called(value), "declared.factored") and value.form != "table"
            )
            if is_unfollowed or is_factored or (is_later and _is_multiple(value, forces, ratios)):
                return Inferred.UNSHOWN_USE.of(value.name)
        is_combined = not value.unit and "factor" in label_of(value).lower()
        if is_combined and any(isclose(value.value or 0, ratio, rel_tol=STALE_SLACK) for ratio in ratios[1:]):
            return Inferred.UNSHOWN_USE.of(value.name)
    unread = [gap for gap in review.calculation.gaps if gap.kind != "note"]
    return Inferred.UNREAD_USE.of() if unread else ()


def _is_rating(value: Statement) -> bool:
    return WORDS.says(called(value), "forces.ratings")


def _is_multiple(value: Statement, forces: Sequence[Statement], ratios: Sequence[float]) -> bool:
    """Whether it is an earlier force times one of the ratios. A rating is only reduced, and a load only raised."""
    assert value.number and value.unit
    size, step = in_si(value) or 0, value.number.step * value.unit.size
    return any(
        isclose(size, (in_si(force) or 0) * ratio, rel_tol=STALE_SLACK / 4, abs_tol=min(step / 2, size * STALE_SLACK))
        for force in forces
        for ratio in ratios
        if force.index < value.index and (ratio < MAX_ALLOWANCE or (ratio < 1) == _is_rating(value))
    )


def _only_in_words(review: Review) -> Iterator[Finding]:
    """A factor that a sentence declares, and whose number is in no value and no formula."""
    stated, statements = review.once(stated_factors), review.calculation.statements
    if not stated or not any(traced.statement.kind not in (None, NONE) for traced in review.once(traces).values()):
        return
    numbers = {value.value for value in statements if is_pure(value) and value.form != "prose"}
    numbers |= {
        leaf.number.value for v in statements for f in v.formulas for leaf in walk(f) if isinstance(leaf, Literal)
    }
    named = {
        kind
        for value in statements
        if value.form != "prose" and is_pure(value)
        for kind in WORDS.named(called(value), "factors")
    }
    for factor in {factor.kind: factor for factor in stated if factor.kind not in named}.values():
        sizes = [other.size for other in stated if other.kind == factor.kind]
        ratios = _products(sizes, [other.size for other in stated if other.kind != factor.kind])
        forms = [*ratios, *(size - 1 for size in sizes)]
        if not any(isclose(number or 0, form, rel_tol=STALE_SLACK) for number in numbers for form in forms):
            yield Finding(
                f"The text gives “{factor.text}”, and no calculation applies it.",
                severity=Severity.WARNING,
                place=factor.passage.place,
                value=factor.printed,
                guesses=_may_be_hidden(ratios, factor.passage.position - 1, (), review),
            )


def _unused_angle(values: Sequence[Statement], review: Review) -> Iterator[Finding]:
    """A leg's tension is worked out, and no angle or length has gone into it."""
    angles = [value for value in values if value.unit and value.unit.angle]
    if len(angles) != 1 or not WORDS.says(called(angles[0]), "angles.slings") or review.once(Usage).is_used(angles[0]):
        return
    if not NOTABLE_ANGLE < (in_si(angles[0]) or 0) < pi / 2 - NOTABLE_ANGLE:
        return
    for traced in review.once(traces).values():
        words, parts = called(traced.statement), leaves(traced.formula)
        is_tension = WORDS.says(words, "angles.slings") and WORDS.says(words, "forces.tension")
        others = [leaf for leaf in parts if not traced.source(leaf, lambda value: value.kind == FORCE)]
        is_shared = len(others) == 1 and (traced.value(others[0]) or 0) in (2, 3, 4)
        if is_tension and is_shared and not WORDS.says(words, "forces.vertical"):
            yield Finding(
                f"{angles[0].name} is {angles[0].printed}, and no calculation uses it. {traced.statement.name}, "
                f"{traced.statement.printed}, is only the leg's share of the vertical load.",
                traced.statement,
                related=(mention(angles[0]),),
                guesses=Inferred.DESCRIBED.of(angles[0].name, "that leg's angle"),
            )
            return


def _left_behind(factor: Statement, review: Review) -> Iterator[Finding]:
    """The factor gives a factored load, which nothing uses, while the load that it was worked from is used again."""
    usage = review.once(Usage)
    users = usage.users(factor)
    factored = users[0] if len(users) == 1 else None
    traced = review.once(traces).get(factored.index) if factored and factored.kind == FORCE else None
    if not factored or not traced or usage.is_used(factored) or usage.is_quoted(factored):
        return
    loads = [load for leaf in leaves(traced.formula) if (load := traced.source(leaf, lambda v: v.kind == FORCE))]
    later = [user for load in loads for user in usage.users(load) if user.index > factored.index]
    if later and review.checks and factored.verdict is None:
        yield Finding(
            f"{factored.name}, {factored.printed}, holds {factor.name} = {factor.printed}, and reaches no check. "
            f"{later[0].name} is worked from the load without it.",
            later[0],
            related=(mention(factor), mention(factored)),
            guesses=Inferred.OTHER_USE.of(),
        )
