"""Ruled tables: the cells that a page's lines enclose, and what is in each."""

from bisect import bisect_left, bisect_right
from collections import Counter
from dataclasses import field
from itertools import pairwise

from parsers.model.boxes import Box
from parsers.readers.pdf.layout import tolerances as tol
from parsers.readers.pdf.layout.overflow import overflow, overflowing_bars
from parsers.readers.pdf.maths.formulas import read_lines
from parsers.readers.pdf.maths.regions import Line
from parsers.readers.pdf.model.marks import Marks, Piece, Segment, join
from parsers.readers.pdf.model.rows import Row, is_value
from parsers.support.patterns import regex
from parsers.support.records import dataclass, replace

_HYPHENATED = regex(r"(?<=[A-Za-z][a-z])-\n(?=[a-z]{5})")


@dataclass(slots=True, eq=False)
class _Cell:
    box: Box
    marks: Marks = field(default_factory=Marks)


@dataclass(slots=True)
class _Grid:
    ys: list[float]
    walls: list[list[float]]
    """For each band between two heights, the vertical borders that cross it."""
    cells: list[list[_Cell]]
    """For each band, the cell between each two walls. A cell that spans bands is in each of them."""

    def cell_at(self, x: float, y: float) -> _Cell | None:
        band = bisect_right(self.ys, y) - 1
        if not 0 <= band < len(self.walls):
            return None
        column = bisect_right(self.walls[band], x) - 1
        return self.cells[band][column] if 0 <= column < len(self.cells[band]) else None


