"""Calculation pads, pages in two columns, and mathematics that is not set as plain text."""

import io

import pytest
import typst
from reportlab.lib.utils import ImageReader

from parsers.readers.pdf.reader import read_pdf
from tests.parsers.readers.pdf.typeset import Sheet, by_typst, cells, lines

WORKING = [
    ("Load on one leg", ""),
    ("T = 84 / 4", "T = 21 kN"),
    ("Moment at the root", ""),
    ("M = 21 × 0.3", "M = 6.3 kNm"),
]


@pytest.mark.parametrize("ys", [(80, 100, 700), (80, 100, 165, 230)], ids=["one frame", "a box to a section"])
def test_the_results_column_of_a_pad_stays_with_its_lines(ys):
    sheet = Sheet()
    sheet.grid((40, 100, 420, 540), ys)
    sheet.row(94, (43, 103, 423), ("Ref", "Calculation", "Output"))
    for top in (114, 179):
        sheet.text(43, top, "Cl. 4")
        for at, row in enumerate(WORKING):
            sheet.row(top + 14 * at, (103, 423), row)
    assert [row for row in cells(sheet.pdf()) if "=" in row[-1]] == [list(WORKING[1]), list(WORKING[3])] * 2


def test_a_letter_that_is_centred_under_a_title_keeps_its_label():
    sheet = Sheet()
    end = sheet.text(50, 100, "Weld at the lower flange")
    sheet.row(114, ((50 + end) / 2 - 3.5, 200), ("C", "Detail category"))
    sheet.row(128, (50, 140, 200), ("Fr =", "70", "Limit of the range"))
    sheet.row(142, (50, 140, 200), ("fr =", "41", "Range"))
    assert cells(sheet.pdf())[:2] == [["Weld at the lower flange"], ["C", "Detail category"]]


def test_a_unit_that_wraps_stays_with_its_result():
    sheet = Sheet()
    sheet.row(100, (50, 400), ("f = 9000 / 40", "f = 225"))
    sheet.text(400, 112, "N/mm²")
    assert cells(sheet.pdf()) == [["f = 9000 / 40", "f = 225 N/mm²"]]


def test_a_symbol_that_spells_a_unit_is_not_taken_for_the_unit_above():
    sheet = Sheet()
    sheet.text(50, 100, "n = 4")
    sheet.row(112, (50, 100), ("Pa", "= 12 kN"))
    assert lines(sheet.pdf()) == ["n=4", "Pa=12kN"]


@pytest.mark.parametrize("steps", [2, 3, 8])
@pytest.mark.parametrize("lead", ["The load on this part of the frame is found from its area:", "Load on the part:"])
@pytest.mark.parametrize("displayed", [True, False])
def test_two_columns_are_read_one_after_the_other(steps, lead, displayed):
    def column(numbers):
        formulas = [(f"P_{n} = {n} times 3", f"= {3 * n}") for n in numbers]
        return "\n\n".join(f"{lead} $ {a} {b} $" if displayed else f"{lead}\n\n${a}$\n\n${b}$" for a, b in formulas)

    numbers = range(11, 11 + 2 * steps)
    source = f"= Loads\n#columns(2)[{column(numbers[:steps])}\n#colbreak()\n{column(numbers[steps:])}]"
    text = "".join(line for line in lines(by_typst(source)) if "=" in line)
    assert text == "".join(f"P_{{{n}}}={n}×3={3 * n}" for n in numbers)


def test_a_result_on_the_last_line_is_no_page_number():
    sheet = Sheet()
    sheet.text(50, 740, "n = 13 x 6")
    sheet.text(58, 754, "= 78")
    assert lines(sheet.pdf()) == ["n=13x6", "=78"]


def test_bold_mathematics_is_read_as_plain():
    assert lines(by_typst("$ bold(sigma_b = M / Z = 12.5) $")) == ["σ_{b}={M/Z}=12.5"]


def test_a_decimal_point_that_is_spaced_as_punctuation():
    sheet = Sheet()
    sheet.text(sheet.text(50, 100, "e = 14.", font="Times-Bold") + 1.7, 100, "35", font="Times-Bold")
    sheet.text(sheet.text(50, 130, "See clause 14.") + 2.8, 130, "35 bolts are used.")
    assert cells(sheet.pdf()) == [["e = 14.35"], ["See clause 14. 35 bolts are used."]]


def test_a_subscript_that_is_barely_smaller_than_its_base():
    sheet = Sheet()
    sheet.text(sheet.text(sheet.text(50, 100, "M"), 102.1, "y", size=9.4) + 3, 100, "= 12 kNm")
    assert lines(sheet.pdf()) == ["M_{y}=12kNm"]


def test_mathematics_that_is_drawn_as_outlines_is_reported():
    formula = "#set page(width: auto, height: auto, margin: 2pt, fill: none)\n$ sigma = M / Z = 125 $"
    svg = typst.compile(formula.encode(), format="svg", ignore_system_fonts=True)
    prose = "The stress at the root of the arm follows from the moment. " * 8
    document = read_pdf(by_typst(f"{prose}\n\n#image(bytes({tuple(svg)}))"))
    assert "The stress at the root" in document.blocks[0].text
    assert [(gap.place.page, "outlines" in gap.reason) for gap in document.gaps] == [(1, True)]


def test_the_markers_of_a_plot_are_not_outlined_text():
    sheet = Sheet()
    sheet.text(50, 100, "Readings of the gauge")
    for at in range(8):
        sheet.canvas.circle(60 + 12 * at, 600 + at, 3, stroke=0, fill=1)
    document = read_pdf(sheet.pdf())
    assert ([block.text for block in document.blocks], document.gaps) == (["Readings of the gauge"], ())


def test_mathematics_that_is_set_as_a_picture_is_reported():
    formula = "#set page(width: auto, height: auto, margin: 2pt)\n$ sigma = M / Z = 125 $"
    sheet = Sheet()
    sheet.text(50, 100, "The stress at the root is")
    png = typst.compile(formula.encode(), format="png", ignore_system_fonts=True)
    sheet.canvas.drawImage(ImageReader(io.BytesIO(png)), 50, 660, 80, 28)
    assert [(gap.kind, gap.place.bbox) for gap in read_pdf(sheet.pdf()).gaps] == [("picture", (50, 112, 130, 140))]
