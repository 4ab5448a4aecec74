"""The characters of a font that the PDF leaves unmapped, from the table inside its embedded TrueType file."""

import io
import struct
import unicodedata
from collections import defaultdict
from collections.abc import Iterator
from contextlib import suppress
from itertools import islice, pairwise
from typing import Any

from pdfminer.cmapdb import CMapParser, FileUnicodeMap
from pdfminer.pdftypes import PDFStream, resolve1
from pdfminer.psparser import LIT

from parsers.readers.pdf.extract.fonts import embedded_name, is_symbol_font, table_starts

_MOST_ENTRIES = 300_000
"""Twice as many as Unicode has characters."""
_SYMBOL_TABLE = (3, 0)
_UNICODE_TABLES = ((3, 10), (0, 4), (3, 1), (0, 3), (0, 2), (0, 1), (0, 0))
_HYPHENS = str.maketrans("\u00ad\u2010\u2011", "---")
_NARROW, _DIGITS, _WIDE = ".,:;il", "0123456789", "mwMW"


def completed_map(font: dict[str, Any]) -> bytes | None:
    """A composite font's ToUnicode, with what its file adds. None if that is nothing, or is not to be trusted."""
    # pdfminer can raise anything on a damaged font, which then stays unmapped.
    with suppress(Exception):
        return _completed_map(font)
    return None


def _completed_map(font: dict[str, Any]) -> bytes | None:
    inner = resolve1(resolve1(font["DescendantFonts"])[0])
    if resolve1(font["Encoding"]) is not LIT("Identity-H") or resolve1(inner["Subtype"]) is not LIT("CIDFontType2"):
        return None
    file = resolve1(resolve1(inner["FontDescriptor"])["FontFile2"]).get_data()
    characters = _characters(file)
    if not _fit_their_widths(characters, file):
        return None
    if isinstance(order := resolve1(inner.get("CIDToGIDMap")), PDFStream):
        glyphs = struct.iter_unpack(">H", order.get_data()[: 2 * 0x10000])
        characters = {code: characters[glyph] for code, (glyph,) in enumerate(glyphs) if glyph in characters}
    own = stream.get_data() if isinstance(stream := resolve1(font.get("ToUnicode")), PDFStream) else b""
    CMapParser(stated := FileUnicodeMap(), io.BytesIO(own)).run()
    # A subset may renumber its glyphs and keep the old table. Then the two disagree.
    if any(_plain(characters.get(code, text)) != _plain(text) for code, text in stated.cid2unichr.items()):
        return None
    added = [
        f"1 beginbfchar <{code:04X}> <{text.encode('utf-16-be').hex()}> endbfchar\n"
        for code, text in characters.items()
        if code not in stated.cid2unichr
    ]
    return own + b"\n" + "".join(added).encode() if added else None


def _plain(text: str) -> str:
    return unicodedata.normalize("NFKC", text.translate(_HYPHENS))


def _characters(file: bytes) -> dict[int, str]:
    """By glyph. One that serves for several different characters has none."""
    start = table_starts(file)[b"cmap"]
    (count,) = struct.unpack_from(">2xH", file, start)
    entries = (struct.unpack_from(">HHI", file, start + 4 + 8 * i) for i in range(count))
    tables = {(platform, encoding): start + offset for platform, encoding, offset in entries}
    # Private codes mean something only in the Symbol font.
    symbol = is_symbol_font(embedded_name(file) or "")
    kind = next((kind for kind in ((_SYMBOL_TABLE,) if symbol else _UNICODE_TABLES) if kind in tables), None)
    shown: dict[int, list[str]] = defaultdict(list)
    for code, glyph in islice(_entries(file, tables[kind]), _MOST_ENTRIES) if kind else ():
        if 0 < glyph <= 0xFFFF and unicodedata.category(chr(code)) not in ("Cc", "Cs", "Cn", "" if symbol else "Co"):
            shown[glyph].append(chr(code))
    return {glyph: min(texts) for glyph, texts in shown.items() if len(set(map(_plain, texts))) == 1}


def _entries(file: bytes, at: int) -> Iterator[tuple[int, int]]:
    """Each character's code and glyph. pdfminer's own reading misplaces format 4's lists of glyphs."""
    (form,) = struct.unpack_from(">H", file, at)
    if form == 4:
        (size,) = struct.unpack_from(">H", file, at + 6)
        for entry in range(at + 16, at + 16 + size, 2):
            places = (entry - 2, entry + size, entry + 2 * size, entry + 3 * size)
            last, first, shift, listed = (struct.unpack_from(">H", file, place)[0] for place in places)
            for code in range(first, min(last, 0xFFFE) + 1):
                glyph = struct.unpack_from(">H", file, places[3] + listed + 2 * (code - first))[0] if listed else code
                yield code, (glyph + shift) & 0xFFFF if glyph else 0
    elif form == 12:
        for group in range(struct.unpack_from(">I", file, at + 12)[0]):
            first, last, glyph = struct.unpack_from(">3I", file, at + 16 + 12 * group)
            yield from ((code, glyph + code - first) for code in range(first, last + 1))


def _fit_their_widths(characters: dict[int, str], file: bytes) -> bool:
    """A table that was made up for a subset gives itself away: its digits differ in width, or its i is as wide."""
    starts = table_starts(file)
    (count,) = struct.unpack_from(">H", file, starts[b"hhea"] + 34)
    widths = {
        text: struct.unpack_from(">H", file, starts[b"hmtx"] + 4 * min(glyph, count - 1))[0]
        for glyph, text in characters.items()
        if text in _NARROW + _DIGITS + _WIDE
    }
    # A subset may give the glyphs that it leaves out no width.
    narrow, digits, wide = ({widths[text] for text in kind if widths.get(text)} for kind in (_NARROW, _DIGITS, _WIDE))
    if len(narrow | digits | wide) == 1:
        return True
    ordered = [kind for kind in (narrow, digits, wide) if kind]
    return len(digits) <= 1 and all(max(less) < min(more) for less, more in pairwise(ordered))
