"""A reader's linear notation as HTML, with a mark round the digits of each value."""

import re
from collections.abc import Callable, Collection, Mapping
from html import escape

from auditor.model.report import Value
from auditor.model.streams import printable

Marks = Mapping[int, tuple[int, str]]
"""By the position at which it starts: where a mark ends, and its opening tag."""

_DEEPEST = 24
_STRUCTURE = re.compile(r"[_^]?\{|(?<![^\W\d])sqrt\(")
_OPERAND = re.compile(r"[\w.,]+")
_DIGITS = re.compile(r"\d+(?:[.,]\d+)*")
_AFTER_OPERATOR = re.compile(r"[+*/×·⋅(^_{][\s{]*$|[\w)}]\s*[-−]\s*$")
_BEFORE_OPERATOR = re.compile(r"(?:\s?[^\W\d]{1,4})?\s*(?:[+*×·⋅)}^]|[-−/]\s*[\d({])")
_AFTER_EQUALS = re.compile(r"[=≈≔:→]\s*[-−]?$")
_REACH = 12
"""Characters before a number that can show what it is."""


def digits_of(value: Value, text: str, taken: Collection[int]) -> tuple[int, int, int] | None:
    """How well the likeliest place of the value in `text` fits, and its start and end.

    Outside a PDF a value's place is a whole line or cell, in which its digits may also stand as an operand.
    """
    first = _DIGITS.search(value.printed)
    for digits in dict.fromkeys(filter(None, (value.printed, first and first[0]))):
        if "{" in digits or "}" in digits:
            continue
        whole = re.finditer(rf"(?<![\w.])(?<!\d,){re.escape(digits)}(?![.,]?\d)", text)
        spans = [match.span() for match in whole if not any(at in taken for at in range(*match.span()))]
        if spans:
            start, end = max(spans, key=lambda span: _fit(value, text, *span))
            return _fit(value, text, start, end), start, end
    return None


def _fit(value: Value, text: str, start: int, end: int) -> int:
    before = text[max(0, start - _REACH) : start]
    is_operand = bool(_AFTER_OPERATOR.search(before) or _BEFORE_OPERATOR.match(text, end))
    is_result = not text[:start].strip() or bool(_AFTER_EQUALS.search(before))
    is_named = bool(value.symbol) and _bare(value.symbol or "") in _bare(text[:start])
    return 4 * (not is_operand) + 2 * is_result + is_named


def _bare(text: str) -> str:
    return re.sub(r"[_{}\s]", "", text)


def as_typed(text: str, marks: Marks) -> str:
    """With its marks and its spacing, and nothing else made of it."""
    return _marked(text, marks, 0, len(text), _escaped)


def _marked(text: str, marks: Marks, start: int, end: int, show: Callable[[str], str]) -> str:
    parts = []
    for at in sorted(at for at in marks if start <= at < end):
        stop, tag = marks[at]
        parts += [show(text[start:at]), tag, show(text[at : min(stop, end)]), "</a>"]
        start = min(stop, end)
    return "".join(parts) + show(text[start:end])


def _escaped(text: str) -> str:
    return escape(re.sub(r"[^ \t\n]+", lambda word: printable(word[0]) or " ", text))


def _spaced(text: str) -> str:
    """An equation editor stores no space beside a relation, and shows one."""
    return re.sub(r"(?<![ :;])[=≤≥≈](?! )", r'<span class="sign">\g<0></span>', _escaped(text))


def typeset(text: str, marks: Marks) -> str:
    """With subscripts, powers, stacked fractions and roots. Whatever else is there stays as it is written."""
    closers = _closers(text)

    def run(start: int, end: int, depth: int) -> str:
        parts, at = [], start
        while depth < _DEEPEST and (match := _STRUCTURE.search(text, at, end)):
            at, close = match.end(), closers.get(match.end() - 1, end)
            if close < end:
                parts += [
                    _marked(text, marks, start, match.start(), _spaced),
                    structure(match[0], at, close, depth + 1),
                ]
                start = at = close + 1
        return "".join(parts) + _marked(text, marks, start, end, _spaced)

    def structure(opening: str, start: int, end: int, depth: int) -> str:
        if opening != "{":
            before, after = {"_{": ("<sub>", "</sub>"), "^{": ("<sup>", "</sup>")}.get(
                opening, ('√<span class="root">', "</span>")
            )
            return before + run(start, end, depth) + after
        over = operand(start, end)
        under = over and text[over[2] : over[2] + 1] == "/" and operand(over[2] + 1, end)
        if not (over and under and under[2] == end):
            return "{" + run(start, end, depth) + "}"
        top, bottom = run(*over[:2], depth), run(*under[:2], depth)
        return f'<span class="fraction"><span>{top}</span><span class="unseen">/</span><span>{bottom}</span></span>'

    def operand(start: int, end: int) -> tuple[int, int, int] | None:
        """The start and end of its content, and where it is over."""
        if text[start] == "{" and start in closers:
            return start + 1, closers[start], closers[start] + 1
        match = _OPERAND.match(text, start, end)
        return (start, match.end(), match.end()) if match else None

    return run(0, len(text), 0)


def _closers(text: str) -> dict[int, int]:
    closers = {}
    waiting: dict[str, list[int]] = {"}": [], ")": []}
    for match in re.finditer(r"[{}()]", text):
        if match[0] in "{(":
            waiting["}" if match[0] == "{" else ")"].append(match.start())
        elif waiting[match[0]]:
            closers[waiting[match[0]].pop()] = match.start()
    return closers
