"""Running the jobs of a command, with progress on standard error when that is a terminal."""

import os
import sys
from collections.abc import Callable, Iterator, Sequence
from contextlib import AbstractContextManager, contextmanager, nullcontext
from functools import partial
from pathlib import PurePath
from typing import TYPE_CHECKING

from auditor.model.streams import for_console
from auditor.run.jobs import Job, Outcome, run_job
from parsers.support.limits import FILE_SIZE

if TYPE_CHECKING:
    from parsers.readers.pdf.reader import PagesAhead

_BYTES_FOR_A_READER = 150_000
"""Bytes of a PDF for each further process that reads it. Less is read before a new process has started."""
_MOST_READERS = 7


def core_count() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def run_with_progress(jobs: Sequence[Job], workers: int | None) -> list[Outcome]:
    """The outcomes, in the order of the jobs."""
    with _progress_bar(len(jobs)) as show:
        if len(jobs) == 1:
            # A long path would push the step off the line.
            name = PurePath(jobs[0].source.name).name
            show(name, 0)
            sharing = partial(_shared_reading, workers or core_count())
            return [run_job(jobs[0], lambda step: show(f"{name}: {step}", 0), sharing)]

        from auditor.cli.batch import run_batch

        outcomes: dict[int, Outcome] = {}
        for index, outcome in run_batch(jobs, workers or core_count()):
            outcomes[index] = outcome
            show(outcome.path, len(outcomes))
        return [outcomes[index] for index in range(len(jobs))]


def _shared_reading(cores: int, data: bytes, password: str | None) -> "AbstractContextManager[PagesAhead | None]":
    workers = min(cores - 1, len(data) // _BYTES_FOR_A_READER, _MOST_READERS)
    # Each holds a copy of the file.
    workers = min(workers, FILE_SIZE // len(data) - 1) if data.startswith(b"%PDF-") else 0
    if workers < 1:
        return nullcontext()
    from auditor.cli.read_ahead import reading_ahead

    return reading_ahead(data, password, workers)


@contextmanager
def _progress_bar(total: int) -> Iterator[Callable[[str, int], None]]:
    if not sys.stderr.isatty():
        yield lambda text, done: None
        return

    from rich.console import Console
    from rich.progress import BarColumn, MofNCompleteColumn, Progress, SpinnerColumn, TextColumn

    console = Console(stderr=True)
    gauge = (BarColumn(), MofNCompleteColumn()) if total > 1 else (SpinnerColumn("line"),)
    with Progress(*gauge, TextColumn("{task.description}", markup=False), console=console, transient=True) as bar:
        task = bar.add_task("", total=total)
        yield lambda text, done: bar.update(task, description=for_console(text, console.encoding), completed=done)
