"""The cells that a structured reference stands for, such as `Loads[[#This Row],[Mass]:[Count]]`."""

import re

from parsers.readers.office.addresses import Area, Key
from parsers.readers.office.spreadsheet import Book, Table
from parsers.support.patterns import regex

_ITEM = regex(r"\[((?:[^\[\]']|'.)*)\]", re.DOTALL)
_THIS_ROW = "#this row"


def area_in_table(text: str, book: Book, key: Key) -> Area | None:
    """None if the text names no part of a table. `key` is the formula's cell."""
    name, _, inner = text.removesuffix("]").partition("[")
    table = book.tables.get(name.lower()) if name else _table_at(book, key)
    if not table:
        return None
    inner = inner.strip() if _ITEM.search(inner) and inner.lstrip()[0] in "@[" else inner
    parts = {_THIS_ROW} if inner.startswith("@") else set()
    inner = inner.removeprefix("@")
    items = [item.lower() for item in (_ITEM.findall(inner) if inner.startswith("[") else [inner]) if item]
    parts |= {item for item in items if item.startswith("#")}
    heads = [re.sub("(?s)'(.)", r"\1", item) for item in items if not item.startswith("#")]
    rows = [_rows(table, part, key[1]) for part in parts or ["#data"]]
    spans = [span for span in rows if span and span[0] <= span[1]]
    columns = [_column(table, head) for head in heads] or [table.body.left, table.body.right]
    if None in rows or not spans or 0 in columns:
        return None
    area = Area(table.body.sheet, min(spans)[0], min(columns), max(spans)[1], max(columns))
    return area if area.is_valid else None


def _table_at(book: Book, key: Key) -> Table | None:
    """Inside a table, its name may be left out."""
    for table in book.tables.values():
        body = table.body
        if body.sheet == key[0] and body._replace(bottom=body.bottom + table.total_rows).holds(key[1:]):
            return table
    return None


def _rows(table: Table, part: str, row: int) -> tuple[int, int] | None:
    """The first and the last."""
    top, bottom = table.body.top, table.body.bottom
    return {
        "#all": (top - table.head_rows, bottom + table.total_rows),
        "#data": (top, bottom),
        "#headers": (top - table.head_rows, top - 1),
        "#totals": (bottom + 1, bottom + table.total_rows),
        _THIS_ROW: (row, row) if top <= row <= bottom else None,
    }.get(part)


def _column(table: Table, head: str) -> int:
    """0 if there is none. A line break in a head is saved in several ways."""
    if head in table.columns:
        return table.body.left + table.columns.index(head)
    alike = [at for at, own in enumerate(table.columns) if own.split() == head.split()]
    return table.body.left + alike[0] if len(alike) == 1 else 0
