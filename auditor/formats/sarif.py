"""SARIF 2.1.0, for code-scanning dashboards."""

import json
import os
from collections.abc import Sequence
from pathlib import Path
from typing import Any
from urllib.parse import quote

from auditor.config.catalogue import RuleEntry, family
from auditor.model import wording
from auditor.model.report import DocumentReport, Finding, Location, Report
from auditor.model.streams import printable

Json = dict[str, Any]
_SCHEMA = "https://docs.oasis-open.org/sarif/sarif/v2.1.0/errata01/os/schemas/sarif-schema-2.1.0.json"
_LEVELS = {"critical": "error", "error": "error", "warning": "warning", "info": "note"}


def sarif(report: Report, entries: Sequence[RuleEntry]) -> str:
    rules = {entry.id: _rule(entry) for entry in entries}
    for finding in (*report.findings, *report.waived):
        rules.setdefault(finding.rule, {"id": finding.rule})
    indexes = {rule: index for index, rule in enumerate(rules)}
    run = {
        "tool": {"driver": {"name": "calc-audit", "version": report.version, "rules": list(rules.values())}},
        "invocations": [{"executionSuccessful": report.complete, "toolExecutionNotifications": _notices(report)}],
        "artifacts": list(map(_artifact, report.documents)),
        "results": [
            _result(finding, document, indexes[finding.rule])
            for document in report.documents
            for finding in (*document.findings, *document.waived)
        ],
        "properties": {"notice": report.notice},
    }
    return json.dumps({"$schema": _SCHEMA, "version": "2.1.0", "runs": [run]}, indent=2) + "\n"


def _rule(entry: RuleEntry) -> Json:
    return {
        "id": entry.id,
        "shortDescription": {"text": entry.summary},
        "fullDescription": {"text": " ".join(entry.explanation.split("\n\n")[0].split()) or entry.summary},
        "help": {"text": entry.explanation, "markdown": entry.explanation},
        "defaultConfiguration": {"level": _LEVELS[entry.severity]},
        "properties": {"tags": [family(entry.id)]},
    }


def _artifact(document: DocumentReport) -> Json:
    return {
        "location": {"uri": _uri(document.path)},
        "hashes": {"sha-256": document.sha256 or ""},
        "properties": {"coverage": document.coverage.model_dump()},
    }


def _result(finding: Finding, document: DocumentReport, rule_index: int) -> Json:
    facts = finding.model_dump(mode="json", include={"severity", "value", "expected", "unit"}, exclude_none=True)
    result = {
        "ruleId": finding.rule,
        "ruleIndex": rule_index,
        "level": _LEVELS[finding.severity],
        "message": _message(*wording.placed_comment(finding)),
        "locations": [_location(document.path, finding.location)],
        "relatedLocations": [
            {"id": index, "message": _message(other.message), **_location(document.path, other.location)}
            for index, other in enumerate(finding.related, 1)
        ],
        "partialFingerprints": {"calcAudit/v1": finding.fingerprint},
        "properties": facts | finding.location.model_dump(include={"page", "bbox", "cell"}, exclude_none=True),
    }
    if finding.waiver:
        result["suppressions"] = [{"kind": "external", "justification": finding.waiver}]
    return result


def _notices(report: Report) -> list[Json]:
    notices = [("error", file.path, Location(), file.reason) for file in report.unreadable]
    for document in report.documents:
        notices.append(("note", document.path, Location(), wording.coverage_sentence(document.coverage)))
        for part in document.not_read:
            level = {"failure": "error", "page": "warning"}.get(part.kind, "note")
            notices.append((level, document.path, part.location, part.reason))
    return [
        {
            "level": level,
            "message": _message(f"{wording.place(location, path)}: {text}"),
            "locations": [_location(path, location)],
        }
        for level, path, location, text in notices
    ]


def _location(path: str, location: Location) -> Json:
    # Dashboards drop a result that has no line, so a page or a cell is given line 1.
    return {"physicalLocation": {"artifactLocation": {"uri": _uri(path)}, "region": {"startLine": location.line or 1}}}


def _message(*lines: str) -> Json:
    """In SARIF, "[text](target)" is a link and "{0}" a placeholder; a document's text must be neither."""
    text = "\n".join(map(printable, lines))
    if "](" in text:
        text = text.replace("\\", "\\\\").replace("[", "\\[").replace("]", "\\]")
    return {"text": text.replace("{", "{{").replace("}", "}}")}


def _uri(path: str) -> str:
    """Relative to the current folder where the file is inside it, as dashboards need to find it in a repository."""
    absolute = Path(os.path.abspath(path))
    if absolute.is_relative_to(Path.cwd()):
        return quote(absolute.relative_to(Path.cwd()).as_posix())
    return absolute.as_uri()
