"""Cuts mixed prose and mathematics into tokens. A number takes the unit that follows it."""

import re
from dataclasses import dataclass, replace

from parsers.model.expression import Literal
from parsers.model.names import NAME, PREFIXES, RAISED_LABEL, key_of, looks_like_symbol, tidy
from parsers.model.numbers import (
    SUPERSCRIPTS,
    VULGAR,
    Number,
    exactly,
    has_decimal_commas,
    match_decimal,
    match_fraction,
)
from parsers.model.units import Unit, unit
from parsers.notation.lexicon import Lexicon, name_key
from parsers.notation.linear import UNREAD
from parsers.notation.tolerances import ASIDE_REACH, BRACKETED_SYMBOL_LENGTH, SPACED_SIGN_LENGTH, WORD_LENGTH
from parsers.support.vocabulary import (
    BEFORE_AXIS,
    BRACKETLESS_FUNCTIONS,
    COUNTED,
    DOTTED_UNITS,
    FUNCTIONS,
    GLUED_FUNCTIONS,
    PROSE,
    WORDLIKE_FUNCTIONS,
    any_of,
    words_of,
)


@dataclass(slots=True)
class Token:
    """`kind` is a terminal of the grammar, WORD for prose, or one of ASSIGN, GAP, BREAK, UNREAD and OTHER."""

    kind: str
    text: str
    start: int
    end: int
    literal: Literal | None = None
    digits_end: int = 0
    """Where a number ends and its unit starts."""


_SIGNS = {
    sign: (kind, meaning or sign)
    for kind, meaning, signs in [
        ("ASSIGN", ":=", ":= ≔ ≡"),
        ("RELATION", "=", "= == ＝ ⩵"),
        ("RELATION", "≈", "≈ ≅ ≃ ~= ∼"),
        ("RELATION", "≤", "≤ <= ⩽ ≦ =<"),
        ("RELATION", "≥", "≥ >= ⩾ ≧"),
        ("RELATION", "≠", "≠ != <>"),
        ("RELATION", "", "< >"),
        ("PLUS", "+", "+"),
        ("MINUS", "-", "- − – ‐ ‑"),
        ("TIMES", "*", "* × · ⋅ ∙ • ∗ ✕"),
        ("OVER", "/", "/ ÷ ∕ ⁄"),
        ("CARET", "^", "^ **"),
        ("OPEN", "", "( ["),
        ("CLOSE", "", ") ]"),
        ("BRACE", "", "{"),
        ("UNBRACE", "", "}"),
        ("INDEX", "", "_["),
        ("BAR", "|", "| ∣"),
        ("COMMA", "", ", ;"),
        ("DOTS", "..", ".. ... … ‥"),
        ("LOGIC", "and", "∧"),
        ("LOGIC", "or", "∨"),
        ("FUNCTION", "sqrt", "√"),
        ("FUNCTION", "cbrt", "∛"),
        ("UNREAD", "", UNREAD),
    ]
    for sign in signs.split()
}
_NEXT = re.compile(
    r"[^\S\t\n]*+(?:(?P<space>[\t\n]\s*)"
    rf"|(?P<number>\.?[0-9]|[{VULGAR}]|\{{[0-9]{{1,2}}/|\([-−]?[0-9][0-9.,]* ?[·⋅×] ?10)"
    r"|(?P<raised>[⁻]?[⁰¹²³⁴⁵⁶⁷⁸⁹]{1,3})"
    rf"|(?P<sign>{'|'.join(re.escape(sign) for sign in sorted(_SIGNS, key=lambda s: (-len(s), s)))})"
    rf"|(?P<times>(?<=[0-9)])[xX](?=[0-9(.√π])|[xX](?=[0-9]+\.[0-9]|[0-9]{{2}}))"
    rf"|(?P<name>(?:math\. ?|np\.)?{NAME})"
    r"|(?P<other>\S))"
)
_RAISED_LABEL = re.compile(RAISED_LABEL)
_BEFORE_UNIT = re.compile(r"[^\S\n]*(?P<dot>[·⋅∙*] ?)?")
_FEET = re.compile(r"([0-9]{1,4}) ?(?:['′’]|ft\.?(?= ?-? ?[0-9]))(?: ?[-–] ?| ?)(?=[0-9¼½¾])")
_COUNT_OF = re.compile(
    r"(?:(?P<per>/| per )| (?:shear )?)(?P<word>[A-Za-z]{3,10})(?= ?(?:(?P<operator>[×*·⋅÷]|[x/] ?[0-9(])|[=)}]|$))"
)
_GROUPED_RESULT = re.compile(
    r"(?:(?<== )|(?<== [-−]))[1-9][0-9]{0,2}(?: [0-9]{3})+(?=(?:[.,][0-9]+)?(?: [^\W\d]|\.?$))"
)
"""A PDF gives the thin space of `= 4 375 mm` as an ordinary one."""
_DIGIT_RUN = re.compile(r"[0-9][0-9,\u2009\u202f\u00a0]{39,}")
_CLAUSE = re.compile(r"[0-9]+(?:\.[0-9]+){2,}")
_CITED_BEFORE_COMPARISON = re.compile(
    r"(?:\((?:[Ee]qn?\.? ?)?[A-Z]?[0-9]-[0-9]{2}\)|\b[Ee]qn?\.? ?[A-Z]?[0-9]-[0-9]{1,2})(?= ?[<≤>≥])"
)
_ASIDE = re.compile(
    r"(?P<value>[0-9](?: ?[A-Za-z]{1,4}[²³]?)?) \((?P<aside>[A-Za-z][a-z .]{3,30})\)"
    r"(?= [-−+×*/x=] \(?[0-9])"
)
_STOP_IN_FORMULA = re.compile(r"\.(?:[)\]}]| ?[-−+×·*/=<>≤≥(]| x [0-9])")
_GLUED_FUNCTION = re.compile(rf"(?i)({any_of(GLUED_FUNCTIONS)})([0-9]+|[α-ωϕ]\S*|[a-z])")
_BRACE_DEPTH = {"BRACE": 1, "UNBRACE": -1}
_INCHES_IN_FOOT = 12

