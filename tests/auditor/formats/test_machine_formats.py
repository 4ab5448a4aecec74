import csv
import io
import json
from pathlib import Path
from xml.etree import ElementTree

import jsonschema
import pytest

from auditor import Report, __version__, formats
from auditor.config.catalogue import RuleEntry
from auditor.config.waivers import Waiver
from auditor.formats.comment_sheet import comment_sheet
from auditor.formats.github import workflow_commands
from auditor.formats.junit import junit
from auditor.formats.sarif import sarif
from auditor.model.report import NOTICE, Location, NotRead, Unreadable
from tests.auditor.samples import document, finding, hostile_report, report

ROOT = Path(__file__).resolve().parents[3]
SARIF_SCHEMA = ROOT.parent / "shared" / "reference" / "sarif-schema-2.1.0.json"
FORMATS = ["text", "json", "html", "csv", "sarif", "junit", "github"]
LOCKED = Unreadable(path="locked.pdf", reason="it needs a password")
RULES = [RuleEntry("arithmetic.mismatch", "error", "A result does not follow.", "Why it matters.\n\n    1 + 1 = 3")]


def waived_report():
    return report(LOCKED, waivers=[Waiver(document="", fingerprint=document().findings[1].fingerprint, reason="Known")])


def sheet_rows(shown):
    return list(csv.reader(io.StringIO(comment_sheet(shown).removeprefix("\ufeff"))))


@pytest.mark.parametrize("name", FORMATS)
@pytest.mark.parametrize("findings", [(), (finding(),)])
def test_every_report_states_version_hash_and_purpose(name, findings):
    shown = report(findings=findings)
    text = formats.render(name, shown, []).decode("utf-8").replace("&#39;", "'")
    assert all(part in text for part in (__version__, shown.documents[0].sha256, NOTICE))


@pytest.mark.parametrize("name", FORMATS)
def test_every_report_shows_what_failed(name):
    failure = NotRead(kind="failure", reason="the page is damaged", location=Location(page=2))
    assert b"the page is damaged" in formats.render(name, report(not_read=[failure]), [])
    assert b"it needs a password" in formats.render(name, Report(unreadable=[LOCKED]), [])


def test_json_is_ascii_and_reads_back():
    text = waived_report().to_json()
    assert text.isascii()
    assert Report.model_validate_json(text) == waived_report()


def test_the_published_schema_is_current_and_fits_the_report():
    schema = json.loads((ROOT / "docs" / "report.schema.json").read_text(encoding="utf-8"))
    assert schema == Report.model_json_schema(mode="serialization"), "run: audit --schema > docs/report.schema.json"
    written = json.loads(waived_report().to_json())
    jsonschema.validate(written, schema)
    del written["documents"][0]["findings"]
    with pytest.raises(jsonschema.ValidationError):
        jsonschema.validate(written, schema)


def test_sarif_results():
    (run,) = json.loads(sarif(waived_report(), RULES))["runs"]
    result, waived = run["results"]
    assert run["tool"]["driver"]["rules"][result["ruleIndex"]]["help"]["markdown"] == RULES[0].explanation
    assert result["message"]["text"].startswith("Page 1: Area A")
    assert result["properties"]["bbox"] == [200, 140, 220, 150]
    assert result["locations"][0]["physicalLocation"] == {
        "artifactLocation": {"uri": "bar.pdf"},
        "region": {"startLine": 1},
    }
    assert list(result["partialFingerprints"].values()) == [document().findings[0].fingerprint]
    assert waived["suppressions"] == [{"kind": "external", "justification": "Known"}]
    assert run["invocations"][0]["executionSuccessful"] is False


def test_sarif_paths_are_uris_and_messages_hold_no_links():
    assert '"uri": "job%207/p%C3%B3rtico.pdf"' in sarif(report(path="job 7/pórtico.pdf"), RULES)
    assert "[a](b)" not in json.loads(sarif(hostile_report(), RULES))["runs"][0]["results"][0]["message"]["text"]


@pytest.mark.skipif(not SARIF_SCHEMA.exists(), reason="the OASIS schema is not at hand")
@pytest.mark.parametrize("make", [waived_report, hostile_report, Report])
def test_sarif_is_valid(make):
    jsonschema.validate(json.loads(sarif(make(), RULES)), json.loads(SARIF_SCHEMA.read_text(encoding="utf-8")))


def test_junit_fails_only_what_fails_the_run():
    counted = ("tests", "failures", "errors", "skipped")
    assert [ElementTree.fromstring(junit(report())).get(name) for name in counted] == ["3", "1", "0", "0"]
    assert [ElementTree.fromstring(junit(waived_report())).get(name) for name in counted] == ["4", "1", "1", "1"]


def test_junit_is_well_formed_whatever_the_document_says():
    assert "<script>" in ElementTree.fromstring(junit(hostile_report())).find(".//failure").text


def test_github_annotations():
    first = workflow_commands(report(path="a,b:c.md", findings=[finding(location=Location(line=7))])).splitlines()[0]
    assert first.startswith("::error file=a%2Cb%3Ac.md,line=7,title=arithmetic.mismatch (error)::Line 7: Area A")
    assert "%0ALikely cause: " in first


def test_a_document_cannot_start_a_workflow_command():
    text = workflow_commands(hostile_report())
    assert [line.split()[0] for line in text.splitlines()] == ["::error", "::notice"]
    assert "5%250A" in text


def test_the_comment_sheet():
    head, first, *_, summary = sheet_rows(report())
    assert comment_sheet(report()).startswith("\ufeffItem,")
    assert head[:7] == ["Item", "Document", "Page", "Severity", "Comment", "Response", "Resolution"]
    assert first[:4] + first[5:7] == ["1", "bar.pdf", "1", "error", "", ""]
    assert first[4].splitlines()[1] == "A = 20 mm × 30 mm"
    assert "1 unchecked" in summary[4]


@pytest.mark.parametrize("start", ["=", "+", "-", "@", "\t=", "\r=", " ="])
def test_no_cell_of_the_sheet_is_a_formula(start):
    row = sheet_rows(report(path=f"{start}A1", findings=[finding(message=f"{start}SUM(A1)")]))[1]
    assert (row[1][0], row[4][0]) == ("'", "'")
