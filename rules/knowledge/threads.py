"""Standard screw threads, from `data/threads.toml`."""

import math
from functools import cache
from typing import NamedTuple

from parsers.support.cache import data_in
from rules.knowledge.roles import DATA

INCH, MILLIMETRE = 0.0254, 0.001
_INCH_SLACK, _METRIC_SLACK = 0.0051 * INCH, 0.03 * MILLIMETRE
"""How far a printed diameter may be from a thread's: 0.63 in is 5/8 in."""


class Thread(NamedTuple):
    """Lengths are in metres."""

    size: str
    diameter: float
    coarse: float
    fine: float | None
    others: tuple[float, ...]
    recalled: bool = False

    @property
    def is_metric(self) -> bool:
        return self.size.startswith("M")

    @property
    def name(self) -> str:
        return self.size if self.size[0] in "M#" else f"{self.size} in"

    @property
    def pitches(self) -> list[float]:
        return [pitch for pitch in (self.coarse, self.fine, *self.others) if pitch]

    def designation(self, pitch: float) -> str:
        return f"{self.size} × {pitch / MILLIMETRE:.4g}" if self.is_metric else f"{self.size}-{INCH / pitch:.4g}"

    def stress_area(self, pitch: float) -> float:
        return math.pi / 4 * (self.diameter - (0.9382 if self.is_metric else 0.9743) * pitch) ** 2

    def root_area(self, pitch: float) -> float:
        return math.pi / 4 * (self.diameter - (1.2269 if self.is_metric else 1.299) * pitch) ** 2

    @property
    def shank_area(self) -> float:
        return math.pi / 4 * self.diameter**2


@cache
def threads() -> tuple[Thread, ...]:
    table = data_in(DATA / "threads.toml")
    found = []
    for size, (diameter, coarse, fine, *others) in table["unified"].items():
        pitches = tuple(INCH / count for count in others)
        found.append(Thread(size, diameter * INCH, INCH / coarse, INCH / fine if fine else None, pitches))
    for size, numbers in table["metric"].items():
        diameter, coarse, fine, *others = (number * MILLIMETRE for number in numbers)
        found.append(Thread(size, diameter, coarse, fine, tuple(others), size in table["sourcing"]["recalled"]))
    return tuple(found)


def thread_of(diameter: float, metric: bool) -> Thread | None:
    """0.88 in stands for 7/8 in, and 19.05 mm for 3/4 in."""
    near = [t for t in threads() if abs(t.diameter - diameter) <= (_METRIC_SLACK if metric else _INCH_SLACK)]
    return next((thread for thread in near if thread.is_metric == metric), near[0] if near and metric else None)
