"""Symbols: how they are spelled, and when two spellings are one name."""

import re
import unicodedata
from functools import lru_cache

from parsers.model.tolerances import CAPITALS_SYMBOL_LENGTH, UNDEFINED_SYMBOL_LENGTH
from parsers.support.patterns import regex
from parsers.support.vocabulary import PROSE

LETTER = r"[^\W\d_²³¹⁰-₟¼-¾⅐-⅞º]"
_SUBSCRIPT = r"(?: ?_(?:\{(?:[^{}]|\{[^{}]*\}){0,40}\}|(?!\[)[^\W²³¹⁰-⁹]+(?:[,.][^\W\d][^\W²³¹⁰-⁹]*)*)|[₀-ₜᵢ-ᵪ]+)"
# In `the beam's` the apostrophe is no prime, but in `A's` it is.
_PRIMES = r"(?:['′’″](?:(?!s\b)|(?<=\b[Afρε]['′’])))*"
# Digits belong to a name (Do1) unless they start a decimal (bx0.9).
_STEM = rf"[∆∑]?{LETTER}(?:{LETTER}|[\u0300-\u030a\u20d6\u20d7\u20d1]|[0-9]++(?!\.[0-9]))*"
# Nobody raises a symbol to the power of nought: it marks a basic value, as in N⁰_Rk,c.
_NOUGHT = rf"(?:(?:⁰(?![¹²³⁴-⁹·˙.])|\^0(?![0-9]|[.,][0-9])|\^\{{0\}}){_SUBSCRIPT}?)"
NAME = rf"{_STEM}(?:{_PRIMES}(?<=['′’]){LETTER}{{1,2}}\b)?{_PRIMES}{_SUBSCRIPT}*{_NOUGHT}?{_PRIMES}"
RAISED_LABEL = rf"\^(?:\{{({LETTER}{{1,6}}|[-−+*∗])\}}|({LETTER})(?!\w))({_SUBSCRIPT})?"
"""A superscript that is part of a name, as in the tangential load `W^t` or the sagging moment `M^{+}`."""
PREFIXES = "φϕΦØøΔ∆δΣ∑"
"""Letters that make one name with the symbol after them, as in φRn."""

_SAME_LETTER = str.maketrans("ϕØø∅ɸ∆∑′’ϵ", "φφφφφΔΣ''ε", "_{} ,.\u2009\u00a0")
_STYLED = regex("[\U0001d400-\U0001d7ffℎ０-９Ａ-Ｚａ-ｚ（）＋－．／]")


def plain_letters(text: str) -> str:
    """Bold, italic and full-width letters and digits as the ordinary ones. Each character keeps its offset."""
    return text if text.isascii() else _STYLED.sub(lambda found: unicodedata.normalize("NFKC", found[0])[0], text)


@lru_cache(maxsize=8192)
def key_of(symbol: str) -> str:
    """The one spelling of `E_s`, `Es` and `E _{s}`. A raised nought and primes go last, so f'_c and f_c' agree."""
    symbol, noughts = re.subn(r"⁰|\^0|\^\{0\}", "", symbol)
    symbol = re.sub("[()]", "", symbol) if "_" in symbol else symbol
    key = unicodedata.normalize("NFKC", symbol).translate(_SAME_LETTER)
    return key.replace("'", "") + "⁰" * noughts + "'" * key.count("'")


@lru_cache(maxsize=4096)
def tidy(symbol: str) -> str:
    """A symbol as a report prints it: `b_eff,min` for `b _{eff min}`."""
    symbol = re.sub(r"\{([^{}]*)\}", lambda inner: re.sub(r"[ ,]+", ",", inner[1].strip()), symbol)
    return re.sub(r"[{} ]", "", symbol)


@lru_cache(maxsize=4096)
def looks_like_symbol(word: str) -> bool:
    """Whether a word would be taken for a symbol even where nothing defines it."""
    if word.lower() in PROSE:
        return False
    if len(word) <= 2 or not word.isalpha() or re.search("[α-ωΑ-Ωϕϵ]", word):
        return True
    if word.isupper():
        return len(word) == CAPITALS_SYMBOL_LENGTH and not re.search("[AEIOU]", word[1:])
    mixed_case = not word.islower() and not word.istitle()
    return len(word) <= UNDEFINED_SYMBOL_LENGTH and (
        mixed_case or (word.isascii() and not re.search("[aeiouy]", word[1:-1] + word[0].lower()))
    )
