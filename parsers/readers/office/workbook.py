"""Excel workbooks: every sheet as a heading and its rows, with what each cell's formula gives."""

import re
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from datetime import datetime, timedelta
from itertools import count

from parsers.model.document import Block, Cell, Computed, Document, Gap, Place
from parsers.model.numbers import Number
from parsers.readers.common.block_builder import tidy
from parsers.readers.office.addresses import Key, Position, area_of, name_of
from parsers.readers.office.archive import Archive
from parsers.readers.office.data_tables import Data
from parsers.readers.office.formatting import with_gaps
from parsers.readers.office.number_formats import show
from parsers.readers.office.panels import blocks_of
from parsers.readers.office.recalculation import Recalculation
from parsers.readers.office.spreadsheet import Book, Content, Error, Sheet, load
from parsers.readers.office.tolerances import LAST_DAY, MERGED_CELLS, MERGED_RANGES
from parsers.support.records import replace

_EPOCH = datetime(1899, 12, 30)
_ADDRESS_HEADS = ("cell", "cell ref", "cell ref.", "cell reference", "address")


def read_workbook(archive: Archive) -> Document:
    book = load(archive)
    for sheet in book.sheets:
        sheet.drawings += _drawings(sheet, archive)
    return recalculated(book, has_macros="xl/vbaProject.bin" in archive)


def recalculated(book: Book, *, has_macros: bool) -> Document:
    recalculation = Recalculation(book)
    document = document_of(book, recalculation.results(), recalculation.data())
    gaps = list(document.gaps)
    if missing := recalculation.calculated:
        cells = "1 formula was" if missing == 1 else f"{missing:,} formulas were"
        gaps.insert(0, Gap("note", f"{cells} saved without a value, and calculated for this audit", Place()))
    if has_macros:
        gaps.append(Gap("note", "the workbook's macros are not run", Place()))
    return replace(document, gaps=tuple(gaps))


def document_of(book: Book, results: Mapping[Key, Computed], data_of_sheets: Sequence[Data]) -> Document:
    blocks: list[Block] = []
    gaps: list[Gap] = []
    tables = count()
    for index, (sheet, data) in enumerate(zip(book.sheets, data_of_sheets, strict=True)):
        unlisted = _unlisted(sheet, data)
        if rows := _rows(book, index, results, data, unlisted):
            blocks.append(Block("heading", (Cell(tidy(sheet.name) or "Sheet", _place(sheet, (1, 1))),), 1))
            blocks += blocks_of(rows, _print_edge(book, index), tables)
        gaps += [*_long_tables(sheet, data, unlisted), *_hidden_parts(sheet), *sheet.drawings]
    return Document(tuple(blocks), tuple(gaps))


def _place(sheet: Sheet, position: Position) -> Place:
    return Place(cell=f"{sheet.name}!{name_of(position)}")


def _unlisted(sheet: Sheet, data: Data) -> set[Position]:
    """The cells of long tables of data, but for formulas, the cells that those use, and the names of their rows."""
    rows = {row for table in data.long_tables for row in table}
    inside = {at: content for at, content in sheet.cells.items() if at[0] in rows} if rows else {}
    kept = {at for at, cell in inside.items() if cell.formula is not None or isinstance(cell.value, Error)}
    kept |= data.used & inside.keys()
    unnamed = {row for row, _ in kept}
    for at in sorted(at for at, content in inside.items() if at[0] in unnamed and content.shown):
        if at[0] in unnamed:
            unnamed.remove(at[0])
            kept.add(at)
    return inside.keys() - kept


def _long_tables(sheet: Sheet, data: Data, unlisted: set[Position]) -> Iterator[Gap]:
    for table in data.long_tables:
        if count := sum(row in table for row, _ in unlisted & data.cells):
            rows = f"rows {table[0]} to {table[-1]} of {sheet.name}"
            reason = f"{rows} are a table of data: {count:,} typed numbers there are taken as given, and not listed"
            yield Gap("note", reason, _place(sheet, (table[0], 1)))


