"""A number is typed over one formula in a row or column of copies.

It will not follow the inputs, as its neighbours do. The severity follows from what the formula's value would do to
the checks. It is a warning if the number is nought or stands at an end of the run, where it may be meant, and a
note if it happens to be right today.

Faulty:

    Sling | Load (kN) | Design load (kN)
    S1 | 12 | =1.5*B2
    S2 | 15 | =1.5*B3
    S3 | 22 | 24
    S4 | 18 | =1.5*B5

Sound:

    Sling | Load (kN) | Design load (kN)
    S1 | 12 | =1.5*B2
    S2 | 15 | =1.5*B3
    S3 | 22 | =1.5*B4
    S4 | 18 | =1.5*B5
"""

from collections.abc import Iterator

from rules.evaluate.cell_values import cell_name
from rules.evaluate.interval import exact
from rules.evaluate.precision import printed_range
from rules.findings.phrasing import amount, how_far
from rules.findings.review import Review
from rules.findings.rule import Finding, Severity, rule


@rule("consistency.overwritten-formula", Severity.ERROR)
def overwritten_formula(review: Review) -> Iterator[Finding]:
    for statement in review.calculation.statements:
        copy = statement.computed.replaces if statement.computed else None
        if not copy or not statement.number or not isinstance(copy.recalculated, float):
            continue
        typed = f"{cell_name(statement)} is typed as {statement.printed} among copies of one formula."
        if printed_range(statement.number).overlaps(exact(copy.recalculated)):
            message = f"{typed} It is what {copy.formula} gives today, but will not follow the inputs."
            yield Finding(message, statement, severity=Severity.INFO)
            continue
        found, off = amount(copy.recalculated, statement.unit), how_far(statement.number.value, copy.recalculated)
        may_be_meant = copy.at_end or not statement.number.value
        message = f"{typed} Here that would be {copy.formula}, which gives {found}: {off}."
        yield Finding(message, statement, copy.recalculated, severity=Severity.WARNING if may_be_meant else None)
