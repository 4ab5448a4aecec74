"""The report as one HTML file that needs nothing else."""

import base64
import hashlib
from collections.abc import Sequence
from importlib.resources import files
from typing import TYPE_CHECKING

import jinja2

from auditor.formats.chains import chains
from auditor.formats.palette import COLOURS
from auditor.model import wording
from auditor.model.report import SEVERITIES, DocumentReport, Report
from auditor.model.streams import printable
from auditor.run.jobs import Job
from parsers.readers.text.decoding import decode

if TYPE_CHECKING:
    from auditor.formats.crops import Crop


def web_page(report: Report, jobs: Sequence[Job]) -> str:
    environment = jinja2.Environment(
        loader=jinja2.PackageLoader("auditor.formats", "page"),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        finalize=lambda shown: printable(shown) if type(shown) is str else shown,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.globals["wording"] = wording
    by_path = {job.source.name: job for job in jobs}
    script = _asset("filters.js")
    return environment.get_template("report.html").render(
        report=report,
        documents=[
            (each, _crops(each, by_path.get(each.path)), _lines(each, by_path.get(each.path)), chains(each))
            for each in report.documents
        ],
        severities=SEVERITIES[::-1],
        colours=COLOURS,
        style=_asset("report.css"),
        script=script,
        script_hash=base64.b64encode(hashlib.sha256(script.encode("utf-8")).digest()).decode("ascii"),
    )


def _asset(name: str) -> str:
    return files("auditor.formats").joinpath("page", name).read_text(encoding="utf-8")


def _lines(document: DocumentReport, job: Job | None) -> list[str]:
    """The lines of a text file, to quote from. The source of a web page would tell a reviewer nothing."""
    has_lines = any(finding.location.line for finding in (*document.findings, *document.waived))
    if job is None or not has_lines or "htm" in job.source.path.suffix.lower():
        return []
    text, _ = decode(job.source.read_again(document.sha256))
    return text.split("\n")


def _crops(document: DocumentReport, job: Job | None) -> dict[str, "Crop"]:
    findings = [finding for finding in (*document.findings, *document.waived) if finding.location.bbox]
    if job is None or not findings or (pdf := job.source.pdf(document.sha256)) is None:
        return {}
    from auditor.formats.crops import crops

    return crops(pdf, findings, job.password)
