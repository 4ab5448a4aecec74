"""Operators and brackets that are drawn and not typed, and drawings that stand where a sign could."""

from collections.abc import Sequence

from parsers.model.boxes import Box
from parsers.notation.linear import UNREAD
from parsers.readers.pdf.extract.paths import span
from parsers.readers.pdf.maths import tolerances as tol
from parsers.readers.pdf.model.marks import ASCENT, AXIS, DESCENT, Drawing, Piece, Point, Segment, sign


def read_drawn_signs(pieces: list[Piece], drawings: list[Drawing], em: float) -> tuple[list[Piece], list[Drawing]]:
    """The operators and brackets among `drawings`, and the drawings that are neither."""
    signs: list[Piece] = []
    rest: list[Drawing] = []
    for drawing in drawings:
        left, top, right, bottom = drawing.box
        text = _name(drawing, em) if drawing.outlines and right - left < tol.SIGN_WIDTH * em else None
        neighbour = _neighbour(pieces, drawing.box, tol.CELL_GAP * em) if text else None
        if not (text and neighbour):
            rest.append(drawing)
        elif text in "()[]{}":
            signs.append(
                sign(text, (left - tol.SIDE_BEARING * em, top, right + tol.SIDE_BEARING * em, bottom), em, "fence")
            )
        else:
            piece = sign(
                text, (left - tol.SIDE_BEARING * em, top, right + tol.SIDE_BEARING * em, bottom), neighbour.size
            )
            piece.top, piece.bottom = piece.base - ASCENT * piece.size, piece.base + DESCENT * piece.size
            piece.order = neighbour.order
            signs.append(piece)
    return _join_definitions(signs), rest


def ruled_pluses(verticals: list[Segment], horizontals: list[Segment], em: float) -> list[Piece]:
    """Plus signs that are drawn as two short lines. These leave the two lists."""
    found = []
    for upright in [
        segment for segment in verticals if tol.STROKE_LENGTH * em < segment.end - segment.start < tol.PLUS_HEIGHT * em
    ]:
        x, top, bottom = upright
        for bar in horizontals:
            if (
                abs(2 * bar.at - top - bottom) + abs(2 * x - bar.start - bar.end)
                < tol.OFF_CENTRE * em
                > bar.end - bar.start - em
            ):
                found.append(sign("+", (bar.start, top, bar.end, bottom), em))
                verticals.remove(upright)
                horizontals.remove(bar)
                break
    return found


def _join_definitions(signs: list[Piece]) -> list[Piece]:
    """Widens each colon up to the equals sign after it, so that the two read `:=`."""
    for colon in (piece for piece in signs if piece.text == ":"):
        for other in signs:
            if (
                other.text == "="
                and abs(other.base - colon.base) < tol.COLON_DRIFT
                and abs(other.left - colon.right) < colon.size / 2
            ):
                colon.right = other.left
    return signs


def _neighbour(pieces: list[Piece], box: Box, reach: float) -> Piece | None:
    """The text nearest to being on one line with `box`."""
    left, top, right, bottom = box
    y = (top + bottom) / 2
    near = [p for p in pieces if abs(p.middle - y) < reach and p.left < right + reach and p.right > left - reach]
    return min(near, key=lambda p: abs(p.base - AXIS * p.size - y) + abs(p.centre - left) / 20, default=None)


def _name(drawing: Drawing, em: float) -> str | None:
    left, top, right, bottom = drawing.box
    width, height = right - left, bottom - top
    if (
        height > tol.FENCE_HEIGHT * em
        and tol.EXACT * em < width < height / tol.FENCE_ASPECT
        and len(drawing.outlines) == 1
    ):
        return _bracket(drawing.outlines[0])
    if not drawing.filled or height > tol.SIGN_HEIGHT * em:
        return None
    shapes = "".join(sorted(_shape(outline, em) for outline in drawing.outlines))
    names = {"-": "−", "--": "=", ".": "·", "..": ":", "--..": ":=", "---": "≡", "-<": "≤", "->": "≥"}
    return names.get(shapes) or (shapes if shapes in ("+", "×", "<", ">") else None)


def _shape(outline: Sequence[Point], em: float) -> str:
    """One closed outline, as the character that it resembles; `?` for none."""
    left, top, right, bottom = span(outline)
    width, height = right - left, bottom - top
    if height < tol.STROKE_WEIGHT * em and width > tol.STROKE_LENGTH * em:
        return "-"
    if max(width, height) < tol.DOT_SIZE * em:
        return "." if 0.6 * height < width < 1.6 * height else "?"
    if min(width, height) < tol.DOT_SIZE * em:
        return "?"
    points = [((x - left) / width - 0.5, (y - top) / height - 0.5) for x, y in outline]
    if len(points) >= 12 and all(min(abs(x), abs(y)) < 0.12 for x, y in points):
        return "+"
    if len(points) >= 12 and all(abs(abs(x) - abs(y)) < 0.16 for x, y in points):
        return "×"
    for text, side in (("<", 1), (">", -1)):
        if len(points) >= 6 and all(abs(abs(y) - (side * x + 0.5) / 2) < 0.15 for x, y in points):
            return text
    return "?"


def _bracket(outline: Sequence[Point]) -> str | None:
    """A tall, narrow outline whose two ends turn the same way is a bracket."""
    left, top, right, bottom = span(outline)
    width, height = right - left, bottom - top
    ends = [[x for x, y in outline if abs(y - end) < 0.04 * height] for end in (top, bottom)]
    opens = all(max(xs) > right - 0.25 * width for xs in ends)
    closes = all(min(xs) < left + 0.25 * width for xs in ends)
    if opens and closes:
        if len(set(outline)) == 4 and outline[0] != outline[-1]:
            return "[" if outline[0][0] > left + width / 2 else "]"
        return None
    if not (opens or closes):
        return None
    tip = [y for x, y in outline if abs(x - (left if opens else right)) < 0.1 * width]
    pointed = len(outline) > 8 and max(tip) - min(tip) < 0.06 * height
    opening, closing = "{}" if pointed else "()"
    return closing if closes else opening


def unexplained(pieces: list[Piece], boxes: list[Box]) -> list[Piece]:
    """U+FFFD for each small drawing that stands in a line of text as a character would."""
    found = []
    for box in boxes:
        left, top, right, bottom = box
        level = [p for p in pieces if top - tol.LEVEL * p.size < p.base - AXIS * p.size < bottom + tol.LEVEL * p.size]
        if any(min(p.right, right) - max(p.left, left) > tol.OVERLAP * min(p.size, right - left) for p in level):
            continue
        before = [p for p in level if abs(left - p.right) < tol.SIGN_GAP * p.size]
        after = [p for p in level if abs(p.left - right) < tol.SIGN_GAP * p.size]
        if before and (after or before[0].text[-1] in "=≔·⋅×+−"):
            beside = before[0]
            found.append(Piece(UNREAD, [box], left, beside.top, right, beside.bottom, beside.base, beside.size))
    return found
