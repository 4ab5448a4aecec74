"""Finds the words by which a reviewer would name each value. Its label stays as it is printed."""

import re
from collections import defaultdict
from collections.abc import Sequence
from functools import cache

from parsers.interpret.prose_checks import check_words
from parsers.interpret.tolerances import CATEGORY_SYMBOLS, CATEGORY_USES, LABEL_WORDS
from parsers.model.calculation import Passage, Statement, count_up_to
from parsers.model.units import Dimension, unit
from parsers.notation.titles import as_title
from parsers.support.vocabulary import verdict_in


def settle_titles(statements: Sequence[Statement], passages: Sequence[Passage]) -> None:
    categories = _categories(statements)
    tidied: dict[str, str] = {}
    for statement in statements:
        if statement.form == "table":
            continue
        if statement.label not in tidied:
            tidied[statement.label] = as_title(statement.label)
        title = "" if statement.symbol and statement.label in categories else tidied[statement.label]
        if not title and not statement.symbol and not statement.place.cell:
            title = _line_above(statement, passages) or _by_kind(statement)
        statement.called = title


def _categories(statements: Sequence[Statement]) -> set[str]:
    """The labels that stand before quantities of every sort, as "Given:" does, and so name none of them."""
    labelled = defaultdict(list)
    for statement in statements:
        if statement.label and statement.symbol and statement.form != "table" and not statement.restates:
            labelled[statement.label].append(statement)
    found = set()
    for label, values in labelled.items():
        letters = {value.symbol[0] for value in values if value.symbol}
        is_mixed = len({value.kind for value in values if value.unit}) > 1 or not any(v.number for v in values)
        if is_mixed and (len(letters) >= CATEGORY_SYMBOLS or (len(letters) > 1 and len(values) >= CATEGORY_USES)):
            found.add(label)
    return found


def _line_above(value: Statement, passages: Sequence[Passage]) -> str:
    """A few words that lead into a sum which has no name of its own."""
    at = count_up_to(passages, value.index) - 1
    above = passages[at - 1] if at > 0 and passages[at].position == value.index else None
    if not above or above.section is not value.section or verdict_in(above.text) is not None:
        return ""
    text = above.text.strip(" \t=:")
    is_name = text[:1].isupper() and len(text.split()) <= LABEL_WORDS and not re.search(r"[0-9=\t]|\.$", text)
    return as_title(text) if is_name else ""


@cache
def _nouns() -> dict[Dimension, str]:
    return {unit(text).kind: noun for text, noun in check_words()["nouns"].items()}


def _by_kind(value: Statement) -> str:
    noun = _nouns().get(value.kind) if value.kind and not (value.unit and value.unit.kilograms) else None
    return f"The {noun or ('result' if value.formulas else 'value')}"
