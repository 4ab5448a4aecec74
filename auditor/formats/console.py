"""Lines and tables in colour, fitted to a console of any width."""

from collections.abc import Collection, Sequence
from typing import IO

from rich import box
from rich.console import Console
from rich.padding import Padding
from rich.table import Table
from rich.text import Text

from auditor.formats.screen import Screen, Span

_NARROWEST, _WIDEST = 20, 120
"""Characters in a line."""
_NARROWEST_COLUMN = 12


class ConsoleScreen(Screen):
    def __init__(self, file: IO[str]) -> None:
        super().__init__(file)
        self.console = Console(file=file, markup=False, emoji=False, highlight=False)
        self.console.width = max(_NARROWEST, min(self.console.width, _WIDEST))

    def line(self, *spans: Span, indent: int = 0, gap: str = " ") -> None:
        text = Text(gap).join(part for part in map(self._styled, spans) if part)
        for line in text.wrap(self.console, self.console.width - indent, overflow="fold"):
            line.rstrip()
            self.console.print(Text(" " * indent) + line, soft_wrap=True)

    def draw(self, heads: Sequence[str], rows: Sequence[Sequence[Span]], numeric: Collection[str]) -> None:
        """On a console too narrow for the table, a paragraph for each row."""
        cells = [[self._styled(span) for span in row] for row in rows]
        if self.console.width < _NARROWEST_COLUMN * len(heads):
            for first, *rest in cells:
                self.line(first.plain, indent=2)
                pairs = zip(heads[1:], rest, strict=True)
                self.line("; ".join(f"{head.lower()}: {cell.plain}" for head, cell in pairs if cell), indent=4)
            return
        table = Table(box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False, collapse_padding=True, header_style="dim")
        for head in heads:
            table.add_column(head, justify="right" if head in numeric else "left", overflow="fold")
        for row in cells:
            table.add_row(*row)
        self.console.print(Padding(table, (0, 0, 0, 2), expand=False))

    def _styled(self, span: Span) -> Text:
        return Text(self.text_of(span), "" if isinstance(span, str) else span[1])
