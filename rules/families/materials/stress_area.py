"""A bolt's tensile stress area is not that of its thread.

The stress area is π/4 × (d − 0.9743/n)² for a unified thread and π/4 × (d − 0.9382 p)² for a metric one. The usual
slips are to take the area of the shank, or the figure of the next size. The root area, which is smaller, is accepted,
and so is the fine thread's area unless the thread is said to be coarse.

Faulty:

    Bolts: M16, class 8.8
    Tensile stress area, As = 201 mm²

Sound:

    Bolts: M16, class 8.8
    Tensile stress area, As = 157 mm²
"""

import re
from collections.abc import Iterator
from math import isclose

from parsers.model.calculation import Statement
from parsers.model.units import Unit, UnitScanner, unit
from rules.context.fastener_sizes import designations, fastener_sizes
from rules.context.surroundings import line_of, lines_near, values_near, words_about, words_round
from rules.evaluate.tolerances import SLIGHT
from rules.evidence.inferences import recalled
from rules.families.materials.thread_pitch import pitch_of
from rules.families.tolerances import (
    MAX_SHANK_SHARE,
    OTHER_THREAD_SLACK,
    PITCH_SLACK,
    SAME_UNIT_FIGURE,
    STRESS_AREA_RANGE,
)
from rules.findings.phrasing import amount, how_far, is_printed_as
from rules.findings.review import Review
from rules.findings.rule import Finding, Severity, rule
from rules.knowledge.threads import Thread, threads
from rules.knowledge.word_lists import MATERIAL_WORDS


@rule("materials.stress-area", Severity.ERROR)
def stress_area(review: Review) -> Iterator[Finding]:
    for statement in review.calculation.statements:
        head = _head_of_pair(statement)
        printed_in = statement.unit or (_unit_in(head) if head else None)
        if not printed_in or printed_in.kind != unit("mm²").kind or not _is_stress_area(statement, head, review):
            continue
        assert statement.number
        area, around = statement.number.value * printed_in.size, words_round(statement)
        sizes = fastener_sizes(statement, review)
        if not sizes or not all(size.thread for size in sizes) or MATERIAL_WORDS.says(around, "threads.other_forms"):
            continue
        near = [] if statement.form == "table" else values_near(statement)
        printed = [pitch for other in near if (pitch := pitch_of(other))]
        coarse = MATERIAL_WORDS.says(around, "threads.coarse") or MATERIAL_WORDS.says(around, "threads.structural")
        choices = []
        for size in sizes:
            assert size.thread
            usual = (
                [size.thread.coarse]
                if coarse and not MATERIAL_WORDS.says(around, "threads.fine")
                else size.thread.pitches
            )
            # A pitch that is not standard is another rule's finding, and the area may follow either.
            standard = any(isclose(pitch, right, rel_tol=PITCH_SLACK) for pitch in printed for right in usual)
            pitches = [size.pitch] if size.pitch else printed if standard else usual + printed
            choices += [(size.thread, pitch) for pitch in pitches]
        slack = statement.number.step / 2 * printed_in.size
        if any(_may_be(area, slack, thread, pitch, bool(statement.formulas)) for thread, pitch in choices):
            continue
        thread, pitch = choices[0]
        expected = thread.stress_area(pitch) / printed_in.size
        yield Finding(
            f"{is_printed_as(statement)}. That of the thread {thread.designation(pitch)} is "
            f"{amount(expected, printed_in)}: {how_far(statement.number.value, expected)}.",
            statement,
            expected,
            guesses=recalled(thread.recalled),
            cause=_cause(area, thread, statement.printed),
        )


def _head_of_pair(statement: Statement) -> str:
    """A table of two columns is read as names and their values, so the head over a size's value is looked up here."""
    if statement.head or not any(designations(statement.symbol or statement.label)):
        return ""
    lines, own = list(lines_near(statement)), line_of(statement)
    for line in reversed(lines[: lines.index(own)] if own in lines else []):
        size, _, head = line.text.partition("\t")
        if not any(designations(size)):
            return "" if "\t" in head else head
    return ""


def _unit_in(head: str) -> Unit | None:
    found = (UnitScanner().match(head, gap.end()) for gap in re.finditer(r"[(\[, ]+", head))
    return next((match[0] for match in found if match and match[0].kind == unit("mm²").kind), None)


def _is_stress_area(statement: Statement, head: str, review: Review) -> bool:
    words = f"{statement.label} {statement.head} {head}"
    if not statement.number or statement.restates or not MATERIAL_WORDS.says(words, "threads.stress_area"):
        return False
    entry = review.ledger[statement]
    repeated = entry.trial and entry.trial.derivation.kind == "repeat"
    is_other = MATERIAL_WORDS.says(words_about(statement), "threads.other_areas")
    # An area that is solved for is the one required, and not that of any thread.
    line = line_of(statement)
    solved = line and re.search(rf"(?:[⟹⇒]|=>) ?[^\s=]+ ?= ?{re.escape(statement.number.text)}", line.text)
    return entry.status != "mismatch" and not (repeated or is_other or solved)


def _may_be(area: float, slack: float, thread: Thread, pitch: float, worked: bool) -> bool:
    most = max(
        thread.stress_area(pitch) * STRESS_AREA_RANGE[1],
        MAX_SHANK_SHARE * (1 + SAME_UNIT_FIGURE) * thread.shank_area * worked,
    )
    if thread.root_area(pitch) * STRESS_AREA_RANGE[0] - slack <= area <= most + slack:
        return True
    # It may be that of all the bolts.
    count = round(area / thread.stress_area(pitch))
    return count > 1 and isclose(area, count * thread.stress_area(pitch), rel_tol=SAME_UNIT_FIGURE)


def _cause(area: float, thread: Thread, printed: str) -> str | None:
    if isclose(area, thread.shank_area, rel_tol=SLIGHT):
        return f"{printed} is the area of the shank."
    for other in threads():
        if other.is_metric == thread.is_metric and isclose(
            area, other.stress_area(other.coarse), rel_tol=OTHER_THREAD_SLACK
        ):
            return f"{printed} is the stress area of {other.designation(other.coarse)}."
    return None
