"""What is read from a workbook's cells, and what stands behind them."""

import pytest
from openpyxl.cell.rich_text import CellRichText, TextBlock
from openpyxl.cell.text import InlineFont
from openpyxl.chart import BarChart
from openpyxl.styles import Font
from openpyxl.workbook.defined_name import DefinedName
from openpyxl.worksheet.formula import ArrayFormula
from openpyxl.worksheet.table import Table

from parsers.readers.dispatch import read
from tests.parsers.readers.office.workbooks import edited, workbook
from tests.parsers.readers.text.outlines import outline

SHEET = "xl/worksheets/sheet1.xml"


def cells(data):
    return {cell.place.cell: cell for block in read(data, "a.xlsx").blocks for cell in block.cells}


def behind(data, address):
    return cells(data)[f"Calc!{address}"].computed


def test_every_sheet_is_a_heading_and_rows():
    document = read(workbook("## Loads\nSpan | 6 | m\n## Empty\n## Beam\nDepth | 0.456 @ 0.00"), "a.xlsx")
    assert outline(document) == "# Loads\n| Span ¦ 6 ¦ m\n# Beam\n| Depth ¦ 0.46"
    assert document.blocks[3].cells[1].place.cell == "Beam!B1"
    assert document.blocks[3].cells[1].computed.stored == 0.456
    assert not document.gaps


def test_scripts_and_the_symbol_font():
    def change(book):
        book.active["A1"] = CellRichText("f", TextBlock(InlineFont(vertAlign="subscript"), "yd"))
        book.active["B1"].font = Font(name="Symbol")
        book.active["C1"] = CellRichText("mm", TextBlock(InlineFont(vertAlign="superscript"), "2"))

    assert outline(read(workbook("x | s | x", change), "a.xlsx")) == "# Calc\n| f_{yd} ¦ σ ¦ mm^{2}"


def test_a_merged_range_shows_its_first_cell_only():
    data = edited(
        workbook("Span | old | 6"), SHEET, "</sheetData>", r'\g<0><mergeCells><mergeCell ref="A1:B1"/></mergeCells>'
    )
    assert outline(read(data, "a.xlsx")) == "# Calc\n| Span ¦ 6"


def test_what_is_hidden_is_read_and_said_and_a_chart_is_counted():
    def change(book):
        book["Calc"].row_dimensions[1].hidden = True
        book["Calc"].add_chart(BarChart(), "D5")
        book["Data"].sheet_state = "hidden"

    document = read(workbook("## Calc\nSpan | 6\n## Data\nDensity | 25", change), "a.xlsx")
    assert "Density ¦ 25" in outline(document)
    assert [(gap.kind, gap.place.cell) for gap in document.gaps] == [
        ("note", "Calc!A1"),
        ("picture", "Calc!D5"),
        ("note", "Data!A1"),
    ]


def test_a_formula_is_worked_from_stored_values_and_not_from_formulas():
    data = workbook("2 | =A1*3 → 7 | =B1+1 → 8")
    assert (behind(data, "B1").stored, behind(data, "B1").recalculated) == (7, 6)
    assert behind(data, "C1").recalculated == 8


def test_a_shared_formula_is_expanded():
    data = workbook("2 | =A1*$A$1 → 4\n3 | =0 → 6")
    data = edited(data, SHEET, "<f>A1", '<f t="shared" si="0" ref="B1:B2">A1')
    computed = behind(edited(data, SHEET, "<f>0</f>", '<f t="shared" si="0"/>'), "B2")
    assert (computed.formula, computed.recalculated) == ("=A2*$A$1", 6)


def test_names_and_other_sheets():
    def change(book):
        book.defined_names["span"] = DefinedName("span", attr_text="'Bob''s data'!$A$1")
        book.defined_names["twice"] = DefinedName("twice", attr_text="span+span")
        book.defined_names["k"] = DefinedName("k", attr_text="100")
        book["Calc"].defined_names["k"] = DefinedName("k", attr_text="10")

    computed = behind(
        workbook("## Calc\n=Twice*k+SUM('Bob''s data'!B:B) → 0\n## Bob's data\n6 | 1\n | 2", change), "A1"
    )
    assert computed.recalculated == 123
    assert computed.precedents == ("Bob's data!A1", "Bob's data!B1", "Bob's data!B2")


def test_a_range_where_one_number_is_wanted_is_its_cell_in_that_row():
    assert behind(workbook("2\n3 | =A1:A2*10 → 30"), "B2").recalculated == 30


def test_an_array_formula_fills_its_cells():
    def change(book):
        book.active["B1"] = ArrayFormula("B1:B2", "=A1:A2*10")

    assert behind(workbook("2\n3", change), "B2").stored == 30


def test_the_columns_of_a_table():
    text = "Load | Twice\n2 | =Loads[[#This Row],[Load]]*2 → 4\n3 | =SUM(Loads[Load]) → 5"
    data = workbook(text, lambda book: book.active.add_table(Table(displayName="Loads", ref="A1:B3")))
    assert [behind(data, address).recalculated for address in ("B2", "B3")] == [4, 5]


@pytest.mark.parametrize(
    ("formula", "reason"),
    [
        ("=[1]Loads!A1*2", "another workbook"),
        ("=MyMacro(A1)", "MYMACRO"),
        ("=RAND()", "RAND"),
        ("=INDIRECT(ADDRESS(1,1))", "ADDRESS"),
        ('=INDIRECT("R1C1",FALSE)', "INDIRECT"),
        ("=unknown*2", "unknown"),
        ("=SUMPRODUCT(C1:C9000*TRANSPOSE(C1:C9000))", "limit"),
        ("=SUM(C1:ZZ900000)", "limit"),
        ("=" + "(" * 70 + "1" + ")" * 70, "limit"),
        ("=B1+1", "circular"),
    ],
)
def test_what_is_not_evaluated_says_why(formula, reason):
    computed = behind(workbook(f"2 | {formula} → 5"), "B1")
    assert (computed.stored, computed.recalculated) == (5, None)
    assert reason in computed.failure


@pytest.mark.parametrize("stored", ["", " → 0"], ids=["no values", "noughts"])
def test_a_workbook_saved_without_values_is_calculated(stored):
    data = workbook(f'=B1+1{stored} | =C1*3{stored} | 2 | =IF(A1>5,"OK","NG"){stored}')
    assert [cell.text for cell in cells(data).values()] == ["7", "6", "2", "OK"]
    assert "3 formulas were saved without a value" in read(data, "a.xlsx").gaps[0].reason


def test_nothing_is_made_up_from_a_formula_that_cannot_be_calculated():
    computed = behind(workbook("=[1]Loads!A1 | =A1+1"), "B1")
    assert computed.stored is None
    assert "Calc!A1, which has no value" in computed.failure


def test_text_that_doubles_in_every_row_is_cut_off():
    data = workbook("\n".join(["abcdefgh", *(f"=A{row}&A{row}" for row in range(1, 45))]))
    assert behind(data, "A3").text == "abcdefgh" * 4
    assert "limit" in behind(data, "A13").failure


def test_a_long_chain_of_cells():
    assert behind(workbook("\n".join([*(f"=A{row + 1}+1" for row in range(1, 1500)), "1"])), "A1").stored == 1500


def test_a_picture_in_a_cell_is_no_error():
    data = workbook('Sketch | =_xlfn.IMAGE("a.png") → #VALUE!')
    assert "Calc!B1" in cells(data)
    assert list(cells(edited(data, SHEET, 't="e"', 't="e" vm="1"'))) == ["Calc!A1"]
