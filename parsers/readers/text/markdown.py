"""Markdown's inline markup as HTML. Stricter than CommonMark, which would take the stars out of `2*a*b`."""

import re

from parsers.readers.text import markup
from parsers.readers.text.tolerances import EMPHASIS_LENGTH
from parsers.support.patterns import regex

_OPENS = r"(?<![\w)\]}*\\])"
_RULES = [
    (re.compile(pattern), replacement)
    for pattern, replacement in (
        (r"!\[[^\[\]]*+\](?:\([^()]*+\)|\[[^\[\]]*+\])(?:\{[^{}]*+\})?", "<img>"),
        (r"\[\^[\w-]+\]:?", ""),
        # `[a + b](c + d)` is a product, so a link needs an address.
        (r"\[([^\[\]]*+)\]\((?:https?:|mailto:|#|\.{0,2}/|[\w/%-]++\.[a-z]{2,4}\b)[^()]*+\)", r"\1"),
        (rf"~~(?=\S)([^~]{{1,{EMPHASIS_LENGTH}}})~~", r"<del>\1</del>"),
        (rf"{_OPENS}\*\*\*(?=\S)([^*]{{1,{EMPHASIS_LENGTH}}})\*\*\*", r"<b>\1</b>"),
        (rf"{_OPENS}\*\*(?=[^\s*])((?>(?:[^*]|\*(?!\*)){{1,{EMPHASIS_LENGTH}}}))(?<!\s)\*\*", r"<b>\1</b>"),
        (rf"{_OPENS}__(?=[^\s_])((?>(?:[^_]|_(?!_)){{1,{EMPHASIS_LENGTH}}}))(?<!\s)__(?!\w)", r"<b>\1</b>"),
        (rf"{_OPENS}\*(?=[^\W\d]|<)([^*]{{1,{EMPHASIS_LENGTH}}}+)(?<!\s)\*(?![\w(])", r"\1"),
        (rf"{_OPENS}_(?=[^\W_]|<)([^_]{{1,{EMPHASIS_LENGTH}}}+)(?<!\s)_(?![\w{{])", r"\1"),
        (r"(?<=[^\W\d]|\*)~([\w,.]{1,20})~", r"<sub>\1</sub>"),
        (r"(?<=[\w)>])\^([-−]?[\w.]{1,20})\^(?![\w({])", r"<sup>\1</sup>"),
    )
]
_BOLD = regex(rf"{_OPENS}\*\*(?=\S)([^*\t]{{1,{EMPHASIS_LENGTH}}}+)(?<!\s)\*\*")
_ESCAPED = regex(r"\\([\\`*_{}\[\]()#+.!|<>$~^%&\"'-])")
_CODE = regex(r"(?<![`\\])(`{1,2})([^`\n]++)\1(?!`)")
_GITHUB_FORMULA = regex(r"\$`([^`\n]++)`\$")


def protect_code(source: str) -> str:
    """Take the backticks off code spans, and keep what is in them from being read as markup."""
    return _CODE.sub(lambda match: markup.escape(match[2]), _GITHUB_FORMULA.sub(r"$\1$", source))


def split_bold(source: str) -> str:
    """End bold at each line break inside it and begin it again, since lines are read one at a time."""

    def split(bold: re.Match[str]) -> str:
        if "\n" not in bold[1] or re.search(r"\n\s*\n", bold[1]):
            return bold[0]
        return "<b>" + re.sub(rf"\n(?![^<]*</{markup.FORMULA})", "</b>\n<b>", bold[1]) + "</b>"

    return _BOLD.sub(split, source)


def to_html(text: str) -> str:
    text = _ESCAPED.sub(lambda match: f"&#{ord(match[1])};", text)
    for pattern, replacement in _RULES:
        text = pattern.sub(replacement, text)
    return text
