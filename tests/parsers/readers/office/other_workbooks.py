"""Writes small .ods and .xls workbooks, from the text that `workbooks.workbook` takes."""

import io
from textwrap import dedent
from xml.sax.saxutils import escape, quoteattr

import xlwt

from tests.parsers.readers.office.workbooks import zipped

_SPACES = " ".join(
    f'xmlns:{name}="urn:oasis:names:tc:opendocument:xmlns:{name}:1.0"'
    for name in ("office", "table", "text", "style", "number")
)


def _sheets(text):
    sheets = {}
    for line in dedent(text).strip("\n").split("\n"):
        if line.startswith("## "):
            sheets[line[3:]] = []
        else:
            entries = [entry.partition(" @ ") for entry in line.split(" | ")]
            sheets.setdefault(next(reversed(sheets), "Calc"), []).append(
                [(own.strip(), style) for own, _, style in entries]
            )
    return sheets


def _is_number(text):
    return text.replace(".", "", 1).isdigit()


def _open_cell(entry, style):
    formula, _, value = (part.strip() for part in entry.partition("→")) if entry.startswith("=") else ("", "", entry)
    attributes = f" table:formula={quoteattr('of:' + formula)}" if formula else ""
    attributes += f' table:style-name="{style}"' if style else ""
    if value:
        attributes += (
            f' office:value-type="float" office:value="{value}"' if _is_number(value) else ' office:value-type="string"'
        )
    return f"<table:table-cell{attributes}>{f'<text:p>{escape(value)}</text:p>' if value else ''}</table:table-cell>"


def open_workbook_parts(text, styles="", names=""):
    """After `@` stands the name of a style."""
    tables = "".join(
        f'<table:table table:name="{name}">'
        + "".join(f"<table:table-row>{''.join(_open_cell(*cell) for cell in row)}</table:table-row>" for row in rows)
        + "</table:table>"
        for name, rows in _sheets(text).items()
    )
    body = (
        f"<office:spreadsheet>{tables}<table:named-expressions>{names}</table:named-expressions></office:spreadsheet>"
    )
    content = f"<office:automatic-styles>{styles}</office:automatic-styles><office:body>{body}</office:body>"
    return {
        "mimetype": "application/vnd.oasis.opendocument.spreadsheet",
        "content.xml": f"<office:document-content {_SPACES}>{content}</office:document-content>",
    }


def open_workbook(text, styles="", names=""):
    return zipped(open_workbook_parts(text, styles, names))


def old_workbook(text, change=None):
    """`change` may alter the last xlwt sheet before it is saved."""
    book = xlwt.Workbook()
    for name, rows in _sheets(text).items():
        sheet = book.add_sheet(name)
        for row, cells in enumerate(rows):
            for column, (entry, number_format) in enumerate(cells):
                style = xlwt.easyxf(num_format_str=number_format or "General")
                sheet.write(row, column, float(entry) if _is_number(entry) else entry, style)
    if change:
        change(sheet)
    book.save(saved := io.BytesIO())
    return saved.getvalue()