OPERAND_ENDS = frozenset({"NUMBER", "NAME", "WORD", "CLOSE", "UNBRACE", "UNBAR", "RAISED"})
OPERAND_STARTS = frozenset({"NUMBER", "NAME", "WORD", "OPEN", "BRACE", "BAR", "FUNCTION"})


def tokenize(text: str, lexicon: Lexicon) -> list[Token]:
    tokens: list[Token] = []
    position = open_bars = opened = 0
    text = _GROUPED_RESULT.sub(lambda found: found[0].replace(" ", "\u2009"), text) if "=" in text else text
    if lexicon.style == "point" and has_decimal_commas(text):
        lexicon = replace(lexicon, style="comma")
    # In `29 kip (3-45) ≥ W` the number of the equation is no subtraction, and no side of the comparison.
    text = _CITED_BEFORE_COMPARISON.sub(lambda cited: " " * len(cited[0]), text) if "-" in text else text
    if " (" in text and "=" in text:
        text = _without_asides(text, lexicon)
    while match := _NEXT.match(text, position):
        group = match.lastgroup or "other"
        start, end = match.span(group)
        last = tokens[-1] if tokens else None
        if group == "number":
            token = _number(text, start, lexicon, last)
        elif group == "name":
            token = _word(text, start, end, lexicon)
        elif group == "space":
            token = Token("BREAK" if "\n" in match[group] else "GAP", " ", start, end)
        elif group == "raised":
            power = Literal(exactly(int(match[group].translate(SUPERSCRIPTS))))
            token = Token("RAISED", match[group], start, end, power)
        elif group == "times":
            token = Token("TIMES", "*", start, end)
        elif match[group] == "[" and lexicon.is_symbol(
            name := text[start : text.find("]", start, start + BRACKETED_SYMBOL_LENGTH) + 1]
        ):
            token = Token("NAME", tidy(name), start, start + len(name))
        else:
            token = _sign(match[group], start)
        if token.kind == "BAR":
            closes = open_bars > 0 and last is not None and last.kind in OPERAND_ENDS
            open_bars += -1 if closes else 1
            token = replace(token, kind="UNBAR") if closes else token
        position = token.end
        opened += _BRACE_DEPTH.get(token.kind, 0)
        if opened >= 0:
            tokens.append(token)
        opened = max(opened, 0)
    return _with_times(tokens, lexicon)


