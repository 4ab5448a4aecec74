"""What a package says of each of a pack's choices, and which of its sayings holds at a given value."""

import re
from bisect import bisect_left
from collections.abc import Iterator, Sequence
from enum import IntEnum
from typing import NamedTuple

from parsers.model.calculation import Calculation, Passage, Statement
from parsers.model.document import Place
from parsers.support.patterns import regex
from parsers.support.vocabulary import Phrases
from rules.checks.tolerances import SHORT_LABEL_LENGTH
from rules.knowledge.word_lists import TERMS
from rules.packs.model import Choice
from rules.packs.tolerances import (
    CHOICE_ROWS,
    CHOICE_WINDOW,
    DECLARATION_LENGTH,
    LABEL_LEAD_LENGTH,
    ROW_NUMBER_LENGTH,
)
from rules.packs.wording import Wording, plain

_CLAUSE_END = regex(r"(?<=[.;]) (?=[A-Z(])|\t")
_ONE_OF_MANY = (
    r"(?!\s*(?:,|/|-|–|\bor\b|\band\b|\bto\b|\bthrough\b)?\s*(?:{values}|higher|above|greater|more)(?![\w.,]))"
)


class Weight(IntEnum):
    DECLARED = 0
    """In a row or on a line of its own."""
    STATED = 1
    SUPPOSED = 2
    """In a sentence that reads like a quotation from the standard."""


class Saying(NamedTuple):
    value: str
    weight: Weight
    passage: Passage


class Settled(NamedTuple):
    """The values that a choice may have, the likeliest first; none if the package does not say."""

    values: tuple[str, ...] = ()
    place: Place | None = None


