"""Running the jobs of a command, with progress on standard error when that is a terminal."""

import sys
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager

from auditor.model.streams import for_console
from auditor.run.jobs import Job, Outcome, run_job


def run_with_progress(jobs: Sequence[Job], workers: int | None) -> list[Outcome]:
    """The outcomes, in the order of the jobs."""
    with _progress_bar(len(jobs)) as show:
        if len(jobs) == 1:
            name = jobs[0].source.name
            show(name, 0)
            return [run_job(jobs[0], lambda step: show(f"{name}: {step}", 0))]

        from auditor.cli.batch import core_count, run_batch

        outcomes: dict[int, Outcome] = {}
        for index, outcome in run_batch(jobs, workers or core_count()):
            outcomes[index] = outcome
            show(outcome.path, len(outcomes))
        return [outcomes[index] for index in range(len(jobs))]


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
