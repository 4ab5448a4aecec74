"""A well-known formula is not in its right form.

The arithmetic is right, but the formula is not the one for what the value is called: a diameter is used as a radius,
a polar moment for a bending one, or section moduli are subtracted. The area, second moment and section modulus of
bars, tubes and rectangles are known, and so are the throat of a fillet, the stresses in a thin cylinder and Euler's
load. A formula is compared by the numbers that it gives, so any way of writing it is accepted, as is a multiple for
several pieces or for a code's factor.

Faulty:

    Pin diameter, d = 30 mm
    Section modulus of the pin, S = π d³/16 = 5301 mm³

Sound:

    Pin diameter, d = 30 mm
    Section modulus of the pin, S = (π/4) (d/2)³ = 2651 mm³
"""

import re
from collections.abc import Iterator
from itertools import combinations, permutations
from math import isclose, prod
from typing import NamedTuple

from parsers.model.calculation import Statement
from parsers.model.expression import Expr, Name, Ref, rebuilt
from parsers.model.units import Unit, unit
from parsers.notation.rendering import text_of
from rules.context.surroundings import words_about
from rules.families.mechanics.forms import Form, forms
from rules.families.mechanics.workings import Input, Working, working_of
from rules.families.tolerances import (
    COUNT_SLACK,
    MAX_FORMULA_INPUTS,
    MAX_MULTIPLIERS,
    PROPORTION_SLACK,
    SAME_FORMULA_SLACK,
    THIN_WALL_SLACK,
)
from rules.findings.phrasing import amount, how_far, inputs_of, is_printed_as, substituted
from rules.findings.review import Review
from rules.findings.rule import Finding, Severity, rule
from rules.knowledge.errors import EvaluationError
from rules.knowledge.word_lists import MECHANICS_WORDS

_UNITS = {"area": "mm²", "inertia": "mm⁴", "modulus": "mm³", "throat": "mm", "buckling": "kN"}


class _Match(NamedTuple):
    """A form, with an input for each of its symbols."""

    form: Form
    inputs: dict[str, Input]
    times: float
    """The product of the counts and factors that the printed formula has besides."""
    whole: bool
    """No length of the printed formula is left over."""

    def value(self, text: str, by: dict[int, float] | None = None) -> float:
        sizes = {name: i.size * (by or {}).get(i.statement.index, 1) for name, i in self.inputs.items()}
        try:
            return self.form.value(text, sizes) * self.times
        except EvaluationError:
            return 0.0


@rule("mechanics.formula", Severity.ERROR)
def formula(review: Review) -> Iterator[Finding]:
    for entry in review.ledger:
        if entry.status != "verified" or not entry.unit or not entry.tried("formula", "substitution"):
            continue
        statement = entry.statement
        quantity = _quantity(statement, entry.unit)
        working = working_of(statement, review.ledger) if quantity else None
        if not working or not 0 < len(working.inputs) <= MAX_FORMULA_INPUTS or working.result <= 0:
            continue
        traits = _traits(statement, working)
        matches = [m for form in forms() if form.quantity == quantity for m in _matches(form, working, traits)]
        if "unusual" in traits or any(_is_right(match, working, traits) for match in matches):
            continue
        slips = ((m, words) for m in matches for text, words in m.form.slips.items() if _is_multiple(m, text, working))
        match, cause = next(slips, (None, None))
        # A bare S may be a first moment, and a bare I about any axis: without a label, only a known slip is sure.
        if not match and ("hollow" in traits or MECHANICS_WORDS.named(words_about(statement), "quantities")):
            match = next((match for match in matches if _is_like(match, working, traits)), None)
        if match:
            yield _finding(statement, entry.unit, working, match, cause)


def _quantity(statement: Statement, printed: Unit) -> str | None:
    named = MECHANICS_WORDS.named(words_about(statement), "quantities")
    named = named or _by_symbol(statement, "quantity_symbols")
    fitting = [name for name in named if unit(_UNITS.get(name, "MPa")).kind == printed.kind]
    return fitting[0] if len(fitting) == 1 else None


def _by_symbol(statement: Statement, group: str) -> frozenset[str]:
    key = statement.key or ""
    return frozenset(name for name, stems in MECHANICS_WORDS.groups[group].items() if key.startswith(tuple(stems)))


def _traits(statement: Statement, working: Working) -> set[str]:
    words, key = words_about(statement), statement.key or ""
    traits = {name for name in MECHANICS_WORDS.groups["traits"] if MECHANICS_WORDS.says(words, f"traits.{name}")}
    traits |= MECHANICS_WORDS.named(statement.section.title, "traits") & {"weld", "sphere", "hollow", "shear", "double"}
    if traits.isdisjoint(("polar", "plastic", "elastic")):
        by_symbol = _by_symbol(statement, "trait_symbols")
        traits |= {"either"} if "either" in by_symbol and len(key) == 2 else by_symbol - {"either"}
        # Outside America, S is the plastic modulus.
        if key.startswith("S") and "either" not in traits and statement.unit and statement.unit.customary:
            traits.add("elastic")
    twisted = MECHANICS_WORDS.says(statement.section.title, "traits.polar") and not re.search("(?i)bending|flex", words)
    if twisted and key.startswith(("W", "Z")):
        traits.add("polar")
    if any(i.kinds & {"inner", "outer"} for i in working.inputs):
        traits.add("hollow")
    if any("leg" in i.kinds for i in working.inputs):
        traits.add("weld")
    return traits