def _rows(
    book: Book, index: int, results: Mapping[Key, Computed], data: Data, unlisted: set[Position]
) -> dict[int, list[Cell]]:
    sheet, rows = book.sheets[index], defaultdict(list)
    covered = _covered(sheet)
    for position in sorted(sheet.cells.keys() - unlisted):
        content, computed = sheet.cells[position], results.get((index, *position))
        if not computed and isinstance(content.value, float):
            computed = Computed(None, is_data=position in data.cells, among_formulas=bool(results))
        text, computed = _shown(content, computed)
        if text and (position not in covered or computed):
            computed = replace(computed, rounded=book.rounds) if computed and book.rounds else computed
            rows[position[0]].append(Cell(text, _place(sheet, position), column=position[1] - 1, computed=computed))
    pointing = {cell.column for cells in rows.values() for cell in cells if cell.text.lower() in _ADDRESS_HEADS}
    # A column of the sheet's own addresses helps its user, but would be read as symbols.
    return {
        number: kept
        for number, cells in rows.items()
        if (kept := [c for c in cells if not (c.column in pointing and re.fullmatch(f"[A-Z]{number}", c.text))])
    }


def _covered(sheet: Sheet) -> set[Position]:
    """A merged range shows only its first cell, though the others may still hold something."""
    small = [area for area in sheet.merged[:MERGED_RANGES] if area.size <= MERGED_CELLS]
    return {key[1:] for area in small for key in area.members()[1:]}


def _shown(content: Content, computed: Computed | None) -> tuple[str, Computed | None]:
    value = content.value
    if isinstance(value, float):
        shown = show(value, content.number_format)
        if not shown:
            return _date(value), None
        digits = shown.digits if shown.scale == 1 else f"{round(value / shown.step) * shown.step:.15g}"
        number = Number(value, shown.step, digits)
        text = " ".join(filter(None, [shown.before, shown.digits, shown.after]))
        return text, replace(computed or Computed(None), stored=value, number=number, scale=shown.scale)
    if isinstance(value, Error):
        return value, replace(computed or Computed(None), error=str(value))
    if value is None:
        return "(no value)", computed
    if isinstance(value, bool):
        return str(value).upper(), computed and replace(computed, text=str(value).upper())
    lines = ("\t".join(filter(None, map(tidy, with_gaps(line).split("\t")))) for line in content.shown.split("\n"))
    # People line up `psi    =` and `Shear:    Vc` with spaces, and the whole is still one label.
    text = "\n".join(line if line.count("=") > 1 else line.replace("\t", " ") for line in lines if line)
    return text, computed and replace(computed, text=value)


def _date(days: float) -> str:
    return f"{_EPOCH + timedelta(days):%d %b %Y}" if 1 <= days < LAST_DAY else "(time)"


def _print_edge(book: Book, index: int) -> int | None:
    ranges = re.findall(r"!([$:\w]+)", book.names.get((index, "_xlnm.print_area"), ""))
    return max((area.right for text in ranges if (area := area_of(text))), default=None)


def _hidden_parts(sheet: Sheet) -> Iterator[Gap]:
    """They are read, since results depend on them; but a reviewer will not find them on the page."""
    columns = {column for _, column in sheet.cells}
    columns = {column for column in columns if any(column in hidden for hidden in sheet.hidden_columns)}
    hidden = [p for p in sorted(sheet.cells) if sheet.hidden or p[0] in sheet.hidden_rows or p[1] in columns]
    if hidden and sheet.hidden:
        yield Gap("note", f"the sheet {sheet.name} is hidden, and was read like the others", _place(sheet, hidden[0]))
    elif hidden:
        reason = f"{sheet.name} has hidden rows or columns, which were read like the others"
        yield Gap("note", reason, _place(sheet, hidden[0]))


def _drawings(sheet: Sheet, archive: Archive) -> Iterator[Gap]:
    for kind, part in sheet.parts:
        if kind in ("oleObject", "package"):
            yield Gap("picture", "an embedded object", _place(sheet, (1, 1)))
        for anchor in archive.xml(part) if kind == "drawing" else ():
            tags = {element.tag for element in anchor.iter()}
            kinds = {"m:oMath": "an equation in a text box", "pic": "a picture", "chart": "a chart", "t": "a text box"}
            corner = [(anchor.findtext(f".//from/{tag}") or "").strip() for tag in ("row", "col")]
            row, column = (int(text) + 1 if re.fullmatch("[0-9]{1,4}", text) else 1 for text in corner)
            if reason := next((words for tag, words in kinds.items() if tag in tags), None):
                yield Gap("picture", reason, _place(sheet, (row, column)))
