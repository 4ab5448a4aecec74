"""Reads the value that an author adopts in place of a result: `t = 11.2 mm, say 15 mm`, or `Use 4 bolts` under it."""

import re
from functools import cache

from parsers.interpret.draft import Draft
from parsers.interpret.lines import Line
from parsers.interpret.prose_checks import check_words
from parsers.interpret.tolerances import ADOPTED_FACTOR, ADOPTED_TRAIL_WORDS
from parsers.model.calculation import Statement
from parsers.model.expression import Literal
from parsers.model.units import NONE
from parsers.notation.tokens import Token, tokenize
from parsers.support.patterns import regex
from parsers.support.vocabulary import COUNTED, Phrases, any_of, words_of

_SIGN = regex("[=≔≈<>≤≥]")


@cache
def _phrases(name: str) -> Phrases:
    return Phrases(check_words()["adopted"][name])


@cache
def _adoption() -> re.Pattern[str]:
    """A word that opens a clause and adopts the number after it."""
    words = check_words()["adopted"]
    return re.compile(
        rf"(?:^|[,;.:(\t\n→⇒∴>–—-]|(?P<run_on>(?<=\S) ))\s*(?:(?:{any_of(words['leads'])}),? )*"
        rf"(?P<word>{any_of(words['verbs'])})[:,]?\s+(?:an? )?(?=[0-9])",
        re.IGNORECASE,
    )


def add_adopted(draft: Draft, line: Line, before: int) -> None:
    """`before` is the number of statements above this line."""
    own = draft.statements[before:]
    for statement in own:
        if statement.number and not statement.assigned and statement.form != "table":
            _note_rounding(statement)
    for statement in own:
        if (result := _result_above(draft, statement.index)) and _replaces(statement, result, line):
            statement.adopts, statement.symbol = result, statement.symbol or _plain_symbol(result)
            if statement.form == "prose" or not _phrases("verbs").sub("", statement.label).strip():
                statement.form, statement.label = "line", _label(result)
            return
    if _phrases("verbs").search(line.text) and (result := _result_above(draft, len(draft.statements))):
        is_next = len(draft.passages) > 1 and draft.passages[-2].position <= result.index
        if result.index >= before or (is_next and not own):
            _add_from_words(draft, line, result, is_own_line=result.index >= before)


def _note_rounding(statement: Statement) -> None:
    for way in ("up", "down"):
        if _phrases(way).search(f"{statement.label} {statement.note}"):
            statement.rounded = way


def _result_above(draft: Draft, position: int) -> Statement | None:
    """The value just above, unless it is plainly given."""
    value = draft.statements[position - 1] if position else None
    value = value.restates or value if value else None
    if not value or not value.value or value.section is not draft.section or value.form == "table" or value.adopts:
        return None
    above = draft.statements[max(0, value.index - 1)]
    is_worked = value.formulas or value.unread or (value.key and above.key == value.key and above.formulas)
    return value if is_worked or _phrases("needs").search(f"{value.label} {_subscript(value)}") else None


def _subscript(value: Statement) -> str:
    return re.split("[_,]", value.symbol or "")[-1]


def _plain_symbol(result: Statement) -> str | None:
    """What is adopted for `t_req` is `t`."""
    subscript = _subscript(result)
    if result.symbol and subscript != result.symbol and _phrases("needs").fullmatch(subscript):
        return result.symbol[: -len(subscript) - 1]
    return result.symbol


def _replaces(value: Statement, result: Statement, line: Line) -> bool:
    """Whether a line such as `Use t = 15 mm` or `n = 20 (a multiple of 4)` gives the result's symbol a chosen value."""
    if not value.number or value.restates or value.formulas or value.form == "table" or value.assigned:
        return False
    is_same = (
        value.symbol in (result.symbol, _plain_symbol(result))
        if value.symbol
        else _phrases("verbs").fullmatch(value.label)
    )
    is_marked = is_same and (value.rounded or _phrases("marks").search(line.text))
    return bool(is_marked) and _may_stand_for(Literal(value.number, value.unit), result)


def _add_from_words(draft: Draft, line: Line, result: Statement, *, is_own_line: bool) -> None:
    start = max((sign.end() for sign in _SIGN.finditer(line.text.replace("=>", "→ ").replace("->", "→ "))), default=0)
    match = _adoption().search(line.text, start)
    if not match or (not is_own_line and (start or match["run_on"])):
        return
    tokens = [token for token in tokenize(line.text, draft.lexicon) if token.start >= match.end()]
    literal = tokens[0].literal if tokens and tokens[0].start == match.end() else None
    if not literal or not _may_stand_for(literal, result) or not _is_of(result, literal, tokens[1:]):
        return
    adopted = draft.statement(line, tokens[0].start, tokens[0].digits_end or tokens[0].end)
    adopted.symbol, adopted.label, adopted.adopts = _plain_symbol(result), _label(result), result
    adopted.number, adopted.unit = literal.number, literal.unit or result.unit
    adopted.form, adopted.note = "prose", " ".join(line.text[tokens[0].end :].split())


def _label(result: Statement) -> str:
    words = " ".join(_phrases("needs").sub(" ", result.label).split())
    return f"Adopted {words[:1].lower()}{words[1:]}".strip()


def _may_stand_for(literal: Literal, result: Statement) -> bool:
    if not result.value or (literal.unit and literal.unit.kind != (result.kind or NONE)):
        return False
    scale = literal.unit.size / result.unit.size if literal.unit and result.unit else 1
    return 1 / ADOPTED_FACTOR < literal.number.value * scale / result.value < ADOPTED_FACTOR


def _is_of(result: Statement, literal: Literal, after: list[Token]) -> bool:
    """Whether the words after a number leave it the size, or the count, that was worked out."""
    if after and (after[0].kind in ("TIMES", "OVER", "PLUS", "CARET") or after[0].text in ("x", "X")):
        return False
    words = [token.text.lower() for token in after[:ADOPTED_TRAIL_WORDS]]
    if result.unit and not literal.unit and after and after[0].kind != "OTHER":
        # In "use 4 bars", 4 is no area.
        return False
    given, wanted = (
        {word.removesuffix("s") for word in said if word in COUNTED} for said in (words, words_of(result.label))
    )
    if given & wanted or not given:
        return True
    parts = check_words()["adopted"]["parts"]
    measured = {part for measure in words_of(result.label) for part in parts.get(measure, ())}
    return bool(given & measured) if measured else not wanted
