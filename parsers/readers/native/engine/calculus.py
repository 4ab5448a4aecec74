"""Definite integrals."""

from collections.abc import Callable

from parsers.readers.native.engine.values import Scalar, common_dimension, times

_PANELS = 8
"""A load that acts on part of a span would be missed by fewer."""
_ACCURACY = 1e-10
_HALVINGS = 30


def integral(function: Callable[[Scalar], Scalar], start: Scalar, end: Scalar) -> Scalar:
    """By Simpson's rule, halving each panel until that changes nothing."""
    along = common_dimension((start, end))
    width = (end.size - start.size) / _PANELS
    samples = [function(Scalar(start.size + width * at / 2, along)) for at in range(2 * _PANELS + 1)]
    heights = [sample.size for sample in samples]
    slack = _ACCURACY * abs(width) * max(map(abs, heights))

    def panel(left: float, span: float, first: float, middle: float, last: float, halvings: int) -> float:
        early, late = (function(Scalar(left + span * share, along)).size for share in (0.25, 0.75))
        coarse = span / 6 * (first + 4 * middle + last)
        fine = span / 12 * (first + 4 * early + 2 * middle + 4 * late + last)
        if abs(fine - coarse) <= 15 * slack or not halvings:
            return fine + (fine - coarse) / 15
        halves = (left, span / 2, first, early, middle), (left + span / 2, span / 2, middle, late, last)
        return sum(panel(*half, halvings - 1) for half in halves)

    area = sum(
        panel(start.size + width * at, width, heights[2 * at], heights[2 * at + 1], heights[2 * at + 2], _HALVINGS)
        for at in range(_PANELS)
    )
    return times(Scalar(area, common_dimension(samples)), Scalar(1.0, along))
