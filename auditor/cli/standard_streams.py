"""Standard output and standard error, which may be closed, on a full disk, or a pipe whose reader has gone."""

import errno
import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager, redirect_stderr, redirect_stdout, suppress

# Importing `typing` would add a tenth to the time of `--help`.
TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

_LAST_STANDARD_DESCRIPTOR = 2
_CLOSED = (errno.EPIPE, errno.EBADF, errno.EINVAL)
"""Windows gives EINVAL for a pipe whose reader has gone."""


class OutputError(Exception):
    """Standard output failed. It is no OSError, because argparse ignores those and rich turns one into exit code 1."""

    def __init__(self, error: Exception | None = None) -> None:
        reason = error.strerror if isinstance(error, OSError) and error.errno not in _CLOSED else None
        super().__init__(f"standard output: cannot be written: {reason or 'it is closed'}")


class _Guarded:
    """A stream whose failure is an OutputError if it is `vital`, and otherwise costs only what was written to it."""

    def __init__(self, stream: "Any", *, vital: bool) -> None:
        self._stream, self._vital = stream, vital

    def __getattr__(self, name: str) -> "Any":
        return getattr(self._stream, name)

    @property
    def closed(self) -> bool:
        return self._stream is None or bool(self._stream.closed)

    @property
    def encoding(self) -> str:
        return getattr(self._stream, "encoding", None) or "utf-8"

    @property
    def buffer(self) -> "_Guarded":
        return _Guarded(None if self.closed else self._stream.buffer, vital=self._vital)

    def isatty(self) -> bool:
        return not self.closed and bool(self._stream.isatty())

    def write(self, content: str | bytes) -> int:
        if self.closed:
            self._fail(None)
            return len(content)
        try:
            return int(self._stream.write(content) or 0)
        except OSError as error:
            self._fail(error)
            return len(content)

    def flush(self) -> None:
        try:
            if not self.closed:
                self._stream.flush()
        except OSError as error:
            self._fail(error)

    def _fail(self, error: OSError | None) -> None:
        if not self.closed:
            # Python flushes again on the way out, and would complain and exit with 120.
            with suppress(OSError), open(os.devnull, "wb") as nowhere:
                os.dup2(nowhere.fileno(), self._stream.fileno())
        if self._vital:
            raise OutputError(error) from error


@contextmanager
def guarded_streams() -> Iterator[None]:
    """Within this, a failure of standard output raises OutputError, and one of standard error is passed over."""
    _fill_closed_descriptors()
    output, errors = _Guarded(sys.stdout, vital=True), _Guarded(sys.stderr, vital=False)
    with redirect_stdout(output), redirect_stderr(errors):
        try:
            yield
        finally:
            errors.flush()


def require_output() -> None:
    if sys.stdout.closed:
        raise OutputError


def _fill_closed_descriptors() -> None:
    """Or the next file or pipe to be opened would get the number, and with it whatever a library prints."""
    with suppress(OSError):
        while (descriptor := os.open(os.devnull, os.O_RDWR)) <= _LAST_STANDARD_DESCRIPTOR:
            os.set_inheritable(descriptor, True)
        os.close(descriptor)
