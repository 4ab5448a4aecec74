import pytest

from auditor.run.assembly import audit_bytes
from parsers.readers.dispatch import read
from tests.parsers.readers.office.documents import equation, math, paragraph, run, shape, word_file
from tests.parsers.readers.text.outlines import outline

SUB, SUP = '<w:vertAlign w:val="subscript"/>', '<w:vertAlign w:val="superscript"/>'
HEADING = '<w:pPr><w:pStyle w:val="berschrift2"/></w:pPr>'
STYLES = '<w:style w:styleId="berschrift2"><w:name w:val="heading 2"/></w:style>'


def upright(text):
    return f'<m:r><m:rPr><m:sty m:val="p"/></m:rPr><m:t>{text}</m:t></m:r>'


def table(*rows):
    cells = ("".join(f"<w:tc>{paragraph(text)}</w:tc>" for text in row[1:]) for row in rows)
    return f"<w:tbl>{''.join(f'<w:tr>{row[0]}{inner}</w:tr>' for row, inner in zip(rows, cells, strict=True))}</w:tbl>"


BODIES = {
    "runs split in a number and in a subscript": (
        paragraph("b", run("e", SUB), run("ff", SUB), " = 1", "2.5 mm", run("2", SUP)),
        "b_{eff} = 12.5 mm^{2}",
    ),
    "the Symbol font": (
        paragraph(run("s", '<w:rFonts w:ascii="Symbol"/>'), '<w:r><w:sym w:font="Symbol" w:char="F0A3"/></w:r>', "3"),
        "σ≤3",
    ),
    "a heading in another language": (paragraph(HEADING, "Lasten"), "# Lasten"),
    "tracked changes are accepted": (
        paragraph("P = ", "<w:del><w:r><w:delText>40</w:delText></w:r></w:del>", f"<w:ins>{run('45')}</w:ins>", " kN"),
        "P = 45 kN",
    ),
    "a deleted paragraph mark joins two paragraphs": (
        paragraph("<w:pPr><w:rPr><w:del/></w:rPr></w:pPr>", "P = 4") + paragraph("5 kN"),
        "P = 45 kN",
    ),
    "hidden and struck-out text": (paragraph("t = ", run("9", "<w:vanish/>"), run("8", "<w:strike/>"), "7"), "t = 7"),
    "a table with a deleted row": (
        table(["", "Span", "6", "m"], ["<w:trPr><w:del/></w:trPr>", "Span", "5", "m"]),
        "| Span ¦ 6 ¦ m",
    ),
    "a text box is read once": (
        paragraph(
            "<w:r><mc:AlternateContent>"
            + "".join(
                f"<mc:{tag}><w:txbxContent>{paragraph('a = 1')}</w:txbxContent></mc:{tag}>"
                for tag in ("Choice", "Fallback")
            )
            + "</mc:AlternateContent></w:r>"
        ),
        "a = 1",
    ),
    "a fraction with scripts": (
        equation(shape("sSub", e="f", sub="b"), "=", shape("f", num=math("w", shape("sSup", e="L", sup="2")), den="8")),
        "f_{b}={{wL^{2}}/8}",
    ),
    "roots and brackets": (
        equation(
            shape("rad", '<m:degHide m:val="1"/>', deg="3", e=shape("d", e="a+b")), "+", shape("rad", deg="3", e="V")
        ),
        "sqrt((a+b))+ root(V; 3)",
    ),
    "bars and a function": (
        equation(shape("d", '<m:begChr m:val="|"/><m:endChr m:val="|"/>', e="e"), shape("func", fName="cos", e="θ")),
        "|e| cos(θ)",
    ),
    "a sum": (
        equation(shape("nary", '<m:chr m:val="∑"/>', sub="i=1", sup="n", e=shape("sSub", e="h", sub="i"))),
        "sum(h_[i]; i; 1; n)",
    ),
    "piecewise cases": (
        equation(
            shape(
                "d",
                '<m:begChr m:val="{"/><m:endChr m:val=""/>',
                e=f"<m:eqArr><m:e>{math('1, &amp;t≤16')}</m:e><m:e>{math('0.9, &amp;otherwise')}</m:e></m:eqArr>",
            )
        ),
        "cases(1 if t≤16; 0.9 otherwise)",
    ),
    "a unit in several upright runs": (equation("355 ", upright("M"), upright("Pa")), "355 MPa"),
    "an upright word beside a symbol": (equation("P", upright("cos"), "θ"), "P cos θ"),
    "a slash that Word made a fraction of": (
        equation("4 ", shape("f", '<m:type m:val="lin"/>', num="N", den="m"), shape("sSup", e="m", sup="2")),
        "4 N/mm^{2}",
    ),
    "tracked changes in an equation": (
        equation("x=", f"<w:del>{math('3')}</w:del>", f"<w:ins>{math('4')}</w:ins>"),
        "x=4",
    ),
}


@pytest.mark.parametrize(("body", "expected"), BODIES.values(), ids=BODIES)
def test_what_is_read(body, expected):
    document = read(word_file(body, STYLES), "a.docx")
    assert outline(document) == expected
    assert not document.gaps


def test_pictures_and_objects_are_counted_and_leave_a_formula_unread():
    old_equation = '<w:r><w:object><o:OLEObject ProgID="Equation.3"/></w:object></w:r>'
    document = read(word_file(paragraph("<w:r><w:drawing/></w:r>") + paragraph("M = 2 ", old_equation)), "a.docx")
    assert [gap.kind for gap in document.gaps] == ["picture", "picture"]
    assert outline(document) == "M = 2 \ufffd"


def test_a_finding_gives_the_heading_and_a_quotation():
    stress = equation("σ=", shape("f", num="P", den="A"), "=52 MPa")
    body = paragraph(HEADING, "Tie bar") + paragraph("P = 10 kN") + paragraph("A = 400 mm²") + stress
    (finding,) = audit_bytes(word_file(body, STYLES), "a.docx").findings
    assert (finding.value, finding.expected) == (52, 25)
    assert finding.location.heading == "Tie bar"
    assert "52 MPa" in finding.location.quote
