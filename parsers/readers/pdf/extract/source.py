"""An open PDF file. PDFium is not thread-safe, so all use of it happens while one of these is open."""

import threading
from collections.abc import Iterator
from contextlib import ExitStack, closing, contextmanager, suppress
from typing import Any

import pypdfium2

from parsers.readers.pdf.extract.user_unit import scale_to_points
from parsers.support import limits
from parsers.support.errors import ReadError

_LOCK = threading.RLock()


class Source:
    """Whatever is taken from it is closed with it: the garbage collector would do that in any thread, unlocked."""

    def __init__(self, data: bytes, password: str | None, closer: ExitStack) -> None:
        self._data, self._closer = data, closer
        self._with_characters: pypdfium2.PdfDocument | None = None
        self._asked = False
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

    def page(self, number: int) -> "closing[Any]":
        return closing(self._document[number - 1])

    def page_with_characters(self, number: int) -> "closing[Any] | None":
        """The same page, with the characters that the second reader finds for its fonts. None if it finds none."""
        if not self._asked:
            from parsers.readers.pdf.extract.second_reader import with_characters

            self._asked = True
            self._with_characters = self._load_copy(with_characters(self._data, self._password))
        copy = self._with_characters
        return closing(copy[number - 1]) if copy is not None and len(copy) == len(self) else None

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
            scale_to_points(document, data)
        return document


@contextmanager
def open_pdf(data: bytes, password: str | None) -> Iterator[Source]:
    """Other threads wait until it is closed. Raises ReadError."""
    with _LOCK, ExitStack() as closer:
        yield Source(data, password, closer)
