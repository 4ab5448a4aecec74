"""Formulas that are built from cells, or that do not keep to theirs."""

import pytest

from tests.parsers.readers.pdf.typeset import Sheet, by_typst, cells, lines


@pytest.mark.parametrize("gap", [6, 15, 30])
def test_an_exponent_in_a_cell_of_its_own(gap):
    sheet = Sheet()
    sheet.row(100, (50, 90, 130), ("Z =", "0.75", "x"))
    sheet.text(sheet.text(160, 100, "1.40") + gap, 95.5, "2", size=6.6)
    sheet.row(100, (240, 270), ("=", "1.47"))
    assert lines(sheet.pdf()) == ["Z=0.75x1.40^{2}=1.47"]


def test_a_raised_number_that_leads_a_note_is_no_exponent():
    sheet = Sheet()
    sheet.text(50, 100, "Z = 1.40")
    sheet.text(sheet.text(105, 95.5, "2", size=6.6) + 1, 100, "Measured on site")
    text = "".join(lines(sheet.pdf()))
    assert "Z=1.40" in text and "1.40^" not in text


@pytest.mark.parametrize(("before", "after"), [(100, 100), (100, 107), (107, 107), (114, 114)])
def test_a_fraction_whose_bar_is_a_cell_border(before, after):
    sheet = Sheet()
    sheet.row(before, (50, 100), ("As", "="))
    sheet.row(100, (150, 210, 270), ("36.0", "x", "1000"))
    sheet.line((130, 103), (320, 103))
    sheet.row(114, (140, 190, 230), ("240", "x", "0.75"))
    sheet.row(after, (335, 370), ("=", "200"))
    assert lines(sheet.pdf()) == ["As={{36.0x1000}/{240x0.75}}=200"]


def test_a_total_under_a_border_is_no_fraction():
    sheet = Sheet()
    sheet.row(100, (50, 100, 150, 190, 230), ("Deck", "=", "2.5", "x", "4"))
    sheet.line((130, 103), (320, 103))
    sheet.row(114, (50, 100, 230), ("Total", "=", "10"))
    assert lines(sheet.pdf()) == ["Deck=2.5x4", "Total=10"]


def test_a_fraction_whose_bar_is_typed_as_dashes():
    sheet = Sheet()
    end = sheet.text(50, 112, "R = ")
    sheet.text(end + 4, 100, "90(1.5 + 0.5)")
    sheet.text(end, 112, "-" * 18)
    sheet.text(end + 12, 124, "12 x 3")
    sheet.row(112, (170, 200), ("=", "5.0"))
    assert lines(sheet.pdf()) == ["R={{90(1.5+0.5)}/{12x3}}=5.0"]


def test_a_rule_of_dashes_over_totals_is_no_fraction():
    sheet = Sheet()
    for y, row in ((100, ("Roof", "4.5", "7.5")), (112, ["------"] * 3), (124, ("Total", "4.5", "7.5"))):
        sheet.row(y, (50, 100, 150), row)
    assert lines(sheet.pdf()) == ["Roof4.57.5", "-" * 18, "Total4.57.5"]


def test_a_product_that_is_broken_between_two_brackets():
    pdf = by_typst("$ z &= (12 / 5) \\ & quad (7 / 2 + 1 / 4) \\ &= 9.0 $")
    assert lines(pdf) == ["z=({12/5})({7/2}+{1/4})", "=9.0"]


def table():
    sheet = Sheet()
    sheet.grid((50, 120, 200, 300), (80, 100, 140, 160))
    sheet.row(94, (53, 123, 203), ("Check", "Working", "Remark"))
    sheet.row(154, (53, 123, 203), ("Shear", "V = 12", "Pass"))
    sheet.text(53, 123, "Bearing")
    return sheet


def test_a_fraction_that_runs_over_its_cell_s_border():
    sheet = table()
    sheet.text(123, 123, "B =")
    sheet.text(sheet.text(142, 115, "2.5 × 16 × 12 ×") + 3, 115, "410")
    sheet.line((141, 120), (228, 120))
    sheet.text(175, 131, "1.25")
    assert cells(sheet.pdf())[1] == ["Bearing", "B = {{2.5 × 16 × 12 × 410}/1.25}"]


def test_a_line_that_runs_over_its_cell_s_border():
    sheet = table()
    sheet.text(sheet.text(123, 123, "B = 2.5 × 16 × 120 ×") + 3, 123, "410")
    assert cells(sheet.pdf())[1] == ["Bearing", "B = 2.5 × 16 × 120 × 410"]


def test_brackets_that_are_drawn_as_one_path_keep_their_exponent():
    def bracket(x, bulge):
        bends = [(0, 0), (0.7, 6), (1, 14), (0.7, 22), (0, 28)]
        edge = [(x + bulge * out, 86 + down) for out, down in bends]
        return edge + [(x + 0.7 * bulge * out, 86 + down) for out, down in reversed(bends)]

    sheet = Sheet()
    sheet.text(50, 103, "k =")
    sheet.shape(bracket(73, -4), bracket(105, 4))
    sheet.text(78, 96, "14.0")
    sheet.line((76, 100), (101, 100))
    sheet.text(78, 111, "20.0")
    sheet.text(110, 91, "2", size=7)
    assert lines(sheet.pdf()) == ["k=({14.0/20.0})^{2}"]
