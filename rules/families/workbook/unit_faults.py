"""The cells whose formulas do not go with the units in their labels, for the two rules that report them."""

from collections import defaultdict
from collections.abc import Iterator

from parsers.model.calculation import Statement
from parsers.model.expression import Binary, Expr, Ref, unwrapped
from parsers.notation.rendering import text_of
from rules.evaluate.cell_values import cell_name, tree_of
from rules.families.workbook.dependents import listed, runs_of
from rules.findings.review import Review
from rules.verify.cell_units import Fault


def unit_faults(review: Review) -> Iterator[tuple[Statement, Expr, Fault, str]]:
    """A fault that is copied down a column is given once, with a sentence that names the other cells."""
    copies: dict[object, list[tuple[Statement, Expr, Fault]]] = defaultdict(list)
    for statement, tree, fault in review.once(_all_faults):
        run = runs_of(statement)[0] if statement.form == "table" else statement.index
        copies[run, fault.kind, fault.found].append((statement, tree, fault))
    for first, *rest in copies.values():
        others = [statement.place.cell or "" for statement, _, _ in rest]
        yield *first, f" The same holds for {listed(others)}." if others else ""


def _all_faults(review: Review) -> list[tuple[Statement, Expr, Fault]]:
    """A cell that already departs from a written formula or a standard's is left to the rule for that."""
    found = []
    for statement in review.calculation.statements:
        tree = tree_of(statement)
        if tree and statement.number:
            trials = review.ledger[statement].trials
            faults = [trial.derivation.basis for trial in trials if trial.faulty]
            if len(faults) == 1 and isinstance(faults[0], Fault):
                found.append((statement, tree, faults[0]))
        elif tree and statement.text and (fault := review.ledger.dimensions.fault_in(statement, tree)):
            found.append((statement, tree, fault))
    return found


def described(term: Expr, review: Review) -> str:
    """ "Span L (Loads!C4, 6 m)" for one cell, and otherwise the term as it is written."""
    term = unwrapped(term)
    if not isinstance(term, Ref):
        return text_of(term)
    source = review.calculation.statements[term.target]
    name = cell_name(source)
    return f"{name[:-1]}, {source.printed})" if name.endswith(")") else f"{name} ({source.printed})"


def verb_of(fault: Fault) -> str:
    is_sum = isinstance(fault.within, Binary) or getattr(fault.within, "function", "") in ("sum", "mean")
    return "adds" if is_sum else "compares"
