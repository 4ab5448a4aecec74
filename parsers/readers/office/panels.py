"""Puts a sheet's cells into reading order, so that each value has a row with its own label, symbol, unit and note.

A sheet is a grid on which people set lists and tables side by side. Blocks that keep to their own columns are read
one after the other. Any other row that holds several labelled values is cut into one line for each.
"""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import field
from itertools import groupby, pairwise

from parsers.model.document import Block, Cell, Computed
from parsers.model.expression import Literal
from parsers.model.units import Unit, UnitScanner, convertible, yields_to_symbol
from parsers.notation.fields import Field, field_of, role_of_head
from parsers.notation.lexicon import Lexicon
from parsers.readers.office.tolerances import LABEL_REACH, LIST_REACH, PANEL_GAP, TABLE_LOOKAHEAD, WORKING_REACH
from parsers.support.patterns import regex
from parsers.support.records import dataclass, replace
from parsers.support.vocabulary import TOTALS, verdict_in, words_of

_OPERATOR = regex(r"[-−+×·*/xX()=\s]+")
_RELATION = regex(r"[<>≤≥]=?")
_AFTER_UNIT = regex(r"\s*(?:$|[=(,;\n]|\s[A-Z@]|\s[-–] )")
_LEXICON = Lexicon()


@dataclass(slots=True)
class Row:
    number: int
    fields: list[Field]
    heads: frozenset[int] = frozenset()
    """The columns that have a head over them, if this is a row of a table."""
    starts: list[int] = field(default_factory=list)
    """The columns at which further values begin, each with its label."""


def blocks_of(rows: dict[int, list[Cell]], edge: int | None, tables: Iterator[int]) -> Iterator[Block]:
    """`edge` is the first column past the print area."""
    fielded = [Row(number, [_field(cell) for cell in cells]) for number, cells in sorted(rows.items())]
    inside, outside = _parted(fielded, edge) if edge else (fielded, [])
    for panel in (*_panels(inside), *_panels(outside)):
        table = next(tables)
        for at, row in enumerate(panel):
            table = (
                next(tables)
                if at and _begins_anew(panel[at - 1], row, panel[at + 1 : at + 1 + TABLE_LOOKAHEAD])
                else table
            )
            yield from _blocks(row, table)


def _begins_anew(previous: Row, row: Row, following: Sequence[Row]) -> bool:
    """Whether a table of several columns of values begins here, or has ended above. Its heads are its own."""
    counts = [len(_values(other)) - len(other.starts) for other in (previous, row, *following)]
    apart = row.number > previous.number + 1
    next_is_single = bool(following) and counts[2] == 1
    if not counts[1]:
        is_head = len(row.fields) > 1 and max(counts[2:], default=0) > 1 and (apart or counts[0] > 0)
        return is_head or (counts[0] > 1 and apart and next_is_single)
    is_total = bool(TOTALS.intersection(words_of(row.fields[0].text))) or len(row.fields) == 1
    return counts[0] > 1 and counts[1] == 1 and bool(previous.heads) and not is_total and (apart or next_is_single)


def _field(cell: Cell) -> Field:
    computed = cell.computed
    if computed and computed.number and cell.text == computed.number.text and "%" not in cell.text:
        return Field(cell, "number", Literal(computed.number))
    if computed and computed.text and (verdict := _chosen_verdict(computed)):
        cell = replace(cell, text=verdict)
    found = field_of(cell, _LEXICON)
    # A formula that gives a dash holds the place of a value.
    is_value = computed and (computed.is_value or found.kind == "blank")
    return Field(cell, "number", found.literal) if is_value else found


def _chosen_verdict(computed: Computed) -> str | None:
    """The verdict in a message such as `t < 6 mm: NG`, which a formula picks. What is compared is in that formula."""
    text = computed.text or ""
    if f'"{text}"' not in (computed.formula or "") or not re.match(r"[^<>≤≥]*\w[^<>≤≥]*[<>≤≥]", text):
        return None
    verdict = verdict_in(text)
    return None if verdict is None else "OK" if verdict else "NG"


def _column(found: Field) -> int:
    return found.cell.column or 0


