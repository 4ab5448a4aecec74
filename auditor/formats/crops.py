"""Pictures of the places on a PDF's pages that findings point at."""

import base64
import io
from collections.abc import Sequence
from dataclasses import dataclass

import pypdfium2
from PIL import Image, ImageDraw, ImageOps

from auditor.formats.palette import Colour, colour_of
from auditor.model.report import Finding
from parsers.model.boxes import Box
from parsers.readers.pdf.extract.source import open_pdf
from parsers.readers.pdf.model.rendering import render

_SCALE = 2
_CONTEXT = 52
"""Points of the page shown above and below the place."""
_WIDEST = 560
"""Points across; any more would make the print too small to read."""
_MARGIN = 12
"""Pixels of blank paper kept on each side of the print."""
_AFTER_PLACE = 80
"""Pixels kept to the right of the place, for its unit."""


@dataclass(frozen=True, slots=True)
class Crop:
    url: str
    width: int
    height: int


def crops(pdf: bytes, findings: Sequence[Finding], password: str | None) -> dict[str, Crop]:
    """By fingerprint. A finding that has no box, or whose page cannot be drawn, has none."""
    found = {}
    with open_pdf(pdf, password) as document:
        for finding in findings:
            page, box = finding.location.page, finding.location.bbox
            if page and box:
                try:
                    with document.page(page) as drawn:
                        found[finding.fingerprint] = _encoded(_picture(drawn, box, colour_of(finding)))
                except (pypdfium2.PdfiumError, ValueError):
                    continue
    return found


def _picture(page: pypdfium2.PdfPage, box: Box, colour: Colour) -> Image.Image:
    width, height = page.get_size()
    left = max(0, min((box[0] + box[2]) / 2 - _WIDEST, width - 2 * _WIDEST))
    right = min(width, left + 2 * _WIDEST)
    top, bottom = max(0, box[1] - _CONTEXT), min(height, box[3] + _CONTEXT, box[1] + _WIDEST)
    strip: Image.Image = render(page, "RGB", scale=_SCALE, crop=(left, height - bottom, width - right, top))

    x0, y0, x1, y1 = ((edge - origin) * _SCALE for edge, origin in zip(box, (left, top, left, top), strict=True))
    ImageDraw.Draw(strip).rectangle((x0 - 8, y0 - 7, x1 + 8, y1 + 7), outline=colour, width=3)

    # Drop the blank margins. Of a row that is still too wide keep the start, where its label is, if the place allows.
    start, _, end, _ = ImageOps.invert(strip).getbbox() or (0, 0, strip.width, 0)
    start = round(max(0, start - _MARGIN, min(x1 + _AFTER_PLACE, end + _MARGIN) - _WIDEST * _SCALE))
    return strip.crop((start, 0, min(strip.width, end + _MARGIN, start + _WIDEST * _SCALE), strip.height))


def _encoded(picture: Image.Image) -> Crop:
    file = io.BytesIO()
    picture.quantize(64, Image.Quantize.MAXCOVERAGE).save(file, "PNG")
    url = "data:image/png;base64," + base64.b64encode(file.getvalue()).decode("ascii")
    # A point is a third larger than a CSS pixel.
    return Crop(url, *(round(side / _SCALE * 4 / 3) for side in picture.size))
