"""The second reader: pdfplumber, for files that PDFium cannot open and glyphs that it cannot map.

What it finds is written into a copy in memory, which PDFium then reads like any other file. pdfplumber's own text is
not used, because it guesses: in a TeX font without a map, 1.2 comes out as 1:2.
"""

import io
import logging
import re
from contextlib import suppress
from typing import Any

from pdfminer.pdfdocument import PDFXRefFallback
from pdfminer.pdftypes import PDFObjRef, PDFStream
from pdfminer.psparser import LIT, PSLiteral
from pdfplumber.pdf import PDF

from parsers.readers.pdf.extract.character_maps import completed_map

# Without a handler, their remarks on a damaged file would go to standard error.
for _name in ("pdfminer", "pdfplumber"):
    logging.getLogger(_name).addHandler(logging.NullHandler())

_CATALOG = re.compile(rb"(?<!\d)(\d{1,9})\s+\d{1,5}\s+obj\b(?:(?!endobj).){0,2000}?/Type\s*/Catalog\b", re.DOTALL)
_CATALOG_KEYS = ("OCProperties", "AcroForm")
"""What else in the catalog decides how a page looks."""
_ROOT, _TREE = 1, 2


def repaired(data: bytes, password: str | None) -> bytes | None:
    """A sound copy of a damaged file. None if anything that its pages use is lost."""
    if b"/Root" not in data and (catalog := _CATALOG.search(data)):
        data += b"\ntrailer\n<< /Root %b 0 R >>\n" % catalog[1]
    copy = _copied(data, password, whole=True) or (_copied(data, None, whole=True) if password else None)
    return copy.written if copy else None


def with_characters(data: bytes, password: str | None) -> bytes | None:
    """A copy whose fonts say which characters they show. None if there is nothing to add."""
    copy = _copied(data, password, whole=False)
    return copy.written if copy and copy.completed_fonts else None


def _copied(data: bytes, password: str | None, whole: bool) -> "_Copy | None":
    # pdfminer can raise anything on a damaged file.
    with suppress(Exception):
        pdf = PDF.open(io.BytesIO(data[max(0, data.find(b"%PDF-")) :]), password=password)
        # Without a table of objects only the first revision is found, and its figures may since have changed.
        searched = any(isinstance(table, PDFXRefFallback) for table in pdf.doc.xrefs)
        if pdf.pages and not (searched and b"endobj" in data.partition(b"%%EOF")[2]):
            return _Copy(pdf, whole)
    return None


class _Copy:
    """A file's pages and all that they use, decrypted, under a new page tree."""

    def __init__(self, pdf: PDF, whole: bool) -> None:
        """If it must be `whole`, a lost object raises: PDFium would read a lost font's codes in some other font."""
        self.document, self.whole = pdf.doc, whole
        self.completed_fonts = 0
        pages = [page.page_obj for page in pdf.pages]
        self.numbers: dict[object, int] = {page.pageid: _TREE + 1 + at for at, page in enumerate(pages)}
        kids = [_reference(_TREE + 1 + at) for at in range(len(pages))]
        catalog = {key: pdf.doc.catalog[key] for key in _CATALOG_KEYS if key in pdf.doc.catalog}
        self.objects: list[Any] = [
            catalog | {"Type": LIT("Catalog"), "Pages": _reference(_TREE)},
            {"Type": LIT("Pages"), "Kids": kids, "Count": len(kids)},
            *(page.attrs | {"Parent": _reference(_TREE)} for page in pages),
        ]
        self.written = self.write()

    def write(self) -> bytes:
        file, table = bytearray(b"%PDF-1.7\n"), [b"0000000000 65535 f \n"]
        # The list grows as references are met.
        for number, value in enumerate(self.objects, 1):
            table.append(b"%010d 00000 n \n" % len(file))
            file += b"%d 0 obj\n%b\nendobj\n" % (number, self.spelled(value))
        trailer = b"trailer\n<< /Size %d /Root %d 0 R >>\nstartxref\n%d\n%%%%EOF\n" % (len(table), _ROOT, len(file))
        return b"".join((file, b"xref\n0 %d\n" % len(table), *table, trailer))

    def added(self, value: Any) -> int:
        self.objects.append(value)
        return len(self.objects)

    def spelled(self, value: Any) -> bytes:
        match value:
            case _Spelled():
                return value
            case PDFObjRef():
                if value.objid not in self.numbers:
                    target = self.document.getobj(value.objid) if self.whole else value.resolve()
                    self.numbers[value.objid] = self.added(target)
                return _reference(self.numbers[value.objid])
            case PDFStream():
                attributes, content = _stored(value)
                return b"%b\nstream\n%b\nendstream" % (self.spelled(attributes | {"Length": len(content)}), content)
            case dict():
                if value.get("Subtype") is LIT("Type0") and (characters := completed_map(value)):
                    value = value | {"ToUnicode": _reference(self.added(PDFStream({}, characters)))}
                    self.completed_fonts += 1
                return b"<<%b>>" % b" ".join(_name_of(key) + b" " + self.spelled(item) for key, item in value.items())
            case list():
                return b"[%b]" % b" ".join(map(self.spelled, value))
            case PSLiteral():
                return _name_of(value.name)
            case bytes():
                return b"<%b>" % value.hex().encode()
            case bool():
                return b"true" if value else b"false"
            case int():
                return b"%d" % value
            case float():
                return b"%.10f" % value
        return b"null"


class _Spelled(bytes):
    """Already in the syntax of a PDF file, where other bytes are a string."""


def _reference(number: int) -> _Spelled:
    return _Spelled(b"%d 0 R" % number)


def _name_of(name: str | bytes) -> bytes:
    spelling = name.encode() if isinstance(name, str) else name
    return b"/" + re.sub(rb"[^\w+.,-]", lambda odd: b"#%02X" % odd[0][0], spelling)


def _stored(stream: PDFStream) -> tuple[dict[str, Any], bytes]:
    """Still compressed, unless it has been read: pdfminer then keeps only what it decoded."""
    if stream.rawdata is None:
        plain = {key: item for key, item in stream.attrs.items() if key not in ("Filter", "DecodeParms")}
        return plain, stream.get_data()
    if stream.decipher and stream.objid is not None:
        return stream.attrs, stream.decipher(stream.objid, stream.genno or 0, stream.rawdata, stream.attrs)
    return stream.attrs, stream.rawdata
