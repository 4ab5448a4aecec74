"""A picture of a page: straightened, and taken apart into straight lines and blobs of ink. Sizes are in pixels."""

import re
from collections.abc import Iterator
from itertools import accumulate, pairwise

from PIL import Image, ImageDraw

from parsers.readers.pdf.model.marks import Segment, merge_segments
from parsers.readers.pdf.ocr import tolerances as tol
from parsers.support.records import dataclass


@dataclass(slots=True, eq=False)
class Blob:
    """Ink that hangs together: a letter, a dot, a stroke of a drawing."""

    left: int
    top: int
    right: int
    bottom: int
    runs: list[tuple[int, int, int]]
    """The blob's rows, each as height, start and end."""

    @property
    def width(self) -> int:
        return self.right - self.left

    @property
    def height(self) -> int:
        return self.bottom - self.top

    @property
    def centre(self) -> float:
        return (self.left + self.right) / 2

    @property
    def middle(self) -> float:
        return (self.top + self.bottom) / 2


def ink_of(grey: Image.Image, lighter: float = 0) -> Image.Image:
    """255 where there is ink, by Otsu's threshold, moved that share of the way to the paper's own shade."""
    counts = grey.histogram()
    below, sums = list(accumulate(counts)), list(accumulate(shade * n for shade, n in enumerate(counts)))
    total = below[-1]
    split = max(
        range(256), key=lambda t: (sums[-1] * below[t] - sums[t] * total) ** 2 / (below[t] * (total - below[t]) or 1)
    )
    paper = max(range(split, 256), key=counts.__getitem__)
    limit = min(split, paper - tol.INK_CONTRAST)
    return grey.point([255 if shade <= limit + lighter * (paper - limit) else 0 for shade in range(256)])


def skew_of(grey: Image.Image) -> float:
    """The turn, in degrees anticlockwise, at which the rows of the picture differ most from their neighbours."""
    small = ink_of(grey).reduce(max(1, grey.width // 800))

    def sharpness(angle: float) -> tuple[int, float]:
        rows = small.rotate(angle, Image.Resampling.BILINEAR).resize((1, small.height), Image.Resampling.BOX).tobytes()
        return sum((a - b) ** 2 for a, b in pairwise(rows)), -abs(angle)

    best = max((step / 2 for step in range(-2 * tol.LARGEST_SKEW, 2 * tol.LARGEST_SKEW + 1)), key=sharpness)
    for step in (0.15, 0.04):
        best = max([best + step * count for count in range(-2, 3)], key=sharpness)
    return best if abs(best) > tol.LEAST_SKEW else 0


def lift_lines(grey: Image.Image, inch: float) -> tuple[list[Segment], list[Segment]]:
    """The long level and upright lines of a picture, which are erased from it."""
    # A hairline is paler than the text.
    ink = ink_of(grey, tol.HAIRLINE_SHADE)
    across = _lines(ink, tol.LEVEL_LINE * inch, inch)
    upright = _lines(ink.transpose(Image.Transpose.TRANSPOSE), tol.UPRIGHT_STRETCH * inch, inch)

    def meets(x: float, y: float) -> bool:
        return any(
            abs(segment.at - y) < tol.ON_LINE * inch
            and segment.start - tol.CORNER_GAP < x < segment.end + tol.CORNER_GAP
            for segment, _ in across
        )

    # A border that is only one row high is no longer than a tall letter.
    down = [
        (s, w)
        for s, w in upright
        if s.end - s.start > tol.UPRIGHT_LINE * inch
        or (s.end - s.start > tol.ROW_BORDER * inch and meets(s.at, s.start) and meets(s.at, s.end))
    ]
    down += [
        (segment, weight)
        for segment, weight in upright
        if (segment, weight) not in down
        and (meets(segment.at, segment.start) or meets(segment.at, segment.end))
        and any(
            abs(o.at - segment.at) < tol.LINE_WIDTH and o.start - inch < segment.start < o.end + inch for o, _ in down
        )
    ]
    eraser = ImageDraw.Draw(grey)
    for (y, start, end), weight in across:
        eraser.rectangle((start - 1, y - weight / 2 - 1, end, y + weight / 2), 255)
    for (x, start, end), weight in down:
        eraser.rectangle((x - weight / 2 - 1, start - 1, x + weight / 2, end), 255)
    drift = inch / 60
    return merge_segments((s for s, _ in across), drift, 2 * drift), merge_segments(
        (s for s, _ in down), drift, 5 * drift
    )


def _lines(ink: Image.Image, shortest: float, inch: float) -> list[tuple[Segment, int]]:
    """Level lines with their weights. One that still slopes a little is in several stretches."""
    lines = []
    for blob in _blobs(ink, round(shortest)):
        if sum(end - start for _, start, end in blob.runs) < tol.LINE_WEIGHT * inch * blob.width:
            for start in range(blob.left, blob.right, round(inch)):
                end = min(start + round(inch), blob.right)
                rows = [y for y, left, right in blob.runs if left < end and right > start]
                top, bottom = min(rows), max(rows) + 1
                lines.append((Segment((top + bottom) / 2, start, end), bottom - top))
    return lines


def blobs_of(grey: Image.Image) -> list[Blob]:
    return _blobs(ink_of(grey), 1)


def _rows(ink: Image.Image, shortest: int) -> Iterator[list[tuple[int, int]]]:
    data, width = ink.tobytes(), ink.width
    run = re.compile(b"\xff" * shortest + b"\xff*")
    for start in range(0, len(data), width):
        yield [(found.start() - start, found.end() - start) for found in run.finditer(data, start, start + width)]


def _blobs(ink: Image.Image, shortest: int) -> list[Blob]:
    """Runs of ink of at least that length, gathered where they touch from row to row."""
    runs: list[tuple[int, int, int]] = []
    parents: list[int] = []

    def root(at: int) -> int:
        while parents[at] != at:
            parents[at] = parents[parents[at]]
            at = parents[at]
        return at

    above = 0
    for y, row in enumerate(_rows(ink, shortest)):
        first = len(runs)
        for start, end in row:
            own = len(runs)
            runs.append((y, start, end))
            parents.append(own)
            while above < first and runs[above][2] < start:
                above += 1
            other = above
            while other < first and runs[other][1] <= end:
                parents[root(own)] = root(other)
                other += 1
        above = first
    groups: dict[int, list[tuple[int, int, int]]] = {}
    for at, run in enumerate(runs):
        groups.setdefault(root(at), []).append(run)
    return [blob_of(group) for group in groups.values()]


def blob_of(runs: list[tuple[int, int, int]]) -> Blob:
    return Blob(min(run[1] for run in runs), runs[0][0], max(run[2] for run in runs), runs[-1][0] + 1, runs)
