"""Workflow commands, which GitHub Actions shows as annotations.

Actions shows the first ten of each level in a step, and only logs the rest, so the order decides what is seen.
"""

from dataclasses import dataclass, replace

from auditor.formats.repository_path import repository_path
from auditor.model import wording
from auditor.model.report import SEVERITIES, Report
from auditor.model.streams import printable

_LEVELS = {"critical": "error", "error": "error", "warning": "warning", "info": "notice"}
_SHOWN = 10


@dataclass(frozen=True, slots=True)
class _Annotation:
    level: str
    title: str
    message: list[str]
    path: str | None = None
    line: int | None = None


def workflow_commands(report: Report) -> str:
    outcomes, findings = _outcomes(report), _findings(report)
    shown: list[_Annotation] = []
    logged: list[_Annotation] = []
    for level in dict.fromkeys(_LEVELS.values()):
        of_files = [each for each in outcomes if each.level == level]
        of_findings = [each for each in findings if each.level == level]
        # Neither kind may crowd out the other: each is sure of half the places.
        first, rest = _fitted(of_files, max(_SHOWN // 2, _SHOWN - len(of_findings)), "file")
        second, more = _fitted(of_findings, _SHOWN - len(first), "finding")
        shown += first + second
        logged += rest + more
    # The log shows a command's message without its file.
    logged = [replace(each, message=[_headline(each), *each.message[1:]]) for each in logged]
    return "".join(map(_command, shown + logged))


def _outcomes(report: Report) -> list[_Annotation]:
    """One for each file, those that could not be read first."""
    found = [
        _Annotation("error", "Not audited", [file.reason, wording.IMPRINT], file.path) for file in report.unreadable
    ]
    for document in report.documents:
        summary = [*wording.summary(document), f"SHA-256 {document.sha256}", wording.IMPRINT]
        found.append(_Annotation("notice" if document.complete else "error", "Audit summary", summary, document.path))
    return found


def _findings(report: Report) -> list[_Annotation]:
    """The worst first. Within a severity the documents take turns, so that one of them cannot hide the others."""
    ranked = []
    for document in report.documents:
        for turn, finding in enumerate(document.findings):
            title, comment = f"{finding.rule} ({finding.severity})", wording.placed_comment(finding)
            annotation = _Annotation(_LEVELS[finding.severity], title, comment, document.path, finding.location.line)
            ranked.append(((-SEVERITIES.index(finding.severity), turn), annotation))
    return [annotation for _, annotation in sorted(ranked, key=lambda pair: pair[0])]


def _fitted(annotations: list[_Annotation], room: int, noun: str) -> tuple[list[_Annotation], list[_Annotation]]:
    """Those to show in `room` places, and those left to the log, which the last place counts and lists."""
    if len(annotations) <= room:
        return annotations, []
    shown, rest = annotations[: room - 1], annotations[room - 1 :]
    title = wording.counted(len(rest), f"more {noun}")
    message = [f"{title}, given in full in the log of this step:", *map(_headline, rest)]
    return [*shown, _Annotation(rest[0].level, title, message)], rest


def _headline(annotation: _Annotation) -> str:
    return f"{annotation.path}: {annotation.title}: {annotation.message[0]}"


def _command(annotation: _Annotation) -> str:
    place = ""
    if annotation.path:
        place = f"file={_property(repository_path(annotation.path) or annotation.path)},line={annotation.line or 1},"
    body = "%0A".join(map(_escaped, annotation.message))
    return f"::{annotation.level} {place}title={_property(annotation.title)}::{body}\n"


def _escaped(text: str) -> str:
    return printable(text).replace("%", "%25")


def _property(text: str) -> str:
    return _escaped(text).replace(":", "%3A").replace(",", "%2C")
