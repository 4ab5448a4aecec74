"""A pack's rules, as rules like any other."""

from collections.abc import Iterable, Sequence
from textwrap import indent
from typing import TYPE_CHECKING

from parsers.model.calculation import Calculation, Statement
from rules.bind.binder import Binder
from rules.checks.check import Check
from rules.findings.rule import Finding, Rule
from rules.packs.application import Application
from rules.packs.catalogues import catalogues
from rules.packs.limits import checks_of, limits
from rules.packs.mismatches import caps, equations, lookups, numbering, ranges
from rules.packs.model import Pack, RuleEntry
from rules.packs.omissions import omissions
from rules.verify.derivation import Route
from rules.verify.ledger import Ledger

if TYPE_CHECKING:
    from rules.findings.review import Review

_KINDS = {
    "catalogue": catalogues,
    "equation": equations,
    "lookup": lookups,
    "cap": caps,
    "range": ranges,
    "numbering": numbering,
    "omission": omissions,
}
_SAME_CAUSE = (
    "arithmetic.mismatch",
    "arithmetic.not-reproduced",
    "arithmetic.rounding",
    "consistency.substituted-value",
)


class Rulebook:
    """The packs that apply to one package, and the ledger that they help to keep."""

    def __init__(self, packs: Sequence[Pack], calculation: Calculation) -> None:
        self.ledger = Ledger(calculation, Binder(calculation), self._routes)
        self.applications = {pack.id: Application(pack, self.ledger) for pack in packs}
        self.rules = [rule for pack in packs for rule in rules_of(pack)]

    def with_limits(self, checks: Sequence[Check]) -> list[Check]:
        """The package's checks, and those that a standard makes for it."""
        return [*checks, *(check for pack in self.applications.values() for check in checks_of(pack, checks))]

    def _routes(self, statement: Statement) -> list[Route]:
        """The first pack that is sure of a value speaks for it."""
        found = []
        for application in self.applications.values():
            if ruling := application.ruling(statement):
                found.append((application, ruling))
                if ruling.trial.agrees or ruling.trial.faulty:
                    return [application.route(ruling)]
        return [application.route(ruling) for application, ruling in found[:1]]


def rules_of(pack: Pack) -> list[Rule]:
    return [_rule(pack, name, entry) for name, entry in pack.rules.items()]


def _rule(pack: Pack, name: str, entry: RuleEntry) -> Rule:
    def logic(review: "Review") -> Iterable[Finding]:
        application = review.packs.get(pack.id)
        if not application:
            return ()
        if entry.kind == "limit":
            return limits(application, entry, review.checks)
        return _KINDS[entry.kind](application, entry)

    examples = (("Faulty", entry.faulty), ("Sound", entry.sound))
    parts = [entry.explanation.strip(), *(f"{t}:\n\n{indent(text.strip(), '    ')}" for t, text in examples if text)]
    supersedes = entry.supersedes + (_SAME_CAUSE if entry.kind in ("equation", "lookup") else ())
    return Rule(f"{pack.id}.{name}", entry.severity, entry.summary, "\n\n".join(filter(None, parts)), logic, supersedes)