class Survey:
    """One choice in one package."""

    def __init__(self, choice: Choice, wording: Wording, calculation: Calculation, text: str) -> None:
        self.choice, self.wording = choice, wording
        self._words = {
            value: patterns
            for value, patterns in choice.words.items()
            if any(wording.touches(pattern, text) for pattern in patterns)
        }
        self._labels = Phrases([*choice.labels, *choice.loose_labels]) if choice.labels else None
        values = "|".join(re.escape(value) for value in sorted(choice.values, key=len, reverse=True))
        self._value = choice.labels and re.compile(
            rf"(?: ?\([^()]{{0,30}}\))?[ \n:=,(\"“-]*(?:(?:is|of|es) )?({values})(?![\w'%]|[.,-][0-9])"
            + _ONE_OF_MANY.format(values=values)
        )
        searched = calculation.passages if choice.scope != "heading" and (self._words or self._labels) else ()
        self.sayings = [saying for at in range(len(searched)) for saying in self._in_passage(searched, at)]
        self._by_weight = [[saying for saying in self.sayings if saying.weight == weight] for weight in Weight]

    def _around(self, position: int) -> list[Saying]:
        """The sayings of each weight that are nearest to a position, in order."""
        if len(self.sayings) <= CHOICE_WINDOW:
            return self.sayings
        near = []
        for sayings in self._by_weight:
            middle = bisect_left(sayings, position, key=lambda saying: saying.passage.position)
            near += sayings[max(0, middle - CHOICE_WINDOW) : middle + CHOICE_WINDOW]
        return sorted(near, key=lambda saying: saying.passage.position)

    def at(self, statement: Statement, label: str, title: str, same_quantity: Sequence[Statement]) -> Settled:
        """The choice that holds for a value under the heading `title`, given the other values of its quantity."""
        if self.choice.scope == "heading":
            return Settled(self._by_heading(statement, label, title), statement.place)
        in_note, in_label = (self._values_in(text, title) for text in (statement.note, label))
        declared = bool(self._by_weight[Weight.DECLARED])
        # A remark beside a row does not overrule what the package declares for the whole of itself.
        overruled = declared and self.choice.scope == "document" and statement.form == "row"
        for values in ((), in_label) if overruled else (in_note, in_label):
            if len(values) == 1:
                return Settled(values, statement.place)
        near = self._around(statement.index)
        local = [saying for saying in near if saying.passage.section is statement.section]
        if declared and self.choice.scope == "document":
            local = [saying for saying in local if saying.weight == Weight.DECLARED]
        sayings = _weightiest([s for s in local if s.weight != Weight.SUPPOSED] or near)
        if self.choice.scope == "detail":
            sayings = _of_this_detail(sayings, statement, same_quantity)
        sayings.sort(key=lambda s: (s.passage.position > statement.index, abs(s.passage.position - statement.index)))
        return _settled(sayings)

    def overall(self) -> Settled:
        return _settled(_weightiest(self.sayings))

    def _by_heading(self, statement: Statement, label: str, title: str) -> tuple[str, ...]:
        key = (statement.key or "").rstrip("'")
        if ended := [value for value, ends in self.choice.endings.items() if key[1:].endswith(ends)]:
            return tuple(ended)
        label = f"{label} {statement.head}"
        if own := self._values_in(label, title) or self._values_in(f"{label} {statement.note}", title):
            return own
        return self._values_in(f"{label}. {title}", title)

    def _values_in(self, text: str, title: str) -> tuple[str, ...]:
        words = plain(text)
        worded = [value for value, patterns in self._words.items() if self.wording.any_fits(patterns, words)]
        worded = worded if not worded or self._is_in_context(text, title) else []
        text = _with_primes(text)
        matches = (self._value and self._value.match(text, label.end()) for label in self._labels_in(text, title))
        return tuple(dict.fromkeys([*(match[1] for match in matches if match), *worded]))

    def _labels_in(self, text: str, title: str) -> Iterator[re.Match[str]]:
        for label in self._labels.finditer(text) if self._labels else ():
            before = plain(text[max(0, label.start() - LABEL_LEAD_LENGTH) : label.start()]).split()[-1:]
            if self.wording.fits(self.choice.not_after, plain("".join(before))):
                continue
            if label[0].lower() not in map(str.lower, self.choice.loose_labels) or self._is_in_context(text, title):
                yield label

    def _is_in_context(self, text: str, title: str) -> bool:
        context = plain(f"{text} {title}")
        wanted = not self.choice.about or self.wording.fits(self.choice.about, context)
        return wanted and not self.wording.fits(self.choice.outside, context)

    def _in_passage(self, passages: Sequence[Passage], at: int) -> Iterator[Saying]:
        passage = passages[at]
        if not self._words and not (self._labels and self._labels.search(passage.text)):
            return
        if value := self._in_cells(passages, at) or self._apart(passages, at):
            yield Saying(value, Weight.DECLARED, passage)
            return
        clauses = _CLAUSE_END.split(passage.text.replace("\n", " "))
        supposed = [clause for clause in clauses if TERMS.says(clause, "choices.supposing")]
        plain_ones = [clause for clause in clauses if clause not in supposed]
        # The cells of a row say one thing between them: "Pin rotates | No".
        stated = ["\t".join(plain_ones)] if passage.kind == "row" else plain_ones
        for weight, texts in ((Weight.STATED, stated), (Weight.SUPPOSED, [] if self.choice.asserted else supposed)):
            for text in texts:
                values = self._values_in(text, passage.section.title)
                alone = (
                    self._labels
                    and self._labels.search(text)
                    and len(values) == 1
                    and len(passage.text) < DECLARATION_LENGTH
                    and weight == Weight.STATED
                )
                yield from (Saying(value, Weight.DECLARED if alone else weight, passage) for value in values)

    def _apart(self, passages: Sequence[Passage], at: int) -> str | None:
        """A label alone on its line, whose value ends the line above it or is all of the next."""
        if not self._is_bare_label(passages[at]):
            return None
        above = re.split(r"[\t\n]", passages[at - 1].text)[-1:] if at else []
        beside = [_with_primes(text.strip()) for text in (*above, *(p.text for p in passages[at + 1 : at + 2]))]
        found = [text for text in beside if text in self.choice.values]
        return found[0] if len(found) == 1 else None

    def _is_bare_label(self, passage: Passage) -> bool:
        return passage.kind != "heading" and passage.text.strip(" :=\t").lower() in map(str.lower, self.choice.labels)

    def is_unread(self, statement: Statement) -> bool:
        """Whether a line just above a value is for this choice, although nothing could be made of it."""
        labels = {label.lower() for label in self.choice.labels}
        near = (p for p in statement.section.passages if 0 <= statement.index - p.position <= CHOICE_WINDOW)
        lines = ([cell.strip(" :=").lower() for cell in re.split(r"[\t\n]", p.text) if cell.strip()] for p in near)
        # With more cells, it heads a table that is quoted from the standard.
        return bool(labels) and any(len(cells) <= 2 and labels.intersection(cells) for cells in lines)

    def _in_cells(self, passages: Sequence[Passage], at: int) -> str | None:
        """A label in one cell, and its value beside it or alone below it."""
        rows = [_cells(passage) for passage in passages[at : at + CHOICE_ROWS]]
        cells, values = rows[0], self.choice.values
        for column, cell in enumerate(cells):
            if len(cell) > SHORT_LABEL_LENGTH or not any(self._labels_in(cell, passages[at].section.title)):
                continue
            if self._values_in(cell, passages[at].section.title):
                continue
            after = [other for other in cells[column + 1 :] if other in values]
            before = [other for other in cells[:column] if other in values]
            below = [row[column] if len(row) == len(cells) else "" for row in rows[1:]] + ["", ""]
            if len(after) == 1:
                return after[0]
            # A number in the first cell, with no empty cell or other number beside it, may be the row's own.
            if before and not after and (len(cells) == 2 or cells[0] != before[-1] or not _is_counted(passages, at)):
                return before[-1]
            if not after and below[0] in values and below[1] not in values and not _is_counted(passages, at):
                return below[0]
        return None


