"""What is peculiar to each format."""

import base64

import pytest

from auditor.run.assembly import audit_bytes
from tests.parsers.readers.native.worksheets import mathcad, prime, prime_parts, smath
from tests.parsers.readers.office.workbooks import zipped

SHEET = "mathcad/worksheet.xml"


def outcomes(data, name, *changes):
    """The value and status of each result, after these pairs of replacements."""
    text = data.decode()
    for old, new in changes:
        assert old in text
        text = text.replace(old, new, 1)
    report = audit_bytes(text.encode(), name)
    return [(value.value, value.status) for value in report.values if value.status != "input"]


def edited_prime(text, *changes):
    parts = prime_parts(text)
    for old, new in changes:
        assert old in parts[SHEET]
        parts[SHEET] = parts[SHEET].replace(old, new, 1)
    return audit_bytes(zipped(parts), "a.mcdx")


def statuses(report):
    return [value.status for value in report.values]


def test_prime_tells_a_unit_from_a_variable_of_its_name():
    assert statuses(audit_bytes(prime("m := 3\n2 * m * u.m → 6 # meter"), "a.mcdx")) == ["input", "verified"]


def test_prime_attaches_what_an_override_leaves_over():
    (value,) = audit_bytes(prime("5 * u.kN * 2 * u.m → 10 @ u.kN # meter"), "a.mcdx").values
    assert (value.status, value.unit) == ("verified", "kN·m")


def test_prime_keeps_old_results_for_regions_that_show_none():
    parts = prime_parts("h := 4 * u.m\nh * 2 → 8 # meter")
    old = '"Synchronized"><ml:result><ml:real>6.6E-34</ml:real></ml:result></resultData>'
    parts["mathcad/result.xml"] = parts["mathcad/result.xml"].replace('"Synchronized"></resultData>', old)
    assert [(v.value, v.status) for v in audit_bytes(zipped(parts), "a.mcdx").values] == [(4, "input"), (8, "verified")]


def test_a_collapsed_area_of_prime_defines_values_in_its_place():
    second = '<region top="40" left="0" actualHeight="20">'
    opened = '<region top="40" left="0"><Area is-collapsed="true"><regions><region top="500" left="0">'
    closed = '</regions></Area></region><region top="80"'
    report = edited_prime("a := 2\na := 5\na * 3 → 15", (second, opened), ('<region top="80"', closed))
    assert statuses(report) == ["input", "input", "verified"]


def test_maths_in_a_sentence_of_prime_is_worked():
    inline = '<text item-idref="R0"><regions><region text-caret-position="9">'
    report = edited_prime(
        "The span is\nL := 6\nL / 2 → 3",
        ('<text item-idref="R0"/></region><region top="40" left="0" actualHeight="20">', inline),
        ("</math></region>", "</math></region></regions></text></region>"),
    )
    assert [(value.label, value.status) for value in report.values[:1]] == [("The span is", "input")]
    assert statuses(report)[1:] == ["verified"]


def test_a_combo_box_gives_its_selected_row():
    values = "".join(f"<ml:real>{number}</ml:real>" for number in (20, 2, 30, 3, 40, 4))
    table = f"<ml:ComboBoxValues>{values}</ml:ComboBoxValues>"
    box = f'<ml:ComboBoxControl rows="3" cols="2" SelectedRow="1">{table}</ml:ComboBoxControl>'
    assert statuses(edited_prime("[a, b] := 777\na + b → 33", ("<ml:real>777</ml:real>", box))) == ["verified"]


@pytest.mark.parametrize(("shown", "status"), [(8, "verified"), (9, "unchecked")])
def test_a_scripted_control_gives_what_it_last_gave(shown, status):
    control = f'<ml:SliderScriptableControl Script="x" RL="{base64.b64encode(b"(number 4:0x01)").decode()}"/>'
    assert statuses(edited_prime(f"a := 777\na * 2 → {shown}", ("<ml:real>777</ml:real>", control)))[-1] == status


def test_the_guesses_of_a_solve_block_stay_inside_it():
    guess = '<region top="40" left="0" actualHeight="20">'
    report = edited_prime(
        "x := 7\nx := 1\ny := find(x) → 3\nx + y → 10",
        (guess, f"{guess}<solveblock><regions>{guess}"),
        ('<region top="120"', '</regions></solveblock></region><region top="120"'),
    )
    assert statuses(report) == ["input", "unchecked", "verified"]
    assert "solve block" in report.values[1].reason


@pytest.mark.parametrize(("writer", "name"), [(prime, "a.mcdx"), (mathcad, "a.xmcd")])
def test_a_range_variable_fills_an_array(writer, name):
    report = audit_bytes(writer("i := range(1, 3)\nF[i] := i * 10\nF[1] := 5\nF → [5, 20, 31]"), name)
    assert [(f.rule, f.value, f.expected) for f in report.findings] == [("arithmetic.mismatch", 31, 30)]
    assert "F, element 3 of 3" in report.findings[0].message


def test_mathcad_fixes_the_names_of_a_function_where_it_is_defined():
    assert outcomes(mathcad("k := 2\nf(x) := k * x\nk := 9\nf(3) → 6"), "a.xmcd") == [(6, "verified")]


