"""One quantity in two units, and the factors that a formula states for going from one to the other."""

import re
from collections.abc import Sequence

from parsers.model.calculation import Statement
from parsers.model.expression import Binary, Expr, Literal, Name, Ref, rebuilt
from parsers.model.numbers import Number, exactly, shown
from parsers.model.units import GRAVITY, NONE, Unit, unit
from rules.bind.binder import Binder
from rules.bind.symbols import site_of
from rules.evaluate.precision import gap
from rules.evaluate.tolerances import SLIGHT
from rules.evidence.inferences import Inferred
from rules.knowledge.word_lists import TERMS
from rules.verify.derivation import Derivation, Route
from rules.verify.tolerances import NEAR_GUESS, ROUND_GRAVITY

_ZEROS = {"C": 273.15, "F": 459.67 / 1.8}
"""In kelvins, where each scale of temperature starts."""


def conversion_route(statement: Statement, binder: Binder) -> Route:
    original = statement.restates
    if not original or not original.number:
        return []
    source, target = original.unit, statement.unit
    value = Ref(original.symbol or original.printed, original.index)
    is_chained = statement.form == "line" and original.index == statement.index - 1
    scope = (source.text, target.text) if source and target else None
    guesses = () if is_chained else Inferred.BRACKETED.of(scope=scope)
    if not (source and target) or (source.same_as(target) and _zero(source) == _zero(target)):
        guesses = Inferred.CHOSEN.of()
    elif source.kind == target.kind == unit("°C").kind:
        return [
            Derivation("conversion", formula, guesses=guesses) for formula in _temperatures(value, original, target)
        ]
    elif any(re.fullmatch(r"(?i)tons?", found.text) for found in (source, target)):
        guesses = Inferred.AMBIGUOUS_UNIT.of()
    if source and target and source.kind != target.kind and source.text in binder.symbols.by_key:
        # In `a = 0.7 s = 5.6 mm`, s is a symbol.
        bound = binder.bind(Binary(" ", Literal(original.number), Name(source.text)), site_of(statement))
        return [Derivation("formula", bound.formula, bound.missing, guesses + bound.guesses)]
    formulas = [value, *_with_round_gravity(value, source, target)]
    return [Derivation("conversion", formula, guesses=guesses) for formula in formulas]


def _with_round_gravity(value: Ref, source: Unit | None, target: Unit | None) -> list[Expr]:
    """Many offices take a tonne as 10 kN."""
    is_metric = source and target and not (source.customary or target.customary)
    weighed = source.kilograms - target.kilograms if source and target and is_metric else 0
    ratio = Binary("/", Literal(exactly(ROUND_GRAVITY)), Literal(exactly(GRAVITY)))
    return [Binary("*" if weighed > 0 else "/", value, ratio)] if weighed in (1, -1) else []


def _temperatures(value: Ref, original: Statement, target: Unit) -> list[Expr]:
    """A temperature is converted with the offset between the scales, and a difference of two without it."""
    assert original.unit
    offset = (_zero(original.unit) - _zero(target)) / original.unit.factor
    shift = Literal(Number(abs(offset), 0.0, shown(abs(offset), 5)), original.unit)
    level = Binary("+" if offset > 0 else "-", value, shift)
    passages = original.section.passages
    line = next((passage.text for passage in reversed(passages) if passage.position <= original.index), "")
    if TERMS.says(line, "temperatures.differences") or re.search("[Δ∆±]|^d", f"{original.symbol or ''} {line}"):
        return [value, level]
    return [level] if TERMS.says(line, "temperatures.levels") else [level, value]


def _zero(scale: Unit) -> float:
    text = scale.text.replace("℃", "C").replace("℉", "F")
    return _ZEROS.get(text[-1:].upper(), 0.0) if scale.kind == unit("°C").kind else 0.0


def with_true_factors(node: Expr, statements: Sequence[Statement]) -> Expr:
    """The formula with each wrong factor between units, such as 2.024 lb/kg, put right."""
    source = statements[node.target] if isinstance(node, Ref) else node
    if not isinstance(source, Literal | Statement):
        return rebuilt(node, lambda child: with_true_factors(child, statements))
    number, per = source.number, source.unit
    if not (number and per and per.kind == NONE and "/" in per.text and per.size != 1 and not per.angle):
        return node
    # A slope in mm/m is a quantity. Only a number that is close to the ratio of the two units is meant to be that.
    true = 1 / per.size
    is_wrong = NEAR_GUESS[0] < number.value / true < NEAR_GUESS[1] and gap(number, true) > SLIGHT
    return Literal(Number(true, 0.0, shown(true, 5)), per) if is_wrong else node
