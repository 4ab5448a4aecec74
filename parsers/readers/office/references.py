"""A cell's formula as tokens, with every name and reference resolved to the cells that it stands for."""

import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise

from openpyxl.formula.tokenizer import Tokenizer

from parsers.readers.office import functions
from parsers.readers.office.addresses import LAST_COLUMN, LAST_ROW, TOKENIZER_FAULTS, Area, Key, area_of
from parsers.readers.office.spreadsheet import Book
from parsers.readers.office.tolerances import NAME_DEPTH, TEXT_DOUBLINGS
from parsers.support import limits

_STRUCTURED = re.compile(
    r"(?P<table>[^\[\]]+)\[(?P<row>\[#This Row\], ?)?\[?(?P<first>[^\[\]#]*)\]?(?::\[(?P<last>[^\[\]]+)\])?\]"
)


class UnsupportedError(Exception):
    """A formula is not evaluated. The message completes "its formula ..."."""


@dataclass(frozen=True, slots=True)
class Token:
    kind: str
    """area, number, text, logical, error, local (of LET), function, sign, open, close, separator or array."""
    text: str
    area: Area | None = None

    @property
    def function(self) -> str:
        return self.text.upper().removesuffix("(").removeprefix("_XLFN.").removeprefix("_XLWS.")


class Resolver:
    def __init__(self, book: Book) -> None:
        self.book = book
        self._sheets = {sheet.name.lower(): index for index, sheet in enumerate(book.sheets)}
        self._extents = [
            (max((row for row, _ in sheet.cells), default=1), max((column for _, column in sheet.cells), default=1))
            for sheet in book.sheets
        ]

    def tokens(self, formula: str, key: Key, *, is_array: bool = False) -> list[Token]:
        """Raises UnsupportedError."""
        tokens: list[Token] = []
        open_calls: list[str] = []
        for token in self._tokens(formula, key, 0):
            if token.kind in ("function", "open"):
                open_calls.append(token.function)
            elif token.kind == "close":
                del open_calls[-1:]
            elif token.area and token.area.size > 1 and not is_array and functions.take_numbers(open_calls):
                token = _intersected(token, key)
            tokens.append(token)
            if len(tokens) > limits.CELL_FORMULA_TOKENS or len(open_calls) > limits.CELL_FORMULA_DEPTH:
                raise UnsupportedError("is longer or more deeply nested than the limit")
        if open_calls or not tokens or any(first.area and second.area for first, second in pairwise(tokens)):
            raise UnsupportedError("could not be parsed")
        return tokens

    def _tokens(self, formula: str, key: Key, depth: int) -> Iterator[Token]:
        if len(formula) > limits.CELL_FORMULA_LENGTH or depth > NAME_DEPTH:
            raise UnsupportedError("is longer or more deeply nested than the limit")
        try:
            items = Tokenizer(f"={formula}").items
        except TOKENIZER_FAULTS:
            raise UnsupportedError("could not be parsed") from None
        for item in items:
            if item.subtype == "RANGE":
                yield from self._reference(item.value, key, depth)
            elif item.type == "FUNC" and item.subtype == "OPEN":
                token = Token("function", item.value)
                if token.function not in functions.EVALUATED:
                    raise UnsupportedError(f"uses {token.function}, which is not evaluated")
                yield token
            elif item.type.startswith("OPERATOR") or item.type in ("SEP", "ARRAY"):
                yield Token({"SEP": "separator", "ARRAY": "array"}.get(item.type, "sign"), item.value)
            elif item.type != "WHITE-SPACE":
                yield Token(item.subtype.lower(), item.value)

    def _reference(self, text: str, key: Key, depth: int) -> Iterator[Token]:
        prefix, _, local = text.rpartition("!")
        if text.endswith("#REF!") or prefix == "#REF":
            yield Token("error", "#REF!")
            return
        if re.match(r"'?[^\[\]]*\[(?:[0-9]+|.*\.xl\w+)\]", text) and prefix:
            raise UnsupportedError("refers to another workbook")
        # `Loads!A1:Loads!A9` names its sheet twice.
        if twice := re.fullmatch(r"(.+)!([$\w]+):\1", prefix):
            prefix, local = twice[1], f"{twice[2]}:{local}"
        name = prefix[1:-1].replace("''", "'") if prefix.startswith("'") else prefix
        sheet = self._sheets.get(name.lower()) if prefix else key[0]
        if sheet is None:
            raise UnsupportedError(f"refers to {text}, which is not on one sheet of this workbook")
        meaning = self.book.names.get((sheet, local.lower())) or self.book.names.get((None, local.lower()))
        if area := area_of(local, sheet) or self._in_table(local, key):
            if depth and "$" not in local and "[" not in local:
                raise UnsupportedError("uses a name whose meaning depends on where it stands")
            yield Token("area", text, self._used_part(area))
        elif meaning:
            inner = list(self._bounded(self._tokens(meaning, key, depth + 1)))
            yield from inner if len(inner) == 1 else [Token("open", "("), *inner, Token("close", ")")]
        elif local.lower().startswith("_xlpm."):
            yield Token("local", local)
        elif local.lower() in ("true", "false"):
            yield Token("logical", local.upper())
        else:
            raise UnsupportedError(f"uses the name {text}, which could not be resolved")

    def _bounded(self, tokens: Iterator[Token]) -> Iterator[Token]:
        """Names defined by other names can multiply without end."""
        for count, token in enumerate(tokens):
            if count > limits.CELL_FORMULA_TOKENS:
                raise UnsupportedError("is longer or more deeply nested than the limit")
            yield token

    def _in_table(self, text: str, key: Key) -> Area | None:
        match = _STRUCTURED.fullmatch(text)
        table = self.book.tables.get((match["table"] if match else text).lower())
        if not table:
            return None
        area = table.body
        if match and match["first"]:
            heads = [re.sub("'(.)", r"\1", head).lower() for head in (match["first"], match["last"] or match["first"])]
            if not set(heads) <= set(table.columns):
                return None
            left, right = sorted(area.left + table.columns.index(head) for head in heads)
            area = area._replace(left=left, right=right)
        area = area._replace(top=key[1], bottom=key[1]) if match and match["row"] else area
        return area if area.is_valid else None

    def _used_part(self, area: Area) -> Area:
        """The used part of whole columns or rows."""
        rows, columns = self._extents[area.sheet]
        bottom = max(rows, area.top) if area.bottom == LAST_ROW else area.bottom
        return area._replace(bottom=bottom, right=max(columns, area.left) if area.right == LAST_COLUMN else area.right)


