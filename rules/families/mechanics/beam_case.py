"""A beam's moment or deflection has the coefficient of another case than the one that is stated.

| Supports | Load | Moment | Deflection |
|---|---|---|---|
| Simple | P at midspan | P L/4 | P L³/(48 E I) |
| Simple | w throughout | w L²/8 | 5 w L⁴/(384 E I) |
| Cantilever | P at the tip | P L | P L³/(3 E I) |
| Cantilever | w throughout | w L²/2 | w L⁴/(8 E I) |

A lifting beam that hangs from one central lug counts as simply supported. Only a coefficient that is too small is
reported, and only where the text names one kind of support.

Faulty:

    The runway is simply supported.
    Uniform load, w = 6 kN/m
    Span, L = 5 m
    Bending moment, M = w L²/12 = 12.5 kNm

Sound:

    The runway is simply supported.
    Uniform load, w = 6 kN/m
    Span, L = 5 m
    Bending moment, M = w L²/8 = 18.75 kNm
"""

from collections.abc import Iterator, Mapping
from math import isclose, prod
from typing import NamedTuple

from parsers.model.calculation import Statement
from parsers.model.expression import Literal
from parsers.model.units import FORCE, LENGTH, NONE, unit
from parsers.notation.rendering import text_of
from rules.context.stated_case import called, described, label_of, said_of
from rules.context.surroundings import whole_text, words_round
from rules.context.tracing import Factor, Product, Traced, leaves, products, traces
from rules.evidence.inferences import Inferred
from rules.families.tolerances import MAX_ROLE_DEPTH, NOTABLE_CORRECTION
from rules.findings.phrasing import amount, how_far, is_printed_as, mention
from rules.findings.review import Review
from rules.findings.rule import Finding, Severity, rule
from rules.knowledge.word_lists import STATICS_WORDS as WORDS

_MOMENT, _LINE_LOAD, _STIFFNESS = unit("kN·m").kind, unit("kN/m").kind, (unit("MPa").kind, unit("mm⁴").kind)
_CONVERSIONS = (10, 100, 1000, 1e6, 1e9, 1e12, 1728, 9.81, 9.807)


class _Case(NamedTuple):
    formula: str
    coefficient: float
    slips: tuple[float, ...]
    """The coefficients of other cases."""


_CASES = {
    ("simple", "point", 1): _Case("P L/4", 1 / 4, (1 / 6, 1 / 8, 1 / 12)),
    ("simple", "line", 2): _Case("w L²/8", 1 / 8, (1 / 10, 1 / 12, 1 / 16, 1 / 24)),
    ("simple", "point", 3): _Case("P L³/(48 E I)", 1 / 48, (1 / 96, 1 / 192, 5 / 384, 1 / 384)),
    ("simple", "line", 4): _Case("5 w L⁴/(384 E I)", 5 / 384, (1 / 185, 1 / 192, 1 / 384)),
    ("cantilever", "point", 1): _Case("P L", 1, (1 / 2, 1 / 4, 1 / 8)),
    ("cantilever", "line", 2): _Case("w L²/2", 1 / 2, (1 / 4, 1 / 8, 1 / 12)),
    ("cantilever", "point", 3): _Case("P L³/(3 E I)", 1 / 3, (1 / 8, 1 / 12, 1 / 48, 1 / 192)),
    ("cantilever", "line", 4): _Case("w L⁴/(8 E I)", 1 / 8, (1 / 48, 5 / 384, 1 / 384)),
}
"""By supports, load, and the power of the span."""
_WORDS = {
    ("simple", "point"): "a simple span with a load at its middle",
    ("simple", "line"): "a simple span with a uniform load",
    ("cantilever", "point"): "a cantilever with a load at its tip",
    ("cantilever", "line"): "a cantilever with a uniform load",
}


class _Term(NamedTuple):
    load: Statement
    span: Statement
    power: int
    numbers: list[Factor]


@rule("mechanics.beam-case", Severity.ERROR)
def beam_case(review: Review) -> Iterator[Finding]:
    found = review.once(traces)
    for traced in found.values():
        result, words = traced.statement, described(traced.statement)
        # A length that is a load times the cube of a span, over a stiffness, is nothing else.
        is_deflection = result.kind == LENGTH
        if (result.kind == _MOMENT or is_deflection) and not WORDS.says(words, "beams.other_results"):
            terms = [term for product in products(traced.formula) if (term := _term(product, traced))]
            yield from _of_result(traced, [term for term in terms if (term.power > 2) == is_deflection], review, found)


def _is_span(value: Statement) -> bool:
    if value.kind != LENGTH or "half" in label_of(value).lower():
        return False
    return WORDS.says(label_of(value), "beams.spans") or (
        not label_of(value) and value.key in WORDS["beams.span_symbols"]
    )


