"""Keeps the current folder and the audited ones out of our imports: a received folder may hold a `struct.py`.

This module runs before that is done, so it imports only what is built into the interpreter.
"""

import os
import sys
from _frozen_importlib_external import PathFinder
from _thread import get_ident

TYPE_CHECKING = False
if TYPE_CHECKING:
    from importlib.machinery import ModuleSpec
    from types import ModuleType


def trusted_path(*audited: str | os.PathLike[str]) -> list[str]:
    """`sys.path` without the current folder and the `audited` ones, unless we or Python are installed there."""
    try:
        folders = [path if os.path.isdir(path) else os.path.dirname(path) for path in audited]
        untrusted = {_resolved(folder) for folder in (os.curdir, *folders)}
    except OSError:  # The current folder has been deleted.
        return [entry for entry in sys.path if os.path.isabs(entry)]
    untrusted -= {_resolved(os.path.join(__file__, *[os.pardir] * 3)), _resolved(os.path.dirname(os.__file__))}
    return [entry for entry in sys.path if _resolved(entry) not in untrusted]


def _resolved(path: str | os.PathLike[str]) -> str:
    return os.path.normcase(os.path.realpath(path))


class TrustedImports:
    """Within this context, the calling thread imports from the `trusted_path` alone.

    It is for the API, where `sys.path` belongs to the caller, whose other threads may need all of it.
    """

    def __init__(self, *audited: str | os.PathLike[str]) -> None:
        self._path = trusted_path(*audited)

    def __enter__(self) -> None:
        self._outer = _FINDER.paths.get(get_ident())
        if self._path != sys.path:
            _FINDER.paths[get_ident()] = self._path
            if _FINDER not in sys.meta_path:
                sys.meta_path.insert(0, _FINDER)

    def __exit__(self, *error: object) -> None:
        _FINDER.paths[get_ident()] = self._outer


class _Finder:
    def __init__(self) -> None:
        self.paths: dict[int, list[str] | None] = {}
        """The import path of each thread that is at work for us."""

    def find_spec(self, name: str, path: object = None, target: "ModuleType | None" = None) -> "ModuleSpec | None":
        trusted = self.paths.get(get_ident())
        if trusted is None or path is not None or PathFinder.find_spec(name) is None:
            return None
        for finder in sys.meta_path:
            if finder is not self and (spec := finder.find_spec(name, trusted if finder is PathFinder else None)):
                return spec
        raise ModuleNotFoundError(f"No module named {name!r}", name=name)


_FINDER = _Finder()
