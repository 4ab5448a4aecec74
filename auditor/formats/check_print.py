"""The check print: a copy of the PDF with standard annotations on its values, and a summary at the end."""

import io
import logging
from collections.abc import Mapping, Sequence
from typing import Any

from pypdf import PageObject, PdfReader, PdfWriter, generic

from auditor.formats.canvas import FONTS, WHITE, fill, outline, width_of, write
from auditor.formats.palette import COLOURS, Colour, colour_of
from auditor.formats.summary_sheet import badge, legend, summary_pages
from auditor.model import wording
from auditor.model.errors import AuditError
from auditor.model.report import DocumentReport, Finding, Value
from auditor.model.streams import printable
from parsers.model.boxes import Box

Matrix = tuple[float, float, float, float, float, float]
_PRINTED = 4
_BADGE = 8
_EDGE = 14
_A4, _LETTER = (595, 842), (612, 792)


def check_print(pdf: bytes, document: DocumentReport, password: str | None = None) -> bytes:
    # pypdf logs each flaw that it repairs, which is not the user's concern.
    logging.getLogger("pypdf").setLevel(logging.CRITICAL)
    try:
        writer = _copy(pdf, password)
        _mark_up(writer, document)
        output = io.BytesIO()
        writer.write(output)
    except Exception as error:  # On a malformed file pypdf raises errors of every kind.
        raise AuditError(f"{document.path}: no check print could be made of this PDF ({error})") from error
    return output.getvalue()


def _copy(pdf: bytes, password: str | None) -> PdfWriter:
    reader = PdfReader(io.BytesIO(pdf))
    if not reader.is_encrypted:
        # An incremental update leaves the original bytes, and any signature over them, in place.
        return PdfWriter(reader, incremental=True)
    opens_freely = reader.decrypt("")
    if not opens_freely:
        reader.decrypt(password or "")
    writer = PdfWriter(clone_from=reader)
    if not opens_freely:
        writer.encrypt(password or "", algorithm="AES-256")
    return writer


def _mark_up(writer: PdfWriter, document: DocumentReport) -> None:
    fonts = {
        name: {"Type": "/Font", "Subtype": "/Type1", "BaseFont": f"/{font}", "Encoding": "/WinAnsiEncoding"}
        for name, font in FONTS.items()
    }
    resources = _add(writer, _pdf({"Font": fonts, "ExtGState": {"Multiply": {"BM": "/Multiply"}}}))
    sheets = {number: _Sheet(writer, page, resources) for number, page in enumerate(writer.pages, 1)}

    for value in document.values:
        if value.status != "input" and value.location.page in sheets and value.location.bbox:
            _mark_value(sheets[value.location.page], value, value.location.bbox)
    for item, finding in enumerate((*document.findings, *document.waived), 1):
        _mark_finding(sheets.get(finding.location.page or 1, sheets[1]), item, finding)
    _mark_legend(sheets[1], document)

    width, height = _LETTER if round(min(sheets[1].size)) == _LETTER[0] else _A4
    for drawing in summary_pages(document, width, height):
        page = writer.add_blank_page(width, height)
        content = _add(writer, _stream(f"1 0 0 -1 0 {height} cm\n{drawing}", {}))
        # The page tree may hand down a rotation and a crop box.
        page.update(_pdf({"Contents": content, "Resources": resources, "Rotate": 0, "CropBox": [0, 0, width, height]}))
    writer.add_outline_item(title="Check print: summary and comments", page_number=len(sheets))


class _Sheet:
    """A page as it is displayed, cropped and rotated, which is how a report measures its boxes."""

    def __init__(self, writer: PdfWriter, page: PageObject, resources: generic.PdfObject) -> None:
        self.writer, self.page, self.resources = writer, page, resources
        self.badges: list[Box] = []
        media, crop = _ordered(page.mediabox), _ordered(page.cropbox)
        (x0, y0), (x1, y1) = map(max, media[:2], crop[:2]), map(min, media[2:], crop[2:])
        turns = int(page.rotation) // 90 % 4
        self.size = (y1 - y0, x1 - x0) if turns % 2 else (x1 - x0, y1 - y0)
        matrices = ((1, 0, 0, -1, x0, y1), (0, 1, 1, 0, x0, y0), (-1, 0, 0, 1, x1, y0), (0, -1, -1, 0, x1, y1))
        self.matrix: Matrix = matrices[turns]

    def corners(self, box: Box) -> list[float]:
        """Top left, top right, bottom left and bottom right, in the page's own coordinates."""
        a, b, c, d, e, f = self.matrix
        return [part for y in box[1::2] for x in box[::2] for part in (a * x + c * y + e, b * x + d * y + f)]

    def annotate(self, box: Box, drawing: str, lines: Sequence[str], entries: Mapping[str, object]) -> object:
        """Add an annotation that looks like `drawing` and says `lines`, and return a reference to it."""
        corners = self.corners(box)
        rectangle = _ordered(corners[:2] + corners[6:])
        form = {"Type": "/XObject", "Subtype": "/Form", "BBox": rectangle, "Resources": self.resources}
        appearance = _stream(f"{' '.join(f'{part:.3f}' for part in self.matrix)} cm\n{drawing}", form)
        common = {
            "Type": "/Annot",
            "Rect": rectangle,
            "F": _PRINTED,
            "T": generic.TextStringObject("calc-audit"),
            "Contents": generic.TextStringObject("\r".join(map(printable, lines))),
            "AP": {"N": _add(self.writer, appearance)},
        }
        return self.writer.add_annotation(self.page, _pdf(common | dict(entries))).indirect_reference


