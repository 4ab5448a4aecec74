"""A printed formula as a function of its inputs, so that it can be compared with another however it is spelled."""

import re
from collections.abc import Iterator, Mapping
from math import isclose, pi
from typing import NamedTuple

from parsers.model.calculation import Statement
from parsers.model.expression import Binary, Call, Defined, Expr, Literal, Name, Ref, rebuilt, unwrapped, walk
from parsers.model.units import LENGTH, NONE, unit
from parsers.support.records import dataclass
from rules.context.surroundings import values_near, words_about
from rules.context.tolerances import LABEL_LENGTH
from rules.evaluate.evaluation import Amount, evaluate
from rules.evaluate.interval import exact
from rules.families.tolerances import EXACT_MATCH, MAX_FORMULA_NODES, MAX_NAMED_LENGTHS
from rules.knowledge.errors import EvaluationError
from rules.knowledge.roles import has_role
from rules.knowledge.word_lists import MECHANICS_WORDS
from rules.verify.derivation import Trial
from rules.verify.ledger import Ledger

_OF_CIRCLES = tuple(pi / divisor for divisor in (1, 2, 4, 16, 32, 64))


@dataclass(frozen=True, slots=True, eq=False)
class Input:
    statement: Statement
    size: float
    """In SI."""
    kinds: frozenset[str]
    """What it may be: a diameter, a width, a count."""
    labelled: bool
    """Its words say so, and not only its symbol."""


class Working(NamedTuple):
    formula: Expr
    inputs: tuple[Input, ...]
    result: float
    """In SI."""
    trial: Trial
    ledger: Ledger

    @property
    def is_round(self) -> bool:
        numbers = [node.number.value for node in walk(self.formula) if isinstance(node, Literal)]
        return any(isinstance(node, Name) and node.key == "π" for node in walk(self.formula)) or any(
            isclose(number, constant, rel_tol=EXACT_MATCH) for number in numbers for constant in _OF_CIRCLES
        )

    @property
    def multipliers(self) -> list[float]:
        """What the whole is multiplied by: a number of pieces, or a code's factor."""
        found = []
        for factor in _factors(self.formula):
            if isinstance(factor, Literal) and not factor.unit:
                found.append(factor.number.value)
        return found

    def scaled(self, by: Mapping[int, float]) -> float | None:
        """The result, were the inputs with these indexes so many times as large."""

        def value(factors: Mapping[int, float]) -> float:
            def amount_of(leaf: Literal | Ref) -> Amount:
                if isinstance(leaf, Literal):
                    return Amount(exact(leaf.number.value))
                printed = self.ledger.amount(leaf.target)
                size = printed.size.value * (printed.unit.size if printed.unit else 1)
                return Amount(exact(size * factors.get(leaf.target, 1)))

            return evaluate(self.formula, amount_of).size.value

        try:
            return self.result * value(by) / value({})
        except (EvaluationError, ZeroDivisionError):
            return None


def working_of(statement: Statement, ledger: Ledger) -> Working | None:
    """Of a value that follows from its own formula, if all of that formula's inputs are known."""
    entry = ledger[statement]
    trials = [trial for trial in entry.tried("formula", "substitution") if trial.agrees and trial.size]
    trials = [trial for trial in trials if not trial.derivation.is_tentative]
    if entry.status != "verified" or not trials or not entry.unit:
        return None
    trial = next((trial for trial in trials if trial.derivation.inputs), trials[0])
    assert trial.size
    formula = trial.derivation.formula
    if not trial.derivation.inputs:
        formula = _with_names(
            formula, [other for other in values_near(statement)[:MAX_NAMED_LENGTHS] if other.kind == LENGTH]
        )
    nodes = list(walk(formula))
    if len(nodes) > MAX_FORMULA_NODES or any(
        isinstance(node, Literal) and node.unit and node.unit.kind != NONE for node in nodes
    ):
        return None
    inputs = []
    for index in dict.fromkeys(node.target for node in nodes if isinstance(node, Ref)):
        source, amount = ledger.calculation.statements[index], ledger.amount(index)
        if not amount.unit and not amount.sure:
            return None
        size = amount.size.value * (amount.unit.size if amount.unit else 1)
        inputs.append(Input(source, size, *_kinds(source, amount)))
    return Working(formula, tuple(inputs), trial.size.value * entry.unit.size, trial, ledger)


def _with_names(node: Expr, lengths: list[Statement]) -> Expr:
    """In `π × 20²/4`, the 20 is the length of that value above. An exponent or a divisor is never one."""
    if isinstance(node, Literal):
        same = [length for length in lengths if length.value == node.number.value]
        return Ref(same[0].symbol or same[0].printed, same[0].index) if len(same) == 1 else node
    if isinstance(node, Binary) and node.operator in "^/" and isinstance(unwrapped(node.right), Literal):
        return Binary(node.operator, _with_names(node.left, lengths), node.right)
    return rebuilt(node, lambda child: _with_names(child, lengths))


def _factors(node: Expr) -> Iterator[Expr]:
    node = unwrapped(node)
    if isinstance(node, Defined) and not node.parameters:
        yield from _factors(node.body)
    elif isinstance(node, Binary) and node.operator in ("*", " ", "/"):
        yield from _factors(node.left)
        if node.operator != "/":
            yield from _factors(node.right)
    elif not isinstance(node, Call):
        yield node


def _kinds(statement: Statement, amount: Amount) -> tuple[frozenset[str], bool]:
    kind = amount.unit.kind if amount.unit else NONE
    if kind == NONE:
        is_factor = (statement.key or "")[:1] in "Kk" or "length" in statement.label.lower()
        return frozenset(["factor" if is_factor and not has_role(statement, "count") else "count"]), True
    if kind == unit("MPa").kind:
        return frozenset(["modulus" if has_role(statement, "modulus") else "pressure"]), True
    if kind != LENGTH:
        return frozenset(["inertia"] if kind == unit("mm⁴").kind else []), True
    words = (
        statement.label[-LABEL_LENGTH:]
        if MECHANICS_WORDS.named(statement.label[-LABEL_LENGTH:], "inputs")
        else words_about(statement)
    )
    said = {kind for kind in MECHANICS_WORDS.groups["inputs"] if MECHANICS_WORDS.says(words, f"inputs.{kind}")}
    # A weld's "leg length" is its leg, and a "throat thickness" is no wall.
    if statement.key == "a" and "leg" not in words.lower() and "leg" in said:
        # In Europe a fillet's size, a, is its throat.
        said.add("throat")
    said = said & {"throat"} or said & {"leg"} or said
    if said - {"inner", "outer"}:
        return frozenset(said), True
    key = statement.key or ""
    stem = key if key in ("OD", "ID") else key[:1]
    kinds = {kind for kind, stems in MECHANICS_WORDS.groups["input_symbols"].items() if stem in stems}
    if re.match(r"OD$|ID$|[DdRr](?:[oi][0-9]?|out|in|ext|int)$", key):
        kinds |= {"inner" if "i" in key.lower() else "outer"}
    return frozenset(kinds | said), False
