"""LaTeX documents: their prose, sections, tables and formulas. Nothing is run, and no other file is opened."""

import re
import unicodedata

from parsers.model.document import Document
from parsers.notation import linear
from parsers.readers.common import math_structures
from parsers.readers.common.block_builder import OPERATORS, RELATIONS, BlockBuilder
from parsers.readers.text import commands, siunitx, tex_math
from parsers.readers.text.tex_tokens import PARAGRAPH, Macros, Stream, Token, grid, spelling, tokenize
from parsers.readers.text.tolerances import FILE_NAME_LENGTH
from parsers.support import limits
from parsers.support.errors import ReadError
from parsers.support.patterns import regex

_HEADING_LEVELS = commands.meanings("tex", "heading_levels")
_EQUATIONS = commands.words("tex", "equation_environments")
_TABLES = commands.words("tex", "table_environments")
_DRAWINGS = commands.words("tex", "picture_environments")
_PICTURES = commands.words("tex", "pictures")
_INCLUSIONS = commands.words("tex", "inclusions")
_PRINTED_VERBATIM = commands.words("tex", "verbatim_environments")
_VERBATIM_NAMES = "|".join(sorted(_PRINTED_VERBATIM | commands.words("tex", "code_environments")))
_VERBATIM = regex(
    r"\\[\\%]|%.*"
    rf"|\\begin\{{(?P<name>{_VERBATIM_NAMES})\*?\}}(?P<body>(?s:.*?))(?:\\end\{{(?P=name)\*?\}}|\Z)"
    r"|\\iffalse\b(?P<switched_off>(?s:.*?))(?:\\fi\b|\\else\b|\Z)"
    r"|\\verb\*?(?P<mark>[^\w\s])(?P<short>.{0,200}?)(?P=mark)"
    r"|\\(?P<link>url|href)\{[^{}]*+\}"
)
_ESCAPES = str.maketrans(
    {"\\": "\\textbackslash{}", "^": "\\textasciicircum{}", "~": "\\textasciitilde{}", "\n": "\\\\{}\n"}
    | {special: "\\" + special for special in "{}$&#%_"}
)
_MATH_ENDS = {"$$": "$$", "\\[": "\\]", "\\(": "\\)"}
_LIGATURES = {"-": ("-", "–", "—"), "`": ("'", '"'), "'": ("'", '"')}


def read_tex(source: str) -> Document:
    stream = Stream(Macros().expand(tokenize(_VERBATIM.sub(_defused, source))))
    builder = BlockBuilder()
    _Text(builder, 0).read(_body(stream))
    return builder.document()


def _defused(match: re.Match[str]) -> str:
    """Text in which TeX's special characters mean nothing, as ordinary source on the same lines."""
    if match["link"]:
        return f"\\{match['link']}{{}}"
    if match["mark"]:
        return match["short"].translate(_ESCAPES)
    if match["name"] in _PRINTED_VERBATIM:
        return re.sub(" {2,}", r"\\quad ", match["body"].translate(_ESCAPES))
    return "%\n" * match[0].count("\n") if match["name"] or match["switched_off"] is not None else match[0]


def _body(stream: Stream) -> list[Token]:
    """The title and the `document` environment, or all of a file that has none."""
    before: list[Token] = []
    title: list[Token] = []
    while stream:
        before.append(token := stream.take())
        if token.text == "\\title" and not title:
            stream.option()
            title = [token, Token("{", token.line), *stream.argument(), Token("}", token.line)]
            before += title[1:]
        elif token.text == "\\begin" and "".join(map(stream.peek, range(len("{document}")))) == "{document}":
            stream.argument()
            return title + stream.until()
    return before