def test_mathcad_stores_a_result_in_its_override_and_names_that_again():
    assert outcomes(mathcad("3 * u.kN * 2 * u.m → 6 @ u.kN * u.m # kilonewton meter"), "a.xmcd") == [(6, "verified")]
    assert outcomes(mathcad("3 * u.kN * 2 * u.m → 6 @ u.kN # kilonewton meter"), "a.xmcd") == [(6, "verified")]


def test_a_unit_that_is_redefined_in_mathcad_is_stored_under_its_old_name():
    data = mathcad("g := 0.001 * u.kg\n0.25 * u.kg → 250 @ g # gravitational_acceleration")
    assert outcomes(data, "a.xmcd") == [(250, "verified")]


def test_a_global_definition_holds_above_itself():
    changes = ("<ml:define>", "<ml:globalDefine>"), ("</ml:define>", "</ml:globalDefine>")
    assert outcomes(mathcad("k * 2 → 14\nk := 7"), "a.xmcd", *changes) == [(14, "verified")]


def test_a_copied_part_is_read_without_its_provenance():
    wrapped = '<ml:provenance><originRef href="C:\\calcs"/><comment/><ml:real>7</ml:real></ml:provenance>'
    assert outcomes(mathcad("7 * 2 → 14"), "a.xmcd", ("<ml:real>7</ml:real>", wrapped)) == [(14, "verified")]


def test_a_disabled_region_defines_nothing():
    second = '"false"><ml:define><ml:id>a</ml:id><ml:real>5'
    change = second, second.replace("false", "true")
    assert outcomes(mathcad("a := 2\na := 5\na * 3 → 6"), "a.xmcd", change) == [(6, "verified")]


def test_of_two_conditions_that_hold_the_later_prevails():
    later = "<ml:ifThen><ml:real>1</ml:real><ml:real>8</ml:real></ml:ifThen><ml:otherwise>"
    assert outcomes(mathcad("3 if 1 < 2 else 4 → 8"), "a.xmcd", ("<ml:otherwise>", later)) == [(8, "verified")]


def test_another_worksheet_may_have_changed_any_name():
    change = '<text><p style="Normal">here</p></text>', '<reference href="loads.xmcd"/>'
    assert outcomes(mathcad("a := 2\nhere\na * 3 → 15"), "a.xmcd", change) == [(15, "unchecked")]


def test_the_constraints_of_a_solve_block_are_no_checks():
    report = audit_bytes(mathcad("x := 1\n$Given\n$x > 2 | OK\ny := Find(x)\ny → 3\ny * 2 → 6"), "a.xmcd")
    assert (statuses(report), report.checks) == (["input", "unchecked", "verified"], ())


def test_smath_works_from_definitions_and_not_from_rounded_results():
    data = smath("t := 0.94 * u.mm → 0.00094 # meter\nt * 1000 → 0.94 # meter")
    assert outcomes(data, "a.sm") == [(0.0009, "verified"), (0.94, "verified")]


def test_smath_allows_for_the_rounding_of_a_result_that_it_must_take_as_given():
    text = "x := solve(y, y) → 0.00094\nx * 1000 → {}"
    assert outcomes(smath(text.format(0.94)), "a.sm")[-1] == (0.94, "verified")
    assert outcomes(smath(text.format(0.97)), "a.sm")[-1] == (0.97, "unchecked")


def test_smath_holds_a_result_to_its_own_precision():
    assert outcomes(smath("10 / 3 → 3.33"), "a.sm") == [(3.33, "mismatch")]
    assert outcomes(smath("10 / 3 → 3.33"), "a.sm", ("<math>", '<math decimalPlaces="2">')) == [(3.33, "verified")]
    change = "<math>", '<math decimalPlaces="2" significantDigitsMode="true">'
    assert outcomes(smath("1000 / 3 → 330"), "a.sm", change) == [(330, "verified")]


def test_smath_keeps_a_formula_until_its_names_have_values():
    assert outcomes(smath("y := 3 * x\nx := 4\ny → 12"), "a.sm") == [(12, "verified")]


def test_smath_works_in_order_of_position():
    assert outcomes(smath("a * 2 → 6\na := 3"), "a.sm", ('top="0"', 'top="90"')) == [(6, "verified")]


def test_smath_sets_names_from_a_loop_that_stands_alone():
    assert outcomes(smath("$loop(j, range(1, 3), set(v[j], j * j))\nv[3] → 9"), "a.sm") == [(9, "verified")]


def test_definitions_behind_one_bar_of_smath_are_each_a_value():
    report = audit_bytes(smath("$lines(set(a, 2), set(b, 5))\na * b → 11"), "a.sm")
    assert statuses(report) == ["input", "input", "mismatch"]


def test_a_name_that_smath_clears_is_not_held_against_it():
    assert outcomes(smath("x := 1\n$Clear(x)\ny := 3 * x\nx := 4\ny → 12"), "a.sm") == [(12, "unchecked")]


def test_smath_has_a_newer_root_and_a_description_for_a_label():
    data = (
        smath("b := 3\nb * 2 → 6")
        .decode()
        .replace("<regions>", "<worksheet>")
        .replace("</regions>", "</regions></worksheet>")
    )
    data = data.replace("</settings>", '</settings><regions type="content">')
    data = data.replace("<math>", '<math><description lang="eng"><p>Bolts in a row</p></description>', 1)
    report = audit_bytes(data.encode(), "-")
    assert [(value.label, value.status) for value in report.values[:1]] == [("Bolts in a row", "input")]
    assert statuses(report)[1:] == ["verified"]
