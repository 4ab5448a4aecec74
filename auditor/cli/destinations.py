"""Where a run will write, and the refusal, before any work is done, of a place where something would be lost."""

import os
import stat
import sys
from argparse import Namespace
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from functools import partial
from pathlib import Path

from auditor.config.own_files import Origin, origin_of_output, origin_of_snapshot
from auditor.config.sources import CHECK_PRINT_SUFFIX, Source
from auditor.model.errors import SettingsError
from auditor.run.jobs import Job
from parsers.support.records import dataclass


@dataclass(frozen=True, slots=True)
class _Destination:
    path: Path
    kind: str
    """What may be there already."""
    origin: Callable[[Path], Origin] | None
    """None for a file of waivers, which has been validated and is only added to."""
    action: str = "replace"


def check_destinations(options: Namespace, jobs: Sequence[Job]) -> None:
    if options.annotate and len(jobs) > 1 and _names_one_pdf(options.annotate):
        raise SettingsError(f"--annotate needs a folder for {len(jobs)} documents, not the file {options.annotate}")
    if options.waivers and not options.write_waivers and not os.path.exists(options.waivers):
        raise SettingsError(f"{options.waivers}: no such file; --write-waivers starts one")

    inputs, waivers = _input_identities(jobs), {_identity(job.waivers_file) for job in jobs}
    if options.review:
        inputs.add(_identity(Path(options.review)))
    seen = set()
    for destination in _destinations(options, jobs):
        path, identity = destination.path, _identity(destination.path)
        if identity in inputs or (destination.origin and identity in waivers and os.path.exists(path)):
            raise SettingsError(f"{path}: is an input, and inputs are never written over")
        if identity in seen:
            raise SettingsError(f"{path}: two outputs would have this name; audit the folder that holds the documents")
        seen.add(identity)
        if obstacle := _obstacle(path):
            raise SettingsError(f"{path}: cannot be written: {obstacle}")
        if not options.force and (objection := _objection(destination)):
            raise SettingsError(f"{path}: {objection}; to {destination.action} it all the same, add --force")


def check_print_path(argument: str, source: Source) -> Path:
    if _names_one_pdf(argument):
        return Path(argument)
    return Path(argument, source.relative.parent, source.relative.stem + CHECK_PRINT_SUFFIX)


def orphaned_snapshots(options: Namespace, jobs: Sequence[Job]) -> list[Path]:
    from auditor.formats import snapshots

    # Only a run over whole folders can tell that a snapshot has lost its document.
    whole_folders = all(map(os.path.isdir, options.paths))
    return snapshots.orphans(Path(options.expect), [job.source for job in jobs]) if whole_folders else []


def _names_one_pdf(argument: str) -> bool:
    return argument.lower().endswith(".pdf") and not os.path.isdir(argument)


def _destinations(options: Namespace, jobs: Sequence[Job]) -> Iterator[_Destination]:
    outputs = [Path(options.output)] if options.output else []
    if options.annotate:
        outputs += [check_print_path(options.annotate, job.source) for job in jobs if job.source.may_be_pdf]
    for path in outputs:
        yield _Destination(path, "report or check print", partial(origin_of_output, password=options.password))
    if options.write_waivers:
        for path in {_identity(job.waivers_file): job.waivers_file for job in jobs}.values():
            yield _Destination(path, "file of waivers", None, "add to")
    if options.update:
        from auditor.formats.snapshots import snapshot_path

        for job in jobs:
            yield _Destination(snapshot_path(Path(options.expect), job.source), "snapshot", origin_of_snapshot)
        for path in orphaned_snapshots(options, jobs):
            yield _Destination(path, "snapshot", origin_of_snapshot, "remove")


def _input_identities(jobs: Sequence[Job]) -> set[object]:
    """Of every file that is read, apart from the waivers."""
    identities = {_identity(path) for job in jobs for path in job.files if os.path.exists(path)}
    if any(job.source.data is not None for job in jobs):
        with suppress(OSError, ValueError):
            status = os.fstat(sys.stdin.fileno())
            if stat.S_ISREG(status.st_mode):
                identities.add((status.st_dev, status.st_ino))
    return identities


def _identity(path: Path) -> object:
    """The same for every link to a file and every spelling of its name."""
    with suppress(OSError):
        status = path.stat()
        if status.st_ino:
            return status.st_dev, status.st_ino
    return os.path.normcase(os.path.realpath(path))


def _obstacle(path: Path) -> str | None:
    """Why no file can be written here, with or without --force."""
    if os.path.isdir(path):
        return "it is a folder"
    if os.path.exists(path) and not os.path.isfile(path):
        return None
    folder = next(filter(os.path.exists, Path(os.path.realpath(path)).parents), None)
    if folder is None:
        return "there is no such drive"
    if not folder.is_dir():
        return f"{folder.name} is not a folder"
    return None if os.access(folder, os.W_OK) else "its folder is read-only"


def _objection(destination: _Destination) -> str | None:
    """Why the file that is there should stay. A device or a pipe holds nothing to lose, and must not be read."""
    path = destination.path
    if not os.path.isfile(path):
        return None
    try:
        status = path.stat()
        # The administrator has access to every file, so the mode is asked too.
        if not (status.st_mode & (stat.S_IWUSR | stat.S_IWGRP | stat.S_IWOTH) and os.access(path, os.W_OK)):
            return "is read-only"
        origin = destination.origin(path) if destination.origin and status.st_size else Origin.OURS
    except OSError as error:
        return f"cannot be opened to see what it holds ({error.strerror})"
    return {
        Origin.FOREIGN: f"is not recognised as a {destination.kind} that calc-audit wrote",
        Origin.ADDED_TO: "has been marked up or filled in since calc-audit wrote it",
    }.get(origin)
