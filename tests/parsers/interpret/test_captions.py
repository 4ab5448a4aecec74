"""A sheet with columns for references, working and outputs."""

from parsers.interpret.captions import take_captions
from parsers.model.calculation import Passage, Section, Statement
from parsers.model.document import Place
from parsers.model.expression import Name
from parsers.model.numbers import exactly

SECTION = Section("")


def line(text, position, left, top):
    return Passage(text, Place(page=1, bbox=(left, top, left + 120, top + 10)), SECTION, position)


def labels(caption):
    formula = Statement(Place(), SECTION, 0, "Fa", formulas=(Name("T"),))
    result = Statement(Place(), SECTION, 1, "Fa", number=exactly(40))
    passages = [
        line(caption, 0, 100, 100),
        line("Fa = T", 0, 100, 114),
        line("Fa = 40", 1, 400, 114),
        line("Sideways pull", 2, 100, 128),
    ]
    take_captions(passages, [formula, result])
    return formula.label, result.label


def test_an_output_is_named_with_its_formula_and_not_by_the_next_caption():
    assert labels("Upward pull") == ("Upward pull", "Upward pull")


def test_a_caption_may_have_a_reference_beside_it():
    assert labels("6.4.1\tUpward pull") == ("Upward pull", "Upward pull")
