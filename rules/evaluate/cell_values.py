"""A cell's formula as Excel works it: on the stored numbers, whatever their units."""

import re
from collections.abc import Iterator, Sequence
from math import isclose

from parsers.model.calculation import Statement
from parsers.model.expression import Call, Defined, Expr, Literal, Name, Ref, children, walk
from parsers.model.numbers import exactly
from rules.evaluate.evaluation import Amount, Reading, evaluate
from rules.evaluate.interval import exact
from rules.evaluate.tolerances import CELL_ZERO, FLOAT_NOISE, MAX_QUOTED_FORMULA
from rules.knowledge.errors import EvaluationError

AS_STORED = Reading(degrees=False, bare=True, stored=True)


def value_of(formula: Expr, statements: Sequence[Statement]) -> float | None:
    if isinstance(formula, Ref):
        return statements[formula.target].value
    if isinstance(formula, Literal) and not formula.unit:
        return formula.number.value

    def amount_of(leaf: Literal | Ref) -> Amount:
        return Amount(exact(leaf.number.value if isinstance(leaf, Literal) else statements[leaf.target].value or 0))

    try:
        return evaluate(formula, amount_of, AS_STORED).size.value
    except EvaluationError:
        return None


def is_same(first: float | None, second: float | None, tolerance: float = FLOAT_NOISE) -> bool:
    return first is not None and second is not None and isclose(first, second, rel_tol=tolerance, abs_tol=CELL_ZERO)


def branch_of(choice: Call, statements: Sequence[Statement]) -> Expr | None:
    """The branch of an `if` that applies."""
    holds = value_of(choice.arguments[0], statements)
    return None if holds is None else choice.arguments[1 if holds else 2]


def live_nodes(formula: Expr, statements: Sequence[Statement]) -> Iterator[Expr]:
    """Every node, but for those in a branch that does not apply."""
    yield formula
    operands: Sequence[Expr | None] = children(formula)
    if isinstance(formula, Call) and formula.function == "if":
        operands = formula.arguments[0], branch_of(formula, statements)
    for operand in operands:
        if operand:
            yield from live_nodes(operand, statements)


def numbers_in(formula: Expr) -> set[float]:
    return {node.number.value for node in walk(formula) if isinstance(node, Literal)}


def tree_of(statement: Statement) -> Expr | None:
    return statement.computed.tree if statement.computed else None


def cell_formula(statement: Statement) -> str:
    """As the workbook has it, cut to a length that can be read."""
    formula = (statement.computed and statement.computed.formula) or ""
    return formula if len(formula) <= MAX_QUOTED_FORMULA else f"{formula[: MAX_QUOTED_FORMULA - 1]}…"


def cell_name(statement: Statement) -> str:
    """What a finding calls a cell."""
    name, address = statement.name, statement.place.cell
    return name if name == address else f"{name} ({address})"


def is_empty(node: Defined) -> bool:
    """An empty cell is named by its address; any other part that stands with its value is a function or a test."""
    return re.fullmatch(r"[^!]+![A-Z]+[0-9]+", node.text) is not None and node.body == Literal(exactly(0))


def is_arithmetic(formula: Expr, statements: Sequence[Statement]) -> bool:
    """Whether the part that applies is free of the functions that only the engine evaluates, and may get wrong."""
    parts = (node.text for node in live_nodes(formula, statements) if isinstance(node, Defined | Name))
    return not any(re.search(r"\w\(|…$", text) for text in parts if not text.startswith('"'))
