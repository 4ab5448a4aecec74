"""The recognised formulas of `data/formulas.toml`."""

from collections.abc import Mapping
from dataclasses import field
from functools import cache
from typing import Literal

from parsers.model.expression import Expr, Name, rebuilt
from parsers.model.expression import Literal as Numeral
from parsers.model.numbers import exactly
from parsers.notation.grammar import parse
from parsers.notation.lexicon import lexicon_of
from parsers.support.cache import data_in
from parsers.support.records import dataclass
from rules.evaluate.evaluation import as_printed, evaluate
from rules.knowledge.roles import DATA


@dataclass(frozen=True, slots=True)
class Form:
    name: str
    quantity: str
    inputs: Mapping[str, list[str]]
    right: str
    ordered: list[list[str]] = field(default_factory=list)
    needs: list[str] = field(default_factory=list)
    without: list[str] = field(default_factory=list)
    like: Literal["proportional", "inputs", "slip"] = "proportional"
    slips: Mapping[str, str] = field(default_factory=dict)

    def tree(self, text: str) -> Expr:
        """The parsed `text`, which is the formula's right form or one of its slips."""
        return _parsed(text, tuple(self.inputs))

    def value(self, text: str, values: Mapping[str, float]) -> float:
        """Raises EvaluationError."""

        def filled(node: Expr) -> Expr:
            is_input = isinstance(node, Name) and node.key in values
            return Numeral(exactly(values[node.key])) if isinstance(node, Name) and is_input else rebuilt(node, filled)

        return evaluate(filled(self.tree(text)), as_printed).size.value


@cache
def _parsed(text: str, symbols: tuple[str, ...]) -> Expr:
    # Without their definitions, the t of "2 t" would be a tonne.
    return parse(text, lexicon_of("\n".join(f"{symbol} = 1" for symbol in symbols)))


@cache
def forms() -> tuple[Form, ...]:
    table = data_in(DATA / "formulas.toml")
    return tuple(Form(**entry) for entry in table["formula"])
