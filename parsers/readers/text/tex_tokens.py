"""TeX source as tokens, with the document's own macros expanded."""

import re
from collections.abc import Callable, Iterable
from typing import NamedTuple

from parsers.readers.text.tolerances import OPTION_TOKENS
from parsers.support import limits
from parsers.support.errors import ReadError
from parsers.support.patterns import regex

PARAGRAPH = "\\par"

_TOKEN = regex(r"(?P<comment>%[^\n]*(?:\n(?![ \t]*\n)[ \t]*)?)|(?P<space>[ \t\n]+)|\\[A-Za-z]+|\\.|\$\$|\#\d|.", re.S)
_PERCENTAGE = regex(r"(?<!\\)(?<=[\d}])( ?)%")
_DEFINERS = ("\\newcommand", "\\renewcommand", "\\providecommand", "\\DeclareRobustCommand")
_WRAPPED_DEFINERS = {"\\DeclareMathOperator": "\\operatorname", "\\DeclareSIUnit": "\\mathrm"}


class Token(NamedTuple):
    text: str
    """A command with its backslash, one character, `$$`, or white space as a space or a newline."""
    line: int


def tokenize(source: str, line: int = 1) -> list[Token]:
    tokens = []
    for match in _TOKEN.finditer(source):
        text = match[0]
        breaks = text.count("\n")
        if match.lastgroup == "space":
            tokens.append(Token((" ", "\n", PARAGRAPH)[min(breaks, 2)], line))
        elif match.lastgroup != "comment":
            tokens.append(Token("\\," if text in ("\\ ", "\\\n", "\\\t") else text, line))
        line += breaks
    return tokens


def tokenize_fragment(source: str, line: int) -> list[Token]:
    """A formula from Markdown or HTML, where `5%` is far more often a percentage than the start of a comment."""
    return tokenize(_PERCENTAGE.sub(r"\1\\%", source), line)


def spelling(tokens: Iterable[Token]) -> str:
    return "".join(token.text for token in tokens).strip()


class Stream:
    """Tokens, taken from the front. What is never closed runs to the end."""

    def __init__(self, tokens: list[Token]) -> None:
        self._stack = tokens[::-1]

    def __bool__(self) -> bool:
        return bool(self._stack)

    def take(self) -> Token:
        return self._stack.pop()

    def put_back(self, tokens: list[Token]) -> None:
        self._stack += reversed(tokens)

    def peek(self, ahead: int = 0) -> str:
        return self._stack[-1 - ahead].text if ahead < len(self._stack) else ""

    def next_printed(self) -> str:
        return self.peek(1) if self.peek().isspace() else self.peek()

    def skip_space(self) -> None:
        while self.peek().isspace():
            self.take()

    def accept(self, text: str) -> bool:
        """Take `text` if it comes next, white space aside."""
        if self.next_printed() != text:
            return False
        self.skip_space()
        self.take()
        return True

    def before(self, is_end: Callable[[str], bool]) -> list[Token]:
        """The tokens before the first end that is outside any group or environment."""
        tokens, depth = [], 0
        while self and not (depth <= 0 and is_end(self.peek())):
            tokens.append(token := self.take())
            depth += (token.text in ("{", "\\begin")) - (token.text in ("}", "\\end"))
        return tokens

    def until(self, *ends: str) -> list[Token]:
        """As `before`, and take the end too."""
        tokens = self.before(ends.__contains__)
        if self:
            self.take()
        return tokens

    def group(self) -> list[Token]:
        """The rest of a group whose opening brace has been taken."""
        tokens, depth = [], 1
        while self:
            token = self.take()
            depth += (token.text == "{") - (token.text == "}")
            if not depth:
                break
            tokens.append(token)
        return tokens

    def argument(self) -> list[Token]:
        self.skip_space()
        if not self:
            return []
        token = self.take()
        return self.group() if token.text == "{" else [token]

    def option(self, opening: str = "[", closing: str = "]") -> list[Token] | None:
        if self.next_printed() != opening or not any(self.peek(n) == closing for n in range(OPTION_TOKENS)):
            return None
        self.accept(opening)
        return self.until(closing)

    def skip_arguments(self, pattern: str) -> None:
        """`m` is a mandatory argument, `o` an optional one, and `p` an optional one in round brackets."""
        for kind in pattern:
            if kind == "m":
                self.argument()
            else:
                self.option(*("[]" if kind == "o" else "()"))

    def skip_row_spacing(self) -> None:
        """The `[4pt]` after a line break. A row may also begin with a bracket of its own."""
        self.accept("*")
        if self.peek() == "[" and (option := self.option()) is not None:
            line = option[0].line if option else 0
            if not re.fullmatch(r"[-+\d. ]*(?:pt|e[mx]|[mc]m|in|px|\\\w+)", spelling(option)):
                self.put_back([Token("[", line), *option, Token("]", line)])

    def environment(self) -> list[Token]:
        """The rest of an environment whose beginning has been taken."""
        tokens = self.until("\\end")
        self.argument()
        return tokens


