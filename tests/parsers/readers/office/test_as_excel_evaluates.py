"""Formulas on which the engine, left to itself, departs from Excel. Each is saved without its value."""

import pytest
from openpyxl.workbook.defined_name import DefinedName
from openpyxl.worksheet.formula import ArrayFormula
from openpyxl.worksheet.table import Table, TableColumn

from parsers.readers.office.addresses import moved
from tests.parsers.readers.office.test_workbook import behind
from tests.parsers.readers.office.workbooks import workbook

LISTS = """## T
Size | Load | Falling | Mixed | Name | Gaps
6 | 1.5 | 40 | 9 | bow | 3
10 | 4 | 30 | 2 | dee |
10 | 5 | 20 | 7 | eye | 8
16 | 11 | 10 | 1 | pin |
"""


def worked(formula, change=None):
    """The formula stands in the third row."""
    return behind(workbook(f"## Calc\n7\n8\n9 | {formula}\n{LISTS}", change), "B3")


@pytest.mark.parametrize(
    ("formula", "value"),
    [
        ("=VLOOKUP(20,T!A2:B30,2)", 11),
        ("=VLOOKUP(7,T!A:B,2,TRUE)", 1.5),
        ("=VLOOKUP(10,T!A1:B30,2)", 5),
        ("=VLOOKUP(10,T!A1:B30,2,)", 4),
        ("=VLOOKUP(12,T!A2:B5,2,A1>0)", 5),
        ("=IFERROR(VLOOKUP(12,T!A2:B5,2,A1<0),-1)", -1),
        ("=IFERROR(VLOOKUP(2,T!A1:B30,2),-1)", -1),
        ("=IFERROR(VLOOKUP(0,T!F2:F5,1,FALSE),-1)", -1),
        ("=IFERROR(VLOOKUP(6,T!A2:B5,A1-7,FALSE),-1)", -1),
        ("=VLOOKUP(12,IF(A1>5,T!A2:B9,T!B2:C9),2)", 5),
        ('=VLOOKUP("DEE",T!E2:F30,1)="dee"', None),
        ("=HLOOKUP(12,{5,10,15;1,2,3},2)", 2),
        ("=MATCH(5,T!F2:F9)", 1),
        ("=MATCH(4.5,T!B1:B30)", 3),
        ("=VLOOKUP(99,T!B1:C30,2)", 10),
        ("=IFERROR(MATCH(1,T!B1:B30),-1)", -1),
        ("=IFERROR(MATCH(1/0,T!B1:B30),-1)", -1),
        ("=MATCH(A9,T!B1:B30)", "empty cell"),
        ("=MATCH(5,T!C2:C30,-1)", 4),
        ("=MATCH(25,T!C2:C30,A1-8)", 2),
        ("=LOOKUP(99,T!A2:A30,T!B2:B30)", 11),
        ("=LOOKUP(12,T!A2:B30)", 5),
        ("=LOOKUP(2,1/(T!A2:A5=10),T!B2:B5)", 5),
        ("=INDEX(T!B2:B5,MATCH(16,T!A2:A5,0))", 11),
        ("=SUM(INDEX(T!A2:B5,,2))", 21.5),
        ("=IF(A1>0,3,VLOOKUP(3,T!D2:D5,1))", 3),
        ("=MAX(A1:A3*2,5)", 18),
        ("=MAX(A1:A3,5)+MIN(A1:A3)", 16),
        ("=IF(AND(A1:A3>8,A1:A3<10),1,0)", 1),
        ("=VLOOKUP(A1:A3,T!A2:B5,2)", 1.5),
        ("=SUM(ABS(A1:A3))", 9),
        ("=SUM(IF(A1>0,A1:A3,0))", 24),
        ("=SUMPRODUCT(A1:A3*2)", 48),
        ("=SUMPRODUCT(_xlfn.SINGLE(A1:A3)*2)", 18),
        ("=SUMPRODUCT(--(A:A>7),T!B:B)", 5.5),
        ("=SUMIF(T!A2:A5,10,T!B2)", 9),
        ("=IFERROR(ACOS(A1),-1)", -1),
        ("=IFERROR(EXP(A1*200),-1)", -1),
        ("=IF(ISNUMBER(ASIN(A1)),1,2)", 2),
        ("=-EXP(0)^2", 1),
        ("=AVERAGE(A2,)", 4),
        ("=MEDIAN(A2,)", 4),
        ("=IF(A1>9,5,)+1", 1),
        ("=IF(AND(A1>0,),1,2)", 2),
        ('=INDIRECT("T!B"&A1-4)', "INDIRECT"),
        ('=SUM(INDIRECT("T!B2:B"&A1))', 21.5),
        ("=SUBTOTAL(9,T!B2:B5)", 21.5),
        ("=SUBTOTAL(104,T!B2:B5)", 11),
        ("=VLOOKUP(3,T!D2:D5,1)", "not in order"),
        ("=MATCH(9,{2,9,7})", "not in order"),
        ("=IFERROR(MATCH(3,T!D2:D5),0)", "not in order"),
        ('=MATCH("cat",T!E2:E5)', "nearest to a text"),
        ("=VLOOKUP(A9,T!A2:B5,2)", "empty cell"),
        ("=_xlfn.XLOOKUP(1,T!F2:F5,T!B2:B5,,-1)", "empty cells"),
        ("=INT(0.3/0.1)", "rounding error"),
        ("=MOD(0.3,0.1)", "rounding error"),
        ('="1 1/2"*2', "text for a number"),
        ("=INDEX(T!A2:B5,A9,2)", "whole row or column"),
        ("=SUMPRODUCT(--ISNUMBER(A1:A3))", "ISNUMBER"),
        ("=SUM(COUNTIF(A1:A3,{7,8}))", "COUNTIF"),
        ("=SUMPRODUCT(IF(A1:A3>7,1,0))", "IF"),
        ("=ROWS(A:A)", "ROWS"),
        ("=PRODUCT(A1,)", "leaves out"),
    ],
)
def test_it_gives_what_excel_gives_or_says_why_not(formula, value):
    computed = worked(formula)
    if isinstance(value, str):
        assert (computed.stored, computed.recalculated) == (None, None)
        assert value in computed.failure
    elif value is None:
        assert computed.text == "TRUE"
    else:
        assert computed.stored == computed.recalculated == value


