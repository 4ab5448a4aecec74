"""Which printed comparisons are checks."""

import pytest

from auditor.run.assembly import audit_bytes


def audited(quantity, working):
    text = f"{quantity}, X = {working}\n\nX ≤ 1.0 OK\n"
    return audit_bytes(text.encode(), "package.md")


@pytest.mark.parametrize(
    ("quantity", "working"),
    [
        ("Bending stress", "2 × 35 MPa = 70 MPa"),
        ("Bending moment", "2 × 35 kN·m = 70 kN·m"),
        ("Bolt force", "2 × 35 kN = 70 kN"),
        ("Weld length", "2 × 35 mm = 70 mm"),
    ],
)
def test_a_value_with_a_dimension_is_not_held_to_a_bare_one(quantity, working):
    report = audited(quantity, working)
    assert [value.status for value in report.values] == ["verified"]
    assert not report.checks
    assert not report.findings


@pytest.mark.parametrize(
    ("quantity", "working"), [("Utilisation", "2 × 0.7 = 1.4"), ("Deflection", "2 × 0.7 mm = 1.4 mm")]
)
def test_a_ratio_or_a_small_length_is_held_to_a_bare_one(quantity, working):
    assert [finding.rule for finding in audited(quantity, working).findings] == ["verdict.contradicted"]
