"""A spreadsheet printed with its column letters and row numbers, whose borders show where every cell is."""

from itertools import groupby
from string import ascii_uppercase

from parsers.readers.pdf.layout import tolerances as tol
from parsers.readers.pdf.model.marks import Marks, Segment
from parsers.support.records import replace


def apply_sheet_headings(marks: Marks) -> Marks:
    """`marks` without the letters and numbers, and with their borders drawn on across the sheet."""
    capitals = sorted((p for p in marks.pieces if p.text in ascii_uppercase), key=lambda p: (round(p.base), p.left))
    letters = next((list(row) for _, row in groupby(capitals, lambda piece: round(piece.base))), [])
    if len(letters) < tol.SERIES or "".join(letter.text for letter in letters) not in ascii_uppercase:
        return marks
    y = letters[0].middle
    walls = [segment.at for segment in marks.verticals if segment.start < y < segment.end]
    before = [wall for wall in walls if wall < letters[0].left]
    if not before or len(walls) <= len(letters):
        return marks
    left, right = max(before), max(walls)
    numbers = [
        piece for piece in marks.pieces if piece.right < left + tol.TOUCH and piece.top > y and piece.text.isdecimal()
    ]
    floors = [
        segment.at
        for segment in marks.horizontals
        if segment.start < left - tol.ROW_NUMBER_INSET < segment.end and segment.at > y
    ]
    counted = [int(piece.text) for piece in sorted(numbers, key=lambda piece: piece.base)]
    if len(floors) < max(tol.BOX_SIDES, len(numbers)) or len(numbers) < tol.SERIES or counted != sorted(set(counted)):
        return marks
    # A sheet of many narrow columns is laid out freely, and its texts run over the cells.
    if len(letters) > tol.SHEET_COLUMNS:
        walls = floors = []
    gone = {*letters, *numbers}
    return replace(
        marks,
        pieces=[piece for piece in marks.pieces if piece not in gone],
        horizontals=[segment for segment in marks.horizontals if segment.end > left + tol.BORDER_OVERSHOOT]
        + [Segment(at, left, right) for at in floors],
        verticals=[segment for segment in marks.verticals if segment.at > left + tol.TOUCH and segment.start > y]
        + [Segment(wall, y, max(floors)) for wall in walls if wall >= left],
    )
