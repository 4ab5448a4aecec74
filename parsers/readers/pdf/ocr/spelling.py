"""What each stretch of a strip says. Where Tesseract is unsure, it must say the same twice."""

import re
from collections.abc import Sequence
from itertools import pairwise

from PIL import Image

from parsers.notation.linear import UNREAD
from parsers.readers.pdf.ocr import tolerances as tol
from parsers.readers.pdf.ocr.raster import Blob
from parsers.readers.pdf.ocr.strips import LEVELS, Stretch, Strip, redraw
from parsers.readers.pdf.ocr.tesseract import Engine, Word
from parsers.readers.pdf.words import MISREADINGS
from parsers.support.records import replace

_SAME_SHAPE = "cosuvwxz"
_PLAIN = str.maketrans({"—": "−", "‘": "'", "’": "'", "“": '"', "”": '"'})


def spell(strips: Sequence[Strip], grey: Image.Image, engine: Engine) -> None:
    """Gives each stretch its words, with their places on the page."""
    for strip, words in zip(strips, engine([redraw(strip, grey) for strip in strips]), strict=True):
        _hand_out(strip, words)
    stretches = [(strip, stretch) for strip in strips for stretch in strip.stretches if stretch.level in LEVELS]
    _read_alone(
        [(strip, stretch) for strip, stretch in stretches if _confidence(stretch.words) < tol.SURE], grey, engine
    )
    unread = [(strip, stretch) for strip, stretch in stretches if _is_lone_unread(stretch, strip)]
    _read_in_threes(unread, grey, engine)
    for strip, stretch in stretches:
        stretch.words = [word._replace(text=_mended(word, stretch, strip)) for word in stretch.words]


