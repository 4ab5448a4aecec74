"""A page's drawn paths and pictures, sorted into straight lines, other drawings and pictures."""

import ctypes
from collections.abc import Iterator, Sequence
from itertools import pairwise

from parsers.model.boxes import Box
from parsers.readers.pdf.extract import pdfium
from parsers.readers.pdf.extract import tolerances as tol
from parsers.readers.pdf.model.frame import Matrix, multiply, transform
from parsers.readers.pdf.model.marks import Drawing, Marks, Point, Segment
from parsers.support import limits
from parsers.support.errors import ReadError

_TEXT, _PATH, _PICTURE, _FORM = 1, 2, 3, 5
_MOVE = 2


class _Reader:
    """The marks found so far, with the buffers that PDFium answers into."""

    def __init__(self, spelt: set[int]) -> None:
        self.marks = Marks()
        self.spelt = spelt
        self.floats, self.float_at = pdfium.slots(ctypes.c_float, 6)
        self.integers, self.integer_at = pdfium.slots(ctypes.c_uint, 4)

    def objects(self, handles: list[int], matrix: Matrix) -> Iterator[tuple[int, int, Matrix]]:
        """All but the text that was read, also inside forms: each with its type and the matrix of what holds it."""
        for handle in handles:
            if handle in self.spelt:
                continue
            kind = pdfium.object_type(handle)
            if kind in (_TEXT, _PATH, _PICTURE):
                yield handle, kind, matrix
            elif kind == _FORM:
                inner = [pdfium.form_object(handle, i) for i in range(pdfium.form_object_count(handle))]
                yield from self.objects(inner, self.placed(handle, matrix))

    def placed(self, handle: int, matrix: Matrix) -> Matrix:
        pdfium.object_matrix(handle, self.float_at[0])
        return multiply(tuple(self.floats), matrix)

    def bounds(self, handle: int, matrix: Matrix) -> Box:
        pdfium.object_bounds(handle, *self.float_at[:4])
        return transform(self.floats[:4], matrix)

    def add_path(self, handle: int, matrix: Matrix) -> None:
        pdfium.draw_mode(handle, *self.integer_at[:2])
        filled, stroked = self.integers[:2]
        (pdfium.stroke_colour if stroked else pdfium.fill_colour)(handle, *self.integer_at)
        if not (filled or stroked) or min(self.integers[:3]) > tol.WHITE or not self.integers[3]:
            return
        box = self.bounds(handle, matrix)
        count = pdfium.segment_count(handle)
        width, height = box[2] - box[0], box[3] - box[1]
        if filled and min(width, height) > tol.LINE_WEIGHT:
            self.marks.shaded.append(box)
        # The bounds of a stroke overshoot its ends by as much as its sides.
        overshoot = min(width, height) / 2 if stroked else 0
        simple = count <= tol.RECTANGLE_POINTS and (not stroked or min(width, height) <= tol.LINE_WEIGHT)
        if simple and (self.add_line(box, overshoot) or count == tol.RECTANGLE_POINTS or width > tol.SIGN_WIDTH):
            return
        if count > limits.PATH_POINTS:
            self.marks.drawings.append(Drawing(box))
            return
        outlines = self.outlines(handle, count, self.placed(handle, matrix))
        if not outlines:
            return
        if stroked:
            self.add_strokes(outlines)
        elif (width > tol.SIGN_WIDTH or (width < tol.LINE_WEIGHT and height > tol.SHORTEST_UPRIGHT)) and all(
            map(_is_square, outlines)
        ):
            for outline in outlines:
                self.add_line(span(outline))
        elif hook := _root_hook(outlines, box):
            # Its bar may be drawn far too long, and then clipped.
            clip = clip_of(handle, matrix)
            self.marks.horizontals.append(Segment(box[1] + tol.HAIR, hook[2], min(box[2], clip[2]) if clip else box[2]))
            self.marks.drawings.append(Drawing(hook))
        elif width <= tol.SIGN_WIDTH or not all(self.add_line(span(outline)) for outline in outlines):
            self.marks.drawings.append(Drawing(box, outlines, filled=True))

    def add_line(self, box: Box, overshoot: float = 0) -> bool:
        left, top, right, bottom = box
        if bottom - top <= tol.LINE_WEIGHT and right - left > tol.LINE_ASPECT * (bottom - top):
            self.marks.horizontals.append(Segment((top + bottom) / 2, left + overshoot, right - overshoot))
        elif right - left <= tol.LINE_WEIGHT and bottom - top > tol.LINE_ASPECT * (right - left):
            self.marks.verticals.append(Segment((left + right) / 2, top + overshoot, bottom - overshoot))
        else:
            return False
        return True

    def add_strokes(self, outlines: list[list[Point]]) -> None:
        """Level and upright stretches are lines; the rest, and anything shaped like a bracket, are drawings."""
        for outline in outlines:
            left, top, right, bottom = box = span(outline)
            if (
                len(outline) > 3
                and outline[0] != outline[-1]
                and tol.NARROWEST_BRACKET
                < right - left
                < min(tol.WIDEST_BRACKET, (bottom - top) / tol.STROKED_BRACKET_ASPECT)
            ):
                self.marks.drawings.append(Drawing(box, [outline]))
                continue
            slanting: list[Point] = []
            for start, end in pairwise(outline):
                across, down = abs(start[0] - end[0]), abs(start[1] - end[1])
                # A line that was drawn by hand may slope a little.
                if (
                    min(across, down) < min(tol.LINE_DRIFT, max(tol.HAIR, tol.LINE_SLOPE * max(across, down)))
                    and max(across, down) > tol.SHORTEST_STROKE
                ):
                    self.add_line(span((start, end)))
                elif across + down > tol.HAIR:
                    slanting += start, end
            if slanting:
                self.marks.drawings.append(Drawing(span(slanting), [slanting]))

    def outlines(self, handle: int, count: int, matrix: Matrix) -> list[list[Point]]:
        a, b, c, d, e, f = matrix
        outlines: list[list[Point]] = []
        for i in range(count):
            segment = pdfium.segment(handle, i)
            pdfium.segment_point(segment, *self.float_at[:2])
            x, y = self.floats[:2]
            if not outlines or pdfium.segment_type(segment) == _MOVE:
                outlines.append([])
            outlines[-1].append((a * x + c * y + e, b * x + d * y + f))
        return [outline for outline in outlines if len(outline) > 1]


