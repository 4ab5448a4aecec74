"""Reading order: columns of prose one after the other, and each equation followed by the lines that continue it."""

from itertools import accumulate, pairwise

from parsers.readers.pdf.layout import tolerances as tol
from parsers.readers.pdf.layout.columns import find_columns_in_turn, find_gutter
from parsers.readers.pdf.layout.plots import without_scales
from parsers.readers.pdf.layout.touching_cells import part_neighbours
from parsers.readers.pdf.layout.wrapped_cells import rejoin, rejoin_units
from parsers.readers.pdf.maths.regions import Line, side_by_side
from parsers.readers.pdf.model.marks import Piece
from parsers.readers.pdf.model.rows import Row, is_equation, overlap
from parsers.support.patterns import regex

_SEQUEL = ("=", "∴", "≈")
_SYMBOL = regex(r"[^\W\d]\w{0,7}")
_LOOSE_DEGREE = regex(r"(?<=[=·⋅×+−])\^\{(\d)\}$")


def arrange(ruled: list[Row], lines: list[Line], pieces: list[Piece], slack: float) -> list[Row]:
    """The rows of ruled tables and the lines of free text, as one sequence."""
    lines = without_scales(side_by_side([region for line in lines for region in line]))
    regions = [region for line in part_neighbours(lines, pieces, slack) for region in line]
    gutter = find_gutter(regions)
    if gutter is None:
        return _in_bands(ruled, regions)
    parts: dict[tuple[int, int], tuple[list[Row], list[Piece]]] = {}
    spanning = [region.base for region in regions if region.left < gutter < region.right]
    spanning += [row.cells[0].base for row in ruled if row.grid[0] < gutter < row.grid[-1]]

    def part(left: float, right: float, base: float) -> tuple[list[Row], list[Piece]]:
        side = -1 if left < gutter < right else int(left >= gutter)
        return parts.setdefault((sum(other <= base for other in spanning), side), ([], []))

    for row in ruled:
        part(row.grid[0], row.grid[-1], row.cells[0].base)[0].append(row)
    for region in regions:
        part(region.left, region.right, region.base)[1].append(region)
    return [row for key in sorted(parts) for row in _in_order(*parts[key])]


def _in_bands(ruled: list[Row], regions: list[Piece]) -> list[Row]:
    """A page that may be in two columns for only a part of its height."""
    columns = find_columns_in_turn(regions)
    if not columns:
        return _in_order(ruled, regions)
    left, right = columns
    top = min(region.base for region in left + right)
    rest = [region for region in regions if region not in left and region not in right]
    return [
        *_in_bands([row for row in ruled if row.top < top], [region for region in rest if region.base < top]),
        *_in_order([], left),
        *_in_order([], right),
        *_in_bands([row for row in ruled if row.top >= top], [region for region in rest if region.base >= top]),
    ]


def _in_order(ruled: list[Row], regions: list[Piece]) -> list[Row]:
    free = [Row(line) for line in side_by_side(rejoin(rejoin_units(regions)))]
    for above, below in pairwise(free):
        _carry_degree(above, below)
    placed = [(row.cells[0].base, row) for row in free] + [(row.top + row.cells[0].size / 2, row) for row in ruled]
    rows: list[Row] = []
    for _, row in sorted(placed, key=lambda entry: entry[0]):
        if row.walls or not any(cell.text.startswith(_SEQUEL) for cell in row.cells):
            rows.append(row)
        else:
            _add_sequels(rows, row)
    return rows


def _carry_degree(above: Row, below: Row) -> None:
    """A browser may break a line between a root's degree and its sign, which then looks like a square root."""
    last, first = above.cells[-1], below.cells[0]
    degree = _LOOSE_DEGREE.search(last.text)
    if not (degree and first.text.startswith("sqrt(")):
        return
    depths = accumulate((character == "(") - (character == ")") for character in first.text[4:])
    end = next((at for at, depth in enumerate(depths, 4) if not depth), len(first.text))
    first.text = f"root{first.text[4:end]}; {degree[1]}{first.text[end:]}"
    first.boxes[end:end] = [None, None, last.boxes[degree.start(1)]]
    above.cells[-1] = last.part(0, degree.start())


def _add_sequels(rows: list[Row], row: Row) -> None:
    """Adds `row`, putting each of its cells that continues an equation above straight after that equation."""
    rest: list[Piece] = []
    moved: Row | None = None
    above: Row | None = None
    for before, cell in pairwise([None, *row.cells]):
        assert cell
        # In a list of definitions with their signs aligned, each sign has its own symbol before it.
        is_named = bool(before and _SYMBOL.fullmatch(before.text))
        found = _continued(rows, cell) if cell.text.startswith(_SEQUEL) and not is_named else None
        # Further along a line, an equals sign continues that line, unless it stands under the start of an equation.
        is_other = found and moved and found[0] is not moved and found[0] is not above
        if found and (cell is row.cells[0] or is_other or _begins_column(*found, cell)):
            above, at = found
            index = rows.index(above) + 1
            later = next((i for i in range(at + 1, len(above.cells)) if is_equation(above.cells[i])), None)
            if later is not None:
                rows.insert(index, Row(above.cells[later:]))
                del above.cells[later:]
            moved = Row([cell])
            rows.insert(index, moved)
        elif moved and not is_equation(cell):
            moved.cells.append(cell)
        else:
            rest.append(cell)
            moved = None
    if rest:
        rows.append(Row(rest))


def _begins_column(row: Row, at: int, sequel: Piece) -> bool:
    above = row.cells[at]
    if above.text.startswith(_SEQUEL):
        return at == 0 and abs(above.left - sequel.left) < tol.TOUCH
    sign = above.boxes[above.text.index("=")]
    return sign is not None and abs(sign[0] - sequel.left) < sequel.size


def _continued(rows: list[Row], cell: Piece) -> tuple[Row, int] | None:
    """The row and cell nearest above `cell`, if that is an equation or the sequel of one."""
    above = [
        (row, at) for row in rows[-tol.SEQUEL_ROWS :] for at, other in enumerate(row.cells) if overlap(other, cell)
    ]
    if not above:
        return None
    row, at = max(above, key=lambda found: found[0].cells[found[1]].base)
    other = row.cells[at]
    near = cell.top - other.bottom < tol.SEQUEL_GAP * cell.size
    return (row, at) if near and not row.walls and "=" in other.text[:-1] else None
