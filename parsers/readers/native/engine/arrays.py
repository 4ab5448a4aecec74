"""Linear algebra, and the functions that build arrays and take them apart. Indices here count from 0."""

from collections.abc import Callable, Sequence
from functools import reduce
from itertools import pairwise

from parsers.readers.native.engine.values import (
    ONE,
    ZERO,
    FailedError,
    Matrix,
    NotFollowedError,
    Scalar,
    Value,
    as_matrix,
    check_size,
    common_dimension,
    minus,
    negated,
    over,
    plus,
    raised,
    scalar,
    times,
    total,
    vector,
    whole,
)


def product(left: Matrix, right: Matrix) -> Value:
    """Of two columns it is the dot product."""
    if left.columns == right.columns == 1 and left.rows == right.rows:
        return _dot(left.items, right.items)
    if left.columns != right.rows:
        raise NotFollowedError("its arrays are of different sizes")
    check_size(left.rows * left.columns * right.columns)
    columns = [right.column(at) for at in range(right.columns)]
    items = tuple(_dot(left.row(at), column) for at in range(left.rows) for column in columns)
    return Matrix(right.columns, items) if len(items) > 1 else items[0]


def _dot(left: Sequence[Value], right: Sequence[Value]) -> Scalar:
    return total(times(scalar(a), scalar(b)) for a, b in zip(left, right, strict=True))


def cross(left: Value, right: Value) -> Matrix:
    (a, b, c), (x, y, z) = (map(scalar, as_matrix(side).items) for side in (left, right))
    return vector(minus(times(p, q), times(r, s)) for p, q, r, s in ((b, z, c, y), (c, x, a, z), (a, y, b, x)))


def identity(size: Value) -> Matrix:
    count = whole(size)
    check_size(count * count)
    return Matrix(count, tuple(ONE if at % (count + 1) == 0 else ZERO for at in range(count * count)))


def zeros(rows: Value, columns: Value) -> Matrix:
    check_size(count := whole(rows) * whole(columns))
    return Matrix(whole(columns), (ZERO,) * count)


def _eliminated(square: Matrix, beside: Matrix) -> tuple[Scalar, Matrix | None]:
    """The determinant, and the solution if there is one, by Gauss and Jordan. Units go through with the numbers."""
    size = square.rows
    if square.columns != size or beside.rows != size:
        raise NotFollowedError("its matrix is not square")
    check_size(size * size * (size + beside.columns) / 4)
    rows = [[scalar(item) for item in (*square.row(at), *beside.row(at))] for at in range(size)]
    found = ONE
    for step in range(size):
        best = max((abs(rows[at][step].size), at) for at in range(step, size))[1]
        rows[step], rows[best] = rows[best], rows[step]
        pivot = rows[step][step]
        if not pivot.size:
            return ZERO, None
        found = times(found, pivot if best == step else negated(pivot))
        rows[step] = [over(item, pivot) for item in rows[step]]
        for at, row in enumerate(rows):
            if at != step and row[step].size:
                rows[at] = [minus(own, times(row[step], other)) for own, other in zip(row, rows[step], strict=True)]
    return found, Matrix(beside.columns, tuple(item for row in rows for item in row[size:]))


def solved(square: Value, right: Value) -> Matrix:
    solution = _eliminated(as_matrix(square), as_matrix(right))[1]
    if solution is None:
        raise FailedError("its matrix is singular")
    return solution


def inverse(square: Value) -> Matrix:
    return solved(square, identity(Scalar(as_matrix(square).rows)))


def power(square: Matrix, exponent: Value) -> Value:
    count = whole(exponent)
    check_size(abs(count) * square.rows**3)
    base = inverse(square) if count < 0 else square
    start: Value = identity(Scalar(square.rows))
    return reduce(lambda result, _: product(as_matrix(result), base), range(abs(count)), start)


def norm(value: Value) -> Scalar:
    items = as_matrix(value).items
    return raised(_dot(items, items), Scalar(0.5))


def determinant(value: Value) -> Scalar:
    """The same bars give the size of a number and the length of a vector."""
    matrix = as_matrix(value)
    return norm(matrix) if matrix.columns == 1 else _eliminated(matrix, zeros(Scalar(matrix.rows), ONE))[0]


