"""LaTeX mathematics in the linear notation."""

import re

from parsers.notation import linear
from parsers.readers.common import math_structures
from parsers.readers.common.block_builder import THIN_SPACE
from parsers.readers.text import commands, siunitx
from parsers.readers.text.tex_tokens import PARAGRAPH, Stream, Token, grid, spelling
from parsers.readers.text.tolerances import GROUP_LOOKAHEAD
from parsers.support import limits
from parsers.support.patterns import regex

SYMBOLS = commands.meanings("tex", "symbols")
ACCENTS = commands.meanings("tex", "accents")
UNPRINTED = commands.meanings("tex", "unprinted")
ENVIRONMENT_ARGUMENTS = commands.meanings("tex", "environment_arguments")
SPACES = commands.words("tex", "spaces")
GAPS = commands.words("tex", "gaps")
LINE_BREAKS = commands.words("tex", "line_breaks")

_FUNCTIONS = commands.words("tex", "functions")
FRACTIONS = commands.words("tex", "fractions")
_UPRIGHT = commands.words("tex", "upright")
_WRAPPERS = commands.words("tex", "wrappers")
SILENT = commands.words("tex", "silent")
_DELIMITER_SIZES = commands.words("tex", "delimiter_sizes")
_MATRICES = commands.words("tex", "matrix_environments")
_CASES = commands.words("tex", "case_environments")
_NEGATED = {"=": "≠", "<": "≮", ">": "≯", "≤": "≰", "≥": "≱"}
_NARROW = regex(r"-.*|0?\.[0-4]\d*\s*em|[0-4](?:\.\d*)?\s*p[tx]|[01](?:\.\d*)?\s*mm|0?\.[01]\d*\s*cm")

Piece = tuple[str, int]
"""Text and its source line. A tab starts a new statement, and a newline a new row."""


def formula(tokens: list[Token]) -> list[Piece]:
    whole = _Formula([], 0)
    whole.alignment(tokens)
    return whole.out


def inline(tokens: list[Token], depth: int = 0, *, upright: bool = False) -> str:
    """A formula, or a part of one, on one line."""
    return re.sub(r"[\t\n]", " ", _text(_Formula(tokens, depth, upright=upright).pieces()))


def horizontal_space(stream: Stream) -> str:
    """What `\\hspace` leaves: authors use a narrow one before a unit, and a wide one between statements."""
    stream.accept("*")
    return " " if _NARROW.fullmatch(spelling(stream.argument())) else "\t"


def _text(pieces: list[Piece]) -> str:
    return "".join(text for text, _ in pieces)


