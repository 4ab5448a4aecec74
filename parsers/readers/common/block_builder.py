"""Collects running text, headings and table rows into blocks, for every format that has no pages."""

import re
import unicodedata
from collections.abc import Iterable, Iterator
from itertools import count

from parsers.model.document import Block, Cell, Document, Gap, Place
from parsers.support.patterns import regex

THIN_SPACE = "\u2009"
RELATIONS = "=<>≤≥≈≠≔≅≃≡"
OPERATORS = "+-−·×*/÷±"

_BREAK = regex(r"([\t\n])")
_RELATION = regex(f"[{RELATIONS}]")
_GROUP_SPACE = regex(r"(?<=\d)[\u00a0\u2007\u2009\u202f](?=\d{3}(?!\d))")
_RAISED_FRACTION = regex(r"\^\{(\d+)\} ?/ ?_\{(\d+)\}")
_SPACE_BEFORE_SCRIPT = regex(r"(?<=[\w)\]}'′]) (?=_[^\W_]|[_^]\{)")
_SUBSCRIPT_LAST = regex(r"(\^\{[^{}]*\})(_\{[^{}]*\})")
_PRIME_LAST = regex(r"(_\{[^{}]*\})(['′]+)")
_CHARACTERS: dict[int, str] = {
    **dict.fromkeys(map(ord, "\u00ad\u200b\u200c\u200d\u200e\u200f\u2060\u2061\u2063\u2064\ufeff"), ""),
    **{code: unicodedata.normalize("NFKC", chr(code)) for code in (0x210E, *range(0x1D400, 0x1D800))},
    # East Asian keyboards give full-width digits and signs, and units such as mm² as one character.
    **{code: unicodedata.normalize("NFKC", chr(code)) for code in (*range(0xFF01, 0xFF5F), *range(0x3380, 0x33B0))},
    **{ord(odd): usual for odd, usual in zip("\u2062∕⁄⋅∙∗\u2011∑", " //··*-Σ", strict=True)},
}


def tidy(text: str) -> str:
    """One cell's text with single spaces, plain letters, and scripts in the order of the linear notation."""
    parts = [text] if text.isascii() else _GROUP_SPACE.split(text.translate(_CHARACTERS))
    text = THIN_SPACE.join(" ".join(part.split()) for part in parts)
    text = text.replace("( ", "(").replace(" )", ")").replace("[ ", "[").replace(" ]", "]")
    if "_" in text or "^" in text:
        text = _RAISED_FRACTION.sub(r"{\1/\2}", text)
        text = _SPACE_BEFORE_SCRIPT.sub("", text)
        text = _PRIME_LAST.sub(r"\2\1", _SUBSCRIPT_LAST.sub(r"\2\1", text))
    return text


