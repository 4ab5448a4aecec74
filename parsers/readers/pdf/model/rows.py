"""A line or table row of a page, before tables are followed from page to page."""

import re

from parsers.readers.pdf import tolerances as tol
from parsers.readers.pdf.model.marks import Piece
from parsers.support.patterns import regex
from parsers.support.records import dataclass

Span = tuple[float, float]

_VALUE = regex(
    r"""[-−+±(]?\ ?\.?\d(?:[\d.,/'"-]|(?<=[\d'])\ (?=\d))*  # a number
    (?:[eE][-+]?\d+)?\)?
    (?:\s?[x×·]\s?10\S+)?                               # its power of ten
    \s?[^\s=\d]{0,9}(?:\d\}?)?                          # its unit""",
    re.VERBOSE,
)


@dataclass(slots=True, eq=False)
class Row:
    cells: list[Piece]
    walls: list[Span] | None = None
    """In a ruled table, the borders to the left and right of each cell."""
    grid: tuple[float, ...] = ()
    """In a ruled table, where all its vertical borders stand."""
    page: int = 0
    table: int | None = None
    columns: list[int] | None = None

    @property
    def top(self) -> float:
        return min(cell.top for cell in self.cells)

    @property
    def bottom(self) -> float:
        return max(cell.bottom for cell in self.cells)

    @property
    def text(self) -> str:
        return "\t".join(cell.text for cell in self.cells)


def is_value(piece: Piece) -> bool:
    """Whether the piece is a number on its own, perhaps with a unit."""
    return _VALUE.fullmatch(piece.text) is not None


def is_equation(piece: Piece) -> bool:
    """Whether the piece has an equals sign between two things."""
    return "=" in piece.text[1:-1]


def has_definition(text: str) -> bool:
    """Whether the text has the sign with which a worksheet defines a name."""
    return ":=" in text or "≔" in text


def overlap(a: Piece, b: Piece) -> bool:
    """Whether one piece is at least partly over the other."""
    return a.left < b.right and b.left < a.right


def aligned(a: Piece, b: Piece, slack: float = tol.ALIGNED) -> bool:
    """Whether two pieces share their left edge, their right edge or their centre."""
    return abs(a.left - b.left) < slack or abs(a.right - b.right) < slack or abs(a.centre - b.centre) < slack
