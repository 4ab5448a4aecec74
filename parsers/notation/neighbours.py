"""Settles what a token is by the tokens beside it."""

import re
from collections.abc import Iterator, Sequence

from parsers.model.evidence import Guesses, Parsed
from parsers.model.names import looks_like_symbol
from parsers.model.token import NOTHING, OPERAND_ENDS, OPERAND_STARTS, OPERATORS, RELATIONS, SPACES, Token
from parsers.model.units import yields_to_symbol
from parsers.notation.lexicon import Lexicon
from parsers.notation.tolerances import UNIT_WORD_LENGTH
from parsers.support.patterns import regex
from parsers.support.records import replace
from parsers.support.vocabulary import BEFORE_AXIS, NOT_UNITS, PROGRAM_WORDS, SHARE_WORDS, VERDICT, any_of

_PROGRAM = regex(
    rf"^\s*(?:In ?\[[0-9 ]*\]:|>>>? |(?:{any_of(PROGRAM_WORDS)}) [\w.]+ ?(?:[(:=]|import\b|as\b))"
    r"|\w::\w|\w\.[a-z_]{4,}\((?<!math\.sqrt\()['\"]|\b(?:f?printf?|println|disp)\(|[\w\]] [-+*/]= "
)
_NO_ARITHMETIC = regex(
    r"(?P<low>[0-9.,]+)(?:[-–]| [-–] )(?P<high>[0-9.,]+)[^-–0-9]*[0-9]?"
    r"|[0-9]+(?:-[0-9]+){2,}|[0-9]{1,3}\+[0-9]{3}(?:\.[0-9]+)?(?: ?k?m)?|[0-9]{1,2}/[0-9]{1,2}/[0-9]{2}|1[x×][0-9]+"
)
"""A range, a part number, a chainage, a date or the size of an array."""
_UNIT_WORD = regex(
    r"[ \t]?(?P<word>[^\W\d_][^\W_]*(?:[-/·._^][^\W_]+)*)\.?(?: ?[(\[][^=]*| [^\W\d]{2,4})?(?=$|[\t\n,;)]| ?[<>≤≥=])"
)
_RATIO = regex(r" ?: ?(?!1(?![0-9.]))[0-9]")
"""A slope or a mix, as in `1:20`."""
_CUT_DIGITS = regex(r", [0-9]{3}(?![0-9])")


def with_times(tokens: list[Token], lexicon: Lexicon) -> list[Token]:
    """Makes a product of the letter x between two operands, of `90 % of W`, and of the full stop in `F.l`."""
    solid = [at for at, token in enumerate(tokens) if token.kind not in SPACES]
    for before, at, after in zip(solid, solid[1:], solid[2:], strict=False):
        token, following = tokens[at], tokens[after]
        if _is_share(tokens, before, at, after, lexicon) or _is_dot(tokens[before], token, following, lexicon):
            tokens[at] = Token("TIMES", "*", token.start, token.end)
        if token.text not in ("x", "X") or tokens[before].kind not in OPERAND_ENDS:
            continue
        if tokens[before].text.lower() in BEFORE_AXIS:
            continue
        if following.kind in OPERAND_STARTS and following.text not in ("if", "otherwise", "and", "or"):
            is_symbol = token.text in lexicon.symbols or bool(lexicon.functions)
            if following.kind == "NUMBER" or not is_symbol or (lexicon.x_multiplies and following.start > token.end):
                tokens[at] = Token("TIMES", "*", token.start, token.end)
    return tokens


def _is_share(tokens: Sequence[Token], before: int, at: int, after: int, lexicon: Lexicon) -> bool:
    """In `p = 0.8 % of the section`, the words only say what the percentage is of."""
    literal, whole = tokens[before].literal, tokens[after]
    if tokens[at].text.lower() not in SHARE_WORDS or not (literal and literal.unit and literal.unit.text == "%"):
        return False
    rest = [token for token in tokens[after:] if token.kind not in SPACES]
    if whole.kind == "WORD" or (whole.kind == "NAME" and not lexicon.is_symbol(whole.text)):
        beyond = next((token for token in rest if token.kind not in ("WORD", "NAME")), NOTHING)
        return beyond.text == "=" and before > 0 and tokens[before - 1].text == "="
    return whole.kind in OPERAND_STARTS and any(token.text == "=" for token in rest)


