"""The pages that end a check print: outcome, legend, the comments, which a paper copy would lose, and the checks."""

from collections.abc import Sequence
from dataclasses import dataclass, field

from auditor.formats.canvas import BLACK, WHITE, fill, outline, width_of, wrapped, write
from auditor.formats.comments import Comment, Outcome
from auditor.formats.palette import COLOURS, Colour
from auditor.model import wording
from auditor.model.report import SEVERITIES, Check, DocumentReport

_MARGIN = 50
_GREY: Colour = (90, 90, 90)
_LEADING = 1.35
_LINES_KEPT_TOGETHER = 20
_TABLE_SIZE, _NAME_WIDTH = 7.5, 90
_CHECK_HEADS = ("Demand", "Capacity", "Utilisation", "Factor", "Margin", "Corrected", "Verdict", "Page")
_STATUSES = ("verified", "unchecked", "mismatch")


@dataclass(slots=True)
class _Flow:
    """Text that runs down one page and on to the next."""

    width: float
    height: float
    pages: list[str] = field(default_factory=lambda: [""])
    y: float = _MARGIN

    def need(self, height: float) -> None:
        if self.y + height > self.height - _MARGIN:
            self.pages.append("")
            self.y = _MARGIN

    def text(self, text: str, size: float = 9, colour: Colour = BLACK, font: str = "F", indent: float = 0) -> None:
        for line in wrapped(text, self.width - 2 * _MARGIN - indent, size, font):
            self.need(size * _LEADING)
            self.pages[-1] += write(_MARGIN + indent, self.y + size, line, size, colour, font)
            self.y += size * _LEADING

    def heading(self, title: str) -> None:
        self.y += 14
        self.need(70)
        self.text(title, 11, font="B")
        self.pages[-1] += fill((_MARGIN, self.y, self.width - _MARGIN, self.y + 0.5), _GREY)
        self.y += 6


def badge(left: float, top: float, item: int, colour: Colour, size: float) -> tuple[str, float]:
    """A finding's number on its colour, and the width that it takes."""
    width = width_of(str(item), size, "B") + size * 0.6
    drawing = fill((left, top, left + width, top + size * 1.2), colour)
    return drawing + write(left + size * 0.3, top + size * 0.95, str(item), size, WHITE, "B"), width


def legend(left: float, top: float, size: float, result: Outcome) -> tuple[str, float]:
    """A sample of each kind of mark, in one line, and the width that it takes."""
    drawing, x = "", left
    shades = (*_STATUSES, "by-hand") if result.reviewed else _STATUSES
    for kind in (*shades, *reversed(SEVERITIES), "waived", *(["comment"] if result.reviewed else [])):
        name = kind.replace("-", " ")
        box = (x, top, x + width_of(name, size) + size, top + size * 1.4)
        drawing += fill(box, COLOURS[kind]) if kind in shades else outline(box, COLOURS[kind], 1)
        drawing += write(x + size / 2, top + size, name, size)
        x = box[2] + size * 0.7
    return drawing, x - left


def summary_pages(
    document: DocumentReport, result: Outcome, width: float, height: float, notice: str | None = None
) -> list[str]:
    flow = _Flow(width, height)
    flow.text("Check print", 18, font="B")
    flow.text(document.path, 11)
    flow.text(f"SHA-256 {document.sha256}", 7.5, _GREY)
    flow.y += 10
    verdict, *rest = result.summary
    flow.text(verdict, 11, font="B")
    for sentence in rest:
        flow.text(sentence)
    if notice:
        flow.y += 6
        flow.text(notice, font="B")

    flow.heading("Legend")
    flow.pages[-1] += legend(_MARGIN, flow.y + 2, 9, result)[0]
    flow.y += 20
    flow.text(
        "A shaded result was recomputed and agrees (verified), could not be recomputed (unchecked), or disagrees "
        "(mismatch). A box, numbered in the margin, is one of the comments below. "
        "Inputs are not marked: they were taken as given.",
        colour=_GREY,
    )
    if result.reviewed:
        flow.text(
            "Only the findings that the reviewer accepted are shown, so their numbers may have gaps, and the "
            "results of the others are not marked.",
            colour=_GREY,
        )

    if result.comments:
        flow.heading("Comments")
    for comment in result.comments:
        _comment(flow, comment)

    for title, is_geometry in (("Checks", False), ("Limits of geometry", True)):
        if checks := [check for check in document.checks if (check.kind == "geometry") == is_geometry]:
            flow.heading(title)
            _checks(flow, checks, result)

    footer = height - _MARGIN / 2
    return [page + write(_MARGIN, footer, wording.IMPRINT, 7.5, _GREY) for page in flow.pages]


def _checks(flow: _Flow, checks: Sequence[Check], result: Outcome) -> None:
    """A table without its empty columns. The names take the width that the figures leave."""
    rows = [_CHECK_HEADS, *(_check_cells(check, check in result.uncorrected) for check in checks)]
    columns = [column for column in zip(*rows, strict=True) if any(column[1:])]
    widths = [max(width_of(text, _TABLE_SIZE, "B") for text in column) + _TABLE_SIZE for column in columns]
    room = max(flow.width - 2 * _MARGIN - sum(widths), _NAME_WIDTH)
    for number, name in enumerate(["Check", *(check.name for check in checks)]):
        check = checks[number - 1] if number else None
        font = (
            "B"
            if not check or (check not in result.uncorrected and (check.governs or check.verdict == "fail"))
            else "F"
        )
        lines = list(wrapped(name, room - _TABLE_SIZE, _TABLE_SIZE, font))
        flow.need(len(lines) * _TABLE_SIZE * _LEADING)
        left, base = _MARGIN + room, flow.y + _TABLE_SIZE
        for column, width in zip(columns, widths, strict=True):
            flow.pages[-1] += write(left, base, column[number], _TABLE_SIZE, BLACK, font)
            left += width
        for line in lines:
            flow.text(line, _TABLE_SIZE, font=font)
        flow.y += 2


def _check_cells(check: Check, as_printed: bool) -> tuple[str, ...]:
    printed, corrected = wording.margin(check.margin), wording.margin(check.corrected_margin)
    return (
        *wording.check_sides(check),
        wording.check_utilisation(check),
        wording.check_safety_factor(check),
        printed,
        "" if as_printed or corrected == printed else corrected,
        "as printed" if as_printed else wording.check_verdict(check),
        str(check.location.page or ""),
    )


def _comment(flow: _Flow, comment: Comment) -> None:
    indent = 24
    lines = [line for text in comment.lines for line in wrapped(text, flow.width - 2 * _MARGIN - indent, 9)]
    # A comment stays on one page, unless it is very long.
    flow.need(min(len(lines) + 1, _LINES_KEPT_TOGETHER) * 9 * _LEADING)
    flow.pages[-1] += badge(_MARGIN, flow.y + 0.5, comment.item, comment.colour, 9)[0]
    flow.text(comment.title, colour=comment.colour, font="B", indent=indent)
    for line in comment.lines:
        if comment.finding and line in comment.finding.working:
            flow.text(line, 8.5, _GREY, indent=indent)
        else:
            flow.text(line, indent=indent)
    flow.y += 8
