"""Coordinates: from a page's own space to one with the origin at the top left and the text upright."""

from parsers.model.boxes import Box
from parsers.support.records import dataclass

Matrix = tuple[float, float, float, float, float, float]


@dataclass(frozen=True, slots=True)
class Frame:
    """The visible part of a page (left, bottom, right, top in PDF space), turned clockwise by quarters."""

    visible: Box
    turns: int

    @property
    def matrix(self) -> Matrix:
        left, bottom, right, top = self.visible
        return (
            (1, 0, 0, -1, -left, top),
            (0, 1, 1, 0, -bottom, -left),
            (-1, 0, 0, 1, right, -bottom),
            (0, -1, -1, 0, top, right),
        )[self.turns % 4]

    @property
    def size(self) -> tuple[float, float]:
        left, bottom, right, top = self.visible
        return (top - bottom, right - left) if self.turns % 2 else (right - left, top - bottom)


def multiply(first: Matrix, then: Matrix) -> Matrix:
    a, b, c, d, e, f = first
    g, h, i, j, k, m = then
    return a * g + b * i, a * h + b * j, c * g + d * i, c * h + d * j, e * g + f * i + k, e * h + f * j + m


def invert(matrix: Matrix) -> Matrix:
    a, b, c, d, e, f = matrix
    det = a * d - b * c
    return d / det, -b / det, -c / det, a / det, (c * f - d * e) / det, (b * e - a * f) / det


def transform(box: Box, matrix: Matrix) -> Box:
    """The box between two opposite corners, after a matrix that keeps its sides about level."""
    a, b, c, d, e, f = matrix
    x, y, u, v = box
    x, y, u, v = a * x + c * y + e, b * x + d * y + f, a * u + c * v + e, b * u + d * v + f
    if x > u:
        x, u = u, x
    return (x, y, u, v) if y <= v else (x, v, u, y)
