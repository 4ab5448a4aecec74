"""Reads the checks that a table makes by its columns: demand beside capacity, or required beside provided."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import cache, lru_cache
from itertools import pairwise

from parsers.interpret.draft import Draft
from parsers.interpret.prose_checks import check_words
from parsers.interpret.table_rows import Head, add_table_cell, head_over
from parsers.model.calculation import Comparison, Statement, ref
from parsers.model.expression import Binary, Expr, Literal
from parsers.model.names import key_of
from parsers.notation.fields import Field, number_in
from parsers.support.patterns import regex
from parsers.support.vocabulary import Phrases, verdict_in

_ACTION = regex(r"[A-Zστ]\w?Ed|[MNPRTV]u\w?")
_RESISTANCE = regex(r"[A-Zστ]\w{0,3}Rd|φ[MNPRTV]\w{1,2}")
_QUESTION = regex(r"(?P<side>[^0-9]+?) ?(?P<limit>[0-9][^?]*?) ?\??")
_RESULT = regex(r"= *([-0-9][^=\n(*×∗/+]*)(?:\n|$)")

_PAIRS = (
    ("demand", "capacity", "≤"),
    ("actual", "capacity", "≤"),
    ("capacity", "required", "≥"),
    ("provided", "required", "≥"),
    ("actual", "required", "≥"),
    ("demand", "limit", "≤"),
    ("actual", "limit", "≤"),
    ("provided", "limit", "≤"),
    ("demand", "provided", "≤"),
)
"""The column that is judged, the one that it is judged against, and what is usually asked of it."""


@cache
def _phrases(table: str, name: str) -> Phrases:
    return Phrases(check_words()[table][name])


@lru_cache(maxsize=1024)
def _column_kind(text: str, symbol: str | None) -> str | None:
    plain = re.sub(r"[_{}]", " ", text)
    kind = next((name for name in check_words()["columns"] if _phrases("columns", name).search(plain)), None)
    key = key_of(symbol or "")
    if kind is None and _names_safety_factor(plain):
        return "factor"
    return kind or ("demand" if _ACTION.fullmatch(key) else "capacity" if _RESISTANCE.fullmatch(key) else None)


def _names_safety_factor(head: str) -> bool:
    has_stem = any(stem in head.lower() for stem in check_words()["ratios"]["safety_stems"])
    return has_stem or _phrases("ratios", "safety_abbreviations").search(head) is not None


def add_row_checks(draft: Draft, fields: Sequence[Field], heads: Sequence[Head], added: Sequence[Statement]) -> None:
    """`added` are the statements of this row."""
    passage = draft.passages[-1]
    if len(heads) < 2 or not added or (draft.comparisons and draft.comparisons[-1].passage is passage):
        return
    columns: dict[str | None, list[tuple[Expr, Head]]] = defaultdict(list)
    free = [statement for statement in added if statement.number]
    for found in fields:
        head = head_over(found.cell, heads)
        if head and (value := _value(draft, found, head, free)):
            columns[_column_kind(head.text, head.label.symbol)].append((value, head))
    names = [" ".join(found.text.split()) for found in fields if found.kind in ("text", "symbol")]
    name = names[0] if names and "=" not in names[0] else ""
    verdict = verdict_in(" ".join(found.text for found in fields if found.kind == "verdict"))
    if not names and verdict is None:
        # Bare numbers down a column are a table of options, or of something else than checks.
        return
    if answered := next(_answered(draft, fields, heads, added), None):
        where = passage.place, draft.section, len(draft.statements), passage
        draft.comparisons.append(Comparison(*answered, *where, "columns", name))
        return
    pairs = list(_pairs(columns))
    if len(pairs) == 1 and pairs[0][1] == "≤" and all(statement.form == "row" for statement in added):
        for found in fields:
            head = head_over(found.cell, heads)
            is_new = found.literal and all(statement.value != found.literal.number.value for statement in added)
            if head and is_new and _phrases("ratios", "utilisations").fullmatch(head.label.words or head.text):
                _add_utilisation(draft, found, head, name, Binary("/", pairs[0][0], pairs[0][2]))
    for left, usual, right, over in pairs:
        # What is required of a capacity is at most that capacity, whatever the row is of.
        is_settled = bool(columns["capacity"] and columns["required"]) and usual == "≥"
        if relation := usual if is_settled else _relation(usual, name, over):
            place, position = passage.place, len(draft.statements)
            draft.comparisons.append(
                Comparison(left, relation, right, verdict, place, draft.section, position, passage, "columns", name)
            )


def _answered(
    draft: Draft, fields: Sequence[Field], heads: Sequence[Head], added: Sequence[Statement]
) -> Iterator[tuple[Expr, str, Expr, bool]]:
    """The value, relation, limit and answer, where the head of an answer sets a limit on the cell before it."""
    words = check_words()["questions"]
    for before, found in pairwise(fields):
        head, said = head_over(found.cell, heads), found.text.strip().lower()
        answer = True if said in words["passes"] else False if said in words["fails"] else verdict_in(found.text)
        asked = _QUESTION.fullmatch(head.text) if head and before.literal and answer is not None else None
        limit = number_in(asked["limit"], draft.lexicon) if asked else None
        value = next((s for s in reversed(added) if before.literal and s.number == before.literal.number), None)
        if asked and limit and value and value.unit == limit.unit and answer is not None:
            for relation, side in (("≤", "at_most"), ("≥", "at_least")):
                yield from [(ref(value), relation, limit, answer)] if asked["side"].lower() in words[side] else []


def _add_utilisation(draft: Draft, found: Field, head: Head, name: str, formula: Expr) -> None:
    """A sheet's row has one value. A column of utilisations beside it and its limit holds results too."""
    statement = add_table_cell(draft, found, head, None)
    statement.label, statement.formulas = ", ".join(filter(None, [name, statement.head])), (formula,)


