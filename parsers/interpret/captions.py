"""Labels that stand on other lines than their formulas: wrapped beside them, or on a short line above."""

import re
from collections.abc import Sequence
from itertools import pairwise

from parsers.interpret.tolerances import (
    ABBREVIATION_LENGTH,
    CAPTION_LENGTH,
    CAPTION_OFFSET,
    CAPTION_REACH,
    CAPTION_TIE,
    LABEL_WORDS,
)
from parsers.model.boxes import Box
from parsers.model.calculation import Passage, Statement
from parsers.support.patterns import regex
from parsers.support.vocabulary import CHOICES, REFERENCES, verdict_in, words_of

_CITATION = regex(r"\b[A-Z]{0,3}-?[0-9]+(?:[-.][0-9]+)+(?! ?[a-zA-Z%°]{1,3}\b(?<! is))")


def take_captions(passages: Sequence[Passage], statements: Sequence[Statement]) -> None:
    ends = [*(passage.position for passage in passages[1:]), len(statements)]
    taken: set[int] = set()
    for at, passage in enumerate(passages):
        own = statements[passage.position : ends[at]]
        if own and _ends_working(own[0], statements[max(0, passage.position - 1)]):
            continue
        if not own or passage.kind != "line" or own[0].label or not own[0].symbol or own[0].form != "line":
            continue
        if any(other.label and other.key == own[0].key for other in own):
            continue
        around = [
            n
            for n in range(max(0, at - CAPTION_REACH), min(at + CAPTION_REACH + 1, len(passages)))
            if n not in taken and _is_words(passages[n])
        ]
        beside = [
            n for n in around if _is_beside(passages[n], passage) and (abs(n - at) == 1 or (n + at) // 2 in around)
        ]
        # A line below that ends in a colon leads into the next formula.
        beside = [
            n for n in beside if n < at or not (_leads_in(passages[n].text) or _is_nearer_next(passages, n, passage))
        ]
        above = [n for n in around if n == at - 1 and len(own) == 1 and _is_caption(passages[n].text)]
        taken.update(beside or above)
        words = " ".join(word for n in beside or above for word in passages[n].text.split()).rstrip(" :-")
        if words.endswith(" is"):
            words = words.removeprefix("The ").removesuffix(" is")
            words = words[:1].upper() + words[1:]
        own[0].label = words or (_after_reference(passages[at - 1]) if at and len(own) == 1 else "")
    for before, result in pairwise(statements):
        if before.label and _ends_working(result, before) and (not result.label or _is_reference(result.label)):
            result.label, result.note = before.label, f"{result.label} {result.note}".strip()


def _ends_working(result: Statement, before: Statement) -> bool:
    """A result in a column of outputs is named with its formula. The words below it are the next formula's."""
    return bool(result.key and result.number and not result.formulas and before.formulas and not before.number) and (
        before.key == result.key
    )


def _is_reference(text: str) -> bool:
    """Whether it is what a column of references holds: `4.2.3`, `App. D`, `Table 8-1`."""
    words = words_of(text)
    is_numbered = re.search(r"[0-9]|\b[A-Z]$", text) is not None and not re.search("[=≔<>≤≥]", text)
    return is_numbered and all(word in REFERENCES or len(word) <= ABBREVIATION_LENGTH for word in words)


def _after_reference(passage: Passage) -> str:
    """The caption of a row that has only a reference beside it."""
    reference, _, words = passage.text.partition("\t")
    is_words = not re.search("[=≔<>≤≥\t]", words) and len(words) < CAPTION_LENGTH
    return words if is_words and _is_reference(reference) and _is_caption(words) else ""


def _leads_in(text: str) -> bool:
    return text.rstrip().endswith((":", " is"))


def _is_words(passage: Passage) -> bool:
    return passage.kind == "line" and not re.search("[=≔<>≤≥\t]", passage.text) and len(passage.text) < CAPTION_LENGTH


def _is_nearer_next(passages: Sequence[Passage], at: int, formula: Passage) -> bool:
    """Whether these words are the first line of the label of the formula after them."""
    words, following = passages[at], passages[min(at + 1, len(passages) - 1)]
    if _is_words(following) or not _is_beside(words, following):
        return False
    upper, middle, lower = ((box[1] + box[3]) / 2 for p in (formula, words, following) if (box := p.place.bbox))
    return lower - middle < middle - upper - CAPTION_TIE


def _is_beside(words: Passage, formula: Passage) -> bool:
    one: Box | None = words.place.bbox
    other: Box | None = formula.place.bbox
    if not one or not other or words.place.page != formula.place.page or not (one[2] < other[0] or other[2] < one[0]):
        return False
    return abs(one[1] + one[3] - other[1] - other[3]) / 2 < CAPTION_OFFSET * (one[3] - one[1])


def _is_caption(text: str) -> bool:
    """Whether a line is a name, and not a sentence, a reference or the verdict on what went before."""
    words = words_of(text)
    if not 1 < len(words) <= LABEL_WORDS or not text[0].isupper() or text.rstrip().endswith((".", ",")):
        return False
    # A line that leads into the formula may cite a standard or an equation.
    if ": " in text or re.search("[0-9]", _CITATION.sub("", text) if _leads_in(text) else text):
        return False
    is_choice = (words[0] in CHOICES or words[-1] in CHOICES) and not text.rstrip().endswith(":")
    return words[0] not in REFERENCES and not is_choice and verdict_in(text) is None