def _mark_value(sheet: _Sheet, value: Value, bbox: Box) -> None:
    box, colour = _grown(bbox, 1), COLOURS[value.status]
    lines = [f"{value.status.capitalize()}: {wording.value_name(value)} = {wording.printed(value)}"]
    lines += filter(None, (value.working, wording.value_detail(value)))
    entries = {"Subtype": "/Highlight", "QuadPoints": sheet.corners(box), **_style(value.status.capitalize(), colour)}
    sheet.annotate(box, "/Multiply gs\n" + fill(box, colour), lines, entries)


def _mark_finding(sheet: _Sheet, item: int, finding: Finding) -> None:
    """A box around the place, and the finding's number in the margin, where it hides nothing."""
    colour, bbox = colour_of(finding), finding.location.bbox
    lines = [f"{item}. {wording.title(finding)}", *wording.comment(finding)]
    style = _style(f"{item}. {'Waived' if finding.waiver else finding.severity.capitalize()}: {finding.rule}", colour)
    number = {"Subtype": "/Stamp", "Name": "/CommentNumber", **style}
    if bbox:
        entries = {"Subtype": "/Square", "BS": {"W": 1.2}, **style}
        frame = sheet.annotate(_grown(bbox, 2.6), outline(_grown(bbox, 2), colour, 1.2), lines, entries)
        # Viewers list a group as one comment.
        number |= {"IRT": frame, "RT": "/Group"}

    width, height = badge(0, 0, item, colour, _BADGE)[1], _BADGE * 1.2
    top = max(0, bbox[1] - 1) if bbox else 28
    left = max((taken[2] + 1 for taken in sheet.badges if abs(taken[1] - top) < height), default=_EDGE)
    sheet.badges.append((left, top, left + width, top + height))
    sheet.annotate(sheet.badges[-1], badge(left, top, item, colour, _BADGE)[0], lines[:1] if bbox else lines, number)


def _mark_legend(sheet: _Sheet, document: DocumentReport) -> None:
    """One line in the top margin of the first page."""
    caption = f"{wording.document_verdict(document)} Summary and comments follow the last page."
    size = min(7.0, (sheet.size[0] - 32) / (legend(0, 0, 1)[1] + width_of(caption, 1, "B") + 1))
    samples, width = legend(16, 11, size)
    box = (_EDGE, 9, 18 + width + width_of(caption, size, "B"), 13 + size * 1.4)
    drawing = fill(box, WHITE) + samples + write(16 + width, 11 + size, caption, size, font="B")
    key = "Green: verified. Grey: unchecked. Pink: mismatch. Numbered box: a comment."
    lines = [*wording.summary(document), key, f"SHA-256 {document.sha256}", wording.IMPRINT]
    entries = {"Subtype": "/Stamp", "Name": "/CheckPrint", **_style("Legend and summary", COLOURS["verified"])}
    sheet.annotate(box, drawing, lines, entries)


def _style(subject: str, colour: Colour) -> dict[str, object]:
    return {"Subj": generic.TextStringObject(subject), "C": [part / 255 for part in colour]}


def _grown(box: Sequence[float], by: float) -> Box:
    return box[0] - by, box[1] - by, box[2] + by, box[3] + by


def _ordered(box: Sequence[float]) -> Box:
    x0, y0, x1, y1 = map(float, box)
    return min(x0, x1), min(y0, y1), max(x0, x1), max(y0, y1)


def _stream(drawing: str, entries: Mapping[str, object]) -> generic.StreamObject:
    stream = generic.DecodedStreamObject()
    stream.set_data(drawing.encode("ascii"))
    stream.update(_pdf(entries))
    return stream


def _add(writer: PdfWriter, content: generic.PdfObject) -> generic.IndirectObject:
    # A stream must be an indirect object, and pypdf has no public way to make one.
    return writer._add_object(content)


def _pdf(content: object) -> Any:
    """Plain data as PDF objects. A plain string is a name."""
    match content:
        case generic.PdfObject():
            return content
        case dict():
            return generic.DictionaryObject({generic.NameObject(f"/{key}"): _pdf(content[key]) for key in content})
        case list() | tuple():
            return generic.ArrayObject(map(_pdf, content))
        case str():
            return generic.NameObject(content)
        case int():
            return generic.NumberObject(content)
        case _:
            return generic.FloatObject(f"{content:.3f}")
