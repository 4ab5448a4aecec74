"""Chooses a reader from a file's content and name. Each reader is imported only when it is needed."""

from collections.abc import Callable
from pathlib import PurePath

from parsers.model.document import Document
from parsers.support import limits
from parsers.support.errors import ReadError

SUFFIXES = frozenset(
    (".pdf", ".txt", ".md", ".markdown", ".tex", ".html", ".htm", ".xhtml", ".csv", ".tsv", ".docx", ".xlsx", ".xlsm")
)
"""The files that are picked up from a folder, in lower case."""

_EXPORTS = {
    (".xls", ".xlsb", ".ods", ".numbers"): "this kind of workbook is not read; save it as .xlsx, or print it to PDF",
    (".doc", ".rtf", ".odt", ".pages"): "this kind of document is not read; save it as .docx, or print it to PDF",
    (".mcd", ".mcdx", ".mctx", ".xmcd", ".xmcdz"): "Mathcad worksheets are not read; print it to PDF",
    (".sm", ".smz"): "SMath worksheets are not read; export it as PDF",
    (".cpd", ".cpdz"): "Calcpad sources hold no results; save the report as HTML, Word or PDF",
    (".ipynb",): "notebooks are not read; export it as HTML, Markdown or PDF",
    (".png", ".jpg", ".jpeg", ".tif", ".tiff", ".gif"): "pictures are not read; save the scan as PDF",
}
_PDF_HEADER_REACH = 1024
"""Bytes at the start of a file within which PDF viewers accept the header."""
_ADVICE = {suffix: advice for suffixes, advice in _EXPORTS.items() for suffix in suffixes}
_SIGNATURES = {b"{\\rtf": ".rtf", b"\x89PNG": ".png", b"\xff\xd8\xff": ".jpg", b"II*\0": ".tif", b"MM\0*": ".tif"}
_CONTAINERS = {".pdf": "a PDF", ".docx": "a Word file", ".xlsx": "a workbook", ".xlsm": "a workbook"}
_COMPOUND_FILE = b"\xd0\xcf\x11\xe0"


def read(
    data: bytes, name: str, *, password: str | None = None, progress: Callable[[str], None] | None = None
) -> Document:
    """Read a file, whose name may be `-`. Content decides before the suffix does. Raises `ReadError`."""
    if not data:
        raise ReadError("the file is empty")
    if len(data) > limits.FILE_SIZE:
        raise ReadError(f"the file is larger than the limit of {limits.FILE_SIZE // limits.MEGABYTE} MB")
    suffix = PurePath(name).suffix.lower()
    if data.lstrip().startswith(b"%PDF-") or (suffix in (".pdf", "") and b"%PDF-" in data[:_PDF_HEADER_REACH]):
        from parsers.readers.pdf.reader import read_pdf

        return read_pdf(data, password=password, progress=progress)
    try:
        return _read_unpaged(data, suffix)
    except RecursionError:
        raise ReadError("the file's markup is nested too deeply to read") from None


def _read_unpaged(data: bytes, suffix: str) -> Document:
    if data.startswith(_COMPOUND_FILE):
        raise ReadError(_about_compound_file(data))
    suffix = next((kind for signature, kind in _SIGNATURES.items() if data.startswith(signature)), suffix)
    is_zip = data.startswith(b"PK\x03\x04")
    if suffix in _ADVICE and not (is_zip and suffix in (".xls", ".doc")):
        raise ReadError(_ADVICE[suffix])
    if is_zip:
        return _read_office(data)
    if suffix in _CONTAINERS:
        raise ReadError(f"the file is damaged, or is not {_CONTAINERS[suffix]}: it does not begin as one")
    from parsers.readers.text.reader import read_text

    return read_text(data, suffix)


def _read_office(data: bytes) -> Document:
    from parsers.readers.office.archive import Archive

    archive = Archive(data)
    main = archive.main_part()
    if main.startswith("word/"):
        from parsers.readers.office.word import read_word

        return read_word(archive)
    if main.startswith("xl/") and main.endswith(".xml"):
        from parsers.readers.office.workbook import read_workbook

        return read_workbook(archive)
    raise ReadError("this zip file is neither a Word file nor a workbook; unpack it, or print it to PDF")


def _about_compound_file(data: bytes) -> str:
    """Office wraps both its old formats and its encrypted files in one container, with named streams."""
    if "EncryptedPackage".encode("utf-16-le") in data:
        return "the file is encrypted; save a copy without the password"
    return _ADVICE[".doc" if "WordDocument".encode("utf-16-le") in data else ".xls"]