def _parted(rows: Sequence[Row], column: int) -> tuple[list[Row], list[Row]]:
    left = [Row(row.number, [found for found in row.fields if _column(found) < column]) for row in rows]
    right = [Row(row.number, [found for found in row.fields if _column(found) >= column]) for row in rows]
    return [row for row in left if row.fields], [row for row in right if row.fields]


def _panels(rows: list[Row], *, in_bands: bool = True) -> list[list[Row]]:
    """A boundary is looked for through all the rows, and failing that between one empty row and the next."""
    panels = []
    _survey(rows)
    while (boundary := _boundary(rows)) is not None:
        left, rows = _parted(rows, boundary)
        panels += _panels(left, in_bands=in_bands)
        _survey(rows)
    if not in_bands or not any(row.starts for row in rows):
        return [*panels, rows] if rows else panels
    undivided: list[Row] = []
    for _, band in groupby(enumerate(rows), key=lambda pair: pair[1].number - pair[0]):
        members = [row for _, row in band]
        if _boundary(members) is None:
            undivided += members
        else:
            panels += [undivided, *_panels(members, in_bands=False)]
            undivided = []
    return [panel for panel in (*panels, undivided) if panel]


def _boundary(rows: Sequence[Row]) -> int | None:
    """The first column at which several rows begin a further value, and which parts no value from its label."""
    counts = Counter(column for row in rows for column in row.starts)
    for column in sorted(column for column, count in counts.items() if count > 1):
        beside = sum(_column(row.fields[0]) < column <= _column(row.fields[-1]) for row in rows)
        if 2 * counts[column] >= beside and all(_may_part(row, column) for row in rows):
            return column
    return None


def _may_part(row: Row, column: int) -> bool:
    right = [found for found in row.fields if _column(found) >= column]
    if not right or len(right) == len(row.fields) or column in row.starts:
        return True
    is_titled = _column(right[0]) == column and right[0].kind in ("text", "symbol", "either")
    left_has_value = any(found.kind == "number" for found in row.fields[: -len(right)])
    return is_titled and not (left_has_value and any(found.kind == "number" for found in right))


def _survey(rows: Sequence[Row]) -> None:
    heads: set[int] = set()
    layouts: list[list[list[int]]] = []
    for previous, row in zip([*rows[:1], *rows], rows, strict=False):
        values = _values(row)
        if row.number > previous.number + 2:
            heads = set()
        if not values and len(row.fields) > 1:
            roles = [role_of_head(found.text) for found in row.fields]
            is_list = roles.count("value") > 1 and (roles.count("label") > 1 or roles.count("symbol") > 1)
            heads = set() if is_list else heads | {_column(found) for found in row.fields}
        elif len(values) == 1 and _column(row.fields[values[0]]) not in heads:
            heads = set()
        row.heads = frozenset(heads)
        starts = [(one, at, other) for one, other in pairwise(values) if (at := _start(row, one, other)) is not None]
        row.starts = [_column(row.fields[at]) for _, at, _ in starts]
        layouts.append([[_column(row.fields[at]) for at in start] for start in starts])
    for at, row in enumerate(rows):
        near = (layout for own in layouts[max(0, at - LIST_REACH) : at + LIST_REACH + 1] for layout in own)
        row.starts = row.starts or sorted({layout[1] for layout in near if _keeps_to(row, *layout)})[:1]


def _keeps_to(row: Row, first: int, start: int, second: int) -> bool:
    """Whether a row fills the columns of two lists that stand side by side, with words for one of its two values."""
    kinds = {_column(found): found.kind for found in row.fields}
    values = [kinds.get(first), kinds.get(second)]
    is_labelled = _column(row.fields[0]) < first and kinds.get(start) in ("text", "symbol")
    return is_labelled and None not in values and values.count("number") == 1 and "verdict" not in values


def _values(row: Row) -> list[int]:
    """A whole number at the head of a row, before its label, is the row's number."""
    values = [at for at, found in enumerate(row.fields) if found.kind == "number"]
    if len(values) > 1 and values[0] == 0 and values[1] > 1 and row.fields[1].kind in ("text", "symbol"):
        return values[1:]
    return values


