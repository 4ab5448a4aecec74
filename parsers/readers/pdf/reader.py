"""A PDF file into a document."""

from collections.abc import Callable
from contextlib import closing, suppress
from functools import cache, partial
from typing import TYPE_CHECKING

import pypdfium2

from parsers.model.document import Document, Gap, Place
from parsers.readers.pdf.blocks import make_blocks, place
from parsers.readers.pdf.page import Page, read_page
from parsers.readers.pdf.running_heads import drop_furniture
from parsers.readers.pdf.tables import number_tables
from parsers.support import limits
from parsers.support.errors import ReadError

if TYPE_CHECKING:
    from parsers.readers.pdf.ocr.tesseract import Engine


def read_pdf(data: bytes, *, password: str | None = None, progress: Callable[[str], None] | None = None) -> Document:
    """Reads every page that can be read. `progress` is told of slow work, a line at a time."""
    pages: list[Page] = []
    gaps: list[Gap] = []
    with closing(_open(data, password)) as source:
        count = len(source)
        if count > limits.PDF_PAGES:
            raise ReadError(f"the PDF has {count:,} pages; the limit is {limits.PDF_PAGES:,}")
        typed = False
        engine = cache(_find_engine)

        def announced_engine(number: int) -> "Engine | None":
            if progress and engine():
                progress(f"recognising the text of page {number} of {count}")
            return engine()

        for number in range(1, count + 1):
            try:
                with closing(source[number - 1]) as page:
                    pages.append(read_page(page, number, partial(announced_engine, number), typed))
                typed = typed or (bool(pages[-1].rows) and not pages[-1].recognised)
            except Exception as error:  # One bad page must not cost the others.
                cause = str(error) if isinstance(error, ReadError) else f"{type(error).__name__}: {error}"
                gaps.append(Gap("failure", f"the page could not be read: {cause}", Place(number)))
    drop_furniture(pages)
    number_tables([row for page in pages for row in page.rows])
    for page in pages:
        if page.unread:
            gaps.append(Gap("page", page.unread, Place(page.number)))
        gaps += [
            Gap("picture", "any formula or figure in a picture is unchecked", place(box, page)) for box in page.pictures
        ]
    return Document(make_blocks(pages), tuple(sorted(gaps, key=lambda gap: gap.place.page or 0)), count)


def _find_engine() -> "Engine | None":
    from parsers.readers.pdf.ocr.tesseract import find_engine

    return find_engine()


def _open(data: bytes, password: str | None) -> pypdfium2.PdfDocument:
    try:
        return pypdfium2.PdfDocument(data, password=password)
    except pypdfium2.PdfiumError as error:
        if error.err_code == pypdfium2.raw.FPDF_ERR_PASSWORD:
            if password:
                # In a batch, the password may be meant for another file.
                with suppress(pypdfium2.PdfiumError):
                    return pypdfium2.PdfDocument(data)
                raise ReadError("the password does not open this PDF") from error
            raise ReadError("the PDF is password-protected; give the password with --password") from error
        if error.err_code == pypdfium2.raw.FPDF_ERR_SECURITY:
            raise ReadError("the PDF is encrypted in a way that is not supported") from error
        raise ReadError("the PDF is damaged or has no pages") from error
