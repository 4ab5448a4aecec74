"""Tables through the whole document: which rows belong together, and the column of each cell."""

import math
import re
from bisect import bisect_left, bisect_right
from itertools import count, pairwise

from parsers.readers.pdf import tolerances as tol
from parsers.readers.pdf.model.marks import Piece, join
from parsers.readers.pdf.model.rows import Row, aligned, has_definition, is_value, overlap
from parsers.support.patterns import regex

_REMARK = regex(r"[^=]*\([^=()]*=")
_OPEN_ENDED = regex(r"(?:^|[\d) ])[x+*/×−-]$|=$|^\($")


def number_tables(rows: list[Row]) -> None:
    """Sets `table` and `columns` on each row that is part of a table, ruled or not."""
    numbers = count()
    ruled = _ruled_tables(rows)
    head_of = {table[-1]: table for table in ruled if not any(map(_has_value, table))}
    for table in ruled:
        edges = _edges(table)
        number = next(numbers)
        for row in table:
            row.table, row.columns = number, [bisect_left(edges, left - tol.SAME_BORDER) for left, _ in row.walls or ()]
    for start, body in _aligned_runs(rows):
        before = rows[max(0, start - 2) : start]
        head = next((head_of[row] for row in before if row in head_of), None)
        if head and _fill_under(head, body):
            continue
        if head and len(body) > 1 and any("\t" in cell.text for row in head for cell in row.cells):
            _find_columns(body, [_unmerged(row) for row in head], next(numbers))
            continue
        heads = [row for row in before if _is_head(row, body)] if before and _is_head(before[-1], body) else []
        valued = sum(len(row.cells) > 1 and _has_value(row) for row in body)
        if (valued + 1 if heads else valued) >= tol.TABLE_ROWS:
            _find_columns(body, heads, next(numbers))


def _has_value(row: Row) -> bool:
    return any(map(is_value, row.cells))


def _ruled_tables(rows: list[Row]) -> list[list[Row]]:
    tables: list[list[Row]] = []
    between = 0
    for row in rows:
        if not row.walls:
            between += 1
            continue
        last = tables[-1][-1] if tables else None
        goes_on = (
            last
            and between <= tol.RULED_BREAK
            and _same_columns(last.grid, row.grid)
            and (not between or _has_value(row))
        )
        if last and (last.grid is row.grid or goes_on):
            tables[-1].append(row)
        else:
            tables.append([row])
        between = 0
    return tables


def _same_columns(a: tuple[float, ...], b: tuple[float, ...]) -> bool:
    """Whether two grids are one table's. On one of its pages, some columns may be merged in every row."""
    few, many = sorted((a, b), key=len)
    return abs(a[-1] - b[-1]) < tol.SAME_BORDER and all(any(abs(x - y) < tol.SAME_BORDER for y in many) for x in few)


def _edges(table: list[Row]) -> list[float]:
    edges: list[float] = []
    for x in sorted({x for grid in {row.grid for row in table} for x in grid}):
        if not edges or x - edges[-1] > tol.SAME_BORDER:
            edges.append(x)
    return edges


def _is_calculation(row: Row) -> bool:
    """Whether the row is a formula, or arithmetic that is spread over cells, which is read as a line."""
    if any(has_definition(cell.text) for cell in row.cells):
        return True
    if not _has_value(row):
        return "=" in row.cells[0].text or any(cell.text == "=" for cell in row.cells)
    # A dash alone stands for no value or no unit.
    return any(cell.text != "-" and _OPEN_ENDED.search(cell.text) for cell in row.cells[:-1])


def _aligned_runs(rows: list[Row]) -> list[tuple[int, list[Row]]]:
    """Runs of rows whose cells stand under one another, each with where it starts. Titles may come between them."""
    runs: list[tuple[int, list[Row]]] = []
    run: list[Row] = []
    skipped = 0
    for at, row in enumerate(rows):
        calculation = not row.walls and _is_calculation(row)
        # A title or remark among the rows of a table may quote a formula.
        remark = calculation and len(row.cells) == 1 and _REMARK.match(row.text)
        if row.walls or (calculation and not remark) or skipped > tol.UNRULED_BREAK:
            run = []
        if row.walls or calculation:
            skipped += 1
            continue
        several, valued = len(row.cells) > 1, _has_value(row)
        # A row of words after a title is the head of the next table.
        next_head = not valued and skipped and (rows[at - 1].page != row.page or all(c.bold for c in row.cells))
        if (
            run
            and (several or valued)
            and _fits(row, run[-tol.SAMPLE_ROWS :])
            and not (next_head and len(row.cells) != len(run[-1].cells))
        ):
            run.append(row)
        elif several and valued:
            run = [row]
            runs.append((at, run))
        else:
            skipped += 1
            continue
        skipped = 0
    return runs


