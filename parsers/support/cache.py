"""Keeps what is slow to work out at every start, in the folder where Python keeps our compiled code.

Nothing of a document goes in, and whoever can write there can already change the code. Where the folder cannot be
written, the work is simply done each time.
"""

import os
import pickle
import zlib
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import Any, TypeVar, cast

T = TypeVar("T")

_FOLDER = Path(__file__).parent / "__pycache__"


def cache_file(name: str) -> Path | None:
    """None if nothing can be kept."""
    with suppress(OSError):
        _FOLDER.mkdir(exist_ok=True)
    return _FOLDER / name if os.access(_FOLDER, os.W_OK) else None


def remembered(name: str, source: bytes, work: Callable[[], T]) -> T:
    """What `work` gives. It is done again whenever `source` has changed."""
    file, stamp = cache_file(f"{name}.pickle"), zlib.crc32(source).to_bytes(4)
    # A damaged pickle can raise anything, and is then as good as none.
    with suppress(Exception):
        stored = file.read_bytes() if file else b""
        if stored.startswith(stamp):
            return cast(T, pickle.loads(stored[len(stamp) :]))
    result = work()
    if file:
        with suppress(OSError):
            # Another process may be reading, so the file appears whole or not at all.
            draft = file.with_suffix(f".{os.getpid()}")
            draft.write_bytes(stamp + pickle.dumps(result))
            draft.replace(file)
    return result


def data_in(path: Path) -> dict[str, Any]:
    """One of our own TOML files."""
    source = path.read_bytes()

    def parsed() -> dict[str, Any]:
        import tomllib

        return tomllib.loads(source.decode())

    return remembered(f"{path.parent.name}.{path.stem}", source, parsed)