def _matches(form: Form, working: Working, traits: set[str]) -> Iterator[_Match]:
    if not (traits | ({"polar"} if "either" in traits else set())).issuperset(form.needs) or traits.intersection(
        form.without
    ):
        return
    of_circle = any(kinds[0] in ("diameter", "radius") for kinds in form.inputs.values())
    for chosen in permutations(working.inputs, len(form.inputs)):
        inputs = dict(zip(form.inputs, chosen, strict=True))
        if any(i.kinds.isdisjoint(form.inputs[name]) or i.size <= 0 for name, i in inputs.items()):
            continue
        if any(inputs[larger].size <= inputs[smaller].size for larger, smaller in form.ordered):
            continue
        # An unlabelled d is a diameter beside π, and a depth without it.
        if "π" in form.right and of_circle and not working.is_round and not all(i.labelled for i in chosen):
            continue
        if not of_circle and working.is_round and "π" not in form.right:
            continue
        rest = [i for i in working.inputs if i not in chosen]
        pure = [i for i in rest if i.kinds & {"count", "factor"}]
        doubled = working.scaled({i.statement.index: 2 for i in pure})
        if doubled and isclose(doubled, working.result * 2 ** len(pure)):
            yield _Match(form, inputs, prod(i.size for i in pure), len(pure) == len(rest))


def _multiples(working: Working) -> list[float]:
    numbers = working.multipliers[:MAX_MULTIPLIERS]
    return [prod(chosen) for count in range(len(numbers) + 1) for chosen in combinations(numbers, count)]


def _is_right(match: _Match, working: Working, traits: set[str]) -> bool:
    right = match.value(match.form.right)
    if right <= 0:
        return False
    ratio, close = working.result / right, THIN_WALL_SLACK if "tube" in match.form.name else SAME_FORMULA_SLACK
    multiples = _multiples(working)
    if "several" in traits or (match.form.quantity == "area" and traits & {"shear", "double"}):
        multiples += [2, round(ratio) if "several" in traits else 2]
    return any(isclose(ratio, multiple, rel_tol=close) for multiple in multiples)


def _is_multiple(match: _Match, slip: str, working: Working) -> bool:
    return match.whole and _pieces(match, slip, working) is not None and _is_proportional(match, slip, working)


def _pieces(match: _Match, text: str, working: Working) -> float | None:
    """How many times a form the printed formula is, if it says so itself."""
    value, counts = match.value(text), [m for m in _multiples(working) if m == round(m)]
    return next((m for m in counts if value and isclose(working.result / value, m, rel_tol=COUNT_SLACK)), None)


def _is_proportional(match: _Match, text: str, working: Working) -> bool:
    # The larger inputs grow the more, so that a tube stays a tube.
    by_size = sorted(match.inputs.values(), key=lambda i: i.size)
    by = {i.statement.index: 1.13 + 0.17 * rank**1.3 for rank, i in enumerate(by_size)}
    before, after, printed = match.value(text), match.value(text, by), working.scaled(by)
    return bool(before and printed) and isclose(
        after / before, (printed or 0) / working.result, rel_tol=PROPORTION_SLACK
    )


def _is_like(match: _Match, working: Working, traits: set[str]) -> bool:
    if match.form.like == "slip":
        return False
    if match.form.like == "inputs" and "hollow" in traits and working.is_round:
        # A wall thickness may be among a tube's inputs too, but no other length.
        rest = [i for i in working.inputs if i not in match.inputs.values()]
        if all(i.kinds & {"thickness", "count", "factor"} for i in rest) and (
            match.whole or match.form.quantity != "area"
        ):
            return True
    return match.whole and _is_proportional(match, match.form.right, working)


def _finding(statement: Statement, printed: Unit, working: Working, match: _Match, cause: str | None) -> Finding:
    form, ledger = match.form, working.ledger
    slip = next((text for text, words in form.slips.items() if words == cause), None)
    pieces = (_pieces(match, slip, working) if slip else None) or 1
    expected = match.value(form.right) * pieces / printed.size
    right = _in_its_symbols(form.tree(form.right), match.inputs)
    times = "" if isclose(match.times * pieces, 1) else f"{match.times * pieces:.4g} × "
    head = f"{statement.symbol} = " if statement.symbol else ""
    return Finding(
        f"{is_printed_as(statement)}, from {text_of(working.formula)}. {form.name[0].upper()}{form.name[1:]} is "
        f"{text_of(right)}, which gives {amount(expected, printed)}: {how_far(statement.value or 0, expected)}.",
        statement,
        expected,
        working=(f"{head}{times}{substituted(right, ledger)} = {amount(expected, printed)}",),
        related=inputs_of(working.trial, ledger.calculation.statements),
        cause=cause,
    )


def _in_its_symbols(node: Expr, inputs: dict[str, Input]) -> Expr:
    if isinstance(node, Name) and node.key in inputs:
        source = inputs[node.key].statement
        return Ref(source.symbol or node.text, source.index)
    return rebuilt(node, lambda child: _in_its_symbols(child, inputs))
