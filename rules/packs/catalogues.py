"""The kind of rule that holds a bought part's rating or size to a catalogue, by the words that describe the part."""

import re
from collections.abc import Iterator, Sequence
from math import isclose
from typing import NamedTuple

from parsers.model.calculation import Passage, Statement, count_up_to
from parsers.model.expression import Expr, Literal, Name, rebuilt
from parsers.model.numbers import exactly
from parsers.model.units import unit
from parsers.support.patterns import regex
from rules.evaluate.evaluation import as_printed, evaluate
from rules.evidence.inferences import Inferred, recalled
from rules.findings.phrasing import amount, how_far, is_printed_as
from rules.findings.rule import Finding
from rules.packs.application import Application
from rules.packs.model import Catalogue, RuleEntry
from rules.packs.tolerances import CATALOGUE_RANGE, NOMINAL_SIZE_SLACK, PART_LINES, SAME_CELL_SLACK, SIZE_LEAD_WORDS
from rules.packs.wording import Wording, plain

_FRACTIONS = str.maketrans(
    {"¼": " 1/4", "½": " 1/2", "¾": " 3/4", "⅛": " 1/8", "⅜": " 3/8", "⅝": " 5/8", "⅞": " 7/8", "⁄": "/"}
)
_SIZE = regex(
    r"(?<![\w./-])(?:M(?P<thread>[0-9]{1,2})\b"
    r"|[Øø⌀]?(?:(?:(?P<whole>[0-9])[- ]{1,2})?(?P<top>[0-9]{1,2})/(?P<bottom>2|4|8|16|32)"
    r"|(?P<plain>[0-9]{1,3}(?:\.[0-9]+)?))"
    r"[ \t-]?(?P<unit>mm\b|in\b|inch|[\"″”]))"
)
_PART_END = regex(r"; |\. (?=[A-Z][a-z])| (?:and|with|on|through|from|for|into|to(?! [A-Z]{2})) ")


class Size(NamedTuple):
    text: str
    metres: float


class _Entry(NamedTuple):
    """What one catalogue gives for the part."""

    figure: float
    """In the unit of the printed value."""
    catalogue: Catalogue
    row: str
    times: float
    line: Passage
    is_named: bool


def sizes_in(text: str, wording: Wording, not_size: str = "") -> Iterator[Size]:
    """Nominal sizes: 1-1/4 in, 13 mm, M20. `not_size` tells by the words beside one that it is some other length."""
    text = text.translate(_FRACTIONS)
    for match in _SIZE.finditer(text):
        lead = re.split(r"[;.] |[0-9] ?(?:mm|in)\b", text[: match.start()])[-1].split()[-SIZE_LEAD_WORDS:]
        if wording.fits(not_size, plain(" ".join([*lead, *text[match.end() :].split()[:1]]))):
            continue
        number = float(match["thread"] or match["plain"] or match["whole"] or 0)
        number += int(match["top"]) / int(match["bottom"]) if match["top"] else 0
        yield Size(match[0].strip(), number * unit("mm" if match["unit"] in (None, "mm") else "in").size)


def catalogues(application: Application, entry: RuleEntry) -> Iterator[Finding]:
    recognition, seen = application.recognition, set()
    for name in dict.fromkeys(catalogue.quantity for catalogue in entry.catalogues):
        for value in recognition.values_of(name):
            given = application.ledger[value]
            is_looked_up = not value.formulas and not value.restates and not (value.computed and value.computed.formula)
            if not (value.value and value.unit and is_looked_up and recognition.meaning(value, name).sure):
                continue
            if given.status == "mismatch" or (name, value.printed) in seen:
                continue
            own = [catalogue for catalogue in entry.catalogues if catalogue.quantity == name]
            entries = [found for catalogue in own for found in _entries(value, catalogue, own, application)]
            # Where a make is named, the figures of other makes are beside the point.
            entries = [found for found in entries if found.is_named] or entries
            entries = [found for found in entries if found.row in found.line.text] or entries
            if entries and not any(_allows(found, value.value) for found in entries):
                seen.add((name, value.printed))
                yield from _finding(value, max(entries, key=lambda found: found.figure))


def _allows(entry: _Entry, printed: float) -> bool:
    slack = entry.catalogue.slack
    return printed <= entry.figure * (1 + slack) and (
        not entry.catalogue.exact or printed >= entry.figure * (1 - slack)
    )


