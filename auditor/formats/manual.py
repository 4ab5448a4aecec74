"""The rules, listed and explained."""

import json
from collections.abc import Mapping, Sequence
from dataclasses import asdict

from auditor.config.catalogue import RuleEntry, family
from auditor.config.toml_files import unknown
from auditor.formats.screen import SEVERITY_STYLES
from auditor.formats.screen_choice import screen_for
from auditor.model.errors import SettingsError


def list_rules(entries: Sequence[RuleEntry], standards: Mapping[str, str]) -> None:
    screen = screen_for()
    screen.line(("Rules", "bold"))
    rows = [(entry.id, (entry.severity, SEVERITY_STYLES[entry.severity]), entry.summary) for entry in entries]
    screen.table(("Rule", "Severity", "Finds"), rows)
    screen.heading("Standards")
    screen.table(("Id", "Standard"), list(standards.items()))


def as_json(entries: Sequence[RuleEntry]) -> bytes:
    return (json.dumps([asdict(entry) for entry in entries], indent=2) + "\n").encode("ascii")


def explain(name: str, entries: Sequence[RuleEntry]) -> None:
    """Explain a rule, or each rule of a family."""
    chosen = [entry for entry in entries if name in (entry.id, family(entry.id))]
    if not chosen:
        raise SettingsError(unknown("rule", name, [entry.id for entry in entries]))
    screen = screen_for()
    for entry in chosen:
        screen.line((entry.id, "bold"), (f"usually {entry.severity}", "dim"), gap="  ")
        screen.line(entry.summary)
        for paragraph in entry.explanation.split("\n\n"):
            screen.line()
            if paragraph.startswith(("    ", "- ")):
                # Examples and lists keep their layout.
                screen.verbatim(paragraph)
            else:
                screen.line(paragraph)
        screen.line()
