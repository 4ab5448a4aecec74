"""Which findings the waivers cover, even where an earlier release described their faults otherwise.

A fingerprint is a hash of the fault's numbers and of its description: name, section, severity and message. The waiver
keeps the message, and the rest has few possibilities. So the old description is searched for: one that gives the old
hash with today's numbers proves that they are unchanged, and tells how serious the finding was when it was accepted.
"""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterator, Sequence
from functools import cached_property
from itertools import product

from auditor.config.waivers import Waiver
from auditor.model.fingerprints import Identity, about, content, fingerprint, identity, plain, reading_order
from auditor.model.folds import Folds
from auditor.model.report import SEVERITIES, DocumentReport, Finding, Location, Severity
from auditor.run.rewording import says_the_same, states_value
from parsers.support.records import dataclass

Lines = Callable[[], Sequence[tuple[Location, str]]]
"""Gives the text of the document, in reading order."""

_LONGEST_NAME = 14
"""In words."""
_LINES_ABOVE = 200
"""How far above a value its former heading is looked for."""


@dataclass(frozen=True, slots=True)
class Matches:
    reasons: dict[str, str]
    """By the fingerprint of each finding that is waived."""
    used: set[str]
    """The fingerprints of the waivers whose faults are still there."""


@dataclass(frozen=True, slots=True, eq=False)
class _Fault:
    """What one waiver may be for: a whole finding, or one place of a folded one."""

    finding: Finding
    whole: Finding
    repeats: Sequence[Finding] = ()
    is_whole: bool = False


@dataclass(frozen=True, slots=True)
class _Description:
    """How a fault was described when it was waived."""

    name: Identity | None
    severity: Severity
    ordinal: int


def match_waivers(document: DocumentReport, waivers: Sequence[Waiver], lines: Lines) -> Matches:
    """Entries without a reason waive nothing, but each keeps other waivers off its own fault."""
    listed = {waiver.fingerprint: waiver for waiver in sorted(waivers, key=lambda waiver: bool(waiver.reason.strip()))}
    present = {finding.fingerprint for finding in document.findings}
    reasons = {key: listed[key].reason for key in present & listed.keys() if listed[key].reason.strip()}
    used = present & listed.keys()
    lost = [waiver for key, waiver in listed.items() if key not in present]
    if not any(waiver.reason.strip() for waiver in lost):
        return Matches(reasons, used)

    search = _Search(document, lost, lines)
    found: dict[_Fault, tuple[Waiver, Severity]] = {}
    for waiver in lost:
        if not (match := search.fault_of(waiver)):
            continue
        fault, was = match
        has_own_entry = fault.is_whole and fault.whole.fingerprint in listed
        if not has_own_entry and (fault not in found or waiver.reason.strip()):
            found[fault] = waiver, was

    for finding in document.findings:
        own = {fault: match for fault, match in found.items() if fault.whole is finding}
        worst = SEVERITIES[max((SEVERITIES.index(was) for _, was in own.values()), default=0)]
        accepted = {
            fault: waiver
            for fault, (waiver, was) in own.items()
            if waiver.reason.strip() and _is_no_worse(fault, was, worst, document)
        }
        used |= {waiver.fingerprint for waiver in accepted.values()}
        if accepted and search.places_of(finding, list(own)) <= _places(list(accepted)):
            reason = "; ".join(dict.fromkeys(waiver.reason for waiver in accepted.values()))
            reasons.setdefault(finding.fingerprint, reason)
    return Matches(reasons, used)


def _places(faults: Sequence[_Fault]) -> set[int | None]:
    return {one.subject for fault in faults for one in (fault.finding, *fault.repeats)}


