"""Cells of a sheet without borders: rejoined where their text wraps."""

from bisect import bisect_left, bisect_right
from itertools import pairwise

from parsers.model.units import UnitScanner
from parsers.readers.pdf.layout import tolerances as tol
from parsers.readers.pdf.model.marks import Piece, join
from parsers.readers.pdf.model.rows import aligned, has_definition, is_value, overlap
from parsers.support.patterns import regex
from parsers.support.records import replace

_REFERENCE = regex(r"\d[\d.]*(?:-[\d.]+)+\)?")


def rejoin(regions: list[Piece]) -> list[Piece]:
    """`regions`, with the lines of each wrapped cell as one, on the baseline of its row's value."""
    numbers = [region for region in regions if is_value(region) and not _REFERENCE.fullmatch(region.text)]
    values = [value for value in numbers if any(other is not value and overlap(value, other) for other in numbers)]
    if not values:
        return regions
    anchors = set(values)
    stacks = _stacks([region for region in regions if region not in anchors], regions)
    if all(len(stack) == 1 for stack in stacks):
        return regions
    # A short word in a column of values is a value too, such as a category's letter.
    words = [
        s[0]
        for s in stacks
        if len(s) == 1 and len(s[0].text) < tol.SHORT_WORD and any(aligned(s[0], v) for v in values)
    ]
    cells = list(values)
    shared: list[tuple[list[Piece], list[float]]] = []
    for stack in stacks:
        if len(stack) == 1:
            cells += stack
            continue
        slack = tol.LEVEL * stack[0].size
        level = [v for v in values + words if stack[0].base - slack < v.base < stack[-1].base + slack]
        bases: list[float] = []
        for base in sorted(value.base for value in level if not any(overlap(value, line) for line in stack)):
            if not bases or base - bases[-1] > slack:
                bases.append(base)
        if not bases and _is_head(stack, stacks, values):
            bases = [(stack[0].base + stack[-1].base) / 2]
        if bases:
            shared.append((stack, bases))
        else:
            cells += stack
    # Cells that hang below their values show that the sheet is aligned at the top.
    hanging = sum(round(stack[0].base + stack[-1].base - bases[0] - bases[-1]) for stack, bases in shared)
    return cells + [cell for stack, bases in shared for cell in _share_out(stack, bases, hanging)]


def rejoin_units(regions: list[Piece]) -> list[Piece]:
    """`regions`, with each unit that a narrow cell wraps onto a line of its own put back after its result."""
    ends = [r for r in regions if r.text[-1].isdigit() and "=" in r.text]
    if not ends:
        return regions
    following = dict(pairwise(sorted(regions, key=lambda region: region.order)))
    whole: dict[Piece, Piece | None] = {}
    for result in ends:
        unit = following.get(result)
        if (
            unit
            and tol.TIGHTEST_LEADING < (unit.base - result.base) / result.size < tol.LOOSEST_LEADING
            and aligned(result, unit)
            and 1 < len(unit.text) < tol.SHORT_WORD
            and UnitScanner().whole(unit.text)
            and not any(_is_named(unit, other) for other in regions)
        ):
            whole |= {result: join([result, unit], " "), unit: None}
    return [kept for region in regions if (kept := whole.get(region, region))]


def _is_named(symbol: Piece, other: Piece) -> bool:
    """Whether `other` goes on from `symbol` as a value does from its name."""
    level = abs(other.base - symbol.base) < tol.LEVEL * symbol.size and other.left > symbol.right
    return level and (other.text[0] in "=:≔" or is_value(other))


def _stacks(texts: list[Piece], regions: list[Piece]) -> list[list[Piece]]:
    """Runs of lines, each of which could be the wrapped rest of the one above."""
    drawn = sorted(regions, key=lambda region: region.order)
    following = dict(pairwise(drawn))
    texts = sorted(texts, key=lambda text: text.base)
    bases = [text.base for text in texts]
    stacks: list[list[Piece]] = []
    stack_of: dict[Piece, list[Piece]] = {}
    for line in texts:
        near = texts[
            bisect_left(bases, line.base - tol.LOOSEST_LEADING * line.size) : bisect_right(
                bases, line.base - tol.TIGHTEST_LEADING * line.size
            )
        ]
        above = next((other for other in reversed(near) if overlap(other, line)), None)
        if above and stack_of[above][-1] is above and _wraps(above, line, texts, following):
            stack_of[line] = stack_of[above]
            stack_of[line].append(line)
        else:
            stack_of[line] = [line]
            stacks.append(stack_of[line])
    return stacks


