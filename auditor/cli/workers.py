"""Starting a process to share the work. It imports nothing from the current folder."""

import gc
import multiprocessing
import os
import signal
import sys
from collections.abc import Callable
from contextlib import chdir, suppress
from multiprocessing.connection import Connection
from multiprocessing.process import BaseProcess


def start_worker(serve: Callable[..., None], *arguments: object) -> tuple[Connection, BaseProcess]:
    """Calls `serve` in a new process, with the other end of the pipe and the `arguments`."""
    context = multiprocessing.get_context("spawn")
    ours, theirs = context.Pipe()
    process = context.Process(target=_begin, args=(os.getcwd(), serve, theirs, *arguments), daemon=True)
    # Ctrl-C is the parent's to handle. A worker inherits this, and so stays quiet even while it starts up.
    handler = signal.signal(signal.SIGINT, signal.SIG_IGN)
    try:
        # A new interpreter imports from its current folder until it is given our path, so it starts in Python's own.
        with chdir(os.path.dirname(sys.executable)):
            process.start()
    finally:
        signal.signal(signal.SIGINT, handler)
    theirs.close()
    return ours, process


def _begin(folder: str, serve: Callable[..., None], *arguments: object) -> None:
    os.chdir(folder)
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    gc.set_threshold(1_000_000)
    with suppress(EOFError, BrokenPipeError):
        serve(*arguments)
