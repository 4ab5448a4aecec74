"""The comparisons behind a worksheet's verdicts."""

from collections.abc import Iterator, Mapping

from parsers.model.expression import OPPOSITE
from parsers.model.regions import Test
from parsers.readers.native.engine.scopes import Function
from parsers.readers.native.engine.syntax import Key, Node, bare
from parsers.readers.native.engine.values import Scalar
from parsers.readers.native.translation import Translator, cases_of, literal
from parsers.support.records import dataclass, replace
from parsers.support.vocabulary import verdict_in


@dataclass(frozen=True, slots=True)
class Requirement:
    """What must hold for a region to give its passing words, or to be true."""

    tests: tuple[Test, ...]
    words: Mapping[str, bool] | None = None
    """Whether each of the texts that it may give is a pass. None for a bare comparison."""

    def stated(self, shown: str | None) -> tuple[Test, ...]:
        """With the verdict that the worksheet shows. Where that is a failure, it is of the parts that fail."""
        if self.words is None:
            return self.tests
        if shown not in self.words:
            return ()
        passes = self.words[shown or ""]
        is_stale = not passes and all(test.holds for test in self.tests)
        return tuple(replace(test, verdict=passes or (test.holds and not is_stale)) for test in self.tests)


def requirement_of(expression: Node, translator: Translator) -> Requirement | None:
    node = _inlined(bare(expression), translator)
    cases = [(condition, bare(value)) for condition, value in cases_of(node)]
    if not cases:
        return _requirement(node, True, None, translator)
    if len(cases) != 2 or any(value.kind != "string" for _, value in cases):
        return None
    (condition, first), (_, second) = cases
    said = verdict_in(first.text), verdict_in(second.text)
    if said[0] == said[1] or not condition:
        return None
    holds_to_pass = said[0] is True or said[1] is False
    return _requirement(
        condition, holds_to_pass, {first.text: holds_to_pass, second.text: not holds_to_pass}, translator
    )


def _inlined(node: Node, translator: Translator) -> Node:
    """The body of the author's own `check(demand, capacity)`, with the arguments in their places."""
    top = translator.evaluator.top
    own = translator.evaluator.function_of(node, top) if node.kind == "call" else None
    if not own or not isinstance(function := own.value, Function) or len(function.parameters) != len(node.operands):
        return node
    if any((now := top.get(key)) and now.value is not then.value for key, then in function.captured.items()):
        return node
    return bare(_with(function.body, dict(zip(function.parameters, node.operands, strict=True))))


def _with(node: Node, arguments: Mapping[Key, Node]) -> Node:
    if node.kind == "name":
        return arguments.get(node.key, node)
    return replace(node, operands=tuple(_with(operand, arguments) for operand in node.operands))


def _requirement(
    condition: Node, holds_to_pass: bool, words: Mapping[str, bool] | None, translator: Translator
) -> Requirement | None:
    tests = []
    for part in _parts(condition, "and" if holds_to_pass else "or"):
        if part.kind not in OPPOSITE:
            return None
        left, right, outcome = (translator.value(node) for node in (*part.operands, part))
        # What the program might decide otherwise is not held against it.
        is_sure = translator.evaluator.caveat is None
        first, second = (translator.tree(side) for side in part.operands)
        if not (first and second and isinstance(left, Scalar) and isinstance(right, Scalar) and outcome):
            return None
        relation = part.kind if holds_to_pass else OPPOSITE[part.kind]
        holds = (outcome == Scalar(1.0)) == holds_to_pass
        tests.append(Test(first, relation, second, (literal(left), literal(right)), holds, is_sure))
    return Requirement(tuple(tests), words)


def _parts(condition: Node, joint: str) -> Iterator[Node]:
    condition = bare(condition)
    if condition.kind == joint:
        for part in condition.operands:
            yield from _parts(part, joint)
    else:
        yield condition
