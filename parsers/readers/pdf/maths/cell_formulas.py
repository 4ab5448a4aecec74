"""Formulas that a sheet builds from cells: an exponent in a cell of its own, a fraction whose bar is a cell border."""

import re
from bisect import bisect_left, bisect_right

from parsers.notation import linear
from parsers.readers.pdf.maths import tolerances as tol
from parsers.readers.pdf.maths.regions import Line, find_lines, side_by_side
from parsers.readers.pdf.maths.workspace import Area, Rows
from parsers.readers.pdf.model.marks import AXIS, Piece, Segment, compose, join
from parsers.readers.pdf.model.rows import overlap
from parsers.support.patterns import regex
from parsers.support.records import replace

_EXPONENT = regex(r"[-−]?\d(?:/\d|\.\d{1,3})?")
_RAISED = ("²", "³", "⁴")
_BASE = regex(r"[\d)\]]$|(?<![^\W\d])[^\W\d]{1,2}$")
_OPERATOR = "[-+−–×·⋅∗*/xX]"
_OPERAND = r"[(\[ ]*(?:\d[\d,]*(?:\.\d+)?|\{[^=]*\})[)\] ]*(?:\^\{[^{}]+\}|[²³])?[)\] ]*"
_ARITHMETIC = regex(rf"{_OPERAND}(?:(?:{_OPERATOR}|(?=[(\[])){_OPERAND})*")
_WORD = regex(r"[^\W\dxX²³]")
_DASHES = regex("[-–—_]{4,}")
_LEADS_IN = regex(rf"(?:[=(\[]|(?<![^\W\d]){_OPERATOR})$")
_LEADS_ON = regex(rf"[=<>≤≥)\]]|{_OPERATOR}(?![^\W\d])")


def attach_exponents(pieces: list[Piece], bars: list[Segment]) -> list[Piece]:
    """`pieces`, with each small raised number that stands clear of everything reaching back to the term before it."""
    largest = max((piece.size for piece in pieces), default=0)
    small = [
        p for p in pieces if p.text in _RAISED or (p.size < tol.SCRIPT_SIZE * largest and _EXPONENT.fullmatch(p.text))
    ]
    if not small:
        return pieces
    ordered = sorted(pieces, key=lambda piece: piece.base)
    bases = [piece.base for piece in ordered]
    moved = {}
    for piece in small:
        reach = 2 * piece.size
        near = ordered[bisect_left(bases, piece.base - reach) : bisect_right(bases, piece.base + reach)]
        base = _base_of(piece, near)
        if base and not any(b.start < piece.centre < b.end and piece.top < b.at < base.base for b in bars):
            moved[piece] = replace(piece, left=base.right, base=base.base if piece.text in _RAISED else piece.base)
    return [moved.get(piece, piece) for piece in pieces]


def _base_of(script: Piece, near: list[Piece]) -> Piece | None:
    before = [p for p in near if p.left < script.left and p.top < script.base and script.middle < p.bottom]
    base = max(before, key=lambda piece: piece.right, default=None)
    if not base or not _BASE.search(base.text):
        return None
    em = base.size
    if not tol.JOINT * em < script.left - base.right < tol.EXPONENT_CELL_GAP * em:
        return None
    raised = tol.EXPONENT_RISE * em < base.base - script.base < tol.SCRIPT_REACH * em
    if script.text not in _RAISED and not (raised and script.size <= tol.SCRIPT_SIZE * em):
        return None
    # Hard against what follows, it is a root's degree, the mark of a footnote, or part of other small text.
    leads = any(
        p is not script and -tol.TOUCH < p.left - script.right < tol.REGION_GAP * em and p.top < script.base < p.bottom
        for p in near
        if not _LEADS_ON.match(p.text)
    )
    return None if leads else base


def draw_dashed_bars(pieces: list[Piece]) -> tuple[list[Piece], list[Segment]]:
    """Takes each row of typed dashes that follows an operator, with figures over and under it, as a fraction's bar."""
    bars = []
    for piece in [p for p in pieces if p.text[-1] in "-–—_" and p.kind == "text"]:
        dashes = _DASHES.search(piece.text)
        if not dashes or dashes.end() < len(piece.text):
            continue
        bar = piece.part(*dashes.span())
        lead = [piece.part(0, dashes.start())] if dashes.start() else []
        em = piece.size
        before = lead or [p for p in pieces if abs(p.base - bar.base) < tol.LEVEL * em and p.right <= bar.left]
        terms = [
            p
            for p in pieces
            if tol.NEXT_LINE * em < abs(p.base - bar.base) < tol.LINE_PITCH * em
            and bar.left < p.centre < bar.right
            and any(map(str.isdigit, p.text))
        ]
        if (
            {term.base > bar.base for term in terms} == {True, False}
            and before
            and _LEADS_IN.search(last := max(before, key=lambda p: p.right).text)
            and not last.endswith(("--", "––"))
            and not any("=" in term.text for term in terms)
        ):
            # Typists stop the dashes short of a term's end.
            start = max(min(p.left for p in [bar, *terms]), bar.left - tol.JOINT * em)
            bars.append(Segment(bar.base - AXIS * em, start, max(p.right for p in [bar, *terms])))
            pieces = [p for p in pieces if p is not piece] + lead
    return pieces, bars


