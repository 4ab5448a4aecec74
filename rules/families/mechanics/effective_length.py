"""A column's effective length is too short for its stated ends.

In theory the factor is 2 for a column that is fixed at one end and free at the other, 1 between pins, 0.7 for a fixed
and a pinned end, and 0.5 between fixed ends. Codes ask for these or more. Nothing is said where the text names several
kinds of end, a restraint between them, or a second-order analysis.

Faulty:

    The mast is fixed at its foot and free at the top.
    Mast height, L = 3.0 m
    Effective length factor, K = 1.0
    Effective length, Le = K L = 3.0 m

Sound:

    The mast is fixed at its foot and free at the top.
    Mast height, L = 3.0 m
    Effective length factor, K = 2.1
    Effective length, Le = K L = 6.3 m
"""

from collections.abc import Iterator

from parsers.model.calculation import Statement
from parsers.model.expression import Literal
from parsers.model.units import LENGTH
from rules.context.stated_case import Said, called, described, said_of
from rules.context.surroundings import is_typed, words_round
from rules.context.tracing import Traced, factors, traces
from rules.evidence.inferences import Inferred
from rules.families.tolerances import NOTABLE_CORRECTION
from rules.findings.phrasing import amount, is_printed_as
from rules.findings.review import Review
from rules.findings.rule import Finding, Severity, rule
from rules.knowledge.word_lists import STATICS_WORDS as WORDS

_LEAST = {
    "free": (2.0, "fixed at one end and free at the other"),
    "pinned": (1.0, "pinned at both ends"),
    "propped": (0.7, "fixed at one end and pinned at the other"),
    "fixed": (0.5, "fixed at both ends"),
}


@rule("mechanics.effective-length", Severity.ERROR)
def effective_length(review: Review) -> Iterator[Finding]:
    found = [(value, factor) for value in review.calculation.statements if (factor := _factor_in(value, review))]
    for value, factor in found:
        said = said_of(value, "ends", review.calculation)
        if not said.names and WORDS.named(words_round(value), "supports") == {"cantilever"}:
            # The word alone may be of a boom that the column carries.
            said = Said(frozenset(["free"]), is_local=WORDS.says(described(value), "supports.cantilever"))
        if len(said.names) != 1 or WORDS.says(words_round(value), "columns.others") or not value.value:
            continue
        least, ends = _LEAST[next(iter(said.names))]
        # Where one factor suits the ends, the others are for another axis or another member.
        peers = [other for peer, other in found if peer.section is value.section or not said.is_local]
        if max(peers) >= least * (1 - NOTABLE_CORRECTION):
            continue
        expected = value.value * least / factor
        what = f"the factor is at least {least:g}"
        if value.unit:
            what = f"it is at least {least:g} times the length, or {amount(expected, value.unit)}"
        yield Finding(
            f"{is_printed_as(value)}. The member is said to be {ends}, so {what}.",
            value,
            expected,
            unsafe=True,
            guesses=() if said.is_local else Inferred.NAMED_ELSEWHERE.of("kind of end"),
            is_explained=True,
        )


def _factor_in(value: Statement, review: Review) -> float | None:
    """The effective length factor that a value is, or that is a bare number in its formula."""
    if not value.value or value.value < 0 or value.form == "table":
        return None
    if not value.unit:
        is_bare = not value.label and value.key in WORDS["columns.symbols"]
        is_factor = WORDS.says(called(value), "columns.factors") or (
            is_bare and WORDS.says(words_round(value), "columns.buckling")
        )
        return value.value if is_factor and is_typed(value, review.ledger) else None
    if value.kind == LENGTH and WORDS.says(called(value), "columns.lengths"):
        traced = review.once(traces).get(value.index)
        return _multiplier(traced) if traced else None
    return None


def _multiplier(traced: Traced) -> float | None:
    parts = list(factors(traced.formula))
    if len(parts) != 2 or any(part.power != 1 for part in parts):
        return None
    number, length = parts[0].node, traced.source(parts[1].node, lambda value: value.kind == LENGTH)
    is_own = isinstance(number, Literal) and not number.unit and not traced.source(number, lambda value: not value.unit)
    return number.number.value if isinstance(number, Literal) and is_own and length else None
