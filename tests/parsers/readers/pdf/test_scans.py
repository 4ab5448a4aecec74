"""Pages without usable text."""

import io
import math
import random
import shutil
import sys

import pypdfium2
import pytest
import typst
from PIL import Image, ImageFilter
from reportlab.lib.utils import ImageReader

from parsers.readers.pdf.ocr.tesseract import find_engine
from parsers.readers.pdf.reader import read_pdf
from parsers.support import limits
from tests.parsers.readers.pdf.typeset import HEIGHT, WIDTH, Sheet, by_typst, lines

needs_engine = pytest.mark.skipif(find_engine() is None, reason="character recognition is not installed")

ROWS = [
    ["Weight of the lifted load", "24.5", "From the packing list"],
    ["Number of lifting points", "4", "See the drawing"],
    ["Load on each point", "6.125", "Shared equally"],
    ["Allowable load on each point", "0.75", "From the catalogue"],
]


def table():
    sheet = Sheet()
    sheet.grid((50, 220, 290, 450), range(100, 181, 20))
    for number, row in enumerate(ROWS):
        sheet.row(114 + 20 * number, (53, 240, 293), row)
    return sheet.pdf()


def scanned(pdf, turn=0.0):
    picture = pypdfium2.PdfDocument(pdf)[0].render(scale=200 / 72, grayscale=True).to_pil()
    picture = picture.rotate(turn, Image.Resampling.BICUBIC, expand=turn > 45, fillcolor=255)
    picture.filter(ImageFilter.GaussianBlur(0.5)).save(file := io.BytesIO(), "PDF", resolution=200)
    return file.getvalue()


@pytest.fixture
def no_engine(monkeypatch):
    monkeypatch.setitem(sys.modules, "tesserocr", None)
    monkeypatch.setenv("PATH", "")


@needs_engine
@pytest.mark.parametrize("turn", [1.5, 90])
def test_the_cells_of_a_crooked_or_sideways_table(turn):
    told = []
    document = read_pdf(scanned(table(), turn), progress=told.append)
    assert [[cell.text for cell in block.cells] for block in document.blocks] == ROWS
    assert all(cell.recognised and cell.column is not None for block in document.blocks for cell in block.cells)
    assert not document.gaps
    assert told == ["recognising the text of page 1 of 1"]


@needs_engine
def test_a_value_is_placed_where_the_crooked_page_shows_it():
    left, top, right, bottom = read_pdf(scanned(table(), 3)).blocks[0].cells[1].place.bbox
    x, y, turn = 250 - WIDTH / 2, 111 - HEIGHT / 2, math.radians(3)
    expected = WIDTH / 2 + x * math.cos(turn) + y * math.sin(turn), HEIGHT / 2 - x * math.sin(turn) + y * math.cos(turn)
    assert ((left + right) / 2, (top + bottom) / 2) == pytest.approx(expected, abs=2)


@needs_engine
def test_scripts_and_fractions_survive():
    sheet = Sheet()
    sheet.text(50, 70, "The section modulus of the plate follows from its depth and width.", size=11)
    x = sheet.text(sheet.text(50, 100, "Depth of the plate, D", size=11) + 0.5, 102, "max", size=7)
    sheet.text(sheet.text(x + 4, 100, "= 25", size=11) + 0.5, 95.5, "2", size=7)
    sheet.text(50, 140, "Ratio =", size=11)
    sheet.text(92, 133, "360", size=11)
    sheet.text(95, 148, "45", size=11)
    sheet.line((90, 137), (112, 137))
    assert lines(scanned(sheet.pdf()))[1:] == ["Depthoftheplate,D_{max}=25^{2}", "Ratio={360/45}"]


@needs_engine
def test_text_that_is_drawn_as_outlines():
    words = "The pin is held by two cheek plates, and carries 37.5 kN in double shear."
    drawing = typst.compile(f"#set page(width: 15cm, height: 3cm, margin: 5mm)\n{words}".encode(), format="svg")
    pdf = by_typst(f"#image(bytes(({','.join(map(str, drawing))})), width: 15cm)")
    assert not pypdfium2.PdfDocument(pdf)[0].get_textpage().count_chars()
    (block,) = read_pdf(pdf).blocks
    assert (block.text, block.cells[0].recognised) == (words, True)


@needs_engine
def test_scribbles_are_reported_as_not_read():
    chance, sheet = random.Random(1), Sheet()
    for number in range(120):
        x, y = 50 + 14 * (number % 30), 100 + 30 * (number // 30)
        sheet.line(*[(x + chance.uniform(0, 10), y + chance.uniform(0, 12)) for _ in range(5)])
    document = read_pdf(sheet.pdf())
    assert not document.blocks
    assert [(gap.kind, "handwritten" in gap.reason) for gap in document.gaps] == [("page", True)]


@pytest.mark.skipif(not shutil.which("tesseract"), reason="there is no tesseract on PATH")
def test_the_program_serves_where_the_extra_is_missing(monkeypatch):
    monkeypatch.setitem(sys.modules, "tesserocr", None)
    assert [[cell.text for cell in block.cells] for block in read_pdf(scanned(table())).blocks] == ROWS


def test_without_an_engine_the_page_is_named_with_the_remedy(no_engine):
    document = read_pdf(scanned(table()))
    (gap,) = document.gaps
    assert (gap.kind, gap.place.page, document.blocks) == ("page", 1, ())
    assert "calc-audit[ocr]" in gap.reason


def test_without_an_engine_the_text_of_the_scanner_serves(no_engine):
    sheet = Sheet()
    sheet.canvas.drawImage(ImageReader(Image.new("L", (60, 80), 240)), 0, 0, WIDTH, HEIGHT)
    text = sheet.canvas.beginText(50, 700)
    text.setTextRenderMode(3)
    text.textLine("P = 12 kN")
    sheet.canvas.drawText(text)
    document = read_pdf(sheet.pdf())
    assert [(block.text, block.cells[0].recognised) for block in document.blocks] == [("P = 12 kN", True)]
    assert not document.gaps


def test_a_picture_that_is_too_large_is_not_rendered(monkeypatch):
    monkeypatch.setattr(limits, "PICTURE_PIXELS", 1000)
    (gap,) = read_pdf(scanned(table())).gaps
    assert (gap.kind, "more than 1,000 pixels" in gap.reason) == ("page", True)


def test_a_pasted_picture_is_counted_and_a_blank_page_is_not():
    sheet = Sheet()
    sheet.text(50, 100, "The capacity is given by")
    sheet.canvas.drawImage(ImageReader(Image.new("L", (60, 20), 90)), 50, 650, 120, 40)
    sheet.next_page()
    sheet.next_page()
    document = read_pdf(sheet.pdf())
    assert document.pages == 2
    assert [(gap.kind, gap.place.bbox) for gap in document.gaps] == [("picture", (50, 110, 170, 150))]
