"""One row for each check, with the figure that the package shows, and limits of geometry set apart."""

import pytest

from auditor.run.assembly import audit_bytes

PACKAGE = """# 1. Shackle
Jaw width, B = 52 mm
Plate thickness, t = 50 mm
Jaw fit, t ≤ B OK
# 2. Plate
Load, P = 90 kN
Bearing capacity, Rb = 150 kN
U_1 = P / Rb = 0.60 ≤ 1.0 OK
Deflection, δ = 2 mm
Allowable deflection, δa = 8 mm
U_2 = δ / δa = 0.25 ≤ 1.0 OK
Hook load, G = 14 t
Chart capacity, C = 28 t
Crane, U_3 = G / C × 100 = 50 % ≤ 90 % OK
# 3. Summary
| Check | Demand | Capacity | Ratio | Result |
|---|---|---|---|---|
| Plate bearing | 90 kN | 150 kN | 0.60 | OK |
| Tip deflection | 2 mm | 8 mm | 0.25 | OK |
| Crane | 14 t | 28 t | 0.50 | OK |
"""


def checks_of(text):
    return audit_bytes(text.encode(), "package.md").checks


def test_a_summary_names_the_rows_and_doubles_none():
    _, *checks = checks_of(PACKAGE)
    assert [(check.name, check.demand, check.capacity) for check in checks] == [
        ("Plate bearing", 90, 150),
        ("Tip deflection", 2, 8),
        ("Crane", 14, 28),
    ]
    assert [place.line for place in checks[0].also] == [18]


def test_a_fit_does_not_govern_although_its_margin_is_least():
    assert [(check.kind, check.governs) for check in checks_of(PACKAGE)] == [
        ("geometry", False),
        ("strength", True),
        ("service", False),
        ("strength", False),
    ]


def test_a_utilisation_is_shown_with_its_limit():
    crane = checks_of(PACKAGE)[-1]
    assert (crane.utilisation, crane.limit, crane.safety_factor) == (0.5, 0.9, None)
    assert crane.margin == pytest.approx(1.8)


def test_a_factor_of_safety_is_shown_with_the_one_required():
    text = "A safety factor of 2 is required.\nYield strength, Fy = 300 MPa\nStress, σ = 125 MPa\nSF = Fy/σ = 2.4"
    (check,) = checks_of(text)
    assert (check.safety_factor, check.limit, check.utilisation) == (2.4, 2, None)


def test_a_plain_comparison_has_neither():
    (check,) = checks_of("Allowable stress, Fa = 160 MPa\nTie stress, f = 120 MPa < Fa OK")
    assert (check.name, check.utilisation, check.safety_factor) == ("Tie stress", None, None)


def test_a_size_that_a_load_requires_is_of_strength():
    text = (
        "Load, P = 60 kN\nAllowable stress, F = 150 MPa\nWidth, b = 50 mm\nThickness, t = P/(b × F) = 8 mm, say 10 mm"
    )
    assert [(check.name, check.kind) for check in checks_of(text)] == [("Thickness", "strength")]


def test_two_rows_with_the_same_figures_are_two_checks():
    text = "| Leg | Load | WLL | Result |\n|-|-|-|-|\n| North | 8 t | 12 t | OK |\n| South | 8 t | 12 t | OK |"
    assert [check.name for check in checks_of(text)] == ["North", "South"]


def test_a_summary_that_fails_is_not_hidden_behind_the_body():
    verdicts = [check.verdict for check in checks_of(PACKAGE.replace("| 90 kN | 150 kN", "| 90 kN | 75 kN"))]
    assert len(verdicts) == 5


def test_a_line_of_words_names_the_ratio_under_it():
    text = "Load, P = 90 kN\nCapacity, R = 150 kN\nCheek weld: ∴ OK\nU = P / R = 0.60 < 1.0".replace(": ∴", "\t∴")
    assert [check.name for check in audit_bytes(text.encode(), "package.txt").checks] == ["Cheek weld"]


def test_the_fields_that_every_section_opens_with_name_its_check():
    cases = [("Jib", "sagging", 100), ("Post", "swaying", 120), ("Foot", "prying", 150)]
    text = "Yield strength, Fy = 300 MPa\n" + "".join(
        f"# Case {n}\nItem: {item}\nMode: {mode}\nStress, σ = {stress} MPa\nSF = Fy/σ = {300 / stress:.2f}\n"
        for n, (item, mode, stress) in enumerate(cases, 1)
    )
    assert [check.name for check in checks_of(text)] == [
        "Case 1 Jib, sagging",
        "Case 2 Post, swaying",
        "Case 3 Foot, prying",
    ]


def test_a_limit_is_a_plain_number_whatever_units_cancel_in_the_ratio():
    (check,) = checks_of("Load, P = 9 kN\nCapacity, R = 30000 N\nUtilisation, U = P / R = 0.30 ≤ 0.9 OK")
    assert (check.utilisation, check.limit) == (0.3, pytest.approx(0.9))
