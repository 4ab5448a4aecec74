"""A formula uses a symbol that the package never defines.

The result cannot be checked. It is a warning where the rest of the package defines everything that it uses. Where many
symbols are undefined, the package is of a kind that does not print its inputs, and only the ledger says so.

Faulty:

    Load, P = 64 kN
    Width, b = 80 mm
    Thickness, t = 10 mm
    Area, A = b × t = 800 mm²
    Stress, σ = P/A = 80 MPa
    Peak stress, σ_p = K_t × σ = 184 MPa

Sound:

    Load, P = 64 kN
    Width, b = 80 mm
    Thickness, t = 10 mm
    Area, A = b × t = 800 mm²
    Stress, σ = P/A = 80 MPa
    Concentration factor, K_t = 2.3
    Peak stress, σ_p = K_t × σ = 184 MPa
"""

import re
from collections.abc import Iterator

from parsers.model.calculation import Statement
from parsers.model.names import key_of, looks_like_symbol
from rules.families.tolerances import LABEL_WORDS, MAX_UNDEFINED_SYMBOLS
from rules.findings.review import Review
from rules.findings.rule import Finding, Severity, rule


@rule("labels.undefined-symbol", Severity.WARNING)
def undefined_symbol(review: Review) -> Iterator[Finding]:
    calculation, entries = review.calculation, list(review.ledger)
    known = {s.key.lower() for s in calculation.statements if s.key}
    users: dict[str, list[Statement]] = {}
    for entry in entries:
        value = entry.statement
        # Where numbers are put into the formula, they show what its symbols stand for.
        plain = entry.status == "unchecked" and not value.computed and len(value.formulas) < 2
        trial = entry.trial if plain and (value.symbol or 0 < len(value.label.split()) <= LABEL_WORDS) else None
        for name in trial.derivation.missing if trial and trial.derivation.kind == "formula" else ():
            if key_of(name := name.removeprefix("π")).lower() not in known:
                users.setdefault(name, []).append(value)
    if len(users) > min(MAX_UNDEFINED_SYMBOLS, sum(entry.status == "verified" for entry in entries) / 2):
        return
    whole = len(users) == 1 and not calculation.gaps and not any(s.unread for s in calculation.statements)
    lacking: dict[Statement, list[str]] = {}
    for name, values in users.items():
        if " " not in name and looks_like_symbol(name) and not _is_mentioned(name, review):
            lacking.setdefault(values[0], []).append(name)
    for value, names in lacking.items():
        yield Finding(
            f"The formula for {value.name} uses {', '.join(names)}, which {'are' if names[1:] else 'is'} not defined "
            "anywhere, so the result cannot be checked.",
            value,
            guesses=value.guesses,
            severity=Severity.WARNING if whole and len(names[0]) > 1 and not value.note else Severity.INFO,
        )


def _is_mentioned(name: str, review: Review) -> bool:
    """In a sentence or a table, which may well give its value."""
    spelled = re.compile(rf"(?<![^\W\d]){re.escape(re.sub('[_{}]', '', name))}(?!\w)")
    texts = (re.sub("[_{}]", "", passage.text) for passage in review.calculation.passages)
    given = re.compile(rf"{spelled.pattern}[ \t:)]*(?:is |of )?[0-9]")
    return any(given.search(text) or (spelled.search(text) and not re.search("[=*×/·]", text)) for text in texts)
