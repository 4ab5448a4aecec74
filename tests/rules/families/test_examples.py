"""The examples in each rule's explanation are run: the faulty one fires it, and the sound one is clean."""

import re
from textwrap import dedent

import pytest

from auditor.run.assembly import audit_bytes
from rules.engine.registry import all_rules
from tests.rules.case_runner import assert_read_as_fully

NO_TEXT_CAN_SHOW = ("document.not-read", "document.not-run", "consistency.region-error", "arithmetic.stale-words")


def example(rule, title):
    match = re.search(rf"^{title}:\n\n((?:    .*\n?|\n)+)", rule.explanation, re.MULTILINE)
    return dedent(match[1]) if match else None


RULES = [rule for rule in all_rules() if rule.id not in NO_TEXT_CAN_SHOW and ".workbook." not in rule.logic.__module__]


@pytest.mark.parametrize("rule", RULES, ids=lambda rule: rule.id)
def test_the_faulty_example_fires_the_rule(rule):
    report = audit_bytes(example(rule, "Faulty").encode(), "example.md")
    assert rule.id in [finding.rule for finding in report.findings]
    assert report.complete


@pytest.mark.parametrize("rule", RULES, ids=lambda rule: rule.id)
def test_the_sound_example_does_not(rule):
    report = audit_bytes(example(rule, "Sound").encode(), "example.md")
    unrelated = ("document.nothing-checked",) if rule.id != "document.nothing-checked" else ()
    assert [f.message for f in report.findings if f.rule == rule.id] == []
    assert [f.message for f in report.findings if f.severity != "info" and f.rule not in unrelated] == []
    assert_read_as_fully(report, audit_bytes(example(rule, "Faulty").encode(), "example.md"))