def _pairs(columns: dict[str | None, list[tuple[Expr, Head]]]) -> Iterator[tuple[Expr, str, Expr, str]]:
    """Each value, relation and limit, with their heads if these leave open on which side the value must lie."""
    if len(columns["factor"]) == len(columns["required"]) == 1:
        yield columns["factor"][0][0], "≥", columns["required"][0][0], ""
        return
    for judged, limit, relation in _PAIRS:
        values, limits = columns[judged], columns[limit]
        if len(limits) == 1 and len(values) > 1:
            values = [value for value in values if value[1].label.unit == limits[0][1].label.unit]
        if values and len(values) == len(limits):
            is_open = limit == "required" and judged != "capacity"
            for (value, head), (other, other_head) in zip(values, limits, strict=True):
                yield value, relation, other, f"{head.text} {other_head.text}" if is_open else ""
            return


def _value(draft: Draft, found: Field, head: Head, free: list[Statement]) -> Expr | None:
    """A cell's number, or the result of the one calculation in it. Its statement is taken out of `free`."""
    literal = found.literal
    results = [text for text in map(str.strip, _RESULT.findall(found.text)) if number_in(text, draft.lexicon)]
    if not literal and len(results) == 1 and found.text.endswith(results[0]):
        literal = number_in(results[0], draft.lexicon)
    if not literal:
        return None
    statement = next((statement for statement in free if statement.value == literal.number.value), None)
    if statement:
        free.remove(statement)
    return ref(statement) if statement else Literal(literal.number, literal.unit or head.label.unit)


def _relation(usual: str, name: str, over: str) -> str | None:
    """A least value and a greatest are often listed under one pair of heads."""

    def says(kind: str) -> bool:
        return _phrases("rows", kind).search(f"{name} {over}") is not None

    if says("greatest") and not says("actions"):
        return "≤"
    if says("at_least") and not (says("at_most") or says("actions")):
        return "≥"
    if says("at_most"):
        return "≤"
    if over and not (says("actions") or says("amounts")):
        return None
    return None if says("either") and not says("actions") else usual
