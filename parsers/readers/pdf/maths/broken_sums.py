"""A worksheet's sum that is broken over lines, with a mark where each but the last line ends."""

import re

from parsers.readers.pdf.maths import tolerances as tol
from parsers.readers.pdf.model.marks import Piece, join

_MARK = re.compile(r" ?(?:\.\.\.|…|↲|↵)(?= ?=|$)")


def join_broken_sums(lines: list[list[Piece]]) -> list[list[Piece]]:
    """`lines`, with the rest of each such sum in the place of its mark. A result follows the first line."""
    for at in reversed(range(len(lines) - 1)):
        for column, region in enumerate(lines[at]):
            mark = _MARK.search(region.text) if region.text[-1] in ".…↲↵" or "=" in region.text else None
            if not mark or not mark.start():
                continue
            below = [(line, rest) for line in lines[at + 1 : at + 3] for rest in line if _continues(region, rest)]
            if below:
                line, rest = below[0]
                line.remove(rest)
                result = [region.part(mark.end(), len(region.text))] if region.text[mark.end() :] else []
                lines[at][column] = join([region.part(0, mark.start()), rest, *result], " ")
                lines[at][column].kind = "group"
    return [line for line in lines if line]


def _continues(region: Piece, rest: Piece) -> bool:
    under = (
        region.left - region.size < rest.left < region.right
        and rest.top - region.bottom < tol.CONTINUATION_GAP * region.size
    )
    return under and rest.text[0] in "+−"
