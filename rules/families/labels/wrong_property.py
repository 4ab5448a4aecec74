"""A label names another property than its symbol or its unit does.

A tensile strength that is labelled a yield strength, or the reverse, is a warning: a reader may take it for the other.
A label that only disagrees with its unit, such as an inertia in mm³, changes no number and is for information.

Faulty:

    Yield strength of the plate, Fu = 490 MPa

Sound:

    Tensile strength of the plate, Fu = 490 MPa
"""

import re
from collections.abc import Iterator
from functools import cache

from parsers.model.calculation import Statement
from parsers.model.units import NONE, unit
from parsers.support.vocabulary import Phrases
from rules.checks.tolerances import SHORT_LABEL_LENGTH
from rules.findings.phrasing import kind_of
from rules.findings.review import Review
from rules.findings.rule import Finding, Severity, rule
from rules.knowledge.roles import role_for, roles
from rules.knowledge.word_lists import TERMS

_STRENGTHS = {"yield strength", "tensile strength"}


@rule("labels.wrong-property", Severity.WARNING)
def wrong_property(review: Review) -> Iterator[Finding]:
    seen = set()
    for entry in review.ledger:
        value = entry.statement
        if not (value.unit and 0 < len(value.label) <= SHORT_LABEL_LENGTH) or value.form in ("table", "prose"):
            continue
        is_new = (value.key, value.label) not in seen and entry.status != "mismatch"
        if is_new and (finding := _against_symbol(value) or _against_unit(value)):
            seen.add((value.key, value.label))
            yield finding


def _against_symbol(value: Statement) -> Finding | None:
    by_symbol = role_for("", value.key, value.kind)
    if not by_symbol or by_symbol.name not in _STRENGTHS:
        return None
    named = [role.name for role in roles() if role.name in _STRENGTHS and role.described_by(value.label)]
    # "Tensile yield strength" and "ultimate limit state" name no tensile strength.
    if len(named) != 1 or named[0] == by_symbol.name or re.search(r"(?i)limit state|\buls\b", value.label):
        return None
    return Finding(
        f"{value.symbol} = {value.printed} is labelled “{value.label}”, but {value.symbol} is the symbol of a "
        f"{by_symbol.name}, not of a {named[0]}.",
        value,
    )


@cache
def _patterns() -> list[Phrases]:
    return [Phrases(found["words"]) for found in TERMS.groups["property"]]


def _against_unit(value: Statement) -> Finding | None:
    """A finding if the unit does not suit the label's main word: the last before "of", "in" or a comma."""
    prepositions = TERMS.alternation("labels.prepositions")
    head = re.split(rf"(?<!moment) (?:{prepositions}) |[,(:]", value.label.lower())[0].strip()
    for found, words in zip(TERMS.groups["property"], _patterns(), strict=True):
        match = words.search(head)
        if not match or match.end() != len(head) or value.kind in (None, NONE, unit(found["unit"]).kind):
            continue
        per_length = value.unit is not None and "/" in value.unit.text
        if value.kind and not per_length and not any(word in value.label.lower() for word in found["without"]):
            message = f"“{value.label}” names {found['name']}, but {value.printed} is {kind_of(value.kind)}."
            return Finding(message, value, severity=Severity.INFO)
    return None
