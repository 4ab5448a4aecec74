"""The check print: a copy of the PDF with standard annotations on its values, and a summary at the end."""

import logging
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from typing import Any

from pypdf import PageObject, generic

from auditor.config.reviews import Review
from auditor.formats.canvas import FONTS, WHITE, fill, outline, width_of, write
from auditor.formats.comments import Comment, Outcome, outcome
from auditor.formats.palette import COLOURS, Colour
from auditor.formats.pdf_update import Update, array, entry, stream
from auditor.formats.signatures import signature_notice
from auditor.formats.summary_sheet import badge, legend, summary_pages
from auditor.model import wording
from auditor.model.errors import AuditError
from auditor.model.folds import Folds
from auditor.model.report import DocumentReport, Value
from auditor.model.streams import printable
from parsers.model.boxes import Box
from parsers.readers.pdf.extract.user_unit import unit_of
from parsers.readers.pdf.model.frame import Frame, invert, multiply

_PRINTED = 4
_BADGE = 8
_EDGE = 14
_BORDER = 1.2
_A4, _LETTER = (595, 842), (612, 792)


def check_print(
    pdf: bytes, document: DocumentReport, password: str | None = None, review: Review | None = None
) -> bytes:
    """With a review, it holds only the findings that were accepted, and the reviewer's ticks and comments."""
    result = outcome(document, review).accepted()
    with _updating(pdf, document, password) as update:
        _mark_up(update, document, result)
        return update.written()


def broken_signature(pdf: bytes, document: DocumentReport, password: str | None = None) -> str | None:
    """What the check print does to the original's signature or certification, if it has one."""
    with _updating(pdf, document, password) as update:
        return signature_notice(update.reader.root_object)


@contextmanager
def _updating(pdf: bytes, document: DocumentReport, password: str | None) -> Iterator[Update]:
    # pypdf logs each flaw that it repairs, which is not the user's concern.
    logging.getLogger("pypdf").setLevel(logging.CRITICAL)
    try:
        yield Update(pdf, password)
    except Exception as error:  # On a malformed file pypdf raises errors of every kind.
        raise AuditError(f"{document.path}: no check print could be made of this PDF ({error})") from error


def _mark_up(update: Update, document: DocumentReport, result: Outcome) -> None:
    fonts = {
        name: {"Type": "/Font", "Subtype": "/Type1", "BaseFont": f"/{font}", "Encoding": "/WinAnsiEncoding"}
        for name, font in FONTS.items()
    }
    resources = update.add({"Font": fonts, "ExtGState": {"Multiply": {"BM": "/Multiply"}}})
    sheets = {number: _Sheet(update, page, resources) for number, page in enumerate(update.reader.pages, 1)}

    for value, status in _shaded(document, result):
        if value.location.page in sheets and value.location.bbox:
            _mark_value(sheets[value.location.page], value, status, value.location.bbox)
    for comment in result.comments:
        _mark_comment(sheets.get(comment.location.page or 1, sheets[1]), comment)
    _mark_legend(sheets[1], document, result)
    for sheet in sheets.values():
        sheet.attach()

    size = _LETTER if round(min(sheets[1].size)) == _LETTER[0] else _A4
    drawings = summary_pages(document, result, *size, signature_notice(update.reader.root_object))
    pages = _append_pages(update, drawings, size, resources)
    _append_bookmark(update, "Check print: summary and comments", pages[0])


def _shaded(document: DocumentReport, result: Outcome) -> Iterator[tuple[Value, str]]:
    """Each result with its shade. A mismatch is a finding in all but name, so in a review it needs one accepted."""
    findings = [comment.finding for comment in result.comments if comment.finding]
    folds = Folds(document)
    upheld = {each.subject for finding in findings for each in (finding, *folds.repeats(finding))}
    for position, value in enumerate(document.values):
        is_withdrawn = result.reviewed and value.status == "mismatch" and position not in upheld
        if value.status != "input" and not is_withdrawn:
            yield value, "by-hand" if position in result.by_hand else value.status


