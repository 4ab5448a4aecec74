"""Tells a symbol from a function and from a word, and finds where each ends."""

import re

from parsers.model.names import NAME, PREFIXES, RAISED_LABEL, key_of, looks_like_symbol, tidy
from parsers.model.token import Token
from parsers.notation.lexicon import Lexicon, name_key, subscripted_at
from parsers.notation.tolerances import WORD_LENGTH
from parsers.support.patterns import regex
from parsers.support.vocabulary import (
    BRACKETLESS_FUNCTIONS,
    FUNCTIONS,
    GLUED_FUNCTIONS,
    PROSE,
    TOUCHING_FUNCTIONS,
    WORDLIKE_FUNCTIONS,
    any_of,
)

_RAISED_LABEL = regex(RAISED_LABEL)
_GLUED_FUNCTION = regex(rf"(?i)({any_of(GLUED_FUNCTIONS)})([0-9]+|[α-ωϕ]\S*|[a-z])")
_ARGUMENTS = regex(r" ?\((?:[^()]|\([^()]*\))*[,;]")


def name_at(text: str, start: int, end: int, lexicon: Lexicon) -> Token:
    """The token that starts with the letters from `start` to `end`."""
    if text[start:end].lower() == "pi" and text.startswith("()", end):
        return Token("NAME", "π", start, end + len("()"))
    if re.fullmatch("π[0-9]+", text[start:end]) and not lexicon.is_symbol(text[start:end]):
        return Token("NAME", "π", start, start + 1)
    if longer := subscripted_at(text, start, end, lexicon):
        return Token("NAME", tidy(longer[0]), start, longer[1])
    word = text[start:end].rpartition(".")[2].strip() if text.startswith(("math.", "np."), start) else text[start:end]
    if word in PREFIXES and text[end : end + 1] == " " and (rest := re.compile(NAME).match(text, end + 1)):
        joined = key_of(word + rest[0])
        if joined in lexicon.symbols or joined in lexicon.functions:
            word, end = word + rest[0], rest.end()
    if (raised := _RAISED_LABEL.match(text, end)) and name_key(word + raised[0]) in lexicon.symbols:
        return Token("NAME", tidy(f"{word}{raised[3] or ''}^{raised[1] or raised[2]}"), start, raised.end())
    if (
        (swallowed := re.search(r"/[0-9]+\}$", word))
        and lexicon.is_symbol(word[: swallowed.start()])
        and not lexicon.is_symbol(word)
    ):
        # An export has carried the subscript on past the end of the name.
        return Token("NAME", tidy(word[: swallowed.start()] + "}"), start, start + swallowed.start())
    key = key_of(word)
    bracket_follows = text[end : end + 2].lstrip(" ")[:1] in ("(", "[", "{")
    if bracket_follows and key in lexicon.functions:
        return Token("FUNCTION", tidy(word), start, end)
    function = FUNCTIONS.get(key.lower())
    if function in TOUCHING_FUNCTIONS and text[end : end + 1] != "(":
        function = None
    elif function and key in lexicon.symbols and function not in BRACKETLESS_FUNCTIONS:
        # In `IF (P + W)` an impact factor multiplies the bracket.
        function = function if function != "if" or _ARGUMENTS.match(text, end) else None
    if function and (bracket_follows or (function in BRACKETLESS_FUNCTIONS and key not in lexicon.symbols)):
        in_prose = function in WORDLIKE_FUNCTIONS and len(key) >= WORD_LENGTH and text[end] == " "
        if not in_prose and not (function == "if" and text[end] == " "):
            return Token("FUNCTION", function, start, end)
    if key in lexicon.symbols:
        return Token("NAME", tidy(word), start, end)
    if (
        word[0] == "x"
        and "_" in word[2:]
        and word[1] != "_"
        and re.search(r"[0-9)] $", text[max(0, start - 2) : start])
    ):
        return Token("TIMES", "*", start, start + 1)
    if lexicon.worksheet and text[end : end + 1] == "(" and len(key) > 1 and word.isalnum() and word not in PROSE:
        return Token("FUNCTION", word, start, end)
    if ((glued := _GLUED_FUNCTION.fullmatch(word)) and not glued[2].isascii()) or (glued and glued[2].isdigit()):
        return Token("FUNCTION", glued[1].lower(), start, end - len(glued[2]))
    return Token("NAME" if looks_like_symbol(word) else "WORD", tidy(word), start, end)
