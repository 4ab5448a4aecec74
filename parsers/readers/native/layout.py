"""Which words of a worksheet belong to which formula."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import field

from parsers.readers.native.engine.sheet import Formula, Frame, Group, Part, Text
from parsers.support.records import dataclass

_NEIGHBOURS = 12
"""Regions on each side, in reading order, that may share a row with one."""
_OVERLAP = 0.4
"""Of the lower of two regions, for them to be in one row."""
_LABEL_LENGTH = 160
"""Characters. A longer text is a paragraph that happens to stand beside a formula."""


@dataclass(slots=True)
class Beside:
    labels: list[Text] = field(default_factory=list)
    notes: list[Text] = field(default_factory=list)


def words_beside(parts: Sequence[Part]) -> dict[Formula, Beside]:
    """Words label the formula on their right, unless their row begins with a formula: then they follow one."""
    found: dict[Formula, Beside] = defaultdict(Beside)
    for level in _levels(parts):
        level.sort(key=lambda region: (region.frame.baseline, region.frame.left))
        for at, text in enumerate(level):
            if not isinstance(text, Text) or len(text.text) > _LABEL_LENGTH:
                continue
            row = [own for own in level[max(0, at - _NEIGHBOURS) : at + _NEIGHBOURS] if _in_row(own.frame, text.frame)]
            formulas = [own for own in row if isinstance(own, Formula) and own.says_something]
            before = _nearest([own for own in formulas if own.frame.left < text.frame.left], text.frame)
            after = _nearest([own for own in formulas if own.frame.left >= text.frame.left], text.frame)
            is_labelled = isinstance(min(row, key=lambda own: own.frame.left, default=None), Text)
            if after and (not before or text.text.endswith(":") or (is_labelled and after.target)):
                found[after].labels.append(text)
            elif before:
                found[before].notes.append(text)
    return dict(found)


def _levels(parts: Sequence[Part]) -> Iterator[list[Formula | Text]]:
    """Positions in an area are not those of the page."""
    level: list[Formula | Text] = []
    for part in parts:
        if isinstance(part, Group) and not part.is_sentence:
            yield from _levels(part.parts)
        else:
            level += [
                own for own in (part.parts if isinstance(part, Group) else [part]) if isinstance(own, Formula | Text)
            ]
    yield level


def _in_row(first: Frame, second: Frame) -> bool:
    shared = min(first.top + first.height, second.top + second.height) - max(first.top, second.top)
    return first.baseline == second.baseline or shared > _OVERLAP * min(first.height, second.height)


def offset(formula: Frame, words: Frame) -> float:
    """How far they are from level, by their baselines or their middles."""
    middles = formula.top - words.top + (formula.height - words.height) / 2
    return min(abs(formula.baseline - words.baseline), abs(middles))


def _nearest(formulas: Sequence[Formula], words: Frame) -> Formula | None:
    """Of those that are best aligned with the words."""
    best = min((offset(own.frame, words) for own in formulas), default=0)
    aligned = [own for own in formulas if offset(own.frame, words) <= best + own.frame.height * _OVERLAP]
    return min(aligned, key=lambda own: abs(own.frame.left - words.left), default=None)
