"""A document's path as a code host knows it."""

import os
from pathlib import Path


def repository_path(path: str) -> str | None:
    """From the current folder, with forward slashes also on Windows. None for a file outside that folder."""
    absolute = Path(os.path.abspath(path))
    return absolute.relative_to(Path.cwd()).as_posix() if absolute.is_relative_to(Path.cwd()) else None
