"""Where characters stand on a page."""

import marshal
from collections.abc import Iterable

Box = tuple[float, float, float, float]
"""Left, top, right, bottom, in points from the top left of the page as it is displayed."""


class Boxes:
    """The box of each character of a text; None for one that the reader added.

    Few are ever asked for, so they are kept as bytes. As tuples they would be most of a long audit's memory.
    """

    __slots__ = ("_packed",)

    def __init__(self, boxes: Iterable[Box | None] = ()) -> None:
        self._packed = marshal.dumps(list(boxes), 2)

    def between(self, start: int = 0, end: int | None = None) -> list[Box | None]:
        boxes: list[Box | None] = marshal.loads(self._packed)
        return boxes[start:end]


NO_BOXES = Boxes()
