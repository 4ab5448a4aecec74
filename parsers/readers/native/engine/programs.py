"""Definitions, and the lines of a program: conditions, loops and local names."""

from collections.abc import Iterator, Sequence
from itertools import product
from typing import TYPE_CHECKING

from parsers.model.regions import Caveat
from parsers.readers.native.engine import arrays
from parsers.readers.native.engine.scopes import Binding, Function, Scope, Unknown
from parsers.readers.native.engine.syntax import CONSTANT, UNIT, Key, Node, nodes_of
from parsers.readers.native.engine.values import (
    ZERO,
    FailedError,
    Matrix,
    NotFollowedError,
    Value,
    as_matrix,
    whole,
)

if TYPE_CHECKING:
    from parsers.readers.native.engine.evaluation import Evaluator

BRANCHES = ("when", "else when", "otherwise")
KINDS = frozenset((*BRANCHES, "block", ":=", "for", "while", "return", "break", "continue", "try"))
_COPIED_IN_A_STEP = 100
"""Elements of an array."""


class Jump(Exception):
    """`return`, `break` or `continue`."""

    def __init__(self, kind: str, value: Value | None = None) -> None:
        self.kind, self.value = kind, value


def value_of(evaluator: "Evaluator", program: Node, scope: Scope) -> Value:
    """That of the last line that was worked. In SMath, the names that a program sets outlast it."""
    if program.kind not in KINDS:
        return evaluator.value(program, scope)
    try:
        value = _run(evaluator, program, scope if evaluator.sheet.is_smath else scope.inner())
    except Jump as jump:
        if jump.kind != "return":
            raise
        value = jump.value
    if value is None and not evaluator.sheet.is_smath:
        raise NotFollowedError("none of the program's cases applies")
    return ZERO if value is None else value


def _run(evaluator: "Evaluator", line: Node, scope: Scope) -> Value | None:
    kind, operands = line.kind, line.operands
    if kind not in KINDS:
        return evaluator.value(line, scope)
    evaluator.spend(1)
    if kind == "block" or kind in BRANCHES:
        return _lines(evaluator, operands if kind == "block" else (line,), scope)
    evaluator.note(Caveat.PROGRAM)
    if kind == ":=":
        target, expression = operands
        if target.kind == "call":
            define_function(evaluator, target, expression, scope, None)
            return None
        value = evaluator.value(expression, scope)
        assign(evaluator, target, value, scope, None)
        return value
    if kind == "try":
        try:
            return _run(evaluator, operands[0], scope)
        except FailedError:
            return _run(evaluator, operands[1], scope)
    if kind in ("for", "while"):
        return _loop(evaluator, line, scope)
    raise Jump(kind, evaluator.value(operands[0], scope) if kind == "return" else None)


def _lines(evaluator: "Evaluator", lines: Sequence[Node], scope: Scope) -> Value | None:
    """A condition that holds does not end a program: a later one may overrule it."""
    result, taken = None, False
    for line in lines:
        if line.kind not in BRANCHES:
            value, taken = _run(evaluator, line, scope), False
        elif (taken and line.kind != "when") or not (
            line.kind == "otherwise" or evaluator.holds(line.operands[0], scope)
        ):
            continue
        else:
            evaluator.note(Caveat.PROGRAM if result is not None else None)
            value, taken = _run(evaluator, line.operands[-1], scope), line.kind != "otherwise"
        result = result if value is None else value
    return result


def _loop(evaluator: "Evaluator", loop: Node, scope: Scope) -> Value | None:
    def turns() -> Iterator[None]:
        while loop.kind == "while" and evaluator.holds(loop.operands[0], scope):
            yield
        for item in as_matrix(evaluator.value(loop.operands[1], scope)).items if loop.kind == "for" else ():
            scope.names[loop.operands[0].key] = Binding(item, caveat=Caveat.PROGRAM)
            yield

    result = None
    for _ in turns():
        try:
            value = _run(evaluator, loop.operands[-1], scope)
            result = result if value is None else value
        except Jump as jump:
            if jump.kind == "return":
                raise
            if jump.kind == "break":
                break
    return result


