"""OpenDocument spreadsheets, loaded into the same book as Excel's.

A library would expand each repeated row and cell, of which a sheet may declare a million, outside our limits on XML.
"""

import math
import re
from collections.abc import Iterator
from datetime import date
from xml.etree.ElementTree import Element, SubElement

from parsers.model.document import Document, Gap, Place
from parsers.readers.office.addresses import LAST_COLUMN, LAST_ROW, Area, Position, name_of
from parsers.readers.office.archive import Archive
from parsers.readers.office.open_formulas import excel_format, excel_formula, excel_reference
from parsers.readers.office.spreadsheet import Book, Content, Error, Sheet, check_room, shown_text
from parsers.readers.office.workbook import recalculated
from parsers.support import limits
from parsers.support.errors import ReadError
from parsers.support.records import replace

CONTENT = "content.xml"

_DAY_ZERO = date(1899, 12, 30)
_GROUPS = ("table-row-group", "table-header-rows", "table-rows", "table-column-group", "table-header-columns")
_DRAWINGS = {"object": "an embedded object", "image": "a picture", "text-box": "a text box"}
_ERRORS = {"Err:502": "#NUM!", "Err:503": "#NUM!", "Err:532": "#DIV/0!", "Err:524": "#REF!", "Err:525": "#NAME?"}
_LINEAGE = 10
"""Styles that one may inherit from."""


def read_open_workbook(archive: Archive) -> Document:
    manifest = "META-INF/manifest.xml"
    if manifest in archive and archive.xml(manifest).find(".//encryption-data") is not None:
        raise ReadError("the file is encrypted; save a copy without the password")
    root = archive.xml(CONTENT) if CONTENT in archive else Element("missing")
    body = root.find("body/spreadsheet")
    if body is None:
        raise ReadError("this OpenDocument file is not a spreadsheet; save it as .docx, or print it to PDF")
    loader = _Loader([archive.xml("styles.xml"), root] if "styles.xml" in archive else [root])
    for table in body.findall("table"):
        loader.add_sheet(table)
    loader.add_names(body, None)
    loader.book.iterates = body.find("calculation-settings/iteration[@status='enable']") is not None
    loader.book.rounds = body.find("calculation-settings[@precision-as-shown='true']") is not None
    return recalculated(loader.book, has_macros="Basic/script-lc.xml" in archive)


def _count(element: Element, name: str) -> int:
    text = element.get(name, "")
    return max(1, int(text)) if re.fullmatch("[0-9]{1,9}", text) else 1


def _members(parent: Element, tag: str) -> Iterator[Element]:
    for part in parent:
        if part.tag == tag:
            yield part
        elif part.tag in (*_GROUPS, "table-columns"):
            yield from _members(part, tag)


