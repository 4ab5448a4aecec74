"""A comment-resolution sheet, as CSV that Excel opens rightly."""

import csv
import io
from collections.abc import Iterator

from auditor.config.reviews import Review
from auditor.formats.comments import Comment, outcome
from auditor.model import wording
from auditor.model.report import DocumentReport, Report
from auditor.model.streams import printable

COLUMNS = (
    *("Item", "Document", "Page", "Severity", "Comment", "Response", "Resolution"),
    *("Rule", "Place", "Status", "Fingerprint", "SHA-256", "Checked with"),
)
Row = dict[str, str]


def comment_sheet(report: Report, *, review: Review | None = None, with_waived: bool = False) -> str:
    rows = [row for document in report.documents for row in _rows(document, review, with_waived)]
    rows += unread_rows(report)
    file = io.StringIO()
    # Without a byte-order mark, Excel reads UTF-8 in the system's code page.
    file.write("\ufeff")
    writer = csv.DictWriter(file, COLUMNS)
    writer.writeheader()
    for row in rows:
        writer.writerow({column: _as_text(text) for column, text in (row | {"Checked with": wording.IMPRINT}).items()})
    return file.getvalue()


def unread_rows(report: Report) -> list[Row]:
    return [
        {"Document": file.path, "Severity": "not read", "Comment": f"The file was not audited: {file.reason}"}
        for file in report.unreadable
    ]


def row_of(comment: Comment) -> Row:
    finding = comment.finding
    return {
        "Item": str(comment.item),
        "Page": str(comment.location.page or ""),
        "Severity": finding.severity if finding else "comment",
        "Comment": "\n".join(map(printable, comment.lines)),
        "Rule": finding.rule if finding else "",
        "Place": printable(comment.place),
        "Status": comment.status,
        "Fingerprint": f"#{finding.fingerprint}" if finding else "",  # Excel would take 12e45 for a number.
    }


def _rows(document: DocumentReport, review: Review | None, with_waived: bool) -> Iterator[Row]:
    common = {"Document": document.path, "SHA-256": document.sha256 or ""}
    result = outcome(document, review, with_waived=with_waived)
    for comment in result.comments:
        yield common | row_of(comment)
    # An empty sheet would read as a clean bill, whatever was left unchecked.
    yield common | {"Severity": "summary", "Comment": "\n".join(map(printable, result.summary))}


def _as_text(text: str) -> str:
    """A spreadsheet runs a cell that begins like a formula."""
    text = "\n".join(map(printable, text.split("\n"))).strip()
    return f"'{text}" if text.startswith(("=", "+", "-", "@")) else text
