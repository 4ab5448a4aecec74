"""Chooses the reader for a worksheet."""

import zlib

from parsers.model.document import Document
from parsers.readers.native.mathcad import read_mathcad
from parsers.readers.native.prime import read_prime
from parsers.readers.native.smath import read_smath
from parsers.readers.native.worksheet import document_of
from parsers.readers.office.archive import Archive, check_size, parse_xml
from parsers.support import limits
from parsers.support.errors import ReadError

GZIP = b"\x1f\x8b"


def read_zipped_worksheet(archive: Archive) -> Document:
    return document_of(read_prime(archive))


def read_xml_worksheet(data: bytes) -> Document:
    data = _unpacked(data) if data.startswith(GZIP) else data
    check_size("the file's XML", len(data), limits.XML_SIZE)
    root = parse_xml("its XML", [data.lstrip()])
    if root.tag not in ("worksheet", "regions") or (root.tag == "worksheet" and root.find("regions") is None):
        raise ReadError("the file is neither a Mathcad nor an SMath worksheet, or is protected")
    is_mathcad = root.tag == "worksheet" and root.find(".//e") is None and b"smath" not in data[:1000].lower()
    return document_of(read_mathcad(root) if is_mathcad else read_smath(root))


def _unpacked(data: bytes) -> bytes:
    """No further than just past the limit."""
    unpacker = zlib.decompressobj(wbits=zlib.MAX_WBITS | 16)
    try:
        content = unpacker.decompress(data, limits.XML_SIZE + 1)
    except zlib.error as error:
        raise ReadError("the file is damaged: it cannot be unpacked") from error
    if not unpacker.eof and len(content) <= limits.XML_SIZE:
        raise ReadError("the file is cut short: it cannot be unpacked")
    return content
