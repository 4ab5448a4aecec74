"""Blobs of ink into strips of text, each redrawn for recognition with its scripts enlarged and set on the line.

Tesseract reads a subscript as a comma and fuses an exponent with its base, so those are told apart here.
"""

from dataclasses import field
from itertools import groupby

from PIL import Image, ImageDraw, ImageFilter

from parsers.readers.pdf.model.marks import Segment
from parsers.readers.pdf.ocr import tolerances as tol
from parsers.readers.pdf.ocr.greek_shapes import character_of, is_phi, part_from_slash
from parsers.readers.pdf.ocr.raster import Blob
from parsers.readers.pdf.ocr.tesseract import Word
from parsers.support.records import dataclass

LEVELS = ("line", "below", "above")


@dataclass(slots=True, eq=False)
class Stretch:
    """Blobs on one level, and where they stand in the redrawn strip."""

    blobs: list[Blob]
    level: str
    """One of `LEVELS`, or else the character that its shape has shown it to be."""
    start: int = 0
    end: int = 0
    words: list[Word] = field(default_factory=list)

    @property
    def box(self) -> tuple[int, int, int, int]:
        blobs = self.blobs
        return blobs[0].left, min(b.top for b in blobs), max(b.right for b in blobs), max(b.bottom for b in blobs)


@dataclass(slots=True)
class Strip:
    blobs: list[Blob]
    right: int
    guide: Blob
    """The latest blob that shows the height of the line."""
    shelf: tuple[Segment, bool] | None
    base: float = 0
    em: float = 0
    stretches: list[Stretch] = field(default_factory=list)


