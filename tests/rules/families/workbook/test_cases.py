"""Runs `cases.toml`, whose keys are those of the cases for text, on workbooks; and each rule's examples."""

import tomllib
from pathlib import Path

import pytest

from auditor.run.assembly import audit_bytes
from rules.engine.registry import all_rules
from tests.parsers.readers.office.workbooks import edited, workbook
from tests.rules.families.test_examples import example
from tests.rules.test_cases import fits

CASES = tomllib.loads((Path(__file__).parent / "cases.toml").read_text(encoding="utf-8"))["case"]
RULES = [rule for rule in all_rules() if ".workbook." in rule.logic.__module__]


@pytest.mark.parametrize("case", CASES, ids=lambda case: case["name"])
def test_case(case):
    assert set(case) <= {"name", "text", "findings", "verified", "unchecked", "settings"}
    data = edited(workbook(case["text"]), "xl/workbook.xml", "<calcPr ", f"<calcPr {case.get('settings', '')} ")
    report = audit_bytes(data, "case.xlsx")
    assert report.complete
    left = [finding for finding in report.findings if finding.rule != "document.nothing-checked"]
    for wanted in case.get("findings", []):
        found = next((finding for finding in left if fits(finding, wanted)), None)
        assert found, f"{wanted} is not among {[(f.rule, f.severity, f.message, f.cause, f.effect) for f in left]}"
        assert found.location.cell == wanted.get("cell", found.location.cell)
        left.remove(found)
    assert [finding.message for finding in left if finding.severity != "info"] == []
    for status in ("verified", "unchecked"):
        values = [value.value for value in report.values if value.status == status]
        assert all(pytest.approx(number, rel=1e-4) in values for number in case.get(status, [])), report.values


@pytest.mark.parametrize("rule", RULES, ids=lambda rule: rule.id)
def test_the_examples_of_a_rule(rule):
    faulty, sound = (audit_bytes(workbook(example(rule, title)), "a.xlsx") for title in ("Faulty", "Sound"))
    assert rule.id in [finding.rule for finding in faulty.findings]
    assert not sound.findings
