"""Writes small workbooks from text: a row to a line, with `|` between cells and `## Name` to start a sheet.

`=B1*2 → 14` is a formula with the value that it stores; without the arrow it is saved with none.
`0.5 @ 0.00` gives a number format.
"""

import io
import re
import zipfile
from textwrap import dedent
from xml.sax.saxutils import escape

import openpyxl


def _typed(text):
    try:
        return float(text)
    except ValueError:
        return text or None


def workbook(text, change=None):
    """`change` may alter the openpyxl workbook before it is saved."""
    book = openpyxl.Workbook()
    sheet, row, stored = book.active, 0, {}
    sheet.title = "Calc"
    for number, line in enumerate(dedent(text).strip("\n").split("\n")):
        if line.startswith("## "):
            sheet, row = book.create_sheet() if number else sheet, 0
            sheet.title = line[3:]
            continue
        row += 1
        for column, entry in enumerate(line.split("|"), 1):
            entry, _, number_format = entry.partition(" @ ")
            entry, arrow, value = (part.strip() for part in entry.partition("→"))
            cell = sheet.cell(row, column, _typed(entry))
            cell.number_format = number_format.strip() or "General"
            if re.match(r"=($|\s)", entry):
                cell.data_type = "s"
            if arrow:
                stored[f"xl/worksheets/sheet{len(book.worksheets)}.xml", cell.coordinate] = value
    if change:
        change(book)
    book.save(saved := io.BytesIO())
    data = saved.getvalue()
    for (part, address), value in stored.items():
        kind = "n" if isinstance(_typed(value), float) else "e" if value.startswith("#") else "str"
        pattern = rf'(<c r="{address}"[^>]*)>(<f.*?</f>)<v ?/?>(?:</v>)?'
        data = edited(data, part, pattern, rf'\1 t="{kind}">\2<v>{escape(value)}</v>')
    return data


def edited(data, part, pattern, replacement):
    """The file with one change to the XML of one of its parts."""
    source = zipfile.ZipFile(io.BytesIO(data))
    parts = {name: source.read(name) for name in source.namelist()}
    text, count = re.subn(pattern, replacement, parts[part].decode(), count=1)
    assert count, f"{pattern} is not in {parts[part]}"
    return zipped(parts | {part: text})


def zipped(parts):
    with zipfile.ZipFile(saved := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in parts.items():
            archive.writestr(name, content)
    return saved.getvalue()
