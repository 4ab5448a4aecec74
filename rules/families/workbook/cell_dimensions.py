"""A cell's formula adds unlike quantities, or gives another kind of quantity than its label says.

The units in the labels are followed through the references. Usually a reference is off by a row; if one neighbouring
cell would fit, it is named. A wrong label alone is a warning. A plain number may be a length or a density typed
without its unit, and walls and slabs are worked for a unit width, so what those could explain is not reported.

Faulty:

    Dead load | 4 | kN/m
    Live load | 6 | kN/m
    Span | 5 | m
    Design load | =1.5*(B1+B3) | kN/m

Sound:

    Dead load | 4 | kN/m
    Live load | 6 | kN/m
    Span | 5 | m
    Design load | =1.5*(B1+B2) | kN/m
"""

from collections.abc import Iterator

from parsers.model.calculation import Statement, ref
from parsers.model.expression import Expr, Ref, swapped, walk
from rules.evaluate.cell_values import cell_formula, cell_name, value_of
from rules.families.tolerances import MAX_CELLS_LISTED
from rules.families.workbook.dependents import cells_of
from rules.families.workbook.unit_faults import described, unit_faults, verb_of
from rules.findings.phrasing import amount, kind_of, mention
from rules.findings.review import Review
from rules.findings.rule import Finding, Severity, rule
from rules.findings.tolerances import MAX_RELATED
from rules.verify.cell_units import Fault


@rule("units.cell-dimensions", Severity.ERROR)
def cell_dimensions(review: Review) -> Iterator[Finding]:
    statements = review.calculation.statements
    for statement, tree, fault, others in unit_faults(review):
        if fault.kind != "dimension":
            continue
        found, wanted = kind_of(fault.found.dimension), kind_of(fault.wanted.dimension)
        name, formula = cell_name(statement), cell_formula(statement)
        if fault.model:
            odd, model = described(fault.odd, review), described(fault.model, review)
            message = f"{name}, {formula}, {verb_of(fault)} {found} and {wanted}: {odd} and {model}."
        else:
            message = f"{name} is labelled as {statement.printed}, which is {wanted}, but {formula} gives {found}."
        expected, cause = None, None
        if fault.model and (repair := _repair(statement, tree, fault, review)):
            wrong, right, expected = repair
            result = f", which gives {amount(expected, statement.unit)}" if expected is not None else ""
            cause = f"The reference to {wrong.place.cell} may be meant for {cell_name(right)}{result}."
        inputs = dict.fromkeys(node.target for node in walk(fault.within) if isinstance(node, Ref))
        yield Finding(
            message + others,
            statement,
            expected,
            severity=Severity.ERROR if fault.model and not fault.found.hides else Severity.WARNING,
            related=tuple(mention(statements[index]) for index in list(inputs)[:MAX_RELATED]),
            cause=cause,
        )


def _repair(
    statement: Statement, tree: Expr, fault: Fault, review: Review
) -> tuple[Statement, Statement, float | None] | None:
    """The one change of a reference that mends the units: to the next value up or down, or to this sheet's cell."""
    statements, cells = review.calculation.statements, review.once(cells_of)
    barred = {statement.index, *(node.target for node in walk(tree) if isinstance(node, Ref))}
    barred |= {later.index for later in cells.reached_from([statement.place.cell or ""])}
    sheets = dict.fromkeys(address.rpartition("!")[0] for address in cells.statements)
    repairs = []
    for node in [node for node in walk(fault.odd) if isinstance(node, Ref)][:MAX_CELLS_LISTED]:
        wrong = statements[node.target]
        twins = [cells.statements.get(f"{sheet}!{(wrong.place.cell or '').rpartition('!')[2]}") for sheet in sheets]
        for right in [*statements[max(0, wrong.index - 1) : wrong.index + 2], *filter(None, twins)]:
            changed = swapped(tree, node, ref(right))
            fits = right.index not in barred and right.number and right.unit and right.computed
            if fits and right.kind != wrong.kind and not review.ledger.dimensions.fault_in(statement, changed):
                repairs.append((wrong, right, value_of(changed, statements) if statement.number else None))
    return repairs[0] if len(repairs) == 1 else None
