"""The desk as a reviewer uses it, from a click on the page to the files that the command then takes."""

import csv
import io
import json
import shutil
from pathlib import Path

import pytest
from pypdf import PdfReader
from reportlab.pdfgen.canvas import Canvas

import auditor
from auditor.formats.web_page import web_page
from tests.auditor.samples import BAD_REVIEWS, HOSTILE, TIE, hostile_report

FIXTURES = Path(__file__).parents[4] / "fixtures" / "faulty"


@pytest.fixture
def tie(write, run):
    write("tie.txt", TIE)
    assert run("tie.txt", "-o", "desk.html").code == 1
    return "desk.html"


def given(tab, button):
    with tab.expect_download() as download:
        tab.get_by_role("button", name=button, exact=True).first.click()
    download.value.save_as(download.value.suggested_filename)
    return Path(download.value.suggested_filename)


def rows(file):
    return list(csv.DictReader(io.StringIO(file.read_text(encoding="utf-8-sig"))))


def press(tab, *keys):
    for key in keys:
        tab.keyboard.press(key)


def enter(tab, key, text, then):
    press(tab, key, "ControlOrMeta+a")
    tab.keyboard.insert_text(text)
    press(tab, then)


def mark(tab, digits):
    return tab.locator(".package a.mark").get_by_text(digits, exact=True)


def load(tab, file):
    tab.evaluate("document.querySelector('#notice p').textContent = ''")
    tab.set_input_files("#file", file)
    return tab.locator("#notice p:not(:empty)").inner_text()


def is_in_view(target):
    return target.evaluate(
        "(it) => { const box = it.getBoundingClientRect();"
        "return it.contains(document.elementFromPoint(box.x + box.width / 2, box.y + Math.min(box.height / 2, 20))) }"
    )


def test_from_a_click_on_a_pdf_to_waivers_a_sheet_and_a_check_print(machine, run):
    shutil.copy(FIXTURES / "lug.pdf", "lug.pdf")
    run("lug.pdf", "-o", "desk.html")
    (before,) = auditor.audit("lug.pdf").documents
    (item,) = [item for item, finding in enumerate(before.findings, 1) if finding.value == 50]
    tab = machine()("desk.html")
    tab.fill("#reviewer", "R. Okafor")
    tab.click(f"#d1-m{before.findings[item - 1].subject}")
    assert "A36" in tab.inner_text(".finding.chosen") and is_in_view(tab.locator(".finding.chosen"))
    enter(tab, "d", 'The certificate shows 50 ksi: "C:\\certs"', "Enter")

    tab.click("#d1-f1")
    assert is_in_view(tab.locator("a.mark.chosen")) and "9.57" in tab.inner_text("#value-title")
    enter(tab, "c", "Is the weld all round?", "Escape")
    enter(tab, "r", "The throat factor is missing.\nPlease resize the weld.", "Control+Enter")
    tab.get_by_role("button", name="Pin a comment").click()
    tab.click(".page", position={"x": 300, "y": 30})
    tab.keyboard.insert_text("Add a sketch.")

    assert given(tab, "Waivers").name == "audit-waivers.toml"
    (after,) = auditor.audit("lug.pdf").documents
    assert [(each.value, each.waiver) for each in after.waived] == [(50, 'The certificate shows 50 ksi: "C:\\certs"')]
    assert len(after.findings) == len(before.findings) - 1

    sheet, review, count = given(tab, "Comment sheet"), given(tab, "Save review"), len(before.findings)
    assert [(row["Item"], row["Comment"]) for row in rows(sheet) if row["Status"] in ("accepted", "comment")] == [
        ("1", "The throat factor is missing.\nPlease resize the weld."),
        (f"{count + 1}", "Weld shear stress (fv) = 9.57 ksi: Is the weld all round?"),
        (f"{count + 2}", "Add a sketch."),
    ]
    assert str(item) not in [row["Item"] for row in rows(sheet)]
    # The waiver is now in force, which must not change the numbers.
    run("lug.pdf", "--review", str(review), "--annotate", "out.pdf", "-o", "again.csv")
    assert Path("again.csv").read_bytes() == sheet.read_bytes()
    marks = [each.get_object() for each in PdfReader("out.pdf").pages[0]["/Annots"]]
    boxes = [each["/Subj"] for each in marks if each["/Subtype"] == "/Square"]
    assert boxes == ["1. Critical: arithmetic.mismatch", f"{count + 1}. Comment", f"{count + 2}. Comment"]


