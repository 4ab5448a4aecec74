"""Text and Markdown, read as one format: extracts of real packages mix both with tabs, HTML and LaTeX."""

import re
from collections import deque
from typing import NamedTuple

from parsers.model.document import Block, Document
from parsers.readers.common.block_builder import BlockBuilder
from parsers.readers.text import markdown, markup
from parsers.readers.text.delimiters import mark_formulas
from parsers.readers.text.html import Renderer
from parsers.readers.text.stacks import join_stacks
from parsers.support.patterns import regex

_UNBROKEN = ("table", "math", "script", "style", "svg", markup.FORMULA)
"""Elements inside which a tab or a newline separates nothing."""
_TAG = regex(rf"<!--(?:(?!<!--).)*?-->|{markup.TAG}", re.S)
_HAS_MARKUP = regex(r"[<&*_\\\[~^]")
_PADDING = regex(rf"(?<=\S)  (?=<{markup.FORMULA}>)|(?<=</{markup.FORMULA}>)  (?=[a-z(=])")
"""Converters put a space on each side of a formula, beside the sentence's own."""
_FENCE = regex(r" {0,8}(`{3,}|~{3,})\s*\{?\.?([\w+#-]*)[^`~]*")
_PROSE_FENCES = ("", "text", "txt", "plain", "plaintext", "none", "output", "console", "calc")
_FRONT_MATTER = regex(r"---\n(?=[\w-]+:)(?:.*\n){1,200}?(?:---|\.\.\.)(?=\n)")
_HEADING = regex(r" {0,3}(#{1,6})(?: +|(?=[A-Z][a-z]{3}))(?!of\b|=)(.*)", re.S)
_UNDERLINE = regex(r"={3,}|-{3,}")
_RULE = regex(r"[-=_*+|:\s]*")
_BOX = regex("[\\u2500-\\u256c]")
_MARKER = regex(r"\s*(?:> (?!\d)|>(?=[-*] ))*(?:[-*+•] +(?:\[[ xX]\] )?)?")
_CONTINUATION = regex(r"> |\s*[-*+] +(?:[\d(.]|\S{1,8}\s*(?:[-+*/×·]|$))")


class _Record(NamedTuple):
    """A line, with the lines that a table or formula on it runs over."""

    line: int
    fields: list[str]
    """What stands between its tabs."""

    @property
    def text(self) -> str:
        return "\t".join(self.fields)


def read_plain(source: str, *, is_markdown: bool = False) -> Document:
    builder = BlockBuilder()
    if is_markdown and (front_matter := _FRONT_MATTER.match(source)):
        source = "\n" * front_matter[0].count("\n") + source[front_matter.end() :]
    source = _open_fences(join_stacks(source), builder)
    records = _records(markdown.split_bold(mark_formulas(markdown.protect_code(source))))
    _Reader(builder, is_markdown).read(records)
    return builder.document()


def _open_fences(source: str, builder: BlockBuilder) -> str:
    """Fenced mathematics becomes a formula and fenced text literal text. Program code states no results."""
    lines = source.split("\n")
    start, opening = 0, None
    for index, line in enumerate(lines):
        fence = _FENCE.fullmatch(line)
        if fence and not opening:
            start, opening = index, fence
        elif fence and opening and fence[1].startswith(opening[1]) and not fence[2]:
            language, body = opening[2].lower(), lines[start + 1 : index]
            if language in ("math", "latex", "tex"):
                body = [f"<{markup.FORMULA} display>", *map(markup.escape, body), f"</{markup.FORMULA}>"]
            elif language in _PROSE_FENCES:
                body = ["", *("\t".join(map(markup.escape, text.split("\t"))) for text in body), ""]
            else:
                builder.note(start + 1, f"{language} code is not read")
                body = [""] * (len(body) + 2)
            lines[start : index + 1], opening = body, None
    return "\n".join(lines)


def _unbroken_spans(source: str) -> list[tuple[int, int]]:
    """Tags, comments and whole `_UNBROKEN` elements, by their starts. One that is never closed holds nothing."""
    spans = []
    starts: dict[str, list[int]] = {name: [] for name in _UNBROKEN}
    for tag in _TAG.finditer(source):
        name = (tag["name"] or "").lower()
        if name in starts and not tag["closing"]:
            starts[name].append(tag.start())
        if name in starts and tag["closing"] and starts[name]:
            spans.append((starts[name].pop(), tag.end()))
        elif not name or markup.is_tag(tag, any_name=False):
            spans.append(tag.span())
    return sorted(spans)


def _records(source: str) -> list[_Record]:
    spans = deque(_unbroken_spans(source))
    records, fields = [], []
    line, start, covered = 1, 0, 0
    for separator in re.finditer(r"[\t\n]|\Z", source):
        while spans and spans[0][0] < separator.start():
            covered = max(covered, spans.popleft()[1])
        if separator.start() < covered:
            continue
        fields.append(source[start : separator.start()])
        start = separator.end()
        if separator[0] != "\t":
            records.append(_Record(line, fields))
            line += 1 + sum(field.count("\n") for field in fields)
            fields = []
    return records


