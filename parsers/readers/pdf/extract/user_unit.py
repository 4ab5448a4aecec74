"""Pages that are not measured in points. A page's /UserUnit gives the size of its unit, and PDFium disregards it."""

import io
import logging
from collections.abc import Mapping
from contextlib import closing
from typing import Any

import pypdfium2
from pypdfium2 import raw

_KEY = "/UserUnit"
_LARGEST = 75_000
"""Points to the unit; the most that Acrobat accepts."""


def unit_of(page: Mapping[str, Any]) -> float:
    """Points to the unit of one of pypdf's pages. Viewers take a senseless entry as 1."""
    unit = page[_KEY] if _KEY in page else 1  # noqa: SIM401 (pypdf's `get` does not follow a reference)
    return float(unit) if isinstance(unit, int | float) and 0 < unit <= _LARGEST else 1.0


def scale_to_points(document: pypdfium2.PdfDocument, plain: bytes) -> None:
    """Rescale the pages of `document` in memory, so that they are read and drawn in points.

    `plain` is its file, decrypted and without object streams for the entry to be hidden in.
    """
    for index, unit in enumerate(_units(plain)[: len(document)]):
        if unit == 1:
            continue
        try:
            page = document[index]
        except pypdfium2.PdfiumError:
            continue  # Whoever reads the page will report it.
        with closing(page):
            visible = [side * unit for side in page.get_bbox()]
            raw.FPDFPage_TransFormWithClip(page, raw.FS_MATRIX(unit, 0, 0, unit, 0, 0), None)
            raw.FPDFPage_TransformAnnots(page, unit, 0, 0, unit, 0, 0)
            page.set_mediabox(*visible)
            page.set_cropbox(*visible)


def _units(plain: bytes) -> list[float]:
    """By page, or none if no page can have one. PDFium has no call for it, and pypdf is too slow to ask every time."""
    if _KEY.encode() not in plain:
        return []
    try:
        from pypdf import PdfReader

        logging.getLogger("pypdf").setLevel(logging.CRITICAL)
        return [unit_of(page) for page in PdfReader(io.BytesIO(plain)).pages]
    except Exception:  # pypdf raises errors of every kind, and the pages can still be read in their own units.
        return []
