"""Writing a file whole, or not at all."""

import os
import stat
from contextlib import suppress
from pathlib import Path

from auditor.model.errors import AuditError


def _take_over_mode(draft: Path, target: Path) -> None:
    """A private file stays private. Windows will not replace a read-only one, which --force allows."""
    with suppress(OSError):  # Some network drives have no modes.
        mode = stat.S_IMODE(target.stat().st_mode) | stat.S_IWUSR
        draft.chmod(mode)
        if os.name == "nt":
            target.chmod(mode)


def write_whole(path: Path, data: bytes) -> None:
    """Write all of `data`, or leave `path` as it was."""
    target = Path(os.path.realpath(path))
    draft = target.parent / f".{target.name}.{os.getpid()}.tmp"
    try:
        if path.exists() and not path.is_file():
            # A device or a pipe must not be replaced by a file.
            path.write_bytes(data)
            return
        target.parent.mkdir(parents=True, exist_ok=True)
        draft.write_bytes(data)
        if target.exists():
            _take_over_mode(draft, target)
        draft.replace(target)
    except OSError as error:
        raise AuditError(f"{path}: cannot be written: {error.strerror}") from error
    finally:
        with suppress(OSError):
            draft.unlink()