def _append_pages(
    update: Update, drawings: Sequence[str], size: tuple[int, int], resources: object
) -> Sequence[object]:
    tree, box = update.reader.root_object.raw_get("/Pages"), [0, 0, *size]
    # The page tree may hand down a rotation and a crop box.
    common = {"Type": "/Page", "Parent": tree, "Resources": resources, "Rotate": 0, "MediaBox": box, "CropBox": box}
    contents = [stream(f"1 0 0 -1 0 {size[1]} cm\n{drawing}".encode("ascii"), {}) for drawing in drawings]
    pages = [update.add(common | {"Contents": update.add(content)}) for content in contents]
    update.change(tree, {"Kids": [*array(tree, "/Kids"), *pages], "Count": len(update.reader.pages) + len(pages)})
    return pages


def _append_bookmark(update: Update, title: str, page: object) -> None:
    catalogue = update.reader.trailer.raw_get("/Root")
    outlines = _linked(catalogue, "/Outlines")
    if outlines is None:
        direct = entry(catalogue, "/Outlines")
        outlines = update.add(direct if isinstance(direct, dict) else {"Type": "/Outlines"})
        update.change(catalogue, {"Outlines": outlines})
    # Viewers follow the chain, whatever /Last says. A malformed one may run in a circle.
    chain, link = {}, _linked(outlines, "/First")
    while link is not None and link.idnum not in chain:
        chain[link.idnum], link = link, _linked(link, "/Next")

    item = update.add({"Title": generic.TextStringObject(title), "Parent": outlines, "Dest": [page, "/Fit"]})
    if chain:
        *_, last = chain.values()
        update.change(last, {"Next": item})
        update.change(item, {"Prev": last})
    else:
        update.change(outlines, {"First": item})
    shown = entry(outlines, "/Count")
    update.change(outlines, {"Last": item, "Count": max(shown if isinstance(shown, int) else 0, len(chain)) + 1})


def _linked(holder: Any, key: str) -> generic.IndirectObject | None:
    """The reference under `key`, if it leads to a dictionary."""
    link = holder.get_object().get(key)
    return link if isinstance(link, generic.IndirectObject) and isinstance(link.get_object(), dict) else None


