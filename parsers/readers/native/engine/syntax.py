"""A worksheet's formulas, in one form for every program.

| Kind | Text | Operands |
|---|---|---|
| `number`, `string`, `name` | As typed; a full stop starts a subscript | |
| `+ - * / ^`, `neg`, `()`, the relations, `and`, `or`, `xor`, `not` | | One or two |
| `call` | The function | Its arguments |
| `matrix` | The number of columns | The elements, row by row |
| `index`, `column` | | The array, and its indices |
| `range` | | First, perhaps second, last |
| `sum`, `product`, `integral` | | The variable, the term, and perhaps both bounds |
| `each` | | What is to be worked element by element |
| `if` | | Condition, and both branches |
| `:=` | | A name, index, column, matrix of names or call; and its value |
| `block` | | The lines of a program |
| `when`, `else when`, `otherwise`, `while` | | The condition if it has one, and the body |
| `for` | | The variable, its values and the body |
| `return`, `break`, `continue`, `try` | | |
| `uncertain` | The name of a `Caveat` | What is to be worked all the same |
| `united` | | In a stored result: a number or an array, and its units |
| `opaque` | What it is, to follow "it comes from" | Perhaps the call, to be quoted |
"""

import re
from collections.abc import Iterator
from itertools import islice

from parsers.support.records import dataclass

RELATIONS = ("<", "≤", ">", "≥", "=", "≠")
UNIT, CONSTANT = "unit", "constant"

_RANKS = {"or": 0, "xor": 0, "and": 1, **dict.fromkeys(RELATIONS, 2), "+": 3, "-": 3, "neg": 3, "*": 4, "/": 4, "^": 5}
_ATOM = 6
_SHARED = 200
"""Nodes in the middle of a chain of comparisons, which stands twice in the tree."""

Key = tuple[str, str]


@dataclass(frozen=True, slots=True)
class Node:
    kind: str
    text: str = ""
    operands: tuple["Node", ...] = ()
    space: str = ""
    """Names that are spelled alike differ if their spaces do: `UNIT`, `CONSTANT`, or a style of lettering."""

    @property
    def key(self) -> Key:
        """Of a name, or of a function with this many arguments."""
        return (f"({len(self.operands)})" if self.kind == "call" else self.space), self.text


def formed(kind: str, *operands: Node) -> Node:
    return Node(kind, "", operands)


def opaque(what: str, *as_typed: Node) -> Node:
    return Node("opaque", what, as_typed)


def number(digits: str) -> Node:
    is_number = re.fullmatch(
        r"[-+]?(?:[0-9]{1,320}\.?[0-9]{0,320}|\.[0-9]{1,320})(?:[eE][-+]?[0-9]{1,3})?", digits.strip()
    )
    return Node("number", digits.strip()) if is_number else opaque("something that is not a number")


def call(function: str, *arguments: Node) -> Node:
    return Node("call", function, arguments)


def related(relation: str, left: Node, right: Node) -> Node:
    """`a < b < c` is two comparisons, though it is filed as one within the other."""
    last = left.operands[1] if left.kind == "and" and left.text == "chain" else left
    if last.kind not in RELATIONS:
        return formed(relation, left, right)
    if last.operands[1].operands and sum(1 for _ in islice(nodes_of(last.operands[1]), _SHARED + 1)) > _SHARED:
        return opaque("a chain of comparisons that is longer than the limit")
    return Node("and", "chain", (left, formed(relation, last.operands[1], right)))


def nodes_of(root: Node) -> Iterator[Node]:
    stack = [root]
    while stack:
        yield (node := stack.pop())
        stack += reversed(node.operands)


def bare(node: Node) -> Node:
    """Without the brackets round it, or the bar of a program of one line."""
    while node.kind in ("()", "block") and len(node.operands) == 1:
        node = node.operands[0]
    return node


def names_set_by(target: Node) -> list[Node]:
    """What the left side of a definition gives a value to."""
    if target.kind in ("name", "call"):
        return [target]
    parts = target.operands if target.kind == "matrix" else target.operands[:1]
    return [name for part in parts for name in names_set_by(part)]


def symbol_of(name: str) -> str:
    """`f.m.d` as a report prints it: `f_m,d`."""
    stem, _, subscript = name.partition(".")
    return f"{stem}_{subscript.replace('.', ',')}" if stem and subscript else name


def written(node: Node, least: int = 0) -> str:
    """A formula as a line of text, by which its author can find it."""
    text = _written(node)
    return f"({text})" if _RANKS.get(node.kind, _ATOM) < least else text


def _written(node: Node) -> str:
    kind, operands = node.kind, node.operands
    if kind in _RANKS and len(operands) == 2:
        rank = _RANKS[kind]
        left, right = written(operands[0], rank + (kind == "^")), written(operands[1], rank + (kind in "-/^"))
        if kind == "*" and operands[0].kind == "number" and operands[1].space == UNIT:
            return f"{left} {right}"
        return f"{left}{ {'*': '·', '/': '/', '^': '^'}.get(kind, f' {kind} ') }{right}"
    if kind == "neg" and operands:
        return f"-{written(operands[0], _RANKS['*'])}"
    parts = [written(operand) for operand in operands]
    if kind in ("index", "column") and parts:
        return f"{parts[0]}[{', '.join(parts[1:])}]"
    if kind in (":=", "when", "else when") and len(parts) == 2:
        return " := ".join(parts) if kind == ":=" else f"{parts[1]} if {parts[0]}"
    listed = ", ".join(parts)
    forms = {
        "number": node.text,
        "name": symbol_of(node.text),
        "string": f'"{node.text}"',
        "opaque": listed or "…",
        "()": f"({listed})",
        "matrix": f"[{listed}]",
        "block": "; ".join(parts),
        "otherwise": f"{listed} otherwise",
        "range": f"{', '.join(parts[:-1])} .. {''.join(parts[-1:])}",
        "each": listed,
        "uncertain": listed,
    }
    return forms.get(kind, f"{symbol_of(node.text) or kind}({listed})")


def unit_text(node: Node) -> str:
    return re.sub(r"\^([234])(?![0-9.])", lambda power: "²³⁴"[int(power[1]) - 2], written(node))
