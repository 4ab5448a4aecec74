"""Text that is drawn as outlines on a page that has real text too, as a browser's formulas may be."""

from parsers.model.boxes import Box
from parsers.readers.pdf.layout import tolerances as tol
from parsers.readers.pdf.model.marks import Drawing, Marks, Piece, extent, usual_size


def find_outlined_text(marks: Marks) -> list[Box]:
    """Where rows of filled shapes stand that are as small, as intricate and as varied as letters."""
    em = usual_size(marks.pieces)
    shapes = [box for drawing in marks.drawings if drawing.filled for box in _letters(drawing, em)]
    if not tol.OUTLINED_LETTERS <= len(shapes) <= tol.MOST_SHAPES:
        return []
    rows: list[list[Box]] = []
    near: list[list[Box]] = []
    for box in sorted(shapes):
        near = [row for row in near if box[0] - row[-1][2] < tol.OUTLINED_GAP * em]
        row = next((row for row in near if box[1] < row[-1][3] + em / 2 and row[-1][1] - em / 2 < box[3]), None)
        if row:
            row.append(box)
        else:
            rows.append([box])
            near.append(rows[-1])
    found = [extent(row) for row in rows if _is_varied(row) and not _are_signs(row, marks.pieces)]
    return sorted(found, key=lambda box: box[1])


def _are_signs(row: list[Box], pieces: list[Piece]) -> bool:
    """Whether the shapes are the drawn operators of a formula whose letters and digits are real text."""
    left, top, right, bottom = extent(row)
    return 2 * sum(left < p.centre < right and top < p.middle < bottom for p in pieces) >= len(row)


def _letters(drawing: Drawing, em: float) -> list[Box]:
    """The drawing if it could be one letter, or those of its outlines that could if it is a line of them."""
    is_one = drawing.box[2] - drawing.box[0] < tol.LETTER_SIZE * em
    boxes = []
    shapes = [[point for outline in drawing.outlines for point in outline]] if is_one else drawing.outlines
    for outline in shapes:
        if len(outline) >= tol.LETTER_POINTS:
            left, top, right, bottom = box = extent((x, y, x, y) for x, y in outline)
            if tol.SMALLEST_LETTER * em < max(right - left, bottom - top) < tol.LETTER_SIZE * em:
                boxes.append(box)
    return boxes


def _is_varied(row: list[Box]) -> bool:
    """A plot's markers and a drawing's bolts are all alike, and brackets are slender."""
    sizes = {
        (round((right - left) / tol.SAME_EDGE), round((bottom - top) / tol.SAME_EDGE))
        for left, top, right, bottom in row
        if bottom - top < tol.LETTER_ASPECT * (right - left)
    }
    return len(row) >= tol.OUTLINED_LETTERS and len(sizes) >= tol.SERIES