def _is_dot(before: Token, token: Token, after: Token, lexicon: Lexicon) -> bool:
    if token.text != "." or before.end != token.start or token.end != after.start:
        return False
    are_factors = all(
        lexicon.is_symbol(side.text) if side.kind == "NAME" else side.kind in kinds
        for side, kinds in ((before, ("NUMBER", "CLOSE", "RAISED", "UNBRACE")), (after, ("OPEN", "FUNCTION")))
    )
    return are_factors and not lexicon.is_symbol(before.text + after.text) and (before.text, after.text) != ("i", "e")


def with_guesses(text: str, tokens: list[Token], lexicon: Lexicon) -> list[Token]:
    """Records on each number what its neighbours leave in doubt."""
    solid = [NOTHING, *(token for token in tokens if token.kind not in SPACES), NOTHING]
    listed = Parsed.LISTING.of() if "=" in text and _PROGRAM.search(text) else ()
    for at, token in enumerate(solid):
        if token.kind == "NUMBER" and token.literal:
            guesses = listed + tuple(guess for found in _doubts(text, solid, at, lexicon) for guess in found)
            if guesses:
                token.literal = replace(token.literal, number=token.literal.number.guessing(guesses))
    return tokens


def _doubts(text: str, solid: Sequence[Token], at: int, lexicon: Lexicon) -> Iterator[Guesses]:
    before, token, after = solid[at - 1 : at + 2]
    unit = token.literal.unit if token.literal else None
    if after.kind in OPERATORS and before.kind not in OPERATORS | {"OPEN", "BRACE"}:
        yield _as_designation(text, solid, at)
    is_operand = before.kind in OPERATORS or after.kind in OPERATORS
    if unit and is_operand and len(unit.text) == 1 and yields_to_symbol(unit.text) and _among_names(solid, at):
        yield Parsed.LETTER_AS_UNIT.of(unit.text)
    elif unit and unit.text == "g":
        # As often a multiple of gravity as a mass.
        yield Parsed.LETTER_AS_UNIT.of(unit.text)
    if before.kind in RELATIONS and _RATIO.match(text, token.digits_end):
        yield Parsed.NO_ARITHMETIC.of(text[token.start : solid[min(at + 2, len(solid) - 2)].end])
    elif not unit and before.kind in RELATIONS:
        if _CUT_DIGITS.match(text, token.end):
            yield Parsed.CUT_NUMBER.of(token.text)
        elif (found := _UNIT_WORD.match(text, token.end)) and may_be_unit(word := found["word"]):
            yield () if _is_product(word, lexicon) else Parsed.WORD_AFTER.of(word)


def _as_designation(text: str, solid: Sequence[Token], first: int) -> Guesses:
    """Numbers that signs join, with no result after them."""
    last = first
    while solid[last + 1].kind in OPERATORS and solid[last + 2].kind == "NUMBER":
        last += 2
    printed = text[solid[first].start : solid[last].end]
    match = _NO_ARITHMETIC.fullmatch(printed)
    if not match or solid[last + 1].kind in OPERATORS | RELATIONS:
        return ()
    low, high = (token.literal.number.value if token.literal else 0 for token in (solid[first], solid[last]))
    return () if match["low"] and low >= high else Parsed.NO_ARITHMETIC.of(printed)


def _among_names(solid: Sequence[Token], at: int) -> bool:
    """Whether the formula round this token is one of symbols, where a number seldom has a unit."""
    for side in (reversed(solid[:at]), solid[at + 1 :]):
        for token in side:
            if token.kind in RELATIONS or token.kind == "WORD":
                break
            if token.kind == "NAME" and token.text != "π":
                return True
    return False


def may_be_unit(word: str) -> bool:
    is_other = word.lower().strip("[]().") in NOT_UNITS or VERDICT.fullmatch(word) or word == "π"
    return not is_other and len(word) <= UNIT_WORD_LENGTH and re.fullmatch(r"\S*[^\W\d]\S*", word) is not None


def _is_product(word: str, lexicon: Lexicon) -> bool:
    return looks_like_symbol(word) and any(lexicon.is_symbol(word[:cut]) for cut in range(1, len(word) + 1))
