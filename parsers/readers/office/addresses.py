"""Cells and ranges as a workbook names them."""

import re
from typing import NamedTuple

from openpyxl.formula.tokenizer import TokenizerError
from openpyxl.formula.translate import Translator, TranslatorError
from openpyxl.utils.cell import column_index_from_string, get_column_letter

from parsers.support import limits

LAST_ROW = 1_048_576
LAST_COLUMN = 16_384
TOKENIZER_FAULTS = (TokenizerError, IndexError, AssertionError)
"""What openpyxl raises on a formula that is not well formed."""

Position = tuple[int, int]
"""Row and column, from 1."""
Key = tuple[int, int, int]
"""Sheet, from 0, and then row and column."""

_CORNER = r"(?:\$?([A-Za-z]{1,3}))?(?:\$?([0-9]{1,7}))?"
_AREA = re.compile(rf"{_CORNER}(:{_CORNER})?")


class Area(NamedTuple):
    sheet: int
    top: int
    left: int
    bottom: int
    right: int

    @property
    def size(self) -> int:
        return (self.bottom - self.top + 1) * (self.right - self.left + 1)

    @property
    def corner(self) -> Key:
        return self.sheet, self.top, self.left

    @property
    def is_valid(self) -> bool:
        return 1 <= self.top <= self.bottom <= LAST_ROW and 1 <= self.left <= self.right <= LAST_COLUMN

    @property
    def text(self) -> str:
        first = name_of((self.top, self.left))
        return first if self.size == 1 else f"{first}:{name_of((self.bottom, self.right))}"

    def members(self) -> list[Key]:
        columns = range(self.left, self.right + 1)
        return [(self.sheet, row, column) for row in range(self.top, self.bottom + 1) for column in columns]


def name_of(position: Position) -> str:
    return f"{get_column_letter(position[1])}{position[0]}"


def area_of(text: str, sheet: int = 0) -> Area | None:
    """`C18`, `$A$1:B9`, `C:C` or `2:4`."""
    match = _AREA.fullmatch(text)
    if not match:
        return None
    left, top, is_range, right, bottom = match.groups()
    if not is_range and left and top:
        right, bottom = left, top
    if not (left or top) or bool(left) != bool(right) or bool(top) != bool(bottom):
        return None
    rows = sorted((int(top), int(bottom))) if top else [1, LAST_ROW]
    columns = sorted(map(column_index_from_string, (left, right))) if left else [1, LAST_COLUMN]
    area = Area(sheet, rows[0], columns[0], rows[1], columns[1])
    return area if area.is_valid else None


def moved(formula: str, origin: Position, target: Position) -> str:
    """The formula as it would be if it were copied to another cell."""
    if len(formula) > limits.CELL_FORMULA_LENGTH:
        return formula
    try:
        return str(Translator(f"={formula}", name_of(origin)).translate_formula(name_of(target)))[1:]
    except (TranslatorError, ValueError, *TOKENIZER_FAULTS):
        return "#REF!"