def _entries(
    value: Statement, catalogue: Catalogue, all_of: Sequence[Catalogue], application: Application
) -> Iterator[_Entry]:
    wording, passages = application.recognition.wording, application.ledger.calculation.passages
    at = count_up_to(passages, value.index) - 1
    above = [line for line in reversed(passages[max(0, at - PART_LINES) : at + 1]) if line.section is value.section]
    naming = next((line for line in above if any(wording.fits(c.item, plain(line.text)) for c in all_of)), None)
    if not naming or not wording.fits(catalogue.item, plain(naming.text)) or not value.unit:
        return
    # The lines that speak of such a part, from the value's own outward.
    near = [line for line in above if line is above[0] or wording.fits(catalogue.item, plain(line.text))]
    near = [line for line in near if line is above[0] or not _has_own_rating(line, value, application)]
    far = [line for line in passages if wording.fits(catalogue.item, plain(line.text))]
    lines = next(([line] for line in near if _rows(line, catalogue, wording)), [])
    if not lines and naming is above[0]:
        lines = [p for p in far if _rows(p, catalogue, wording) and not _has_own_rating(p, value, application)]
    description = plain(" ".join(line.text for line in (*above[:1], *lines, *far)))
    if wording.fits(catalogue.outside, description) or (
        catalogue.about and not wording.fits(catalogue.about, description)
    ):
        return
    for line in lines:
        times = _times(catalogue, [plain(above[0].text), plain(line.text), description], wording)
        # A make that is named with another size may be that part's alone.
        general = [other for other in far if not _rows(other, catalogue, wording)]
        is_named = wording.fits(catalogue.named, plain(" ".join(other.text for other in (above[0], line, *general))))
        for row, size in _rows(line, catalogue, wording):
            figure = _figure(catalogue, row, size, application) * times / value.unit.size
            yield _Entry(figure, catalogue, row, times, line, is_named)


def _has_own_rating(line: Passage, value: Statement, application: Application) -> bool:
    """Whether a line gives the same quantity another value, and so describes another part."""
    recognition, passages = application.recognition, application.ledger.calculation.passages
    peers = recognition.around(recognition.meanings(value)[0].name, value)
    return any(passages[count_up_to(passages, peer.index) - 1] is line for peer in peers if peer.value != value.value)


def _rows(line: Passage, catalogue: Catalogue, wording: Wording) -> list[tuple[str, float]]:
    """The rows that a line names, by size or by word, each with its size in metres."""
    # In "1 in slings with 17 t shackles", the size is the slings'.
    text = " ; ".join(part for part in _PART_END.split(line.text) if wording.fits(catalogue.item, plain(part)))
    sizes = list(sizes_in(text, wording, catalogue.not_size))
    if catalogue.formula:
        return [size for size in sizes if size.text.endswith("mm")]
    found = []
    for row in catalogue.cells:
        nominal = next(sizes_in(row, wording), None)
        if not nominal and plain(row) in plain(text):
            found.append((row, 0.0))
        elif nominal and any(_is_same(size, nominal) for size in sizes):
            found.append((row, nominal.metres))
    return found


def _is_same(size: Size, nominal: Size) -> bool:
    is_alike = size.text.startswith("M") == nominal.text.startswith("M")
    return is_alike and isclose(size.metres, nominal.metres, rel_tol=NOMINAL_SIZE_SLACK)


def _figure(catalogue: Catalogue, row: str, size: float, application: Application) -> float:
    """In SI."""
    if not catalogue.formula:
        return catalogue.cells[row] * unit(catalogue.unit).size

    def filled(node: Expr) -> Expr:
        return (
            Literal(exactly(size), unit("m")) if isinstance(node, Name) and node.key != "π" else rebuilt(node, filled)
        )

    return evaluate(filled(application.recognition.formulas.tree(catalogue.formula)), as_printed).size.value


def _times(catalogue: Catalogue, texts: Sequence[str], wording: Wording) -> float:
    """By the nearest text that says how the part is used. A reduction counts only if the value's own line names it."""
    for text in texts:
        if found := [times for pattern, times in catalogue.times.items() if wording.fits(pattern, text)]:
            return max(found) if text is texts[0] else max(1, *found)
    return 1


def _finding(value: Statement, entry: _Entry) -> Iterator[Finding]:
    assert value.value and value.unit
    catalogue = entry.catalogue
    if not CATALOGUE_RANGE[0] < value.value / entry.figure < CATALOGUE_RANGE[1]:
        return
    scale = unit(catalogue.unit).size * entry.times / value.unit.size if catalogue.cells else 0
    read = [row for row, cell in catalogue.cells.items() if isclose(cell * scale, value.value, rel_tol=SAME_CELL_SLACK)]
    used = "" if entry.times == 1 else f", times {entry.times:g} for the way it is rigged,"
    guesses = recalled(catalogue.sourcing == "recalled") + (() if entry.is_named else Inferred.TYPICAL.of())
    yield Finding(
        f"{is_printed_as(value)}. For {entry.row}, {catalogue.name}{used} gives {amount(entry.figure, value.unit)}: "
        f"{how_far(value.value, entry.figure)}.",
        value,
        entry.figure,
        unsafe=not catalogue.exact,
        related=(("The part is described", entry.line.place),),
        cause=f"{value.printed} is the figure for {read[0]}." if read else None,
        guesses=guesses,
        is_explained=bool(read),
    )