class BlockBuilder:
    """The text of a document, or of one table cell, script or numerator in it."""

    def __init__(self, outer: "BlockBuilder | None" = None) -> None:
        self.blocks: list[Block] = []
        self.gaps: list[Gap] = outer.gaps if outer else []
        self.tables: Iterator[int] = outer.tables if outer else count()
        self.bold: bool = outer.bold if outer else False
        self._cells: list[Cell] = []
        self._parts: list[str] = []
        self._line = 0
        self._has_equals = False
        self._all_bold = True
        self._last_formula = ""

    def write(self, text: str, line: int) -> None:
        """Add text from a line of the source. A tab starts a new cell, and a newline a new line."""
        for part in _BREAK.split(text):
            if part == "\n":
                self.end_line()
            elif part == "\t":
                self.end_cell()
            elif part.strip():
                # A sentence may run over several source lines; its equation is what a finding points at.
                if not self._line or ("=" in part and not self._has_equals):
                    self._line, self._has_equals = line, "=" in part
                self._all_bold &= self.bold or not any(map(str.isalnum, part))
                self._last_formula = ""
                self._parts.append(part)
            elif part and self._parts:
                self._parts.append(part)

    def formula(self, pieces: Iterable[tuple[str, int]], *, display: bool) -> None:
        """Add mathematics, in pieces with their source lines."""
        pieces = list(pieces)
        text = "".join(piece for piece, _ in pieces).strip()
        if display:
            self.end_line()
        elif self._last_formula and text and self._parts[-1].isspace() and _apart(self._last_formula, text):
            self.end_cell()
        for piece, line in pieces:
            self.write(piece, line)
        if display:
            self.end_line()
        elif self._parts:
            self._last_formula = text

    def end_cell(self) -> None:
        if text := tidy("".join(self._parts)):
            self._cells.append(Cell(text, Place(line=self._line)))
        self._parts, self._line, self._has_equals, self._last_formula = [], 0, False, ""

    def end_line(self) -> None:
        self.end_cell()
        if self._cells:
            is_title = self._all_bold and _could_be_title(" ".join(cell.text for cell in self._cells))
            self.blocks.append(Block("heading" if is_title else "line", tuple(self._cells)))
        self._cells, self._all_bold = [], True

    @property
    def last_character(self) -> str:
        """The last thing printed in the current cell."""
        return next((part.rstrip()[-1] for part in reversed(self._parts) if not part.isspace()), "")

    def heading(self, title: "BlockBuilder", level: int) -> None:
        self.end_line()
        if text := title.inline():
            self.blocks.append(Block("heading", (Cell(text, title.blocks[0].cells[0].place),), level))

    def row(self, table: int, contents: Iterable[tuple[int, "BlockBuilder"]]) -> None:
        """Add a table row from the column and content of each cell. Tables inside its cells follow it."""
        self.end_line()
        cells: list[Cell] = []
        nested: list[Block] = []
        is_title = False
        for column, content in contents:
            content.end_line()
            nested += [block for block in content.blocks if block.table is not None]
            if lines := [block for block in content.blocks if block.table is None]:
                cells.append(Cell("\n".join(line.text for line in lines), lines[0].cells[0].place, column=column))
                is_title = all(line.kind == "heading" for line in lines)
        if cells:
            alone = len(cells) == 1 or (len(cells) == 2 and cells[0].text.isdigit())
            self.blocks.append(Block("heading" if is_title and alone else "row", tuple(cells), table=table))
        self.blocks += nested

    def beside(self, boxes: list["BlockBuilder"]) -> None:
        """Add boxes that stand in a row: one of a single line continues the line before it, as further cells."""
        self.end_line()
        start = len(self.blocks)
        for box in boxes:
            box.end_line()
            last = self.blocks[-1] if len(self.blocks) > start else None
            if last and last.kind == "line" and [block.kind for block in box.blocks] == ["line"]:
                self.blocks[-1] = Block("line", last.cells + box.blocks[0].cells)
            else:
                self.blocks += box.blocks

    def picture(self, line: int, reason: str = "a picture") -> None:
        self.gaps.append(Gap("picture", reason, Place(line=line)))

    def note(self, line: int, reason: str) -> None:
        self.gaps.append(Gap("note", reason, Place(line=line)))

    def inline(self) -> str:
        """Everything written, as one line."""
        self.end_line()
        return " ".join(cell.text.replace("\n", " ").replace("\t", " ") for b in self.blocks for cell in b.cells)

    def document(self) -> Document:
        self.end_line()
        return Document(tuple(self.blocks), tuple(self.gaps))


def _could_be_title(text: str) -> bool:
    """Results and verdicts are set in bold too."""
    return any(map(str.isalpha, text)) and not _RELATION.search(text) and not re.search(r":\s*[-−]?\d", text)


def _apart(first: str, second: str) -> bool:
    """Whether neighbouring formulas are two statements, not one typed in parts or a number and its unit."""
    if first[-1] in RELATIONS + OPERATORS or second[0] in RELATIONS + OPERATORS:
        return False
    return bool(_RELATION.search(second)) or not first[-1].isdigit()
