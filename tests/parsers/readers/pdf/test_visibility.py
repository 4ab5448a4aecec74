"""What is read is what a person sees."""

import io

import pytest
from pypdf import PdfWriter

from parsers.readers.pdf import reader
from parsers.readers.pdf.reader import read_pdf

RESOURCES = (
    "/Font << /F << /Type /Font /Subtype /Type1 /BaseFont /Helvetica >> >> /XObject << /X 5 0 R /Scan 8 0 R >> "
    "/ExtGState << /Clear << /ca 0 >> /Pale << /ca 0.3 >> /Marker << /BM /Multiply >> >> "
    "/Properties << /Off 6 0 R /On 7 0 R >> /Shading << /S << /ShadingType 2 /ColorSpace /DeviceGray "
    "/Coords [0 0 600 0] /Function << /FunctionType 2 /Domain [0 1] /N 1 /C0 [0] /C1 [0.4] >> >> >>"
)
LAYERS = "/OCProperties << /OCGs [6 0 R 7 0 R] /D << /OFF [6 0 R] >> >>"
FIRST, SECOND = "Sling load, T = 46 kN", "Hook load, H = 92 kN"


def text(words, x=50, y=680):
    return f" BT /F 10 Tf {x} {y} Td ({words}) Tj ET "


def built(content, form="", form_entries="/BBox [0 0 600 800]", annotation="", layers=False, page=""):
    """A page that shows FIRST and then `content`. It inherits its size and its resources."""

    def stream(entries, data):
        return f"<< {entries} /Length {len(data)} >>\nstream\n{data}\nendstream"

    annotations = f"/Annots [<< /Type /Annot {annotation} >>]" if annotation else ""
    objects = [
        f"<< /Type /Catalog /Pages 2 0 R {LAYERS if layers else ''} >>",
        f"<< /Type /Pages /Kids [3 0 R] /Count 1 /MediaBox [0 0 600 800] /Resources << {RESOURCES} >> >>",
        f"<< /Type /Page /Parent 2 0 R /Contents 4 0 R {annotations} {page} >>",
        stream("", text(FIRST, y=700) + content),
        stream(f"/Type /XObject /Subtype /Form {form_entries} /Resources << {RESOURCES} >>", form),
        "<< /Type /OCG /Name (Superseded) >>",
        "<< /Type /OCG /Name (Current) >>",
        stream("/Subtype /Image /Width 1 /Height 1 /ColorSpace /DeviceGray /BitsPerComponent 8", "z"),
    ]
    file, table = "%PDF-1.6\n", ""
    for number, body in enumerate(objects, 1):
        table += f"{len(file):010} 00000 n \n"
        file += f"{number} 0 obj\n{body}\nendobj\n"
    end = f"trailer\n<< /Size 9 /Root 1 0 R >>\nstartxref\n{len(file)}\n%%EOF"
    return f"{file}xref\n0 9\n0000000000 65535 f \n{table}{end}".encode()


def read(pdf, **options):
    document = read_pdf(pdf, **options)
    assert not [gap for gap in document.gaps if gap.kind != "picture"]
    return [" ".join(block.text.split()) for block in document.blocks]


LINE = text(SECOND)
UNSEEN = {
    "layer": built(f"/OC /Off BDC {LINE} EMC", layers=True),
    "form in a layer": built("/X Do", LINE, "/BBox [0 0 600 800] /OC 6 0 R", layers=True),
    "form marked as in a layer": built("/OC /Off BDC /X Do EMC", LINE, layers=True),
    "invisible": built(f"3 Tr {LINE}"),
    "invisible and longer than the rest": built(f"3 Tr {LINE} {text(SECOND, y=600)}"),
    "transparent": built(f"/Clear gs {LINE}"),
    "transparent form": built("/Clear gs /X Do", LINE),
    "clipped": built(f"0 0 40 40 re W n {LINE}"),
    "clipped form": built("0 0 40 40 re W n /X Do", LINE),
    "outside its form": built("/X Do", LINE, "/BBox [0 0 40 40]"),
    "white": built(f"1 g {LINE}"),
    "colour of its ground": built(f"1 1 0 rg 40 675 200 16 re f {LINE}"),
    "white patch": built(f"{LINE} 1 g 40 675 200 16 re f"),
    "black patch": built(f"{LINE} 40 675 200 16 re f"),
    "patch with six corners": built(f"{LINE} 0.8 g 40 675 m 240 675 l 245 683 l 240 691 l 40 691 l 35 683 l f"),
    "picture": built(f"{LINE} 200 0 0 16 40 675 cm /Scan Do"),
    "turned page": built(f"{LINE} 1 g 40 675 200 16 re f", page="/Rotate 90 /CropBox [20 300 500 750]"),
    "markup patch": built(LINE, annotation="/Subtype /Square /Rect [40 675 240 691] /IC [1 1 1]"),
}
SEEN = {
    "layer": built(f"/OC /On BDC {LINE} EMC", layers=True),
    "same text in two layers": built(f"/OC /Off BDC {LINE} EMC /OC /On BDC {LINE} EMC", layers=True),
    "other text in its place": built(
        f"/OC /On BDC {LINE} EMC /OC /Off BDC {text('Hook load, H = 29 kN')} EMC", layers=True
    ),
    "pale": built(f"/Pale gs {LINE}"),
    "white on black": built(f"40 675 200 16 re f 1 g {LINE}"),
    "white on a gradient": built(f"q 40 675 200 16 re W n /S sh Q 1 g {LINE}"),
    "white with an outline": built(f"1 g 2 Tr {LINE}"),
    "highlighted": built(f"{LINE} /Marker gs 1 1 0 rg 40 675 200 16 re f"),
    "patch in a layer that is off": built(f"{LINE} /OC /Off BDC 1 g 40 675 200 16 re f EMC", layers=True),
    "typed again on a patch": built(f"{LINE} 1 g 40 675 200 16 re f 0 g {LINE}"),
    "one number patched": built(text("Hook load, H = 57 kN") + "1 g 119.5 677 12 12 re f 0 g" + text("92", 120)),
    "turned page": built(f"40 675 200 16 re f 1 g {LINE}", page="/Rotate 270 /CropBox [20 300 500 750]"),
}


