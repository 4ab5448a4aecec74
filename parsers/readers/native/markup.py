"""What the readers of worksheets share: attributes, and paragraphs as text regions."""

import math
from collections.abc import Iterable
from xml.etree.ElementTree import Element

from parsers.readers.common.block_builder import tidy
from parsers.readers.native.engine.sheet import Frame, Part, Text

_TITLE_WORDS = 14


def whole(text: str | None, default: int) -> int:
    return int(text) if text and text.isascii() and text.isdigit() and len(text) < 9 else default


def measure(element: Element, *names: str) -> float:
    """The first of these attributes that is a number."""
    for name in names:
        try:
            if math.isfinite(found := float(element.get(name, ""))):
                return found
        except ValueError:
            continue
    return 0


def is_disabled(element: Element) -> bool:
    """Each program, and each kind of region, has a word of its own for it."""
    return any(
        ("disable" in name.lower() and value == "true") or (name in ("enabled", "evaluate") and value == "false")
        for name, value in element.attrib.items()
    )


def heading_level(style: str, *, is_emphasised: bool) -> int | None:
    if style.startswith("Heading"):
        return whole(style.removeprefix("Heading").strip(), 1) + 1
    return 1 if style == "Title" else 0 if is_emphasised or style == "Subtitle" else None


def texts(frame: Frame, paragraphs: Iterable[tuple[str, int | None]]) -> list[Part]:
    """From each paragraph's words and heading level. Those that are no headings stay together."""
    groups: list[tuple[list[str], int | None]] = []
    for words, level in paragraphs:
        lines = [line for piece in words.split("\n") if (line := tidy(piece))]
        level = level if len(words.split()) <= _TITLE_WORDS and "=" not in words else None
        if groups and level is None and groups[-1][1] is None:
            groups[-1][0].extend(lines)
        elif lines:
            groups.append((lines, level))
    return [Text(frame, "\n".join(lines), level) for lines, level in groups]
