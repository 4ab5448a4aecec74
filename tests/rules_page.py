"""Writes docs/rules.md from the rules' own explanations.

python -m tests.rules_page
"""

from itertools import groupby
from pathlib import Path

from auditor.config.catalogue import family, rule_entries

PAGE = Path(__file__).parents[1] / "docs" / "rules.md"
HEAD = """# Rules

This page is written from the rules by `python -m tests.rules_page`, and the tests run its examples.
`audit --explain RULE` prints the same text. The severity shown is the usual one: where a rule knows the right value,
the severity follows from what that does to the package's checks.
"""


def page():
    entries = rule_entries()
    parts = [HEAD, "| Rule | Severity | Finds |\n|---|---|---|"]
    parts += [f"| [{e.id}](#{e.id.replace('.', '')}) | {e.severity} | {e.summary} |" for e in entries]
    for name, members in groupby(entries, key=lambda entry: family(entry.id)):
        parts.append(f"\n## {name}")
        parts += [f"\n### {entry.id}\n\n{entry.summary}\n\n{entry.explanation.strip()}" for entry in members]
    return "\n".join(parts) + "\n"


if __name__ == "__main__":
    PAGE.write_text(page(), encoding="utf-8", newline="\n")
