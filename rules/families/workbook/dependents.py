"""Which cells are worked from which, and which of them end in a check."""

import re
from collections import defaultdict
from typing import NamedTuple

from parsers.model.calculation import Statement
from parsers.support.vocabulary import verdict_in
from rules.evaluate.cell_values import cell_formula
from rules.families.tolerances import MAX_CELLS_LISTED
from rules.findings.review import Review


class Cells(NamedTuple):
    """Each of these is by a cell's address."""

    statements: dict[str, Statement]
    users: dict[str, list[Statement]]
    checks: dict[str, str]
    """The name of a check that the cell feeds."""

    def reached_from(self, addresses: list[str]) -> list[Statement]:
        """The cells that depend on these, and are not among them."""
        reached, stack = dict.fromkeys(addresses), list(addresses)
        while stack:
            found = [user.place.cell or "" for user in self.users.get(stack.pop(), ())]
            stack += (address for address in found if address not in reached)
            reached |= dict.fromkeys(found)
        return [self.statements[address] for address in list(reached)[len(set(addresses)) :]]


def cells_of(review: Review) -> Cells:
    all_statements = review.calculation.statements
    statements = {s.place.cell or "": s for s in all_statements if s.computed}
    users: dict[str, list[Statement]] = defaultdict(list)
    checks = {all_statements[index].place.cell or "": f"“{c.name}”" for c in review.checks for index in c.inputs}
    for address, statement in statements.items():
        assert statement.computed
        for precedent in statement.computed.precedents:
            users[precedent].append(statement)
        if any(verdict_in(words) is not None for words in (statement.computed.formula or "").split('"')[1::2]):
            checks.setdefault(address, f"the verdict in {address}")
    stack = [address for address in checks if address in statements]
    while stack:
        computed = statements[address := stack.pop()].computed
        for precedent in computed.precedents if computed else ():
            if precedent not in checks and precedent in statements:
                checks[precedent] = checks[address]
                stack.append(precedent)
    return Cells(statements, dict(users), checks)


class Run(NamedTuple):
    """The formulas of one form in one column or row."""

    line: str
    form: str
    down: bool


def lines_of(address: str) -> tuple[str, str]:
    """The column and the row of a cell, each with its sheet."""
    column = address.rstrip("0123456789")
    return column, f"{column.rpartition('!')[0]}!{address[len(column) :]}"


def runs_of(statement: Statement) -> list[Run]:
    """The one down its column, and the one along its row."""
    form = re.sub(r"\$?\b[A-Z]{1,3}\$?[0-9]+\b", "□", cell_formula(statement))
    column, row = lines_of(statement.place.cell or "")
    return [Run(column, form, True), Run(row, form, False)] if form else []


def listed(addresses: list[str]) -> str:
    """ "C6, C7 and C8", with the sheet named once."""
    sheet = addresses[0].rpartition("!")[0] + "!"
    names = [addresses[0], *(address.removeprefix(sheet) for address in addresses[1:MAX_CELLS_LISTED])]
    if len(addresses) > MAX_CELLS_LISTED:
        names.append(f"{len(addresses) - MAX_CELLS_LISTED} more")
    return f"{', '.join(names[:-1])} and {names[-1]}" if len(names) > 1 else names[0]
