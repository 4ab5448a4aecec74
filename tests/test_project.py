"""The docs and the fixtures say what the product does."""

import re
from pathlib import Path
from textwrap import dedent

import pytest

import auditor
from auditor.cli import main
from tests.rules_page import PAGE, page

ROOT = Path(__file__).parents[1]
FIXTURES = ROOT / "fixtures"


def faults(name):
    """A workbook reports the value that it stores, so values are compared to the three decimals printed."""
    return {(f.rule, f.severity, round(f.value, 3)): f.expected for f in auditor.audit(FIXTURES / name).findings}


def test_the_rules_page_is_current():
    assert PAGE.read_text(encoding="utf-8") == page(), "run: python -m tests.rules_page"


@pytest.mark.parametrize(
    "path", [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))], ids=lambda path: path.name
)
def test_links_lead_somewhere(path):
    targets = re.findall(r"\]\(([\w./-]+\.\w+)(?:#[^)]*)?\)", path.read_text(encoding="utf-8"))
    assert [target for target in targets if not (path.parent / target).exists()] == []


def test_the_fixtures_give_their_snapshots():
    assert main([str(FIXTURES), "--expect", str(FIXTURES / "expected"), "--jobs", "1"]) == 0


@pytest.mark.parametrize("path", sorted((FIXTURES / "clean").iterdir()), ids=lambda path: path.name)
def test_a_clean_fixture_is_wholly_checked_and_has_no_warning(path):
    report = auditor.audit(path)
    assert [finding.message for finding in report.findings if finding.severity != "info"] == []
    assert (report.coverage.mismatch, report.coverage.unchecked) == (0, 0)


def test_the_faulty_lug_shows_each_slip_that_was_put_into_it():
    right = {
        value: expected for (_, severity, value), expected in faults("faulty/lug.pdf").items() if severity != "info"
    }
    # 5000 kg in pounds; A36; 0.6 × 2.25 × 65/50 × √(1.5/2.25); Category E, Class 2; 10.763/(0.707 × 0.375 × 3).
    known = {10123: 11023, 50: 36, 2.25: 1.433, 22: 13, 9.57: 13.53}
    assert {value: right[value] for value in known} == pytest.approx(known, rel=0.001)
    # An area given in inches, and 0.577 × Fu under the name of Fy.
    assert set(right) - set(known) == {4.379, 37.51}


def test_a_package_gives_the_same_findings_as_pdf_text_and_workbook():
    as_pdf = {
        fault: None if expected is None else pytest.approx(expected, rel=0.001)
        for fault, expected in faults("faulty/lug.pdf").items()
    }
    assert faults("faulty/lug.txt") == as_pdf
    assert faults("faulty/lug.xlsx") == as_pdf


@pytest.mark.parametrize("name", ["faulty/lug.pdf", "faulty/lug.xlsx", "clean/clevis.md"])
def test_a_report_is_valid_by_its_own_model(name):
    report = auditor.audit(FIXTURES / name)
    assert auditor.Report.model_validate_json(report.to_json(), strict=True).to_json() == report.to_json()


def test_the_readme_shows_what_its_example_prints(capsys, monkeypatch):
    monkeypatch.chdir(ROOT)
    monkeypatch.delenv("COLUMNS", raising=False)
    monkeypatch.delenv("FORCE_COLOR", raising=False)
    readme = (ROOT / "README.md").read_text(encoding="utf-8")
    shown = dedent(readme.partition("Its report begins:\n\n")[2].partition("\n\n")[0])
    assert main(["fixtures/faulty/lug.pdf"]) == 1
    assert shown.startswith("critical")
    assert shown in capsys.readouterr().out


def test_no_pattern_has_a_possessive_group():
    """Before 3.11.5, which Debian 12 does not have, Python matches those wrongly."""
    sources = [path for package in ("auditor", "parsers", "rules") for path in (ROOT / package).rglob("*.py")]
    possessive = re.compile(r"(?<!\\)\)(?:[*+?]|\{+[0-9][^ ]*?\})\+")
    assert possessive.search("(?:ab)*+") and possessive.search("(?:ab){1,9}+") and sources
    assert [path.name for path in sources if possessive.search(path.read_text(encoding="utf-8"))] == []
