"""Drawing in PDF operators, in the fonts that every viewer has. Coordinates run from the top left, downwards."""

from collections.abc import Iterator

from pdfminer.fontmetrics import FONT_METRICS

from auditor.formats.palette import Colour
from auditor.model.streams import printable, spelled
from parsers.model.boxes import Box

BLACK: Colour = (0, 0, 0)
WHITE: Colour = (255, 255, 255)
FONTS = {"F": "Helvetica", "B": "Helvetica-Bold"}
_ENCODING = "cp1252"


def fill(box: Box, colour: Colour) -> str:
    return f"{rgb(colour)} rg {_rectangle(box)} f\n"


def outline(box: Box, colour: Colour, width: float) -> str:
    return f"{rgb(colour)} RG {width} w {_rectangle(box)} S\n"


def write(x: float, baseline: float, text: str, size: float, colour: Colour = BLACK, font: str = "F") -> str:
    # A hexadecimal string has no delimiter for a document's text to close.
    codes = _drawable(text).encode(_ENCODING).hex()
    return f"BT {rgb(colour)} rg /{font} {size:.2f} Tf 1 0 0 -1 {x:.2f} {baseline:.2f} Tm <{codes}> Tj ET\n"


def width_of(text: str, size: float, font: str = "F") -> float:
    widths = FONT_METRICS[FONTS[font]][1]
    return sum(float(widths.get(character, 600)) for character in _drawable(text)) * size / 1000


def wrapped(text: str, width: float, size: float, font: str = "F") -> Iterator[str]:
    """`text` in lines that fit `width`, broken at a space where there is one."""
    line, used = "", 0.0
    for character in _drawable(text):
        line += character
        used += width_of(character, size, font) or size * 0.278
        if used > width:
            head, space, tail = line.rpartition(" ")
            head, line = (head, tail) if space else (line[:-1], line[-1])
            used = width_of(line, size, font)
            yield head
    yield line


def rgb(colour: Colour) -> str:
    return " ".join(f"{part / 255:.3f}" for part in colour)


def _drawable(text: str) -> str:
    return spelled(printable(text), _ENCODING)


def _rectangle(box: Box) -> str:
    left, top, right, bottom = box
    return f"{left:.2f} {top:.2f} {right - left:.2f} {bottom - top:.2f} re"
