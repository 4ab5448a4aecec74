"""Folded findings: one finding that stands for the same slip in several places, and lists the others as related."""

from collections import defaultdict
from functools import cached_property

from auditor.model.report import DocumentReport, Finding, Location


class Folds:
    """Tells a related place that repeats a finding's slip from one that only explains it, such as an input."""

    def __init__(self, document: DocumentReport) -> None:
        self._document = document

    def repeats(self, finding: Finding) -> list[Finding]:
        """The finding as it would be at each related value that is wrong, and that no other finding reports."""
        values = self._document.values
        if finding.subject is None or values[finding.subject].status != "mismatch":
            return []
        return [other for other in self.elsewhere(finding) if values[other.subject or 0].status == "mismatch"]

    def elsewhere(self, finding: Finding) -> list[Finding]:
        """The finding as it would be at each related value that it may stand for: those that no finding is about."""
        if finding.subject is None:
            return []
        values = self._document.values
        places = dict.fromkeys(related.location for related in finding.related)
        positions = [position for place in places for position in self._unreported.get(place, ())]
        return [self._at(finding, p) for p in positions if p not in values[finding.subject].inputs]

    def _at(self, finding: Finding, position: int) -> Finding:
        value = self._document.values[position]
        expected = value.recomputed if value.status == "mismatch" else finding.expected
        own = {"value": value.value, "expected": None if finding.expected is None else expected, "unit": value.unit}
        return finding.model_copy(update=own | {"subject": position, "location": value.location, "related": ()})

    @cached_property
    def _unreported(self) -> dict[Location, list[int]]:
        reported = {finding.subject for finding in (*self._document.findings, *self._document.waived)}
        positions = defaultdict(list)
        for position, value in enumerate(self._document.values):
            if position not in reported:
                positions[value.location].append(position)
        return positions
