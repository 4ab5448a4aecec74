"""The table of checks: each check once, under a telling name, with a margin that allows for the factor required."""

import pytest

from auditor.run.assembly import audit_bytes


def checks_of(text):
    return audit_bytes(text.encode(), "package.md").checks


def test_a_check_printed_with_symbols_and_then_numbers_is_listed_once():
    (check,) = checks_of("Design moment, Mu = 45 kN·m\nResistance, φMn = 180 kN·m\n\nMu ≤ φMn\n\n45 kN·m ≤ 180 kN·m OK")
    assert (check.demand, check.capacity, check.margin, check.stated) == (45, 180, 4, "pass")


def test_a_comparison_and_its_ratio_are_one_check():
    (check,) = checks_of("Allowable stress, Fa = 160 MPa\nStress, f = 120 MPa < Fa OK\nUtilisation, U = f/Fa = 0.75")
    assert (check.demand, check.capacity, check.stated) == (120, 160, "pass")
    assert check.margin == pytest.approx(4 / 3)


def test_a_summary_adds_no_checks():
    text = """# Tie
Allowable stress, Fa = 160 MPa
Tie stress, f = 120 MPa < Fa OK
# Summary
| Check | Applied (MPa) | Allowable (MPa) | Status |
|---|---|---|---|
| Tie | 120 | 160 | OK |
"""
    assert len(checks_of(text)) == 1


def test_a_factor_that_is_an_input_is_no_check():
    assert checks_of("Safety factor, SF = 2.5\nYield, Fy = 250 MPa\nAllowable stress, Fa = Fy/SF = 100 MPa") == ()


def test_a_condition_is_no_check():
    assert checks_of("Stress, f = 90 MPa\nAllowable stress, Fa = 100 MPa\nIf f > Fa a stiffener is added.") == ()


def test_safety_factors_are_named_for_what_they_are_of():
    text = """# Hook
Yield strength, Fy = 300 MPa
Stress, σ = 125 MPa
Safety factor, SF = Fy/σ = 2.4
# Shank
Stress, σ = 93.75 MPa
Safety factor, SF = Fy/σ = 3.2
"""
    assert [(check.name, check.governs) for check in checks_of(text)] == [("Hook", True), ("Shank", False)]


def test_a_margin_allows_for_the_required_factor():
    text = "A safety factor of 2 is required.\nYield strength, Fy = 300 MPa\nStress, σ = 125 MPa\nSF = Fy/σ = 2.4"
    (check,) = checks_of(text)
    assert (check.demand, check.capacity, check.margin) == (125, 300, pytest.approx(1.2))


def test_both_limits_of_a_range_are_told_apart():
    names = [check.name for check in checks_of("Bolt pitch, p = 70 mm\n\n50 mm ≤ p ≤ 200 mm OK")]
    assert names == ["Bolt pitch, minimum", "Bolt pitch, maximum"]
