"""Brackets, bars and root signs that are built up from several glyphs or lines."""

from parsers.model.boxes import Box
from parsers.readers.pdf.maths import tolerances as tol
from parsers.readers.pdf.model.marks import AXIS, Marks, Piece, Segment, extent, sign
from parsers.support.records import replace

_WHOLE = {
    part: whole
    for whole, parts in {
        "(": "⎛⎜⎝",
        ")": "⎞⎟⎠",
        "[": "⎡⎢⎣",
        "]": "⎤⎥⎦",
        "{": "⎧⎨⎩",
        "}": "⎫⎬⎭",
        "∫": "⌠⌡",
        "√": "⎷",
    }.items()
    for part in parts
}
_EXTENDERS = frozenset("⎪⎮⏐|‖")
_BOTTOMS = frozenset("⎝⎠⎣⎦⎩⎭⌡⎷")
_TOPS = frozenset("⎛⎞⎡⎤⎧⎫⌠")


def stack_parts(pieces: list[Piece]) -> list[Piece]:
    """`pieces`, with each column of bracket parts made into one tall bracket."""
    rest: list[Piece] = []
    parts: list[Piece] = []
    for piece in pieces:
        (parts if piece.kind == "fence" else rest).append(piece)
    stacks: list[list[Piece]] = []
    near: list[list[Piece]] = []
    for part in sorted(parts, key=lambda part: part.top):
        near = [stack for stack in near if part.top < stack[-1].bottom + tol.PART_GAP * stack[-1].size]
        stack = next((stack for stack in reversed(near) if _goes_under(stack, part)), None)
        if stack:
            stack.append(part)
        else:
            stacks.append([part])
            near.append(stacks[-1])
    for stack in stacks:
        plain = "|" if stack[0].text in "⎪⎮⏐" else stack[0].text
        text = next((_WHOLE[part.text] for part in stack if part.text in _WHOLE), plain)
        whole = sign(text, extent(part.box for part in stack), stack[0].size, "operator" if text == "∫" else "fence")
        whole.order = stack[0].order
        rest.append(whole)
    return rest


def _goes_under(stack: list[Piece], part: Piece) -> bool:
    last = stack[-1]
    if min(last.right, part.right) < max(last.left, part.left) - tol.EXACT * part.size:
        return False
    if not all(piece.text in _WHOLE or piece.text in _EXTENDERS for piece in (last, part)):
        # A bracket is also stretched by printing it twice, a little apart.
        same = last.text == part.text and abs(last.left - part.left) < tol.EXACT * part.size
        return same and part.top < last.middle
    if len({_WHOLE[p.text] for p in (*stack, part) if p.text in _WHOLE}) > 1:
        return False
    if last.text in _BOTTOMS or part.text in _TOPS:
        return part.top < last.bottom - tol.OVERLAP * part.size
    # The middle of a tall root sign may be a drawn line.
    return (
        part.top
        < last.bottom
        + (tol.PART_GAP if part.text == "⎷" else tol.EXACT if part.text == "|" else tol.OVERLAP) * part.size
    )


def extend_fences(pieces: list[Piece], nameless: list[Box]) -> None:
    """Where only one part of a stretched sign carries its character, gives that part the extent of them all."""
    parts = [box for box in nameless if box[3] - box[1] > tol.TOUCH and box[2] - box[0] < tol.FENCE_PART_WIDTH]
    for fence in (piece for piece in pieces if piece.kind == "fence") if parts else ():
        column = [
            box
            for box in parts
            if min(box[2], fence.right) - max(box[0], fence.left) > 0 and box[2] - box[0] < tol.FENCE_WIDTH * fence.size
        ]
        whole = fence.box
        for box in sorted(column, key=lambda box: abs(box[1] - fence.top)):
            if box[1] < whole[3] + tol.HAIRLINE and box[3] > whole[1] - tol.HAIRLINE:
                whole = extent((whole, box))
                parts.remove(box)
        if whole[3] - whole[1] > fence.bottom - fence.top + tol.TOUCH:
            fence.left, fence.top, fence.right, fence.bottom = whole
            fence.boxes, fence.base = [whole], fence.middle + AXIS * fence.size


def read_typed_root_bars(marks: Marks) -> Marks:
    """`marks`, with a line for each row of overlapping minus signs that starts at the top of a root sign."""
    dashes = sorted((piece for piece in marks.pieces if not piece.text.strip("−")), key=lambda piece: piece.left)
    hooks = [piece for piece in marks.pieces if piece.text in ("√", "⏐")] if dashes else []
    used: set[Piece] = set()
    bars = []
    for hook in hooks:
        right = hook.right
        for dash in dashes:
            level = abs(dash.base - AXIS * dash.size - hook.top) < tol.SNUG * dash.size
            if level and hook.right - tol.OVERLAP * dash.size < dash.left < right + (
                tol.PADDING * dash.size if right > hook.right else 0
            ):
                used.add(dash)
                right = max(right, dash.right)
        if right > hook.right:
            bars.append(Segment(hook.top + 0.2, hook.right, right))
    if not used:
        return marks
    return replace(marks, pieces=[p for p in marks.pieces if p not in used], horizontals=marks.horizontals + bars)


def ruled_brackets(verticals: list[Segment], horizontals: list[Segment], em: float) -> list[Piece]:
    """Square brackets that are drawn as an upright and two short ends. Their lines leave the two lists."""
    short = [segment for segment in horizontals if segment.end - segment.start < tol.FENCE_SERIF * em]
    found = []
    for upright in list(verticals) if short else ():
        x, top, bottom = upright
        for text, side in (("[", 1), ("]", 2)):
            ends = [
                s
                for s in short
                if abs(s[side] - x) < tol.TOUCH and min(abs(s.at - top), abs(s.at - bottom)) < tol.TOUCH
            ]
            if len(ends) == 2 and bottom - top > em and upright in verticals:
                found.append(sign(text, (ends[0].start, top, ends[0].end, bottom), em, "fence"))
                verticals.remove(upright)
                horizontals[:] = [segment for segment in horizontals if segment not in ends]
    return found


def upright_bars(pieces: list[Piece], verticals: list[Segment], em: float) -> list[Piece]:
    """Vertical lines that stand close against text, as those of an absolute value or a program do."""
    return [
        sign("⏐", (x - tol.SIDE_BEARING * em, top, x + tol.SIDE_BEARING * em, bottom), em, "fence")
        for x, top, bottom in verticals
        if bottom - top > tol.FENCE_HEIGHT * em
        and any(
            top < p.middle < bottom and (-tol.TOUCH < p.left - x < em or -tol.TOUCH < x - p.right < em) for p in pieces
        )
    ]
