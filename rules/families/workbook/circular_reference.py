"""Cells are worked out from each other in a circle.

Excel then stores nought, an error or whatever it had before, and the cells count as unchecked. If the workbook is
set to iterate, the circle is taken as meant, and this is only a note.

Faulty:

    Hook load, P | 90 | kN
    Rigging, R | =0.05*B3 | kN
    Total load, W | =B1+B2 | kN

Sound:

    Hook load, P | 90 | kN
    Rigging, R | =0.05*B1 | kN
    Total load, W | =B1+B2 | kN
"""

from collections.abc import Iterator

from rules.evaluate.cell_values import cell_formula
from rules.families.tolerances import MAX_CELLS_LISTED
from rules.families.workbook.dependents import cells_of, listed
from rules.findings.review import Review
from rules.findings.rule import Finding, Severity, rule


@rule("consistency.circular-reference", Severity.ERROR)
def circular_reference(review: Review) -> Iterator[Finding]:
    cells = review.once(cells_of)
    circles = {s.computed.cycle: s.computed.iterated for s in cells.statements.values() if s.computed}
    for circle, iterated in circles.items():
        members = [cells.statements[address] for address in circle if address in cells.statements]
        if not members:
            continue
        words = "refers to itself" if len(circle) == 1 else "refer to each other in a circle"
        ending = ", which the workbook solves by iteration" if iterated else ""
        check = next((cells.checks[address] for address in circle if address in cells.checks), None)
        yield Finding(
            f"{listed(list(circle))} {words}{ending}.",
            members[0],
            severity=Severity.INFO if iterated else Severity.ERROR,
            working=tuple(f"{member.place.cell} {cell_formula(member)}" for member in members[:MAX_CELLS_LISTED]),
            related=tuple((member.name, member.place) for member in members[1:MAX_CELLS_LISTED]),
            effect=f"It feeds {check}." if check and not iterated else None,
        )
