"""A page whose unit is not the point gives the same boxes, marks and pictures as its twin in points."""

import base64
import io

import pypdfium2
import pytest
from PIL import Image, ImageChops, ImageStat
from reportlab.pdfbase.pdfmetrics import stringWidth

from auditor import audit
from auditor.formats.check_print import check_print
from auditor.formats.desk.pages import pages_of
from tests.auditor.formats.built_pdfs import encrypted, objects, with_streams, with_table

STRUCTURES = {
    "table": with_table,
    "streams": with_streams,
    "encrypted": lambda bodies: encrypted(with_table(bodies), "", "keeper", algorithm="AES-128"),
}


@pytest.fixture
def audited(write):
    return lambda data: audit(write("rod.pdf", data)).documents[0]


def difference(one, other):
    """The mean over all pixels, of 255."""
    assert one.size == other.size
    return ImageStat.Stat(ImageChops.difference(one.convert("L"), other.convert("L"))).mean[0]


@pytest.mark.parametrize("structure", STRUCTURES)
@pytest.mark.parametrize("unit", [0.5, 10, 100])
def test_boxes_are_in_points(structure, unit, audited):
    (finding,) = audited(STRUCTURES[structure](objects(unit=unit))).findings
    left, top, _, bottom = finding.location.bbox
    assert finding.value == 900
    assert left == pytest.approx(100 + stringWidth("Area, A = b * h = ", "Helvetica", 12), abs=0.1)
    # The third line's baseline is 160 points from the top.
    assert 148 < top < 153
    assert 160 < bottom < 164


@pytest.mark.parametrize(("entry", "factor"), [("6 0 R", 2), ("0", 1), ("-3", 1), ("(ten)", 1)])
def test_the_unit_may_be_a_reference_or_senseless(entry, factor, audited):
    plain, other = (audited(with_table(objects(page=page, more=["2"]))) for page in ("", f"/UserUnit {entry}"))
    expected = [side * factor for side in plain.findings[0].location.bbox]
    assert other.findings[0].location.bbox == pytest.approx(expected, abs=0.05)


@pytest.mark.parametrize("rotation", [0, 90, 180, 270])
def test_marks_and_pictures_land_on_their_values(rotation, audited):
    def pictures(unit):
        crop_box = " ".join(str(side / unit) for side in (40, 80, 560, 760))
        data = with_table(objects(page=f"/Rotate {rotation} /CropBox [{crop_box}]", unit=unit))
        document = audited(data)
        drawn = pages_of(data, None, document, ()).pages[1]
        # PDFium draws one unit as one point.
        page = pypdfium2.PdfDocument(check_print(data, document))[0].render(scale=unit).to_pil()
        left, top, right, bottom = document.findings[0].location.bbox
        marked = page.crop((round(left) - 8, round(top) - 8, round(right) + 8, round(bottom) + 8))
        return page, marked, Image.open(io.BytesIO(base64.b64decode(drawn.url.partition(",")[2])))

    for in_points, in_units in zip(pictures(1), pictures(8), strict=True):
        assert difference(in_points, in_units) < 1
