"""An open PDF file. PDFium is not thread-safe, so all use of it happens while one of these is open."""

import io
import threading
from collections.abc import Iterator
from contextlib import AbstractContextManager, ExitStack, closing, contextmanager, suppress
from functools import cached_property
from typing import Any, NamedTuple

import pypdfium2

from parsers.model.boxes import Box
from parsers.readers.pdf.extract.layers import annotations_off
from parsers.readers.pdf.extract.markups import keep_markups
from parsers.readers.pdf.extract.user_unit import scale_to_points
from parsers.support import limits
from parsers.support.errors import ReadError

_LOCK = threading.RLock()


class Shown(NamedTuple):
    """A page whose form fields and text boxes have been made part of its content."""

    page: Any
    markups: list[Box]
    """Where those stand, in PDF space."""
    layers: bool
    """Whether the document has layers."""


class Source:
    """Whatever is taken from it is closed with it: the garbage collector would do that in any thread, unlocked."""

    def __init__(self, data: bytes, password: str | None, closer: ExitStack) -> None:
        self._data, self._closer = data, closer
        self._with_characters: pypdfium2.PdfDocument | None = None
        self._asked = self._layers = False
        self.damaged = False
        """Only the second reader could open it."""
        try:
            self._document, self._password = self._load(password)
        except pypdfium2.PdfiumError as error:
            if error.err_code == pypdfium2.raw.FPDF_ERR_PASSWORD:
                if password:
                    raise ReadError("the password does not open this PDF") from error
                raise ReadError("the PDF is password-protected; give the password with --password") from error
            if error.err_code == pypdfium2.raw.FPDF_ERR_SECURITY:
                raise ReadError("the PDF is encrypted in a way that is not supported") from error
            if not self._repair(password):
                raise ReadError("the PDF is damaged or has no pages") from error
        else:
            if not any(map(self._has_page, range(min(len(self), limits.PDF_PAGES)))):
                self._repair(self._password)

    def __len__(self) -> int:
        return len(self._document)

    def page(self, number: int) -> AbstractContextManager[Shown]:
        return self._shown(self._document, number - 1)

    def page_with_characters(self, number: int) -> AbstractContextManager[Shown] | None:
        """The same page, with the characters that the second reader finds for its fonts. None if it finds none."""
        if not self._asked:
            from parsers.readers.pdf.extract.second_reader import with_characters

            self._asked = True
            self._with_characters = self._load_copy(with_characters(self._data, self._password))
        copy = self._with_characters
        return self._shown(copy, number - 1) if copy is not None and len(copy) == len(self) else None

    @cached_property
    def _annotations_off(self) -> set[tuple[int, int]]:
        return annotations_off(self._document)

    @contextmanager
    def _shown(self, document: pypdfium2.PdfDocument, index: int) -> Iterator[Shown]:
        with ExitStack() as closer:
            page = closer.enter_context(closing(document[index]))
            if markups := keep_markups(page, lambda at: (index, at) in self._annotations_off):
                visible = page.get_bbox()
                # Flattening loses the fonts that a page inherits. A copy has its own, but has no layers.
                if not self._layers:
                    copy = closer.enter_context(closing(pypdfium2.PdfDocument.new()))
                    copy.import_pages(document, [index])
                    page = closer.enter_context(closing(copy[0]))
                page.set_mediabox(*visible)
                page.set_cropbox(*visible)
                pypdfium2.raw.FPDFPage_Flatten(page, pypdfium2.raw.FLAT_NORMALDISPLAY)
                page = closer.enter_context(closing(document[index] if self._layers else copy[0]))
            yield Shown(page, markups, self._layers)

    def _has_page(self, index: int) -> bool:
        with suppress(pypdfium2.PdfiumError):
            return bool(self._document.get_page_size(index))
        return False

    def _repair(self, password: str | None) -> bool:
        from parsers.readers.pdf.extract.second_reader import repaired

        copy = repaired(self._data, password)
        if copy and (document := self._load_copy(copy)) is not None:
            self._document, self._data, self._password, self.damaged = document, copy, None, True
        return self.damaged

    def _load(self, password: str | None) -> tuple[pypdfium2.PdfDocument, str | None]:
        """With the password that opened it."""
        try:
            document = pypdfium2.PdfDocument(self._data, password=password)
        except pypdfium2.PdfiumError as error:
            if not password or error.err_code != pypdfium2.raw.FPDF_ERR_PASSWORD:
                raise
            return self._load(None)  # In a batch, the password may be meant for another file.
        return self._kept(document, self._data), password

    def _load_copy(self, copy: bytes | None) -> pypdfium2.PdfDocument | None:
        with suppress(pypdfium2.PdfiumError):
            return self._kept(pypdfium2.PdfDocument(copy), copy) if copy else None
        return None

    def _kept(self, document: pypdfium2.PdfDocument, data: bytes) -> pypdfium2.PdfDocument:
        self._closer.enter_context(closing(document))
        if len(document) <= limits.PDF_PAGES:
            plain = _plain(document, data)
            self._layers = self._layers or b"/OCProperties" in plain
            scale_to_points(document, plain)
        return document


def _plain(document: pypdfium2.PdfDocument, data: bytes) -> bytes:
    """The file with its entries in the open, for those that PDFium has no call for."""
    if b"/ObjStm" not in data and b"/UserUnit" not in data:
        return data
    # PDFium's copy is repaired and decrypted, and has no object streams.
    copy = io.BytesIO()
    with suppress(pypdfium2.PdfiumError):
        document.save(copy, flags=pypdfium2.raw.FPDF_REMOVE_SECURITY)
    return copy.getvalue()


@contextmanager
def open_pdf(data: bytes, password: str | None) -> Iterator[Source]:
    """Other threads wait until it is closed. Raises ReadError."""
    with _LOCK, ExitStack() as closer:
        yield Source(data, password, closer)
