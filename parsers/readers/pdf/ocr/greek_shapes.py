"""Characters that are told by their shapes: the commonest Greek letters, which Tesseract's English lacks, and signs."""

from itertools import groupby

from parsers.readers.pdf.ocr import tolerances as tol
from parsers.readers.pdf.ocr.raster import Blob, blob_of

_Row = list[tuple[float, float]]
"""The runs of ink across a blob at one height, in shares of its width."""


def _rows(blob: Blob) -> list[_Row]:
    return [
        [((start - blob.left) / blob.width, (end - blob.left) / blob.width) for _, start, end in runs]
        for _, runs in groupby(blob.runs, lambda run: run[0])
    ]


def _at(rows: list[_Row], share: float) -> _Row:
    return rows[round(share * (len(rows) - 1))]


def _is_stem(row: _Row) -> bool:
    return len(row) == 1 and row[0][0] > 0.2 and row[0][1] < 0.72


def is_phi(blob: Blob, em: float) -> bool:
    """Whether the blob is a bowl, with a stem through it that goes on below."""
    if not (0.55 < blob.height / em < 1.05 and 0.35 < blob.width / em < 0.72):
        return False
    rows = _rows(blob)
    bowl = sum(len(row) == 3 for row in rows) > len(rows) / 4
    return bowl and _is_stem(_at(rows, 0.97)) and _is_stem(_at(rows, 0.85)) and len(_at(rows, 0.04)) < 3


def character_of(blob: Blob, base: float, em: float) -> str | None:
    """The character that `blob`, on a line with this baseline, is clearly shaped like."""
    rise, drop, width = (base - blob.top) / em, (blob.bottom - base) / em, blob.width / em
    if is_phi(blob, em):
        return "φ"
    if not (0.28 < width < 0.72 and blob.height >= 10 and rise > 0.38):
        return None
    if drop < -tol.SCRIPT_RISE and rise > tol.TALL_LETTER:
        rows = _rows(blob)
        feet = _at(rows, 0.85)
        return "^" if _is_stem(rows[0]) and len(feet) == 2 and feet[0][0] < 0.15 and feet[1][1] > 0.85 else None
    if rise > tol.SHORT_LETTER or abs(drop) > 0.05:
        return None
    rows = _rows(blob)
    waist, foot = _at(rows, 0.5), _at(rows, 0.95)
    roof = max((run for row in rows[: len(rows) // 5 + 1] for run in row), key=lambda run: run[1] - run[0])
    if roof[1] < 0.9:
        return None
    if roof[0] < 0.12 and all(_is_stem(_at(rows, share)) for share in (0.35, 0.5, 0.65)):
        return "τ" if foot[0][0] > 0.25 and rows[2][-1][1] - rows[2][0][0] > 0.6 else None
    if len(waist) != 2:
        return None
    if roof[0] < 0.12 and waist[0][0] > 0.12 and waist[1][1] < 0.86 and len(_at(rows, 0.9)) == 2:
        return "π"
    ring = (
        waist[0][0] < 0.08
        and len(rows[-1]) == 1
        and rows[-1][0][1] < 0.75
        and roof[0] > 0.06
        and roof[1] - roof[0] > 0.6
    )
    return "σ" if ring and rows[1][-1][1] > 0.93 and _at(rows, 0.3)[-1][1] < 0.94 else None


def part_from_slash(blob: Blob, em: float) -> list[Blob]:
    """A subscript and the slash that it has run into, as two blobs; any other blob as it is."""
    if blob.height < tol.CAPITAL * em or blob.width < 0.5 * em:
        return [blob]
    upper = [run for run in blob.runs if run[0] < blob.top + 0.27 * em]
    if len(upper) > 0.27 * em + 1 or any(end - start > 0.16 * em for _, start, end in upper):
        return [blob]
    (top, from_x, right), (y, to_x, _) = upper[1], upper[-1]
    slope = (to_x - from_x) / (y - top or 1)
    if right < blob.right - tol.FRINGE or not -0.6 < slope < -0.25:
        return [blob]
    edges = [(y, start, end, round(from_x + slope * (y - top)) - 1) for y, start, end in blob.runs]
    script = [(y, start, min(end, edge)) for y, start, end, edge in edges if start < edge - 1]
    slash = [(y, max(start, edge), end) for y, start, end, edge in edges if end > edge + 1]
    return [blob_of(script), blob_of(slash)] if len(script) > tol.PUNCTUATION * em else [blob]