def _is_no_worse(fault: _Fault, was: Severity, worst: Severity, document: DocumentReport) -> bool:
    """A waiver does not tell whether the document or the release has raised a severity, so the slip's effect must.

    `worst` is the gravest that any place of the finding was, since a folded finding takes that severity.
    """
    now = SEVERITIES.index(fault.whole.severity)
    if now <= SEVERITIES.index(was):
        return True
    is_small_step = fault.whole.severity != "critical" and now == SEVERITIES.index(was) + 1
    is_inherited = now <= SEVERITIES.index(worst)
    return (is_small_step or is_inherited) and all(_is_harmless(f, document) for f in (fault.finding, *fault.repeats))


def _is_harmless(finding: Finding, document: DocumentReport) -> bool:
    """Whether the value feeds nothing, or feeds checks of which none is the worse for its correction."""
    if finding.subject is None or finding.expected is None:
        return False
    fed = {finding.subject}
    while more := {p for p, value in enumerate(document.values) if p not in fed and fed.intersection(value.inputs)}:
        fed |= more
    checks = [check for check in document.checks if fed.intersection(check.values)]
    if not checks:
        return len(fed) == 1
    return all(check.margin and check.corrected_margin and check.corrected_margin >= check.margin for check in checks)


class _Search:
    def __init__(self, document: DocumentReport, waivers: Sequence[Waiver], lines: Lines) -> None:
        self._document, self._read_lines, self._folds = document, lines, Folds(document)
        self._alike = Counter((waiver.rule, *about(waiver.finding, ("", "", ""))) for waiver in waivers)
        self._faults: defaultdict[str, list[_Fault]] = defaultdict(list)
        for whole in document.findings:
            repeats = self._folds.repeats(whole)
            parts = self._folds.elsewhere(whole)
            if repeats:
                parts.append(whole)
            self._faults[whole.rule] += [_Fault(whole, whole, repeats, is_whole=True)]
            self._faults[whole.rule] += [_Fault(part, whole) for part in parts]
        for faults in self._faults.values():
            faults.sort(key=lambda fault: reading_order(fault.finding.location))

    def fault_of(self, waiver: Waiver) -> tuple[_Fault, Severity] | None:
        """The fault that the waiver was written for, and the severity that it had."""
        faults = [fault for fault in self._faults[waiver.rule] if self._may_be(waiver, fault)]
        alike = max(len(faults), self._alike[(waiver.rule, *about(waiver.finding, ("", "", "")))])
        for sections in (self._own_section, self._parts_of_section, self._lines_above):
            found = {fault: old for fault in faults if (old := self._description(waiver, fault, sections, alike))}
            if found:
                return self._only_one(found)
        return None

    def places_of(self, finding: Finding, matched: Sequence[_Fault]) -> set[int | None]:
        """The values that must each be waived for the finding to be."""
        others = self._folds.repeats(finding)
        if any(fault.finding.subject != finding.subject for fault in matched):
            # The waivers show that this finding is folded, so every related value of its kind is one of its places.
            others += [other for other in self._folds.elsewhere(finding) if other.unit == finding.unit]
        return {finding.subject, *(other.subject for other in others)} | _places(matched)

    def _may_be(self, waiver: Waiver, fault: _Fault) -> bool:
        finding = fault.finding
        # The search is dear, so it is spared where only today's message has the printed value.
        is_stated = states_value(waiver.finding, finding)
        if finding is fault.whole:
            if not is_stated and states_value(finding.message, finding):
                return False
            return says_the_same(waiver.finding, finding, self._document, 1 + len(self._folds.elsewhere(finding)))
        # A further place has no message of its own, so the old one need only agree with its numbers.
        bare = finding.model_copy(update={"message": ""})
        return is_stated and says_the_same(waiver.finding, bare, self._document)

    def _description(
        self, waiver: Waiver, fault: _Fault, sections: Callable[[int], Sequence[str]], alike: int
    ) -> _Description | None:
        position = fault.finding.subject
        names: Sequence[Identity | None] = [None]
        if position is not None:
            symbol, label, _ = identity(self._document.values[position])
            former = list(dict.fromkeys(_former_names(symbol, label, waiver.finding)))
            if sections == self._lines_above:
                former = list(dict.fromkeys([*former, *product((symbol,), self._labels_on_line(position))]))
            names = [None, *((*name, section) for section in sections(position) for name in former)]
        for name in names:
            said = about(waiver.finding, name)
            for severity in SEVERITIES:
                text = content(fault.finding, severity, said, fault.repeats)
                for ordinal in range(1, alike + 1):
                    if fingerprint(text, ordinal) == waiver.fingerprint:
                        return _Description(name, severity, ordinal)
        return None

    def _only_one(self, found: dict[_Fault, _Description]) -> tuple[_Fault, Severity] | None:
        """None if the old description could as well be of another value, faulty or mended."""
        values, old = self._document.values, next(iter(found.values()))
        names = {f: None if f.finding.subject is None else identity(values[f.finding.subject]) for f in found}
        faults = [fault for fault in found if names[fault] == old.name] or list(found)
        if len({names[fault] for fault in faults}) > 1 or old.ordinal > len(faults):
            return None
        fault = faults[old.ordinal - 1]
        name = names[fault]
        if name and old.name and name != old.name:
            rivals = {old.name, (*name[:2], old.name[2])} - {name}
            if any(identity(value) in rivals for value in values):
                return None
        return fault, old.severity

    def _own_section(self, position: int) -> Sequence[str]:
        return [plain(self._document.values[position].section)]

    def _parts_of_section(self, position: int) -> Sequence[str]:
        return ["", *_runs(self._own_section(position)[0])]

    def _lines_above(self, position: int) -> Sequence[str]:
        """Back to the last value of the same name, since a heading above that one would be that one's."""
        values = self._document.values
        value = values[position]
        name = value.symbol, value.label, value.unit
        start = max((p + 1 for p, v in enumerate(values[:position]) if (v.symbol, v.label, v.unit) == name), default=0)
        here, floor = reading_order(value.location), reading_order(values[start - 1].location) if start else ()
        lines = [text for location, text in self._lines if floor < reading_order(location) <= here]
        # Where places have no order, as in a workbook, every line counts as above.
        near = lines[-_LINES_ABOVE:] if any(here) else lines
        taken = {plain(values[start - 1].section)} if start else set()
        titles = [other.section for other in values[start : position + 1]]
        titles += [part for text in near for part in (text, text.rstrip(": "), text.partition("\t")[0])]
        short = (plain(title) for title in reversed(titles) if len(title.split()) <= _LONGEST_NAME)
        return [title for title in dict.fromkeys(short) if title not in taken]

    def _labels_on_line(self, position: int) -> list[str]:
        """The ways in which the value's own line may have been cut into a label."""
        value = self._document.values[position]
        here = reading_order(value.location)[:2]
        own = [text for location, text in self._lines if reading_order(location)[:2] == here and value.printed in text]
        named = [text for text in own if (value.symbol or value.label) in text]
        return [run.rstrip(",:") for text in named for run in _runs(text)]

    @cached_property
    def _lines(self) -> Sequence[tuple[Location, str]]:
        return self._read_lines()


def _former_names(symbol: str, label: str, message: str) -> Iterator[tuple[str, str]]:
    """The symbols and labels under which a value may have been known. A message calls it by its label and symbol."""
    yield symbol, label
    yield from ((symbol, part) for part in ("", *_runs(label)))
    for sentence in message.split(". "):
        words = sentence.split()[: _LONGEST_NAME + 1]
        for count, following in enumerate(words):
            former = plain(" ".join(words[:count]))
            is_akin = bool(former and label) and (f" {former} " in f" {label} " or f" {label} " in f" {former} ")
            if symbol and symbol in (following, *words[count - 1 : count]):
                yield from product((symbol, ""), (former,))
            elif is_akin:
                yield from product((symbol, "", following), (former,))


def _runs(text: str) -> list[str]:
    """Each beginning and each ending of the text, in whole words."""
    words = text.split()[:_LONGEST_NAME]
    return [plain(" ".join(part)) for cut in range(1, len(words)) for part in (words[:cut], words[cut:])]
