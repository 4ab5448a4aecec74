"""Sets each finding's severity, and says what its correction does to the package's checks."""

from collections.abc import Mapping, Sequence
from functools import cached_property

from parsers.model.calculation import Statement
from parsers.model.evidence import Parsed
from parsers.model.numbers import shown
from parsers.model.units import unit
from parsers.support.records import replace
from rules.checks.check import Assessment, Check, assess, is_sure, printed_amounts
from rules.checks.consequence import Change, Consequences
from rules.checks.dependencies import FACTOR, Ancestry
from rules.checks.table import Row, rows_of
from rules.checks.uses import Uses
from rules.evaluate.tolerances import SLIGHT
from rules.findings.rule import Finding, Severity
from rules.findings.tolerances import MAX_JOINT_SLIPS
from rules.verify.ledger import Ledger

_SECTION_PROPERTIES = tuple(unit(text).kind for text in ("mm²", "mm³", "mm⁴"))
"""A larger section is heavier as well as stronger, so only the checks can say which side an error is on."""


class Grader:
    """Gives findings their severity and effect, by correcting them and assessing the checks again.

    `findings` are all that the rules gave; those that correct a value for certain are also applied together.
    """

    def __init__(self, ledger: Ledger, checks: Sequence[Check], findings: Sequence[Finding]) -> None:
        self.ledger = ledger
        printed = printed_amounts(ledger)
        self.printed = {c: found for c in checks if (found := assess(c.demand, c.capacity, printed))}
        self.corrected = dict(self.printed)
        self._consequences = None
        self._certain: dict[int, float] = {}
        if correcting := [finding for finding in findings if finding.subject and finding.expected is not None]:
            self._consequences = Consequences(ledger, checks)
            self._certain = {
                f.subject.index: f.expected
                for f in correcting
                if f.subject and f.expected is not None and _is_certain(f)
            }
            together = self._consequences.carried(self._certain)
            self.corrected |= {change.check: change.after for change in self._consequences.changes(together)}

    @cached_property
    def _ancestry(self) -> Ancestry:
        return Ancestry(self.ledger)

    @cached_property
    def _uses(self) -> Uses:
        return Uses(self.ledger)

    @property
    def corrections(self) -> Mapping[int, float]:
        """The right value of each statement that is certainly wrong, in its printed unit."""
        return self._certain

    @cached_property
    def table(self) -> list[Row]:
        return rows_of(list(self.printed), self._ancestry) if self.printed else []

    @cached_property
    def governing(self) -> Check | None:
        """The check of strength or service with the least margin once everything is corrected."""
        checks = [row.check for row in self.table if row.kind != "geometry"]
        margins = [(margin, check) for check in checks if (margin := self.corrected[check].margin) is not None]
        return min(margins, key=lambda pair: pair[0])[1] if margins else None

    def graded(self, finding: Finding, usual: Severity) -> Finding:
        subject, severity, effect = finding.subject, finding.severity or usual, finding.effect
        if subject and subject.value is not None and finding.expected is not None and self._consequences:
            values = self._consequences.carried({subject.index: finding.expected})
            changes = self._consequences.changes(values)
            if not _is_certain(finding) and subject.index not in self._certain:
                found, words = severity, _supposed(changes)
            else:
                found, words = self._judged(subject, finding.expected, values, changes)
                if finding.unsafe and found is Severity.WARNING:
                    found, words = Severity.ERROR, "On the unsafe side, although no printed check is the worse for it."
            severity, effect = finding.severity or found, effect or words
        weighing, message = finding.weighing, finding.message
        at_most = Severity.CRITICAL if weighing.is_sound else Severity.ERROR
        if weighing.unconfirmed:
            at_most = Severity.WARNING
            message += f" This is not certain: {'; '.join(map(str, weighing.unconfirmed))}."
        severity = min(severity, finding.at_most, at_most, key=lambda level: level.rank)
        return replace(finding, severity=severity, effect=effect, message=message)

    def _judged(
        self, subject: Statement, expected: float, values: Mapping[int, float], changes: Sequence[Change]
    ) -> tuple[Severity, str | None]:
        worse = sorted((change for change in changes if change.worse), key=lambda change: change.after.margin or 0)
        # A check that fails as printed has a finding of its own.
        passing = [c for c in worse if c.before.passes and c.check.stated is not False]
        broken = [change for change in passing if not self.corrected[change.check].passes and is_sure(change.check)]
        broken = [change for change in broken if not change.after.passes or self._tips(subject, change.check)]
        slight = abs((subject.value or 0) - expected) < SLIGHT * abs(expected)
        if broken:
            first = min(broken, key=lambda change: bool(change.check.guesses))
            alone = not first.after.passes
            after = first.after if alone else self.corrected[first.check]
            how = "Corrected" if alone else "Corrected together with the other slips"
            numbers = f"{_amount(after.capacity.value, after)} against {_amount(after.demand.value, after)}"
            if first.check.ratio:
                is_factor = first.check.ratio == FACTOR
                ratio, limit = (after.capacity, after.demand) if is_factor else (after.demand, after.capacity)
                numbers = f"a {first.check.ratio} of {shown(ratio.value, 3)} against {shown(limit.value, 3)}"
            others = ""
            if more := len({self._row_of(change.check) for change in broken}) - 1:
                others = " So does 1 more check." if more == 1 else f" So do {more} more checks."
            return (
                Severity.INFO if slight else Severity.ERROR if first.check.guesses else Severity.CRITICAL,
                f"{how}, “{first.check.name}” fails, with {numbers}{_shift(first, after.margin)}.{others}",
            )
        if slight:
            return Severity.INFO, None
        if worse:
            first = worse[0]
            verdict = "still passes" if first.after.passes else "fails" if first.before.passes else "fails by more"
            if first.after.passes != self.corrected[first.check].passes:
                rescued = f", but {'fails' if first.after.passes else 'passes'} once the other slips are corrected too"
            else:
                rescued = ""
            words = f"On the unsafe side. “{first.check.name}” {verdict}{_shift(first, first.after.margin)}{rescued}."
            return Severity.ERROR, words + self._governor(first.check)
        if self._flatters(subject, expected):
            words = "No printed check is the worse for it, but a part is then taken to be safer than it is."
            return Severity.ERROR, f"On the unsafe side. {words if changes else self._untraced(values)}"
        if better := [change for change in changes if change.better]:
            first = min(better, key=lambda change: change.after.margin or 0)
            verdict = "passes" if first.after.passes else "still fails"
            words = f"On the safe side. “{first.check.name}” {verdict}{_shift(first, first.after.margin)}."
            return Severity.WARNING, words + self._governor(first.check)
        safe = self._is_safe(values)
        side = {True: "On the safe side. ", False: "On the unsafe side. ", None: ""}[safe]
        if changes:
            words = f"No verdict changes: “{changes[0].check.name}” is governed by another value."
        else:
            words = self._untraced(values)
        return Severity.WARNING if safe else Severity.ERROR, side + words

    def _flatters(self, subject: Statement, expected: float) -> bool:
        """Whether it is an overstated strength or capacity, or an understated load."""
        side = self._ancestry.side(subject) if subject.kind not in _SECTION_PROPERTIES else None
        return side is not None and (abs(subject.value or 0) > abs(expected)) == (side == "capacity")

    def _untraced(self, values: Mapping[int, float]) -> str:
        """What is to be said of values that reach none of the checks which were recognised."""
        later = len(values) - 1
        feeds = f"It feeds {later} later value{'s' if later > 1 else ''}"
        if self._uses.may_reach_check(values):
            return (
                f"{f'{feeds}. ' if later else ''}Its effect on the checks could not be followed, so trace it by hand."
            )
        return f"{feeds}, and no printed check." if later else "No printed check uses it."

    def _row_of(self, check: Check) -> Check:
        """The printing of a check that the table lists."""
        return next((row.check for row in self.table if check in row.others), check)

    def _tips(self, subject: Statement, check: Check) -> bool:
        """Whether a check that the other slips leave standing fails with this one."""
        assert self._consequences
        others = {index: value for index, value in self._certain.items() if index != subject.index}
        changes = (
            self._consequences.changes(self._consequences.carried(others)) if len(others) < MAX_JOINT_SLIPS else ()
        )
        return all(change.after.passes for change in changes if change.check is check)

    def _governor(self, mentioned: Check) -> str:
        governing = self.governing
        if not governing or len(self.table) < 2:
            return ""
        margin = shown(self.corrected[governing].margin or 0, 3)
        is_same = self._row_of(governing) is self._row_of(mentioned)
        return " It governs the package." if is_same else f" “{governing.name}” governs, at {margin}."

    def _is_safe(self, values: Mapping[int, float]) -> bool | None:
        """By what the value is, or failing that by what it leads to. None if that says nothing, or both."""
        said = []
        for index, value in values.items():
            statement = self.ledger.calculation.statements[index]
            printed, side = abs(statement.value or 0), self._ancestry.side(statement)
            if side and abs(printed - abs(value)) > SLIGHT * abs(value):
                said.append((printed > abs(value)) == (side == "demand"))
        return said[0] if len(set(said)) == 1 else None


def _is_certain(finding: Finding) -> bool:
    """Whether its correction may be carried through to the checks as a fact."""
    return not finding.severity and all(
        guess.kind is Parsed.SCAN or finding.trial for guess in finding.weighing.unconfirmed
    )


def _supposed(changes: Sequence[Change]) -> str | None:
    """What would become of the checks, for a correction that only the author can confirm."""
    moved = [change for change in changes if change.worse] or [change for change in changes if change.better]
    if not moved:
        return None
    first = min(moved, key=lambda change: change.after.margin or 0)
    verdict = "passes" if first.after.passes else "fails"
    if first.before.passes == first.after.passes:
        verdict = f"still {verdict}"
    return f"With the other value, “{first.check.name}” {verdict}{_shift(first, first.after.margin)}."


def _amount(value: float, assessment: Assessment) -> str:
    unit = assessment.unit
    return f"{shown(value)} {unit.text}".strip() if unit else shown(value)


def _shift(change: Change, margin: float | None) -> str:
    if change.before.margin is None or margin is None:
        return ""
    return f": its margin goes from {shown(change.before.margin, 3)} to {shown(margin, 3)}"
