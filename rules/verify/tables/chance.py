"""How unlikely it is that the rows of a column agree with a relation by accident.

The columns of a table rise and fall together, so most of a cell's digits can be foretold without the relation: from
the rows above it, or from any one column beside it. Only the digits that cannot count as evidence.
"""

import math
from collections.abc import Iterator, Sequence
from functools import cached_property
from itertools import pairwise

from parsers.support.records import dataclass
from rules.verify.tables.digits import Figure, Row
from rules.verify.tables.tolerances import FORECAST_WIDTHS


def bits_of(cell: Figure, value: float, spread: float = math.inf) -> float:
    """The evidence in one agreement: of the numbers within `spread` that look like the cell, how few are as close."""
    alike = min(spread, 2 * abs(cell.value)) / max(cell.grain, 2 * abs(value - cell.value))
    return math.log2(max(1.0, alike))


@dataclass
class Chance:
    rows: Sequence[Row]
    target: int

    def evidence(
        self, agreeing: Sequence[tuple[Figure, float]], claimed: tuple[str, int] | None, *, spends_row: bool
    ) -> tuple[float, float]:
        """The worth of the cells that agree with these values, and the least that is left without one of them.

        `claimed` is a forecast that is itself the relation on trial. Of the others, the one that leaves least counts.
        Nothing foretells the first cell, but a constant that was taken from the rows spends it.
        """
        alone = [0.0 if spends_row else bits_of(cell, value) for cell, value in agreeing[:2]]
        worths = (
            [bits_of(cell, value, FORECAST_WIDTHS * misses.get(id(cell), math.inf)) for cell, value in agreeing[1:]]
            for name, misses in self._misses.items()
            if name != claimed
        )
        later = min(worths, key=sum)
        whole = alone[0] + sum(later)
        return whole, min(whole - max(later), alone[1] + sum(later[1:])) if later else 0

    @cached_property
    def _misses(self) -> dict[tuple[str, int], dict[int, float]]:
        """By how much each forecast misses each cell."""
        misses: dict[tuple[str, int], dict[int, float]] = {("level", self.target): {}}
        for name, cell, forecast in self._forecasts():
            misses.setdefault(name, {})[id(cell)] = abs(cell.value - forecast)
        return misses

    def _forecasts(self) -> Iterator[tuple[tuple[str, int], Figure, float]]:
        target = self.target
        rows = [row for row in self.rows if target in row and row[target].value]
        for at, (above, row) in enumerate(pairwise(rows)):
            cell, last = row[target], above[target].value
            yield ("level", target), cell, last
            if at:
                yield ("trend", target), cell, 2 * last - rows[at - 1][target].value
            # A column to the right may have been worked from this one.
            for column in (column for column in row if column < target and column in above):
                now, then = row[column].value, above[column].value
                yield ("offset", column), cell, last + now - then
                if then:
                    yield ("multiple", column), cell, last * now / then
