"""What every reader produces: blocks of text in reading order, each with its place.

Mathematics is in the linear notation of `parsers.notation.linear`, mixed freely with prose.
"""

from typing import TYPE_CHECKING, Literal

from parsers.model.boxes import NO_BOXES, Box, Boxes
from parsers.support.records import dataclass, replace

if TYPE_CHECKING:
    from parsers.model.expression import Expr
    from parsers.model.numbers import Number
    from parsers.model.regions import Region


@dataclass(frozen=True, slots=True)
class Place:
    """Where something stands: page and box, line, workbook cell, or heading and quotation."""

    page: int | None = None
    bbox: Box | None = None
    line: int | None = None
    cell: str | None = None
    row: str | None = None
    """The row number that the document itself prints."""
    heading: str | None = None
    quote: str | None = None


@dataclass(frozen=True, slots=True)
class Computed:
    """What a workbook holds behind the text of a cell."""

    stored: float | None
    formula: str | None = None
    """The formula as the workbook has it, with its equals sign."""
    number: "Number | None" = None
    """The stored value, with the digits and the precision that its format shows."""
    scale: int = 1
    """What its format divides the stored value by. The unit beside the cell is that of the number shown."""
    text: str | None = None
    """What is stored, if a formula gave words."""
    error: str | None = None
    """What is stored, if it is an error value such as `#REF!`."""
    recalculated: float | str | None = None
    """What the formula gives from the stored values of the cells that it refers to."""
    failure: str | None = None
    """Why the formula was not evaluated."""
    tree: "Expr | None" = None
    """The formula, as `office.cell_formulas` describes it. In a statement, its references have targets."""
    precedents: tuple[str, ...] = ()
    """The addresses of the filled cells that the formula refers to."""
    cycle: tuple[str, ...] = ()
    """The first addresses of the circular reference that it is part of."""
    iterated: bool = False
    """The workbook is set to solve that circle by iteration."""
    rounded: bool = False
    """The workbook is set to store values as they are displayed."""
    is_data: bool = False
    """It is typed into a table that formulas look up, or into a catalogue such as one of steel sections."""
    among_formulas: bool = False
    """It is typed into a workbook that works out its results by formulas."""
    replaces: "Computed | None" = None
    """For a typed number, the formula that the cells on each side of it are copies of."""
    at_end: bool = False
    """Whether the copies of that formula are all on one side."""

    @property
    def is_value(self) -> bool:
        """A number, or what stands where a number could not be worked out."""
        return self.text is None


@dataclass(frozen=True, slots=True)
class Cell:
    """A table cell, or one region of a line.

    In `text`, a newline is a line break inside the cell, and a tab is a gap clearly wider than a word space.
    """

    text: str
    place: Place
    boxes: Boxes = NO_BOXES
    """On a page, those of the characters of `text`."""
    column: int | None = None
    """In a table, the first column that the cell covers, from 0."""
    recognised: bool = False
    """The text comes from character recognition, ours or a scanner's."""
    computed: Computed | None = None
    region: "Region | None" = None
    generated: bool = False
    """A program wrote out the working from the code that it ran."""

    def place_of(self, start: int, end: int) -> Place:
        """The place of `text[start:end]`, as narrowly as it is known."""
        boxes = [box for box in self.boxes.between(start, end) if box]
        if not boxes:
            return self.place
        lefts, tops, rights, bottoms = zip(*boxes, strict=True)
        return replace(self.place, bbox=(min(lefts), min(tops), max(rights), max(bottoms)))


@dataclass(frozen=True, slots=True)
class Block:
    """A heading, a line or paragraph (its regions from left to right), or a row of a table."""

    kind: Literal["heading", "line", "row"]
    cells: tuple[Cell, ...]
    level: int = 0
    """A heading's level: 1 is the highest, 0 unknown."""
    table: int | None = None
    """Rows of one table share this number, across pages too."""

    @property
    def text(self) -> str:
        return "\t".join(cell.text for cell in self.cells)


@dataclass(frozen=True, slots=True)
class Gap:
    """Something in the file that was not read."""

    kind: Literal["picture", "page", "failure", "note"]
    """A picture or object; a page without usable text; a part that the reader failed on; a remark on the reading."""
    reason: str
    place: Place
    is_of_running: bool = False
    """A note that a notebook was not run from top to bottom."""


@dataclass(frozen=True, slots=True)
class Document:
    blocks: tuple[Block, ...]
    gaps: tuple[Gap, ...] = ()
    pages: int | None = None
    is_worksheet: bool = False
    """Its formulas are in the regions of its cells, and its text is only words."""
