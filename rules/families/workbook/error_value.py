"""A cell holds an error value such as `#REF!` or `#DIV/0!`.

Nothing that depends on it has been calculated. Only the cells in which an error starts are reported, once for each
sheet and kind. It is an error if a check depends on them, except for `#DIV/0!` and for arithmetic on a dash, which
are usual in a case that is not in use. It is a note if every formula that uses them catches the error. A deliberate
`NA()`, which leaves a gap in a chart, is not reported.

Faulty:

    Hook load, P | 90 | kN
    Sling legs, n | 0
    Leg tension, T | =B1/B2 | kN

Sound:

    Hook load, P | 90 | kN
    Sling legs, n | 2
    Leg tension, T | =B1/B2 | kN
"""

import re
from collections import defaultdict
from collections.abc import Iterator

from parsers.model.calculation import Statement
from parsers.support.vocabulary import BLANKS
from rules.evaluate.cell_values import cell_formula, cell_name
from rules.families.workbook.dependents import Cells, cells_of, listed
from rules.findings.review import Review
from rules.findings.rule import Finding, Severity, rule


@rule("consistency.error-value", Severity.WARNING)
def error_value(review: Review) -> Iterator[Finding]:
    cells = review.once(cells_of)
    origins: dict[tuple[str, str], list[str]] = defaultdict(list)
    for address, statement in cells.statements.items():
        if (error := _error(statement)) and _starts_here(statement, cells):
            origins[address.rpartition("!")[0], error].append(address)
    for (_, error), addresses in origins.items():
        first, later = cells.statements[addresses[0]], cells.reached_from(addresses)
        spoilt = [*addresses, *(statement.place.cell or "" for statement in later if _error(statement))]
        message = f"{cell_name(first)} holds {error}" + (
            f", from {cell_formula(first)}." if cell_formula(first) else "."
        )
        if others := addresses[1:]:
            message += f" So {'does' if len(others) == 1 else 'do'} {listed(others)}."
        caught = all(address in cells.users for address in addresses) and spoilt == addresses
        check = None if caught else next((cells.checks[address] for address in spoilt if address in cells.checks), None)
        effect = f"The error spreads to {listed(spoilt[len(addresses) :])}." if spoilt != addresses else ""
        effect += f" It feeds {check}." if check else ""
        is_unused = error == "#DIV/0!" or all(_takes_a_dash(cells.statements[address], cells) for address in addresses)
        severity = Severity.ERROR if check and not is_unused else Severity.INFO if caught else Severity.WARNING
        yield Finding(message, first, severity=severity, effect=effect.strip() or None)


def _error(statement: Statement | None) -> str | None:
    return statement.computed.error if statement and statement.computed else None


def _takes_a_dash(statement: Statement, cells: Cells) -> bool:
    sources = (
        cells.statements.get(address) for address in (statement.computed.precedents if statement.computed else ())
    )
    return any(source and source.computed and source.computed.text in BLANKS for source in sources)


def _starts_here(statement: Statement, cells: Cells) -> bool:
    computed = statement.computed
    assert computed
    if computed.cycle or (computed.error == "#N/A" and re.search(r"\bNA\(\)", computed.formula or "")):
        return False
    return not any(_error(cells.statements.get(precedent)) for precedent in computed.precedents)