def _with_primes(text: str) -> str:
    return text.replace("′", "'").replace("’", "'")


def _has_cells(passage: Passage) -> bool:
    return passage.kind == "row" or "\t" in passage.text


def _cells(passage: Passage) -> list[str]:
    return [_with_primes(cell.strip()) for cell in passage.text.split("\t")] if _has_cells(passage) else []


def _is_counted(passages: Sequence[Passage], at: int) -> bool:
    """Whether a row begins with a number that follows from, or leads to, that of its neighbour."""
    firsts = [passage.text.partition("\t")[0] for passage in passages[max(0, at - 1) : at + 2]]
    own = passages[at].text.partition("\t")[0]
    return (
        own.isdecimal() and len(own) <= ROW_NUMBER_LENGTH and bool({str(int(own) - 1), str(int(own) + 1)} & set(firsts))
    )


def _weightiest(sayings: Sequence[Saying]) -> list[Saying]:
    best = min((saying.weight for saying in sayings), default=None)
    return [saying for saying in sayings if saying.weight == best]


def _of_this_detail(
    sayings: Sequence[Saying], statement: Statement, same_quantity: Sequence[Statement]
) -> list[Saying]:
    """What was said before another value of the quantity was said of that one."""
    peers = [other for other in same_quantity if other.case == statement.case and not other.restates]
    others = [other.index for other in peers if other is not statement]
    earlier = [index for index in others if index < statement.index]
    if not sayings or not others or sayings[0].passage.position > min([*others, statement.index]):
        alone = all(other.value == statement.value for other in peers)
        return [s for s in sayings if alone or s.passage.section is statement.section]
    since = [s for s in sayings if max(earlier, default=-1) < s.passage.position <= statement.index]
    if not since and (first := next((o for o in peers if o.value == statement.value), statement)).index in earlier:
        return _of_this_detail(sayings, first, peers)
    return since or (list(sayings) if len({saying.value for saying in sayings}) > 1 else [])


def _settled(sayings: Sequence[Saying]) -> Settled:
    values = tuple(dict.fromkeys(saying.value for saying in sayings))
    # Quotations that go through several values settle nothing.
    if not sayings or (sayings[0].weight == Weight.SUPPOSED and len(values) > 1):
        return Settled()
    return Settled(values, sayings[0].passage.place)
