"""A stream that fails gives one line and exit code 2, never a traceback or the code that means findings."""

import errno
import io
import json
import os
import subprocess
import sys

import pytest

from auditor.cli import command
from tests.auditor.samples import RIGHT

ARGUMENTS = ["--help", "--version", "--list-rules", "--schema", "right.md", "right.md -f json", "right.md --expect e"]
CLOSED = "audit: standard output: cannot be written: it is closed\n"
FULL = f"audit: standard output: cannot be written: {os.strerror(errno.ENOSPC)}\n"
needs_a_full_disk = pytest.mark.skipif(not os.path.exists("/dev/full"), reason="there is no /dev/full")


@pytest.fixture(autouse=True)
def package(write):
    write("right.md", RIGHT)


class Failing(io.RawIOBase):
    def __init__(self, code):
        self.code = code

    def writable(self):
        return True

    readable = writable

    def write(self, data):
        raise OSError(self.code, os.strerror(self.code))

    readinto = write


def in_a_shell(line):
    """The whole process, since Python flushes the streams once more as it ends."""
    environment = {name: value for name, value in os.environ.items() if name != "PYTHONUNBUFFERED"}
    line = f'"{sys.executable}" -m auditor {line}'
    return subprocess.run(line, shell=True, capture_output=True, text=True, env=environment)


@pytest.mark.parametrize("arguments", ARGUMENTS)
@pytest.mark.parametrize(("code", "line"), [(errno.ENOSPC, FULL), (errno.EPIPE, CLOSED), (errno.EINVAL, CLOSED)])
def test_standard_output_fails(run, monkeypatch, arguments, code, line):
    monkeypatch.setattr(sys, "stdout", io.TextIOWrapper(Failing(code), write_through=True))
    done = run(*arguments.split())
    assert (done.code, done.err) == (2, line)


def test_a_coloured_report_into_a_closed_pipe(run, monkeypatch):
    monkeypatch.setenv("FORCE_COLOR", "1")
    monkeypatch.setattr(sys, "stdout", io.TextIOWrapper(Failing(errno.EPIPE), write_through=True))
    done = run("right.md")
    assert (done.code, done.err) == (2, CLOSED)


@pytest.mark.parametrize("arguments", ARGUMENTS)
def test_a_closed_standard_output_is_refused_before_the_audit(run, monkeypatch, arguments):
    monkeypatch.setattr(command, "run_with_progress", lambda *given: pytest.fail("the audit was started"))
    monkeypatch.setattr(sys, "stdout", None)
    done = run(*arguments.split())
    assert (done.code, done.err) == (2, CLOSED)


@pytest.mark.parametrize("closed", [True, False])
def test_standard_input_fails(run, monkeypatch, closed):
    monkeypatch.setattr(sys, "stdin", None if closed else io.TextIOWrapper(Failing(errno.EBADF)))
    done = run("-")
    (line,) = done.err.splitlines()
    assert done.code == 2
    assert line.startswith("audit: stdin: standard input ")


@pytest.mark.parametrize("closed", [True, False])
def test_a_failing_standard_error_keeps_out_of_the_report(run, monkeypatch, closed):
    monkeypatch.setattr(sys, "stderr", None if closed else io.TextIOWrapper(Failing(errno.ENOSPC), write_through=True))
    done = run("missing.md", "-f", "json")
    assert (done.code, json.loads(done.out)["unreadable"][0]["path"]) == (2, "missing.md")
    assert run("right.md", "-o", "report.txt").code == 0


@needs_a_full_disk
@pytest.mark.parametrize(
    ("line", "code", "said"),
    [
        ("--version >/dev/full", 2, FULL),
        ("right.md >/dev/full", 2, FULL),
        ("--help >&-", 2, CLOSED),
        ("--version >/dev/full 2>/dev/full", 2, ""),
        ("--no-such-option 2>/dev/full", 2, ""),
        ("- <&-", 2, "audit: stdin: standard input is closed\n"),
    ],
)
def test_nothing_more_is_said_on_the_way_out(line, code, said):
    done = in_a_shell(line)
    assert (done.returncode, done.stderr) == (code, said)


@pytest.mark.skipif(os.name == "nt", reason="cmd cannot close a stream")
def test_a_batch_needs_no_stream_to_write_a_file(write, folder):
    write("second.md", RIGHT)
    assert in_a_shell("right.md second.md -j 1 -o report.json <&- >&- 2>&-").returncode == 0
    assert len(json.loads((folder / "report.json").read_bytes())["documents"]) == 2
