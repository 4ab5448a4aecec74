"""Fonts: whether one is bold, and which characters its codes stand for."""

import ctypes
import struct
import unicodedata
from dataclasses import field
from functools import cache, lru_cache
from pathlib import Path

from parsers.notation.linear import UNREAD
from parsers.readers.pdf.extract import pdfium
from parsers.readers.pdf.extract import tolerances as tol
from parsers.readers.pdf.words import FONTS
from parsers.support.cache import data_in
from parsers.support.patterns import regex
from parsers.support.records import dataclass

_SYMBOL = regex(r"(?:\w+\+)?Symbol(?:MT)?(?:[-,].*)?")
_ANONYMOUS = regex(r"CIDFont\+.*|(?:\w+\+)?(?:(?![a-z]{3}).)*")
_SYMBOL_AREA = range(0xF020, 0xF100)
_POSTSCRIPT_NAME = 6


@dataclass(slots=True)
class Font:
    name: str
    bold: bool
    readings: dict[str | int, str] = field(default_factory=dict)
    """What each character, and each number of an unmapped glyph, met so far was read as."""
    widths: dict[str, float] = field(default_factory=dict)
    """In ems: how wide each letter that is mapped twice over first was."""
    spells_words: bool | None = None
    """Whether the font's unmapped codes make words when read as ASCII. None until that has been asked."""


def load_font(handle: int) -> Font:
    buffer = ctypes.create_string_buffer(256)
    pdfium.font_name(handle, buffer, len(buffer))
    name = buffer.value.decode("latin-1")
    if _ANONYMOUS.fullmatch(name):
        name = embedded_name(_embedded_file(handle)) or name
    return Font(name, bool(FONTS["bold"].search(name)))


def has_character_table(handle: int) -> bool:
    return b"cmap" in table_starts(_embedded_file(handle))


def is_symbol_font(name: str) -> bool:
    return _SYMBOL.fullmatch(name) is not None


def _embedded_file(handle: int) -> bytes:
    size = ctypes.c_size_t()
    if not pdfium.font_data(handle, None, 0, ctypes.byref(size)):
        return b""
    data = ctypes.create_string_buffer(size.value)
    pdfium.font_data(handle, data, size.value, ctypes.byref(size))
    return data.raw


def table_starts(data: bytes) -> dict[bytes, int]:
    """Where each table of a TrueType file begins. Empty for any other file."""
    try:
        version, count = struct.unpack_from(">4sH", data)
        if version not in (b"\0\1\0\0", b"true", b"OTTO"):
            return {}
        return dict(struct.unpack_from(">4s4xI", data, 12 + 16 * i) for i in range(count))
    except struct.error:
        return {}


def embedded_name(data: bytes) -> str | None:
    """Printer drivers rename fonts, but leave the name inside an embedded TrueType file."""
    try:
        start = table_starts(data)[b"name"]
        count, strings = struct.unpack_from(">2xHH", data, start)
        for i in range(count):
            kind, length, offset = struct.unpack_from(">6x3H", data, start + 6 + 12 * i)
            if kind == _POSTSCRIPT_NAME:
                (name,) = struct.unpack_from(f"{length}s", data, start + strings + offset)
                return str(name.replace(b"\0", b""), "latin-1")
    except (struct.error, KeyError):
        pass
    return None


def spell_words(codes: str) -> bool:
    """Whether a font's own codes, read as ASCII, have the share of small letters and of vowels that prose has."""
    small = sum("a" <= code <= "z" for code in codes)
    return (
        small >= max(tol.PROSE_LETTERS, len(codes) / 2)
        and tol.FEWEST_VOWELS < sum(map(codes.count, "aeiou")) / small < tol.MOST_VOWELS
    )


def character(code: int, font: Font, unmapped: bool) -> str:
    """The text of one glyph: a space for any blank, nothing for an invisible mark, U+FFFD if it is not known."""
    # PDFium does not count code 0 as unmapped.
    if unmapped or not code:
        return _unmapped(code, font)
    return _mapped(code, font.name)


@lru_cache(maxsize=4096)
def _mapped(code: int, font: str) -> str:
    if code in _SYMBOL_AREA:
        return "•" if FONTS["dingbats"].search(font) else _table("symbol").get(code - 0xF000, UNREAD)
    text = chr(code) if code < 0x110000 else UNREAD
    if text.isascii() and text.isalpha() and is_symbol_font(font):
        return _table("symbol")[code]  # This font has no Latin letters.
    if known := _table("unicode").get(code):
        return known
    if text.isspace():
        return " "
    category = unicodedata.category(text)
    if category == "Cf" or 0x20D0 <= code <= 0x20FF:
        return ""
    if category in ("Cc", "Co", "Cs", "Cn"):
        return UNREAD
    # Folding everything would also turn ² into 2.
    if unicodedata.decomposition(text).startswith("<font>"):
        return chr(int(unicodedata.decomposition(text).split()[1], 16))
    return unicodedata.normalize("NFKC", text) if 0xFB00 <= code <= 0xFB06 else text


def _unmapped(code: int, font: Font) -> str:
    if FONTS["tex_extension"].search(font.name):
        return _table("tex_extension").get(code, UNREAD)
    if FONTS["office_math"].search(font.name):
        return _table("office_math").get(code, UNREAD)
    if font.spells_words:
        text = chr(code) if 32 <= code < 127 else _table("tex_text").get(code, UNREAD)
        return unicodedata.normalize("NFKC", text)
    return UNREAD


@cache
def _table(name: str) -> dict[int, str]:
    runs = _tables()[name]
    return {int(first, 16) + i: text for first, run in runs.items() for i, text in enumerate(run)}


@cache
def _tables() -> dict[str, dict[str, str]]:
    return data_in(Path(__file__).with_name("characters.toml"))
