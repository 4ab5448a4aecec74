"""Several jobs at once, each worker in a process of its own so that a crash costs one file."""

import gc
import multiprocessing
import os
import signal
import sys
from collections.abc import Callable, Iterator, Sequence
from contextlib import chdir, suppress
from multiprocessing.connection import Connection, wait
from multiprocessing.process import BaseProcess
from typing import cast

from auditor.model.report import Unreadable
from auditor.run.jobs import Job, Outcome, run_job

Work = Callable[[Job], Outcome]
_MOST_WORKERS_ON_WINDOWS = 61
"""Windows waits on at most 64 handles at once, and Python keeps some for itself."""


def core_count() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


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
    context = multiprocessing.get_context("spawn")
    ours, theirs = context.Pipe()
    process = context.Process(target=_serve, args=(theirs, work, os.getcwd()), daemon=True)
    # Ctrl-C is the parent's to handle. A worker inherits this, and so stays quiet even while it starts up.
    handler = signal.signal(signal.SIGINT, signal.SIG_IGN)
    try:
        # A new interpreter imports from its current folder until it is given our path, so it starts in Python's own.
        with chdir(os.path.dirname(sys.executable)):
            process.start()
    finally:
        signal.signal(signal.SIGINT, handler)
    theirs.close()
    processes[ours] = process
    return ours


def _serve(pipe: Connection, work: Work, folder: str) -> None:
    os.chdir(folder)
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    gc.set_threshold(1_000_000)
    with suppress(EOFError, BrokenPipeError):
        while True:
            pipe.send(work(pipe.recv()))
