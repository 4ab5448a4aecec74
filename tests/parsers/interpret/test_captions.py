from parsers.interpret.interpreter import interpret
from parsers.readers.dispatch import read
from tests.packages.layouts import typeset_pdf
from tests.packages.model import Line


def labels(data, name):
    return [statement.label for statement in interpret(read(data, name)).statements]


def test_a_label_that_wraps_beside_its_formula():
    wanted = ["Thickness of the cheek plate as it was measured on site", "Width"]
    pdf = typeset_pdf([Line(wanted[0], "t", "mm", 12), Line(wanted[1], "b", "mm", 80)])
    assert labels(pdf, "sheet.pdf") == wanted


def test_a_name_on_the_line_above_is_a_label_and_a_sentence_is_not():
    text = "# Plate\n\nNet section area\n\nA = 400 mm²\n\nThe load is shared by two plates.\n\nP = 20 kN\n"
    assert labels(text.encode(), "note.md") == ["Net section area", ""]
