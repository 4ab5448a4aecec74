"""Makes a check of a printed comparison: finds what its sides stand for, and which of them is the demand."""

from collections.abc import Sequence
from typing import NamedTuple

from parsers.model.calculation import AGAINST, Comparison, Statement, ref
from parsers.model.evidence import Guesses, made
from parsers.model.expression import Binary, Expr, Literal, Name, Ref, unwrapped
from parsers.model.units import LENGTH, NONE, Dimension, unit
from parsers.notation.rendering import text_of
from parsers.support.records import replace
from rules.bind.symbols import Site, label_words
from rules.checks.check import Check, assess, printed_amounts, values_in
from rules.checks.dependencies import FACTOR, Ancestry, twin_sides
from rules.checks.tolerances import (
    COLUMNS_APART_FACTOR,
    COMPARED_NUMBER_REACH,
    COMPARED_VALUE_REACH,
    REMEDY_LENGTH,
    UNIT_LIMIT_FACTOR,
)
from rules.evaluate.tolerances import PRECISE_DIGITS
from rules.evidence.inferences import Inferred
from rules.knowledge.roles import has_role, role_for, role_of, side_of
from rules.knowledge.word_lists import TERMS

_OTHER_SIDE = {"demand": "capacity", "capacity": "demand", None: None}


class _Side(NamedTuple):
    formula: Expr
    value: Statement | None = None
    """The one value in it."""
    guesses: Guesses = ()


def check_of(comparison: Comparison, ancestry: Ancestry) -> Check | None:
    """The check that a comparison makes. None if it cannot be worked out, or is only a condition."""
    ledger, verdict = ancestry.ledger, comparison.verdict
    text = comparison.passage.text if comparison.passage else ""
    sides = _sides(comparison, ancestry) if verdict is not None or not TERMS.says(text, "checks.conditions") else None
    numbers = assess(sides[0].formula, sides[1].formula, printed_amounts(ledger)) if sides else None
    if not sides or not numbers or (sides[0].value and sides[0].value is sides[1].value):
        return None
    left, right = sides
    if _is_dimensioned_against_unity(left, right) or _is_dimensioned_against_unity(right, left):
        # It is some ratio that is held to 1, and not the force, moment or stress that it was taken for.
        return None
    if comparison.relation == AGAINST:
        limits = [bool(s.value and TERMS.says(s.value.name, "checks.not_acting")) for s in sides]
        rising = limits[1] if limits[0] != limits[1] else _by_sides(left, right, holds=True)
        if rising is None:
            return None
        comparison = replace(comparison, relation="≤" if rising else "≥", form="columns")
    printed_rises = comparison.relation in "<≤"
    tied = numbers.demand.overlaps(numbers.capacity)
    holds = tied or (numbers.demand.value < numbers.capacity.value) == printed_rises
    natural = _by_ratio(left, right, ancestry)
    natural = _by_sides(left, right, holds) if natural is None and comparison.form != "columns" else natural
    rises = printed_rises if natural is None else natural
    if verdict is False and natural is None and holds and comparison.form != "columns":
        # The sign shows what was found, not what was required.
        rises = not rises
    if verdict is None and comparison.form != "columns":
        if natural is None and not _states_result(comparison, left, right, ancestry):
            return None
        if rises != printed_rises and holds and TERMS.says(text[-REMEDY_LENGTH:], "checks.remedies"):
            return None
        if comparison.form == "words" or (rises != printed_rises and holds):
            verdict = rises == printed_rises
    guesses = left.guesses + right.guesses
    if comparison.form == "columns" and not holds:
        sizes = sorted(abs(side.value) for side in (numbers.demand, numbers.capacity))
        if sizes[1] > COLUMNS_APART_FACTOR * sizes[0]:
            if verdict is None:
                return None
            guesses += Inferred.COLUMNS_APART.of()
    demand, capacity = (left, right) if rises else (right, left)
    if verdict and made(Inferred.DESCRIBED, guesses) and not holds:
        guesses += Inferred.AGAINST_VERDICT.of(capacity.value.name if capacity.value else text_of(capacity.formula))
    ratios = [(side.value, ancestry.ratio(side.value)) for side in sides if side.value]
    subject, ratio = next((pair for pair in ratios if pair[1]), (left.value or right.value, None))
    own_place = subject and (comparison.passage is None or subject.index >= comparison.passage.position)
    return Check(
        "",
        demand.formula,
        capacity.formula,
        subject.place if subject and own_place else comparison.place,
        comparison.section,
        comparison.position,
        subject,
        verdict,
        replace(comparison, left=left.formula, right=right.formula),
        guesses,
        ratio,
        backwards=rises != printed_rises and not holds and comparison.form != "columns",
    )


def _is_dimensioned_against_unity(side: _Side, other: _Side) -> bool:
    """Whether a value with a dimension is set against a bare 1 that cannot be a limit in its own unit."""
    is_unity = isinstance(other.formula, Literal) and not other.formula.unit and other.formula.number.value == 1
    if not is_unity or side.value is None or side.value.kind in (None, NONE):
        return False
    # A deflection or a gap may well be held to 1 mm or 1 in.
    return side.value.kind != LENGTH or abs(side.value.value or 0) > UNIT_LIMIT_FACTOR


