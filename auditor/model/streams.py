"""Writing to consoles and pipes."""

import re
import sys
import unicodedata

# Control characters drive a terminal, direction marks reorder what is shown, and XML cannot hold the rest.
_UNPRINTABLE = re.compile("[\x00-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069\ud800-\udfff\ufffe\uffff]")
# CI runners obey "::name::" and "##[name]" wherever a log has them.
_RUNNER_COMMAND = re.compile(r"(?<=:)(?=:)|(?<=##)(?=(?:vso)?\[)")
_SPELLINGS = dict(zip("×·⋅−–—÷⁄′″‘’“”≈µ", "x**---//'\"''\"\"~u", strict=True))
_SPELLINGS |= {"≤": "<=", "≥": ">=", "≠": "!=", "±": "+/-", "√": "sqrt", "→": "->", "°": "deg", "…": "..."}
_SPELLINGS |= {"²": "^2", "³": "^3", "⁴": "^4", "§": "sec. ", "λ": "lambda"}


def printable(text: str) -> str:
    """`text` on one line, without any character that could act on whatever shows it."""
    return _UNPRINTABLE.sub("\ufffd", " ".join(text.split()))


def for_console(text: str, encoding: str) -> str:
    """`text` as it is safe in a terminal or a log, spelling out what `encoding` lacks."""
    return spelled(_RUNNER_COMMAND.sub(" ", printable(text)), encoding)


def spelled(text: str, encoding: str) -> str:
    return text if text.isascii() else "".join(_spell(character, encoding) for character in text)


def _spell(character: str, encoding: str) -> str:
    if character.encode(encoding, "ignore"):
        return character
    if character in _SPELLINGS:
        return _SPELLINGS[character]
    letter = unicodedata.normalize("NFKD", character)
    name = unicodedata.name(letter[0], "").split()
    if name[:1] == ["GREEK"]:
        return name[-1].capitalize() if letter.isupper() else name[-1].lower()
    return letter.encode("ascii", "ignore").decode("ascii") or "?"


def tell(message: str) -> None:
    """One line on standard error."""
    print(for_console(message, sys.stderr.encoding or "utf-8"), file=sys.stderr)


def emit(data: bytes) -> None:
    """Bytes on standard output, untouched by the console's encoding and line endings."""
    sys.stdout.flush()
    # An unbuffered stream may take only a part, as it does when the disk fills.
    while data:
        data = data[sys.stdout.buffer.write(data) :]
    sys.stdout.buffer.flush()
