"""Jupyter notebooks."""

import pytest

from auditor.run.assembly import audit_bytes
from tests.parsers.readers.native.notebooks import code, latex, markdown, notebook

INPUTS = latex(r"b &= 40.000\ \mathrm{mm} \; &t &= 12.000\ \mathrm{mm}")
AREA = r"A &= b \cdot t = 40.000\ \mathrm{mm} \cdot 12.000\ \mathrm{mm} &= 480.000\ \mathrm{mm}^{2}"


def audit(*cells):
    return audit_bytes(notebook(*cells), "a.ipynb")


@pytest.mark.parametrize(("opening", "closing"), [("$", "$"), ("$$", "$$"), ("\\[", "\\]"), ("", "")])
def test_stored_working_is_checked_however_it_is_delimited(opening, closing):
    report = audit(markdown("# Tie"), code(1, INPUTS), code(2, latex(AREA, opening=opening, closing=closing)))
    assert [(v.symbol, v.status, v.location.cell) for v in report.values][-1] == ("A", "verified", "3")
    assert (report.findings, report.values[-1].section) == ((), "Tie")


def test_a_slip_in_markdown_is_found_by_its_cell():
    (finding,) = audit(code(1, INPUTS), markdown("Area, $A = 40 \\times 12 = 840$")).findings
    assert (finding.rule, finding.expected, finding.location.cell) == ("arithmetic.mismatch", 480, "2")


def test_an_output_that_its_own_numbers_cannot_give_is_a_finding():
    (finding,) = audit(code(1, INPUTS), code(2, latex(AREA.replace("480", "840")))).findings
    assert (finding.rule, finding.value, finding.expected) == ("arithmetic.mismatch", 840, 480)


def test_handcalcs_worked_from_more_digits_than_it_shows():
    # From 0.00062.
    report = audit(code(1, INPUTS, latex(AREA, r"k &= \frac{ 3 }{ I } = \frac{ 3 }{ 0.001 } &= 4838.710")))
    assert report.values[-1].status == "unchecked"
    assert {finding.severity for finding in report.findings} <= {"info"}


def test_code_that_is_not_shown_may_change_a_name():
    report = audit(
        code(1, INPUTS), code(2, source="t = 10 * mm"), code(3, latex(AREA.replace("12.", "10.").replace("480", "400")))
    )
    assert (report.values[-1].status, report.findings) == ("verified", ())


def test_how_it_was_run_is_reported():
    failure = {"output_type": "error", "ename": "KeyError", "evalue": "'span'", "traceback": []}
    report = audit(code(5, INPUTS), code(2, latex(AREA)), code(None), code(None, source=" "), code(6, failure))
    assert [(finding.rule, finding.message) for finding in report.findings] == [
        ("document.not-run", "Cell 2 was run out of order, before a cell above, so outputs may be out of date."),
        ("document.not-run", "Cell 3 was not run."),
        ("document.not-run", "Cell 5 ended in an error (KeyError: 'span')."),
    ]


def test_code_is_neither_read_nor_run_and_other_outputs_are_counted(tmp_path):
    source = f"open({str(tmp_path / 'ran')!r}, 'w'); y = 2 * 3 = 7"
    printed = {"output_type": "stream", "name": "stdout", "text": ["z = 2 * 3 = 7"]}
    plot = {"output_type": "display_data", "data": {"image/png": "A" * 400}}
    report = audit(code(1, INPUTS, latex(AREA)), code(2, printed, plot, source=source))
    assert [value.symbol for value in report.values] == ["b", "t", "A"]
    assert [(part.kind, part.location.cell) for part in report.not_read] == [("note", "2"), ("picture", "2")]
    assert not list(tmp_path.iterdir())