def _without_box(text: str) -> str:
    """A line of a table drawn with box characters, as one of a pipe table."""
    if not _BOX.match(text):
        return text
    return _BOX.sub("+", re.sub("[─━═]", "-", re.sub("[│┃║]", "|", text)))


def _is_pipe_rule(text: str) -> bool:
    return (
        ("|" in text or "+" in text) and ("--" in text or "==" in text or "-|" in text) and bool(_RULE.fullmatch(text))
    )


def _squeezed(block: Block) -> str:
    return "".join(block.text.split())


class _Reader:
    def __init__(self, builder: BlockBuilder, is_markdown: bool) -> None:
        self.builder = builder
        self.is_markdown = is_markdown
        self.renderer = Renderer()
        self.table: int | None = None
        self.in_pipe_table = False
        self.echoes: deque[str] = deque()
        """The rows of the last nested table, which an extract may repeat as lines of their own."""

    def read(self, records: list[_Record]) -> None:
        texts = ["", *(_without_box(record.text.strip()) for record in records), ""]
        for record, before, text, after in zip(records, texts, texts[1:], texts[2:], strict=False):
            was_in_pipe_table = self.in_pipe_table
            is_piped = text.startswith("|") and text.endswith("|") and text.count("|") > 2 and after.startswith("|")
            self.in_pipe_table = ("|" in text or text.startswith(("+-", "+="))) and (
                was_in_pipe_table or is_piped or _is_pipe_rule(after)
            )
            if self.in_pipe_table != was_in_pipe_table:
                self.table = None
            if _RULE.fullmatch(text):
                continue
            if self.in_pipe_table:
                self.row(record.line, re.split(r"(?<!\\)\|", text.removeprefix("|")))
            elif len(record.fields) > 1 and not (self.is_markdown and "\t" not in text):
                self.row(record.line, record.fields)
            else:
                self.table = None
                self.line(record.line, text, before, after)

    def content(self, text: str, line: int, builder: BlockBuilder) -> BlockBuilder:
        self.renderer.preformatted = True
        if _HAS_MARKUP.search(text):
            self.renderer.children(markup.parse(markdown.to_html(_PADDING.sub(" ", text)), line), builder)
        else:
            self.renderer.text(markup.Element("", line, text), builder)
        builder.end_line()
        return builder

    def line(self, number: int, text: str, before: str, after: str) -> None:
        self.echoes.clear()
        if (heading := _HEADING.fullmatch(text)) and (self.is_markdown or "=" not in text):
            title = re.sub(r"\{#[^{}]*\}$", "", heading[2].rstrip("# "))
            self.builder.heading(self.content(title, number, BlockBuilder(self.builder)), len(heading[1]))
        elif _UNDERLINE.fullmatch(after) and _is_title(text) and (not before or _UNDERLINE.fullmatch(before)):
            self.builder.heading(self.content(text, number, BlockBuilder(self.builder)), 1 if after[0] == "=" else 2)
        else:
            # In typed text, a line that begins `- 0.5 b` carries a formula on.
            is_term = not self.is_markdown and "=" in before and _CONTINUATION.match(text)
            self.content(text if is_term else _MARKER.sub("", text, count=1).removesuffix("\\"), number, self.builder)

    def row(self, line: int, fields: list[str]) -> None:
        if self.table is None:
            self.table = next(self.builder.tables)
        contents: list[tuple[int, BlockBuilder]] = []
        nested: list[Block] = []
        flattened: deque[str] = deque()
        repeats = 0
        for column, field in enumerate(fields):
            if not field.strip():
                continue
            # In a cell, two spaces are a slip of the typist's and not a gap.
            content = self.content(re.sub(r"(?<! )  (?! )", " ", field), line, BlockBuilder(self.builder))
            line += field.count("\n")
            if flattened and "".join(map(_squeezed, content.blocks)) == flattened[0]:
                flattened.popleft()
                repeats += 1
            elif content.blocks:
                rows = [block for block in content.blocks if block.table is not None]
                flattened = deque("".join(cell.text.split()) for row in rows for cell in row.cells)
                nested += rows
                contents.append((column - repeats, content))
        printed = "".join(_squeezed(block) for _, content in contents for block in content.blocks)
        if self.echoes and printed == self.echoes[0]:
            self.echoes.popleft()
        elif printed:
            self.echoes = deque(map(_squeezed, nested))
            self.builder.row(self.table, contents)


def _is_title(text: str) -> bool:
    """Not the numerator of a typed fraction, nor the last figure above a total."""
    text = re.sub(r"\]\([^() ]*\)", "]", text)
    return bool(re.search(r"[^\W\d_]{4}", text)) and not re.search(r"[=*/×]|&#42;|\S {2,}\d", text)
