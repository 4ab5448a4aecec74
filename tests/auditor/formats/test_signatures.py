import pytest
from pypdf import PdfReader

from tests.auditor.formats.built_pdfs import encrypted, objects, with_table


def signed(catalogue="", value="/V 8 0 R", level=1):
    """The field is a child of another, which it wrongly lists as a child of its own."""
    fields = ["<< /T (approvals) /Kids [7 0 R] >>", f"<< /FT /Sig /T (checker) /Kids [6 0 R] {value} >>"]
    reference = f"/Reference [<< /TransformMethod /DocMDP /TransformParams << /P {level} >> >>]" if catalogue else ""
    signature = f"<< /Type /Sig /ByteRange [0 10 20 30] /Contents <3082> {reference} >>"
    return with_table(objects(f"/AcroForm << /Fields [6 0 R] >> {catalogue}", more=[*fields, signature]))


@pytest.mark.parametrize(
    ("original", "said"),
    [
        (signed(), "The original is signed."),
        (encrypted(signed(), "", "keeper", algorithm="AES-256"), "The original is signed."),
        *((signed("/Perms << /DocMDP 8 0 R >>", level=level), "The original is certified.") for level in (1, 2, 3)),
        (signed("/Perms << /UR3 8 0 R >>", value=""), "usage rights"),
    ],
    ids=["signed", "restricted", "no changes", "forms", "comments", "usage rights"],
)
def test_the_command_and_the_print_say_what_becomes_of_a_signature(original, said, run, write, folder):
    write("rod.pdf", original)
    done = run("rod.pdf", "--annotate", "marked.pdf")
    assert done.code == 1
    assert [line.startswith("audit: marked.pdf: ") for line in done.err.splitlines() if said in line] == [True]
    assert (folder / "marked.pdf").read_bytes().startswith(original)
    assert said in PdfReader("marked.pdf").pages[1].extract_text()


def test_an_empty_signature_field_is_no_signature(run, write):
    write("rod.pdf", signed(value=""))
    assert run("rod.pdf", "--annotate", "marked.pdf").err == "Wrote marked.pdf.\n"
