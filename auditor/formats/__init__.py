"""The report in each output format. A format's libraries are imported only when it is asked for."""

from collections.abc import Collection, Sequence
from pathlib import Path
from typing import TYPE_CHECKING

from auditor.config.catalogue import rule_entries
from auditor.model.report import Report
from auditor.run.jobs import Job

if TYPE_CHECKING:
    from auditor.config.reviews import Review

_BY_SUFFIX = {".json": "json", ".html": "html", ".htm": "html", ".csv": "csv", ".sarif": "sarif", ".xml": "junit"}


def implied_by(output: Path | None) -> str:
    return _BY_SUFFIX.get(output.suffix.lower(), "text") if output else "text"


def render(
    name: str, report: Report, jobs: Sequence[Job], sections: Collection[str] = (), review: "Review | None" = None
) -> bytes:
    with_waived = not {"waived", "all"}.isdisjoint(sections)
    match name:
        case "json":
            text = report.to_json()
        case "html":
            from auditor.formats.web_page import web_page

            text = web_page(report, jobs, review)
        case "csv":
            from auditor.formats.comment_sheet import comment_sheet

            text = comment_sheet(report, review=review, with_waived=with_waived)
        case "sarif":
            from auditor.formats.sarif import sarif

            packs = dict.fromkeys(job.settings.packs for job in jobs)
            text = sarif(report, [entry for paths in packs for entry in rule_entries(paths)], with_waived=with_waived)
        case "junit":
            from auditor.formats.junit import junit

            text = junit(report)
        case "github":
            from auditor.formats.github import workflow_commands

            text = workflow_commands(report)
        case _:
            from auditor.formats.terminal import plain_text

            text = plain_text(report, sections)
    return text.encode("utf-8", "replace")
