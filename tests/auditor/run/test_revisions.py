from auditor.model.report import Location
from auditor.run.revisions import compare
from tests.auditor.samples import document, finding, remark, value


def revision(*values, findings=()):
    return document(values=values, findings=findings, checks=())


def counts(comparison):
    return {
        name: len(found)
        for name in ("fixed", "unconfirmed", "still_open", "new")
        if (found := getattr(comparison, name))
    }


def changes(comparison):
    return [(c.before and c.before.value, c.after and c.after.value) for c in comparison.inputs]


OLD = revision(value("b", 20), value("A", 900, "mismatch"), findings=(finding(subject=1),))


def test_a_finding_is_still_open_on_another_page_with_another_wrong_number():
    moved = finding(subject=2, value=950, message="Now 950.", location=Location(page=4))
    new = revision(value("t", 5), value("b", 20, page=3), value("A", 950, "mismatch", page=4), findings=(moved,))
    assert counts(compare(OLD, new)) == {"still_open": 1}


def test_a_finding_is_fixed_when_its_value_is_now_verified():
    assert counts(compare(OLD, revision(value("b", 20), value("A", 600, "verified")))) == {"fixed": 1}


def test_deleting_the_formula_or_the_value_fixes_nothing():
    for rest in ([value("A", 900, "unchecked")], [value("A", 900, "input")], []):
        assert counts(compare(OLD, revision(value("b", 20), *rest))) == {"unconfirmed": 1}


def test_the_same_rule_on_another_value_is_new():
    slip = finding(subject=1, value=7)
    new = revision(value("A", 600, "verified"), value("P", 7, "mismatch"), findings=(slip,))
    assert counts(compare(OLD, new)) == {"fixed": 1, "new": 1}


def test_a_finding_without_a_value_is_known_by_its_words():
    old, new = (revision(findings=(remark(message=f"{count} limit states are missing."),)) for count in (3, 2))
    assert counts(compare(old, new)) == {"still_open": 1}


def test_changed_added_and_removed_inputs():
    old = revision(value("b", 20), value("h", 30), value("d", 12), value("A", 600, "verified"))
    new = revision(value("t", 5), value("h", 30, page=2), value("b", 25), value("A", 750, "verified"))
    assert changes(compare(old, new)) == [(None, 5), (20, 25), (12, None)]


def test_one_symbol_in_sections_that_have_swapped_places():
    old = revision(value("t", 10, section="1 Lug"), value("t", 20, section="2 Cheek"))
    new = revision(value("t", 20, section="1 Cheek"), value("t", 12, section="2 Lug"))
    assert changes(compare(old, new)) == [(10, 12)]
