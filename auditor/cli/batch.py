"""Several jobs at once, each worker in a process of its own so that a crash costs one file."""

import sys
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from multiprocessing.connection import Connection, wait
from multiprocessing.process import BaseProcess
from typing import cast

from auditor.cli.workers import start_worker
from auditor.model.report import Unreadable
from auditor.run.jobs import Job, Outcome, run_job

Work = Callable[[Job], Outcome]
_MOST_WORKERS_ON_WINDOWS = 61
"""Windows waits on at most 64 handles at once, and Python keeps some for itself."""


def usable_workers(wanted: int, platform: str) -> int:
    return min(wanted, _MOST_WORKERS_ON_WINDOWS) if platform == "win32" else wanted


def run_batch(jobs: Sequence[Job], workers: int, work: Work = run_job) -> Iterator[tuple[int, Outcome]]:
    """Each job's position and outcome, as it finishes.

    The standard pools will not do: when a worker dies, one hangs and the other fails every job in hand.
    """
    workers = usable_workers(workers, sys.platform)
    # The largest go first, so that no worker is left with a long file at the end.
    waiting = sorted(range(len(jobs)), key=lambda index: _size(jobs[index]))
    processes: dict[Connection, BaseProcess] = {}
    idle: list[Connection] = []
    busy: dict[Connection, int] = {}
    try:
        while waiting or busy:
            while waiting and len(busy) < workers:
                pipe = idle.pop() if idle else _start(work, processes)
                busy[pipe] = waiting.pop()
                with suppress(OSError):  # A dead worker shows when its answer is read.
                    pipe.send(jobs[busy[pipe]])
            for pipe in cast(list[Connection], wait(list(busy))):
                index = busy.pop(pipe)
                try:
                    outcome = pipe.recv()
                    idle.append(pipe)
                except (EOFError, OSError):
                    processes[pipe].join()
                    reason = f"the process that was auditing it died (exit code {processes[pipe].exitcode})"
                    outcome = Unreadable(path=jobs[index].source.name, reason=reason)
                yield index, outcome
    finally:
        for pipe, process in processes.items():
            process.terminate()
            process.join()
            pipe.close()


def _size(job: Job) -> int:
    try:
        return job.source.path.stat().st_size
    except OSError:
        return 0


def _start(work: Work, processes: dict[Connection, BaseProcess]) -> Connection:
    pipe, process = start_worker(_serve, work)
    processes[pipe] = process
    return pipe


def _serve(pipe: Connection, work: Work) -> None:
    while True:
        pipe.send(work(pipe.recv()))
