"""The released waivers and snapshots, against a product that describes the same faults in other ways."""

import shutil
from pathlib import Path

import pytest

import auditor
from auditor.model.report import SEVERITIES
from auditor.run import assembly

FILES = Path(__file__).parent / "files"
STALE = "document.stale-waiver"


@pytest.fixture(autouse=True)
def files(folder):
    shutil.copytree(FILES, folder, dirs_exist_ok=True)


@pytest.fixture
def release(monkeypatch):
    """Passes each audit through some changes, as a later release might."""
    today = assembly.audit_bytes

    def release(*changes):
        def audit_bytes(*arguments, **options):
            document = today(*arguments, **options)
            for change in changes:
                document = change(document)
            return document

        monkeypatch.setattr(assembly, "audit_bytes", audit_bytes)

    return release


def each(field, update):
    def change(document):
        changed = tuple(one.model_copy(update=update(one)) for one in getattr(document, field))
        return document.model_copy(update={field: changed})

    return change


def regraded(steps):
    def update(finding):
        return {"severity": SEVERITIES[min(max(SEVERITIES.index(finding.severity) + steps, 0), 3)]}

    return each("findings", update)


def wording(finding):
    if finding.expected is None:
        return {"message": finding.message.replace("is printed as", "reads")}
    return {"message": f"Expected {finding.expected:,.2f} {finding.unit}, but the page has {finding.value:.6g}."}


reworded = each("findings", wording)
shorter_labels = each("values", lambda value: {"label": value.label.partition(" ")[2]})
longer_labels = each("values", lambda value: {"label": f"{value.label} (as built)"})
other_labels = each("values", lambda value: {"label": "Result"} if value.symbol else {})
nested_sections = each("values", lambda value: {"section": f"Calculation / {value.section}"})
no_sections = each("values", lambda value: {"section": ""})
DESCRIPTIONS = {
    "reworded": [reworded],
    "shorter labels": [shorter_labels],
    "longer labels": [longer_labels],
    "other labels": [other_labels],
    "nested sections": [nested_sections],
    "headings no longer taken for headings": [no_sections],
    "all at once": [reworded, longer_labels, no_sections],
}


def edit(name, old, new):
    text = Path(name).read_text(encoding="utf-8")
    assert old in text
    Path(name).write_text(text.replace(old, new, 1), encoding="utf-8")


def open_rules(name):
    return sorted(finding.rule for finding in auditor.audit(name).findings)


def waive(run, name):
    run(name, "--write-waivers")
    path = Path("audit-waivers.toml")
    path.write_text(path.read_text(encoding="utf-8").replace('reason = ""', 'reason = "Agreed"'), encoding="utf-8")
    assert open_rules(name) == []


@pytest.mark.parametrize("name", ["beam.pdf", "bollard.md", "lug.txt", "lug.xlsx"])
@pytest.mark.parametrize("changes", [*DESCRIPTIONS, "milder"])
def test_a_waiver_follows_its_fault(release, name, changes):
    before = len(auditor.audit(f"work/{name}").waived)
    release(*DESCRIPTIONS.get(changes, [regraded(-1)]))
    report = auditor.audit(f"work/{name}")
    assert [(finding.message, finding.working) for finding in report.findings] == []
    assert len(report.waived) == before > 0


@pytest.mark.parametrize("changes", DESCRIPTIONS)
@pytest.mark.parametrize(("old", "new"), [("390 kN", "391 kN"), ("300 kN", "300.01 kN")])
def test_a_changed_number_is_not_covered(release, changes, old, new):
    release(*DESCRIPTIONS[changes])
    edit("work/bollard.md", old, new)
    assert open_rules("work/bollard.md") == [STALE, "quay.pull"]


def test_a_longer_list_of_omissions_is_not_covered(release):
    more = lambda finding: {"message": finding.message.replace("the force", "the test load or the force")}  # noqa: E731
    release(each("findings", more))
    assert open_rules("work/bollard.md") == [STALE, "quay.omitted"]


TIE = "# Tie\nLoad, P = 60 kN\nArea, A = 500 mm²\nStress, f = P/A = 100 MPa\n"


