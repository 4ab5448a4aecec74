"""The scales of plots, whose numbers would otherwise read as values of the calculation."""

from itertools import pairwise

from parsers.readers.pdf.layout import tolerances as tol
from parsers.readers.pdf.maths.regions import Line
from parsers.readers.pdf.model.marks import Piece
from parsers.support.patterns import regex

_TICK = regex(r"[-−]? ?\d+(?:\.\d+)?%?")


def without_scales(lines: list[Line]) -> list[Line]:
    """`lines` without numbers that rise evenly up a column and then along a row at its foot."""
    ticks = [region for line in lines for region in line if _TICK.fullmatch(region.text)]
    numbers = set(ticks)
    rows = [run for line in lines for run in _even_runs([region for region in line if region in numbers], across=True)]
    gone: set[Piece] = set()
    for row in rows:
        first, em = row[0], row[0].size
        beside = [
            t
            for t in ticks
            if t.base < first.base - tol.HIGHER * em and first.left - tol.ORIGIN_LEFT * em < t.right < row[-1].right
        ]
        for foot in (tick for tick in beside if first.base - tick.base < tol.ORIGIN_ABOVE * em):
            column = [
                t for t in reversed(beside) if abs(t.right - foot.right) < tol.TICK_PLAY * em and t.base <= foot.base
            ]
            run = next(iter(_even_runs(column, across=False)), [])
            # In a table, other numbers stand level with those of a column.
            if foot in run and not any(abs(t.base - run[1].base) < tol.TOUCH for t in beside if t is not run[1]):
                gone.update(row, run)
    return [kept for line in lines if (kept := [region for region in line if region not in gone])]


def _even_runs(ticks: list[Piece], across: bool) -> list[list[Piece]]:
    """Runs of three or more numbers that rise in equal steps, equally far apart."""
    runs: list[list[Piece]] = []
    last = (0.0, 0.0)
    for a, b in pairwise(ticks):
        rise, distance = _number(b) - _number(a), b.centre - a.centre if across else a.base - b.base
        if (
            runs
            and rise > 0
            and abs(rise - last[0]) < tol.STEP_PLAY * rise
            and abs(distance - last[1]) < tol.TICK_PLAY * a.size
        ):
            runs[-1].append(b)
        else:
            runs.append([a, b])
        last = rise, distance
    return [run for run in runs if len(run) >= tol.SERIES]


def _number(tick: Piece) -> float:
    return float(tick.text.replace("−", "-").replace(" ", "").rstrip("%"))
