"""The command's part in the review desk: opening it, and taking back a saved review."""

from argparse import Namespace
from collections.abc import Sequence
from pathlib import Path

from auditor import formats
from auditor.config.reviews import Review, read_review, require_reviewed
from auditor.config.sources import Source
from auditor.model.errors import SettingsError
from auditor.model.report import Report
from auditor.model.streams import tell
from auditor.model.wording import counted

_SUFFIX = ".desk.html"


def desk_path(options: Namespace, sources: Sequence[Source]) -> str:
    """Where --open writes: in the current folder, unless --output says otherwise."""
    name = sources[0].path.stem if len(sources) == 1 else "audit"
    output: str = options.output or name + _SUFFIX
    if options.format not in (None, "html") or formats.implied_by(Path(output)) != "html":
        raise SettingsError("--open shows the HTML report; it takes no other --format, and an --output ending in .html")
    return output


def open_desk(path: Path) -> None:
    import webbrowser

    try:
        opened = webbrowser.open(path.resolve().as_uri())
    except (webbrowser.Error, OSError):
        opened = False
    if not opened:
        tell(f"audit: no browser could be started; open {path} in one yourself")


def saved_review(options: Namespace) -> Review:
    name = options.format or formats.implied_by(Path(options.output) if options.output else None)
    if not (options.annotate or options.write_waivers or name in ("csv", "html")):
        raise SettingsError("--review needs --annotate, --write-waivers, --open, or the csv or html format")
    return read_review(Path(options.review))


def hold_to_report(review: Review, file: Path, report: Report) -> None:
    """Refuse a review of other files, and say where this audit differs from the one that was reviewed."""
    for document in report.documents:
        require_reviewed(review, file, document)
    for document in report.documents:
        own = review.of(document)
        decided = {each.fingerprint: each.decision for each in (own.findings if own else ())}
        present = {finding.fingerprint for finding in (*document.findings, *document.waived)}
        if waiting := sum(finding.fingerprint not in decided for finding in document.findings):
            tell(f"{document.path}: the review leaves {counted(waiting, 'finding')} undecided.")
        if lost := sum(decision == "accepted" for key, decision in decided.items() if key not in present):
            tell(f"{document.path}: kept as comments: {counted(lost, 'accepted finding')} that this audit lacks.")
