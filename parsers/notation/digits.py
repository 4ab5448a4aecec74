"""Where a number ends, when it is not written in the document's usual way: `12 500`, `47. 5`, `0,25` among points."""

import re
from typing import NamedTuple

from parsers.model.evidence import Parsed
from parsers.model.numbers import Number, Style, match_decimal
from parsers.notation.lexicon import Lexicon
from parsers.notation.tolerances import POWER_REACH
from parsers.support.patterns import regex
from parsers.support.records import replace

_GOES_ON = r"(?= ?(?:[-−–+×·⋅∙*/÷^²³=<>≤≥)\]}%°\t\n]|[^\W\d]|[.,;]?$|[.,;] \D|\(\D))"
_SPACED_GROUPS = regex(
    rf"(?:[1-9][0-9]{{0,2}}(?: [0-9]{{3}})+(?:[.,][0-9]+)?|0[.,][0-9]{{3}}(?: [0-9]{{3}})* [0-9]{{1,3}}){_GOES_ON}"
)
"""A PDF gives the thin space of `4 375 mm` as an ordinary one."""
_SPACED_MARK = regex(
    rf"(?:[1-9][0-9]{{0,2}}(?: ?, ?[0-9]{{3}})+(?: ?\. ?[0-9]+)?|[0-9]+ ?[.,] ?[0-9]+)(?![0-9]){_GOES_ON}"
)
"""Word and TeX set a comma or a point as punctuation, with space beside it."""
_COMMA_THOUSANDS = regex(r"[1-9][0-9]{0,2}(?:,[0-9]{3})+(?:\.[0-9]|,[0-9]{3}(?![0-9]))")
_DECIMAL_COMMA = regex(
    r"(?:0,[0-9]+|[1-9][0-9]{0,2}(?:\.[0-9]{3})+,[0-9]+|[0-9]{4,},[0-9]+|[0-9]+,(?:[0-9]{1,2}|[0-9]{4,}))"
    r"(?![0-9]|[.,][0-9.]|,? ?[…‥]| \.\.)"
)
_EITHER_MARK = {"mixed": re.compile(r"[1-9][0-9]{0,2},[0-9]{3}"), "comma": re.compile(r"[1-9][0-9]{0,2}\.[0-9]{3}")}
_FACTOR_FOLLOWS = regex(r"[0-9.,]+ ?(?:[×·⋅∙*/]|x ?[0-9])")


class Setting(NamedTuple):
    """What stands before a number."""

    in_formula: bool = False
    """An operator, a relation or an opening bracket."""
    in_list: bool = False
    """An open bracket in which a comma parts arguments or indices."""


def digits_at(text: str, start: int, lexicon: Lexicon, setting: Setting) -> tuple[Number, int] | None:
    """The unsigned decimal number at `start`, and where it ends."""
    style = lexicon.style
    if style != "point" and _COMMA_THOUSANDS.match(text, start):
        style = "point"
    found = match_decimal(text, start, style)
    if not found:
        return None
    number, end = found
    if (either := _EITHER_MARK.get(style)) and either.fullmatch(number.text):
        return number.guessing(Parsed.DECIMAL_MARK.of(number.text, scope=style)), end
    if text[end : end + 1] not in (" ", ",", ".") or not re.match(r"[ ,.]{1,3}[0-9]", text[end : end + POWER_REACH]):
        return found
    if style == "point" and not setting.in_list and (stray := _stray_comma(text, start, setting)):
        return stray
    return (setting.in_formula and _spaced(text, start, lexicon, setting)) or found


def _stray_comma(text: str, start: int, setting: Setting) -> tuple[Number, int] | None:
    """A comma that cannot mark thousands. It may still part a list, or be a number format's in `0,051`."""
    if not _DECIMAL_COMMA.match(text, start) or not (setting.in_formula or _FACTOR_FOLLOWS.match(text, start)):
        return None
    found = match_decimal(text, start, "comma")
    if not found or re.fullmatch("0,(?![0-9]{3}$)[0-9]+", found[0].text):
        return found
    return found[0].guessing(Parsed.DECIMAL_MARK.of(found[0].text, scope="stray")), found[1]


def _spaced(text: str, start: int, lexicon: Lexicon, setting: Setting) -> tuple[Number, int] | None:
    if groups := _SPACED_GROUPS.match(text, start):
        return _closed_up(text, groups, lexicon.style) if text[start - 1] != "[" else None
    match = _SPACED_MARK.match(text, start)
    if not match or " " not in match[0] or re.match(r",? ?(?:[…‥]|\.\.)", text[match.end() :]):
        return None
    printed = match[0]
    is_sure = lexicon.spaces_marks or re.search(" [.,] |, 0[0-9]", printed) is not None
    style = "comma" if printed.startswith(("0,", "0 ,")) else lexicon.style
    if "," in printed and (setting.in_list or not (is_sure or style != "point")):
        return None
    found = _closed_up(text, match, style)
    if not found or is_sure:
        return found
    # `n = 4. 2 bolts are spare` is two sentences.
    if re.match(r" [^\W\d]{3}", text[found[1] :]) and not lexicon.scanner.match(text, found[1] + 1):
        return None
    return found[0].guessing(Parsed.JOINED_NUMBER.of(printed)), found[1]


def _closed_up(text: str, match: re.Match[str], style: Style) -> tuple[Number, int] | None:
    """The number that `match` is without its spaces, with any power of ten that follows it."""
    closed = match[0].replace(" ", "")
    found = match_decimal(closed + text[match.end() : match.end() + POWER_REACH], 0, style)
    if not found or found[1] < len(closed):
        return None
    end = match.end() + found[1] - len(closed)
    return replace(found[0], text=re.sub(" ?([.,]) ?", r"\1", text[match.start() : end])), end
