"""Runs a case: a few lines of calculation, and what the audit must say of them.

Each `[[case]]` has a `name` and a `text`. Silence proves nothing unless the text was read, so it also has at least
one of:

    findings   every finding above info, and any info wanted: {rule, value, expected, severity, cell, says, omits}
    verified   printed values that must be verified
    unchecked  printed values that must be unchecked
    inputs     printed values that must be inputs
    checks     the margin of every check that must be recognised: capacity over demand, over any factor required
    control    one edit that must end the silence, which shows that the rule looked: {change, to, fires}
"""

import tomllib

import pytest

EXPECTATIONS = {"findings", "verified", "unchecked", "inputs", "checks", "control"}
STATUSES = {"verified": "verified", "unchecked": "unchecked", "inputs": "input"}
NO_CALCULATION = "Nothing here."


def cases_in(*paths):
    return [
        pytest.param(case, id=f"{path.stem}: {case['name']}")
        for path in paths
        for case in tomllib.loads(path.read_text(encoding="utf-8"))["case"]
    ]


def run_case(case, audit, options, rel=1e-6):
    """`audit(text, case)` gives a report, `options` are the keys that it reads, and `rel` is for printed values."""
    assert set(case) <= {"name", "text", *EXPECTATIONS, *options}
    assert any(case.get(key) for key in EXPECTATIONS), "a case that expects silence must prove that it was read"
    report = audit(case["text"], case)
    assert report.complete
    assert [part.reason for part in (*report.not_read, *report.values) if " failed " in (part.reason or "")] == []
    _assert_findings(case.get("findings", []), report)
    for key, status in STATUSES.items():
        values = [value.value for value in report.values if value.status == status]
        for number in case.get(key, []):
            assert pytest.approx(number, rel=rel) in values, [(v.value, v.status, v.reason) for v in report.values]
            values.remove(pytest.approx(number, rel=rel))
    if "checks" in case:
        assert sorted(check.margin for check in report.checks) == pytest.approx(sorted(case["checks"]), rel=0.001)
    if control := case.get("control"):
        assert case["text"].count(control["change"]) == 1
        edited = audit(case["text"].replace(control["change"], control["to"]), case)
        assert control["fires"] not in [finding.rule for finding in report.findings]
        assert control["fires"] in [finding.rule for finding in edited.findings]


def assert_needs_its_text(case, audit, options):
    """The case fails when the audit sees no calculation, whatever text it is given."""
    with pytest.raises(AssertionError):
        run_case(case, lambda _, case: audit(NO_CALCULATION, case), options)


def _assert_findings(wanted_findings, report):
    left = list(report.findings)
    for wanted in wanted_findings:
        found = next((finding for finding in left if _fits(finding, wanted)), None)
        assert found, f"{wanted} is not among {[(f.rule, f.severity, f.message, f.cause, f.effect) for f in left]}"
        left.remove(found)
    assert [f.message for f in left if f.severity != "info" and f.rule != "document.nothing-checked"] == []


def _fits(finding, wanted):
    assert set(wanted) <= {"rule", "value", "expected", "severity", "cell", "says", "omits"}
    words = " ".join([finding.message, finding.cause or "", finding.effect or "", *finding.working])
    return (
        finding.rule == wanted["rule"]
        and finding.severity == wanted.get("severity", finding.severity)
        and finding.location.cell == wanted.get("cell", finding.location.cell)
        and ("value" not in wanted or finding.value == pytest.approx(wanted["value"]))
        and ("expected" not in wanted or finding.expected == pytest.approx(wanted["expected"], rel=0.002))
        and wanted.get("says", "") in words
        and wanted.get("omits", "\0") not in words
    )


def assert_read_as_fully(sound, faulty):
    """A rule's faulty example is the control of its sound one, provided that no less of the sound one was read."""
    assert len(sound.values) + len(sound.checks) >= len(faulty.values) + len(faulty.checks)
    assert sound.values
    assert sound.coverage.checked >= faulty.coverage.checked
    assert sound.standards == faulty.standards
