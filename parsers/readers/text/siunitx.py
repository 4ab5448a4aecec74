"""Numbers and units as the siunitx package prints them."""

import re
from collections.abc import Callable
from decimal import Decimal

from parsers.notation import linear
from parsers.readers.text import commands
from parsers.readers.text.tex_tokens import Stream, Token, spelling
from parsers.support.patterns import regex

Render = Callable[[list[Token]], str]

_ARGUMENTS = {
    **dict.fromkeys(("SI", "qty"), "nu"),
    **dict.fromkeys(("SIrange", "qtyrange"), "nnu"),
    **dict.fromkeys(("si", "unit"), "u"),
    **dict.fromkeys(("num", "numprint", "tablenum"), "n"),
    "numrange": "nn",
    "ang": "a",
}
COMMANDS = frozenset(_ARGUMENTS)

_PREFIXES = commands.meanings("tex", "unit_prefixes")
_UNITS = commands.meanings("tex", "units")
_POWERS_BEFORE = {"square": "2", "cubic": "3"}
_POWERS_AFTER = {"squared": "2", "cubed": "3"}
_SEPARATORS = frozenset((".", "~", " ", "\n", "\\,", "\\;", "\\cdot"))
_UNCERTAIN = regex(r"(-?\d{0,30}(?:\.(\d{1,30}))?)\((\d{1,30})\)")


def quantity(command: str, stream: Stream, render: Render) -> str:
    """What one of `COMMANDS` prints, taking its arguments from `stream`."""
    stream.option()
    numbers, unit = [], ""
    for kind in _ARGUMENTS[command]:
        argument = stream.argument()
        if kind == "a":
            parts = zip(render(argument).split(";"), "°′″", strict=False)
            return "".join(part.strip() + mark for part, mark in parts if part.strip())
        if kind == "n":
            numbers.append(_number(render(argument)))
        else:
            unit = _unit(argument, render)
    return f"{' to '.join(numbers)} {unit}".rstrip().replace(" °", "°")


def _number(text: str) -> str:
    text = re.sub(r"^(?=[eE][-+]?\d)", "1", "".join(text.split()))
    if match := _UNCERTAIN.fullmatch(text):
        return f"{match[1]} ± {Decimal(match[3]).scaleb(-len(match[2] or '')):f}"
    return text.replace("+-", " ± ")


def _unit(tokens: list[Token], render: Render) -> str:
    stream = Stream(tokens)
    text = prefix = power = ""
    joint = "·"
    while stream:
        token = stream.take()
        name = token.text[1:] if token.text.startswith("\\") else ""
        if token.text in _SEPARATORS:
            continue
        if name == "per" or token.text == "/":
            joint = "/"
        elif name in _PREFIXES or name == "mu":
            prefix = _PREFIXES.get(name, "μ")
        elif name in _POWERS_BEFORE or name == "raiseto":
            power = linear.superscript(_POWERS_BEFORE.get(name) or render(stream.argument()))
        elif name in _POWERS_AFTER or name == "tothe" or token.text == "^":
            text += linear.superscript(_POWERS_AFTER.get(name) or render(stream.argument()))
        elif token.text == ")":
            text += ")"
        else:
            if name in ("mathrm", "text") or token.text == "{":
                symbol = render(stream.group() if token.text == "{" else stream.argument())
            elif name:
                symbol = _UNITS.get(name) or render([token]).replace(linear.UNREAD, name)
            else:
                symbol = token.text + spelling(stream.before(lambda text: not (text.isalnum() or text == "-")))
            if not text and joint == "/":
                power = linear.superscript(f"-{power[2:-1] or 1}")
            text += (joint if text and not text.endswith("(") else "") + prefix + symbol + power
            joint, prefix, power = "·", "", ""
    return text
