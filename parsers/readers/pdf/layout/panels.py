"""Lists of labelled values that a sheet sets side by side, put one after the other."""

from collections import Counter
from collections.abc import Iterator

from parsers.readers.pdf.layout import tolerances as tol
from parsers.readers.pdf.model.marks import Piece
from parsers.readers.pdf.model.rows import Row, is_value
from parsers.support.patterns import regex
from parsers.support.records import replace
from parsers.support.vocabulary import verdict_in

_LABEL = regex(r"[^\W\d_][^=<>≤≥≔]*")
_WORD = regex(r"(?<![\w{])[^\W\d_]{3,}(?![\w}])")


def unfold_panels(rows: list[Row]) -> list[Row]:
    """The rows of a page, with each band of panels read down the left one first."""
    starts = Counter(round(cell.left) for row in rows if (cell := _second_label(row)))
    edge = max(starts, key=starts.__getitem__, default=None)
    if edge is None or sum(count for x, count in starts.items() if abs(x - edge) < tol.SAME_INDENT) < tol.SERIES:
        return rows
    ordered = []
    for band in _bands(rows, edge):
        pairs = [_parted(row, edge) for row in band]
        if _are_panels(pairs, edge):
            end = 1 + max(at for at, (left, right) in enumerate(pairs) if right.cells or len(left.cells) > 1)
            ordered += [left for left, _ in pairs[:end] if left.cells]
            ordered += unfold_panels([right for _, right in pairs if right.cells]) + band[end:]
        else:
            ordered += band
    return ordered


def _is_label(cell: Piece) -> bool:
    return bool(_LABEL.fullmatch(cell.text) and _WORD.search(cell.text)) and verdict_in(cell.text) is None


def _is_entry(cells: list[Piece]) -> bool:
    """Whether the cells are a label and, further on, a value."""
    return len(cells) > 1 and any(map(is_value, cells[1:])) and _is_label(cells[0])


def _second_label(row: Row) -> Piece | None:
    """The last label between a row's first value and its next. Any before it is the first value's unit or note."""
    if len(row.cells) < tol.PANEL_CELLS:
        return None
    values = [at for at, cell in enumerate(row.cells) if at and is_value(cell)]
    if len(values) < 2 or not _is_label(row.cells[0]):
        return None
    return next((cell for cell in reversed(row.cells[values[0] + 1 : values[1]]) if _is_label(cell)), None)


def _is_titles(row: Row, edge: float) -> bool:
    cells = row.cells
    return len(cells) == 2 and abs(cells[1].left - edge) < tol.SAME_INDENT and all(map(_is_label, cells))


def _bands(rows: list[Row], edge: float) -> Iterator[list[Row]]:
    """A band begins at a pair of titles, and ends at a row that runs across the edge."""
    band: list[Row] = []
    for row in rows:
        across = _runs_across(row, edge)
        if band and (across or _is_titles(row, edge)):
            yield band
            band = []
        if across:
            yield [row]
        else:
            band.append(row)
    if band:
        yield band


def _runs_across(row: Row, edge: float) -> bool:
    """Whether the row's text crosses the edge, or the row belongs to a wider table."""
    if any(cell.left < edge - tol.SAME_INDENT and cell.right > edge for cell in row.cells):
        return True
    left, right = (part.cells for part in _parted(row, edge))
    if not left or not right or _is_entry(right):
        return False
    is_head = len(left) > 1 and not any(map(is_value, left))
    return (
        not _is_label(right[0]) or abs(right[0].left - edge) >= tol.SAME_INDENT or (is_head and len(right) != len(left))
    )


def _parted(row: Row, edge: float) -> tuple[Row, Row]:
    at = sum(cell.left < edge - tol.SAME_INDENT for cell in row.cells)
    return (
        replace(row, cells=row.cells[:at], walls=row.walls and row.walls[:at]),
        replace(row, cells=row.cells[at:], walls=row.walls and row.walls[at:]),
    )


def _are_panels(pairs: list[tuple[Row, Row]], edge: float) -> bool:
    """Whether the two sides are lists of their own, and not the halves of one table's rows."""
    rights = [right for _, right in pairs if any(map(is_value, right.cells))]
    if not rights or not all(
        _is_entry(right.cells) and abs(right.cells[0].left - edge) < tol.SAME_INDENT for right in rights
    ):
        return False
    lefts = [left for left, _ in pairs if _is_entry(left.cells)]
    judged = [sum(verdict_in(row.cells[-1].text) is not None for row in side) for side in (lefts, rights)]
    if not lefts or (not judged[0] and judged[1] > tol.MOST * len(rights) > 1):
        return False  # Demands on the left, and on the right the capacities that they are judged by.
    first = pairs[0]
    titled = len(first[0].cells) == len(first[1].cells) == 1 and _is_label(first[1].cells[0])
    return titled or any(not left.cells and _is_entry(right.cells) for left, right in pairs)
