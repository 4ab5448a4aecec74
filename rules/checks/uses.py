"""Whether a value may reach a check by a way that could not be followed. A finding must not deny what it cannot see."""

from collections import defaultdict
from collections.abc import Collection, Hashable, Iterator

from parsers.model.calculation import Statement
from parsers.model.expression import Expr, Literal, Name, Ref, walk
from parsers.support.vocabulary import VERDICT
from rules.checks.tolerances import COPIED_DIGITS, MAX_ANCESTORS
from rules.knowledge.roles import has_role
from rules.verify.ledger import Ledger


class Uses:
    """An index of the names and the numbers in every formula and comparison, bound or not."""

    def __init__(self, ledger: Ledger) -> None:
        self._calculation = calculation = ledger.calculation
        self._users: dict[Hashable, list[Statement]] = defaultdict(list)
        self._compared = {mark for c in calculation.comparisons for side in (c.left, c.right) for mark in _marks(side)}
        self._last_unread = -1
        for statement in calculation.statements:
            for mark in {mark for formula in statement.formulas for mark in _marks(formula)}:
                self._users[mark].append(statement)
            if statement.number and statement.number.digits >= COPIED_DIGITS and not statement.formulas:
                self._users["number", statement.value].append(statement)
            is_result = statement.unread or (statement.number and ledger[statement].status == "unchecked")
            if is_result and _is_judged(statement):
                self._last_unread = statement.index
        self._judging = {id(p.section) for p in calculation.passages if p.kind != "heading" and VERDICT.search(p.text)}

    def may_reach_check(self, indices: Collection[int]) -> bool:
        found = [self._calculation.statements[index] for index in indices]
        if self._last_unread > min(indices) or any(id(value.section) in self._judging for value in found):
            return True
        seen = set(indices)
        for value in found:
            marks = _marks_of(value)
            if _is_judged(value) or self._compared.intersection(marks) or len(found) > MAX_ANCESTORS:
                return True
            users = {user.index: user for mark in marks for user in self._users.get(mark, ()) if user.index not in seen}
            seen.update(users)
            found += users.values()
        return False


def _is_judged(value: Statement) -> bool:
    return value.verdict is not None or has_role(value, "utilisation", "safety factor")


def _marks(formula: Expr) -> Iterator[Hashable]:
    for node in walk(formula):
        if isinstance(node, Name):
            yield "name", node.key
        elif isinstance(node, Ref):
            yield "value", node.target
        elif isinstance(node, Literal) and node.number.step and node.number.digits >= COPIED_DIGITS:
            yield "number", node.number.value


def _marks_of(value: Statement) -> list[Hashable]:
    return [("name", value.key), ("value", value.index), ("number", value.value)]
