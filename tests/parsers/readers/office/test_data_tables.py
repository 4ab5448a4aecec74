"""Typed numbers that are looked up are data."""

from auditor.run.assembly import audit_bytes
from tests.parsers.readers.office.test_workbook import cells
from tests.parsers.readers.office.workbooks import workbook


def catalogue(rows):
    """Its flag `S` is also the symbol of the sling's load on the other sheet."""
    lines = [
        f"C{n} | {'SN'[n % 2]} | " + " | ".join(str(n + column / 8) for column in range(1, 8)) for n in range(rows)
    ]
    return "\n".join(["## Chains", "Code | Stocked | d | p | w | m | WLL | MBL | Price", *lines])


def data_in(text):
    return [address for address, cell in cells(workbook(text)).items() if cell.computed and cell.computed.is_data]


def test_a_searched_cell_is_data_unless_a_formula_works_with_it():
    assert data_in("1 | 5\n2 | 6\n=VLOOKUP(2,A1:B2,2)+B1 | 9") == ["Calc!A1", "Calc!A2", "Calc!B2"]


def test_without_formulas_the_typed_numbers_are_the_calculation():
    assert len(data_in(f"## Calc\n2 | =A1+1\n{catalogue(9)}")) == 63
    assert data_in(f"## Calc\n2\n{catalogue(9)}") == []


def test_a_table_that_is_worked_row_by_row_is_no_catalogue():
    assert data_in("\n".join(f"1 | 2 | 3 | 4 | 5 | 6 | =SUM(A{row}:F{row})" for row in range(1, 12))) == []


def test_a_catalogue_is_listed_as_inputs_and_not_held_to_the_calculation():
    report = audit_bytes(workbook(f"## Calc\nSling load, S | 7 | kN\nPair, P | =2*B1 | kN\n{catalogue(9)}"), "a.xlsx")
    assert (report.coverage.inputs, report.coverage.verified, list(report.findings)) == (64, 1, [])


def test_of_a_long_table_only_the_cells_in_use_are_listed():
    text = f'## Calc\nRating | =VLOOKUP("C7",Chains!A:I,7,FALSE)+Chains!C3\n{catalogue(400)}'
    report = audit_bytes(workbook(text), "a.xlsx")
    assert [(value.value, value.status) for value in report.values] == [(7.625 + 1.125, "verified"), (1.125, "input")]
    assert "rows 2 to 401 of Chains are a table of data: 2,799 typed numbers" in report.not_read[-1].reason
