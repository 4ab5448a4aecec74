"""The identity of a finding: what it says, apart from where it stands."""

import hashlib
import re
from collections import Counter

from auditor.model.report import DocumentReport, Finding, Location, Value

_PLACE = re.compile(r"\b(?:pages?|lines?|rows?)\s+\d+(?:(?:, | and | to |[-–])\d+\b(?!\.\d))*|![A-Z]{1,3}\d+\b")
_NUMBER = re.compile(r"\d+(?:[.,]\d+)*")
_NUMBERING = re.compile(r"^[\d.)\s]+")


def subject_of(finding: Finding, document: DocumentReport) -> Value | None:
    return None if finding.subject is None else document.values[finding.subject]


def identity(value: Value) -> tuple[str, str, str]:
    """Symbol, label and section, free of spacing and of numbering, which change when a package is rearranged."""
    label, section = (_NUMBERING.sub("", " ".join(text.casefold().split())) for text in (value.label, value.section))
    return value.symbol or "", label, section


def without_places(message: str) -> str:
    return _PLACE.sub("", message)


def without_numbers(message: str) -> str:
    return _NUMBER.sub("", without_places(message))


def reading_order(location: Location) -> tuple[float, ...]:
    return location.page or 0, location.line or 0, location.bbox[1] if location.bbox else 0


def fingerprinted(document: DocumentReport) -> tuple[Finding, ...]:
    """The document's findings, each with a fingerprint of its own. Findings that are alike are counted off."""
    findings = list(document.findings)
    seen: Counter[str] = Counter()
    for index, finding in sorted(enumerate(findings), key=lambda pair: reading_order(pair[1].location)):
        content = _content(finding, subject_of(finding, document))
        seen[content] += 1
        findings[index] = finding.model_copy(update={"fingerprint": digest(f"{content}\n{seen[content]}")})
    return tuple(findings)


def digest(content: str) -> str:
    return hashlib.sha256(content.encode("utf-8", "replace")).hexdigest()[:16]


def _content(finding: Finding, subject: Value | None) -> str:
    message = without_places(finding.message)
    # With a subject to name it, only the message's numbers count, so that a rewording does not end a waiver.
    about = [*identity(subject), *sorted(set(_NUMBER.findall(message)))] if subject else [message]
    numbers = ["" if number is None else f"{number:.6g}" for number in (finding.value, finding.expected)]
    # The severity counts: a slip that was accepted as harmless must come back if it now fails a check.
    return "\n".join([finding.rule, finding.severity, finding.unit or "", *numbers, *about])