def _term(product: Product, traced: Traced) -> _Term | None:
    """A product of one load, a power of one span, and nothing else but numbers and a stiffness."""
    loads: list[Statement] = []
    spans, numbers = [], []
    for factor in product:
        parts = [traced.source(leaf, lambda value: value.kind in (FORCE, _LINE_LOAD)) for leaf in leaves(factor.node)]
        span = traced.source(factor.node, _is_span)
        others = [value.kind for value in traced.sources(factor.node)[:1]]
        if factor.power > 0 and span and not (parts[0] and not loads and factor.power == 1):
            spans.append((span, factor.power))
        elif factor.power == 1 and not loads and (load := next(filter(None, parts), None)):
            loads.append(load)
        elif factor.power < 0 and others and others[0] in _STIFFNESS:
            continue
        elif isinstance(factor.node, Literal) and not factor.node.unit:
            numbers.append(factor)
        elif not others or others[0] not in (None, NONE):
            return None
    if not loads or len({span.index for span, _ in spans}) != 1:
        return None
    return _Term(loads[0], spans[0][0], round(sum(power for _, power in spans)), numbers)


def _of_result(traced: Traced, terms: list[_Term], review: Review, found: Mapping[int, Traced]) -> Iterator[Finding]:
    result = traced.statement
    said = said_of(result, "supports", review.calculation) if terms else None
    if not said or len(said.names) != 1 or WORDS.says(words_round(result), "beams.other_loads") or not result.value:
        return
    (supports,) = said.names
    if not said.is_local and WORDS.says(result.section.title, "beams.other_results"):
        return
    if supports == "cantilever" and WORDS.says(whole_text(review.calculation), "beams.balanced"):
        return
    for term in terms:
        kind = "line" if term.load.kind == _LINE_LOAD else "point"
        case = _CASES.get((supports, kind, term.power))
        if not case or (kind == "point" and not _is_point_load(term.load, result, found)):
            continue
        if not (slip := _slip(term.numbers, case)):
            continue
        wrong, coefficient = slip
        if case.coefficient == 1 and WORDS.says(words_round(result), "beams.shared"):
            # P L has no divisor of its own, so one that is printed may count the members.
            continue
        expected = traced.result_with(traced.formula, {id(wrong.node): (case.coefficient / coefficient) ** wrong.power})
        if expected:
            yield Finding(
                f"{is_printed_as(result)}, from {text_of(traced.formula)}. For {_WORDS[supports, kind]} it is "
                f"{case.formula}, which gives {amount(expected, result.unit, result)}: "
                f"{how_far(result.value, expected)}.",
                result,
                expected,
                unsafe=True,
                related=(mention(term.load), mention(term.span)),
                guesses=traced.guesses(term.load, term.span)
                if said.is_local
                else Inferred.NAMED_ELSEWHERE.of("kind of support"),
                is_explained=True,
            )
            return


def _slip(numbers: list[Factor], case: _Case) -> tuple[Factor, float] | None:
    """The one number that makes the coefficient another case's, and that coefficient."""

    def size(factor: Factor) -> float:
        return float(factor.node.number.value**factor.power) if isinstance(factor.node, Literal) else 1

    kept = [f for f in numbers if isinstance(f.node, Literal) and f.node.number.value not in (*_CONVERSIONS, 0)]
    if not any(size(factor) < 1 for factor in kept):
        kept += [factor for factor in numbers if size(factor) == 1 / 10]
    # A second divisor shares the load between members, and a whole multiplier counts loads or turns feet to inches.
    small = [factor for factor in kept if size(factor) < 1]
    whole = prod(
        size(factor) for factor in kept if size(factor) > 1 and size(factor).is_integer() and size(factor) != 12
    )
    if len(small) != 1:
        return None
    coefficient = size(small[0]) * whole
    is_slip = any(isclose(coefficient, slip, rel_tol=NOTABLE_CORRECTION) for slip in case.slips)
    return (small[0], coefficient) if is_slip else None


def _is_point_load(load: Statement, result: Statement, found: Mapping[int, Traced]) -> bool:
    """W L/8 is right for the whole of a load that is spread, so a force must be said to act at a point."""
    sources = [load]
    for source in sources:
        if WORDS.says(called(source), "beams.spread") or source.kind == _LINE_LOAD:
            if source is load or not any(WORDS.says(called(value), "beams.points") for value in sources):
                return False
        elif (traced := found.get(source.index)) and len(sources) < MAX_ROLE_DEPTH**2:
            inputs = [value for leaf in leaves(traced.formula) for value in traced.sources(leaf)[:1]]
            sources += [value for value in inputs if value.kind in (FORCE, _LINE_LOAD) and value not in sources]
    if WORDS.says(described(result), "beams.spread"):
        return False
    if any(WORDS.says(described(value), "beams.points") for value in (*sources, result)):
        return True
    for text in (words_round(result), whole_text(found[result.index].ledger.calculation)):
        if WORDS.says(text, "beams.points") or WORDS.says(text, "beams.spread"):
            return not WORDS.says(text, "beams.spread")
    return False
