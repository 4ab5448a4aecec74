"""Character recognition: a page without usable text into the same marks that any other page gives."""

import math
from collections.abc import Iterator
from statistics import median
from typing import Any, NamedTuple

from PIL import Image

from parsers.model.boxes import Box
from parsers.notation.linear import UNREAD
from parsers.readers.pdf.model.frame import Matrix
from parsers.readers.pdf.model.marks import ASCENT, DESCENT, Drawing, Marks, Piece, Segment
from parsers.readers.pdf.model.rendering import render
from parsers.readers.pdf.ocr import tolerances as tol
from parsers.readers.pdf.ocr.raster import Blob, blobs_of, lift_lines, skew_of
from parsers.readers.pdf.ocr.spelling import spell
from parsers.readers.pdf.ocr.strips import Stretch, Strip, find_strips, redraw, stroke_of, term_of, usual_em
from parsers.readers.pdf.ocr.tesseract import Engine
from parsers.support import limits
from parsers.support.records import replace


class Scan(NamedTuple):
    marks: Marks
    height: float
    to_display: Matrix


class _Sheet(NamedTuple):
    """A straightened picture of the page, taken apart. Sizes are in pixels."""

    grey: Image.Image
    strips: list[Strip]
    horizontals: list[Segment]
    verticals: list[Segment]
    large: list[Blob]
    em: float


def recognise(page: Any, engine: Engine) -> Scan | None:
    """Reads one of pypdfium2's pages, whichever way up it was scanned. None if it has no legible print."""
    width, height = page.get_size()
    scale = min(tol.DPI / 72, math.sqrt(limits.RENDERED_PIXELS / (width * height)))
    rendered = render(page, "L", scale=scale, draw_annots=False)
    for turn in (0, 270, 90, 180):
        grey = rendered.rotate(turn, expand=True)
        skew = skew_of(grey)
        sheet = _take_apart(grey.rotate(skew, Image.Resampling.BICUBIC, fillcolor=255), 72 * scale)
        if not sheet:
            return None
        if _is_legible(sheet, engine):
            size = grey.width / scale, grey.height / scale
            marks = _marks(sheet, engine, 1 / scale)
            # A drawing has a few legible notes among many scraps.
            if sum(piece.text.count(UNREAD) for piece in marks.pieces) > len(marks.pieces) / tol.PIECES_PER_UNREAD:
                return None
            return Scan(marks, size[1], _turned_back(turn + skew, size, (width, height)))
    return None


def _turned_back(degrees: float, size: tuple[float, float], shown: tuple[float, float]) -> Matrix:
    cos, sin = math.cos(math.radians(degrees)), math.sin(math.radians(degrees))
    x, y = size[0] / 2, size[1] / 2
    return cos, sin, -sin, cos, shown[0] / 2 - x * cos + y * sin, shown[1] / 2 - x * sin - y * cos


def _take_apart(grey: Image.Image, inch: float) -> _Sheet | None:
    horizontals, verticals = lift_lines(grey, inch)
    blobs = [blob for blob in blobs_of(grey) if blob.width + blob.height > inch / tol.SPECKS_PER_INCH]
    letters = [
        blob for blob in blobs if inch / tol.SMALL_LETTERS_PER_INCH < blob.height < inch / tol.LARGE_LETTERS_PER_INCH
    ]
    if len(letters) < tol.PAGE_LETTERS or len(blobs) > limits.PAGE_GLYPHS:
        return None
    em = usual_em(letters)
    large = [
        b
        for b in blobs
        if b.height > tol.DRAWING_HEIGHT * em
        or (b.height > tol.OVERSIZE * em and b.width < b.height / tol.TALL_BRACKET_ASPECT)
    ]
    large += [blob for blob in blobs if blob not in large and _is_root(blob, horizontals, em)]
    blobs = [blob for blob in blobs if blob not in large and not _is_crumb(blob, horizontals, verticals)]
    flat = [blob for blob in blobs if blob.height < tol.BAR_WEIGHT * em and blob.width > tol.BAR_LENGTH * em]
    short = {blob: Segment(blob.middle, blob.left, blob.right) for blob in flat}
    free = [segment for segment in horizontals if not any(_meet(segment, wall) for wall in verticals)]
    bars = [bar for bar in [*free, *short.values()] if all(term_of(bar, over, blobs, em) for over in (True, False))]
    horizontals += [bar for bar in short.values() if bar in bars]
    strips = find_strips([blob for blob in blobs if short.get(blob) not in bars], bars, verticals, em)
    return _Sheet(grey, strips, horizontals, verticals, large, em)


def _is_root(blob: Blob, horizontals: list[Segment], em: float) -> bool:
    """Whether `blob` is a root sign. If its bar is short and still part of it, that moves to `horizontals`."""
    if blob.height < tol.HOOK_HEIGHT * em:
        return False
    corner = max(end for y, _, end in blob.runs if y > blob.top + tol.BAR_WEIGHT * em)
    if (
        corner - blob.left < tol.HOOK_WIDTH * em
        or min(start for y, start, _ in blob.runs if y < blob.middle - tol.BAR_WEIGHT * em)
        < blob.left + tol.CLEAR_SPACE * em
    ):
        return False
    if blob.right - corner > tol.ROOT_BAR_LENGTH * em:
        horizontals.append(Segment(blob.top + 1, corner, blob.right))
        blob.right = corner
    return any(
        abs(segment.at - blob.top) < tol.BAR_WEIGHT * em and abs(segment.start - blob.right) < tol.CLEAR_SPACE * em
        for segment in horizontals
    )