def _fits(row: Row, others: list[Row]) -> bool:
    first, above = row.cells[0], others[-1].cells[0]
    if first.text.isdecimal() and above.text.isdecimal() and int(first.text) == int(above.text) + 1:
        return overlap(first, above)
    known = [cell for other in others for cell in other.cells]
    fitting = sum(
        any(aligned(cell, other) or (overlap(cell, other) and is_value(cell) and is_value(other)) for other in known)
        for cell in row.cells
    )
    # The first rows of a sheet may be numbered titles, which show only two of its columns.
    return fitting > len(row.cells) / 2 or (fitting >= 2 and all(len(other.cells) <= fitting for other in others))


def _is_head(row: Row, body: list[Row]) -> bool:
    if row.table is not None or len(row.cells) < 2 or _has_value(row) or _is_calculation(row):
        return False
    known = [cell for other in body[: tol.SAMPLE_ROWS] for cell in other.cells]
    return sum(any(overlap(cell, other) for other in known) for cell in row.cells) > len(row.cells) / 2


def _fill_under(head: list[Row], body: list[Row]) -> bool:
    """Puts unruled rows into the columns of the ruled head above them, if that parts all their cells."""
    edges = _edges(head)
    placed = [[bisect_right(edges, min(c.centre, c.left + 2 * c.size)) - 1 for c in row.cells] for row in body]
    if any(
        len(set(columns)) < len(columns) or not 0 <= columns[0] <= columns[-1] < len(edges) - 1 for columns in placed
    ):
        return False
    for row, columns in zip(body, placed, strict=True):
        row.table, row.columns = head[0].table, columns
    return True


def _unmerged(head: Row) -> Row:
    """A ruled head that has several titles in one box, with a cell for each."""
    titles = [
        cell.part(*found.span())
        for cell in head.cells
        for found in re.finditer(r"[^\t\n]+", cell.text)
        if any(cell.boxes[found.start() : found.end()])
    ]
    head.cells = [part for title in titles for part in _words_apart(title)]
    return head


def _words_apart(title: Piece) -> list[Piece]:
    boxes = title.boxes
    cuts = [
        at
        for at in range(2, len(boxes))
        if title.text[at - 1] == " "
        and (a := boxes[at - 2])
        and (b := boxes[at])
        and b[0] - a[2] > tol.TITLE_GAP * title.size
    ]
    return [title.part(start, end) for start, end in pairwise([0, *cuts, len(boxes)])]


def _find_columns(body: list[Row], heads: list[Row], number: int) -> None:
    """Takes the columns from the fullest rows first, so that text which overflows its cell does not join two."""
    spans: list[list[float]] = []
    for row in sorted(body, key=lambda row: -len(row.cells)) + heads:
        for cell in row.cells:
            met = [span for span in spans if span[0] < cell.right and cell.left < span[1]]
            if len(met) == 1 and row not in heads:
                met[0][:] = min(met[0][0], cell.left), max(met[0][1], cell.right)
            elif not met and (row not in heads or (not row.walls and len(row.cells) > len(spans))):
                spans.append([cell.left, cell.right])
    spans.sort()
    for row in heads + body:
        cells: dict[int, list[Piece]] = {}
        for cell in row.cells:
            # Text that overflows belongs where it begins, and a head to the column that it covers most.
            least = -math.inf if row in heads else 0
            apart = [max(max(left, cell.left) - min(right, cell.right), least) for left, right in spans]
            cells.setdefault(apart.index(min(apart)), []).append(cell)
        row.table, row.columns = number, sorted(cells)
        row.cells = [join(cells[column], " " if row.walls else "\t") for column in row.columns]
