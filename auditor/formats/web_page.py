"""The report as one HTML file that needs nothing else. With scripts it is the review desk; without, it can be read."""

import base64
import hashlib
from collections.abc import Sequence
from importlib.resources import files
from typing import TYPE_CHECKING

import jinja2

from auditor.config.reviews import Review
from auditor.formats.chains import chains
from auditor.formats.desk.passages import Passages, marked, parts_of, parts_of_text
from auditor.formats.desk.script_data import script_data
from auditor.formats.palette import COLOURS
from auditor.model import wording
from auditor.model.report import SEVERITIES, DocumentReport, Location, Report
from auditor.model.streams import printable
from auditor.run.jobs import Job
from parsers.readers.dispatch import read
from parsers.readers.text.decoding import decode

if TYPE_CHECKING:
    from auditor.formats.desk.pages import Pages

_STYLES = ("report.css", "package.css", "desk.css")
_SCRIPTS = ("page.js", "review.js", "exports.js", "choice.js", "decisions.js", "commands.js")
"""One program, in this order."""
_FIRST_SCRIPT = 'document.documentElement.classList.add("desk")'
"""Runs before the body is read, so that a long report is not laid out only to be hidden."""


def web_page(report: Report, jobs: Sequence[Job], review: Review | None = None) -> str:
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
    script = "\n".join(map(_asset, _SCRIPTS))
    return environment.get_template("report.html").render(
        report=report,
        documents=[
            (each, _view(each, by_path.get(each.path), f"d{number}"), chains(each))
            for number, each in enumerate(report.documents, 1)
        ],
        severities=SEVERITIES[::-1],
        colours=COLOURS,
        style="\n".join(map(_asset, _STYLES)),
        data=script_data(report, by_path, review),
        script=script,
        first_script=_FIRST_SCRIPT,
        allowed=" ".join(map(_allowance, (_FIRST_SCRIPT, script))),
    )


def _allowance(script: str) -> str:
    """What lets this script, and no other, run under the page's security policy."""
    return f"'sha256-{base64.b64encode(hashlib.sha256(script.encode('utf-8')).digest()).decode('ascii')}'"


def _asset(name: str) -> str:
    return files("auditor.formats").joinpath("page", name).read_text(encoding="utf-8")


def _view(document: DocumentReport, job: Job | None, prefix: str) -> "Pages | Passages":
    """The package itself."""
    if job is None:
        return Passages([], {}, {})
    data, places = job.source.read_again(document.sha256), _linked_places(document)
    if document.pages is not None and b"%PDF-" in data:
        from auditor.formats.desk.pages import pages_of

        return pages_of(data, job.password, document, places)
    # Plain text is laid out by its spaces. Any other file is markup, whose source would tell a reviewer little.
    is_plain = job.source.path.suffix.lower() in (".txt", "") and all(v.location.line for v in document.values)
    if is_plain and not data.startswith(b"PK"):
        return marked(parts_of_text(decode(data)[0]), document, places, prefix)
    return marked(parts_of(read(data, job.source.name)), document, places, prefix)


def _linked_places(document: DocumentReport) -> list[Location]:
    findings = (*document.findings, *document.waived)
    places = [related.location for finding in findings for related in finding.related]
    places += [place for check in document.checks for place in (check.location, *check.also)]
    places += [held.location for held in document.withheld]
    places += [each.location for each in document.what_if.assumptions] if document.what_if else []
    return places + [part.location for part in document.not_read]
