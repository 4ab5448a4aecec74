"""The bar is 20 mm × 30 mm and may take 150 MPa, so it carries 90 kN."""

import io
import json

import pytest
from openpyxl import Workbook

import auditor

RULE = "verdict.fails-if-assumed"
BAR = """\
W = 5.0 t
g = 9.81 m/s^2
b = 20 mm
h = 30 mm
F_a = 150 MPa
P = W * g = 49.05 kN
A = b * h = 600 mm^2
f = P / A = 81.75 MPa <= F_a OK
"""
FIT = "d = 24 mm\nD = 26 mm\nc = D - d = 2 mm <= 3 mm OK\n"


def assumed(write, text, *assume):
    (document,) = auditor.audit(write("bar.txt", text), assume=assume).documents
    return document.what_if.checks, [finding for finding in document.findings if finding.rule == RULE]


@pytest.mark.parametrize(
    ("assume", "margin"),
    [
        (["W=6.3 t"], 90 / (6.3 * 9.81)),
        (["W = 6.3"], 90 / (6.3 * 9.81)),
        (["W=6300 kg"], 90 / (6.3 * 9.81)),
        (["W=10000 lb"], 90 / (4.5359237 * 9.81)),
        (["W=6.3 t", "b=1 in"], 25.4 * 30 * 0.15 / (6.3 * 9.81)),
        (["Fa=20 ksi"], 137.895 / 81.75),
        (["P=60 kN"], 1.5),
        (["P=60 kN", "W=50 t"], 1.5),
    ],
)
def test_a_value_is_carried_through_with_its_units(write, assume, margin):
    (check,), findings = assumed(write, BAR, *assume)
    assert (check.reach, check.verdict_after, findings) == ("followed", "pass", [])
    assert (check.margin_before, check.margin_after) == pytest.approx((90 / 49.05, margin), rel=1e-4)


def test_a_check_that_then_fails_is_critical_and_names_the_assumption(write, run):
    (stress, fit), (finding,) = assumed(write, BAR + FIT, "W=10 t")
    assert (finding.severity, finding.location.line, finding.related[0].location.line) == ("critical", 8, 1)
    assert "Assuming W=10 t" in finding.message and "from 1.83 to 0.92" in finding.message
    assert (stress.verdict_after, fit.reach, fit.verdict_after) == ("fail", "unchanged", "pass")
    assert run("bar.txt").code == 0
    for form in ("text", "html"):
        done = run("bar.txt", "--assume", "W=10 t", "-f", form)
        assert done.code == 1 and "now FAILS" in done.out


def test_a_slip_does_not_hide_the_failure(write):
    slipped = BAR.replace("600", "900").replace("81.75", "54.5")
    (check,), (finding,) = assumed(write, slipped, "W=10 t")
    assert (check.margin_before, check.margin_after) == pytest.approx((90 / 49.05, 90 / 98.1), rel=1e-3)
    assert finding.severity == "critical"


@pytest.mark.parametrize(
    ("line", "named"),
    [
        ("P = W * g * k_d = 49.05 kN", "P: could not be recomputed"),
        ("P = 5.0 * 9.81 = 49.05 kN", "P: may be a changed value, typed in again"),
        ("P = 11023 * 0.00445 = 49.05 kN", "P: worked from typed numbers"),
    ],
)
def test_a_check_that_the_value_may_reach_by_a_broken_route_is_not_said_to_pass(write, line, named):
    (check,), findings = assumed(write, BAR.replace("P = W * g = 49.05 kN", line), "W=10 t")
    assert (check.reach, check.verdict_after, check.margin_after, findings) == ("not followed", None, None, [])
    assert check.note == named


def test_a_failure_that_rests_on_an_unchecked_value_is_a_warning(write):
    (check,), (finding,) = assumed(write, BAR.replace("A = b * h", "A = b * h * k_n"), "W=10 t")
    assert (check.reach, finding.severity) == ("in part", "warning")
    assert "This is not certain: A: could not be recomputed" in finding.message


def test_a_coefficient_that_has_the_digits_of_a_changed_result_is_not_moved(write):
    text = "a = 2.5\nn = a / 2 = 1.25\nF_y = 200 MPa\nF_p = 1.25 * F_y = 250 MPa\nf_p = 240 MPa <= F_p OK\n"
    (check,), findings = assumed(write, text, "a=2")
    assert (check.reach, findings) == ("not followed", [])


TWO = f"# Tie\n{BAR}\n# Strut\n{BAR}"


def test_an_ambiguous_symbol_lists_the_candidates_and_one_or_all_can_be_chosen(write, run):
    write("bar.txt", TWO)
    done = run("bar.txt", "--assume", "b=10 mm", "-f", "json")
    assert done.code == 2 and json.loads(done.out)["documents"] == []
    assert "b@1 is b = 20 mm (line 4); b@2 is b = 20 mm (line 14)" in done.err
    assert [check.verdict_after for check in assumed(write, TWO, "b@all=10 mm")[0]] == ["fail", "fail"]
    # The tie's width has the same name and digits, so it may be the very same bar.
    assert [check.verdict_after for check in assumed(write, TWO, "b@2=10 mm")[0]] == [None, "fail"]


def test_a_cell_or_a_label_names_a_value_in_a_workbook(write):
    book, file = Workbook(), io.BytesIO()
    for row in (("Load", 40, "kN"), ("Area", 500, "mm²"), ("Stress", "=B1*1000/B2", "MPa"), ("Limit", 100, "MPa")):
        book.active.append(row)
    book.active.append(("Check", '=IF(B3<=B4,"OK","NG")'))
    book.save(file)
    for name in ("Sheet!B1", "load"):
        (check,) = auditor.audit(write("a.xlsx", file.getvalue()), assume=f"{name}=62.5 kN").documents[0].what_if.checks
        assert (check.margin_after, check.verdict_after) == (pytest.approx(0.8), "fail")


@pytest.mark.parametrize(
    ("assume", "cause"),
    [
        (["W"], "write it as in"),
        (["W=6,3 t"], "no commas"),
        (["W=1e999"], "write it as in"),
        (["W=6 elephants"], '"elephants" is not a known unit'),
        (["w=6 t"], "did you mean W"),
        (["W=6 m"], "W is in t, to which m cannot be converted"),
        (["W@2=6 t"], "W@1 is W = 5.0 t"),
        (["W=6 t", "W=7 t"], "W is assumed already"),
    ],
)
def test_an_assumption_that_does_not_fit_is_refused(write, assume, cause):
    with pytest.raises(auditor.SettingsError, match=cause):
        assumed(write, BAR, *assume)