def test_a_value_shows_its_working_its_inputs_and_its_checks(machine, tie):
    tab = machine()(tie)
    mark(tab, "150").click()
    assert tab.text_content("#value-working math mfrac") == "PA"
    assert tab.locator(".mark.source.direct:visible").all_inner_texts() == ["135", "900"]
    assert tab.locator(".mark.source:not(.direct):visible").all_inner_texts() == ["20", "30"]
    mark(tab, "20").click()
    assert {"900", "150"} <= set(tab.locator(".mark.fed:visible").all_inner_texts())
    tab.click("#value-chain .check")
    assert "FAILS" in tab.inner_text(".checks .chosen")
    press(tab, "b")
    assert tab.inner_text("#value-title").endswith("20 mm")


def test_keys_alone_review_a_package_and_the_work_survives(machine, tie):
    visit = machine()
    tab = visit(tie)
    press(tab, "j", "k", "d", "Enter")
    assert tab.inner_text("#progress") == "0 of 2 decided · 0 of 2 checked by hand"
    press(tab, "Escape", "a", "a", "z")
    assert tab.inner_text("#progress").startswith("1 of 2 decided")
    press(tab, "3")
    assert "Not checked: " in tab.inner_text("#value-working")
    press(tab, "x")
    assert tab.inner_text("#value-title").endswith("41.5 kN")
    enter(tab, "c", "From where?", "Escape")
    done = "1 of 2 decided · 1 of 2 checked by hand"
    review = given(tab, "Save review")
    tab.close()
    assert visit(tie).inner_text("#progress") == done

    other = machine()(tie)
    assert other.inner_text("#progress").startswith("0 of 2 decided")
    assert load(other, review) == "Loaded tie.review.json."
    assert other.inner_text("#progress") == done
    assert other.locator(".package .ticked").all_inner_texts() == ["7.3"]
    assert other.locator(".package .commented").all_inner_texts() == ["41.5"]


def test_a_bad_review_is_refused_with_its_cause_and_changes_nothing(machine, tie, write):
    tab = machine()(tie)
    press(tab, "a")
    for text, cause in BAD_REVIEWS:
        assert load(tab, write("bad.json", text)).startswith(f"bad.json: {cause}")
    assert tab.inner_text("#progress").startswith("1 of 2 decided")


def test_a_review_written_into_the_page_does_not_wipe_out_later_work(machine, tie, run):
    tab = machine()(tie)
    press(tab, "a")
    run("tie.txt", "--review", str(given(tab, "Save review")), "-o", "second.html")
    visit = machine()
    tab = visit("second.html")
    assert tab.inner_text("#progress").startswith("1 of 2 decided")
    press(tab, "a")
    tab = visit("second.html")
    assert tab.inner_text("#progress").startswith("2 of 2 decided")
    tab.get_by_role("button", name="Use that one").click()
    assert tab.inner_text("#progress").startswith("1 of 2 decided")


def test_a_browser_that_keeps_nothing_says_so(machine, tie):
    visit = machine()
    visit.profile.add_init_script("Storage.prototype.setItem = () => { throw new Error('full') }")
    tab = visit(tie)
    press(tab, "a")
    assert "cannot keep your work" in tab.inner_text("#notice")


