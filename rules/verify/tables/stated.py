"""The formulas that are printed above or below a table for one of its columns."""

import re
from collections.abc import Iterator, Sequence
from functools import lru_cache

from parsers.model.calculation import Statement, Table
from parsers.model.expression import Expr, Name, Ref, is_numeric, names_in, rebuilt
from parsers.model.names import key_of
from rules.bind.binder import Binder
from rules.bind.symbols import label_words, site_of
from rules.evidence.inferences import Inferred
from rules.verify.derivation import Derivation
from rules.verify.tables.constants import beside
from rules.verify.tables.tolerances import FORMULA_REACH


def formulas_beside(table: Table, statements: Sequence[Statement]) -> dict[int, list[tuple[Statement, Expr]]]:
    """For each column, the formulas that name it and use only earlier ones, with the statements that print them."""
    cells = [cell for row in table.rows for cell in row.cells.values()]
    found: dict[int, list[tuple[Statement, Expr]]] = {}
    for owner in beside(cells[0], cells[-1], statements, (FORMULA_REACH, FORMULA_REACH)):
        if owner.parameters or not owner.formulas or is_numeric(owner.formulas[0]):
            continue
        column = column_named(owner.symbol or "", table.heads) if owner.symbol else None
        if column is None and (words := label_words(owner.label)):
            column = next((c for c, head in table.heads.items() if label_words(without_unit(head)) == words), None)
        used = {column_named(name.text, table.heads) for name in names_in(owner.formulas[0])} - {None}
        if column is not None and used and all(other is not None and other < column for other in used):
            found.setdefault(column, []).append((owner, owner.formulas[0]))
    return found


def column_named(name: str, heads: dict[int, str]) -> int | None:
    """The one column whose head is this name, or has it among its words."""
    key = key_of(name)
    named = [
        column
        for column, head in heads.items()
        if (without_unit(head).lower() == name.lower() and len(name) > 2) or key in _keys_in(head)
    ]
    return named[0] if len(named) == 1 else None


@lru_cache(maxsize=4096)
def _keys_in(head: str) -> frozenset[str]:
    return frozenset(key_of(word) for word in re.split(r"[\s,;:]+", without_unit(head)) if word)


@lru_cache(maxsize=4096)
def without_unit(head: str) -> str:
    return re.sub(r"\s*[(\[][^()\[\]]*[)\]]", "", head).strip()


def stated_route(
    cell: Statement,
    row: dict[int, Statement],
    heads: dict[int, str],
    formulas: Sequence[tuple[Statement, Expr]],
    binder: Binder,
) -> Iterator[Derivation]:
    def in_row(node: Expr) -> Expr:
        if not isinstance(node, Name):
            return rebuilt(node, in_row)
        column = column_named(node.text, heads)
        found = row.get(column) if column is not None else None
        return Ref(node.text, found.index) if found and found is not cell else node

    for owner, formula in formulas:
        if (placed := in_row(formula)) != formula:
            for bound in binder.bindings(placed, site_of(cell)):
                guesses = Inferred.BESIDE_TABLE.of(scope=owner.index) + bound.guesses
                yield Derivation("implied", bound.formula, bound.missing, guesses, source="the formula for its column")
