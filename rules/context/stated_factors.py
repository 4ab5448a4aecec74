"""The factors on a load that sentences declare: "a dynamic factor of 1.3", "10 % contingency"."""

from collections.abc import Iterator
from typing import NamedTuple

from parsers.model.calculation import Passage
from parsers.model.units import FORCE
from parsers.support.patterns import regex
from rules.context.stated_amounts import sentences
from rules.context.stated_case import called
from rules.context.surroundings import line_of, whole_text
from rules.findings.review import Review
from rules.knowledge.word_lists import STATICS_WORDS as WORDS

_NUMBER = r"(?<![\w.,-])([0-9]\.[0-9]{1,3}|[0-9]{1,2}(?:\.[0-9])?(?= ?%))( ?%)?(?![\w-]|\.[0-9])"
_AFTER = regex(rf"(?: (?:factor|allowance|\([A-Z]+\)|of|is|taken|as|equal|to))*:? \(?{_NUMBER}(?! (?:to|or|and) [0-9])")
_BEFORE = regex(rf"{_NUMBER} (?:weight |vertical )?$")


class StatedFactor(NamedTuple):
    kind: str
    """A list of `[factors]`."""
    text: str
    printed: float
    size: float
    """What it multiplies by."""
    passage: Passage


def stated_factors(review: Review) -> list[StatedFactor]:
    """Ask for them with `review.once`."""
    texts = list(sentences(review.calculation.passages))
    # A result may be called by the factor that it holds: "Weight with 10 % contingency".
    labelled = (value for value in review.calculation.statements if value.formulas and value.kind == FORCE)
    texts += [(called(value), line) for value in labelled if (line := line_of(value))]
    found = [factor for text, passage in texts for factor in _in(text, passage)]
    return found if found and WORDS.says(whole_text(review.calculation), "stated.lifts") else []


def _in(sentence: str, passage: Passage) -> Iterator[StatedFactor]:
    phrases, kinds = WORDS.synonyms("factors")
    for phrase in phrases.finditer(sentence):
        number = _AFTER.match(sentence, phrase.end()) or _BEFORE.search(sentence[: phrase.start()])
        kind = kinds.get(phrase[0].lower())
        if (
            not number
            or not kind
            or WORDS.says(sentence, "declared.elsewhere")
            or WORDS.says(sentence, "stated.hedges")
        ):
            continue
        printed = float(number[1])
        if not (number[2] and kind in WORDS["declared.reductions"]):
            text = sentence[min(number.start(), phrase.start()) : max(number.end(), phrase.end())]
            yield StatedFactor(kind, text, printed, 1 + printed / 100 if number[2] else printed, passage)
