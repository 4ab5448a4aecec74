"""Fonts whose codes do not say plainly which characters they show."""

import io
import re

import pypdf
import pytest
from pypdf.generic import DecodedStreamObject, NameObject
from reportlab.pdfbase import pdfmetrics
from reportlab.pdfbase.ttfonts import TTFont

from parsers.notation.linear import UNREAD
from parsers.readers.pdf.extract.fonts import Font, character, spell_words
from parsers.readers.pdf.reader import read_pdf
from tests.parsers.readers.pdf.typeset import Sheet, by_typst, lines


def edited(pdf, change):
    writer = pypdf.PdfWriter(clone_from=io.BytesIO(pdf))
    for font in writer.pages[0]["/Resources"]["/Font"].values():
        change(font.get_object(), writer)
    writer.write(file := io.BytesIO())
    return file.getvalue()


def remapped(pdf, meanings):
    """`pdf`, with its fonts claiming other text for some characters."""

    def change(font, writer):
        if "/ToUnicode" in font:
            table = font["/ToUnicode"].get_data().decode()
            for shown, claimed in meanings.items():
                table = re.sub(rf"(?<=> )<{ord(shown):04X}>\n", f"<{claimed.encode('utf-16-be').hex()}>\n", table)
            stream = DecodedStreamObject()
            stream.set_data(table.encode())
            font[NameObject("/ToUnicode")] = writer._add_object(stream)

    return edited(pdf, change)


def embedded(text, face="Vera"):
    pdfmetrics.registerFont(TTFont(face, f"{face}.ttf"))
    sheet = Sheet()
    sheet.text(50, 100, text, font=face)
    return sheet.pdf()


def test_the_symbol_font_when_it_is_not_embedded():
    sheet = Sheet()
    sheet.text(50, 100, "σ≤φ×τ", font="Symbol")
    assert lines(sheet.pdf()) == ["σ≤φ×τ"]


def test_private_use_codes_of_the_symbol_font():
    assert lines(remapped(embedded("a=b-c"), {"=": "\uf03d", "-": "\uf02d", "c": "\uf070"})) == ["a=b−π"]


def test_latin_letters_in_the_symbol_font_are_greek():
    assert [character(ord(letter), Font("SymbolMT", False), False) for letter in "sqD"] == ["σ", "θ", "Δ"]
    assert character(ord("s"), Font("SegoeUISymbol", False), False) == "s"


def test_a_font_that_a_printer_driver_renamed_is_still_known_to_be_bold():
    def rename(font, _):
        if "/FontDescriptor" in font:
            font[NameObject("/BaseFont")] = font["/FontDescriptor"][NameObject("/FontName")] = NameObject("/CIDFont+F1")

    assert read_pdf(edited(embedded("Weld check", "VeraBd"), rename)).blocks[0].kind == "heading"


def test_equation_letters_that_are_mapped_twice_over():
    assert lines(remapped(embedded("M=PL"), {"M": "𝑀𝑀", "P": "𝑃𝑃", "L": "𝐿𝐿"})) == ["M=PL"]


def test_a_letter_that_is_given_the_code_of_its_neighbour_is_unread():
    assert lines(remapped(embedded("4 kN"), {"k": "𝑘𝑘", "N": "𝑘𝑘"})) == [f"4k{UNREAD}"]


@pytest.mark.parametrize(("pair", "linear"), [("()", "({1/2})"), ("[]", "[{1/2}]"), ("{}", "({1/2})")])
def test_tall_brackets_without_a_character_are_told_by_their_shape(pair, linear):
    pdf = remapped(by_typst(f"$ y = 3 {pair[0]} 1 / 2 {pair[1]}^2 $"), dict.fromkeys(pair, UNREAD))
    assert lines(pdf) == [f"y=3{linear}^{{2}}"]


def test_an_unknown_glyph_is_not_guessed():
    assert lines(remapped(embedded("y=4+5"), {"+": "\ue123"})) == [f"y=4{UNREAD}5"]


def test_glyph_numbers_mean_something_only_in_their_own_font():
    assert character(0xB36, Font("CambriaMath", False), True) == "2"
    assert character(0xB36, Font("Calibri", False), True) == UNREAD


def test_unmapped_codes_are_taken_as_ascii_only_if_they_make_words():
    words = "Theplateis12mmthickandiswelded"
    assert spell_words(words)
    assert not spell_words("".join(chr(ord(letter) - 29) for letter in words))
