"""Says where a cell's formula departs from the one that is written beside it, or from the standard's."""

from collections import Counter
from collections.abc import Sequence

from parsers.model.calculation import Statement
from parsers.model.expression import Expr, Literal, Ref, walk
from parsers.notation.rendering import text_of
from rules.evaluate.cell_values import cell_formula, cell_name, tree_of
from rules.knowledge.constants import may_convert


def in_the_cell(statement: Statement, meant: Expr, slip: str | None, statements: Sequence[Statement]) -> str:
    """`slip` is the change to `meant` that gives the stored value, if one was found."""
    tree, opening = tree_of(statement), f"In the cell, {cell_formula(statement)},"
    if tree and (words := _other_cell(tree, meant, statements, slip is not None) or slip or _other_number(tree, meant)):
        return f"{opening} {words}."
    return f"The cell works out {text_of(tree) if tree else cell_formula(statement)}."


def _other_cell(tree: Expr, meant: Expr, statements: Sequence[Statement], explained: bool) -> str | None:
    used, wanted = (Counter(n.target for n in walk(side) if isinstance(n, Ref)) for side in (tree, meant))
    if len(left_out := wanted.keys() - used.keys()) == 1 and not used - wanted and not explained:
        missing = statements[left_out.pop()]
        inside = {address for index in used if (cell := statements[index].computed) for address in cell.precedents}
        return None if missing.place.cell in inside else f"{cell_name(missing)} is left out"
    if len(used - wanted) != 1 or len(wanted - used) != 1:
        return None
    extra, missing = (statements[next(iter(counts))] for counts in (used - wanted, wanted - used))
    if extra.value == missing.value or extra.kind != missing.kind:
        return None
    return f"{cell_name(extra)} is used for {cell_name(missing)}"


def _other_number(tree: Expr, meant: Expr) -> str | None:
    used, wanted = (
        Counter(n.number.value for n in walk(side) if isinstance(n, Literal) and not may_convert(n.number.value))
        for side in (tree, meant)
    )
    if len(used - wanted) != 1 or len(wanted - used) != 1:
        return None
    return f"{next(iter(used - wanted)):g} stands for {next(iter(wanted - used)):g}"