def grid(tokens: list[Token]) -> list[list[list[Token]]]:
    """The cells of each row of a table or an alignment."""
    stream, rows = Stream(tokens), []
    while stream:
        row, cells = Stream(stream.until("\\\\", "\\cr", "\\tabularnewline")), []
        stream.skip_row_spacing()
        while row:
            cells.append(row.until("&"))
        rows.append(cells)
    return rows


class _Macro(NamedTuple):
    body: list[Token]
    parameters: int = 0
    default: list[Token] | None = None


class Macros:
    """The macros that one document defines."""

    def __init__(self) -> None:
        self._macros: dict[str, _Macro] = {}
        self._budget = limits.MACRO_EXPANSION

    def expand(self, tokens: list[Token]) -> list[Token]:
        """Learn and remove the definitions in `tokens`, and replace each use."""
        stream, expanded = Stream(tokens), []
        while stream:
            token = stream.take()
            if token.text in self._macros:
                stream.put_back(self._replacement(self._macros[token.text], stream, token))
            elif token.text in _DEFINERS or token.text in _WRAPPED_DEFINERS:
                self._define(token, stream)
            elif token.text == "\\pgfmathsetmacro":
                # It prints the value of its body, which is known here only if that is a number already.
                name, body = spelling(stream.argument()), stream.argument()
                if len(body) == 1 and body[0].text in self._macros:
                    self._learn(name, self._macros[body[0].text])
                elif re.fullmatch(r"-?[0-9]*\.?[0-9]+", spelling(body)):
                    self._learn(name, _Macro(body))
                else:
                    self._macros.pop(name, None)
            elif token.text in ("\\def", "\\gdef"):
                name = spelling(stream.argument())
                parameters = stream.until("{")
                self._learn(name, _Macro(stream.group(), sum(part.text[0] == "#" for part in parameters)))
            else:
                expanded.append(token)
        return expanded

    def _define(self, definer: Token, stream: Stream) -> None:
        stream.accept("*")
        stream.option()
        name = spelling(stream.argument())
        parameters, default = spelling(stream.option() or []), stream.option()
        body = stream.argument()
        if wrapper := _WRAPPED_DEFINERS.get(definer.text):
            body = [Token(wrapper, 0), Token("{", 0), *body, Token("}", 0)]
        self._learn(name, _Macro(body, int(parameters) if re.fullmatch("[1-9]", parameters) else 0, default))

    def _learn(self, name: str, macro: _Macro) -> None:
        # A macro that names itself restyles a standard command, or needs conditionals that are not run.
        if re.fullmatch(r"\\[A-Za-z]+", name) and all(token.text not in (name, "@") for token in macro.body):
            self._macros[name] = macro

    def _replacement(self, macro: _Macro, stream: Stream, use: Token) -> list[Token]:
        arguments = []
        if macro.default is not None:
            given = stream.option()
            arguments.append(macro.default if given is None else given)
        arguments += [stream.argument() for _ in range(macro.parameters - len(arguments))]
        values = {f"#{number}": argument for number, argument in enumerate(arguments, 1)}
        tokens: list[Token] = []
        for token in macro.body:
            value = values.get(token.text, [Token(token.text, use.line)])
            self._budget -= len(value) or 1
            if self._budget < 0:
                raise ReadError(
                    f"the macro {use.text} on line {use.line} expands past the limit of "
                    f"{limits.MACRO_EXPANSION:,} characters"
                )
            tokens += value
        return tokens