def _intersected(token: Token, key: Key) -> Token:
    """Where one number is wanted, a column stands for its cell in the formula's own row, and a row likewise."""
    area, (_, row, column) = token.area, key
    assert area
    if area.left == area.right and area.top <= row <= area.bottom:
        return Token("area", token.text, area._replace(top=row, bottom=row))
    if area.top == area.bottom and area.left <= column <= area.right:
        return Token("area", token.text, area._replace(left=column, right=column))
    return Token("error", "#VALUE!")


def areas_in(tokens: Sequence[Token]) -> list[Area]:
    return list(dict.fromkeys(token.area for token in tokens if token.area))


def cells_named(tokens: Sequence[Token]) -> int:
    return sum(token.area.size for token in tokens if token.area)


def largest_array(tokens: Sequence[Token]) -> int:
    """How many numbers the formula may come to hold at once: a row times a column makes a whole matrix."""
    areas = areas_in(tokens)
    height = max((area.bottom - area.top + 1 for area in areas), default=0)
    width = max((area.right - area.left + 1 for area in areas), default=0)
    turns = any(token.kind == "function" and token.function == "TRANSPOSE" for token in tokens)
    return max(height, width) ** 2 if turns else height * width


def longest_text(tokens: Sequence[Token], length_at: Callable[[Key], int]) -> int:
    """The most characters that a formula can give, from the most that each cell can."""
    lengths = [len(token.text) for token in tokens if token.kind == "text"]
    lengths += [length_at(key) for token in tokens if token.area for key in token.area.members()]
    joins = sum(
        token.text == "&" or (token.kind == "function" and token.function in functions.JOINING) for token in tokens
    )
    # A name of LET may be doubled at each step.
    doublings = joins if any(token.kind == "local" for token in tokens) else 0
    return sum(lengths) << min(doublings, TEXT_DOUBLINGS) if joins else max(lengths, default=0)