class _Loader:
    def __init__(self, roots: list[Element]) -> None:
        self.book, self._filled = Book(), 0
        holders = [holder for root in roots for holder in root if holder.tag.endswith("styles")]
        self._styles = {own.get("name"): own for holder in holders for own in holder if own.tag == "style"}
        self._formats = {own.get("name"): own for holder in holders for own in holder if own.tag.endswith("-style")}

    def _setting(self, style: str | None, path: str, name: str) -> str:
        for _ in range(_LINEAGE):
            if not style or (element := self._styles.get(style)) is None:
                break
            if (holder := element.find(path)) is not None and name in holder.attrib:
                return holder.attrib[name]
            style = element.get("parent-style-name")
        return ""

    def add_names(self, holder: Element, sheet: int | None) -> None:
        for name in holder.findall("named-expressions/*"):
            area, formula = name.get("cell-range-address"), name.get("expression", "")
            meaning = excel_reference(area) if area else excel_formula(formula if "=" in formula[:8] else f"={formula}")
            self.book.names[sheet, name.get("name", "").lower()] = meaning

    def add_sheet(self, table: Element) -> None:
        is_hidden = self._setting(table.get("style-name"), "table-properties", "display") == "false"
        sheet, index = Sheet(table.get("name", ""), is_hidden), len(self.book.sheets)
        self.book.sheets.append(sheet)
        check_room(index + 1, self._filled)
        self.add_names(table, index)
        if printed := table.get("print-ranges"):
            self.book.names[index, "_xlnm.print_area"] = excel_reference(printed)
        styles: list[str | None] = []
        for column in _members(table, "table-column"):
            count = min(_count(column, "number-columns-repeated"), LAST_COLUMN - len(styles))
            if column.get("visibility", "visible") != "visible":
                sheet.hidden_columns.append(range(len(styles) + 1, len(styles) + count + 1))
            styles += [column.get("default-cell-style-name")] * count
        for shapes in table.findall("shapes"):
            self._add_drawings(shapes, sheet, (1, 1))
        top = 1
        for row in _members(table, "table-row"):
            numbers = range(top, min(top + _count(row, "number-rows-repeated"), LAST_ROW + 1))
            self._add_row(row, numbers, sheet, styles)
            top += len(numbers)

    def _add_row(self, row: Element, numbers: range, sheet: Sheet, styles: list[str | None]) -> None:
        left = 1
        for cell in row if numbers else ():
            columns = range(left, min(left + _count(cell, "number-columns-repeated"), LAST_COLUMN + 1))
            inherited = row.get("default-cell-style-name") or (styles[left - 1] if left <= len(styles) else None)
            content = self._content(cell, cell.get("style-name") or inherited) if columns else None
            self._add_drawings(cell, sheet, (numbers[0], min(left, LAST_COLUMN)))
            if content:
                self._filled += len(numbers) * len(columns)
                check_room(len(self.book.sheets), self._filled)
                if "number-matrix-rows-spanned" in cell.attrib:
                    content.array = _spanned(cell, "number-matrix", (numbers[0], left))
                if (merged := _spanned(cell, "number", (numbers[0], left))).size > 1:
                    sheet.merged.append(merged)
                sheet.cells |= {(number, column): replace(content) for number in numbers for column in columns}
                sheet.hidden_rows.update(numbers if row.get("visibility", "visible") != "visible" else ())
            left += len(columns)

    def _add_drawings(self, holder: Element, sheet: Sheet, position: Position) -> None:
        for frame in holder.iter("frame"):
            if what := next((words for tag, words in _DRAWINGS.items() if frame.find(tag) is not None), None):
                sheet.drawings.append(Gap("picture", what, Place(cell=f"{sheet.name}!{name_of(position)}")))

    def _content(self, cell: Element, style: str | None) -> Content | None:
        if not len(cell) and "value-type" not in cell.attrib and "formula" not in cell.attrib:
            return None
        runs = [run for line in cell.findall("p") for run in (("\n", None), *self._runs(line, style))][1:]
        text, kind = "".join(words for words, _ in runs), cell.get("value-type")
        formula = excel_formula(cell.attrib["formula"]) if "formula" in cell.attrib else None
        if kind == "error" or (formula and re.fullmatch(r"#[A-Z/0]+[!?]|#N/A|Err:[0-9]+", text)):
            content = Content(Error(_ERRORS.get(text, text if text.startswith("#") else "#VALUE!")))
        elif kind == "boolean":
            content = Content(cell.get("boolean-value") == "true")
        elif kind in ("float", "percentage", "currency", "date", "time"):
            number_format = "yyyy" if kind in ("date", "time") else self._number_format(style)
            content = Content(_number(cell), number_format=number_format)
        elif text or (kind and formula):
            content = Content(cell.get("string-value") or text, shown_text(runs))
        else:
            content = Content(None)
        content.formula = formula
        return content if formula is not None or content.value is not None else None

    def _number_format(self, style: str | None) -> str:
        """A style with conditions is that of the negative numbers, and names the one for the others."""
        own = self._formats.get(self._setting(style, ".", "data-style-name"))
        positive = own.find("map") if own is not None else None
        own = own if positive is None else self._formats.get(positive.get("apply-style-name"), own)
        return "General" if own is None else excel_format(own)

    def _runs(self, element: Element, style: str | None) -> Iterator[tuple[str, Element | None]]:
        font = self._font(element.get("style-name") or style)
        if element.tag in ("s", "tab", "line-break"):
            yield "\n" if element.tag == "line-break" else " " * min(_count(element, "c"), limits.NESTING), font
        yield from [(element.text, font)] if element.text else []
        for part in element:
            yield from self._runs(part, element.get("style-name") or style)
            yield from [(part.tail, font)] if part.tail else []

    def _font(self, style: str | None) -> Element:
        """As Excel describes it."""
        name, position, line = (
            self._setting(style, "text-properties", own)
            for own in ("font-name", "text-position", "text-line-through-style")
        )
        script = (
            "subscript"
            if position.startswith(("sub", "-"))
            else "superscript" * bool(re.match("super|[1-9]", position))
        )
        font = Element("font")
        SubElement(font, "name", val=name.rstrip("0123456789"))
        SubElement(font, "vertAlign", val=script)
        SubElement(font, "strike", val=str(int(line not in ("", "none"))))
        return font


def _spanned(cell: Element, prefix: str, corner: Position) -> Area:
    rows, columns = (_count(cell, f"{prefix}-{side}-spanned") for side in ("rows", "columns"))
    return Area(0, *corner, min(corner[0] + rows - 1, LAST_ROW), min(corner[1] + columns - 1, LAST_COLUMN))


def _number(cell: Element) -> float | Error | None:
    """A date or a time is a number of days."""
    try:
        if day := cell.get("date-value"):
            return float((date.fromisoformat(day[:10]) - _DAY_ZERO).days) + _days(day[10:])
        number = _days(cell.attrib["time-value"]) if "time-value" in cell.attrib else float(cell.get("value", ""))
    except ValueError:
        return None
    return number if math.isfinite(number) else Error("#NUM!")


def _days(time: str) -> float:
    parts = re.findall(r"[0-9]+(?:\.[0-9]+)?", time)
    return sum(float(part) / in_a_day for part, in_a_day in zip(parts, (24, 1440, 86400), strict=False))
