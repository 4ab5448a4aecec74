import io

import pypdfium2
import pytest
from PIL import ImageChops
from pypdf import PdfReader, PdfWriter
from pypdf.generic import RectangleObject

from auditor import AuditError, __version__
from auditor.formats.check_print import check_print
from auditor.formats.palette import COLOURS
from auditor.model.report import Location
from tests.auditor.samples import box, document, finding, hostile_report, pdf


def altered(change):
    writer = PdfWriter(clone_from=io.BytesIO(pdf()))
    change(writer)
    file = io.BytesIO()
    writer.write(file)
    return file.getvalue()


def annotations(data):
    return [each.get_object() for each in PdfReader(io.BytesIO(data)).pages[0]["/Annots"]]


def extent(data, colour):
    """The box that `colour` covers on the first page as a viewer shows it, below the legend."""
    picture = pypdfium2.PdfDocument(data)[0].render().to_pil().convert("RGB")
    picture.paste("white", (0, 0, picture.width, 40))
    bands = zip(picture.split(), colour, strict=True)
    red, green, blue = (band.point(lambda level, part=part: 255 * (abs(level - part) < 6)) for band, part in bands)
    return ImageChops.darker(ImageChops.darker(red, green), blue).getbbox()


def test_the_annotations_are_standard_and_hold_the_working():
    marks = annotations(check_print(pdf(), document()))
    assert [(mark["/Subtype"], mark["/Subj"]) for mark in marks] == [
        ("/Highlight", "Mismatch"),
        ("/Highlight", "Verified"),
        ("/Highlight", "Unchecked"),
        ("/Square", "1. Error: arithmetic.mismatch"),
        ("/Stamp", "1. Error: arithmetic.mismatch"),
        ("/Stamp", "2. Warning: labels.reused"),
        ("/Stamp", "Legend and summary"),
    ]
    assert all(mark["/AP"]["/N"].get_data() for mark in marks)
    assert "A = 20 mm × 30 mm\rLikely cause: 900 is h × h.\rEffect: σ rises" in marks[3]["/Contents"]


def test_the_original_bytes_stay_and_the_summary_follows():
    data = check_print(pdf(), document())
    assert data.startswith(pdf())
    _, summary = PdfReader(io.BytesIO(data)).pages
    wanted = ("Failed: 1 error", "Legend", "900 is h × h", document().sha256, __version__, "does not replace")
    assert all(text in summary.extract_text() for text in wanted)


@pytest.mark.parametrize("rotation", [0, 90, 180, 270])
def test_marks_land_on_their_boxes_on_rotated_and_cropped_pages(rotation):
    def turn(writer):
        writer.pages[0].cropbox = RectangleObject((30, 70, 550, 760))
        writer.pages[0].rotation = rotation
        del writer.pages[0]["/Contents"]

    data = check_print(altered(turn), document())
    left, top, right, bottom = box("P")
    assert extent(data, COLOURS["verified"]) == pytest.approx((left - 1, top - 1, right + 1, bottom + 1), abs=1)


def test_many_comments_run_on_to_further_pages():
    many = [finding(message=f"Remark {n}. " + "word " * 60, location=Location(page=1)) for n in range(30)]
    pages = PdfReader(io.BytesIO(check_print(pdf(), document(findings=many)))).pages
    assert len(pages) > 3
    assert "Remark 29." in pages[-1].extract_text()


def test_a_documents_text_stays_text():
    data = check_print(pdf(), hostile_report().documents[0])
    assert "<script>alert(1)</script>" in PdfReader(io.BytesIO(data)).pages[1].extract_text()


def test_the_copy_of_a_locked_file_is_locked_too():
    locked = altered(lambda writer: writer.encrypt("sesame", algorithm="AES-128"))
    reader = PdfReader(io.BytesIO(check_print(locked, document(), "sesame")))
    assert not reader.decrypt("")
    assert reader.decrypt("sesame")
    assert len(reader.pages[0]["/Annots"]) == 7


def test_a_damaged_file_is_a_clear_error():
    with pytest.raises(AuditError, match=r"bar\.pdf: no check print"):
        check_print(b"%PDF-1.7 and no more", document())
