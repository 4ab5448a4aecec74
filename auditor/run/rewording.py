"""Whether an earlier message and a finding state the same numbers, in whatever words."""

import re
from collections.abc import Iterable
from math import isclose

from auditor.model.fingerprints import numbers_in, without_places
from auditor.model.report import DocumentReport, Finding
from auditor.model.streams import printable

_FIGURE = re.compile(r"\b\w*[\d_]\w*(?:[.,]\d+)*|(?<=[^.] )[A-Z]+\b")
"""A number, or a word that reads as a symbol or a class."""
_FIGURES_THAT_IDENTIFY = 2
_NAMING_CHECKS = ("verdict.", "consistency.summary-")
_QUOTED = re.compile("“[^”]*”")


def says_the_same(message: str, finding: Finding, document: DocumentReport, places: int = 1) -> bool:
    """`places` is the number of places that the finding stands for, which its message may count."""
    now = printable(finding.message)
    if finding.rule.startswith(_NAMING_CHECKS):
        # The name of a check is ours, and may hold the number of a heading or of a symbol.
        message, now = (_QUOTED.sub("", text) for text in (message, now))
    if without_places(message) == without_places(now):
        return True
    if finding.subject is None:
        figures = _FIGURE.findall(without_places(message))
        names = {check.name for check in document.checks} | {value.label for value in document.values}
        return (
            len(figures) >= _FIGURES_THAT_IDENTIFY
            and figures == _FIGURE.findall(without_places(now))
            and all((name in message) == (name in now) for name in names)
        )
    before, after = set(numbers_in(message)), set(numbers_in(now))
    known = _known_numbers(finding, document)
    if places > 1:
        known += [places, places - 1]
    dropped = [number for number in before if number not in after and not _rounds(number, [*known, *_read(after)])]
    added = [number for number in after if number not in before and not _rounds(number, [*known, *_read(before)])]
    # The fingerprint holds the right value. Without one, a number that is gone may have been the fault itself.
    return not added and (not dropped or finding.expected is not None)


def states_value(message: str, finding: Finding) -> bool:
    return finding.value is not None and any(_rounds(number, [abs(finding.value)]) for number in numbers_in(message))


def _known_numbers(finding: Finding, document: DocumentReport) -> list[float]:
    """Those that a message may mention or leave out, because they follow from what the fingerprint holds."""
    subject = document.values[finding.subject or 0]
    texts = [subject.symbol or "", subject.label, subject.section, subject.unit or "", *finding.working]
    known = _read(number for text in texts for number in numbers_in(text))
    value, expected = finding.value, finding.expected
    known += [abs(number) for number in (value, expected) if number is not None]
    if value and expected:
        ratios = abs(value / expected), abs(expected / value)
        known += [*ratios, *(100 * abs(ratio - 1) for ratio in ratios), abs(value - expected)]
    return known


def _read(numbers: Iterable[str]) -> list[float]:
    return [float(number.replace(",", "")) for number in numbers if number.count(".") <= 1]


def _rounds(number: str, known: Iterable[float]) -> bool:
    """Whether `number` is one of `known`, to its own decimals."""
    half_step = 0.5 * 10 ** -len(number.partition(".")[2])
    return any(isclose(read, other, abs_tol=half_step) for read in _read([number]) for other in known)
