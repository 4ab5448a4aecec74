"""Puts every rule's findings to the weighing of evidence, and keeps back those that it does not bear."""

from collections import Counter
from collections.abc import Mapping, Sequence

from parsers.model.evidence import Guesses, Parsed
from parsers.support.records import replace
from rules.evidence.inferences import Inferred
from rules.evidence.weighing import Weighing
from rules.findings.rule import Finding, Rule, Severity
from rules.findings.tolerances import HABIT_FROM
from rules.verify.record import Record


def admitted(
    findings: Sequence[Finding], rules: Mapping[str, Rule], record: Record
) -> tuple[list[Finding], list[Finding]]:
    """Those that stand and those that do not, each with its weighing. A note that does not stand is dropped."""
    counts = Counter(rule for rule, _ in {(finding.rule, finding.message) for finding in findings})
    scanned = {passage.place for passage in record.ledger.calculation.passages if passage.recognised}
    standing: list[Finding] = []
    withheld: list[Finding] = []
    for finding in findings:
        rule, guesses = rules[finding.rule], finding.guesses
        if rule.rests_on:
            guesses += rule.rests_on.of()
            guesses += Inferred.HABIT.of(counts[rule.id]) if counts[rule.id] >= HABIT_FROM else ()
        if not finding.subject and finding.place in scanned:
            guesses += Parsed.SCAN.of()
        weighed = replace(finding, weighing=_weighing(finding, guesses, record))
        if weighed.weighing.stands:
            standing.append(weighed)
        elif (finding.severity or rule.severity) is not Severity.INFO:
            withheld.append(weighed)
    return standing, withheld


def _weighing(finding: Finding, guesses: Guesses, record: Record) -> Weighing:
    subject, ratio = finding.subject, finding.ratio
    if subject and finding.trial:
        return record.weigh(subject, finding.trial, guesses)
    if guesses and ratio is None and subject and subject.value and finding.expected and not finding.is_explained:
        ratio = subject.value / finding.expected
    return record.weigh_claim([*filter(None, [subject]), *finding.compares], guesses, ratio)