def captured_by(body: Node, parameters: Sequence[Node], scope: Scope) -> dict[Key, Binding]:
    """The present meaning of each name in a function's body."""
    keys: set[Key] = set()
    for node in nodes_of(body):
        if node.kind in ("name", "call"):
            keys |= {node.key, *((space, node.text) for space in ("", UNIT, CONSTANT, "(1)", "(2)"))}
    keys -= {parameter.key for parameter in parameters}
    return {key: found for key in keys if (found := scope.get(key))}


def define_function(evaluator: "Evaluator", head: Node, body: Node, scope: Scope, region: int | None) -> None:
    evaluator.spend(sum(1 for _ in nodes_of(body)))
    captured = captured_by(body, head.operands, scope)
    function = Function(tuple(parameter.key for parameter in head.operands), body, captured)
    scope.names[head.key] = Binding(function, region, evaluator.caveat)
    # It may call itself, unless the name has an earlier meaning.
    captured.setdefault(head.key, Binding(function, region, Caveat.SCOPE))


def assign(evaluator: "Evaluator", target: Node, value: Value, scope: Scope, region: int | None) -> None:
    if target.kind == "name":
        scope.names[target.key] = Binding(value, region, evaluator.caveat)
    elif target.kind == "matrix":
        for name, item in zip(target.operands, as_matrix(value).items, strict=True):
            assign(evaluator, name, item, scope, None)
    elif target.kind in ("index", "column") and target.operands[0].kind == "name":
        name, *indices = target.operands
        at = [whole(evaluator.value(index, scope)) - evaluator.origin() for index in indices]
        array = _array_so_far(evaluator, name, scope)
        if target.kind == "column":
            cells = [(row, at[0], item) for row, item in enumerate(as_matrix(value).items)]
        elif len(at) == 1 and array.columns > 1:
            cells = [(*divmod(at[0], array.columns), value)]
        else:
            cells = [(at[0], at[1] if at[1:] else 0, value)]
        for row, column, item in cells:
            array = arrays.with_element(array, row, column, item)
            evaluator.spend(1 + len(array.items) // _COPIED_IN_A_STEP)
        assign(evaluator, name, array, scope, region)
    else:
        raise NotFollowedError("what it defines could not be read")


def _array_so_far(evaluator: "Evaluator", name: Node, scope: Scope) -> Matrix:
    before = scope.get(name.key)
    if before and isinstance(before.value, Matrix | Unknown):
        return as_matrix(evaluator.value(name, scope))
    evaluator.note(Caveat.SCOPE if before else None)
    return as_matrix(ZERO)


def range_scopes(evaluator: "Evaluator", formula: Node, scope: Scope) -> Iterator[Scope]:
    """A scope for each combination of the range variables in a formula; just its own if it has none."""
    ranges = dict(_ranges_in(formula, scope, frozenset()))
    for items in product(*(as_matrix(evaluator.value(name, scope)).items for name in ranges.values())):
        evaluator.spend(1)
        yield scope.inner({key: Binding(item) for key, item in zip(ranges, items, strict=True)}) if ranges else scope


def _ranges_in(node: Node, scope: Scope, bound: frozenset[Key]) -> Iterator[tuple[Key, Node]]:
    if node.kind == "name" and node.key not in bound:
        found = scope.get(node.key)
        if found and isinstance(found.value, Matrix) and found.value.is_range:
            yield node.key, node
    if node.kind == "block":
        bound |= {line.operands[0].key for line in nodes_of(node) if line.kind in (":=", "for") and line.operands}
    if node.kind in ("sum", "product", "integral", "for") and node.operands:
        bound |= {node.operands[0].key}
    for operand in node.operands:
        yield from _ranges_in(operand, scope, bound)