def build_cell_fraction(area: Area, bar: Segment) -> None:
    """Makes a fraction of the arithmetic in the rows over and under a border, if one line of a formula runs to it."""
    under = _term(area, bar, 1)
    over = under and _term(area, bar, -1)
    if not (over and under):
        return
    (numerator, upper), (denominator, lower) = over, under
    rows = Rows(numerator.base, denominator.base, bar.start, bar.end)
    slack = tol.ROUGHLY_LEVEL * numerator.size
    level = [other for other in area.bars if abs(other.at - bar.at) < slack]
    beside = [
        piece
        for piece in area.pieces
        if rows.upper - slack < piece.base < rows.lower + slack
        and piece.size > tol.SCRIPT_SIZE * numerator.size
        and not any(other.start < piece.centre < other.end for other in level)
    ]
    # Text in both rows makes them two lines, as a column's last term and its total are.
    if any(p.base < rows.upper + slack for p in beside) and any(p.base > rows.lower - slack for p in beside):
        return
    before = max((p for p in beside if p.centre < bar.start), key=lambda piece: piece.right, default=None)
    after = min((p for p in beside if p.centre > bar.end), key=lambda piece: piece.left, default=None)
    signs = [p for p, finds in ((before, _LEADS_IN.search), (after, _LEADS_ON.match)) if p and finds(p.text)]
    worked = re.search(rf"(?<=.){_OPERATOR}", numerator.text) or re.search(rf"(?<=.){_OPERATOR}", denominator.text)
    # A total may have an operator to one side, or stand on the line of a sign and under the sum's terms.
    between = any(rows.upper + slack < sign.base < rows.lower - slack for sign in signs)
    leads_in = before in signs and signs[0].base < rows.lower - slack and "+" not in numerator.text
    paired = any(abs(other.upper - rows.upper) + abs(other.lower - rows.lower) < slack for other in area.typed)
    if not (len(signs) == 2 or between or paired or (worked and leads_in)):
        return
    text = linear.fraction(numerator.text, denominator.text)
    fraction = compose(text, [numerator, denominator], "fraction", [(bar.start, bar.at, bar.end, bar.at)])
    fraction.base = signs[0].base if signs else rows.upper
    area.bars.remove(bar)
    area.replace(upper + lower, fraction)
    area.typed.append(rows)


def _term(area: Area, bar: Segment, side: int) -> tuple[Piece, list[Piece]] | None:
    """The row next over (-1) or under (1) the bar and its pieces, if it is all arithmetic and keeps within the bar."""
    y, start, end = bar
    near = [
        p
        for p in area.across(y - tol.STACK_REACH * area.em, y + tol.STACK_REACH * area.em)
        if p.right > start + tol.TOUCH
        and p.left < end - tol.TOUCH
        and side * (p.middle - y) > 0
        and (y - p.bottom if side < 0 else p.top - y) < tol.TERM_GAP * p.size
    ]
    if not near:
        return None
    em = max(piece.size for piece in near)
    full = [piece for piece in near if piece.size > tol.SCRIPT_SIZE * em]
    base = min((piece.base for piece in full), key=lambda base: abs(base - y))
    row = [
        p
        for p in near
        if -(tol.SAME_LINE if p in full else tol.SCRIPT_REACH) * em < p.base - base < tol.ROUGHLY_LEVEL * em
    ]
    if any(p.left < start - tol.RIGHT_OVERHANG * em or p.right > end + tol.RIGHT_OVERHANG * em for p in row):
        return None
    if any(piece.kind == "text" and _WORD.search(piece.text) for piece in row):
        return None
    lines = find_lines(row)
    term = join(lines[0], " ")
    return (term, row) if len(lines) == 1 and _ARITHMETIC.fullmatch(term.text) else None


def level_rows(lines: list[Line], typed: list[Rows]) -> list[Line]:
    """Makes one line of what stands beside a typed fraction, level with its numerator or centred on its two rows."""
    if not typed:
        return lines
    regions = [region for line in lines for region in line]
    for rows in typed:
        own = [r for r in regions if r.left < rows.end and r.right > rows.start and r.top < rows.upper < r.bottom]
        own = [region for region in own if region.bottom > rows.lower]
        if not own:
            continue
        slack = tol.ROUGHLY_LEVEL * own[0].size
        level = [region for region in regions if rows.upper - slack < region.base < rows.lower - slack]
        base = own[0].base
        line = [region for region in regions if region in level or abs(region.base - base) < slack]
        for region in level:
            if not any(other is not region and overlap(other, region) for other in line):
                region.base = base
    return side_by_side(regions)