class _Text:
    def __init__(self, builder: BlockBuilder, depth: int) -> None:
        self.builder = builder
        self.depth = depth
        self.stream = Stream([])
        self.line = 1

    def read(self, tokens: list[Token]) -> BlockBuilder:
        """Write a group. Bold ends with it."""
        self.depth += 1
        if self.depth > limits.NESTING:
            raise ReadError(f"the groups on line {self.line} are nested deeper than the limit of {limits.NESTING}")
        outer, was_bold = self.stream, self.builder.bold
        self.stream = Stream(tokens)
        while self.stream:
            token = self.stream.take()
            self.line = token.line
            if token.text == "$" or token.text in _MATH_ENDS:
                self.formula(token.text)
            elif token.text.startswith("\\"):
                self.command(token.text[1:])
            else:
                self.character(token.text)
        self.stream, self.builder.bold = outer, was_bold
        self.depth -= 1
        return self.builder

    def apart(self, tokens: list[Token]) -> BlockBuilder:
        return _Text(BlockBuilder(self.builder), self.depth).read(tokens)

    def write(self, text: str) -> None:
        self.builder.write(text, self.line)

    def character(self, text: str) -> None:
        if text == "{":
            self.read(self.stream.group())
        elif text == "\n":
            # A source line is no break in a sentence; but ending a sentence there keeps line numbers close.
            self.write("\n" if self.builder.last_character in (".", "!", "?") else " ")
        elif text in _LIGATURES:
            repeats = 0
            while self.stream.peek() == text and repeats + 1 < len(_LIGATURES[text]):
                self.stream.take()
                repeats += 1
            self.write(_LIGATURES[text][repeats])
        elif text != "}":
            self.write({"~": "\u00a0", "&": "\t"}.get(text, text))

    def formula(self, opening: str) -> None:
        ends = ("$", "$$") if opening == "$" else (_MATH_ENDS[opening],)
        tokens = self.stream.before((*ends, PARAGRAPH).__contains__)
        if self.stream.peek() in ends and (end := self.stream.take()).text == "$$" and opening == "$":
            self.stream.put_back([Token("$", end.line)])
        self.builder.formula(tex_math.formula(tokens), display=opening in ("$$", "\\["))

    def command(self, name: str) -> None:
        stream = self.stream
        if name in tex_math.SYMBOLS:
            symbol = tex_math.SYMBOLS[name]
            self.write("\t" if symbol in math_structures.CONSEQUENCES else math_structures.bracket(symbol))
        elif name in tex_math.SPACES or name in tex_math.GAPS:
            self.write("\u00a0" if name in tex_math.SPACES else "\t")
        elif name in tex_math.LINE_BREAKS:
            stream.skip_row_spacing()
            self.builder.end_line()
        elif name in tex_math.ACCENTS:
            self.write(unicodedata.normalize("NFC", self.apart(stream.argument()).inline() + tex_math.ACCENTS[name]))
        elif name in siunitx.COMMANDS:
            self.write(siunitx.quantity(name, stream, tex_math.inline))
        elif name in _HEADING_LEVELS:
            stream.accept("*")
            stream.option()
            self.builder.heading(self.apart(stream.argument()), int(_HEADING_LEVELS[name]))
        elif name in tex_math.UNPRINTED:
            stream.accept("*")
            stream.skip_arguments(tex_math.UNPRINTED[name])
        elif name in _PICTURES:
            stream.accept("*")
            stream.skip_arguments("om")
            self.builder.picture(self.line)
        elif name in _INCLUSIONS:
            self.builder.note(
                self.line, f"the included file {spelling(stream.argument())[:FILE_NAME_LENGTH]} is not read"
            )
        else:
            self.construct(name)

    def construct(self, name: str) -> None:
        stream, builder = self.stream, self.builder
        match name:
            case "par":
                builder.end_line()
            case "begin":
                self.environment(spelling(stream.argument()))
            case "end":
                if spelling(stream.argument()) == "document":
                    stream.until()
                builder.end_line()
            case "item":
                builder.end_line()
                self.read(stream.option() or [])
                self.write("" if stream.next_printed() == ":" else " ")
            case "caption" | "footnote":
                stream.option()
                self.write("\n" if name == "caption" else "\t")
                self.read(stream.argument())
                self.write("\n" if name == "caption" else "\t")
            case "textbf":
                self.read([Token("\\bf", self.line), *stream.argument()])
            case "bf" | "bfseries":
                builder.bold = True
            case "textsubscript":
                self.write(math_structures.scripts(self.apart(stream.argument()).inline(), ""))
            case "textsuperscript":
                self.write(math_structures.scripts("", self.apart(stream.argument()).inline()))
            case "ensuremath":
                builder.formula(tex_math.formula(stream.argument()), display=False)
            case "hspace":
                self.write(tex_math.horizontal_space(stream))
            case "multicolumn":
                stream.skip_arguments("mm")
            case _ if name in tex_math.FRACTIONS:
                self.write(linear.fraction(tex_math.inline(stream.argument()), tex_math.inline(stream.argument())))
            case _ if name not in tex_math.SILENT and stream.peek() != "{" and _is_in_formula(builder.last_character):
                # Defined in a package or in another file, and likely to be a unit or a value.
                self.write(linear.UNREAD)

    def environment(self, full_name: str) -> None:
        name = full_name.rstrip("*")
        if name in _EQUATIONS:
            self.stream.skip_arguments(tex_math.ENVIRONMENT_ARGUMENTS.get(name, ""))
            self.builder.formula(tex_math.formula(self.stream.environment()), display=name != "math")
            return
        arguments = tex_math.ENVIRONMENT_ARGUMENTS
        self.stream.skip_arguments(arguments.get(full_name) or arguments.get(name, ""))
        self.builder.end_line()
        if name in _DRAWINGS:
            self.builder.picture(self.line)
            self.stream.environment()
        elif name in _TABLES:
            self.table(grid(self.stream.environment()))
        else:
            self.read(self.stream.environment())
        self.builder.end_line()

    def table(self, rows: list[list[list[Token]]]) -> None:
        if all(len(row) < 2 for row in rows):
            # A table of one column is the usual way to break lines inside a cell.
            for row in filter(None, rows):
                self.read(row[0]).end_line()
            return
        number = next(self.builder.tables)
        for row in rows:
            contents, column = [], 0
            for cell in row:
                contents.append((column, self.apart(cell)))
                span = re.search(r"\\multicolumn\s*\{\s*(\d{1,3})", spelling(cell))
                column += int(span[1]) if span else 1
            self.builder.row(number, contents)


def _is_in_formula(last_character: str) -> bool:
    return last_character.isdigit() or (bool(last_character) and last_character in RELATIONS + OPERATORS)
