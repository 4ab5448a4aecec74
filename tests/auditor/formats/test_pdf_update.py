"""The check print keeps what the original had. It is read back with pypdf, strictly, and with PDFium."""

import io
import re

import pypdfium2
import pytest
from pypdf import PasswordType, PdfReader
from pypdf.constants import UserAccessPermissions

from auditor import AuditError
from auditor.formats.check_print import check_print
from tests.auditor.formats.built_pdfs import encrypted, objects, with_streams, with_table
from tests.auditor.samples import document

XMP = '<x:xmpmeta xmlns:x="adobe:ns:meta/">Job 4417</x:xmpmeta>'
FURNISHED = objects(
    catalogue="/Metadata 7 0 R /Outlines 8 0 R /AcroForm << /Fields [10 0 R] >> /Lang (en-GB) "
    "/Names << /EmbeddedFiles << /Names [(loads.csv) << /Type /Filespec /F (loads.csv) /EF << /F 11 0 R >> >>] >> >>",
    page="/Annots [10 0 R << /Subtype /Text /Rect [5 5 25 25] /Contents (Ask the yard) >>]",
    more=[
        "<< /Title (Hanger rod) /Author (R. Okafor) /Producer (Sheets 9) /Job (4417) >>",
        f"<< /Type /Metadata /Subtype /XML /Length {len(XMP)} >>\nstream\n{XMP}\nendstream",
        "<< /Type /Outlines /First 9 0 R /Last 9 0 R /Count 1 >>",
        "<< /Title (Section) /Parent 8 0 R /Dest [3 0 R /Fit] >>",
        "<< /Subtype /Widget /FT /Tx /T (checker) /V (M. Lund) /Rect [400 20 500 40] >>",
        "<< /Type /EmbeddedFile /Length 7 >>\nstream\ndead,12\nendstream",
    ],
)
TRAILER = "/Info 6 0 R /ID [<00ff10> <00ff10>]"
ORIGINAL = with_table(FURNISHED, TRAILER)
ALGORITHMS = ["RC4-40", "RC4-128", "AES-128", "AES-256-R5", "AES-256"]
BOOKMARK = "Check print: summary and comments"
JUNK = b"Content-Type: application/pdf\r\n\xff\r\n"


def assert_whole(data, password=None, strict=True):
    reader = PdfReader(io.BytesIO(data), strict=strict, password=password)
    assert reader.metadata == {"/Title": "Hanger rod", "/Author": "R. Okafor", "/Producer": "Sheets 9", "/Job": "4417"}
    assert reader.root_object["/Metadata"].get_data() == XMP.encode()
    assert reader.root_object["/Lang"] == "en-GB"
    marks = [(item.title, reader.get_destination_page_number(item)) for item in reader.outline]
    assert marks == [("Section", 0), (BOOKMARK, 1)]
    assert reader.get_form_text_fields() == {"checker": "M. Lund"}
    assert reader.attachments["loads.csv"] == [b"dead,12"]
    _, note, first, *others = (each.get_object() for each in reader.pages[0]["/Annots"])
    assert (note["/Contents"], first["/Subj"], len(others)) == ("Ask the yard", "Mismatch", 6)

    viewer = pypdfium2.PdfDocument(data, password=password)
    assert viewer.get_metadata_value("Title") == "Hanger rod"
    assert [item.get_title() for item in viewer.get_toc()] == ["Section", BOOKMARK]
    page, summary = (each.get_textpage().get_text_range() for each in viewer)
    assert "Depth, h = 30 mm" in page
    assert "Failed: 1 error" in summary
    if strict:
        assert pypdfium2.raw.FPDF_DocumentHasValidCrossReferenceTable(viewer)
    return reader


@pytest.mark.parametrize("write", [with_table, with_streams])
def test_metadata_bookmarks_forms_and_attachments_stay(write):
    original = write(FURNISHED, TRAILER)
    data = check_print(original, document())
    assert data.startswith(original)
    assert (b"\nxref\n" in data) == (write is with_table)
    first, second = assert_whole(data).trailer["/ID"]
    assert first.original_bytes == b"\x00\xff\x10" != second.original_bytes


