"""Cells of a sheet without borders, parted where neighbours touch."""

from itertools import pairwise
from typing import NamedTuple

from parsers.readers.pdf.layout import tolerances as tol
from parsers.readers.pdf.maths.regions import Line
from parsers.readers.pdf.model.marks import Piece
from parsers.readers.pdf.model.rows import aligned, has_definition, is_value


def part_neighbours(lines: list[Line], pieces: list[Piece], slack: float) -> list[Line]:
    """Cuts a region where a cell that was drawn separately begins, in a column that the lines around it show.

    Edges that are nearer than `slack`, in points, are the same edge.
    """
    orders = {id(piece.boxes[0]): piece.order for piece in pieces}
    seams = [[_seams(region, orders) for region in line] for line in lines]
    edges = [[cell for cell in line[1:] if cell.text[0] != "="] for line in lines]
    values = [[cell for cell in line if is_value(cell)] for line in lines]
    after_numbers = [
        [
            (box[0], region.text[start:at])
            for region, cuts in zip(line, line_seams, strict=True)
            for start, at in pairwise([0, *cuts[:1]])
            if _is_number(region.text[start:at]) and region.text[at] != "=" and (box := region.boxes[at])
        ]
        for line, line_seams in zip(lines, seams, strict=True)
    ]
    parted = []
    for at, line in enumerate(lines):
        if not any(seams[at]):
            parted.append(line)
            continue
        around = [
            i for i in range(max(0, at - tol.NEARBY_LINES), min(len(lines), at + tol.NEARBY_LINES + 1)) if i != at
        ]
        columns = _Columns(
            [cell.left for i in around for cell in edges[i]],
            [found for i in around for found in after_numbers[i]],
            [cell for i in around for cell in values[i]],
            slack,
        )
        parted.append(
            [
                part
                for region, cuts in zip(line, seams[at], strict=True)
                for part in _part(region, cuts, columns, orders)
            ]
        )
    return parted


class _Columns(NamedTuple):
    """What the lines around show: where cells begin, where text begins close after a number, and the values."""

    edges: list[float]
    after_numbers: list[tuple[float, str]]
    values: list[Piece]
    slack: float

    def part(self, before: Piece, cell: Piece) -> bool:
        """Whether two texts that touch are in different columns."""
        # The same words after the same number are a phrase that is repeated.
        numbers = {number for edge, number in self.after_numbers if abs(edge - cell.left) < self.slack}
        if (
            sum(abs(edge - cell.left) < self.slack for edge in self.edges) + len(numbers - {before.text + " "})
            >= tol.CONFIRMED
        ):
            return True
        if _is_number(cell.text):
            return sum(aligned(cell, value, tol.ALIGNMENT_PLAY * self.slack) for value in self.values) >= tol.CONFIRMED
        level = sum(abs(before.right - value.right) < self.slack for value in self.values if _is_number(value.text))
        return _is_number(before.text) and level >= tol.SERIES and cell.text[0] != "="


def _seams(region: Piece, starts: dict[int, int]) -> list[int]:
    """Where, outside all brackets, a piece begins after a gap, with no operator on either side."""
    if region.kind == "text" or has_definition(region.text):
        return []
    seams, depth, text = [], 0, region.text
    for at, (character, box) in enumerate(zip(text, region.boxes, strict=True)):
        if at > 1 and id(box) in starts and text[at - 1] == " " and not (depth and _closes(text[at:], depth)):
            operator = text[at:].split(" ")[0] in ("x", "X") or character in "+−×·⋅*/≤≥<>:"
            # A note may begin with an equals sign, hard against the value that it explains.
            equated = character == "=" and not _is_number(text[:at])
            if not (operator or equated) and text[at - 2] not in "=+−×·⋅*/≤≥<>,:":
                seams.append(at)
        depth += (character in "([{") - (character in ")]}")
    return seams


def _closes(rest: str, depth: int) -> bool:
    """Whether `rest` closes the brackets that are open. A cell that wraps may leave one open."""
    return sum(map(rest.count, ")]}")) - sum(map(rest.count, "([{")) >= depth


def _is_number(text: str) -> bool:
    return text.strip().lstrip("-−").replace(",", "").replace(".", "").isdigit()


def _part(region: Piece, seams: list[int], columns: _Columns, orders: dict[int, int]) -> list[Piece]:
    cuts = [0]
    for at, end in pairwise([*seams, len(region.text)]):
        if columns.part(region.part(cuts[-1], at), region.part(at, end)):
            cuts.append(at)
    if len(cuts) == 1:
        return [region]
    parts = [region.part(start, end) for start, end in pairwise([*cuts, len(region.text)])]
    for part in parts:
        part.order = min((orders[id(box)] for box in part.boxes if id(box) in orders), default=region.order)
    return parts