def stacked(*values: Value) -> Matrix:
    parts = [as_matrix(value) for value in values]
    if len({part.columns for part in parts}) != 1:
        raise NotFollowedError("its arrays are of different sizes")
    check_size(sum(len(part.items) for part in parts))
    return Matrix(parts[0].columns, tuple(item for part in parts for item in part.items))


def augmented(*values: Value) -> Matrix:
    return stacked(*(as_matrix(value).transposed() for value in values)).transposed()


def diagonal(value: Value) -> Matrix:
    matrix = as_matrix(value)
    if matrix.columns > 1:
        return vector(matrix.items[:: matrix.columns + 1])
    ones = identity(Scalar(matrix.rows))
    return Matrix(
        ones.columns,
        tuple(matrix.items[at // ones.columns] if one is ONE else ZERO for at, one in enumerate(ones.items)),
    )


def part(matrix: Matrix, top: int, bottom: int, left: int, right: int) -> Matrix:
    if not (0 <= top <= bottom < matrix.rows and 0 <= left <= right < matrix.columns):
        raise FailedError("an index is outside its array")
    items = tuple(item for at in range(top, bottom + 1) for item in matrix.row(at)[left : right + 1])
    return Matrix(right - left + 1, items)


def element(matrix: Matrix, indices: Sequence[int]) -> Value:
    """One index counts along the rows."""
    row, column = indices if len(indices) == 2 else divmod(indices[0], matrix.columns)
    if len(indices) > 2 or not (0 <= row < matrix.rows and 0 <= column < matrix.columns):
        raise FailedError("an index is outside its array")
    return matrix.items[row * matrix.columns + column]


def with_element(matrix: Matrix, row: int, column: int, value: Value) -> Matrix:
    """An array grows to take it, with noughts."""
    if min(row, column) < 0:
        raise FailedError("an index is outside its array")
    rows, columns = max(matrix.rows, row + 1), max(matrix.columns, column + 1)
    check_size(rows * columns)
    items = list(matrix.items)
    if columns > matrix.columns:
        padding = (ZERO,) * (columns - matrix.columns)
        items = [item for at in range(matrix.rows) for item in (*matrix.row(at), *padding)]
    items += [ZERO] * (rows * columns - len(items))
    items[row * columns + column] = value
    return Matrix(columns, tuple(items))


def sorted_by(matrix: Matrix, column: int) -> Matrix:
    rows = sorted((matrix.row(at) for at in range(matrix.rows)), key=lambda row: scalar(row[column]).size)
    return Matrix(matrix.columns, tuple(item for row in rows for item in row))


def reversed_rows(value: Value) -> Matrix:
    matrix = as_matrix(value)
    return Matrix(matrix.columns, tuple(item for at in reversed(range(matrix.rows)) for item in matrix.row(at)))


def interpolated(xs: Value, ys: Value, at: Value) -> Value:
    """On straight lines, which go on beyond the ends."""
    if isinstance(at, Matrix):
        check_size(len(at.items) * len(as_matrix(xs).items))
        return Matrix(at.columns, tuple(interpolated(xs, ys, scalar(item)) for item in at.items))
    points = list(zip(map(scalar, as_matrix(xs).items), map(scalar, as_matrix(ys).items), strict=True))
    spans, x = list(pairwise(sorted(points, key=lambda point: point[0].size))), scalar(at)
    (x0, y0), (x1, y1) = next((span for span in spans if x.size <= span[1][0].size), spans[-1])
    return plus(y0, times(minus(y1, y0), over(minus(x, x0), minus(x1, x0))))


def positions(wanted: Value, among: Sequence[Value], is_same: Callable[[Value, Value], bool]) -> list[int]:
    found = [at for at, item in enumerate(among) if is_same(wanted, item)]
    if not found:
        raise FailedError("it looks up a value that its table lacks")
    return found


def stepped(first: Scalar, second: Scalar | None, last: Scalar, spend: Callable[[int], None]) -> Matrix:
    """`spend` is told how long the range is before it is made."""
    dimension = common_dimension([first, second or first, last])
    step = second.size - first.size if second else 1.0 if last.size >= first.size else -1.0
    count = (last.size - first.size) / step + 1e-9
    check_size(count)
    if count < 0:
        raise NotFollowedError("its range runs away from its end")
    spend(int(count))
    return Matrix(1, tuple(Scalar(first.size + at * step, dimension) for at in range(int(count) + 1)), is_range=True)
