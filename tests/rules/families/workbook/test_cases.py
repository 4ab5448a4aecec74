"""Runs `cases.toml`, whose `settings` are attributes of the calculation, on workbooks; and each rule's examples."""

from pathlib import Path

import pytest

from auditor.run.assembly import audit_bytes
from rules.engine.registry import all_rules
from tests.parsers.readers.office.workbooks import edited, workbook
from tests.rules.case_runner import assert_needs_its_text, assert_read_as_fully, cases_in, run_case
from tests.rules.families.test_examples import example

CASES = [case for name in ("cases", "reading") for case in cases_in(Path(__file__).parent / f"{name}.toml")]
OPTIONS = ("settings",)
RULES = [rule for rule in all_rules() if ".workbook." in rule.logic.__module__]


def audit(text, case):
    data = edited(workbook(text), "xl/workbook.xml", "<calcPr ", f"<calcPr {case.get('settings', '')} ")
    return audit_bytes(data, "case.xlsx")


@pytest.mark.parametrize("case", CASES)
def test_case(case):
    run_case(case, audit, OPTIONS, rel=1e-4)


@pytest.mark.parametrize("case", CASES)
def test_no_case_passes_without_its_text(case):
    assert_needs_its_text(case, audit, OPTIONS)


@pytest.mark.parametrize("rule", RULES, ids=lambda rule: rule.id)
def test_the_examples_of_a_rule(rule):
    faulty, sound = (audit_bytes(workbook(example(rule, title)), "a.xlsx") for title in ("Faulty", "Sound"))
    assert rule.id in [finding.rule for finding in faulty.findings]
    assert not sound.findings
    assert_read_as_fully(sound, faulty)
