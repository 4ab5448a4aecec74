"""What changed between two revisions of a package, although pages and rows have moved."""

from collections import defaultdict, deque
from collections.abc import Callable, Hashable, Sequence
from typing import TypeVar

from auditor.config.catalogue import STALE_WAIVER
from auditor.model.fingerprints import identity, reading_order, subject_of, without_numbers
from auditor.model.report import Comparison, DocumentReport, Finding, InputChange, Value

T = TypeVar("T")
Keys = tuple[Hashable, ...]
"""Ways to recognise something, from the surest to the loosest. None where a way does not apply."""


def compare(old: DocumentReport, new: DocumentReport) -> Comparison:
    values = _match(old.values, new.values, _value_keys, _value_keys)
    before, after = _findings(old), _findings(new)
    # A finding is known by the value that it is about, so both sides name that by its position in the new revision.
    findings = _match(
        before,
        after,
        lambda finding: _finding_keys(finding, values.get(finding.subject) if finding.subject is not None else None),
        lambda finding: _finding_keys(finding, finding.subject),
    )
    gone = [finding for index, finding in enumerate(before) if index not in findings]
    fixed = [finding for finding in gone if _is_fixed(finding, old, new, values)]
    still_open = {after[index].fingerprint for index in findings.values()}
    return Comparison(
        path=old.path,
        sha256=old.sha256,
        fixed=tuple(fixed),
        unconfirmed=tuple(finding for finding in gone if finding not in fixed),
        still_open=tuple(f for f in new.findings if f.fingerprint in still_open),
        new=tuple(f for f in new.findings if f.fingerprint not in still_open and f.rule != STALE_WAIVER.id),
        inputs=_input_changes(old.values, new.values, values),
    )


def _match(
    old: Sequence[T], new: Sequence[T], old_keys: Callable[[T], Keys], new_keys: Callable[[T], Keys]
) -> dict[int, int]:
    """Positions in `new` by position in `old`. Each way of recognising pairs off, in order, what the surer left."""
    pairs: dict[int, int] = {}
    ways = zip(zip(*map(old_keys, old), strict=True), zip(*map(new_keys, new), strict=True), strict=False)
    for keys_before, keys_after in ways:
        taken = set(pairs.values())
        free: defaultdict[Hashable, deque[int]] = defaultdict(deque)
        for index, key in enumerate(keys_after):
            if index not in taken and key is not None:
                free[key].append(index)
        for index, key in enumerate(keys_before):
            if index not in pairs and free.get(key):
                pairs[index] = free[key].popleft()
    return pairs


def _value_keys(value: Value) -> Keys:
    symbol, label, section = identity(value)
    amount = (value.value, value.unit)
    return (
        (symbol, label, section, amount),
        (symbol, label, section),
        (symbol, label, amount),
        (symbol, label),
        (symbol, section) if symbol else None,
        (label, section) if label else None,
        (symbol, amount) if symbol else None,
    )


def _findings(document: DocumentReport) -> list[Finding]:
    findings = (f for f in (*document.findings, *document.waived) if f.rule != STALE_WAIVER.id)
    return sorted(findings, key=lambda finding: reading_order(finding.location))


def _finding_keys(finding: Finding, subject: int | None) -> Keys:
    return (
        (finding.rule, subject) if subject is not None else None,
        finding.fingerprint,
        (finding.rule, without_numbers(finding.message)) if subject is None else None,
        subject,
    )


def _is_fixed(finding: Finding, old: DocumentReport, new: DocumentReport, values: dict[int, int]) -> bool:
    """Whether the finding's absence shows anything: it does not if the value has dropped out of the audit."""
    was = subject_of(finding, old)
    if was is None or finding.subject is None:
        return new.complete and new.coverage.checked > 0
    if finding.subject not in values:
        return False
    now = new.values[values[finding.subject]]
    if was.status in ("verified", "mismatch"):
        return now.status == "verified"
    return now.status != "unchecked" or was.status == "unchecked"


def _input_changes(old: Sequence[Value], new: Sequence[Value], pairs: dict[int, int]) -> tuple[InputChange, ...]:
    earlier = {after: old[before] for before, after in pairs.items()}
    changes = []
    for index, now in enumerate(new):
        was = earlier.get(index)
        is_input = "input" in (now.status, was and was.status)
        if is_input and (was is None or (was.value, was.unit) != (now.value, now.unit)):
            changes.append(InputChange(before=was, after=now))
    changes += [
        InputChange(before=was) for index, was in enumerate(old) if index not in pairs and was.status == "input"
    ]
    return tuple(changes)
