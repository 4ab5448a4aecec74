"""A PDF's pages as pictures, and where on them the marks go."""

import base64
import io
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field
from statistics import median
from typing import Any

import pypdfium2
from PIL import Image, ImageOps

from auditor.model.report import DocumentReport, Finding, Location
from parsers.model.boxes import Box
from parsers.readers.pdf.extract.source import open_pdf
from parsers.readers.pdf.model.rendering import render

_PIXELS_PER_POINT = 2
_FIGURE_PIXELS = 13
"""The least height of a figure. A sheet that was shrunk to fit its page is drawn larger, to give it that."""
_USUAL_SIDE, _LONGEST_SIDE = 2400, 4800
"""The most pixels along a page, and along one whose figures need more."""
_BUDGET = 5_500_000
"""Bytes of pictures in a document. As text they take a third more, which leaves a 50-page desk under 10 MB."""
_SMALLEST_SHARE, _LARGEST_SHARE = 45_000, 250_000
"""Bytes for one page. Below the first, small print cannot be read."""
_MOST_PAGES = 300
_LOSSY = ((1, 55), (0.75, 45), (0.6, 35), (0.45, 25))
"""The sizes and qualities that are tried in turn on a page that is too large when kept exactly."""
_LETTER = (612.0, 792.0)
_CONTEXT, _WIDEST, _MARGIN, _AFTER_PLACE = 40, 560, 6, 40
"""In points, for a crop: what is shown above and below the place; the width; the blank paper kept on each side; and
the room to the right of the place, for its unit."""
_FLAG_HEIGHT = 11
"""Points. Numbers in the margin that are closer than this stand side by side."""


@dataclass(frozen=True, slots=True)
class Flag:
    item: int
    finding: Finding
    top: str
    shift: int
    """How many numbers stand to its left."""
    frame: str | None


@dataclass(slots=True)
class Page:
    number: int
    width: float
    height: float
    url: str | None = None
    ink: tuple[float, float] = (0, 0)
    """The left and right ends of its print."""
    marks: list[tuple[int, str]] = field(default_factory=list)
    """The position and style of each value."""
    flags: list[Flag] = field(default_factory=list)
    spots: list[tuple[int, str]] = field(default_factory=list)

    def style(self, box: Box) -> str:
        left, top, right, bottom = box
        across, down = 100 / self.width, 100 / self.height
        edges = {"left": left * across, "top": top * down}
        edges |= {"width": (right - left) * across, "height": (bottom - top) * down}
        return ";".join(f"{name}:{share:.2f}%" for name, share in edges.items())

    def crop(self, box: Box) -> Box:
        """Left, top, width and height. Of a row that is too wide it keeps the start, where its label is."""
        start, end = min(self.ink[0], box[0]) - _MARGIN, max(self.ink[1], box[2]) + _MARGIN
        left = max(0, start, min(box[2] + _AFTER_PLACE, end) - _WIDEST)
        top, bottom = max(0, box[1] - _CONTEXT), min(self.height, box[3] + _CONTEXT, box[1] + _WIDEST)
        return round(left), round(top), round(min(end - left, _WIDEST)), round(bottom - top)


@dataclass(frozen=True, slots=True)
class Pages:
    pages: dict[int, Page]
    spots: dict[Location, int]
    """The number of the element that stands at each place that is linked to."""


def pages_of(pdf: bytes, password: str | None, document: DocumentReport, places: Sequence[Location]) -> Pages:
    with open_pdf(pdf, password) as source:
        numbers = range(1, len(source) + 1)
        drawn = _worth_drawing(numbers, document)
        heights = _figure_heights(document)
        pages, left, waiting = {}, _BUDGET, len(drawn)
        for number in numbers:
            page = pages[number] = Page(number, *_LETTER)
            try:
                with source.page(number) as (sheet, *_):
                    page.width, page.height = (round(max(side, 1), 2) for side in sheet.get_size())
                    if number in drawn:
                        allowance = min(max(left // waiting, _SMALLEST_SHARE), _LARGEST_SHARE)
                        left -= _draw(sheet, page, heights.get(number), allowance)
                        waiting -= 1
            except (pypdfium2.PdfiumError, ValueError):
                continue
    return _marked(pages, document, places)


def _worth_drawing(numbers: Sequence[int], document: DocumentReport) -> set[int]:
    """Of a very long file, first the pages with findings, and then those with values."""
    found = {finding.location.page for finding in (*document.findings, *document.waived)}
    valued = {value.location.page for value in document.values}
    return set(sorted(numbers, key=lambda number: (number not in found, number not in valued))[:_MOST_PAGES])


def _figure_heights(document: DocumentReport) -> dict[int, float]:
    """The usual one on each page, in points."""
    heights = defaultdict(list)
    for at in (value.location for value in document.values):
        if at.page and at.bbox:
            heights[at.page].append(at.bbox[3] - at.bbox[1])
    return {page: median(own) for page, own in heights.items()}


def _draw(sheet: Any, page: Page, figure_height: float | None, allowance: int) -> int:
    """Give the page its picture, and return the bytes that it takes."""
    side = max(page.width, page.height)
    wanted = max(min(_PIXELS_PER_POINT, _USUAL_SIDE / side), _FIGURE_PIXELS / figure_height if figure_height else 0)
    scale = min(wanted, _LONGEST_SIDE / side)
    picture: Image.Image = render(sheet, "RGB", scale=scale)
    left, _, right, _ = ImageOps.invert(picture).getbbox() or (0, 0, picture.width, 0)
    kind, data = _encoded(picture, allowance)
    page.url, page.ink = f"data:image/{kind};base64,{base64.b64encode(data).decode()}", (left / scale, right / scale)
    return len(data)


def _encoded(picture: Image.Image, allowance: int) -> tuple[str, bytes]:
    file = io.BytesIO()
    picture.quantize(64, Image.Quantize.FASTOCTREE).save(file, "PNG")
    if file.tell() <= allowance:
        return "png", file.getvalue()
    for share, quality in _LOSSY:
        file = io.BytesIO()
        size = max(1, round(picture.width * share)), max(1, round(picture.height * share))
        picture.resize(size).save(file, "WEBP", quality=quality, method=1)
        if file.tell() <= allowance:
            break
    return "webp", file.getvalue()


def _marked(pages: dict[int, Page], document: DocumentReport, places: Sequence[Location]) -> Pages:
    for position, value in enumerate(document.values):
        if (page := pages.get(value.location.page or 0)) and value.location.bbox:
            page.marks.append((position, page.style(value.location.bbox)))
    tops: dict[int, list[float]] = {number: [] for number in pages}
    for item, finding in enumerate((*document.findings, *document.waived), 1):
        if page := pages.get(finding.location.page or 0):
            box = finding.location.bbox
            top = box[1] if box else _FLAG_HEIGHT
            shift = sum(abs(other - top) < _FLAG_HEIGHT for other in tops[page.number])
            tops[page.number].append(top)
            page.flags.append(Flag(item, finding, f"{100 * top / page.height:.2f}%", shift, box and page.style(box)))
    spots: dict[Location, int] = {}
    for place in dict.fromkeys(places):
        if page := pages.get(place.page or 0):
            spots[place] = len(spots)
            page.spots.append((spots[place], page.style(place.bbox or (0, 0, page.width, _FLAG_HEIGHT))))
    return Pages(pages, spots)
