"""A note says that a value was changed, and the calculation does not have the new one.

"Span increased to 5.5 m" and "plate reduced from 25 mm to 20 mm" are held to the input that they name. Of several notes
on one input, any may be the latest, so nothing is said if one of them has its value.

Faulty:

    Rev C: span increased to 5.5 m.
    Span, L = 5.0 m
    Load, P = 20 kN
    Moment, M = P L/4 = 25.0 kNm

Sound:

    Rev C: span increased to 5.5 m.
    Span, L = 5.5 m
    Load, P = 20 kN
    Moment, M = P L/4 = 27.5 kNm
"""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import cache
from itertools import pairwise
from typing import NamedTuple

from parsers.model.calculation import Passage, Statement
from parsers.model.expression import Literal
from parsers.model.units import NONE
from parsers.support.patterns import regex
from rules.context.stated_amounts import AMOUNT, amount_in, in_unit_of, is_value_of
from rules.context.stated_case import called, label_of
from rules.context.surroundings import is_typed
from rules.evidence.inferences import Inferred
from rules.families.tolerances import MAX_CLAIMS, REVISION_SUBJECT_WORDS, STALE_RANGE
from rules.findings.phrasing import is_printed_as
from rules.findings.review import Review
from rules.findings.rule import Finding, Severity, rule
from rules.knowledge.word_lists import STATICS_WORDS as WORDS

_CLAUSE_START = regex(r".*(?:[.;:,] |\t)", re.DOTALL)


class _Change(NamedTuple):
    text: str
    subject: frozenset[str]
    old: Literal | None
    new: Literal
    passage: Passage


@cache
def _pattern() -> re.Pattern[str]:
    return re.compile(
        rf"\b(?:{WORDS.alternation('revisions.changes')})(?P<object>(?: [^\W\d]+){{0,4}}?)"
        rf"(?: from (?P<old>{AMOUNT}))?(?: to|(?<=now)) (?P<new>{AMOUNT})"
        rf"(?: \((?:was|previously) (?P<was>{AMOUNT}))?",
        re.IGNORECASE,
    )


@rule("consistency.revised-value", Severity.ERROR)
def revised_value(review: Review) -> Iterator[Finding]:
    changes = list(_changes(review.calculation.passages))[:MAX_CLAIMS]
    if not changes:
        return
    inputs = [v for v in review.calculation.statements if v.value and v.form != "prose" and is_typed(v, review.ledger)]
    notes: dict[Statement, list[_Change]] = defaultdict(list)
    for change in changes:
        named = _named(change, inputs)
        if len({value.value for value in named}) == 1:
            notes[named[0]].append(change)
    for value, found in notes.items():
        change = found[-1]
        # The new value may be taken up under another name, or further down.
        if any(is_value_of(note.new, v) for note in found for v in inputs if note.subject & _words(called(v))):
            continue
        expected = in_unit_of(change.new, value)
        is_old = change.old is not None and is_value_of(change.old, value)
        if not is_old and not STALE_RANGE[0] < expected / (value.value or 1) < STALE_RANGE[1]:
            continue
        is_whole_name = _words(label_of(value)) <= change.subject
        yield Finding(
            f"{is_printed_as(value)}, but a note says “{change.text}”.",
            value,
            expected,
            related=(("The note", change.passage.place),),
            cause="The input was not brought up to date." if is_old else None,
            guesses=Inferred.SAME_NAME.of()
            if is_old or is_whole_name
            else Inferred.DESCRIBED.of(change.text, f"about {value.name}"),
        )


def _changes(passages: Sequence[Passage]) -> Iterator[_Change]:
    for passage, following in pairwise([*passages, None]):
        assert passage
        if not WORDS.says(f"{passage.section.title} ; {passage.text}", "revisions.marks"):
            continue
        # The sentence may go on in the next line.
        goes_on = following and following.position == passage.position and not passage.text.endswith(".")
        text = " ".join(f"{passage.text} {following.text if following and goes_on else ''}".split(" ")).replace(
            "\n", " "
        )
        for match in _pattern().finditer(text):
            lead = _CLAUSE_START.sub("", text[: match.start()]).split()[-REVISION_SUBJECT_WORDS:]
            new, old = amount_in(match["new"]), amount_in(match["old"] or match["was"] or "")
            if new and not WORDS.says(" ".join(lead), "revisions.supposing"):
                subject = _words(" ".join([*lead, match["object"]]))
                yield _Change(" ".join([*lead, match[0].partition(" (")[0]]), subject, old, new, passage)


def _words(text: str) -> frozenset[str]:
    words = (word.removesuffix("s") for word in re.findall(r"[^\W\d]+", text.lower()) if len(word) > 1)
    return frozenset(words) - {word.removesuffix("s") for word in WORDS.word_set("revisions.fillers")}


def _named(change: _Change, inputs: Sequence[Statement]) -> list[Statement]:
    """The inputs whose labels have most of the note's words, and among them those that have the old value."""
    kind = change.new.unit.kind if change.new.unit else NONE
    scored = []
    for value in inputs:
        label = _words(label_of(value)) or _words(value.symbol or "")
        shared = change.subject & (label | _words(value.symbol or ""))
        is_old = change.old is not None and is_value_of(change.old, value)
        is_named = shared and (is_old or label <= change.subject or shared == change.subject)
        if (value.kind or NONE) == kind and is_named:
            scored.append(((len(shared), is_old), value))
    best = max((score for score, _ in scored), default=None)
    return [value for score, value in scored if score == best]
