"""Lines and tables of text, in any encoding. Text is never taken as markup."""

from collections.abc import Collection, Sequence
from typing import IO

from auditor.model.streams import for_console, spelled

Span = str | tuple[str, str]
"""Text, or text and its style."""

SEVERITY_STYLES = {"critical": "bold white on red", "error": "bold red", "warning": "bold yellow", "info": "bold blue"}


class Screen:
    """For a pipe or a file: without colour, and each sentence on one line, where a search can find it."""

    def __init__(self, file: IO[str]) -> None:
        self.file = file
        self.encoding = (getattr(file, "encoding", None) or "utf-8").lower()

    def text_of(self, span: Span) -> str:
        return for_console(span if isinstance(span, str) else span[0], self.encoding)

    def line(self, *spans: Span, indent: int = 0, gap: str = " ") -> None:
        print((" " * indent + gap.join(filter(None, map(self.text_of, spans)))).rstrip(), file=self.file)

    def verbatim(self, text: str) -> None:
        """Our own text, with its layout kept."""
        print(spelled(text, self.encoding), file=self.file)

    def heading(self, title: str) -> None:
        self.line()
        self.line((title, "bold"))

    def table(self, heads: Sequence[str], rows: Sequence[Sequence[Span]], numeric: Collection[str] = ()) -> None:
        """A table without its empty columns."""
        used = [at for at in range(len(heads)) if any(self.text_of(row[at]) for row in rows)]
        self.draw([heads[at] for at in used], [[row[at] for at in used] for row in rows], numeric)

    def draw(self, heads: Sequence[str], rows: Sequence[Sequence[Span]], numeric: Collection[str]) -> None:
        cells = [list(heads), *([self.text_of(span) for span in row] for row in rows)]
        widths = [max(map(len, column)) for column in zip(*cells, strict=True)]
        cells.insert(1, ["-" * width for width in widths])
        for row in cells:
            padded = (
                text.rjust(width) if head in numeric else text.ljust(width)
                for text, width, head in zip(row, widths, heads, strict=True)
            )
            print(f"  {'  '.join(padded)}".rstrip(), file=self.file)