def _without_asides(text: str, lexicon: Lexicon) -> str:
    """In `d = 500 - 25 (cover) - 8 (link) = 467`, the words say what the numbers are. Their room is kept."""

    def blanked(found: re.Match[str]) -> str:
        aside, words = found["aside"], words_of(found["aside"])
        is_operand = tuple(words) in lexicon.labels or any(lexicon.is_symbol(w) or w in FUNCTIONS for w in words)
        in_sum = re.search(r"= ?\(?[0-9][^=\t\n]*$", text[max(0, found.start() - ASIDE_REACH) : found.end("value")])
        if is_operand or not in_sum or lexicon.plain_scanner.whole(aside) or max(map(len, words)) < WORD_LENGTH:
            return found[0]
        return found["value"].ljust(len(found[0]))

    return _ASIDE.sub(blanked, text)


def _sign(sign: str, start: int) -> Token:
    kind, meaning = _SIGNS.get(sign, ("OTHER", sign))
    return Token(kind, meaning, start, start + len(sign))


def _number(text: str, start: int, lexicon: Lexicon, last: Token | None) -> Token:
    if last and last.kind == "CARET" and (plain := match_decimal(text, start, lexicon.style)):
        return Token("NUMBER", plain[0].text, start, plain[1], Literal(plain[0]), plain[1])
    if (clause := _CLAUSE.match(text, start)) and lexicon.style != "comma and dots":
        return Token("OTHER", clause[0], start, clause.end())
    found = _in_inches(text, start, lexicon) or _bracketed(text, start, lexicon)
    if not found and (plain := match_decimal(text, start, lexicon.style)):
        number, end = plain
        mixed = match_fraction(text, start)
        if mixed and (text[mixed[1] - 1] in VULGAR or _is_mixed_number(text, start, mixed[1])):
            number, end = mixed
        found = number, end, *_unit_after(text, end, lexicon)
    elif not found and text[start] in VULGAR and (plain := match_fraction(text, start)):
        found = *plain, None, plain[1]
    if not found:
        # Too many digits for a number are passed over at once.
        digits = _DIGIT_RUN.match(text, start)
        return _sign(digits[0] if digits else text[start], start)
    number, digits_end, found_unit, end = found
    counted = _COUNT_OF.match(text, end)
    if counted and counted["word"].lower() in COUNTED and bool(counted["per"]) == bool(found_unit):
        in_formula = counted["operator"] or counted["per"] or (last and last.kind in ("TIMES", "OVER", "OPEN"))
        end = counted.end() if in_formula and not lexicon.is_symbol(counted["word"]) else end
    return Token("NUMBER", text[start:end], start, end, Literal(number, found_unit), digits_end)


def _is_mixed_number(text: str, start: int, end: int) -> bool:
    """In `2 x 4-1/4`, the space round the other sign shows that the hyphen is no minus. A typeset 3½ needs none."""
    if re.fullmatch(r"[1-9][0-9]? ?\{[0-9]?[13579]/(?:2|4|8|16|32)\}", text[start:end]):
        return True
    spaced = re.search(r" [x×*·/+] $", text[max(0, start - SPACED_SIGN_LENGTH) : start]) or re.match(
        r" [x×*·/+] ", text[end : end + SPACED_SIGN_LENGTH]
    )
    return bool(spaced and re.fullmatch(r"[1-9][0-9]*-[0-9]*[13579]/[0-9]+", text[start:end]))


