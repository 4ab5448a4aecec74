"""A cell's formula as a tree of `parsers.model.expression`, as far as it is arithmetic.

A cell is a `Ref` to its address, with no target yet. Text is a `Name` in quotation marks. An empty cell, and any
part that only the engine can evaluate, such as a lookup, is a `Defined` that stands with its value.
"""

from collections.abc import Callable, Iterator, Sequence

from parsers.model.expression import Binary, Call, Defined, Expr, Literal, Name, Ref
from parsers.model.numbers import Number, exactly
from parsers.readers.office import functions
from parsers.readers.office.addresses import Area, Key
from parsers.readers.office.formula_tokens import Token, UnsupportedError
from parsers.readers.office.spreadsheet import Value
from parsers.readers.office.tolerances import AGGREGATE_CELLS, FORMULA_QUOTE_LENGTH, FORMULA_TERMS
from parsers.support.records import dataclass

_COMPARISONS = {"<": "<", "<=": "≤", ">": ">", ">=": "≥", "=": "=", "<>": "≠"}
_RANKS = {**dict.fromkeys(_COMPARISONS, 1), "&": 2, "+": 3, "-": 3, "*": 4, "/": 4, "^": 5}
_END = Token("end", "")
_NEGATION = 6
"""Excel negates before it raises to a power."""


@dataclass(frozen=True, slots=True)
class Syntax:
    """An operand, operator, function or bracket, which is `head`, and what it is applied to."""

    head: Token
    tokens: Sequence[Token]
    operands: tuple["Syntax", ...] = ()


def parse(tokens: Sequence[Token]) -> Syntax | None:
    if sum(token.kind == "sign" for token in tokens) > FORMULA_TERMS:
        return None
    parser = _Parser(tokens)
    try:
        syntax = parser.expression(0)
    except UnsupportedError:
        return None
    return syntax if parser.at == len(tokens) else None


class _Parser:
    def __init__(self, tokens: Sequence[Token]) -> None:
        self.tokens, self.at = tokens, 0
        self._coming = iter(tokens)
        self.next = next(self._coming, _END)

    def take(self) -> Token:
        token, self.next = self.next, next(self._coming, _END)
        self.at += 1
        return token

    def expression(self, least: int) -> Syntax:
        start, left = self.at, self.operand()
        while self.next.kind == "sign" and _RANKS.get(self.next.text, _NEGATION) > least:
            sign = self.take()
            operands = (left,) if sign.text == "%" else (left, self.expression(_RANKS.get(sign.text, 0)))
            left = Syntax(sign, self.tokens[start : self.at], operands)
        return left

    def operand(self) -> Syntax:
        start, head = self.at, self.take()
        operands: list[Syntax] = []
        if head.kind == "sign" and head.text in "+-":
            operands.append(self.expression(_NEGATION))
        elif head.kind in ("function", "open"):
            while self.next.kind != "close":
                if self.next.kind == "separator":
                    self.take()
                else:
                    operands.append(self.expression(0))
            self.take()
        elif head.kind in ("sign", "close", "separator", "end"):
            raise UnsupportedError("could not be parsed")
        return Syntax(head, self.tokens[start : self.at], tuple(operands))


@dataclass(frozen=True, slots=True)
class Translator:
    """`value_at` is None for an empty cell. `evaluated` gives what the engine makes of a part."""

    address_of: Callable[[Key], str]
    value_at: Callable[[Key], Value]
    evaluated: Callable[[Sequence[Token]], Value]

    def tree(self, syntax: Syntax) -> Expr:
        return self._arithmetic(syntax) or self._opaque(syntax)

    def _opaque(self, syntax: Syntax) -> Expr:
        text = "".join(token.text for token in syntax.tokens)
        text = text if len(text) <= FORMULA_QUOTE_LENGTH else f"{text[: FORMULA_QUOTE_LENGTH - 1]}…"
        value = self.evaluated(syntax.tokens)
        return Defined(text, -1, _number(float(value))) if isinstance(value, float | bool) else Name(text)

    def _arithmetic(self, syntax: Syntax) -> Expr | None:
        head, operands = syntax.head, syntax.operands
        if head.area:
            return self._cell(head.area.corner) if head.area.size == 1 else None
        if head.kind == "number":
            return Literal(Number(float(head.text), 0.0, head.text))
        if head.kind == "text":
            return Name(head.text)
        if head.kind == "function":
            return self._function(head.function, operands)
        if head.kind == "open" and len(operands) == 1:
            return Call("()", (self.tree(operands[0]),))
        if head.kind != "sign" or (head.text not in _RANKS and head.text != "%") or head.text == "&":
            return None
        if head.text in _COMPARISONS and any(self._is_text(operand) for operand in operands):
            return None
        parts = tuple(map(self.tree, operands))
        if head.text == "%":
            return Binary("/", parts[0], _number(100))
        if len(parts) == 1:
            return Call("neg", parts) if head.text == "-" else parts[0]
        return Call(_COMPARISONS[head.text], parts) if head.text in _COMPARISONS else Binary(head.text, *parts)

    def _is_text(self, syntax: Syntax) -> bool:
        area = syntax.head.area
        return syntax.head.kind == "text" or (area is not None and isinstance(self.value_at(area.corner), str))

    def _cell(self, key: Key) -> Expr | None:
        value = self.value_at(key)
        if value is None:
            return Defined(self.address_of(key), -1, _number(0))
        return Ref(self.address_of(key), -1) if isinstance(value, float) else None

    def _function(self, name: str, operands: Sequence[Syntax]) -> Expr | None:
        if name in functions.AGGREGATES:
            if sum(operand.head.area.size for operand in operands if operand.head.area) > AGGREGATE_CELLS:
                return None
            terms = tuple(term for operand in operands for term in self._terms(operand))
            return Call(functions.AGGREGATES[name], terms) if terms else None
        if name not in functions.OF_NUMBERS:
            return None
        match name, tuple(map(self.tree, operands)):
            case "PI", ():
                return Name("π")
            case "POWER", (base, exponent):
                return Binary("^", base, exponent)
            case "IF", (_, _, _) as parts:
                return Call("if", parts)
            case (("AND" | "OR"), parts) if parts:
                joined = parts[0]
                for part in parts[1:]:
                    joined = Call(name.lower(), (joined, part))
                return joined if len(parts) <= FORMULA_TERMS else None
            case _, (number,) if name in functions.SAME:
                return Call(functions.SAME[name], (number,))
            case _, (number, *rest) if name in functions.TO_DECIMALS and len(rest) < 2:
                return Call(functions.TO_DECIMALS[name], (number, *rest))
            case _, (number, *rest) if name in functions.TO_MULTIPLES and len(rest) < 2:
                if not rest or rest[0] == _number(1):
                    return Call(functions.TO_MULTIPLES[name], (number,))
                return Binary("*", Call(functions.TO_MULTIPLES[name], (Binary("/", number, rest[0]),)), rest[0])
        return None

    def _terms(self, operand: Syntax) -> Iterator[Expr]:
        """A sum or a minimum passes over text and empty cells."""
        area: Area | None = operand.head.area
        if not area:
            yield self.tree(operand)
            return
        for key in area.members():
            if isinstance(self.value_at(key), float):
                yield Ref(self.address_of(key), -1)


def _number(value: float) -> Literal:
    return Literal(exactly(value))
