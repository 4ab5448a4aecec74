"""The gutter of a page that is set in two columns."""

from collections.abc import Iterator
from itertools import pairwise, takewhile

from parsers.readers.pdf.layout import tolerances as tol
from parsers.readers.pdf.model.marks import Piece
from parsers.readers.pdf.model.rows import has_definition, is_equation, is_value
from parsers.support.patterns import regex

_SENTENCE = regex(r"[^\W\d_]+(?: [a-z]+,?){2}")


def find_gutter(regions: list[Piece]) -> float | None:
    """Where the gap between two columns is: the likely place that fewest regions cross, if columns flank it."""
    prose = [region for region in regions if region.text.count(" ") >= tol.PROSE_SPACES]
    gutter = min(_candidates(regions, prose), key=lambda x: sum(r.left < x < r.right for r in regions), default=None)
    if gutter is None:
        return None
    sides = [r for r in regions if r.right <= gutter], [r for r in regions if r.left >= gutter]
    return gutter if _hold_prose(sides, regions, prose) or _hold_equations(sides, regions) else None


def find_columns_in_turn(regions: list[Piece]) -> tuple[list[Piece], list[Piece]] | None:
    """The first two columns, however short, of which one was drawn to its foot before the other was begun.

    Each must have words and equations of its own, and nothing else may stand level with them.
    """
    drawn = sorted(regions, key=lambda region: region.order)
    for at, (last, first) in enumerate(pairwise(drawn), 1):
        if first.left <= last.right or last.base - first.base < tol.COLUMN_LINES * first.size:
            continue
        top = first.top
        left = list(takewhile(lambda region: region.base > top, reversed(drawn[:at])))  # noqa: B023 (used at once)
        edge = max(region.right for region in left)
        right = list(takewhile(lambda region: region.left > edge, drawn[at:]))  # noqa: B023 (used at once)
        if not (_stands_alone(left) and _stands_alone(right)):
            continue
        bottom = max(region.bottom for region in left + right)
        if sum(top < region.base < bottom for region in regions) == len(left) + len(right):
            return left, right
    return None


def _stands_alone(column: list[Piece]) -> bool:
    worded = sum(bool(_SENTENCE.match(region.text)) for region in column)
    named = sum(is_equation(region) and region.text[0] != "=" for region in column)
    return min(worded, named) >= tol.COLUMN_LINES and not any(has_definition(region.text) for region in column)


def _span(regions: list[Piece]) -> tuple[float, float]:
    return min(region.left for region in regions), max(region.right for region in regions)


def _candidates(regions: list[Piece], prose: list[Piece]) -> Iterator[float]:
    """The places for a gutter: the middle of the prose, and just before the sentences that begin near mid-page."""
    if prose:
        yield sum(_span(prose)) / 2
    if sentences := [region for region in regions if _SENTENCE.match(region.text)]:
        left, right = _span(regions)
        width = right - left
        if starts := [s.left for s in sentences if tol.GUTTER_FROM * width < s.left - left < tol.GUTTER_TO * width]:
            yield min(starts) - tol.TOUCH


def _hold_prose(sides: tuple[list[Piece], ...], regions: list[Piece], prose: list[Piece]) -> bool:
    """Whether most of the page's prose is in lines that fill one side or the other."""
    if not prose:
        return False
    left, right = _span(prose)
    full = {line for line in prose if line.right - line.left > tol.FULL_LINE * (right - left)}
    counts = [len(full.intersection(side)) for side in sides]
    return (
        min(counts) >= tol.PROSE_LINES
        and sum(counts) > len(prose) / 2
        and sum(map(is_value, regions)) <= len(prose) / tol.PROSE_PER_VALUE
    )


def _hold_equations(sides: tuple[list[Piece], ...], regions: list[Piece]) -> bool:
    """Whether each side has equations of its own. A worksheet's stand side by side, but are read across."""
    if len(regions) < tol.ARTICLE_REGIONS or sum(map(len, sides)) < tol.CLEAR_OF_GUTTER * len(regions):
        return False
    return all(map(_is_column_of_equations, sides)) and not any(has_definition(region.text) for region in regions)


def _is_column_of_equations(side: list[Piece]) -> bool:
    """Whether the side has indented equations, led into by sentences that begin at its margin."""
    margin = min((region.left for region in side), default=0)
    sentences = [
        r
        for r in side
        if r.left - margin < tol.TOUCH and _SENTENCE.match(r.text) and "=" not in r.text[: tol.SHORT_WORD]
    ]
    displayed = [r for r in side if r.left - margin > r.size and is_equation(r)]
    return len(sentences) >= tol.LEAD_INS and len(displayed) >= tol.SERIES