def test_documents_in_several_folders_get_one_file_of_waivers(machine, write, run):
    write("job/a/tie.txt", TIE)
    write("job/b/lug.xlsx", (FIXTURES / "lug.xlsx").read_bytes())
    run("job", "-j", "1", "-o", "desk.html")
    tab = machine()("desk.html")
    tab.click("#overview a >> nth=1")
    assert tab.get_attribute("td:has(> .mark.chosen)", "data-place") == "cell Calc!C40"
    enter(tab, "d", "Superseded", "Enter")
    press(tab, "[")
    enter(tab, "d", "Not in scope", "Enter")
    given(tab, "Waivers").rename("job/audit-waivers.toml")
    assert "a/tie.txt, and run audit with --waivers" in tab.inner_text("#notice")
    waived = auditor.audit("job", waivers="job/audit-waivers.toml").waived
    assert [(each.value, each.waiver) for each in waived] == [(900, "Not in scope"), (9.57, "Superseded")]


def test_earlier_waivers_are_kept_and_like_findings_are_dismissed_together(machine, write, run):
    write("sums.txt", "a = 3 m\nb = 5 m\nc = a + b = 18 m\nd = a * b = 19 m^2\ne = b - a = 7 m\n")
    run("sums.txt", "-o", "desk.html")
    tab = machine()("desk.html")
    enter(tab, "d", "First", "Enter")
    given(tab, "Waivers")
    run("sums.txt", "-o", "desk.html")
    tab = machine()("desk.html")
    tab.check("#alike input")
    enter(tab, "d", "Second", "Enter")
    given(tab, "Waivers")
    assert [each.waiver for each in auditor.audit("sums.txt").waived] == ["First", "Second", "Second"]
    assert run("sums.txt", "--fail-on", "info").code == 0


def test_it_prints_as_a_report_with_the_review_and_says_when_it_is_filtered(machine, tie):
    tab = machine()(tie)
    enter(tab, "d", "See the drawing", "Enter")
    tab.select_option("select[name=decision]", "dismissed")
    text = " ".join(" ".join(page.extract_text() for page in PdfReader(io.BytesIO(tab.pdf())).pages).split())
    parts = ["Failed:", "1 dismissed", "Checks", "Filtered: 1 of 2", "Dismissed: See the drawing", "Ledger", "41.5 kN"]
    assert sorted(parts, key=text.index) == parts
    assert "Save review" not in text


def test_a_narrow_window_has_both_sides_and_without_scripts_it_is_a_report(machine, tie):
    tab = machine(viewport={"width": 390, "height": 800})(tie)
    assert is_in_view(tab.locator("a.mark.chosen")) and is_in_view(tab.locator(".finding.chosen"))
    assert tab.evaluate("document.documentElement.scrollWidth") == 390
    plain = machine(java_script_enabled=False)(tie)
    assert all(plain.locator(part).first.is_visible() for part in (".finding", ".ledger", ".package .mark"))
    assert plain.locator("button:visible").count() == 0


def test_a_sheet_that_was_shrunk_to_fit_its_page_is_enlarged(machine, run):
    canvas = Canvas("small.pdf", pagesize=(600, 800))
    canvas.setFont("Helvetica", 3)
    for row, line in enumerate(TIE.splitlines()):
        canvas.drawString(400, 400 - 5 * row, line)
    canvas.save()
    run("small.pdf", "-o", "desk.html")
    chosen = machine()("desk.html").locator("a.mark.chosen")
    assert is_in_view(chosen) and chosen.bounding_box()["height"] >= 10


def test_a_documents_text_stays_text_on_the_page_and_in_every_file(machine, write):
    tab = machine()(write("desk.html", web_page(hostile_report(), [])))
    enter(tab, "c", HOSTILE, "Escape")
    enter(tab, "d", HOSTILE, "Enter")
    press(tab, "6")
    assert tab.locator("script").count() == 3 and "<script>alert(1)" in tab.inner_text(".note h3")
    review = given(tab, "Save review")
    assert "<script>alert(1)" in json.loads(review.read_bytes())["documents"][0]["values"][0]["comment"]
    assert load(tab, review).startswith("Loaded")
    files = [review, given(tab, "Comment sheet"), given(tab, "Waivers")]
    assert not set("".join(file.read_text(encoding="utf-8") for file in files)) & set("\x00\x1b\u202e")
    assert [row["Comment"][:5] for row in rows(files[1])] == ["'=1+1", "Revie"]
