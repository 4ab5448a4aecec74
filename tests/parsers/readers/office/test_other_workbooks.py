""".ods with its formulas, and .xls by its values."""

import struct

import pytest
import xlwt

from auditor.run.assembly import audit_bytes
from parsers.readers.dispatch import read
from parsers.readers.office.open_formulas import excel_formula
from parsers.support.errors import ReadError
from tests.parsers.readers.office.other_workbooks import old_workbook, open_workbook
from tests.parsers.readers.office.workbooks import edited

SLING = """
    ## Rig data
    Hook load, P | 90 | kN
    Sling legs, n | 2
    ## Calc
    Leg tension, T | =[$'Rig data'.B1]/legs → {} | kN
    Design tension | =MAX([.B1:.B1];10)*1.5 → {} | kN
"""
LEGS = """<table:named-range table:name="legs" table:cell-range-address="$'Rig data'.$B$2"/>"""


def texts(data, name):
    return [block.text for block in read(data, name).blocks[1:]]


@pytest.mark.parametrize(
    ("given", "meant"),
    [
        ("of:=[.B4]*[.$B$1]", "B4*$B$1"),
        ("of:=SUM([$Loads.A1:.A9];2)", "SUM('Loads'!A1:A9,2)"),
        ("of:=SUM([$'It''s [a].b'.A1:$'It''s [a].b'.B2])", "SUM('It''s [a].b'!A1:B2)"),
        ('of:=IF([.A1]>1;"a;[.b]";"""")', 'IF(A1>1,"a;[.b]","""")'),
        ("of:=COM.MICROSOFT.CEILING.MATH([.A1])", "CEILING.MATH(A1)"),
        ("of:=SUM({1;2|3;4})", "SUM({1,2;3,4})"),
        ("of:=[.#REF!]+1", "#REF!+1"),
    ],
)
def test_an_open_formula_is_spelled_as_in_excel(given, meant):
    assert excel_formula(given) == meant


def test_an_ods_is_recalculated_across_sheets_and_names():
    report = audit_bytes(open_workbook(SLING.format(45, 67.5), names=LEGS), "a.ods")
    assert ([value.status for value in report.values], report.findings) == (["input"] * 2 + ["verified"] * 2, ())
    (finding,) = audit_bytes(open_workbook(SLING.format(30, 45), names=LEGS), "a.ods").findings
    assert (finding.rule, finding.expected, finding.location.cell) == ("arithmetic.stale-value", 45, "Calc!B1")


def test_an_ods_formula_into_another_file_is_unchecked():
    report = audit_bytes(open_workbook("Load | =['file:///c.ods'#$A.B1]*2 → 4"), "a.ods")
    assert [value.status for value in report.values] == ["unchecked"]


def test_an_ods_shows_its_styles():
    styles = """
        <number:number-style style:name="N1"><number:number number:decimal-places="1"/><number:text> kN</number:text>
        </number:number-style><style:style style:name="force" style:data-style-name="N1"/>
        <style:style style:name="own" style:parent-style-name="force"/>
        <style:style style:name="T1"><style:text-properties style:text-position="sub 58%"/></style:style>"""
    data = open_workbook("Fv | 12.345 @ own", styles)
    data = edited(data, "content.xml", ">Fv<", '>F<text:span text:style-name="T1">v</text:span><')
    assert texts(data, "a.ods") == ["F_{v}\t12.3 kN"]


def test_repeated_cells_take_their_places_and_empty_ones_cost_nothing():
    empty = '<table:table-cell table:number-columns-repeated="16000"/>'
    gap = f'<table:table-row table:number-rows-repeated="1000000">{empty}</table:table-row>'
    data = edited(open_workbook("Load | 4\nTwice | =[.B1]*2 → 8"), "content.xml", "</table:table-row>", rf"\g<0>{gap}")
    assert [(v.location.cell, v.status) for v in audit_bytes(data, "a.ods").values][-1] == ("Calc!B1000002", "verified")
    filled = edited(data, "content.xml", '"16000"/>', '"16000" office:value-type="float" office:value="1"/>')
    with pytest.raises(ReadError, match="more cells than the limit"):
        read(filled, "a.ods")


PLATE = "Width, b | 80 | mm\nThickness, t | 12.5 | mm\nArea, A | {} @ 0.0 | mm² | b × t"


def test_an_xls_is_checked_as_a_printout_and_says_so():
    report = audit_bytes(old_workbook(PLATE.format(1000)), "a.xls")
    assert [(value.printed, value.status) for value in report.values][-1] == ("1000.0", "verified")
    assert "formulas of an .xls file are not followed" in report.not_read[0].reason
    (finding,) = audit_bytes(old_workbook(PLATE.format(1200)), "a.xls").findings
    assert (finding.rule, finding.expected, finding.location.cell) == ("arithmetic.mismatch", 1000, "Calc!B3")


def test_the_result_of_an_xls_formula_is_no_input():
    data = old_workbook("Pitch | 80 | mm\nLength", lambda sheet: sheet.write(1, 1, xlwt.Formula("B1*3")))
    # xlwt stores no value, but the mark of an empty text.
    data = data.replace(struct.pack("<Q", 0xFFFF000000000003), struct.pack("<d", 240))
    values = audit_bytes(data, "a.xls").values
    assert [(value.value, value.status) for value in values] == [(80, "input"), (240, "unchecked")]
    assert "not followed" in values[1].reason


def test_an_xls_keeps_its_subscripts_and_greek():
    runs = [("s", xlwt.easyfont("name Symbol")), ("b", xlwt.easyfont("escapement subscript"))]
    assert texts(old_workbook("Stress", lambda sheet: sheet.write_rich_text(1, 0, runs)), "a.xls")[-1] == "σ_{b}"


def test_an_encrypted_xls_is_refused():
    # The record after the first becomes the one that holds a password's check.
    data = old_workbook("Load | 4").replace(b"\xe1\x00\x02\x00\xb0\x04", b"\x2f\x00\x02\x00\x01\x00", 1)
    with pytest.raises(ReadError, match="encrypted"):
        read(data, "a.xls")
