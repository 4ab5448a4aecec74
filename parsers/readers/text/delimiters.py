"""Finds the LaTeX in Markdown, text or HTML, and marks it as an element so that no other markup touches it."""

import re

from parsers.readers.text import commands, markup
from parsers.support.patterns import regex

_ENVIRONMENTS = "|".join(sorted(commands.words("tex", "equation_environments")))
_SPAN = regex(
    r"(?P<skipped><!--.*?(?:-->|\Z)|<(?P<raw>script|style|pre|code)[\s>].*?(?:</(?P=raw)>|\Z)"
    rf"|<(?P<math>math)\b[^<>]*+>(?P<tagged>(?>(?:[^<]|<(?![a-z/][\w:]*[\s>]))*))</math>|{markup.TAG}|\\[\\$])"
    r"|\{(?:\{[<%]|%) ?(?:ka|la)?(?:tex|math)\b[^{}\n]*\}\}?"
    r"(?P<template>(?>(?:[^{]|\{(?!\{[<%]|%))+))\{(?:\{[<%]|%)[^{}\n]*\}\}?"
    r"|\$\$(?P<dollars>(?>(?:[^$\\]|\\.|\$(?!\$))+))\$\$"
    r"|\$(?P<dollar>(?>(?:[^$\\\t]|\\.)+))\$"
    r"|\\\[(?P<square>(?>(?:[^\\]|\\[^\[\]])+))\\\]"
    r"|\\\((?P<round>(?>(?:[^\\]|\\[^()])+))\\\)"
    rf"|(?P<whole>\\begin\{{(?P<kind>(?:{_ENVIRONMENTS})\*?)\}}(?:(?!\\begin\{{(?P=kind)\}}).)*?\\end\{{(?P=kind)\}})",
    re.S,
)
_TAG = regex(markup.TAG)
_BLANK_LINE = regex(r"\n[ \t]*\n")
_LOOKS_LIKE_TEX = regex(r"\\[A-Za-z]|[=_^]")


def mark_formulas(source: str) -> str:
    """`source` with each formula in a `markup.FORMULA` element, and every line where it was."""
    parts = []
    done = position = 0
    while match := _SPAN.search(source, position):
        kind = "tagged" if match["math"] else match.lastgroup or ""
        position = match.end()
        if kind == "skipped":
            if match["name"] and not markup.is_tag(match, any_name=False):
                position = match.start() + 1
            continue
        body = re.sub(r"<br\s*/?>", " ", match[kind])
        if not _is_formula(kind, body, source[position : position + 1]):
            position = match.start() + (2 if kind == "dollars" else 1)
            continue
        is_display = kind in ("dollars", "square", "whole") or (
            kind in ("tagged", "template") and bool(re.search("block|display", match[0].partition(match[kind])[0]))
        )
        element = f"<{markup.FORMULA}{' display' * is_display}>{_protect(body)}</{markup.FORMULA}>"
        parts += [source[done : match.start()], element]
        done = position
    return "".join([*parts, source[done:]])


def _protect(body: str) -> str:
    """Character references stay as they are: a page writes `&amp;` and `&lt;` inside its formulas too."""
    return "&#".join(map(markup.escape, body.split("&#")))


def _is_formula(kind: str, body: str, following: str) -> bool:
    if any(tag["closing"] and markup.is_tag(tag, any_name=False) for tag in _TAG.finditer(body)):
        return False
    is_padded = kind == "dollars" and "$" not in body and re.search(r"\\[A-Za-z]|=", body)
    if _BLANK_LINE.search(body.strip() if is_padded else body) and "\\begin" not in body and kind != "template":
        return False
    if kind == "square":  # Markdown also escapes plain brackets this way
        return bool(re.search(r"\\[A-Za-z]|[=<>]|&[lg]t;", body))
    if kind != "dollar":
        return True
    # What is left to tell apart is money, `$5 and $8`, and a cell reference, `$B$4`.
    if following.isdigit():
        return body.startswith(("\\", "^", "_"))
    is_tight = body == body.strip() and "\n" not in body
    return is_tight or bool(_LOOKS_LIKE_TEX.search(body)) or (len(body.split()) == 1 and body[0] == body[-1] == " ")
