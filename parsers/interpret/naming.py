"""Settles the names and labels that a statement takes from its neighbours."""

import re
from collections.abc import Sequence

from parsers.interpret.captions import take_captions
from parsers.interpret.tolerances import NOTE_VERDICT_REACH, SHORT_TEXT_LENGTH
from parsers.model.calculation import Passage, Statement
from parsers.model.evidence import Parsed
from parsers.model.expression import Name
from parsers.model.names import key_of
from parsers.support.patterns import regex
from parsers.support.vocabulary import CHOICES, CONNECTIVES, verdict_in, words_of

_LABEL_END = regex(r"\. | -+ |, | \((?=[A-Za-z]{2,4}\. )")


def settle_names(statements: Sequence[Statement], passages: Sequence[Passage], worksheet: bool) -> None:
    _take_aliases(statements)
    _drop_connectives(statements)
    _take_notes(statements)
    take_captions(passages, statements)
    _share_labels(statements, worksheet)


def _take_aliases(statements: Sequence[Statement]) -> None:
    """In `Area = A = 9 m²` and `k1 = k2 = 1`, a name that has no value yet is given one, not used."""
    valued: dict[str, Statement] = {}
    arrays = {s.key for s in statements if s.key and not s.number and (s.unread or (s.text or "").startswith("["))}
    naming: set[int] = set()
    """Sections whose rows are seen to give their symbols where a formula would stand."""
    for statement in statements:
        section = statement.section
        for name in [formula for formula in statement.formulas if isinstance(formula, Name)]:
            if not statement.number or statement.assigned or " " in name.text:
                break
            earlier = valued.get(name.key)
            is_element = name.key[-1].isdigit() and name.key.rstrip("0123456789") in arrays
            if not earlier and statement.symbol and (name.key.startswith("Σ") or is_element):
                continue
            factors = ((name.text[:cut], name.text[cut:]) for cut in range(1, len(name.text)))
            if any((head == "π" or head in valued) and key_of(tail) in valued for head, tail in factors):
                continue
            if statement.symbol:
                is_new = not earlier and statement.form != "row"
            else:
                redefines = (
                    statement.form != "row" or id(section) in naming or (earlier and earlier.kind != statement.kind)
                )
                is_new = (
                    not earlier
                    or earlier.label == statement.label != ""
                    or bool(redefines and earlier.section is not section)
                )
                statement.guesses += () if is_new else Parsed.OWN_NAME.of(name.text)
            if is_new:
                naming.add(id(section))
                statement.formulas = tuple(formula for formula in statement.formulas if formula is not name)
                statement.aliases += (name.key,) if statement.symbol else ()
                statement.symbol = statement.symbol or name.text
        if statement.key and (statement.number or statement.formulas):
            valued |= dict.fromkeys((statement.key, *statement.aliases), statement)


def _drop_connectives(statements: Sequence[Statement]) -> None:
    """`We obtain` before a symbol is no name for it."""
    for statement in statements:
        words = words_of(statement.label) if statement.symbol and len(statement.label) < SHORT_TEXT_LENGTH else ()
        if words and CONNECTIVES.issuperset(words):
            statement.label = ""


def _take_notes(statements: Sequence[Statement]) -> None:
    """The words after a formula label it."""
    for statement in statements:
        if statement.label or statement.form != "line":
            continue
        note = statement.note.lstrip("-–— ")
        if re.match(r"\(?[^\W\d_]+[ ,.]+[^\W\d_]{2}|\(?[^\W\d_]{4}", note) and not note.startswith(("and ", "y ")):
            words = note[1:-1] if re.fullmatch(r"\(.*\)", note) else note
            statement.label = (
                _LABEL_END.split(words)[0].rstrip(".") if verdict_in(words[:NOTE_VERDICT_REACH]) is None else ""
            )


def _share_labels(statements: Sequence[Statement], worksheet: bool) -> None:
    """The label of a formula is that of the display of its value too."""
    latest: dict[str, Statement] = {}
    for statement in statements:
        earlier = latest.get(statement.key or "")
        if earlier and not earlier.number and not statement.assigned and not statement.formulas:
            own = statement.label if statement.form == "row" or not worksheet else ""
            inherited = "" if earlier.label.lower() in CHOICES else earlier.label
            statement.label = own or inherited or statement.label or earlier.text or ""
        if statement.key:
            latest[statement.key] = statement
