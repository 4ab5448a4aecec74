"""The files to audit: from arguments, folders, wildcards and standard input."""

import glob
import hashlib
import io
import os
import sys
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import BinaryIO

from auditor.config.own_files import PDF_HEADER_BYTES, Origin, origin_of_report
from auditor.model.errors import UnreadableFileError
from parsers.support.limits import FILE_SIZE
from parsers.support.records import dataclass

CHECK_PRINT_SUFFIX = ".check-print.pdf"
_TOO_LARGE = f"the file is larger than the limit of {FILE_SIZE // 10**6} MB"
_REPORT_SUFFIXES = (".html", ".htm", ".csv", ".txt", ".md")
"""Those under which one of our reports could be taken for a package."""


@dataclass(frozen=True, slots=True)
class Source:
    path: Path
    relative: Path
    """Its path below the folder that was named, which is also where its snapshot and check print go."""
    data: bytes | None = None
    """The content, when it came from standard input."""
    problem: str | None = None
    """Why there is nothing to read, when that is known already."""

    @property
    def name(self) -> str:
        """The path as reports give it: the same on every system, and valid Unicode."""
        return os.fsencode(self.path.as_posix()).decode("utf-8", "replace")

    @property
    def may_be_pdf(self) -> bool:
        return self.path.suffix.lower() in (".pdf", "")

    def pdf(self, sha256: str | None) -> bytes | None:
        data = self.read_again(sha256) if self.may_be_pdf else b""
        return data if b"%PDF-" in data[:PDF_HEADER_BYTES] else None

    def read_again(self, sha256: str | None) -> bytes:
        """The content, to draw on or quote from. It must still be what was audited."""
        data = self.read()
        if hashlib.sha256(data).hexdigest() != sha256:
            raise UnreadableFileError(self.name, "the file changed while it was being audited")
        return data

    def read(self) -> bytes:
        if self.problem:
            raise UnreadableFileError(self.name, self.problem)
        data = self.data
        if data is None:
            try:
                if self.path.stat().st_size > FILE_SIZE:
                    raise UnreadableFileError(self.name, _TOO_LARGE)
                with self.path.open("rb") as file:
                    data = _read_to_limit(file)
            except FileNotFoundError as error:
                raise UnreadableFileError(self.name, "no such file") from error
            except OSError as error:
                raise UnreadableFileError(self.name, f"cannot be opened: {error.strerror}") from error
        if len(data) > FILE_SIZE:
            raise UnreadableFileError(self.name, _TOO_LARGE)
        return data


def _read_to_limit(file: BinaryIO) -> bytes:
    """A pipe has no size to ask for, and one read of the whole limit would reserve that much memory."""
    content = io.BytesIO()
    while content.tell() <= FILE_SIZE and (chunk := file.read(2**20)):
        content.write(chunk)
    return content.getvalue()


def file_source(path: Path, problem: str | None = None) -> Source:
    return Source(path, Path(path.name), problem=problem)


def find_sources(arguments: Sequence[str], stdin_name: str = "stdin") -> list[Source]:
    """Each file once, in the order of the arguments, and by name within a folder or wildcard."""
    found: dict[str, Source] = {}
    for argument in dict.fromkeys(arguments):
        if argument == "-":
            found["-"] = _standard_input(Path(stdin_name))
            continue
        for source in _expand(argument):
            found.setdefault(os.path.realpath(source.path), source)
    return list(found.values())


def _standard_input(path: Path) -> Source:
    if sys.stdin is None or sys.stdin.closed:
        return file_source(path, "standard input is closed")
    try:
        return Source(path, Path(path.name), data=_read_to_limit(sys.stdin.buffer))
    except OSError as error:
        return file_source(path, f"standard input cannot be read: {error.strerror}")


def sources_at(path: Path) -> list[Source]:
    """The file at `path`, or the documents in the folder at `path`."""
    if not os.path.isdir(path):
        return [file_source(path)]
    return list(_walk(path)) or [file_source(path, "the folder holds no document of a kind that can be read")]


def _expand(argument: str) -> list[Source]:
    # Windows shells leave wildcards to the program. A name such as "lug [rev B].pdf" is taken as it stands.
    if os.path.lexists(argument) or not any(sign in argument for sign in "*?"):
        return sources_at(Path(argument))
    paths = [Path(match) for match in sorted(glob.glob(argument.replace("[", "[[]"), recursive=True))]
    matches = [source for path in paths if not _is_by_product(path) for source in sources_at(path)]
    return matches or [file_source(Path(argument), "no file matches")]


def _walk(root: Path) -> Iterator[Source]:
    from parsers.readers.dispatch import SUFFIXES

    errors: list[OSError] = []
    for folder, folders, names in os.walk(root, onerror=errors.append):
        folders[:] = sorted(name for name in folders if not name.startswith("."))
        for path in (Path(folder, name) for name in sorted(names)):
            if path.suffix.lower() in SUFFIXES and not _is_by_product(path):
                yield Source(path, path.relative_to(root))
    for error in errors:
        yield file_source(Path(error.filename), f"the folder cannot be listed: {error.strerror}")


def _is_by_product(path: Path) -> bool:
    """Whether this is a hidden file, the lock file of an open Office document, or something that we wrote."""
    if path.name.startswith((".", "~$")) or path.name.endswith(CHECK_PRINT_SUFFIX):
        return True
    try:
        return path.suffix.lower() in _REPORT_SUFFIXES and path.is_file() and origin_of_report(path) != Origin.FOREIGN
    except OSError:
        return False
