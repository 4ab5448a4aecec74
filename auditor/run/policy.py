"""What the settings and waivers make of a document's findings."""

import math
from collections.abc import Sequence

from auditor.config.catalogue import LOW_COVERAGE, STALE_WAIVER, family
from auditor.config.settings import Settings
from auditor.config.waivers import Waiver
from auditor.model.fingerprints import digest, fingerprinted
from auditor.model.report import SEVERITIES, DocumentReport, Finding, Location
from auditor.run.waiver_matching import Lines, match_waivers

# Selecting a few rules must not turn an unread package into a pass. Ignoring these by name still works.
_ALWAYS_SELECTED = ("document.nothing-checked", LOW_COVERAGE.id)


def apply_policy(
    document: DocumentReport, settings: Settings, waivers: Sequence[Waiver] = (), lines: Lines = tuple
) -> DocumentReport:
    """`lines` is called only where a waiver may have been written under a heading that is no longer taken for one."""
    shortfall = _low_coverage(document, settings.min_coverage)
    findings = fingerprinted(document.model_copy(update={"findings": (*document.findings, *shortfall)}))
    in_force = {waiver.fingerprint: waiver for waiver in waivers if waiver.reason.strip()}
    matches = match_waivers(document.model_copy(update={"findings": findings}), waivers, lines)
    findings += tuple(_stale(waiver) for fingerprint, waiver in in_force.items() if fingerprint not in matches.used)
    reasons = {fingerprint: waiver.reason for fingerprint, waiver in in_force.items()} | matches.reasons

    kept = [_adjusted(f, settings, reasons.get(f.fingerprint)) for f in findings if _is_on(f.rule, settings)]
    kept.sort(key=lambda finding: -SEVERITIES.index(finding.severity))
    return document.model_copy(
        update={
            "findings": tuple(finding for finding in kept if finding.waiver is None),
            "waived": tuple(finding for finding in kept if finding.waiver is not None),
            "ignored": len(findings) - len(kept),
            "fail_on": settings.fail_on,
        }
    )


def _is_on(rule: str, settings: Settings) -> bool:
    """A rule's own name outranks its family's, and at equal rank ignoring wins."""
    if rule in settings.ignore:
        return False
    if rule in settings.select or rule in _ALWAYS_SELECTED:
        return True
    return family(rule) not in settings.ignore and (not settings.select or family(rule) in settings.select)


def _adjusted(finding: Finding, settings: Settings, reason: str | None) -> Finding:
    severity = settings.severities.get(finding.rule) or settings.severities.get(family(finding.rule))
    return finding.model_copy(update={"severity": severity or finding.severity, "waiver": reason})


def _low_coverage(document: DocumentReport, required: float) -> list[Finding]:
    coverage = document.coverage
    percent = coverage.percent
    basis = f"{coverage.checked} of {coverage.results} results were recomputed"
    unread = {part.location.page for part in document.not_read if part.kind in ("page", "failure")} - {None}
    if unread and document.pages:
        percent *= 1 - len(unread) / document.pages
        basis += f", and {len(unread)} of {document.pages} pages could not be read"
    if percent >= required:
        return []
    message = f"Only {math.floor(percent)} % of the package could be checked; {required:g} % is required: {basis}."
    return [Finding(rule=LOW_COVERAGE.id, severity="error", message=message, location=Location())]


def _stale(waiver: Waiver) -> Finding:
    return Finding(
        rule=STALE_WAIVER.id,
        severity="warning",
        message=f"Waiver {waiver.fingerprint} matches no finding: the fault was mended, or its numbers have changed.",
        working=(f"It waived {waiver.rule}: {waiver.finding}", f"Its reason: {waiver.reason}"),
        location=Location(),
        fingerprint=digest(f"{STALE_WAIVER.id}\n{waiver.fingerprint}"),
    )
