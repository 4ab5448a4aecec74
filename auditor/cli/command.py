"""One run of the command, from understood arguments to the exit code."""

import json
import os
from argparse import Namespace
from collections import defaultdict
from collections.abc import Sequence
from pathlib import Path

from auditor import formats
from auditor.cli.progress import run_with_progress
from auditor.config import waivers
from auditor.config.catalogue import rule_entries, standard_names
from auditor.config.settings import find_settings, load_settings
from auditor.config.sources import CHECK_PRINT_SUFFIX, Source, find_sources
from auditor.model import streams
from auditor.model.errors import AuditError, SettingsError
from auditor.model.report import DocumentReport, Report
from auditor.model.wording import counted, place, verdict
from auditor.run.jobs import Job, gather, plan_jobs

Audited = Sequence[tuple[Job, DocumentReport]]


def run(options: Namespace) -> int:
    if options.list_rules or options.explain:
        _describe_rules(options)
        return 0
    if options.schema:
        streams.emit(json.dumps(Report.model_json_schema(mode="serialization"), indent=2).encode("ascii") + b"\n")
        return 0

    sources = find_sources(options.paths, options.stdin_name)
    jobs = plan_jobs(
        sources,
        _settings_given(options),
        config=_path(options.config),
        isolated=options.isolated,
        previous=_path(options.previous),
        password=options.password,
    )
    _check_destinations(options, jobs)
    outcomes = run_with_progress(jobs, options.jobs)
    report = gather(outcomes)
    audited = [(job, done) for job, done in zip(jobs, outcomes, strict=True) if isinstance(done, DocumentReport)]

    _tell_failures(report)
    annotated = _annotate(options, audited) if options.annotate else True
    _write_report(options, report, jobs)
    if options.write_waivers:
        _write_waivers(audited)
    as_wanted = _check_snapshots(options, sources, audited) if options.expect else report.passed
    if not (report.complete and annotated):
        return 2
    return 0 if as_wanted else 1


def _path(argument: str | None) -> Path | None:
    return Path(argument) if argument else None


def _settings_given(options: Namespace) -> dict[str, object]:
    return {
        "select": options.select,
        "ignore": options.ignore,
        "standards": options.standard,
        "packs": options.pack,
        "fail-on": options.fail_on,
        "min-coverage": options.min_coverage,
        "waivers": options.waivers,
    }


def _describe_rules(options: Namespace) -> None:
    from auditor.formats import manual

    file = _path(options.config) or (None if options.isolated else find_settings(Path()))
    packs = load_settings(file, _settings_given(options)).packs
    if options.explain:
        manual.explain(options.explain, rule_entries(packs))
    elif options.format == "json":
        streams.emit(manual.as_json(rule_entries(packs)))
    else:
        manual.list_rules(rule_entries(packs), standard_names(packs))


def _check_destinations(options: Namespace, jobs: Sequence[Job]) -> None:
    """Refuse, before any work, to write over an input or to write two things to one file."""
    inputs = {_file_identity(path) for job in jobs for path in job.files if path.exists()}
    destinations = [Path(options.output)] if options.output else []
    if options.annotate:
        if len(jobs) > 1 and _names_one_pdf(options.annotate):
            raise SettingsError(f"--annotate needs a folder for {len(jobs)} documents, not the file {options.annotate}")
        destinations += [_check_print_path(options.annotate, job.source) for job in jobs if job.source.may_be_pdf]
    seen = set()
    for path in destinations:
        if path.exists() and _file_identity(path) in inputs:
            raise SettingsError(f"{path}: is an input, and inputs are never written over")
        if os.path.realpath(path) in seen:
            raise SettingsError(f"{path}: two outputs would have this name; audit the folder that holds the documents")
        seen.add(os.path.realpath(path))
    if options.waivers and not options.write_waivers and not os.path.exists(options.waivers):
        raise SettingsError(f"{options.waivers}: no such file; --write-waivers starts one")


def _file_identity(path: Path) -> object:
    """The same for every link to a file and every spelling of its name."""
    status = path.stat()
    return (status.st_dev, status.st_ino) if status.st_ino else os.path.normcase(path.resolve())


def _tell_failures(report: Report) -> None:
    for file in report.unreadable:
        streams.tell(f"audit: {file.path}: {file.reason}")
    for document in report.documents:
        for part in document.not_read:
            if part.kind == "failure":
                streams.tell(f"audit: {place(part.location, document.path)}: {part.reason}")


def _write_report(options: Namespace, report: Report, jobs: Sequence[Job]) -> None:
    output = _path(options.output)
    name = options.format or formats.implied_by(output)
    if output:
        streams.write_whole(output, formats.render(name, report, jobs, options.show))
        streams.tell(f"Wrote {output}. {verdict(report)}")
    elif name != "text":
        streams.emit(formats.render(name, report, jobs, options.show))
    elif report.documents and not options.expect:
        from auditor.formats import terminal

        terminal.show(report, options.show)


def _names_one_pdf(argument: str) -> bool:
    return argument.lower().endswith(".pdf") and not os.path.isdir(argument)


def _check_print_path(argument: str, source: Source) -> Path:
    if _names_one_pdf(argument):
        return Path(argument)
    return Path(argument, source.relative.parent, source.relative.stem + CHECK_PRINT_SUFFIX)


def _annotate(options: Namespace, audited: Audited) -> bool:
    """Write the check prints, and say whether all that were asked for could be written."""
    from auditor.formats.check_print import check_print

    written = failed = 0
    for job, document in audited:
        try:
            pdf = job.source.pdf(document.sha256)
            if pdf is None:
                streams.tell(f"audit: {document.path}: only a PDF gets a check print; try --format html")
                continue
            path = _check_print_path(options.annotate, job.source)
            streams.write_whole(path, check_print(pdf, document, job.password))
            streams.tell(f"Wrote {path}.")
            written += 1
        except AuditError as error:
            streams.tell(f"audit: {error}")
            failed += 1
    return written > 0 and not failed


def _write_waivers(audited: Audited) -> None:
    files: defaultdict[Path, dict[str, DocumentReport]] = defaultdict(dict)
    for job, document in audited:
        files[job.waivers_file][waivers.document_key(job.source.path, job.waivers_file)] = document
    for file, documents in files.items():
        if waiting := waivers.write_waivers(file, documents):
            streams.tell(f"Wrote {file}. Give a reason to waive any of its {counted(waiting, 'open finding')}.")
        else:
            streams.tell(f"{file}: there is no open finding to add.")


def _check_snapshots(options: Namespace, sources: Sequence[Source], audited: Audited) -> bool:
    from auditor.formats import differences, snapshots

    folder = Path(options.expect)
    documents = [(job.source, document) for job, document in audited]
    # Only a run over whole folders can tell that a snapshot has lost its document.
    orphans = snapshots.orphans(folder, sources) if all(map(os.path.isdir, options.paths)) else []
    found = snapshots.compare(folder, documents, orphans, lenient=options.update)
    if options.update:
        snapshots.update(folder, documents, orphans)
    report_on_stdout = options.format not in (None, "text") and not options.output
    differences.show(found, len(documents), updated=options.update, stderr=report_on_stdout)
    return options.update or not found