@pytest.mark.parametrize("algorithm", ALGORITHMS)
@pytest.mark.parametrize("given", ["reader", "keeper"])
def test_both_passwords_and_the_permissions_stay_whichever_was_given(algorithm, given):
    original = encrypted(
        ORIGINAL, "reader", "keeper", algorithm=algorithm, permissions_flag=UserAccessPermissions.PRINT
    )
    data = check_print(original, document(), given)
    assert data.startswith(original)
    assert b"Mismatch" not in data
    assert b"Multiply gs" not in data
    outcomes = [PdfReader(io.BytesIO(data)).decrypt(password) for password in ("", "reader", "keeper")]
    assert outcomes == [PasswordType.NOT_DECRYPTED, PasswordType.USER_PASSWORD, PasswordType.OWNER_PASSWORD]
    for password in ("reader", "keeper"):
        assert assert_whole(data, password).user_access_permissions == UserAccessPermissions.PRINT


@pytest.mark.parametrize("algorithm", ALGORITHMS)
@pytest.mark.parametrize("given", [None, "meant for another file"])
def test_a_restricted_file_that_opens_freely_stays_restricted(algorithm, given):
    original = encrypted(ORIGINAL, "", "keeper", algorithm=algorithm, permissions_flag=UserAccessPermissions.PRINT)
    reader = assert_whole(check_print(original, document(), given), "")
    assert reader.user_access_permissions == UserAccessPermissions.PRINT
    assert reader.decrypt("keeper") == PasswordType.OWNER_PASSWORD


@pytest.mark.parametrize("algorithm", ["AES-128", "AES-256"])
def test_a_password_need_not_be_ascii(algorithm):
    assert_whole(check_print(encrypted(ORIGINAL, "Träger", algorithm=algorithm), document(), "Träger"), "Träger")


def test_a_wrong_password_is_a_clear_error():
    with pytest.raises(AuditError, match=r"bar\.pdf: no check print.*the password does not open it"):
        check_print(encrypted(ORIGINAL, "reader"), document(), "guess")


@pytest.mark.parametrize("write", [with_table, with_streams])
def test_bytes_put_before_the_header_are_dropped(write):
    data = check_print(JUNK + write(FURNISHED, TRAILER), document())
    assert data.startswith(write(FURNISHED, TRAILER))
    assert_whole(data)


def test_bytes_before_the_header_of_an_encrypted_file():
    assert_whole(check_print(JUNK + encrypted(ORIGINAL, "reader", algorithm="AES-128"), document(), "reader"), "reader")


def test_bytes_before_the_header_stay_if_the_offsets_count_them():
    original = with_table(FURNISHED, TRAILER, before=JUNK)
    data = check_print(original, document())
    assert data.startswith(original)
    assert_whole(data, strict=False)


@pytest.mark.parametrize(
    "damaged",
    [
        re.sub(rb"startxref\n\d+", b"startxref\n17", ORIGINAL),
        re.sub(rb"startxref\n\d+", b"startxref\n17", with_streams(FURNISHED, TRAILER)),
        ORIGINAL.replace(b"4 0 obj", b"% every later offset is now wrong\n4 0 obj"),
        ORIGINAL.replace(b"0000000009 00000 n", b"0000000031 00000 n"),
        ORIGINAL.partition(b"startxref")[0],
    ],
    ids=["start", "start of streams", "shifted", "one offset", "no ending"],
)
def test_wrong_cross_references_are_replaced_by_right_ones(damaged):
    data = check_print(damaged, document())
    assert data.startswith(damaged)
    assert_whole(data)


def test_a_check_print_can_be_updated_again():
    twice = check_print(check_print(with_streams(FURNISHED, TRAILER), document()), document())
    reader = PdfReader(io.BytesIO(twice), strict=True)
    assert (reader.metadata.title, len(reader.pages), len(reader.outline)) == ("Hanger rod", 3, 3)


def test_pages_that_share_their_annotations_do_not_share_the_marks():
    bodies = objects(page="/Annots 6 0 R", more=["[]", "<< /Type /Page /Parent 2 0 R /Annots 6 0 R >>"])
    bodies[1] = bodies[1].replace("[3 0 R] /Count 1", "[3 0 R 7 0 R] /Count 2")
    pages = PdfReader(io.BytesIO(check_print(with_table(bodies), document()))).pages
    assert [len(page["/Annots"]) for page in pages[:2]] == [7, 0]


@pytest.mark.parametrize(
    ("outlines", "titles"), [("null", []), ("99 0 R", []), ("<< >>", []), ("<< /First 6 0 R >>", ["Loop"])]
)
def test_malformed_bookmarks_do_not_prevent_the_print(outlines, titles):
    original = with_table(objects(f"/Outlines {outlines}", more=["<< /Title (Loop) /Next 6 0 R >>"]))
    viewer = pypdfium2.PdfDocument(check_print(original, document()))
    assert [item.get_title() for item in viewer.get_toc()] == [*titles, BOOKMARK]
