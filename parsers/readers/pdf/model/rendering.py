"""A picture of a page."""

from contextlib import ExitStack, closing
from typing import Any

from pypdfium2 import PdfBitmap


def render(page: Any, mode: str, **options: Any) -> Any:
    """A Pillow image of one of pypdfium2's pages. It keeps nothing of PDFium's for the garbage collector to free."""
    with ExitStack() as closer:

        def bitmap(*size: Any, **form: Any) -> Any:
            return closer.enter_context(closing(PdfBitmap.new_native(*size, **form)))

        return page.render(bitmap_maker=bitmap, grayscale=mode == "L", **options).to_pil().convert(mode)