def _meet(level: Segment, upright: Segment) -> bool:
    return (
        level.start - tol.LINE_REACH < upright.at < level.end + tol.LINE_REACH
        and upright.start - tol.LINE_REACH < level.at < upright.end + tol.LINE_REACH
    )


def _is_crumb(blob: Blob, horizontals: list[Segment], verticals: list[Segment]) -> bool:
    """Whether the blob is what is left along a line that has been erased."""
    return (
        blob.height <= tol.LINE_WIDTH
        and any(abs(s.at - blob.middle) < tol.LINE_REACH and s.start < blob.centre < s.end for s in horizontals)
    ) or (
        blob.width <= tol.LINE_WIDTH
        and any(abs(s.at - blob.centre) < tol.LINE_REACH and s.start < blob.middle < s.end for s in verticals)
    )


def _is_legible(sheet: _Sheet, engine: Engine) -> bool:
    longest = sorted(sheet.strips, key=lambda strip: -len(strip.blobs) / len(strip.stretches))[: tol.SAMPLE]
    words = [word for line in engine([redraw(strip, sheet.grey) for strip in longest]) for word in line]
    sure = sum(len(word.text) for word in words if word.confidence >= tol.SURE and len(word.text) > 1)
    return sure >= max(tol.SURE_LETTERS, tol.SURE_SHARE * sum(len(word.text) for word in words))


def _marks(sheet: _Sheet, engine: Engine, point: float) -> Marks:
    """`point` is the size of a pixel in points."""
    marks = Marks(
        horizontals=[Segment(*(value * point for value in segment)) for segment in sheet.horizontals],
        verticals=[Segment(*(value * point for value in segment)) for segment in sheet.verticals],
    )
    for blob in sheet.large:
        box = (blob.left * point, blob.top * point, blob.right * point, blob.bottom * point)
        if min(blob.width, blob.height) > tol.PICTURE_SIZE * sheet.em:
            marks.pictures.append(box)
        else:
            edge = [(start, y) for y, start, _ in blob.runs] + [(end, y) for y, _, end in reversed(blob.runs)]
            marks.drawings.append(Drawing(box, [[(x * point, y * point) for x, y in edge]], filled=True))
    lettered = [strip for strip in sheet.strips if _has_letters(strip)]
    spell(lettered, sheet.grey, engine)
    stroke = median(stroke_of(strip.blobs) / strip.em for strip in lettered)
    for strip in sheet.strips:
        bold = len(strip.blobs) > tol.WEIGHT_SAMPLE and stroke_of(strip.blobs) / strip.em > tol.BOLD * stroke
        marks.pieces += [replace(piece, bold=bold) for piece in _pieces(strip, point)]
    # Column after column, so that the lines of a wrapped cell follow one another as they do when drawn.
    for order, piece in enumerate(sorted(marks.pieces, key=lambda p: (round(p.left / (2 * sheet.em * point)), p.base))):
        piece.order = order
    return marks


def _has_letters(strip: Strip) -> bool:
    return any(blob.height > tol.SMALLEST_LETTER * strip.em for blob in strip.blobs)


def _pieces(strip: Strip, point: float) -> Iterator[Piece]:
    if not _has_letters(strip):
        # Specks are dropped, but a dash or an equals sign may stand alone.
        flat = all(blob.width > max(tol.PUNCTUATION * strip.em, 2 * blob.height) for blob in strip.blobs)
        stacked = all(blob.left < strip.guide.centre < blob.right for blob in strip.blobs)
        if flat and stacked and len(strip.blobs) <= 2:
            yield _piece(" -="[len(strip.blobs)], strip.blobs[0].left, strip.right, strip.base, strip.em, point)
        return
    for stretch in strip.stretches:
        left, _, right, _ = stretch.box
        if stretch.level in ("below", "above"):
            text = " ".join(word.text for word in stretch.words) or UNREAD
            shift = 0.2 if stretch.level == "below" else -0.4
            yield _piece(text, left, right, strip.base + shift * strip.em, 0.65 * strip.em, point)
        elif stretch.level == "line" and stretch.words:
            yield from (_piece(*phrase, strip.base, strip.em, point) for phrase in _phrases(stretch, strip.em))
        else:
            yield _piece(UNREAD if stretch.level == "line" else stretch.level, left, right, strip.base, strip.em, point)


def _phrases(stretch: Stretch, em: float) -> list[tuple[str, int, int]]:
    """The words with the extent of their ink; together, where they are too close for the gap to read as a space."""
    inks: list[list[Blob]] = [[] for _ in stretch.words]
    for blob in stretch.blobs:
        apart = [max(word.left - blob.centre, blob.centre - word.right, 0) for word in stretch.words]
        inks[apart.index(min(apart))].append(blob)
    phrases: list[tuple[str, int, int]] = []
    for word, ink in zip(stretch.words, inks, strict=True):
        left, right = (ink[0].left, max(blob.right for blob in ink)) if ink else (word.left, word.right)
        if phrases and (not ink or left - phrases[-1][2] < tol.WORD_GAP * em):
            text, left, end = phrases.pop()
            phrases.append((f"{text} {word.text}", left, max(end, right)))
        else:
            phrases.append((word.text, left, right))
    return phrases


def _piece(text: str, left: int, right: int, base: float, em: float, point: float) -> Piece:
    base, size = base * point, round(em * point, 1)
    top, bottom = base - ASCENT * size, base + DESCENT * size
    start, step = left * point, (right - left) * point / len(text)
    boxes: list[Box | None] = [
        None if character == " " else (start + at * step, top, start + (at + 1) * step, bottom)
        for at, character in enumerate(text)
    ]
    return Piece(text, boxes, start, top, right * point, bottom, base, size)
