"""Workflow commands, which GitHub Actions shows as annotations."""

from auditor.model import wording
from auditor.model.report import Report
from auditor.model.streams import printable

_COMMANDS = {"critical": "error", "error": "error", "warning": "warning", "info": "notice"}


def workflow_commands(report: Report) -> str:
    lines = []
    for document in report.documents:
        for finding in document.findings:
            title = f"{finding.rule} ({finding.severity})"
            comment = wording.placed_comment(finding)
            lines.append(_command(_COMMANDS[finding.severity], document.path, finding.location.line, title, comment))
        summary = [*wording.summary(document), f"SHA-256 {document.sha256}", wording.IMPRINT]
        lines.append(_command("notice" if document.complete else "error", document.path, 1, "Audit summary", summary))
    for file in report.unreadable:
        lines.append(_command("error", file.path, 1, "Not audited", [file.reason, wording.IMPRINT]))
    return "".join(lines)


def _command(name: str, path: str, line: int | None, title: str, message: list[str]) -> str:
    body = "%0A".join(map(_escaped, message))
    return f"::{name} file={_property(path)},line={line or 1},title={_property(title)}::{body}\n"


def _escaped(text: str) -> str:
    return printable(text).replace("%", "%25")


def _property(text: str) -> str:
    return _escaped(text).replace(":", "%3A").replace(",", "%2C")
