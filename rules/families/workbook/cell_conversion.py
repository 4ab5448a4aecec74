"""A cell's formula leaves out a conversion of units, or makes the wrong one.

Feet are added to inches, newtons are labelled as kilonewtons, or an angle in degrees is given to a function that
takes radians. A bare `*12` or `/1000` that makes the units agree is a conversion, and is not reported.

Faulty:

    Hook load | 20 | kip
    Arm | 18 | in
    Moment | =B1*B2 | kip-ft

Sound:

    Hook load | 20 | kip
    Arm | 18 | in
    Moment | =B1*B2/12 | kip-ft
"""

from collections.abc import Iterator

from parsers.model.expression import Binary, Expr, Literal, Ref, swapped, unwrapped
from parsers.model.numbers import exactly, shown
from rules.evaluate.cell_values import cell_formula, cell_name, value_of
from rules.families.tolerances import CELL_CONVERSION_RANGE
from rules.families.workbook.unit_faults import described, unit_faults, verb_of
from rules.findings.phrasing import amount, how_far
from rules.findings.review import Review
from rules.findings.rule import Finding, Severity, rule
from rules.knowledge.constants import is_power_of_ten


@rule("units.cell-conversion", Severity.ERROR)
def cell_conversion(review: Review) -> Iterator[Finding]:
    for statement, tree, fault, others in unit_faults(review):
        if fault.kind == "dimension":
            continue
        odd = described(fault.odd, review)
        if fault.kind == "angle":
            words = f"takes {odd} as radians, though it is in degrees"
        elif fault.model:
            words = f"{verb_of(fault)} {odd} and {described(fault.model, review)}, which are in different units"
        else:
            words = f"does not give its result in {statement.unit.text if statement.unit else 'its unit'}"
        message = f"{cell_name(statement)}, {cell_formula(statement)}, {words}."
        expected = meant = None
        if fault.factor and statement.value is not None:
            converted = swapped(tree, fault.odd, Binary("*", fault.odd, Literal(exactly(fault.factor))))
            if meant := _mistyped_factor(fault.odd, fault.factor):
                converted = swapped(tree, meant, Literal(exactly(fault.factor)))
                message = f"{cell_name(statement)}, {cell_formula(statement)}, converts by {meant.number.text}"
                message += f", where the factor is {shown(fault.factor)}."
            expected = value_of(converted, review.calculation.statements)
        if expected is not None:
            off = how_far(statement.value or 0, expected)
            message += f" It holds {statement.printed}; converted, it gives {amount(expected, statement.unit)}: {off}."
        # A rule of thumb, such as a depth in inches of half the span in feet, has its conversion in its coefficient.
        by_thumb = fault.found.hides and fault.factor and not is_power_of_ten(float(f"{fault.factor:.6g}"))
        severity = Severity.WARNING if by_thumb and not meant else None
        yield Finding(message + others, statement, expected, Severity.ERROR if fault.kind == "angle" else severity)


def _mistyped_factor(formula: Expr, factor: float) -> Literal | None:
    """In `=B5*2.02`, the number that was meant to be the conversion."""
    formula = unwrapped(formula)
    parts = (formula.left, formula.right) if isinstance(formula, Binary) and formula.operator == "*" else ()
    numbers = [
        part
        for part in parts
        if isinstance(part, Literal)
        and CELL_CONVERSION_RANGE[0] < part.number.value / factor < CELL_CONVERSION_RANGE[1]
    ]
    return numbers[0] if numbers and any(isinstance(part, Ref) for part in parts) else None
