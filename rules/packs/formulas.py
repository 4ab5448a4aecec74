"""A pack's formulas as trees, parsed when they are first needed."""

from functools import lru_cache

from parsers.model.expression import Expr, Literal
from parsers.model.names import key_of
from parsers.model.numbers import exactly
from parsers.model.units import unit
from parsers.notation.grammar import parse
from parsers.notation.lexicon import Lexicon
from rules.packs.model import Pack, Table

RELATIONS = ("<", "≤", ">", "≥")


@lru_cache(maxsize=2048)
def _parsed(text: str, keys: frozenset[str]) -> Expr:
    return parse(text, Lexicon(symbols=set(keys)))


class Formulas:
    """Each method raises FormulaError."""

    def __init__(self, pack: Pack) -> None:
        self.names = {key_of(name): name for name in pack.quantities}
        self._keys = frozenset(self.names)

    def tree(self, text: str) -> Expr:
        return _parsed(text, self._keys)

    def condition(self, text: str) -> Expr:
        # The grammar takes a comparison only between brackets.
        return self.tree(f"({text})")

    def cell(self, table: Table, cell: float | str) -> Expr:
        if isinstance(cell, str):
            return self.tree(cell)
        return Literal(exactly(cell), unit(table.unit) if table.unit else None)

    def bracket(self, key: str) -> tuple[str, Expr]:
        """The relation and the size in the key of a row or column, such as `≤ 1/4 in`. A bare size has `=`."""
        key = key.replace("<=", "≤").replace(">=", "≥")
        return (key[0], self.tree(key[1:].strip())) if key.startswith(RELATIONS) else ("=", self.tree(key))
