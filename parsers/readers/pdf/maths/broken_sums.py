"""Formulas that are broken over lines: a worksheet's sum, at a mark, and a product, between two tall brackets."""

from parsers.readers.pdf.maths import tolerances as tol
from parsers.readers.pdf.model.marks import Piece, join
from parsers.readers.pdf.model.rows import overlap
from parsers.support.patterns import regex

_MARK = regex(r" ?(?:\.\.\.|…|↲|↵)(?= ?=|$)")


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
    return _join_products([line for line in lines if line])


def _join_products(lines: list[list[Piece]]) -> list[list[Piece]]:
    """Joins a fraction in brackets, alone on its line between two steps of an equation, to the step over it."""
    for above, line, below in zip(lines, lines[1:], lines[2:], strict=False):
        if len(line) != 1 or not above or not line[0].text.startswith("({") or "=" in line[0].text:
            continue
        first, rest = above[-1], line[0]
        near = overlap(first, rest) and rest.top - first.bottom < tol.CONTINUATION_GAP * first.size
        if near and first.text[-1] == ")" and any("=" in r.text for r in above) and below[0].text[0] == "=":
            above[-1] = join([first, line.pop()], " ")
    return [line for line in lines if line]


def _continues(region: Piece, rest: Piece) -> bool:
    under = (
        region.left - region.size < rest.left < region.right
        and rest.top - region.bottom < tol.CONTINUATION_GAP * region.size
    )
    return under and rest.text[0] in "+−"
