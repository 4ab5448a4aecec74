"""What is on a page: text, straight lines, other drawings and pictures.

Coordinates are points from the top left of the page, turned so that its text runs from left to right.
"""

from collections.abc import Iterable, Sequence
from dataclasses import field
from typing import Literal, NamedTuple

from parsers.model.boxes import Box
from parsers.readers.pdf import tolerances as tol
from parsers.support.records import dataclass, replace

ASCENT, DESCENT, AXIS = 0.75, 0.2, 0.28
"""In ems from the baseline: a line's top, its bottom, and the height of a minus sign or a fraction bar."""

Point = tuple[float, float]
Kind = Literal["text", "fence", "operator", "fraction", "group"]


@dataclass(slots=True, eq=False)
class Piece:
    """Characters that share a baseline, or a part of a formula that is already in linear notation."""

    text: str
    boxes: list[Box | None]
    left: float
    top: float
    right: float
    bottom: float
    base: float
    size: float
    kind: Kind = "text"
    """A fence is a bracket or root sign that may be tall; an operator is a sum or integral sign."""
    bold: bool = False
    order: int = 0
    """Where the piece comes in the order of drawing."""

    @property
    def box(self) -> Box:
        return self.left, self.top, self.right, self.bottom

    @property
    def centre(self) -> float:
        return (self.left + self.right) / 2

    @property
    def middle(self) -> float:
        return (self.top + self.bottom) / 2

    def split(self, x: float) -> list["Piece"]:
        """The characters to the left of `x` and those to its right; the piece itself if all are on one side."""
        if self.kind != "text" or not self.left < x < self.right:
            return [self]
        at = next((i for i, box in enumerate(self.boxes) if box and box[0] + box[2] > 2 * x), 0)
        return [self.part(0, at), self.part(at, len(self.text))] if at else [self]

    def part(self, start: int, end: int) -> "Piece":
        text = self.text[start:end].rstrip()
        boxes = self.boxes[start : start + len(text)]
        left, _, right, _ = extent(box for box in boxes if box)
        return replace(self, text=text, boxes=boxes, left=left, right=right)


class Segment(NamedTuple):
    """A horizontal line at height `at`, or a vertical one at that distance from the left."""

    at: float
    start: float
    end: float


class Drawing(NamedTuple):
    """A path that is not just straight lines across and down. Its outlines are kept when it could be a sign."""

    box: Box
    outlines: Sequence[Sequence[Point]] = ()
    filled: bool = False


@dataclass(slots=True)
class Marks:
    pieces: list[Piece] = field(default_factory=list)
    horizontals: list[Segment] = field(default_factory=list)
    verticals: list[Segment] = field(default_factory=list)
    drawings: list[Drawing] = field(default_factory=list)
    pictures: list[Box] = field(default_factory=list)
    nameless: list[Box] = field(default_factory=list)
    """Glyphs that stand for no character, such as all but one of the parts of a stretched bracket."""


def extent(boxes: Iterable[Box]) -> Box:
    lefts, tops, rights, bottoms = zip(*boxes, strict=True)
    return min(lefts), min(tops), max(rights), max(bottoms)


def sign(text: str, box: Box, size: float, kind: Kind = "text") -> Piece:
    """A drawn or stretched sign, which stands centred on the axis of its line."""
    return Piece(text, [box] * len(text), *box, (box[1] + box[3]) / 2 + AXIS * size, size, kind)


def compose(text: str, parts: Sequence[Piece], kind: Kind = "group", around: Iterable[Box] = ()) -> Piece:
    """The piece that reads `text`, in which `parts` occur in order. It stands on the first part's baseline."""
    boxes: list[Box | None] = []
    for part in parts:
        at = text.find(part.text, len(boxes))
        if at >= 0:
            boxes += [None] * (at - len(boxes)) + part.boxes
    boxes += [None] * (len(text) - len(boxes))
    box = extent([*(part.box for part in parts), *around])
    first = parts[0]
    return Piece(text, boxes, *box, first.base, first.size, kind, first.bold, min(part.order for part in parts))


def join(parts: Sequence[Piece], separator: str) -> Piece:
    return parts[0] if len(parts) == 1 else compose(separator.join(part.text for part in parts), parts)


def usual_size(pieces: Sequence[Piece]) -> float:
    """The font size in which most characters are set."""
    counts: dict[float, int] = {}
    for piece in pieces:
        counts[piece.size] = counts.get(piece.size, 0) + len(piece.text)
    return max(counts, key=counts.__getitem__, default=10.0)


def merge_segments(
    segments: Iterable[Segment], drift: float = tol.LINE_DRIFT, gap: float = tol.LINE_GAP
) -> list[Segment]:
    """Lines that were drawn in stretches or more than once, as single lines, sorted by position."""
    levels: list[list[Segment]] = []
    for segment in sorted(segments):
        if levels and segment.at - levels[-1][0].at <= drift:
            levels[-1].append(segment)
        else:
            levels.append([segment])
    merged: list[Segment] = []
    for level in levels:
        level.sort(key=lambda segment: segment.start)
        merged.append(level[0])
        for segment in level[1:]:
            last = merged[-1]
            if segment.start > last.end + gap:
                merged.append(segment)
            elif (
                abs(segment.at - last.at) > tol.BAR_OFFSET
                and tol.BORDER_PER_BAR * (segment.end - segment.start) < last.end - last.start
            ):
                merged.insert(-1, segment)  # The bar of a root, close under a cell's border.
            elif segment.end > last.end:
                merged[-1] = Segment(last.at, last.start, segment.end)
    return sorted(merged)