def usual_em(blobs: list[Blob]) -> float:
    heights = sorted(blob.height for blob in blobs)
    return heights[len(heights) * 3 // 4] / tol.CAPITAL


def find_strips(blobs: list[Blob], bars: list[Segment], walls: list[Segment], em: float) -> list[Strip]:
    """`bars` may be those of fractions, whose terms are strips of their own. No strip passes through a wall."""
    shelves = {blob: (bar, over) for bar in bars for over in (True, False) for blob in term_of(bar, over, blobs, em)}
    strips: list[Strip] = []
    near: list[Strip] = []
    for blob in sorted(blobs, key=lambda blob: blob.left):
        near = [strip for strip in near if blob.left - strip.right < tol.STRIP_GAP * em]
        level = [s for s in near if s.shelf == shelves.get(blob) and _is_level(s.guide, blob, em)]
        strip = min(level, key=lambda s: abs(s.guide.middle - blob.middle), default=None)
        if strip and not any(
            strip.right - tol.FRINGE < w.at < blob.left and w.start < blob.middle < w.end for w in walls
        ):
            strip.blobs.append(blob)
            strip.right = max(strip.right, blob.right)
            if blob.height > min(strip.guide.height, tol.TALL_LETTER * em):
                strip.guide = blob
        else:
            if strip:
                near.remove(strip)
            strips.append(Strip([blob], blob.right, blob, shelves.get(blob)))
            near.append(strips[-1])
    for strip in strips:
        strip.blobs = [part for blob in strip.blobs for part in part_from_slash(blob, em)]
        _measure(strip, em)
        levels = _levels(strip)
        strip.stretches = [Stretch(list(run), level) for level, run in groupby(strip.blobs, levels.__getitem__)]
    return strips


def stroke_of(blobs: list[Blob]) -> float:
    """The usual width of an upright stroke."""
    lengths = sorted(end - start for blob in blobs for _, start, end in blob.runs)
    middle = lengths[len(lengths) // 4 : len(lengths) * 3 // 5 + 1]
    return sum(middle) / len(middle)


def term_of(bar: Segment, over: bool, blobs: list[Blob], em: float) -> list[Blob]:
    """The blobs close over or under a bar, unless they run on beyond it."""
    side = -1 if over else 1
    near = [
        b
        for b in blobs
        if 0 < side * (b.middle - bar.at) < (tol.NUMERATOR_REACH if over else 1) * em
        and bar.start - em < b.left < bar.end + em
    ]
    held = [
        blob for blob in near if bar.start - tol.OVERHANG * em < blob.left and blob.right < bar.end + tol.OVERHANG * em
    ]
    letters = [blob for blob in held if blob.height > tol.SMALLEST_LETTER * em]
    if not letters or min(abs((b.bottom if over else b.top) - bar.at) for b in letters) > tol.TERM_GAP * em:
        return []
    left, right = min(b.left for b in held), max(b.right for b in held)
    base = max(letters, key=lambda blob: blob.height).bottom
    outside = (blob for blob in near if blob not in held and abs(blob.bottom - base) < tol.BASELINE_PLAY * em)
    return [] if any(max(left - blob.right, blob.left - right) < tol.PHRASE_GAP * em for blob in outside) else held


def _is_level(guide: Blob, blob: Blob, em: float) -> bool:
    if min(guide.height, blob.height) > tol.FULL_LETTER * em:
        return min(guide.bottom, blob.bottom) - max(guide.top, blob.top) > tol.LINE_OVERLAP * min(
            guide.height, blob.height
        )
    return abs(guide.middle - blob.middle) < tol.LINE_PLAY * em + max(guide.height, blob.height, tol.X_HEIGHT * em) / 2


def _measure(strip: Strip, em: float) -> None:
    """The baseline is where most of the letters end."""
    letters = [blob for blob in strip.blobs if blob.height > tol.SMALL_LETTER * em]
    own = usual_em(letters) if len(letters) > tol.SIZE_SAMPLE else em
    strip.em = em = own if own > tol.OVERSIZE * em else em
    # Brackets hang below the line.
    voters = [b for b in letters if b.height < tol.BRACKET_HEIGHT * em or b.width > tol.BRACKET_WIDTH * em] or letters
    voters = [blob for blob in voters if not is_phi(blob, em)]
    if not voters:
        strip.base = letters[0].bottom - 0.18 * em if letters else strip.guide.middle + 0.28 * em
        return

    def support(blob: Blob) -> float:
        return sum(
            min(b.height / em, tol.TALL_LETTER) ** 3
            for b in voters
            if abs(b.bottom - blob.bottom) <= tol.SAME_BASELINE * em
        )

    # Letters with tails may outnumber the rest, but do not reach as high.
    best = max(map(support, voters))
    top = min(blob.top for blob in voters)
    likely = [
        blob for blob in voters if support(blob) > tol.BASELINE_SUPPORT * best and blob.bottom - top > tol.X_HEIGHT * em
    ]
    # A strip does not begin with a script.
    likely = [blob for blob in likely if blob.bottom > voters[0].bottom - tol.FIRST_LETTER_DROP * em]
    highest = min(likely or voters, key=lambda blob: blob.bottom).bottom
    bottoms = sorted(blob.bottom for blob in voters if 0 <= blob.bottom - highest <= tol.BASELINE_PLAY * em)
    strip.base = bottoms[len(bottoms) // 2]


def _levels(strip: Strip) -> dict[Blob, str]:
    levels: dict[Blob, str] = {}
    last = "line"
    for at, blob in enumerate(strip.blobs):
        levels[blob] = last = _level(strip, at, last)
    return levels


def _level(strip: Strip, at: int, last: str) -> str:
    em, blobs = strip.em, strip.blobs
    blob, following = blobs[at], blobs[at + 1 : at + 2]
    rise, drop = (strip.base - blob.top) / em, (blob.bottom - strip.base) / em
    width, height = blob.width / em, blob.height / em
    gap = (blob.left - blobs[at - 1].right) / em if at else 1
    stacked = any(b is not blob and b.left - 1 < blob.centre < b.right + 1 for b in blobs[max(0, at - 2) : at + 3])
    spaced = all(b.left - blob.right > tol.CLEAR_SPACE * em for b in following)
    comma = width < min(tol.COMMA_WIDTH, tol.COMMA_ROUNDNESS * height) and rise < (
        tol.HANGING_COMMA_TOP if spaced and drop > tol.COMMA_DROP else tol.COMMA_TOP
    )
    # A spreadsheet lowers a subscript very little, but no letter of the line is so short.
    low = (rise < tol.SCRIPT_TOP and drop > tol.SCRIPT_DROP) or (
        rise < tol.SHALLOW_SCRIPT_TOP and drop > -tol.SHALLOW_SCRIPT_LIFT and width > tol.SHALLOW_SCRIPT_WIDTH
    )
    if low and height > tol.PUNCTUATION and not comma and gap < (tol.PHRASE_GAP if last == "below" else tol.SCRIPT_GAP):
        return "below"
    if last == "below" and gap < tol.TIGHT and rise < tol.SCRIPT_TAIL_TOP:
        letter = height > tol.PUNCTUATION and not comma
        if letter or stacked or _hugs(blob, following, strip):
            return "below"
    # The upper ring of a percent sign reaches over its stroke.
    ring = any(b.left < blob.right - tol.OVERHANG * em and b.height > tol.TALL_LETTER * em for b in following)
    if (
        drop < -tol.SCRIPT_RISE
        and rise > tol.TALL_LETTER
        and height > max(tol.SMALL_LETTER, tol.EXPONENT_ASPECT * width)
        and width > tol.EXPONENT_WIDTH
        and gap < tol.EXPONENT_GAP
        and not ring
    ):
        return "above"
    if (
        drop < -tol.SIGN_RISE
        and not stacked
        and gap < tol.SCRIPT_GAP
        and (last == "above" or width > tol.MINUS_ASPECT * height)
    ):
        return "above"
    if (
        max(width, height) < tol.DOT_SIZE
        and tol.DOT_NARROWEST < width / height < tol.DOT_WIDEST
        and -tol.DOT_HIGHEST < drop < -tol.DOT_LOWEST
        and not stacked
    ):
        return "·"
    # Letters that touch can look like anything, but Greek is not written inside a word.
    in_word = gap < tol.LETTER_GAP and tol.SMALL_LETTER * em < blobs[at - 1].height < tol.SHORT_LETTER * em
    shape = character_of(blob, strip.base, em)
    return shape if shape and (shape == "^" or not in_word) else "line"


def _hugs(blob: Blob, following: list[Blob], strip: Strip) -> bool:
    """Whether the blob is a comma or point inside a subscript, which goes straight on after it."""
    return any(
        b.left - blob.right < tol.LETTER_GAP * strip.em and strip.base - b.top < tol.SCRIPT_TOP * strip.em
        for b in following[:1]
    )


def redraw(strip: Strip, grey: Image.Image) -> Image.Image:
    """The strip alone on white, with a space round each script. Notes where each stretch has been put."""
    em = strip.em
    base, x = round(1.3 * em), round(0.4 * em)
    placed = []
    for stretch in strip.stretches:
        cut = _cut_out(stretch, grey)
        _, top, _, bottom = stretch.box
        y = base + top - strip.base
        if stretch.level in ("below", "above"):
            own = min((blob.bottom for blob in stretch.blobs if blob.height > tol.PUNCTUATION * em), default=bottom)
            # A lone letter with a tail has no neighbour to show its baseline.
            own = min(own, round(strip.base + 0.25 * em)) if stretch.level == "below" else own
            scale = min(1.6, 0.75 * em / max(own - top, 1))
            cut = cut.resize((round(cut.width * scale), round(cut.height * scale)), Image.Resampling.BICUBIC)
            y = base - (own - top) * scale
        stretch.start, stretch.end = x, x + cut.width
        if stretch.level in LEVELS:
            placed.append((cut, (x, round(y) - tol.FRINGE)))
        x = stretch.end + round(0.6 * em)
    picture = Image.new("L", (x, round(1.9 * em)), 255)
    for cut, corner in placed:
        picture.paste(cut, corner)
    return picture


def _cut_out(stretch: Stretch, grey: Image.Image) -> Image.Image:
    left, top, right, bottom = stretch.box
    cut = grey.crop((left - tol.FRINGE, top - tol.FRINGE, right + tol.FRINGE, bottom + tol.FRINGE))
    mask = Image.new("L", cut.size)
    pen = ImageDraw.Draw(mask)
    for blob in stretch.blobs:
        for y, start, end in blob.runs:
            pen.line((start - left + tol.FRINGE, y - top + tol.FRINGE, end - left + 1, y - top + tol.FRINGE), 255)
    return Image.composite(cut, Image.new("L", cut.size, 255), mask.filter(ImageFilter.MaxFilter(3)))
