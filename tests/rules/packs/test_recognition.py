"""Results are recomputed from the standard alone, whatever the package's words, units, column order and file type."""

from functools import partial

import pytest

from auditor.run.assembly import audit_bytes
from tests.packages.layouts import REVERSED, sheet_pdf, sheet_text, typed_text, typeset_pdf
from tests.packages.model import Line, changed, worked
from tests.rules.packs.designs import DESIGNS

LAYOUTS = {
    "sheet.txt": sheet_text,
    "reversed.txt": partial(sheet_text, order=REVERSED),
    "typed.md": typed_text,
    "sheet.pdf": sheet_pdf,
    "unruled.pdf": partial(sheet_pdf, order=("value", "unit", "symbol", "label", "note"), ruled=False),
    "typeset.pdf": typeset_pdf,
}


def results(package):
    return [line for line in worked(package) if isinstance(line, Line) and line.cited]


def audited(package, layout):
    report = audit_bytes(LAYOUTS[layout](worked(package)), layout)
    assert report.complete
    return report


@pytest.mark.parametrize("layout", LAYOUTS)
@pytest.mark.parametrize("design", DESIGNS)
def test_a_sound_package_is_verified_and_gets_no_warning(design, layout):
    report = audited(DESIGNS[design], layout)
    verified = [value.value for value in report.values if value.status == "verified"]
    assert [line.label for line in results(DESIGNS[design]) if line.number not in verified] == []
    assert [finding.message for finding in report.findings if finding.severity != "info"] == []


@pytest.mark.parametrize("layout", ["reversed.txt", "typed.md"])
@pytest.mark.parametrize(
    ("design", "line"),
    [pytest.param(name, line, id=f"{name}: {line.symbol}") for name in DESIGNS for line in results(DESIGNS[name])],
)
def test_one_wrong_result_gives_one_finding_with_the_right_value(design, line, layout):
    wrong = round(line.value * 0.88, line.decimals)
    report = audited(changed(DESIGNS[design], line.symbol, value=wrong), layout)
    found = [(finding.value, finding.expected) for finding in report.findings if finding.severity != "info"]
    assert found == [(wrong, pytest.approx(line.value, rel=0.003))], [finding.message for finding in report.findings]