def _wraps(above: Piece, line: Piece, texts: list[Piece], following: dict[Piece, Piece]) -> bool:
    if abs(above.size - line.size) > tol.SAME_SIZE or above.bold != line.bold or not aligned(above, line):
        return False
    if has_definition(above.text) or has_definition(line.text) or line.text[0] == "=":
        return False
    if above.text[-1] == "=" or following.get(above) is not line:
        return False
    # A table is drawn cell by cell, so going back up to the right shows that a cell of several lines has ended.
    after = following.get(line)
    if after and after.left > line.right and above.base - above.size < after.base < line.base - tol.HIGHER * line.size:
        return True
    if above.text[-1] in ".:":
        return False
    # A lone capital with more on its line, under a title that has the row to itself, is a value: a category, say.
    is_entry = len(line.text) == 1 and line.text.isupper() and after and abs(after.base - line.base) < tol.TOUCH
    if is_entry and not any(t is not above and abs(t.base - above.base) < tol.TOUCH for t in texts):
        return False
    if above.text[-1] == "," or (line.text[0].islower() and (" " in above.text or " " in line.text)):
        return True
    word = line.part(0, (line.text + " ").index(" ")) if line.boxes[0] else line
    column = [
        t.right - t.left
        for t in texts
        if aligned(t, above) and abs(t.base - above.base) < tol.COLUMN_REACH * above.size
    ]
    room = sorted(column)[int(tol.COLUMN_FILL * (len(column) - 1))]
    return above.right - above.left + word.right - word.left + tol.WORD_SPACE * line.size > room


def _is_head(stack: list[Piece], stacks: list[list[Piece]], values: list[Piece]) -> bool:
    """Whether the stack is one of several wrapped texts side by side, just over a row of values."""
    last = stack[-1]
    beside = any(s is not stack and stack[0].top < s[-1].base and s[0].top < last.base for s in stacks)
    return (
        beside
        and len(stack) <= tol.HEAD_LINES
        and any(0 < value.base - last.base < tol.HEAD_GAP * last.size for value in values)
    )


def _looks_parted(stack: list[Piece], cuts: list[int]) -> tuple[int, int]:
    """Rows are at least as far apart as the lines of a cell, and a cell is likelier to begin with a capital."""
    inner = [at for at in cuts if 0 < at < len(stack)]
    distance = sum(stack[at].base - stack[at - 1].base for at in inner)
    return round(2 * distance), sum(stack[at].text[0].isupper() for at in inner)


def _share_out(stack: list[Piece], bases: list[float], hanging: int) -> list[Piece]:
    """Gives each row of values its lines of the stack, whether cells are aligned at the top, middle or bottom."""
    slack = tol.LEVEL * stack[0].size
    at_top = [sum(line.base < base - slack for line in stack) for base in bases[1:]]
    at_bottom = [sum(line.base < base + slack for line in stack) for base in bases[:-1]]
    at_middle = [0]
    for base in bases:
        first = stack[min(at_middle[-1], len(stack) - 1)]
        at_middle.append(sum(line.base < 2 * base - first.base + slack for line in stack))
    centred = at_middle[-1] == len(stack) and all(
        a < b and abs(stack[a].base + stack[b - 1].base - 2 * base) < 2 * slack
        for (a, b), base in zip(pairwise(at_middle), bases, strict=True)
    )
    if centred and (len(bases) == 1 or abs(hanging) < tol.CLEAR_HANG * stack[0].size):
        cuts = at_middle[1:-1]
    elif abs(stack[0].base - bases[0]) > slack:
        cuts = at_bottom
    elif abs(stack[-1].base - bases[-1]) > slack:
        cuts = at_top
    elif hanging:
        cuts = at_top if hanging > 0 else at_bottom
    else:
        cuts = max(at_top, at_bottom, key=lambda cuts: _looks_parted(stack, cuts))
    groups = [stack[start:end] for start, end in pairwise([0, *cuts, len(stack)])]
    return [replace(join(group, "\n"), base=base) for group, base in zip(groups, bases, strict=True) if group]
