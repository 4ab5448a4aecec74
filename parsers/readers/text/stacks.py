"""Fractions typed over three lines of plain text, with a row of dashes for the bar."""

import re

from parsers.notation import linear
from parsers.readers.text.tolerances import CROSSING_LETTERS, STACK_LINE_LENGTH, STACK_LINES
from parsers.support.patterns import regex

_BAR = regex(r"─+|—{2,}|(?<![\w|+:<-])-{3,}(?![|+:>-])")
_TYPED_NOTATION = regex(r"[\t=|$]|</")
_TALL_BRACKETS = str.maketrans("⎛⎜⎝⎞⎟⎠⎡⎢⎣⎤⎥⎦", "((()))[[[]]]")


def join_stacks(source: str) -> str:
    """Puts each formula with stacked fractions on the line of its equals sign, and empties the lines round it."""
    lines = source.split("\n")
    for index, line in enumerate(lines):
        if "=" in line and "\t" not in line and len(line) < STACK_LINE_LENGTH and re.search(r"[^\W_]|\s=\s", line):
            bars = [match.span() for match in _BAR.finditer(line)]
            above = _stacked(lines[max(index - STACK_LINES, 0) : index][::-1], bars)[::-1]
            below = _stacked(lines[index + 1 : index + 1 + STACK_LINES], bars)
            if above and below:
                joined = " ".join(_linear([*above, line, *below], len(above)).split())
                lines[index - len(above) : index + len(below) + 1] = [""] * len(above) + [joined] + [""] * len(below)
    return "\n".join(lines)


def _stacked(lines: list[str], bars: list[tuple[int, int]]) -> list[str]:
    """The first of `lines` that stand over or under the bars. Prose runs across their ends."""
    taken: list[str] = []
    for line in lines if bars else []:
        crosses = any(line[end : end + CROSSING_LETTERS].isalpha() and line[end - 1 : end].isalpha() for _, end in bars)
        if crosses or _TYPED_NOTATION.search(line) or not any(line[start:end].strip() for start, end in bars):
            break
        # Past the nearest line come only exponents and the parts of a fraction within the fraction.
        if taken and not (_BAR.search(line + " " + taken[-1]) or re.fullmatch(r"[-\d./\s⎛⎞⎝⎠⎡⎤⎣⎦]+", line)):
            break
        taken.append(line)
    return taken


def _linear(rows: list[str], baseline: int) -> str:
    width = max(map(len, rows))
    rows = [row.translate(_TALL_BRACKETS).ljust(width) for row in rows]
    parts, done = [], 0
    for bar in _BAR.finditer(rows[baseline]):
        start, end = bar.span()
        parts.append(_run([row[done:start] for row in rows], baseline))
        halves = [_part([row[start:end] for row in half]) for half in (rows[:baseline], rows[baseline + 1 :])]
        parts.append(linear.fraction(*halves))
        done = end
    return "".join([*parts, _run([row[done:] for row in rows], baseline)])


def _part(rows: list[str]) -> str:
    """A numerator or denominator. Its baseline holds its longest bar, or else is its fullest row."""
    if not (rows := [row for row in rows if row.strip()]):
        return linear.UNREAD
    sizes = [(max(map(len, _BAR.findall(row)), default=0), len(row.replace(" ", "")), n) for n, row in enumerate(rows)]
    return _linear(rows, max(sizes)[2])


def _run(rows: list[str], baseline: int) -> str:
    """Text between bars. A number raised over a blank is an exponent; anything else off the baseline is unread."""
    line = list(rows[baseline])
    for index, row in enumerate(rows):
        for stray in re.finditer(r"[^\s()\[\]]+", row) if index != baseline else ():
            start, end = stray.span()
            after_base = start > 0 and rows[baseline][start - 1] != " " and rows[baseline][start:end].isspace()
            is_exponent = index < baseline and after_base and re.fullmatch(r"[-\d./]+", stray[0])
            line[start] = linear.superscript(stray[0]) if is_exponent else linear.UNREAD + line[start]
    return "".join(line)
