"""The diameters of fasteners and pins, as a package names them."""

import re
from collections.abc import Iterable, Iterator

from parsers.model.calculation import Passage, Statement
from parsers.model.numbers import match_decimal, match_fraction
from parsers.model.units import LENGTH, unit
from parsers.support.patterns import regex
from parsers.support.records import dataclass
from rules.context.surroundings import in_si, line_of, lines_near, parts_in, parts_of, values_near, words_about
from rules.context.tolerances import LABEL_LENGTH, LINE_LENGTH, MIN_DIAMETER_TO_PITCH, MIN_THREADS_PER_INCH
from rules.findings.review import Review
from rules.knowledge.roles import has_role
from rules.knowledge.threads import INCH, MILLIMETRE, Thread, thread_of, threads
from rules.knowledge.word_lists import MATERIAL_WORDS

_THREADED = frozenset(("bolt", "rod"))
_FRACTION = r"(?:[12][- ])?[0-9]{1,2}/(?:16|8|4|2)"
_METRIC = regex(
    r"(?<![\w/.])M ?(?P<size>[0-9]{1,2})(?:\s?[x×X-]\s?(?P<pitch>[0-9](?:[.,][0-9]{1,2})?)(?![0-9]|\.[0-9]))?"
    r"(?![0-9]|[.,][0-9]| ?=)"
)
_UNIFIED = regex(
    rf"(?<![\w/.-])(?P<size>{_FRACTION}|#(?:6|8|10)|[12])(?P<inch>[\"″”]| ?in\.?)? ?[-–] ?"
    r"(?P<count>[0-9]{1,2}(?:\.5)?)(?![0-9/]|\.[0-9])(?: ?-?(?P<series>UN[CF]?)\b)?"
)
_SIZE = regex(
    rf"(?<![\w/.,-])(?P<sign>[Ø⌀øφ] ?|dia(?:meter|\.)? ?[=:]? ?)?(?P<size>{_FRACTION}|[0-9]*\.?[0-9]+)"
    r"[ -]?(?P<unit>[\"″”]|mm\b|in(?:ch)?\b\.?)?(?P<after>(?: [^\s,;\t]+){0,4})",
    re.IGNORECASE,
)


@dataclass(frozen=True, slots=True)
class Size:
    """The diameter of a fastener or a pin, as a package names it."""

    text: str
    diameter: float
    thread: Thread | None
    pitch: float | None = None
    series: str = ""


def _number(text: str) -> float:
    found = match_fraction(text, 0) or match_decimal(text.replace(",", "."), 0, "point")
    return found[0].value if found else 0.0


def designations(text: str) -> Iterator[Size]:
    """The thread sizes in a text, as in M16, M16 × 2 and 5/8-11 UNC."""
    for match in _METRIC.finditer(text):
        if thread := thread_of(int(match["size"]) * MILLIMETRE, metric=True):
            pitch = _number(match["pitch"]) * MILLIMETRE if match["pitch"] else None
            # In M4 × 8, the 8 is the length.
            is_pitch = pitch and pitch < thread.diameter / MIN_DIAMETER_TO_PITCH
            yield Size(match[0] if is_pitch else thread.size, thread.diameter, thread, pitch if is_pitch else None)
    for match in _UNIFIED.finditer(text):
        size, count = match["size"].replace(" ", "-"), float(match["count"])
        thread = next((thread for thread in threads() if thread.size == size), None)
        if (
            thread
            and count >= MIN_THREADS_PER_INCH
            and (match["series"] or "/" in size or (match["inch"] and count == round(INCH / thread.coarse)))
        ):
            yield Size(match[0], thread.diameter, thread, INCH / count, match["series"] or "")


def sizes_in(text: str) -> list[Size]:
    """The designations, or failing those the plain diameters, as in `3/4" A325 bolts` and `Ø25 mm`."""
    if named := list(designations(text)):
        return named
    sizes = []
    for start in (match.start() for match in re.finditer(r"[Ø⌀øφ]|(?i:\bdia)|(?<![\w/.])[0-9.]", text)):
        match = _SIZE.match(text, start)
        if not match or not (
            match["unit"] or (match["sign"] and match["sign"][0] in "Ø⌀ø" and match["size"].isdigit())
        ):
            continue
        described = re.split(rf"(?i) (?:{MATERIAL_WORDS.alternation('threads.description_ends')})\b", match["after"])[0]
        # A "socket head screw" is a screw, and a "bolt head" is not.
        following = re.sub(r"(?i)head(?= \w)", "", match["after"]).split()
        is_round = (
            match["sign"] or re.match(r"(?i) (?:dia|[Ø⌀ø])", described) or parts_in(described) & {"bolt", "pin", "rod"}
        )
        if is_round and not MATERIAL_WORDS.says(" ".join(following[:2]), "threads.other_diameters"):
            metric = (match["unit"] or "mm").lower() == "mm"
            diameter = _number(match["size"]) * (MILLIMETRE if metric else INCH)
            end = match.end("unit") if match["unit"] else match.end("size")
            sizes.append(Size(text[match.start("size") : end], diameter, thread_of(diameter, metric)))
    return list({size.diameter: size for size in sizes if size.diameter}.values())


def size_of(statement: Statement) -> Size | None:
    """Of a value that is a diameter."""
    diameter = in_si(statement)
    if not diameter or diameter < 0 or statement.kind != LENGTH or not statement.unit:
        return None
    return Size(statement.printed, diameter, thread_of(diameter, statement.unit.same_as(unit("mm"))))


def is_fastener_diameter(statement: Statement) -> bool:
    label, key = statement.label[-LABEL_LENGTH:], statement.key
    if statement.kind != LENGTH or statement.restates or key in MATERIAL_WORDS["threads.hole_symbols"]:
        return False
    nominal = MATERIAL_WORDS.says(label, "threads.nominal")
    is_diameter = has_role(statement, "diameter") or (nominal and "size" in label.lower()) or key == "db"
    if not is_diameter or MATERIAL_WORDS.says(label, "threads.other_diameters"):
        return False
    parts = parts_of(statement) or parts_in(statement.section.title)
    return bool(parts & _THREADED) or "thread" in label.lower()


def fastener_sizes(statement: Statement, review: Review) -> list[Size]:
    """The sizes that a value may be of: those on its line, else those near it, else the package's only one."""
    line = line_of(statement)
    if own := sizes_in(words_about(statement)) or sizes_in(line.text[:LINE_LENGTH] if line else ""):
        return own
    if statement.form == "table":
        return [size for cell in statement.row if has_role(cell, "diameter") and (size := size_of(cell))]
    return _sizes(values_near(statement), lines_near(statement)) or review.once(only_size)


def _sizes(values: Iterable[Statement], lines: Iterable[Passage]) -> list[Size]:
    """The diameter that is calculated with counts, whatever the prose says; but the prose may give its thread."""
    sizes = [size for value in values if is_fastener_diameter(value) and (size := size_of(value))]
    diameters = {size.thread for size in sizes}
    about = [line.text[:LINE_LENGTH] for line in lines]
    about = [text for text in about if parts_in(text) & _THREADED or "hread" in text or "UN" in text]
    return [size for text in about for size in sizes_in(text) if not diameters or size.thread in diameters] + sizes


def only_size(review: Review) -> list[Size]:
    values = [statement for statement in review.calculation.statements if statement.number]
    sizes = _sizes(values, ()) + _sizes((), review.calculation.passages)
    return sorted(sizes, key=lambda size: not size.pitch)[:1] if len({size.thread for size in sizes}) == 1 else []
