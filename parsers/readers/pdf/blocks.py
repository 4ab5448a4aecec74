"""Rows into the blocks of a document: headings told from the rest, and every cell given its place."""

import re
from collections.abc import Sequence

from parsers.model.boxes import Box, Boxes
from parsers.model.document import Block, Cell, Place
from parsers.readers.pdf import tolerances as tol
from parsers.readers.pdf.model.frame import transform
from parsers.readers.pdf.model.marks import Piece, usual_size
from parsers.readers.pdf.model.rows import Row, has_definition, is_value
from parsers.readers.pdf.page import Page
from parsers.support.patterns import regex
from parsers.support.vocabulary import verdict_in

_NUMBERING = regex(r"\d+(\.\d+)*\.?|[A-Z]\.?")
_WORD = regex(r"[^\W\d_²³⁴]{3}")


def make_blocks(pages: list[Page]) -> tuple[Block, ...]:
    """Empties each page as it goes, so that a long document is never held twice."""
    body = usual_size([cell for page in pages for row in page.rows for cell in row.cells])
    titles: dict[Row, Piece] = {}
    for page in pages:
        size = (
            max(body, usual_size([cell for row in page.rows for cell in row.cells]))
            if len(page.rows) > tol.MARGIN_ROWS
            else body
        )
        titles |= {row: title for row in page.rows if (title := _title(row, size))}
    sizes = sorted({round(title.size) for title in titles.values()}, reverse=True)
    if not any(has_definition(row.text) for page in pages for row in page.rows):
        _unindex(pages)
    blocks = []
    for page in pages:
        for row in page.rows:
            columns: Sequence[int | None] = row.columns or [None] * len(row.cells)
            cells = tuple(_cell(piece, column, page) for piece, column in zip(row.cells, columns, strict=True))
            if row in titles:
                blocks.append(Block("heading", cells, sizes.index(round(titles[row].size)) + 1, row.table))
            else:
                blocks.append(Block("line" if row.table is None else "row", cells, table=row.table))
        page.rows = []
    return tuple(blocks)


def _unindex(pages: list[Page]) -> None:
    """Only worksheets tell an array's index from a subscript by how low it is set."""
    for cell in (cell for page in pages for row in page.rows for cell in row.cells if "_[" in cell.text):
        cell.text = re.sub(r"_\[([^][]*)\]", r"_{\1}", cell.text)


def place(box: Box, page: Page) -> Place:
    left, top, right, bottom = transform(box, page.to_display) if page.to_display else box
    return Place(page.number, (round(left, 2), round(top, 2), round(right, 2), round(bottom, 2)))


def _title(row: Row, body: float) -> Piece | None:
    """The row's only text, apart from a number before it, if that is short and bold or large."""
    *before, text = row.cells
    if len(before) > 1 or not (
        text.bold or (text.size > tol.HEADING_SIZE * body and len(text.text) < tol.PLAIN_HEADING_LENGTH)
    ):
        return None
    if before and not _NUMBERING.fullmatch(before[0].text):
        return None
    if not before and re.match(r"-?\d{3}|-?\d+[.,]\d{3}", text.text) and is_value(text):
        return None
    if len(text.text.split()) <= tol.VERDICT_WORDS and verdict_in(text.text) is not None:
        return None
    worded = _WORD.search(text.text) and not any(sign in text.text for sign in "=≔≈<>≤≥")
    return (
        text
        if worded and len(text.text) <= tol.HEADING_LENGTH and not re.match(r"-?\d+[.,]\d+\S*[^\s\d.]\S*$", text.text)
        else None
    )


def _cell(piece: Piece, column: int | None, page: Page) -> Cell:
    boxes = piece.boxes
    if page.to_display:
        boxes = [box and transform(box, page.to_display) for box in boxes]
    return Cell(piece.text, place(piece.box, page), Boxes(boxes), column, page.recognised)