def _start(row: Row, first: int, second: int) -> int | None:
    """Where the cells of the second of two neighbouring values begin, if they are apart from those of the first."""
    fields = row.fields
    between = range(first + 1, second)
    has_unit = bool(between) and _unit_at_start(fields[first + 1]) is not None
    rest = [at for at in between[has_unit:] if fields[at].kind not in ("blank", "verdict")]
    if rest and all(_OPERATOR.fullmatch(fields[at].text) for at in rest):
        return None
    names = [at for at in rest if re.search(r"[^\W\d]", fields[at].text)]
    marked = bool(names) and fields[rest[-1]].text.endswith(("=", ":"))
    if not marked and {_column(fields[first]), _column(fields[second])} <= row.heads:
        return None
    if names:
        start = names[-1]
        for at in reversed(names[:-1]):
            is_named = fields[start].kind != "text" or (len(fields[start].text.rstrip(" =:").split()) == 1 and marked)
            if is_named and _column(fields[start]) - _column(fields[at]) <= LABEL_REACH and "=" not in fields[at].text:
                start = at
        return start
    is_worked = any(
        found.cell.computed and found.cell.computed.formula for found in fields[first + 1 : second + 1 + WORKING_REACH]
    )
    if any(_RELATION.fullmatch(fields[at].text) for at in rest):
        return second if any(found.cell.computed for found in fields[first:] if found.kind != "number") else None
    far = _column(fields[second]) - _column(fields[second - 1]) > PANEL_GAP
    return second if far or (has_unit and (is_worked or not _is_restated(fields, first, second))) else None


def _is_restated(fields: Sequence[Field], first: int, second: int) -> bool:
    """`100 | kg | 220 | lb`."""
    units = [_unit_at_start(fields[at + 1]) if at + 1 < len(fields) else None for at in (first, second)]
    return bool(units[0] and units[1] and convertible(units[0][0], units[1][0]))


def _unit_at_start(found: Field) -> tuple[Unit, int] | None:
    """The unit in `psi`, `psi = V/A` or `ft (from the toe)`. In `t =`, before a value, t is a symbol."""
    if found.kind in ("unit", "either") and not found.text.endswith("="):
        unit = _LEXICON.plain_scanner.whole(found.text.strip("[]()"))
        return (unit, len(found.text)) if unit else None
    match = UnitScanner().match(found.text, 0) if found.kind != "number" else None
    if not match or not _AFTER_UNIT.match(found.text, match[1]):
        return None
    word = found.text[: match[1]]
    return None if "=" in found.text and word.isalpha() and yields_to_symbol(word) else match


def _blocks(row: Row, table: int) -> Iterator[Block]:
    cuts = [at for at, found in enumerate(row.fields) if _column(found) in row.starts]
    for start, end in pairwise([0, *cuts, len(row.fields)]):
        cells = _with_units(row.fields[start:end], always=start > 0)
        if start:
            yield Block("line", tuple(replace(cell, column=None) for cell in cells))
        else:
            yield Block("row", tuple(cells), table=table)


def _with_units(fields: Sequence[Field], *, always: bool) -> list[Cell]:
    """Joins a unit to its value where the interpretation could not find it by its column."""
    units = {
        at: found
        for at, (value, following) in enumerate(pairwise(fields))
        if value.kind == "number"
        and not (value.literal and value.literal.unit)
        and (found := _unit_at_start(following))
    }
    cells: list[Cell | None] = [found.cell for found in fields]
    for at, (unit, end) in units.items():
        rest = fields[at + 1].text[end:].strip(" ,;\n")
        if always or rest or len(units) > 1 or (at and _is_other_quantity(fields[at - 1].cell, fields[at].cell)):
            cells[at] = replace(fields[at].cell, text=f"{fields[at].text} {unit.text}")
            cells[at + 1] = replace(fields[at + 1].cell, text=rest) if rest.strip("=") else None
    return [cell for cell in cells if cell]


def _is_other_quantity(before: Cell, value: Cell) -> bool:
    """One unit may serve several cases in a row, but not a factor and what is worked out from it."""
    first, second = before.computed, value.computed
    if not first or not second:
        return False
    return bool(first.formula) != bool(second.formula) or before.place.cell in second.precedents
