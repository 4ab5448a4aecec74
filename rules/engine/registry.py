"""Finds the rules: each module of a family's folder holds one."""

import pkgutil
from collections.abc import Sequence
from functools import cache
from importlib import import_module
from pathlib import Path

from rules import families
from rules.findings.rule import Rule


@cache
def written_rules() -> tuple[Rule, ...]:
    """The rules that are code, and not a pack's."""
    found: dict[str, Rule] = {}
    for family in pkgutil.iter_modules(families.__path__, "rules.families."):
        if not family.ispkg:
            continue
        for module in pkgutil.iter_modules(import_module(family.name).__path__, f"{family.name}."):
            found |= {rule.id: rule for rule in vars(import_module(module.name)).values() if isinstance(rule, Rule)}
    return tuple(found[id] for id in sorted(found))


def all_rules(packs: Sequence[Path] = ()) -> tuple[Rule, ...]:
    """`packs` are the files of a firm's own packs."""
    from rules.packs.loading import load_packs
    from rules.packs.rulebook import rules_of

    return *written_rules(), *(rule for pack in load_packs(packs) for rule in rules_of(pack))