def _is_square(outline: list[Point]) -> bool:
    return len(outline) <= tol.BORDER_POINTS and all(
        min(abs(a[0] - b[0]), abs(a[1] - b[1])) < tol.HAIR for a, b in pairwise(outline)
    )


def _root_hook(outlines: list[list[Point]], box: Box) -> Box | None:
    """The box of the hook, if the outlines are a root sign and its bar in one: a V, and a thin line from its top."""
    left, top, right, bottom = box
    height = bottom - top
    if height < tol.ROOT_HEIGHT or right - left < tol.ROOT_WIDTH:
        return None
    points = [point for outline in outlines for point in outline]
    low = [(x, y) for x, y in points if y > top + min(tol.BAR_WEIGHT, tol.BAR_SHARE * height)]
    corner = min((x for x, y in points if y < top + tol.ROOT_TOP), default=right) if low else right
    if (
        not left + tol.HOOK_WIDTH < corner < min(right - tol.BAR_LENGTH, left + tol.HOOK_ASPECT * height)
        or max(x for x, _ in low) > corner + tol.HOOK_STROKE
    ):
        return None
    foot, tail = max(low, key=lambda point: point[1]), min(low)
    return (left, top, corner, bottom) if tail[0] + 1 < foot[0] and tail[1] < foot[1] - tol.HOOK_STROKE else None


def read_paths(page: int, matrix: Matrix, spelt: set[int]) -> tuple[Marks, int]:
    """Everything on the page but the text objects in `spelt`, and the number of pixels in its largest picture."""
    reader = _Reader(spelt)
    pixels = 0
    handles = [pdfium.page_object(page, i) for i in range(pdfium.page_object_count(page))]
    for count, (handle, kind, outer) in enumerate(reader.objects(handles, matrix)):
        if count >= limits.PAGE_OBJECTS:
            raise ReadError(f"it has more than {limits.PAGE_OBJECTS:,} drawn objects")
        if kind == _PATH:
            reader.add_path(handle, outer)
        elif kind == _TEXT:
            reader.marks.nameless.append(reader.bounds(handle, outer))
        elif not reader.add_line(box := reader.bounds(handle, outer)):
            reader.marks.pictures.append(box)
            if pdfium.picture_size(handle, *reader.integer_at[:2]):
                pixels = max(pixels, reader.integers[0] * reader.integers[1])
    return reader.marks, pixels


def clip_of(handle: int, matrix: Matrix) -> Box | None:
    """The box outside which an object is not shown."""
    clip = pdfium.object_clip(handle)
    point, point_at = pdfium.slots(ctypes.c_float, 2)
    boxes = []
    for path in range(pdfium.clip_path_count(clip) if clip else 0):
        points = []
        for i in range(min(pdfium.clip_segment_count(clip, path), limits.PATH_POINTS)):
            pdfium.segment_point(pdfium.clip_segment(clip, path, i), *point_at)
            points.append((point[0], point[1]))
        if points:
            boxes.append(transform(span(points), matrix))
    if not boxes:
        return None
    lefts, tops, rights, bottoms = zip(*boxes, strict=True)
    return max(lefts), max(tops), min(rights), min(bottoms)


def span(points: Sequence[Point]) -> Box:
    xs, ys = zip(*points, strict=True)
    return min(xs), min(ys), max(xs), max(ys)
