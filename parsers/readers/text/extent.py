"""Refuses text that could not be audited in a minute. The work goes with its cells and numbers, not its bytes."""

import re

from parsers.model.document import Document
from parsers.support import limits
from parsers.support.errors import ReadError
from parsers.support.patterns import regex

_SCRIPT = regex(r"<script\b(?![^<>]{0,200}math/).*?(?:</script|\Z)", re.IGNORECASE | re.DOTALL)
_TERM = regex(r"[0-9]+(?:[.,][0-9]+)?|[=≔≈<>≤≥+−*/^×·⋅÷√]|(?<![^\W\d]{2})-|-(?![^\W\d]{2})")
"""A number or a sign. A hyphen within a word is neither."""


def markup_size(source: str) -> int:
    """A saved web page may carry megabytes of scripts, which are passed over at once."""
    return len(source) - sum(match.end() - match.start() for match in _SCRIPT.finditer(source))


def refuse_long_markup(size: int) -> None:
    if size > limits.MARKUP_SIZE:
        raise ReadError(f"the text is longer than the limit of {limits.MARKUP_SIZE // limits.MEGABYTE} MB; split it")


def extent_of(document: Document) -> list[tuple[int, int, str]]:
    """How many of each thing it shows, the limit on them, and their name."""
    text = "\n".join(cell.text for block in document.blocks for cell in block.cells)
    return [
        (len(text), limits.TEXT_CHARACTERS, "characters"),
        (sum(map(bool, re.split("[\t\n]", text))), limits.TEXT_CELLS, "lines and cells"),
        (len(_TERM.findall(text)), limits.TEXT_TERMS, "numbers and signs"),
    ]


def refuse_long_content(document: Document) -> None:
    for count, limit, things in extent_of(document):
        if count > limit:
            raise ReadError(f"the text has {count:,} {things}, and the limit is {limit:,}; split it")
