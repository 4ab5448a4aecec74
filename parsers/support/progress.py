"""Telling the user how far long work has come."""

from collections.abc import Callable, Iterable, Iterator
from typing import TypeVar

T = TypeVar("T")
Progress = Callable[[str], None]

_STRIDE = 100
"""Items between one message and the next."""


def counted(items: Iterable[T], progress: Progress | None, doing: str) -> Iterator[T]:
    """The items, while `progress` is told such things as "checking the values (1,200 so far)"."""
    for done, item in enumerate(items):
        if progress and done % _STRIDE == 0:
            progress(f"{doing} ({done:,} so far)" if done else doing)
        yield item
