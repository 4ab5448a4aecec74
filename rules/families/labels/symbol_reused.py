"""One symbol stands for two kinds of quantity.

Single letters are reused in every package, so they are reported only within one section. The symbols of material
strengths are reported wherever they are reused.

Faulty:

    Yield strength, Fy = 355 MPa
    Vertical force, Fy = 82 kN

Sound:

    Yield strength, Fy = 355 MPa
    Vertical force, Pv = 82 kN
"""

from collections.abc import Iterator

from parsers.model.calculation import Statement
from parsers.model.units import NONE
from rules.checks.dependencies import RAW_STRENGTHS
from rules.families.tolerances import REUSED_LETTER_REACH
from rules.findings.phrasing import kind_of, mention
from rules.findings.review import Review
from rules.findings.rule import Finding, Severity, rule
from rules.knowledge.roles import role_for


@rule("labels.symbol-reused", Severity.INFO)
def symbol_reused(review: Review) -> Iterator[Finding]:
    latest: dict[str, Statement] = {}
    reported: set[str] = set()
    for entry in review.ledger:
        value = entry.statement
        if not value.key or not value.kind or value.kind == NONE or value.form in ("table", "prose"):
            continue
        if entry.status == "mismatch" or value.restates or value.key in reported:
            continue
        first, latest[value.key] = latest.get(value.key), value
        if first and first.kind and first.kind != value.kind and _confuses(first, value):
            reported.add(value.key)
            yield Finding(
                f"{value.symbol} is {kind_of(value.kind)} here, {value.printed}, and {kind_of(first.kind)} earlier, "
                f"{first.printed}. One of them should have another symbol.",
                value,
                related=(mention(first),),
            )


def _confuses(first: Statement, second: Statement) -> bool:
    roles = [role_for("", value.key, value.kind) for value in (first, second)]
    reserved = any(role and role.name in RAW_STRENGTHS for role in roles)
    return reserved or (first.section is second.section and second.index - first.index <= REUSED_LETTER_REACH)
