"""What PDFium alone cannot read: fonts without a map, and damaged files."""

import io
import struct

import pypdf
import pypdfium2
import pytest
from reportlab.pdfbase.ttfonts import TTFontFile

from auditor.run.assembly import audit_bytes
from parsers.notation.linear import UNREAD
from parsers.readers.pdf import reader
from parsers.readers.pdf.extract import second_reader
from parsers.readers.pdf.reader import read_pdf
from parsers.support.errors import ReadError
from tests.parsers.readers.pdf.typeset import Sheet, cells

VERA = TTFontFile("Vera.ttf")
GLYPHS = VERA.charToGlyph


@pytest.fixture(autouse=True)
def without_character_recognition(monkeypatch):
    monkeypatch.setattr(reader, "_find_engine", lambda: None)


def stream(content):
    return b"<< /Length %d >>\nstream\n%b\nendstream" % (len(content), content)


def assembled(content, font, *more):
    objects = [
        b"<< /Type /Catalog /Pages 2 0 R >>",
        b"<< /Type /Pages /Kids [3 0 R] /Count 1 >>",
        b"<< /Type /Page /Parent 2 0 R /MediaBox [0 0 600 800] /Contents 4 0 R /Resources <</Font<</F 5 0 R>>>> >>",
        stream(b"BT /F 10 Tf 50 700 Td %b ET" % content),
        font,
        *more,
    ]
    file, table = b"%PDF-1.7\n", b"0000000000 65535 f \n"
    for number, body in enumerate(objects, 1):
        table += b"%010d 00000 n \n" % len(file)
        file += b"%d 0 obj\n%b\nendobj\n" % (number, body)
    size = len(objects) + 1
    return file + b"xref\n0 %d\n%btrailer\n<< /Size %d /Root 1 0 R >>\nstartxref\n%d\n%%%%EOF\n" % (
        (size, table, size, len(file))
    )


def with_table(pairs):
    """Vera, with a table that gives each of these characters this glyph."""
    groups = b"".join(struct.pack(">3I", ord(text), ord(text), glyph) for text, glyph in sorted(pairs.items()))
    table = struct.pack(">4HI2H3I", 0, 1, 3, 10, 12, 12, 0, 16 + len(groups), 0, len(pairs)) + groups
    file = VERA._ttf_data
    at = file.index(b"cmap") + 8
    return file[:at] + struct.pack(">2I", len(file), len(table)) + file[at + 8 :] + table


def by_glyph_number(text, file=VERA._ttf_data, stated=None, renumbered=False):
    """`text` in a font whose codes are numbers of glyphs. The PDF maps only those that are `stated`."""
    codes = {each: 30 + at if renumbered else GLYPHS[ord(each)] for at, each in enumerate(sorted(set(text)))}
    order = {code: GLYPHS[ord(each)] for each, code in codes.items()}
    widths = " ".join(f"{code} [{VERA.charWidths[ord(each)]:.0f}]" for each, code in codes.items())
    entries = "".join(
        f"1 beginbfchar <{codes[shown]:04X}> <{ord(claimed):04X}> endbfchar\n"
        for shown, claimed in (stated or {}).items()
    )
    return assembled(
        b"<%b> Tj" % "".join(f"{codes[each]:04X}" for each in text).encode(),
        b"<< /Type /Font /Subtype /Type0 /BaseFont /Vera /Encoding /Identity-H /DescendantFonts [6 0 R] %b >>"
        % (b"/ToUnicode 9 0 R" if stated else b""),
        b"<< /Type /Font /Subtype /CIDFontType2 /BaseFont /Vera /FontDescriptor 7 0 R /W [%b] /CIDToGIDMap %b"
        b" /CIDSystemInfo << /Registry (Adobe) /Ordering (Identity) /Supplement 0 >> >>"
        % (widths.encode(), b"10 0 R" if renumbered else b"/Identity"),
        b"<< /Type /FontDescriptor /FontName /Vera /Flags 4 /FontFile2 8 0 R >>",
        stream(file),
        stream(f"begincmap\n{entries}endcmap".encode()),
        stream(b"".join(struct.pack(">H", order.get(code, 0)) for code in range(256))),
    )


def text_of(pdf, **options):
    return " ".join(block.text for block in read_pdf(pdf, **options).blocks)


LINE = "M = 1200.5 × 4 ÷ π ≤ 1600"


