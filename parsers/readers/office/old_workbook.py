"""Excel 97 to 2003 workbooks, by their stored values and number formats. No library reads all of their formulas."""

import io
import math
import struct
from collections.abc import Iterator
from itertools import pairwise
from typing import Any
from xml.etree.ElementTree import Element, SubElement

import xlrd

from parsers.model.document import Computed, Document, Gap, Place
from parsers.readers.office.addresses import Area, Key, Position
from parsers.readers.office.data_tables import Data
from parsers.readers.office.spreadsheet import Book, Content, Error, Sheet, check_room, shown_text
from parsers.readers.office.workbook import document_of
from parsers.support.errors import ReadError
from parsers.support.records import replace

_FORMULA, _END, _SHEET, _BEGIN = 0x06, 0x0A, 0x85, 0x809
"""Kinds of record."""
_NOT_FOLLOWED = "its formula in the .xls file was not followed"
_NOTE = "the formulas of an .xls file are not followed, so it was checked as a printout is; save it as .xlsx"


def read_old_workbook(data: bytes) -> Document:
    try:
        # Its warnings would otherwise go to standard output.
        source = xlrd.open_workbook(
            file_contents=data, formatting_info=True, ragged_rows=True, on_demand=True, logfile=io.StringIO()
        )
        book = _book(source)
        worked = list(_formula_cells(data))
    except (ReadError, MemoryError):
        raise
    except Exception as error:
        # xlrd raises whatever a damaged record leads it into.
        if "encrypted" in str(error):
            raise ReadError("the file is encrypted; save a copy without the password") from error
        raise ReadError("the workbook is damaged, or is not one that can be read; save it as .xlsx") from error
    results = {key: Computed(None, failure=_NOT_FOLLOWED) for key in worked if _holds_number(book, key)}
    document = document_of(book, results, [Data() for _ in book.sheets])
    return replace(document, gaps=(Gap("note", _NOTE, Place()), *document.gaps))


def _holds_number(book: Book, key: Key) -> bool:
    content = book.sheets[key[0]].cells.get(key[1:]) if key[0] < len(book.sheets) else None
    return content is not None and isinstance(content.value, float)


def _book(source: Any) -> Book:
    book, fonts, filled = Book(), [_font(font) for font in source.font_list], 0
    for index in range(source.nsheets):
        given = source.sheet_by_index(index)
        sheet = Sheet(given.name, bool(given.visibility))
        book.sheets.append(sheet)
        for position, content in _cells(source, given, fonts):
            sheet.cells[position] = content
            check_room(index + 1, filled := filled + 1)
        sheet.merged = [Area(0, top + 1, left + 1, bottom, right) for top, bottom, left, right in given.merged_cells]
        sheet.merged = [area for area in sheet.merged if area.is_valid]
        sheet.hidden_rows = {row + 1 for row, about in given.rowinfo_map.items() if about.hidden}
        sheet.hidden_columns = [range(at + 1, at + 2) for at, about in given.colinfo_map.items() if about.hidden]
        check_room(index + 1, filled)
        source.unload_sheet(index)
    return book


def _font(font: Any) -> Element:
    """As a newer workbook describes it."""
    element = Element("font")
    SubElement(element, "name", val=font.name)
    SubElement(element, "vertAlign", val={1: "superscript", 2: "subscript"}.get(font.escapement, ""))
    SubElement(element, "strike", val=str(int(bool(font.struck_out))))
    return element


def _cells(source: Any, sheet: Any, fonts: list[Element]) -> Iterator[tuple[Position, Content]]:
    for row in range(sheet.nrows):
        for column, (kind, value) in enumerate(zip(sheet.row_types(row), sheet.row_values(row), strict=True)):
            if kind in (xlrd.XL_CELL_EMPTY, xlrd.XL_CELL_BLANK) or value == "":
                continue
            style = source.xf_list[sheet.cell_xf_index(row, column)]
            if kind == xlrd.XL_CELL_TEXT:
                starts = [(0, style.font_index), *sheet.rich_text_runlist_map.get((row, column), ()), (len(value), 0)]
                runs = [
                    (value[start:end], fonts[font] if font < len(fonts) else None)
                    for (start, font), (end, _) in pairwise(starts)
                    if start < end
                ]
                content = Content(value, shown_text(runs))
            elif kind == xlrd.XL_CELL_BOOLEAN:
                content = Content(bool(value))
            elif kind == xlrd.XL_CELL_ERROR or not math.isfinite(value):
                content = Content(Error(xlrd.error_text_from_code.get(value, "#NUM!")))
            else:
                code = source.format_map.get(style.format_key)
                content = Content(float(value), number_format=(code and code.format_str) or "General")
            yield (row + 1, column + 1), content


def _formula_cells(data: bytes) -> Iterator[Key]:
    """xlrd does not say which values were typed. A result must not pass for an input."""
    container = xlrd.compdoc.CompDoc(data, logfile=io.StringIO())
    stream = container.get_named_stream("Workbook") or container.get_named_stream("Book") or b""
    starts = [struct.unpack_from("<I", body)[0] for kind, body in _records(stream, 0) if kind == _SHEET and not body[5]]
    for index, start in enumerate(starts):
        for kind, body in _records(stream, start):
            if kind == _FORMULA:
                row, column = struct.unpack_from("<HH", body)
                yield index, row + 1, column + 1


def _records(stream: bytes, at: int) -> Iterator[tuple[int, bytes]]:
    """To the end of the part that begins here. A chart is a part within a sheet."""
    depth = 0
    while at + 4 <= len(stream):
        kind, size = struct.unpack_from("<HH", stream, at)
        yield kind, stream[at + 4 : at + 4 + size]
        at, depth = at + 4 + size, depth + (kind == _BEGIN) - (kind == _END)
        if depth <= 0:
            return
