"""A comment-resolution sheet, as CSV that Excel opens rightly."""

import csv
import io
from collections.abc import Iterator

from auditor.model import wording
from auditor.model.report import DocumentReport, Report
from auditor.model.streams import printable

_COLUMNS = (
    *("Item", "Document", "Page", "Severity", "Comment", "Response", "Resolution"),
    *("Rule", "Place", "Status", "Fingerprint", "SHA-256", "Checked with"),
)
Row = dict[str, str]


def comment_sheet(report: Report, *, with_waived: bool = False) -> str:
    rows = [row for document in report.documents for row in _rows(document, with_waived)]
    rows += [
        {"Document": file.path, "Severity": "not read", "Comment": f"The file was not audited: {file.reason}"}
        for file in report.unreadable
    ]
    file = io.StringIO()
    # Without a byte-order mark, Excel reads UTF-8 in the system's code page.
    file.write("\ufeff")
    writer = csv.DictWriter(file, _COLUMNS)
    writer.writeheader()
    for row in rows:
        writer.writerow({column: _as_text(text) for column, text in (row | {"Checked with": wording.IMPRINT}).items()})
    return file.getvalue()


def _rows(document: DocumentReport, with_waived: bool) -> Iterator[Row]:
    """Items are numbered within each document, as in the check print and the HTML report."""
    common = {"Document": document.path, "SHA-256": document.sha256 or ""}
    for item, finding in enumerate(document.findings + (document.waived if with_waived else ()), 1):
        yield common | {
            "Item": str(item),
            "Page": str(finding.location.page or ""),
            "Severity": finding.severity,
            "Comment": "\n".join(map(printable, wording.comment(finding))),
            "Rule": finding.rule,
            "Place": wording.place(finding.location),
            "Status": wording.standing(finding, document) or "open",
            "Fingerprint": f"#{finding.fingerprint}",  # Excel would take 12e45 for a number.
        }
    # An empty sheet would read as a clean bill, whatever was left unchecked.
    yield common | {"Severity": "summary", "Comment": "\n".join(wording.summary(document))}


def _as_text(text: str) -> str:
    """A spreadsheet runs a cell that begins like a formula."""
    text = "\n".join(map(printable, text.split("\n"))).strip()
    return f"'{text}" if text.startswith(("=", "+", "-", "@")) else text