def test_what_follows_from_an_unsure_value_has_none():
    data = workbook(f"## Calc\n=VLOOKUP(3,T!D2:D5,1) | =IFERROR(A1*2,0)\n{LISTS}")
    assert "Calc!A1, which has no value" in behind(data, "B1").failure


def test_an_array_formula_is_not_intersected():
    def change(book):
        book["Calc"]["B3"] = ArrayFormula("B3", "=MIN(IF(A1:A3>7,A1:A3*2))")

    assert worked("=0", change).stored == 16


def test_a_spilled_range():
    def change(book):
        book["Calc"]["D1"] = ArrayFormula("D1:D3", "=A1:A3*2")

    assert worked("=SUM(_xlfn.ANCHORARRAY(D1))", change).stored == 48


def test_a_name_that_moves_with_its_cell_is_not_taken_as_fixed():
    def change(book):
        book.defined_names["beside"] = DefinedName("beside", attr_text="Calc!$A1")

    assert "depends on where it stands" in worked("=beside*2", change).failure


def test_a_subtotal_passes_over_subtotals_and_hidden_rows():
    def change(book):
        book.active.row_dimensions[4].hidden = True

    data = workbook("1\n2\n=SUBTOTAL(9,A1:A2)\n40\n5\n=SUBTOTAL(109,A1:A5) | =SUBTOTAL(9,A1:A5)", change)
    assert behind(data, "A6").stored == 8
    assert "SUBTOTAL" in behind(data, "B6").failure


HEADS = ["Part", "Mass [t]", "Lift\npoints", "Rigger's #", "Share"]


@pytest.mark.parametrize(
    ("formula", "value"),
    [
        ("=Gear[[#This Row],[Mass '[t']]]", 6),
        ("=Gear[[#This Row],[Lift\npoints]]", 4),
        ("=Gear[[#This Row], [Rigger''s '#]]", 20),
        ("=Gear[@[Mass '[t']]]+[@[lift points]]", 10),
        ("=Gear[Mass '[t']]*2", 12),
        ("=SUM(Gear[Mass '[t']])", 8),
        ("=Gear[[#Totals],[Mass '[t']]]", 100),
        ("=SUM(Gear[[#Data],[#Totals],[Mass '[t']]])", 108),
        ("=SUM(Gear[[#This Row],[Mass '[t']]:[Rigger''s '#]])", 30),
        ("=SUM(Gear[[#This Row],[Mass '[t']]]:Gear[[#This Row],[Lift\npoints]])", 10),
        ("=COUNTA(Gear[[#All],[Part]])", 4),
        ("=COUNTA(Gear[[#Headers],[#Data],[Part]])", 3),
        ("=COUNTA(Gear[#Headers])", 5),
        ("=SUM(Gear[#Totals])", 100),
        ("=SUM(Gear[Weight])", None),
    ],
)
def test_the_parts_of_a_table(formula, value):
    def change(book):
        for column, head in enumerate(HEADS, 1):
            book.active.cell(1, column, head)
        book.active["E3"] = formula
        columns = [TableColumn(id=at, name=head.replace("\n", "_x000a_")) for at, head in enumerate(HEADS, 1)]
        book.active.add_table(Table(displayName="Gear", ref="A1:E4", totalsRowCount=1, tableColumns=columns))

    assert behind(workbook("-\nHook | 2 | 1 | 10\nBeam | 6 | 4 | 20\nAll | 100", change), "E3").stored == value


@pytest.mark.parametrize(
    ("formula", "copy"),
    [
        ("A1+$A1+A$1+$A$1", "B3+$A3+B$1+$A$1"),
        ("SUM(A:$C,2:2,'Q1 A1'!A1:B2,Q1!C1)", "SUM(B:$C,4:4,'Q1 A1'!B3:C4,Q1!D3)"),
        ('LOG10(A1)&"A1"&Tb1[[A1]:[B2]]&fy_A1&1E5', 'LOG10(B3)&"A1"&Tb1[[A1]:[B2]]&fy_A1&1E5'),
        ("XFD1", "#REF!"),
    ],
)
def test_a_formula_copied_two_down_and_one_across(formula, copy):
    assert moved(formula, (1, 1), (3, 2)) == copy


def test_an_array_without_its_first_value_keeps_none_of_the_others():
    def change(book):
        book.active["B1"] = ArrayFormula("B1:B2", "=A1:A2")

    assert behind(workbook("1\n=[1]Loads!A1 | 5 | =B2*2", change), "C2").stored is None


def test_a_number_joined_to_text_has_fifteen_digits():
    assert worked('=0.1+0.2&" m"').text == "0.3 m"


def test_lookups_nested_in_each_others_tables_are_cut_off():
    formula = "T!A2:A5"
    for _ in range(12):
        formula = f"IF(MATCH(7,{formula}),T!A2:A5)"
    assert "limit" in worked(f"=SUM({formula})").failure