@pytest.mark.parametrize("changes", DESCRIPTIONS)
def test_a_slip_that_the_document_has_made_worse_is_not_covered(release, run, write, changes):
    write("tie.md", TIE + "Allowable stress, Fa = 150 MPa\nf < Fa OK\n")
    waive(run, "tie.md")
    release(*DESCRIPTIONS[changes])
    assert open_rules("tie.md") == []
    edit("tie.md", "150 MPa", "110 MPa")
    assert open_rules("tie.md") == ["arithmetic.mismatch", STALE]


def test_a_graver_severity_is_covered_only_while_the_slip_lowers_no_margin(release, run, write):
    write("tie.md", TIE.replace("100 MPa", "140 MPa") + "Allowable stress, Fa = 150 MPa\nf < Fa OK\n")
    waive(run, "tie.md")
    assert [finding.severity for finding in auditor.audit("tie.md").waived] == ["warning"]
    release(regraded(1))
    assert [finding.severity for finding in auditor.audit("tie.md").waived] == ["error"]
    release(regraded(2))
    assert open_rules("tie.md") == ["arithmetic.mismatch", STALE]
    release()
    edit("tie.md", "Allowable stress, Fa = 150 MPa\nf < Fa OK", "Service stress, Fa = 90 MPa\nf > Fa OK")
    assert "arithmetic.mismatch" in open_rules("tie.md")


@pytest.mark.parametrize("changes", DESCRIPTIONS)
def test_the_same_slip_in_another_part_is_not_covered(release, run, write, changes):
    right, strut = TIE.replace("100 MPa", "120 MPa"), TIE.replace("Tie", "Strut")
    write("tie.md", TIE + right.replace("Tie", "Strut"))
    waive(run, "tie.md")
    release(*DESCRIPTIONS[changes])
    write("tie.md", TIE + strut)
    assert [finding.location.line for finding in auditor.audit("tie.md").findings] == [8]
    write("tie.md", right + strut)
    assert open_rules("tie.md") == ["arithmetic.mismatch", STALE]


@pytest.mark.parametrize("changes", [[], [reworded, longer_labels, nested_sections]])
def test_forty_waivers_cover_the_finding_that_folds_their_faults(release, changes):
    release(*changes)
    report = auditor.audit("work/hangers.md")
    assert (report.findings, [finding.waiver for finding in report.waived]) == ((), ["Accepted by the checker."])


def test_a_folded_finding_is_open_while_one_place_has_no_waiver():
    with Path("work/hangers.md").open("a", encoding="utf-8") as file:
        file.write("\n## Hanger 41\n\nLoad, P = 70 kN\nArm, e = 2 m\nMoment, M = P × e = 210 kN·m\n")
    assert open_rules("work/hangers.md") == ["arithmetic.mismatch"]


@pytest.mark.parametrize("waived_as_one", [False, True])
def test_a_folded_finding_comes_back_when_a_number_changes_in_one_place(run, waived_as_one):
    if waived_as_one:
        Path("audit-waivers.toml").unlink()
        waive(run, "work/hangers.md")
    edit("work/hangers.md", "= 90 kN·m", "= 95 kN·m")
    # The changed place is out by another factor, and so has a finding of its own.
    assert open_rules("work/hangers.md") == ["arithmetic.mismatch"] * (2 if waived_as_one else 1) + [STALE]


def test_a_snapshot_follows_its_faults(release, run):
    release(*DESCRIPTIONS["all at once"])
    assert run("work/lug.txt", "--expect", "expected", "--jobs", "1").code == 0


def test_a_snapshot_is_compared_with_each_place_of_a_folded_finding(run):
    assert run("work/hangers.md", "--expect", "expected").code == 0
    edit("work/hangers.md", "= 90 kN·m", "= 95 kN·m")
    assert run("work/hangers.md", "--expect", "expected").code == 1


def test_a_snapshot_shows_a_new_severity_as_the_same_fault(release, run):
    release(regraded(-1))
    result = run("work/beam.pdf", "--expect", "expected")
    assert (result.code, "before," in result.out) == (1, True)
    assert "vanished" not in result.out