def _unit_after(text: str, end: int, lexicon: Lexicon) -> tuple[Unit | None, int]:
    lead = _BEFORE_UNIT.match(text, end)
    start = lead.end() if lead else end
    found = lexicon.scanner.match(text, start) if text[start : start + 1] not in "(1" else None
    if not found or (start > end and text[start] in "'\"#"):
        return None, end
    after = text[found[1] : found[1] + SPACED_SIGN_LENGTH]
    is_function = found[0].text.lower() in FUNCTIONS or found[0].text in lexicon.functions
    if is_function and after.lstrip(" ")[:1] in ("(", "[", "{") and start > end:
        return None, end
    apart = "\t" in text[end:start]
    if apart and (after.lstrip(" \t")[:1] in ("=", "≔", ":", "(") and text[start:].split()[0] in lexicon.symbols):
        return None, end
    is_abbreviation = found[0].customary or found[0].text.lower() in DOTTED_UNITS
    if is_abbreviation and _STOP_IN_FORMULA.match(text, found[1]):
        # The full stop of an abbreviation.
        return found[0], found[1] + 1
    if lead and lead["dot"] and lexicon.is_symbol(found[0].text.rstrip("²³⁴")) and found[0].text not in lexicon.units:
        return None, end
    return found


def _in_inches(text: str, start: int, lexicon: Lexicon) -> tuple[Number, int, Unit | None, int] | None:
    """Forms that are one number only because an inch mark follows: 2-1/2", 3/16 in, 10'-6"."""
    feet = _FEET.match(text, start)
    begin = feet.end() if feet else start
    found = match_fraction(text, begin) or (match_decimal(text, begin, lexicon.style) if feet else None)
    if not found:
        return None
    number, digits_end = found
    found_unit, end = _unit_after(text, digits_end, lexicon)
    if not found_unit or not found_unit.same_as(unit("in")):
        return None
    if feet:
        return (
            Number(int(feet[1]) + number.value / _INCHES_IN_FOOT, number.step / _INCHES_IN_FOOT, text[start:end]),
            end,
            unit("ft"),
            end,
        )
    return number, digits_end, found_unit, end


def _bracketed(text: str, start: int, lexicon: Lexicon) -> tuple[Number, int, Unit | None, int] | None:
    """A result printed as `(6.1·10^5) J`."""
    negative = text[start + 1 : start + 2] in ("-", "−")
    found = match_decimal(text, start + (2 if negative else 1), lexicon.style) if text[start] == "(" else None
    if not found or not text.startswith(")", found[1]):
        return None
    found_unit, end = _unit_after(text, found[1] + 1, lexicon)
    return (-found[0] if negative else found[0], found[1] + 1, found_unit, end) if found_unit else None


def _word(text: str, start: int, end: int, lexicon: Lexicon) -> Token:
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


def _with_times(tokens: list[Token], lexicon: Lexicon) -> list[Token]:
    """Makes a product of the letter x where it stands between two operands."""
    solid = [at for at, token in enumerate(tokens) if token.kind not in ("GAP", "BREAK")]
    for before, at, after in zip(solid, solid[1:], solid[2:], strict=False):
        token, following = tokens[at], tokens[after]
        if token.text not in ("x", "X") or tokens[before].kind not in OPERAND_ENDS:
            continue
        if tokens[before].text.lower() in BEFORE_AXIS:
            continue
        if following.kind in OPERAND_STARTS and following.text not in ("if", "otherwise", "and", "or"):
            is_symbol = token.text in lexicon.symbols or bool(lexicon.functions)
            if following.kind == "NUMBER" or not is_symbol or (lexicon.x_multiplies and following.start > token.end):
                tokens[at] = Token("TIMES", "*", token.start, token.end)
    return tokens
