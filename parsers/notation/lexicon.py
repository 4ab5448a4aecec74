"""What a document's own habits say about how to read it: its symbols, functions, units and decimal mark."""

import re
from dataclasses import dataclass, field

from parsers.model.names import LETTER, NAME, PREFIXES, RAISED_LABEL, key_of, looks_like_symbol
from parsers.model.numbers import Style, style_of
from parsers.model.units import Unit, UnitScanner, metric_tons
from parsers.notation.tolerances import FUNCTION_BODY_REACH, SPACED_SIGN_LENGTH, WORD_LENGTH
from parsers.support.vocabulary import CUSTOMARY_UNITS, FUNCTIONS, METRIC_UNITS, PROSE, PROSE_SYMBOLS, VERDICT, any_of

# A pattern that holds NAME is slow to compile, so it is left until a line needs it.
_DEFINITION = (
    rf"(?<![\w'′}}])(?P<name>(?:[{PREFIXES}] )?(?>{NAME})(?:{RAISED_LABEL})?)(?:_\[[^\]]{{1,12}}\])?"
    rf"(?: ?\((?P<parameters> ?(?>{NAME})(?: ?[,;] ?(?>{NAME}))* ?)\))?[ \t]*(?P<sign>:=|≔|=)"
)
_AFTER_OPERAND = re.compile(r"(?:[-+*/·⋅×∗=^−(]|[0-9] ?)[ ]?$")
_PERMITTED = re.compile(r"(?:[<>≤≥] ?|(?=\[[στ]))(?P<name>\[[^\W\d](?:_\{?\w{1,6}\}?)?\]) ?= ?[0-9]")
"""Russian and Chinese practice writes the permitted value of σ as [σ]."""
_CUSTOMARY = re.compile(rf"(?i)(?<![a-z])(?:{any_of(CUSTOMARY_UNITS)})\b")
_METRIC = re.compile(rf"(?i)(?<![a-z])(?:{any_of(METRIC_UNITS)})\b")


@dataclass(slots=True)
class Lexicon:
    """Symbols and functions are held by their keys."""

    symbols: set[str] = field(default_factory=set)
    functions: set[str] = field(default_factory=set)
    labels: set[tuple[str, ...]] = field(default_factory=set)
    """The words of each row's label, by which a formula may name its value."""
    units: dict[str, Unit] = field(default_factory=dict)
    style: Style = "point"
    ambiguous_commas: bool = False
    x_multiplies: bool = False
    """The document writes `3 x 4`."""
    worksheet: bool = False
    """The document defines its symbols with `:=`."""

    def is_symbol(self, word: str) -> bool:
        return key_of(word) in self.symbols

    @property
    def scanner(self) -> UnitScanner:
        return UnitScanner(self.is_symbol, self.units)

    @property
    def plain_scanner(self) -> UnitScanner:
        """The scanner for a place where only a unit can stand, such as a column of units."""
        return UnitScanner(own=self.units)


def lexicon_of(text: str) -> Lexicon:
    style = style_of(text)
    lexicon = Lexicon(style=style or "point", ambiguous_commas=style is None)
    lexicon.worksheet = len(re.findall(":=|≔", text)) >= 2
    lexicon.x_multiplies = re.search(r"[0-9)]\s+[xX]\s+[0-9(]", text) is not None
    if re.search(r"(?i)\btons?\b", text) and len(_METRIC.findall(text)) > len(_CUSTOMARY.findall(text)):
        lexicon.units.update(metric_tons())
    for line in text.split("\n"):
        if "=" in line or "≔" in line:
            _collect_definitions(line, lexicon)
        if "]" in line:
            lexicon.symbols.update(key_of(found["name"]) for found in _PERMITTED.finditer(line))
    return lexicon


def _collect_definitions(line: str, lexicon: Lexicon) -> None:
    for match in re.finditer(_DEFINITION, line):
        name, before = match["name"], line[max(0, match.start() - SPACED_SIGN_LENGTH) : match.start()]
        if (_AFTER_OPERAND.search(before) and not before.endswith(" - ")) or name.lower() in FUNCTIONS:
            continue
        assigned = match["sign"] != "="
        if len(name) >= WORD_LENGTH and "\t" in match[0] and VERDICT.fullmatch(name):
            continue
        if match["parameters"]:
            body = line[match.end() : match.end() + FUNCTION_BODY_REACH].partition("=")[0]
            first = re.escape(re.split(r"[,;]", match["parameters"])[0].strip())
            if assigned or (looks_like_symbol(name) and re.search(rf"(?<!\w){first}(?!\w)", body)):
                lexicon.functions.add(key_of(name))
                # In `f(x, y)`, y is no Spanish word.
                lexicon.symbols.update(PROSE.intersection(re.split("[,; ]+", match["parameters"])) - {"x"})
            continue
        ends_a_label = re.search(rf"{LETTER} $", before) is not None
        if (
            assigned
            or looks_like_symbol(name)
            or (len(name) == 2 and name.istitle())
            or not (ends_a_label or name.lower() in PROSE - PROSE_SYMBOLS)
        ):
            lexicon.symbols.add(name_key(name))


def name_key(name: str) -> str:
    """`key_of`, with a raised label put after the subscript, whichever way round they were written."""
    match = re.search(RAISED_LABEL, name)
    if not match:
        return key_of(name)
    return key_of(f"{name[: match.start()]}{match[3] or ''}^{match[1] or match[2]}")
