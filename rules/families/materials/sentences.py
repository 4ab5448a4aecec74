"""Strengths that a sentence states without a symbol, as in "A36, with a yield strength of 36 ksi"."""

from collections.abc import Iterator

from parsers.model.calculation import Statement
from parsers.model.numbers import match_decimal
from parsers.model.units import UnitScanner, unit
from parsers.support.patterns import regex
from rules.context.surroundings import values_on
from rules.families.materials.claims import Claim, Quantity
from rules.families.materials.mentions import mentions
from rules.families.tolerances import MATERIAL_LEAD_LENGTH, MAX_MENTIONS, STRENGTH_SENTENCE_LENGTH
from rules.findings.review import Review
from rules.knowledge.word_lists import MATERIAL_WORDS

_STATED = regex(
    r"(?i)\b(?P<which>yield|tensile|ultimate)(?: tensile)?(?: (?:strength|stress|point))?(?: (?:of|is))?:? (?=[0-9])"
)


def stated_in_sentences(review: Review) -> Iterator[Claim]:
    """Their statements are made up here, and are not among the calculation's."""
    for passage in review.calculation.passages:
        for match in _STATED.finditer(passage.text[:STRENGTH_SENTENCE_LENGTH]):
            named = review.once(mentions).get(id(passage), [])
            number = match_decimal(passage.text, match.end(), "point")
            found = (
                UnitScanner().match(passage.text, number[1] + (passage.text[number[1] :][:1] == " "))
                if number
                else None
            )
            if not number or not found or found[0].kind != unit("MPa").kind:
                continue
            before = passage.text[max(0, match.start() - MATERIAL_LEAD_LENGTH) : match.start()]
            is_read = any(value.value == number[0].value and value.symbol for value in values_on(passage))
            # It is judged against every material on its line, so one of them must be in its own sentence.
            is_near = any(match[0] in mention.words and mention.is_sure for mention in named)
            if is_read or not is_near or MATERIAL_WORDS.says(before, "strengths.derived"):
                continue
            quantity: Quantity = "fy" if match["which"].lower() == "yield" else "fu"
            label = f"The {'yield' if quantity == 'fy' else 'tensile'} strength"
            statement = Statement(
                passage.place, passage.section, passage.position, label=label, number=number[0], unit=found[0]
            )
            statement.note, statement.form = before + match[0], "prose"
            yield Claim(statement, quantity, frozenset(), tuple(named[:MAX_MENTIONS]))
