"""The rules and standards that a user can name. The engine is imported only when one is named."""

from collections.abc import Sequence
from pathlib import Path

from auditor.config.toml_files import unknown
from auditor.model.errors import SettingsError
from parsers.support.records import dataclass


@dataclass(frozen=True, slots=True)
class RuleEntry:
    id: str
    severity: str
    summary: str
    explanation: str


LOW_COVERAGE = RuleEntry(
    "document.low-coverage",
    "error",
    "Less of the package could be checked than --min-coverage requires.",
    "Coverage is the share of the printed results that were recomputed, whether they agreed or not. Where pages "
    "could not be read, it is reduced in proportion.\n\n"
    "A package with few findings and low coverage has not been shown to be right. `--show unchecked` gives the "
    "reason for each result that was left out.",
)
STALE_WAIVER = RuleEntry(
    "document.stale-waiver",
    "warning",
    "A waiver no longer matches any finding.",
    "A waiver is tied to the content of one finding. Once the fault is mended, or its numbers change, the reason "
    "that was given no longer applies.\n\n"
    "Delete the waiver. If the finding is back with other numbers, judge it afresh and waive it again.",
)
FAILS_IF_ASSUMED = RuleEntry(
    "verdict.fails-if-assumed",
    "critical",
    "A check that passes fails with a value given by --assume.",
    'With `--assume "W=6.3 t"` the changed value is carried through the package\'s own formulas, with its slips '
    "corrected, and every check is made again.\n\n"
    "It is a warning where a value on the way could not be recomputed, or may be the changed one typed in again.",
)


def rule_entries(packs: Sequence[Path] = ()) -> list[RuleEntry]:
    from rules.engine.registry import all_rules
    from rules.knowledge.errors import PackError

    try:
        entries = [RuleEntry(rule.id, rule.severity.value, rule.summary, rule.explanation) for rule in all_rules(packs)]
    except PackError as error:
        raise SettingsError(str(error)) from error
    return sorted([*entries, LOW_COVERAGE, STALE_WAIVER, FAILS_IF_ASSUMED], key=lambda entry: entry.id)


def standard_names(packs: Sequence[Path] = ()) -> dict[str, str]:
    """The name of each pack, by its id."""
    from rules.knowledge.errors import PackError
    from rules.packs.loading import load_packs

    try:
        return {pack.id: pack.name for pack in load_packs(packs)}
    except PackError as error:
        raise SettingsError(str(error)) from error


def family(rule: str) -> str:
    return rule.partition(".")[0]


def misnamed(rules: Sequence[str], standards: Sequence[str], packs: Sequence[Path]) -> str | None:
    """A complaint about the first rule, family or standard that does not exist. A bad pack raises."""
    if standards or packs:
        known = standard_names(packs)
        if wrong := [name for name in standards if name not in known]:
            return f"{unknown('standard', wrong[0], known)} (known: {', '.join(known)})"
    if rules:
        ids = [entry.id for entry in rule_entries(packs)]
        names = [*ids, *map(family, ids)]
        if wrong := [name for name in rules if name not in names]:
            return unknown("rule", wrong[0], names)
    return None
