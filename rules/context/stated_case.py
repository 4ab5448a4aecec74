"""What the text says of the case that a value is worked for: its supports, its ends, its load."""

from collections.abc import Iterator
from typing import NamedTuple

from parsers.model.calculation import Calculation, Statement
from rules.context.surroundings import line_of, lines_near
from rules.context.tolerances import LABEL_LENGTH, LINE_LENGTH, SYMBOL_LENGTH
from rules.knowledge.word_lists import STATICS_WORDS


class Said(NamedTuple):
    names: frozenset[str] = frozenset()
    is_local: bool = True
    """It is said of the value or in its section, and not only somewhere else in the package."""


def called(value: Statement) -> str:
    """Its label, with the words of its symbol, as in `T_sling`. A note is left out: it may belong to the next line."""
    label = value.label if value.head in value.label else f"{value.label} {value.head}"
    return f"{label[-LABEL_LENGTH:]} {(value.symbol or '').replace('_', ' ').replace('.', ' ')}".strip()


def label_of(value: Statement) -> str:
    """In `Span = 4 m`, the symbol is all the label that there is."""
    symbol = value.symbol or ""
    return value.label or (symbol if len(symbol) > SYMBOL_LENGTH and symbol[1:].islower() and symbol.isalpha() else "")


def described(value: Statement) -> str:
    """What it is called, with its note if that stands on its own line."""
    line, note = line_of(value), value.note[:LINE_LENGTH].strip(" .,;()")
    return f"{called(value)} ; {note}" if note and line and note in line.text else called(value)


def said_of(value: Statement, group: str, calculation: Calculation) -> Said:
    """The lists of a group that the nearest text which has any of them names."""
    for text, is_local in _texts(value, calculation):
        if names := STATICS_WORDS.named(text, group):
            return Said(names, is_local)
    return Said()


def _texts(value: Statement, calculation: Calculation) -> Iterator[tuple[str, bool]]:
    yield described(value), True
    titles = [section.title for section in value.section.lineage()]
    yield " ; ".join([*titles, *(line.text for line in lines_near(value))]), True
    yield " ; ".join(passage.text for passage in calculation.passages), False