class _Sheet:
    """A page as it is displayed, cropped and rotated, and in points, which is how a report measures its boxes."""

    def __init__(self, update: Update, page: PageObject, resources: generic.PdfObject) -> None:
        self.update, self.page, self.resources = update, page, resources
        self.badges: list[Box] = []
        self.marks: list[generic.IndirectObject] = []
        self.unit = unit = unit_of(page)
        media, crop = _ordered(page.mediabox), _ordered(page.cropbox)
        (x0, y0), (x1, y1) = map(max, media[:2], crop[:2]), map(min, media[2:], crop[2:])
        frame = Frame((x0 * unit, y0 * unit, x1 * unit, y1 * unit), int(page.rotation) // 90)
        self.size = frame.size
        self.matrix = multiply(invert(frame.matrix), (1 / unit, 0, 0, 1 / unit, 0, 0))

    def corners(self, box: Box) -> list[float]:
        """Top left, top right, bottom left and bottom right, in the page's own coordinates."""
        a, b, c, d, e, f = self.matrix
        return [part for y in box[1::2] for x in box[::2] for part in (a * x + c * y + e, b * x + d * y + f)]

    def annotate(self, box: Box, drawing: str, lines: Sequence[str], entries: Mapping[str, object]) -> object:
        """Add an annotation that looks like `drawing` and says `lines`, and return a reference to it."""
        corners = self.corners(box)
        rectangle = _ordered(corners[:2] + corners[6:])
        form = {"Type": "/XObject", "Subtype": "/Form", "BBox": rectangle, "Resources": self.resources}
        placed = f"{' '.join(f'{part:.9f}' for part in self.matrix)} cm\n{drawing}"
        common = {
            "Type": "/Annot",
            "Rect": rectangle,
            "F": _PRINTED,
            "T": generic.TextStringObject("calc-audit"),
            "Contents": generic.TextStringObject("\r".join(map(printable, lines))),
            "AP": {"N": self.update.add(stream(placed.encode("ascii"), form))},
            "P": self.page.indirect_reference,
        }
        self.marks.append(self.update.add(common | dict(entries)))
        return self.marks[-1]

    def attach(self) -> None:
        """List the marks after the page's own annotations, in a new array: pages may share theirs."""
        if not self.marks:
            return
        if self.page.indirect_reference is None:
            raise ValueError("a page is not an object of its own")
        self.update.change(self.page.indirect_reference, {"Annots": [*array(self.page, "/Annots"), *self.marks]})


def _mark_value(sheet: _Sheet, value: Value, status: str, bbox: Box) -> None:
    box, colour = _grown(bbox, 1), COLOURS[status]
    subject = "Checked by hand" if status == "by-hand" else status.capitalize()
    lines = [f"{subject}: {wording.value_name(value)} = {wording.printed(value)}"]
    lines += filter(None, (value.working, wording.value_detail(value)))
    entries = {"Subtype": "/Highlight", "QuadPoints": sheet.corners(box), **_style(subject, colour)}
    sheet.annotate(box, "/Multiply gs\n" + fill(box, colour), lines, entries)


def _mark_comment(sheet: _Sheet, comment: Comment) -> None:
    """A box around the place, and the comment's number in the margin, where it hides nothing."""
    item, colour, bbox, finding = comment.item, comment.colour, comment.location.bbox, comment.finding
    lines = [f"{item}. {comment.title}", *comment.lines]
    kind = f"{'Waived' if finding.waiver else finding.severity.capitalize()}: {finding.rule}" if finding else "Comment"
    style = _style(f"{item}. {kind}", colour)
    number = {"Subtype": "/Stamp", "Name": "/CommentNumber", **style}
    if bbox:
        entries = {"Subtype": "/Square", "BS": {"W": _BORDER / sheet.unit}, **style}
        frame = sheet.annotate(_grown(bbox, 2.6), outline(_grown(bbox, 2), colour, _BORDER), lines, entries)
        # Viewers list a group as one comment.
        number |= {"IRT": frame, "RT": "/Group"}

    width, height = badge(0, 0, item, colour, _BADGE)[1], _BADGE * 1.2
    top = max(0, bbox[1] - 1) if bbox else 28
    left = max((taken[2] + 1 for taken in sheet.badges if abs(taken[1] - top) < height), default=_EDGE)
    sheet.badges.append((left, top, left + width, top + height))
    sheet.annotate(sheet.badges[-1], badge(left, top, item, colour, _BADGE)[0], lines[:1] if bbox else lines, number)


def _mark_legend(sheet: _Sheet, document: DocumentReport, result: Outcome) -> None:
    """One line in the top margin of the first page."""
    caption = f"{'Reviewed.' if result.reviewed else result.summary[0]} Summary and comments follow the last page."
    size = min(7.0, (sheet.size[0] - 32) / (legend(0, 0, 1, result)[1] + width_of(caption, 1, "B") + 1))
    samples, width = legend(16, 11, size, result)
    box = (_EDGE, 9, 18 + width + width_of(caption, size, "B"), 13 + size * 1.4)
    drawing = fill(box, WHITE) + samples + write(16 + width, 11 + size, caption, size, font="B")
    key = "Green: verified. Grey: unchecked. Pink: mismatch. Numbered box: a comment."
    key += " Blue: checked by hand." if result.reviewed else ""
    lines = [*result.summary, key, f"SHA-256 {document.sha256}", wording.IMPRINT]
    entries = {"Subtype": "/Stamp", "Name": "/CheckPrint", **_style("Legend and summary", COLOURS["verified"])}
    sheet.annotate(box, drawing, lines, entries)


def _style(subject: str, colour: Colour) -> dict[str, object]:
    return {"Subj": generic.TextStringObject(subject), "C": [part / 255 for part in colour]}


def _grown(box: Sequence[float], by: float) -> Box:
    return box[0] - by, box[1] - by, box[2] + by, box[3] + by


def _ordered(box: Sequence[float]) -> Box:
    x0, y0, x1, y1 = map(float, box)
    return min(x0, x1), min(y0, y1), max(x0, x1), max(y0, y1)