def _states_result(comparison: Comparison, left: _Side, right: _Side, ancestry: Ancestry) -> bool:
    """Whether a result is set against a limit on its own line, as in `σ = 120 MPa < 150 MPa`."""
    if comparison.form != "sign" or not isinstance(comparison.left, Ref) or not left.value:
        return False
    return ancestry.ledger[left.value].status != "input" and any(s.value and side_of(s.value) for s in (left, right))


def _by_ratio(left: _Side, right: _Side, ancestry: Ancestry) -> bool | None:
    """Whether the left is the demand, if one side is a safety factor or a utilisation."""
    for side, other, is_left in ((left, right, True), (right, left, False)):
        ratio = ancestry.ratio(side.value) if side.value else None
        if ratio and not (other.value and ancestry.ratio(other.value)):
            return (ratio != FACTOR) == is_left
    return None


def _by_sides(left: _Side, right: _Side, holds: bool) -> bool | None:
    """Whether the left is the demand, by what the two values are. None if that does not show."""
    if left.value and right.value and (order := twin_sides(left.value, right.value)):
        return order[0] == "demand"
    first, second = (_side(side.value) for side in (left, right))
    if first and first == _OTHER_SIDE[second]:
        return first == "demand"
    # A false sign beside a bare limit: the one value that has a side says which way the check runs.
    alone = first if not right.value else _OTHER_SIDE[second] if not left.value else None
    known = left.value or right.value
    plain = known is not None and (known.value or 0) > 0 and has_role(known, "stress", "deflection")
    return alone == "demand" if alone and plain and not holds else None


def _side(value: Statement | None) -> str | None:
    side = side_of(value) if value else None
    return None if value and side == "demand" and TERMS.says(value.label, "checks.not_acting") else side


def _sides(comparison: Comparison, ancestry: Ancestry) -> tuple[_Side, _Side] | None:
    above = ancestry.statements[max(0, comparison.position - COMPARED_VALUE_REACH) : comparison.position]
    values = [statement for statement in reversed(above) if statement.number]
    left, right = (_bound(side, comparison, values, ancestry) for side in (comparison.left, comparison.right))
    if not left and isinstance(comparison.left, Name):
        left = _described(comparison.left.text, right, values, comparison)
    if left and not right and isinstance(comparison.right, Name):
        right = _described(comparison.right.text, left, values, comparison)
    return (left, right) if left and right else None


def _bound(side: Expr, comparison: Comparison, values: Sequence[Statement], ancestry: Ancestry) -> _Side | None:
    binder, statements = ancestry.ledger.binder, ancestry.statements
    if isinstance(side, Ref) and not statements[side.target].number:
        side = Name(side.text)
    if isinstance(side, Name) and comparison.form == "words" and side.key not in binder.symbols.by_key:
        return None
    if (
        isinstance(side, Literal)
        and comparison.form != "columns"
        and (copied := _copied(side, values[:COMPARED_NUMBER_REACH]))
    ):
        return _Side(ref(copied), copied)
    bound = binder.bind(side, Site(comparison.section, comparison.position))
    formula = unwrapped(bound.formula)
    inputs = values_in(formula)
    scaled = isinstance(formula, Binary) and formula.operator in "* " and len(inputs) == 1
    value = statements[inputs[0]] if isinstance(formula, Ref) or scaled else None
    return None if bound.missing else _Side(formula, value, bound.guesses)


def _copied(literal: Literal, values: Sequence[Statement]) -> Statement | None:
    """The value whose digits are written out again in the comparison."""
    number, own = literal.number, literal.unit
    if not number.step or (not own and number.digits < PRECISE_DIGITS) or number.value in (0, 1):
        return None
    same = [v for v in values if v.value == number.value and (not own or (v.unit and v.unit.same_as(own)))]
    return next((value for value in same if value.label or value.symbol), None)


def _described(text: str, other: _Side | None, values: Sequence[Statement], comparison: Comparison) -> _Side | None:
    """What "the allowable stress" or a label's initials mean beside the other side. `values` come nearest first."""
    rival = other.value if other else None
    literal = other.formula if other and isinstance(other.formula, Literal) else None
    kind: Dimension | None = rival.kind if rival else literal.unit.kind if literal and literal.unit else None
    if kind is None and TERMS.says(" ".join(text.split()[-1:]), "checks.ratios"):
        # A "stress ratio" is no stress.
        values = [value for value in values if value.kind in (None, NONE)]
    elif kind is None and (units := TERMS.named_in(text, "units")):
        kind = unit(units[-1]).kind
    pool = [value for value in values if value is not rival and (kind is None or value.kind == kind)]
    words, role = set(label_words(text)), role_for(text, None, kind)
    if role and role.side:
        pool = [value for value in pool if side_of(value) in (role.side, None)]
    found = [value for value in pool if words and words <= set(label_words(value.label))]
    found = found or [v for v in pool if text.isupper() and "".join(w[0] for w in label_words(v.label)) == text.lower()]
    found = found or [value for value in pool if role and role_of(value) is role and kind is not None]
    local = [value for value in found if value.section is comparison.section]
    if not found or (not local and role and role.side == "demand"):
        return None
    found = local or found
    modes = TERMS.named(f"{text} {rival.label if rival else ''}", "modes")
    found = [value for value in found if modes & TERMS.named(value.label, "modes")] or found
    adjacent = comparison.position - found[0].index <= 2
    several = len({value.value for value in found}) > 1 and not adjacent
    return _Side(ref(found[0]), found[0], Inferred.DESCRIBED.of(text, found[0].name) if several else ())
