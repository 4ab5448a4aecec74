"""Finds the sizes in a sentence: `20 mm`, `3/4"`, `Ø32 mm`, `M24`. One side of a `200 x 16 mm` is not a size."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from parsers.model.numbers import Number
from parsers.model.units import Unit
from parsers.notation.fields import number_in
from parsers.notation.lexicon import Lexicon
from parsers.notation.tolerances import SIZE_CONTEXT, SIZE_SENTENCE_LENGTH
from parsers.support.patterns import regex
from parsers.support.vocabulary import SIZE_ABBREVIATIONS, any_of

_SIZE = regex(
    r"(?<![\w./,×}-])(?<![0-9 ][x×] )(?:M(?P<metric>[1-9][0-9]?)(?![0-9]|\.[0-9]| ?=)(?: ?[x×] ?[0-9.]+)?"
    r"|(?P<round>[Øø⌀] ?)?(?P<number>(?:[0-9]+[- ]?)?\{?[0-9]{1,2}/[0-9]{1,2}\}?|[0-9]*[¼½¾⅛⅜⅝⅞]|[0-9]*[.,]?[0-9]+)"
    r"[ -]?(?P<unit>mm\b|cm\b|inch(?:es)?\b|in\b\.?|[\"”″]|''))(?![²³^/]| ?[x×] ?[0-9])"
)
_ABBREVIATION = regex(rf"\b((?i:{any_of(SIZE_ABBREVIATIONS)})|in(?=\. [a-z]))\.")
_SENTENCE_END = regex(r"(?<=[a-z)\"”]{2})\. |[\t;]")


class WrittenSize(NamedTuple):
    number: Number
    unit: Unit
    text: str
    round: bool
    """Whether the size's notation shows it to be a diameter."""
    before: str
    after: str
    sentence: str


def sizes_in(text: str) -> Iterator[WrittenSize]:
    if not _SIZE.search(text):
        return
    for sentence in _SENTENCE_END.split(_ABBREVIATION.sub(r"\1", text.replace("\n", " "))):
        for match in _SIZE.finditer(sentence[:SIZE_SENTENCE_LENGTH]):
            literal = number_in(f"{match['number'] or match['metric']} {match['unit'] or 'mm'}", Lexicon())
            if literal and literal.unit and literal.number.value > 0:
                printed = " ".join(re.sub("[{}]", "", match[0]).split())
                before, after = sentence[: match.start()][-SIZE_CONTEXT:], sentence[match.end() :][:SIZE_CONTEXT]
                is_round = bool(match["round"] or match["metric"])
                yield WrittenSize(
                    literal.number, literal.unit, printed, is_round, before, after, sentence[:SIZE_SENTENCE_LENGTH]
                )