def without_squared_paper(marks: Marks) -> Marks:
    """`marks` without the many long, evenly spaced lines that a worksheet prints behind its text."""
    kept = []
    for segments in (marks.horizontals, marks.verticals):
        spans = Counter(
            (round(segment.start / tol.SAME_BORDER), round(segment.end / tol.SAME_BORDER))
            for segment in segments
            if segment.end - segment.start > tol.RULING_LENGTH
        )
        span = max(spans, key=spans.__getitem__, default=None)
        ruling = {
            segment
            for segment in segments
            if (round(segment.start / tol.SAME_BORDER), round(segment.end / tol.SAME_BORDER)) == span
        }
        steps = sorted(b.at - a.at for a, b in pairwise(sorted(ruling)))
        if len(steps) < tol.RULING_LINES or steps[len(steps) * 3 // 4] > min(
            tol.RULING_PITCH, tol.RULING_SPREAD * steps[len(steps) // 4]
        ):
            return marks
        kept.append([segment for segment in segments if segment not in ruling])
    return Marks(marks.pieces, kept[0], kept[1], marks.drawings, marks.pictures)


def read_grids(marks: Marks, page_height: float) -> tuple[list[Row], list[Marks]]:
    """The rows of ruled tables, and the areas that are to be read as free text, the rest of the page first."""
    rows: list[Row] = []
    framed: list[Marks] = []
    nets = _nets(marks.horizontals, marks.verticals)
    bars = {bar for net in nets for bar in overflowing_bars(*net, marks.pieces)}
    if bars:
        nets = _nets([segment for segment in marks.horizontals if segment not in bars], marks.verticals)
    borders = {segment for net in nets for segments in net for segment in segments}
    rest = Marks(
        marks.pieces,
        [segment for segment in marks.horizontals if segment not in borders],
        [segment for segment in marks.verticals if segment not in borders],
        marks.drawings,
    )
    for grid in sorted((_grid(*net) for net in nets), key=lambda grid: grid.ys[-1] - grid.ys[0]):
        rest = _fill(grid, rest, bars)
        beside = [p for p in rest.pieces if grid.ys[0] < p.middle < grid.ys[-1]]
        found, free = _rows(grid, beside, page_height)
        rows += found
        framed += [cell.marks for cell in free]
    return rows, [rest, *framed]


def _nets(horizontals: list[Segment], verticals: list[Segment]) -> list[tuple[list[Segment], list[Segment]]]:
    """Sets of lines that meet one another, and are enough to enclose something."""
    heights = [segment.at for segment in horizontals]
    nets: list[tuple[set[Segment], list[Segment]]] = []
    for vertical in verticals:
        level = horizontals[
            bisect_left(heights, vertical.start - tol.BORDERS_MEET) : bisect_right(
                heights, vertical.end + tol.BORDERS_MEET
            )
        ]
        met = {
            segment
            for segment in level
            if segment.start - tol.BORDERS_MEET < vertical.at < segment.end + tol.BORDERS_MEET
            and segment.end - segment.start > tol.SHORTEST_BORDER
        }
        if not met:
            continue
        uprights = [vertical]
        for net in [net for net in nets if not met.isdisjoint(net[0])]:
            nets.remove(net)
            met |= net[0]
            uprights += net[1]
        nets.append((met, uprights))
    return [(sorted(across), sorted(down)) for across, down in nets if len(across) + len(down) >= tol.BOX_SIDES]


def _distinct(positions: list[float]) -> list[float]:
    """A double border counts once."""
    kept: list[float] = []
    for position in sorted(positions):
        if not kept or position - kept[-1] > tol.SAME_BORDER:
            kept.append(position)
    return kept


def _grid(horizontals: list[Segment], verticals: list[Segment]) -> _Grid:
    # A table may be open at its sides, and at the top or bottom where a page cuts it.
    sides = [min(segment.start for segment in horizontals), max(segment.end for segment in horizontals)]
    ends = [min(segment.start for segment in verticals), max(segment.end for segment in verticals)]
    heights = [segment.at for segment in horizontals]
    grid = _Grid(_distinct(heights + ends), [], [])
    for top, bottom in pairwise(grid.ys):
        walls = _distinct(
            [segment.at for segment in verticals if segment.start < (top + bottom) / 2 < segment.end] + sides
        )
        ceilings = horizontals[bisect_left(heights, top - tol.TOUCH) : bisect_right(heights, top + tol.SAME_BORDER)]
        above = {(cell.box[0], cell.box[2]): cell for cell in grid.cells[-1]} if grid.cells else {}
        cells = []
        for left, right in pairwise(walls):
            cell = above.get((left, right))
            if cell and not any(segment.start < (left + right) / 2 < segment.end for segment in ceilings):
                cell.box = (left, cell.box[1], right, bottom)
            else:
                cell = _Cell((left, top, right, bottom))
            cells.append(cell)
        grid.walls.append(walls)
        grid.cells.append(cells)
    return grid


def _fill(grid: _Grid, marks: Marks, bars: set[Segment]) -> Marks:
    """Hands each mark to the cell that it is in, and returns the others. `bars` run out of their cells."""
    outside = Marks()

    def owner(x: float, y: float) -> Marks:
        cell = grid.cell_at(x, y)
        return cell.marks if cell else outside

    bands = [bisect_right(grid.ys, piece.middle) - 1 for piece in marks.pieces]
    rows: dict[int, list[Piece]] = {}
    for piece, band in zip(marks.pieces, bands, strict=True):
        if 0 <= band < len(grid.walls):
            rows.setdefault(band, []).append(piece)
    homes: dict[Piece, float] = {}
    for band, row in rows.items():
        homes |= overflow(row, grid.walls[band], [bar for bar in bars if grid.ys[band] < bar.at < grid.ys[band + 1]])
    for piece, band in zip(marks.pieces, bands, strict=True):
        if band not in rows:
            outside.pieces.append(piece)
        elif piece in homes:
            owner(homes[piece], piece.middle).pieces.append(piece)
        else:
            for part in _cut(piece, grid.walls[band]):
                owner(min(part.centre, part.left + part.size), piece.middle).pieces.append(part)
    for segment in marks.horizontals:
        x = segment.start if segment in bars else (segment.start + segment.end) / 2
        owner(x, segment.at).horizontals.append(segment)
    for segment in marks.verticals:
        owner(segment.at, (segment.start + segment.end) / 2).verticals.append(segment)
    for drawing in marks.drawings:
        left, top, right, bottom = drawing.box
        owner((left + right) / 2, (top + bottom) / 2).drawings.append(drawing)
    return outside


def _cut(piece: Piece, walls: list[float]) -> list[Piece]:
    """Parts a piece at each wall that passes between its characters. Text that overflows its cell stays whole."""
    parts = [piece]
    for wall in walls:
        if piece.left < wall < piece.right:
            halves = parts[-1].split(wall)
            # All that a piece holds between its characters is typed spaces.
            if (
                len(halves) == 2
                and halves[1].left - halves[0].right
                > (tol.VALUE_GAP if is_value(halves[0]) else tol.TEXT_GAP) * piece.size
            ):
                parts[-1:] = halves
    return parts


def _at_missing_wall(cell: _Cell, edges: tuple[float, ...]) -> list[_Cell]:
    """Parts a value from what follows it in the next column, where the border between them is left out or covered."""
    left, top, right, bottom = cell.box
    edge = next((edge for edge in edges if left + tol.SAME_BORDER < edge < right - tol.SAME_BORDER), right)
    first, *others = sorted(cell.marks.pieces, key=lambda piece: piece.left)
    if not (others and first.right < edge < others[0].left + tol.TOUCH and others[0].left - first.right > first.size):
        return [cell]
    if not is_value(first):
        return [cell]
    return [
        _Cell((left, top, edge, bottom), Marks([first])),
        _Cell((edge, top, right, bottom), replace(cell.marks, pieces=others)),
    ]


def _rows(grid: _Grid, beside: list[Piece], page_height: float) -> tuple[list[Row], list[_Cell]]:
    """The rows of a grid, and those of its cells that only frame free text."""
    bands: dict[float, list[_Cell]] = {}
    for cell in dict.fromkeys(cell for band in grid.cells for cell in band):
        if cell.marks.pieces:
            bands.setdefault(cell.box[1], []).append(cell)
    edges = tuple(_distinct([wall for walls in grid.walls for wall in walls]))
    labelled = sum(any(top < piece.middle < cells[0].box[3] for piece in beside) for top, cells in bands.items())
    # Boxes round single values, whose labels stand outside, are no table.
    indexed = sum(len(cells) > 1 and cells[0].marks.pieces[0].text.isdecimal() for cells in bands.values())
    boxes = len(edges) < tol.TABLE_EDGES or (
        len(edges) < tol.WIDE_TABLE_EDGES and labelled > tol.MOST * len(bands) > indexed
    )
    # Nor is a diagram, in which few texts stand side by side.
    filled = sum(len(cells) > 1 or cells[0].marks.pieces[0].text.isdigit() for cells in bands.values())
    if boxes or filled < len(bands) / tol.DIAGRAM_BANDS:
        return [], [cell for cells in bands.values() for cell in cells]
    rows: list[Row] = []
    free: list[_Cell] = []
    for band in bands.values():
        cells = [part for cell in band for part in _at_missing_wall(cell, edges)]
        read = [(cell, lines) for cell in cells if (lines := read_lines(cell.marks))]
        walls = [(cell.box[0], cell.box[2]) for cell, _ in read]
        if _are_rows([lines for _, lines in read]):
            stacked = zip(*(lines for _, lines in read), strict=True)
            rows += [Row([join(line, "\t") for line in row], walls, edges) for row in stacked]
        elif any(_frames_free_text(cell, lines, page_height) for cell, lines in read) or any(
            _are_results(results, working) for (_, working), (_, results) in pairwise(read)
        ):
            free += cells
        elif read:
            rows.append(Row([_cell_text(lines) for _, lines in read], walls, edges))
    # Where most rows have no line between them, the few that do belong with the rest.
    loose = sum(len(cell.marks.pieces) for cell in free)
    if 2 * loose > sum(len(cell.marks.pieces) for band in bands.values() for cell in band) and all(
        map(_is_plain, rows)
    ):
        return [], [cell for band in bands.values() for cell in band]
    return rows, free


def _cell_text(lines: list[Line]) -> Piece:
    """The lines of a cell. Where it holds only words, those that are hyphenated are mended."""
    cell = join([join(line, "\t") for line in lines], "\n")
    if len(lines) > 1 and "=" not in cell.text:
        for found in reversed(list(_HYPHENATED.finditer(cell.text))):
            cell.text = cell.text[: found.start()] + cell.text[found.end() :]
            del cell.boxes[found.start() : found.end()]
    return cell


def _is_plain(row: Row) -> bool:
    """Whether the row reads the same without its borders."""
    return not any("\n" in cell.text and "=" in cell.text for cell in row.cells)


def _are_rows(cells: list[list[Line]]) -> bool:
    """Whether the cells are rows with no border between them: all have the same lines, and one holds values."""
    if len(cells) < 2 or len(cells[0]) < 2 or any(len(lines) != len(cells[0]) for lines in cells):
        return False
    level = all(
        abs(a[0].base - b[0].base) < tol.SAME_BASELINE for lines in cells for a, b in zip(lines, cells[0], strict=True)
    )
    return level and any(
        is_value(lines[-1][0]) and all(len(line) == 1 and "=" not in line[0].text for line in lines) for lines in cells
    )


def _are_results(results: list[Line], working: list[Line]) -> bool:
    """Whether a cell is a pad's column of results: spaced out so that each is level with its own line of working."""
    if not 1 < len(results) < len(working) or not any("=" in region.text for line in working for region in line):
        return False
    levels = [
        at
        for result in results
        for at, line in enumerate(working)
        if abs(line[0].base - result[0].base) < tol.SAME_LINE * line[0].size
    ]
    return any(below - above > 1 for above, below in pairwise(levels))


def _frames_free_text(cell: _Cell, lines: list[Line], page_height: float) -> bool:
    return (
        (cell.box[3] - cell.box[1] > tol.FRAME_HEIGHT * page_height and len(lines) > tol.FRAME_LINES)
        or sum(len(line) == 1 and is_value(line[0]) for line in lines) > max(1, len(lines) / 2)
        or sum(len(line) > 1 and any(map(is_value, line)) for line in lines) > 2
    )
