"""Several cells read as one text, in which every offset still has its place."""

from bisect import bisect_right
from collections.abc import Iterable

from parsers.model.document import Cell, Place
from parsers.support.records import dataclass, replace


@dataclass(slots=True)
class Line:
    text: str
    cells: tuple[Cell, ...]
    offsets: tuple[int, ...]
    row: str | None = None

    def cell_at(self, offset: int) -> Cell:
        return self.cells[bisect_right(self.offsets, offset) - 1]

    def place_of(self, start: int, end: int) -> Place:
        number = bisect_right(self.offsets, start) - 1
        cell, offset = self.cells[number], self.offsets[number]
        place = cell.place_of(start - offset, end - offset)
        return replace(place, row=self.row) if self.row else place


def line_of(rows: Iterable[Iterable[Cell]], row: str | None = None) -> Line:
    """A tab goes between cells, and a newline between rows."""
    text = ""
    cells: list[Cell] = []
    offsets: list[int] = []
    for cells_of_row in rows:
        for number, cell in enumerate(cells_of_row):
            text += "\t" if number else "\n" if cells else ""
            offsets.append(len(text))
            cells.append(cell)
            text += cell.text
    return Line(text, tuple(cells), tuple(offsets), row)
