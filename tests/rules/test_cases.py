"""Runs the cases in `cases/*.toml`: a few lines of calculation, and what the audit must say of them.

Each `[[case]]` has a `name` and a `text`, and any of:

    findings   every finding above info, and any info wanted: {rule, value, expected, severity, says, omits}
    verified   printed values that must be verified
    unchecked  printed values that must be unchecked
    inputs     printed values that must be inputs
    suffix     the file type, ".md" unless given
    standards  as with --standard
"""

import tomllib
from pathlib import Path

import pytest

from auditor.run.assembly import audit_bytes

CASES = [
    pytest.param(case, id=f"{path.stem}: {case['name']}")
    for path in sorted((Path(__file__).parent / "cases").glob("*.toml"))
    for case in tomllib.loads(path.read_text(encoding="utf-8"))["case"]
]
KEYS = {"name", "text", "findings", "verified", "unchecked", "inputs", "suffix", "standards"}


def fits(finding, wanted):
    words = " ".join([finding.message, finding.cause or "", finding.effect or "", *finding.working])
    return (
        finding.rule == wanted["rule"]
        and finding.severity == wanted.get("severity", finding.severity)
        and ("value" not in wanted or finding.value == pytest.approx(wanted["value"]))
        and ("expected" not in wanted or finding.expected == pytest.approx(wanted["expected"], rel=0.002))
        and wanted.get("says", "") in words
        and wanted.get("omits", "\0") not in words
    )


@pytest.mark.parametrize("case", CASES)
def test_case(case):
    assert set(case) <= KEYS
    name = "case" + case.get("suffix", ".md")
    report = audit_bytes(case["text"].encode(), name, standards=case.get("standards", ()))
    assert [part.reason for part in (*report.not_read, *report.values) if " failed " in (part.reason or "")] == []
    left = list(report.findings)
    for wanted in case.get("findings", []):
        found = next((finding for finding in left if fits(finding, wanted)), None)
        assert found, f"{wanted} is not among {[(f.rule, f.severity, f.message, f.cause, f.effect) for f in left]}"
        left.remove(found)
    assert [f.message for f in left if f.severity != "info" and f.rule != "document.nothing-checked"] == []
    for key, status in (("verified", "verified"), ("unchecked", "unchecked"), ("inputs", "input")):
        values = [value.value for value in report.values if value.status == status]
        for number in case.get(key, []):
            assert pytest.approx(number) in values, [(v.value, v.status, v.reason) for v in report.values]
            values.remove(pytest.approx(number))
