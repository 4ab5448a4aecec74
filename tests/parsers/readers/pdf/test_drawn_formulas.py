"""Formulas as worksheets, browsers and typists put them together, glyph by glyph and line by line."""

import math

from parsers.notation.linear import UNREAD
from tests.parsers.readers.pdf.typeset import Sheet, cells, lines, rectangle


def dot(x, y):
    return [(x + 0.7 * math.cos(turn), y + 0.7 * math.sin(turn)) for turn in (n * math.pi / 4 for n in range(8))]


def bar(x, y):
    return [(x, y - 0.25), (x + 3, y - 0.25), (x + 6, y - 0.25), (x + 6, y + 0.25), (x + 3, y + 0.25), (x, y + 0.25)]


def test_operators_that_are_drawn():
    sheet = Sheet()
    sheet.row(100, (50, 70, 84, 101, 127), "a4579", font="Courier")
    sheet.shape(dot(59, 96), dot(59, 98.5), bar(61, 96), bar(61, 98.5))
    sheet.shape(dot(80, 97.2))
    sheet.shape(bar(92.5, 97.2))
    sheet.shape(bar(110, 96), bar(110, 98.5))
    sheet.shape(bar(119.5, 97.2))
    assert lines(sheet.pdf()) == ["a:=4·5−7=−9"]


def test_a_worksheet_sets_subscripts_at_full_size_and_an_index_lower():
    sheet = Sheet()
    x = sheet.text(sheet.text(50, 100, "f"), 103.5, "b")
    x = sheet.text(sheet.text(x + 3, 100, ":= h"), 106.5, "2")
    sheet.text(sheet.text(x + 3, 100, "+ d"), 94, "3", size=9)
    assert lines(sheet.pdf()) == ["f_{b}:=h_[2]+d^{3}"]


def test_outside_a_worksheet_a_low_subscript_is_no_index():
    sheet = Sheet()
    sheet.text(sheet.text(sheet.text(50, 100, "h"), 106, "w", size=7) + 3, 100, "= 4")
    assert lines(sheet.pdf()) == ["h_{w}=4"]


def test_a_worksheet_sum_that_is_broken_over_lines():
    sheet = Sheet()
    sheet.text(50, 100, "W := 12 + 30 ... = 47")
    sheet.text(75, 113, "+ 5")
    assert lines(sheet.pdf()) == ["W:=12+30+5=47"]


def test_operators_that_are_drawn_after_their_operands():
    sheet = Sheet()
    sheet.text(50, 100, "g := max(a, ")
    sheet.text(109, 100, ", c)")
    sheet.text(103.5, 100, "b")
    assert lines(sheet.pdf()) == ["g:=max(a,b,c)"]


def radicand():
    sheet = Sheet()
    sheet.text(50, 100, "r =")
    sheet.text(76, 100, "49")
    sheet.text(92, 100, "+ 1")
    return sheet


def test_a_root_sign_that_is_one_stroke():
    sheet = radicand()
    sheet.line((67, 97), (69, 96), (71, 101), (75, 90), (89, 90))
    assert lines(sheet.pdf()) == ["r=sqrt(49)+1"]


def test_a_root_sign_whose_bar_is_drawn_far_too_long_and_clipped():
    sheet = radicand()
    window = sheet.canvas.beginPath()
    window.rect(66, 690, 23, 30)
    sheet.canvas.clipPath(window, stroke=0)
    sheet.shape(
        [(67, 97), (69, 96), (71, 100), (75, 90), (4000, 90), (4000, 90.5), (75.4, 90.5), (71, 101.5), (68.6, 97)]
    )
    assert lines(sheet.pdf()) == ["r=sqrt(49)+1"]


def test_a_root_sign_drawn_by_hand_from_three_lines():
    sheet = radicand()
    sheet.line((68, 95), (74, 102))
    sheet.line((74, 102), (74, 90))
    sheet.line((74, 90), (89, 90.4))
    assert lines(sheet.pdf()) == ["r=sqrt(49)+1"]


def test_a_root_whose_bar_is_a_row_of_minus_signs():
    sheet = Sheet()
    sheet.text(50, 100, "r =")
    x = sheet.text(68, 100, "√", font="Symbol")
    sheet.text(x, 100, "49")
    sheet.text(92, 100, "+ 1")
    for step in (-0.5, 3, 6):
        sheet.text(x + step, 93.6, "−", font="Symbol")
    assert lines(sheet.pdf()) == ["r=sqrt(49)+1"]


def test_a_fraction_typed_with_an_underline():
    sheet = Sheet()
    end = sheet.text(50, 100, "Shear stress = 3 V")
    sheet.line((end - 16, 102.5), (end, 102.5))
    sheet.text(end - 15.5, 112, "2 A")
    assert lines(sheet.pdf()) == ["Shearstress={{3V}/{2A}}"]


def test_a_total_under_its_line_is_no_denominator():
    sheet = Sheet()
    for y, label, value in ((100, "Slab", "20.5"), (113, "Beam", "11.5"), (128, "Total", "32.0")):
        sheet.row(y, (50, 150), (label, value))
    sheet.line((148, 117), (172, 117))
    assert cells(sheet.pdf()) == [["Slab", "20.5"], ["Beam", "11.5"], ["Total", "32.0"]]


def test_a_raised_nought_is_a_degree_sign():
    sheet = Sheet()
    sheet.text(sheet.text(50, 100, "k = cos 35"), 96, "0", size=6.5)
    sheet.text(sheet.text(50, 130, "n = 10"), 126, "0", size=6.5)
    assert lines(sheet.pdf()) == ["k=cos35°", "n=10^{0}"]


def test_square_brackets_made_of_lines():
    sheet = Sheet()
    sheet.text(50, 110, "v =")
    for y, entry in ((98, "1"), (110, "2"), (122, "3")):
        sheet.text(75, y, entry)
    for left, right in ((69, 69.6), (86, 86.6)):
        sheet.shape(rectangle(left, 88, right, 126))
    for y in (88, 125.4):
        sheet.shape(rectangle(69, y, 73, y + 0.6))
        sheet.shape(rectangle(82.6, y, 86.6, y + 0.6))
    assert lines(sheet.pdf()) == ["v=vector(1;2;3)"]


def test_a_number_that_the_edge_of_the_page_cuts_off_is_unread():
    sheet = Sheet()
    sheet.text(572, 100, "q = 0.65")
    (line,) = lines(sheet.pdf())
    assert line.startswith("q=0")
    assert line.endswith(UNREAD)


def test_the_halves_of_a_fraction_that_has_fallen_apart_are_unread():
    sheet = Sheet()
    sheet.row(100, (50, 70, 112), ("T =", "26 × 8", "= 52"))
    sheet.line((68, 105), (102, 105))
    sheet.text(90, 127, "4")
    assert lines(sheet.pdf()) == [f"T=26×8{UNREAD}=52", f"4{UNREAD}"]
