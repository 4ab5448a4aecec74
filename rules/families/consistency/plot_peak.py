"""The stress that is checked is lower than the peak of the stress plot it is read from.

The legend is read where the plot's text is in the document: a stress unit and a scale of evenly spaced values. A value
taken from one of the lower bands is an error. Nothing is said if the text explains why the peak is set aside.

Faulty:

    von Mises (MPa) 180 150 120 90 60 30 0.02
    Stress from the model, σ = 120 MPa

Sound:

    von Mises (MPa) 180 150 120 90 60 30 0.02
    Stress from the model, σ = 180 MPa
"""

import re
from collections.abc import Iterator, Sequence
from itertools import pairwise

from parsers.model.calculation import Passage
from parsers.model.units import Unit, UnitScanner, unit
from parsers.support.patterns import regex
from rules.checks.implied import size_of
from rules.context.tolerances import LABEL_LENGTH
from rules.families.tolerances import (
    BELOW_PEAK_SHARE,
    CAPTION_REACH,
    EXACT_MATCH,
    LEGEND_BLOCKS,
    LEGEND_LEAD,
    LEGEND_STEP_RANGE,
    LEGEND_TRAIL,
    MAX_CLAIMS,
    MIN_LEGEND_BANDS,
)
from rules.findings.phrasing import amount
from rules.findings.review import Review
from rules.findings.rule import Finding, Severity, rule
from rules.knowledge.roles import has_role
from rules.knowledge.word_lists import TERMS

_UNIT = regex(r"(?<!\w)(?:[kp]si|[MkG]?Pa|N/mm?(?:\^\{?2\}?|[²2]))(?!\w)")
_NUMBER = regex(r"(?<![\w.,])[0-9][0-9,]*(?:\.[0-9]+)?(?:[eE][-+][0-9]{1,3})?(?![\w.])")


@rule("consistency.plot-peak", Severity.ERROR)
def plot_peak(review: Review) -> Iterator[Finding]:
    passages, reported = review.calculation.passages, set()
    for at, passage in enumerate(passages):
        legend = _legend(passages[at : at + LEGEND_BLOCKS]) if TERMS.says(passage.text, "plots.stress") else None
        if not legend:
            continue
        scale, found, end = legend
        around = passages[max(0, at - LEGEND_LEAD) : at + end + LEGEND_TRAIL]
        below = review.calculation.statements[passages[at + end].position :][:CAPTION_REACH]
        above = review.calculation.statements[max(0, passage.position - LEGEND_LEAD) : passage.position]
        stresses = [
            value
            for value in (*below, *reversed(above))
            if value.unit and value.value and value.section is passage.section and has_role(value, "stress")
            if not review.ledger[value].trial
            and not TERMS.says(value.label, "checks.not_acting")
            and value.form != "table"
        ]
        peak = scale[0] * found.size
        if not stresses or any(TERMS.says(near.text, "plots.excused") for near in around):
            continue
        stress = stresses[0]
        if (
            stress.unit
            and stress.index not in reported
            and all(size_of(value) < BELOW_PEAK_SHARE * peak for value in stresses)
        ):
            reported.add(stress.index)
            on_band = any(abs(size_of(stress) - band * found.size) <= EXACT_MATCH * size_of(stress) for band in scale)
            band = ", one of the lower bands of the plot" if on_band else ""
            yield Finding(
                f"{stress.name} is taken as {stress.printed}{band}, but "
                f"the plot's legend peaks at {amount(scale[0], found)}. The package does not say why the peak may be "
                "set aside.",
                stress,
                peak / stress.unit.size,
                Severity.ERROR if on_band else Severity.WARNING,
                related=(("The legend", passage.place),),
            )


def _legend(passages: Sequence[Passage]) -> tuple[list[float], Unit, int] | None:
    """Its values from the top, its unit, and how many blocks after the first it runs on for."""
    text, end = passages[0].text, 0
    for passage in passages[1:]:
        if len(re.findall(r"[^\W\d]{3,}", passage.text)) > 2 or len(passage.text) > LABEL_LENGTH or "=" in passage.text:
            break
        text, end = f"{text} {passage.text}", end + 1
    spelled = next((m for m in reversed(list(_UNIT.finditer(text))) if _NUMBER.search(text, m.end())), None)
    first = _UNIT.search(text)
    for match in filter(None, (first, spelled)):
        numbers = [float(number.replace(",", "")) for number in _NUMBER.findall(text, match.end())[:MAX_CLAIMS]]
        found = UnitScanner().whole(match[0])
        for start in range(min(LEGEND_LEAD, len(numbers))):
            if found and found.kind == unit("MPa").kind and (scale := _even_run(numbers[start:])):
                return scale, found, end
    return None


def _even_run(numbers: Sequence[float]) -> list[float]:
    """The longest start of the list that rises or falls in equal steps, as far as rounding shows."""
    for count in range(len(numbers), MIN_LEGEND_BANDS - 1, -1):
        run = numbers[:count]
        step = (run[-1] - run[0]) / (count - 1)
        if step and all(
            LEGEND_STEP_RANGE[0] < (second - first) / step < LEGEND_STEP_RANGE[1] for first, second in pairwise(run)
        ):
            return sorted(run, reverse=True)
    return []