@pytest.mark.parametrize(
    "options", [{}, {"renumbered": True}, {"stated": {"M": "M", "=": "="}}], ids=["no map", "renumbered", "half a map"]
)
def test_unmapped_glyphs_are_read_from_the_font_s_own_table(options, monkeypatch):
    pdf = by_glyph_number(LINE, **options)
    assert text_of(pdf) == LINE
    monkeypatch.setattr(second_reader, "with_characters", lambda *_: None)
    assert "1200.5" not in text_of(pdf)


@pytest.mark.parametrize("algorithm", ["RC4-128", "AES-128", "AES-256"])
def test_unmapped_glyphs_in_a_locked_file(algorithm):
    writer = pypdf.PdfWriter(clone_from=io.BytesIO(by_glyph_number(LINE)))
    writer.encrypt("sesame", algorithm=algorithm)
    writer.write(file := io.BytesIO())
    assert text_of(file.getvalue(), password="sesame") == LINE


def test_a_glyph_that_serves_for_two_characters_stays_unread():
    table = {each: GLYPHS[ord(each)] for each in "y=20"} | {"O": GLYPHS[ord("0")]}
    assert text_of(by_glyph_number("y=20", with_table(table))) == f"y=2{UNREAD}"


def test_a_table_that_the_pdf_contradicts_is_not_used():
    table = {claimed: GLYPHS[ord(shown)] for shown, claimed in zip("123", "234", strict=True)}
    assert text_of(by_glyph_number("y123", with_table(table), stated={"y": "y", "1": "1"})) == "y1" + 2 * UNREAD


def test_a_table_that_was_made_up_for_a_subset_is_not_used():
    table = {claimed: GLYPHS[ord(shown)] for shown, claimed in zip("W=7.5", "01234", strict=True)}
    assert text_of(by_glyph_number("W=7.5", with_table(table))) == 5 * UNREAD


def test_an_unmapped_glyph_is_not_the_character_that_has_its_number():
    assert GLYPHS[ord("N")] == ord("1")
    assert text_of(by_glyph_number("y1N", with_table({}), stated={"y": "y", "1": "1"})) == "y1" + UNREAD


def two_pages():
    sheet = Sheet()
    sheet.text(100, 200, "a = 6 mm")
    sheet.next_page()
    sheet.text(100, 300, "b = 2 * a = 15 mm")
    return sheet.pdf()


DAMAGE = {
    "its end is lost": lambda pdf: pdf[: pdf.rindex(b"\nxref")],
    "its page tree is lost": lambda pdf: pdf.replace(b"/Kids", b"/Kidz"),
    "its catalog names no pages": lambda pdf: pdf.replace(b"/Pages ", b"/Pagez ", 1),
    "it has a preamble and no end": lambda pdf: b"Received: by the mail room\n" + pdf[: pdf.rindex(b"\nxref")],
}


@pytest.mark.parametrize("damage", DAMAGE.values(), ids=DAMAGE)
def test_a_file_that_pdfium_cannot_open_is_read_and_said_to_be_damaged(damage):
    pdf = damage(two_pages())
    with pytest.raises(pypdfium2.PdfiumError):
        pypdfium2.PdfDocument(pdf)[1]
    assert cells(pdf) == [["a = 6 mm"], ["b = 2 * a = 15 mm"]]
    assert ["damaged" in gap.reason for gap in read_pdf(pdf).gaps] == [True]


def test_the_report_on_a_recovered_file(capfd):
    report = audit_bytes(DAMAGE["its end is lost"](two_pages()), "cut.pdf")
    assert [finding.expected for finding in report.findings if finding.expected] == [12]
    assert any("damaged" in finding.message for finding in report.findings)
    assert capfd.readouterr() == ("", "")


def test_a_damaged_file_that_has_lost_a_font_is_refused():
    pdf = by_glyph_number(LINE)
    with pytest.raises(ReadError, match="damaged"):
        read_pdf(pdf[: pdf.index(b"5 0 obj")])


def test_a_superseded_revision_is_not_read_in_place_of_a_damaged_one():
    pdf = assembled(b"(a = 1) Tj", b"<< /Type /Font /Subtype /Type1 /BaseFont /Helvetica >>")
    revision = b"4 0 obj\n%b\nendobj\nstartxref\n7\n%%%%EOF\n" % stream(b"BT /F 10 Tf 50 700 Td (a = 2) Tj ET")
    first = pdf.replace(b"/Pages 2", b"/Pagez 2")
    assert text_of(first) == "a = 1"
    with pytest.raises(ReadError, match="damaged"):
        read_pdf(first + revision)
