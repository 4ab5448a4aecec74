"""A formula that is too wide for its cell, and runs over the border into the next."""

from bisect import bisect_right
from collections.abc import Sequence

from parsers.readers.pdf.layout import tolerances as tol
from parsers.readers.pdf.model.marks import Piece, Segment
from parsers.readers.pdf.model.rows import is_value

_OPERATORS = frozenset("=+−×·⋅∗*/")


def overflowing_bars(horizontals: list[Segment], verticals: list[Segment], pieces: list[Piece]) -> set[Segment]:
    """Those lines of a table that are the bars of fractions: they begin after an operator, clear of any border."""
    left = min(segment.start for segment in horizontals)
    loose = [
        bar
        for bar in horizontals
        if bar.start > left + tol.SAME_BORDER
        and not any(
            abs(v.at - bar.start) < tol.BORDERS_MEET and v.start - tol.BORDERS_MEET < bar.at < v.end + tol.BORDERS_MEET
            for v in verticals
        )
    ]
    return {
        bar
        for bar in loose
        if any(
            p.top < bar.at < p.base and -tol.TOUCH < bar.start - p.right < p.size and p.text[-1] in _OPERATORS
            for p in pieces
        )
    }


def overflow(pieces: Sequence[Piece], walls: Sequence[float], bars: Sequence[Segment]) -> dict[Piece, float]:
    """The pieces of one row of a table that go on from a cell to their left, each with a place inside that cell."""
    homes: dict[Piece, float] = {}
    for bar in bars:
        for piece in pieces:
            if bar.start < piece.centre < bar.end and abs(piece.middle - bar.at) < tol.TERM_HEIGHT * piece.size:
                homes[piece] = bar.start
    for piece in pieces:
        wall = walls[min(bisect_right(walls, piece.left), len(walls) - 1)]
        if wall < piece.right and _strikes(wall, piece):
            run = _run_through(piece, pieces)
            if run[0].left + run[0].size < wall and any(not _OPERATORS.isdisjoint(p.text) for p in run):
                homes |= dict.fromkeys(run, homes.get(run[0], run[0].left + run[0].size / 2))
    return homes


def _strikes(wall: float, piece: Piece) -> bool:
    """Whether the text goes on well beyond the border, or the border runs through one of its characters."""
    before, *after = piece.split(wall)
    unbroken = after and after[0].left - before.right < tol.TEXT_GAP * piece.size and not is_value(before)
    if unbroken and piece.right > wall + piece.size:
        return True
    return any(box and box[0] + tol.SAME_EDGE < wall < box[2] - tol.SAME_EDGE for box in piece.boxes)


def _run_through(piece: Piece, pieces: Sequence[Piece]) -> list[Piece]:
    """The pieces that were drawn in one go with `piece`, each hard against the last or linked to it by an operator."""
    run: list[Piece] = []
    for other in sorted(pieces, key=lambda piece: piece.order):
        if run and not _follows(run[-1], other):
            if piece in run:
                break
            run = []
        run.append(other)
    return run


def _follows(last: Piece, piece: Piece) -> bool:
    em = max(last.size, piece.size)
    linked = last.text[-1] in _OPERATORS or piece.text[0] in _OPERATORS
    widest = tol.OPERATOR_SPACE if linked else tol.VALUE_GAP if last.size == piece.size else tol.WORD_SPACE
    return abs(piece.base - last.base) < em and -tol.OVERPRINT * em < piece.left - last.right < widest * em