def _read_alone(doubtful: list[tuple[Strip, Stretch]], grey: Image.Image, engine: Engine) -> None:
    alone = [replace(strip, stretches=[Stretch(stretch.blobs, stretch.level)]) for strip, stretch in doubtful]
    # Wider, because the spaces round operators are what it misses most.
    pictures = [redraw(strip, grey) for strip in alone]
    again = engine([picture.resize((picture.width * 6 // 5, picture.height)) for picture in pictures])
    for (_, stretch), single, words in zip(doubtful, alone, again, strict=True):
        _hand_out(single, [word._replace(left=word.left * 5 // 6, right=word.right * 5 // 6) for word in words])
        stretch.words = _agreed(stretch.words, single.stretches[0].words)


def _is_lone_unread(stretch: Stretch, strip: Strip) -> bool:
    lone = (
        len(stretch.blobs) == 1
        and stretch.blobs[0].width < (tol.LONE_LETTER if stretch.level == "line" else tol.LONE_SCRIPT) * strip.em
    )
    return lone and not any(word.text.isalnum() or word.text in "=+-−/()[]<>" for word in stretch.words)


def _read_in_threes(unread: list[tuple[Strip, Stretch]], grey: Image.Image, engine: Engine) -> None:
    """Tesseract is poor at a character on its own, and better at a row of them."""
    rows = [
        replace(strip, stretches=[Stretch(own.blobs, own.level) for _ in range(tol.COPIES)]) for strip, own in unread
    ]
    for (strip, stretch), words in zip(unread, engine([redraw(row, grey) for row in rows]), strict=True):
        said = "".join(word.text for word in words)
        if len(said) >= tol.COPIES and len(set(said.lower())) == 1:
            stretch.words = [Word(_one_letter(said, stretch, strip), stretch.box[0], stretch.box[2], tol.LIKELY)]


def _one_letter(said: str, stretch: Stretch, strip: Strip) -> str:
    if said[0].lower() not in _SAME_SHAPE:
        return said[0]
    return said[0].upper() if stretch.blobs[0].height > tol.SHORT_LETTER * strip.em else said[0].lower()


def _hand_out(strip: Strip, words: list[Word]) -> None:
    """A word that runs over two stretches belongs to neither, and both are read again."""
    spoilt = []
    for word in words:
        shared = [min(word.right, s.end) - max(word.left, s.start) for s in strip.stretches]
        stretch = strip.stretches[shared.index(max(shared))]
        covered = [s for s, length in zip(strip.stretches, shared, strict=True) if length > tol.CLEAR_SPACE * strip.em]
        spoilt += covered if len(covered) > 1 else []
        shift = stretch.box[0] - stretch.start - tol.FRINGE
        text = word.text.translate(_PLAIN)
        # Unable to choose between a small letter and its capital, Tesseract gives both.
        if len(stretch.blobs) == 1 and len(set(text)) == 2 and len(set(text.lower())) == 1:
            text = _one_letter(text, stretch, strip)
        stretch.words.append(Word(text, word.left + shift, word.right + shift, word.confidence))
    for stretch in spoilt:
        stretch.words = []


def _confidence(words: list[Word]) -> float:
    return min((word.confidence for word in words), default=-1)


def _agreed(first: list[Word], second: list[Word]) -> list[Word]:
    """The more confident reading, with U+FFFD for each unlikely word that the other reading does not have."""
    other, best = sorted((first, second), key=_confidence)
    confirmed = "".join(word.text for word in other).lower()
    return [w if w.confidence >= tol.LIKELY or w.text.lower() in confirmed else w._replace(text=UNREAD) for w in best]


def _mended(word: Word, stretch: Stretch, strip: Strip) -> str:
    text, em = word.text, strip.em
    if stretch.level != "line":
        before = strip.stretches[: strip.stretches.index(stretch)]
        if stretch.level == "below" and any(w.text[-1].isdigit() for s in before[-1:] for w in s.words[-1:]):
            return UNREAD  # No number has a subscript, so the line was mistaken.
        _, top, _, bottom = stretch.box
        # Out of context, only its height tells such a letter from its capital.
        small = bottom - top < (
            tol.ROUND_SCRIPT_X_HEIGHT if set(text.lower()) <= set(_SAME_SHAPE) else tol.SCRIPT_X_HEIGHT
        ) * em or text in ("P", "Y")
        return UNREAD if not re.fullmatch(r"[-−\w,.']+", text) else text.lower() if small else text
    if re.search(r"(?<![\w.,])0\d", text) and re.search(r"[+×*=]", text):
        return UNREAD  # Arithmetic has no leading noughts: a decimal point was lost.
    for pattern, meant in MISREADINGS.items():
        text = re.sub(pattern, meant, text).strip()
    if not any(map(str.isdigit, text)):
        return text
    return _counted(
        text, [blob for blob in stretch.blobs if word.left - tol.FRINGE < blob.centre < word.right + tol.FRINGE], strip
    )


def _counted(text: str, blobs: list[Blob], strip: Strip) -> str:
    """Holds a word with digits against its ink: the usual misreadings lose a decimal point or double a digit."""
    em = strip.em
    glyphs = blobs[:1] + [blob for before, blob in pairwise(blobs) if blob.centre > before.right]
    points = [
        at
        for at, b in enumerate(glyphs)
        if max(b.height, b.width) < tol.PUNCTUATION * em and abs(b.bottom - strip.base) < tol.POINT_PLAY * em
    ]
    letters = len(text.replace(" ", ""))
    if len(points) == 1 and points[0] < len(glyphs) - 1 and not re.search("[.,:;]", text):
        return f"{text[: points[0]]}.{text[points[0] :]}" if len(glyphs) == len(text) + 1 else UNREAD
    touching = any(blob.width > tol.TOUCHING_LETTERS * em for blob in glyphs)
    spanned = bool(glyphs) and glyphs[-1].right - glyphs[0].left > tol.LETTER_PITCH * em * (len(glyphs) - 1)
    return UNREAD if letters > len(glyphs) and spanned and not touching else text
