"""Tall brackets that the PDF gives no character for, as Word's often are: told from a picture of the page."""

from typing import Any

from parsers.model.boxes import Box
from parsers.notation.linear import UNREAD
from parsers.readers.pdf.extract import tolerances as tol
from parsers.readers.pdf.model.frame import Matrix, transform
from parsers.readers.pdf.model.marks import Piece, extent, sign
from parsers.readers.pdf.model.rendering import render
from parsers.support import limits

_SCALE = 5
"""Pixels to the point."""


def name_brackets(pieces: list[Piece], page: Any, to_display: Matrix | None) -> list[Piece]:
    """`pieces`, with each unread glyph, or column of them, that is plainly shaped like a bracket read as one."""
    columns: list[list[Piece]] = []
    for part in sorted((p for p in pieces if p.text == UNREAD and p.kind == "fence"), key=lambda piece: piece.top):
        above = (c for c in columns if c[-1].left < part.right and part.left < c[-1].right and part.top < c[-1].bottom)
        if column := next(above, None):
            column.append(part)
        else:
            columns.append([part])
    found = [(column, extent(part.box for part in column)) for column in columns]
    found = [
        (c, box)
        for c, box in found
        if box[3] - box[1] > max(tol.BRACKET_HEIGHT * c[0].size, tol.BRACKET_ASPECT * (box[2] - box[0]))
    ]
    width, height = page.get_size()
    if not found or to_display or width * height * _SCALE**2 > limits.RENDERED_PIXELS:
        return pieces
    picture = render(page, "L", scale=_SCALE, draw_annots=False)
    for column, box in found:
        if text := _bracket(picture, transform(box, (_SCALE, 0, 0, _SCALE, 0, 0))):
            whole = sign(text, box, column[0].size, "fence")
            whole.order = column[0].order
            pieces = [piece for piece in pieces if piece not in column] + [whole]
    return pieces


def _bracket(picture: Any, box: Box) -> str | None:
    """By where the one stroke stands at several heights. Its two halves must mirror each other."""
    cut = picture.crop([round(side) for side in box]).point([255] * 170 + [0] * 86)
    if cut.width < 2:
        return None
    strokes = []
    for share in (0.02, 0.15, 0.32, 0.5, 0.68, 0.85, 0.98):
        y = round(share * (cut.height - 1))
        if not (ink := cut.crop((0, y, cut.width, y + 1)).getbbox()):
            return None
        strokes.append((ink[0] + ink[2]) / 2 / cut.width)
    if any(abs(a - b) > tol.STROKE_PLAY for a, b in zip(strokes, reversed(strokes), strict=True)):
        return None
    end, shoulder, side, middle = strokes[:4]
    if cut.width < tol.UPRIGHT_BAR_WIDTH * _SCALE:
        return "|" if abs(end - middle) < tol.STROKE_PLAY else None
    if abs(end - middle) < tol.STROKE_PLAY:
        return None
    if abs(side - middle) > tol.BRACE_POINT and abs(side - middle) > abs(shoulder - side):
        pair = "{}"
    else:
        pair = "[]" if abs(shoulder - middle) < tol.STRAIGHT_BACK and abs(end - middle) < tol.SERIF_REACH else "()"
    return pair[1] if end < middle else pair[0]
