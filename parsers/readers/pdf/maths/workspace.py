"""The pieces of a cell or page while its formulas are being put together."""

from dataclasses import field
from typing import NamedTuple

from parsers.model.boxes import Box
from parsers.readers.pdf.model.marks import Piece, Segment
from parsers.support.records import dataclass


class Rows(NamedTuple):
    """Where a fraction stands that is typed in two rows: their baselines, and the ends of its bar."""

    upper: float
    lower: float
    start: float
    end: float


@dataclass(slots=True)
class Area:
    pieces: list[Piece]
    bars: list[Segment]
    """Horizontal lines that are not yet part of a fraction or root."""
    em: float
    typed: list[Rows] = field(default_factory=list)

    def across(self, top: float, bottom: float) -> list[Piece]:
        """The pieces that reach between two heights."""
        return [piece for piece in self.pieces if piece.top <= bottom and piece.bottom >= top]

    def within(self, box: Box) -> list[Piece]:
        """The pieces whose middle is in `box`. Text that runs through its sides is cut there."""
        left, top, right, bottom = box
        held = []
        for piece in [p for p in self.pieces if p.right > left and p.left < right and top < p.middle < bottom]:
            parts = [part for half in piece.split(left) for part in half.split(right)]
            if len(parts) > 1:
                self.replace([piece], *parts)
            held += [part for part in parts if left < part.centre < right]
        return held

    def replace(self, old: list[Piece], *new: Piece) -> None:
        gone = set(old)
        self.pieces = [piece for piece in self.pieces if piece not in gone]
        self.pieces += new