@pytest.mark.parametrize("name", UNSEEN)
def test_text_that_does_not_show_is_not_read(name):
    assert read(UNSEEN[name]) == [FIRST]


@pytest.mark.parametrize("name", SEEN)
def test_text_that_shows_is_read(name):
    assert read(SEEN[name]) == [FIRST, SECOND]


def test_layers_are_honoured_in_an_encrypted_file():
    writer = PdfWriter(clone_from=io.BytesIO(UNSEEN["layer"]))
    writer.encrypt("sesame", algorithm="AES-128")
    writer.write(file := io.BytesIO())
    assert read(file.getvalue(), password="sesame") == [FIRST]


def test_a_line_in_a_layer_that_is_off_makes_no_fraction():
    content = text("k =", 50, 650) + text("18", 70, 657) + text("12", 70, 643) + "/OC /{} BDC 69 653 m 82 653 l S EMC"
    assert read(built(content.format("On"), layers=True))[1:] == ["k = {18/12}"]
    assert "/" not in "".join(read(built(content.format("Off"), layers=True)))


def test_a_number_that_runs_out_of_its_clip_is_not_cut_short():
    content = "0 0 77 800 re W n" + text("u = 0.") + text("6", 75.6) + text("4", 81.2)
    assert read(built(content)) == [FIRST, "u = 0.64"]


def test_a_bracket_that_a_shape_cuts_off_is_kept():
    assert read(built(text("\\(3 + 4\\) x 2") + "1 g 45 675 8.3 16 re f")) == [FIRST, "(3 + 4) x 2"]


@pytest.mark.parametrize("layer", ["q 600 0 0 800 0 0 cm /Scan Do Q 3 Tr {}", "{} 600 0 0 800 0 0 cm /Scan Do"])
def test_the_text_layer_of_a_scan_is_read_over_it_or_under_it(layer, monkeypatch):
    monkeypatch.setattr(reader, "_find_engine", lambda: None)
    blocks = read_pdf(built(layer.format(LINE))).blocks
    assert [(block.text, block.cells[0].recognised) for block in blocks] == [(FIRST, True), (SECOND, True)]


BOX = "/Rect [118 674 190 689]"
LOOK = {"form": text("92 kN", 2, 2), "form_entries": "/BBox [0 0 72 15]"}


@pytest.mark.parametrize(
    "annotation",
    [
        "/Subtype /Widget /FT /Tx /V (92 kN) /AP << /N 5 0 R >>",
        "/Subtype /Widget /FT /Tx /V (92 kN)",
        "/Subtype /FreeText /Contents (92 kN) /AP << /N 5 0 R >>",
        "/Subtype /FreeText /Contents (92 kN)",
    ],
)
def test_a_field_or_text_box_is_read_in_its_line(annotation):
    pdf = built(text("Hook load, H ="), annotation=f"{annotation} {BOX}", **LOOK)
    assert read(pdf) == [FIRST, SECOND]


def test_a_text_box_replaces_what_it_covers():
    pdf = built(
        text("Hook load, H = 57 kN"),
        "1 g 0 0 72 15 re f 0 g" + text("92 kN", 2, 5),
        "/BBox [0 0 72 15]",
        f"/Subtype /FreeText {BOX} /AP << /N 5 0 R >>",
    )
    assert read(pdf) == [FIRST, SECOND]


@pytest.mark.parametrize(
    "annotation",
    ["/Subtype /FreeText /F 2", "/Subtype /FreeText /F 32", "/Subtype /FreeText /OC 6 0 R", "/Subtype /Stamp"],
)
def test_hidden_markups_and_stamps_are_not_read(annotation):
    pdf = built("", annotation=f"{annotation} {BOX} /AP << /N 5 0 R >>", layers=True, **LOOK)
    assert read(pdf) == [FIRST]


@pytest.mark.parametrize(
    ("layer", "shown"), [("7 0 R", True), ("<< /OCGs [6 0 R 7 0 R] >>", True), ("<< /OCGs 6 0 R >>", False)]
)
def test_a_markup_follows_its_layer(layer, shown):
    annotation = f"/Subtype /FreeText /OC {layer} {BOX} /AP << /N 5 0 R >>"
    pdf = built("", annotation=annotation, layers=True, page=f"/Resources << {RESOURCES} >>", **LOOK)
    assert read(pdf) == ([FIRST, "92 kN"] if shown else [FIRST])


@pytest.mark.parametrize(("layer", "expected"), [("On", [FIRST, SECOND]), ("Off", [FIRST, "92 kN"])])
def test_a_page_may_have_both_layers_and_markups(layer, expected):
    content = f"/OC /{layer} BDC {text('Hook load, H =')} EMC"
    annotation = f"/Subtype /FreeText {BOX} /AP << /N 5 0 R >>"
    pdf = built(content, annotation=annotation, layers=True, page=f"/Resources << {RESOURCES} >>", **LOOK)
    assert read(pdf) == expected