class _Formula:
    def __init__(self, tokens: list[Token], depth: int, *, upright: bool = False) -> None:
        self.stream = Stream(tokens)
        self.depth = depth + 1
        self.upright = upright
        """Inside a word or a unit, where `\\mu m` is one name."""
        self.out: list[Piece] = []
        self.line = tokens[0].line if tokens else 0
        self.tag: Piece | None = None
        self.has_rows = False

    def pieces(self) -> list[Piece]:
        if self.depth > limits.FORMULA_DEPTH:
            return [(linear.UNREAD, self.line)]
        while self.stream:
            token = self.stream.take()
            self.line = token.line
            if token.text == "\\over":
                numerator, self.out = _text(self.out), []
                text = linear.fraction(numerator, self.part(self.stream.until()))
            else:
                text = self.command(token.text[1:]) if token.text[:1] == "\\" else self.character(token.text)
            if text:
                self.out.append((text, token.line))
        return [*self.out, self.tag] if self.tag else self.out

    def part(self, tokens: list[Token], *, upright: bool = False) -> str:
        return inline(tokens, self.depth, upright=upright or self.upright)

    def argument(self, *, upright: bool = False) -> str:
        """An unbraced argument is one token, but `_\\text{max}` takes that command's own argument with it."""
        self.stream.skip_space()
        name = self.stream.peek()[1:] if self.stream.peek()[:1] == "\\" else ""
        count = 2 if name in FRACTIONS else name in _UPRIGHT or name in _WRAPPERS or name == "sqrt"
        tokens = self.stream.argument()
        for _ in range(count):
            tokens += [Token("{", self.line), *self.stream.argument(), Token("}", self.line)]
        return self.part(tokens, upright=upright)

    def splice(self, tokens: list[Token], *, upright: bool = False) -> str:
        """Braces print nothing, so a group's content joins what is about it, rows and gaps included."""
        self.out += _Formula(tokens, self.depth, upright=upright or self.upright).pieces()
        return ""

    def character(self, text: str) -> str:
        match text:
            case "{":
                return self.splice(self.stream.group())
            case "}" | "$" | "$$":
                return ""
            case "_":
                return math_structures.scripts(self.argument(upright=True), "")
            case "^":
                return math_structures.scripts("", self.argument())
            case "~":
                return self.space()
            case "\n" | "&":
                return " "
        return self.sign(text)

    def sign(self, text: str) -> str:
        if len(text) == 1 and text in math_structures.CONSEQUENCES:
            return "\t"
        if len(text) == 1 and text in "∑∏" + math_structures.INTEGRALS:
            return self.large_operator(text)
        return math_structures.bracket(text)

    def command(self, name: str) -> str:
        stream = self.stream
        if name in SYMBOLS:
            if self.upright and (SYMBOLS[name].isalpha() or SYMBOLS[name] == "·"):
                stream.skip_space()
            return self.sign(SYMBOLS[name])
        if name in FRACTIONS:
            return linear.fraction(self.argument(), self.argument())
        if name in _UPRIGHT or name in _WRAPPERS:
            return self.splice(stream.argument(), upright=name in _UPRIGHT)
        if name in _FUNCTIONS:
            return self.function(name)
        if name in ACCENTS:
            return math_structures.accented(self.argument(), ACCENTS[name])
        if name in siunitx.COMMANDS:
            return " " + siunitx.quantity(name, stream, self.part)
        if name in _DELIMITER_SIZES:
            return self.delimiter()
        if name in SPACES:
            return self.space()
        if name in GAPS:
            return "\t"
        if name in LINE_BREAKS:
            stream.skip_row_spacing()
            return "\n"
        if name in UNPRINTED:
            stream.skip_arguments(UNPRINTED[name])
            return ""
        if name in SILENT or "\\" + name == PARAGRAPH:
            return ""
        return self.construct(name)

    def construct(self, name: str) -> str:
        stream = self.stream
        match name:
            case "sqrt":
                degree = self.part(stream.option() or [])
                return linear.radical(self.argument(), degree)
            case "begin":
                return self.environment(spelling(stream.argument()).rstrip("*"))
            case "operatorname":
                stream.accept("*")
                return self.function(self.argument(upright=True).strip())
            case "abs":
                return linear.call("abs", [self.argument()])
            case "textsubscript":
                return math_structures.scripts(self.argument(upright=True), "")
            case "textsuperscript":
                return math_structures.scripts("", self.argument())
            case "underbrace" | "overbrace":
                self.splice(stream.argument())
                if stream.accept("_") or stream.accept("^"):
                    self.argument()
                return " "
            case "tag":
                is_bare = stream.accept("*")
                label = self.argument(upright=True).strip()
                self.tag = (f"\t{label}" if is_bare else f"\t({label})", self.line)
                return ""
            case "intertext" | "shortintertext":
                return f"\n{self.argument(upright=True)}\n"
            case "hspace":
                return horizontal_space(stream)
            case "not":
                return _NEGATED.get(self.argument(), linear.UNREAD)
        return linear.UNREAD

    def space(self) -> str:
        after = "".join(self.stream.peek(ahead)[:1] for ahead in range(GROUP_LOOKAHEAD))
        between_digits = self.out and self.out[-1][0][-1].isdigit() and re.match(r"\d{3}(?!\d)", after)
        return THIN_SPACE if between_digits else " "

    def function(self, name: str) -> str:
        head = name + math_structures.scripts(*self.limits())
        if self.stream.next_printed() == "{":
            return math_structures.applied(head, self.argument())
        self.stream.skip_space()
        return f" {head}" if self.stream.peek() in ("(", "\\left") else f" {head} "

    def limits(self) -> tuple[str, str]:
        lower = upper = ""
        self.stream.accept("\\limits")
        for _ in range(2):
            if self.stream.accept("_"):
                lower = self.argument()
            elif self.stream.accept("^"):
                upper = self.argument()
        return lower, upper

    def large_operator(self, sign: str) -> str:
        lower, upper = self.limits()
        brackets = 0

        def ends_term(text: str) -> bool:
            nonlocal brackets
            brackets += (text in ("(", "[")) - (text in (")", "]"))
            if text == "\\right":
                return brackets <= 0
            printed = SYMBOLS.get(text[1:], "") if text[:1] == "\\" else text
            return brackets < 0 or (not brackets and (printed in math_structures.ENDS_TERM or text[1:] in GAPS))

        return math_structures.large_operator(sign, lower, upper, self.part(self.stream.before(ends_term))) + " "

    def delimiter(self) -> str:
        """After `\\left` and its like. A tall brace before an array makes the array piecewise."""
        stream = self.stream
        if stream.accept("."):
            return ""
        if stream.next_printed() in ("\\{", "\\lbrace"):
            brace = stream.argument()
            if stream.accept("\\begin"):
                stream.skip_arguments(ENVIRONMENT_ARGUMENTS.get(spelling(stream.argument()), ""))
                rows = self.rows(stream.environment())
                if stream.accept("\\right"):
                    stream.argument()
                return math_structures.braced(rows)
            stream.put_back(brace)
        stream.skip_space()
        return ""

    def rows(self, tokens: list[Token]) -> list[list[str]]:
        return [[self.part(cell) for cell in row] for row in grid(tokens) if any(map(spelling, row))]

    def environment(self, name: str) -> str:
        self.stream.skip_arguments(ENVIRONMENT_ARGUMENTS.get(name, ""))
        body = self.stream.environment()
        if name in _CASES:
            return math_structures.braced(self.rows(body))
        if name in _MATRICES or (name == "array" and self.stream.next_printed() == "\\right"):
            return math_structures.fenced("|" if name.lower() == "vmatrix" else "(", self.rows(body))
        self.alignment(body)
        return ""

    def alignment(self, tokens: list[Token]) -> None:
        """Rows of equations. Two alignments side by side are read one after the other."""
        for row in grid(tokens):
            if self.has_rows:
                self.out.append(("\n", self.line))
            self.has_rows = True
            self.aligned_row(row)

    def aligned_row(self, row: list[list[Token]]) -> None:
        previous = ""
        for cell in row:
            pieces = _Formula(cell, self.depth).pieces()
            if (text := _text(pieces)).strip():
                if previous:
                    self.out.append((math_structures.joint(previous, text), self.line))
                self.out += pieces
                previous = text
