"""The phrases that all reports share."""

import math
from collections import Counter
from collections.abc import Iterable

from auditor.model.report import (
    NOTICE,
    SEVERITIES,
    AssumedCheck,
    Assumption,
    Check,
    Comparison,
    Coverage,
    DocumentReport,
    Finding,
    InputChange,
    Location,
    Report,
    Value,
    WhatIf,
)
from auditor.model.version import __version__

PRODUCT = f"calc-audit {__version__}"
IMPRINT = f"{PRODUCT}. {NOTICE}"
_WRITTEN_WHOLE_FROM, _WRITTEN_WHOLE_BELOW = 1000, 1e9
"""The sizes of number that are written with all their whole digits, and no exponent."""
_NEARLY_ONE = 1.005
_NEARLY_PASSING = 0.99
"""Above this, two decimals could round a failing margin up to 1.00."""
_PLACES_LISTED = 3
_SEVERITY_NOUNS = {"critical": "critical finding", "error": "error", "warning": "warning", "info": "note"}


def counted(count: int, noun: str) -> str:
    return f"{count} {noun}{'' if count == 1 else 's'}"


def place(location: Location, path: str | None = None) -> str:
    """Such as "lug.pdf, page 8, row 114". A heading and a quotation serve where there is nothing more exact."""
    numbered = {"page": location.page, "line": location.line, "cell": location.cell, "row": location.row}
    parts = [f"{name} {number}" for name, number in numbered.items() if number]
    if not (location.page or location.line or location.cell):
        parts += [f'{word} "{text}"' for word, text in (("under", location.heading), ("at", location.quote)) if text]
    return ", ".join([path, *parts] if path else parts)


def number(value: float | None) -> str:
    """Four significant figures, but never fewer than the whole part."""
    if value is None:
        return ""
    return f"{value:,.0f}" if _WRITTEN_WHOLE_FROM <= abs(value) < _WRITTEN_WHOLE_BELOW else f"{value:.4g}"


def amount(value: float | None, unit: str | None) -> str:
    return "" if value is None else f"{number(value)} {unit or ''}".strip()


def margin(value: float | None) -> str:
    """Two decimals, except that a margin just short of 1 is never shown as 1.00."""
    if value is None:
        return ""
    return f"{math.floor(value * 1000) / 1000:.3f}" if _NEARLY_PASSING < value < 1 else f"{value:,.2f}"


def printed(value: Value) -> str:
    digits = value.printed or ("" if value.value is None else f"{value.value:.10g}")
    return digits if not value.unit or digits.endswith(value.unit) else f"{digits} {value.unit}".strip()


def value_name(value: Value) -> str:
    if value.symbol and value.label and value.symbol not in value.label.split():
        return f"{value.label} ({value.symbol})"
    return value.label or value.symbol or "Unnamed value"


def value_detail(value: Value) -> str:
    recomputed = amount(value.recomputed, value.unit)
    return "; ".join(filter(None, (recomputed and f"recomputed as {recomputed}", value.reason)))


def remarks(finding: Finding) -> list[tuple[str, str]]:
    """What follows a finding's message and working, as labels and texts."""
    labelled = [("Likely cause", finding.cause), ("Effect", finding.effect)]
    labelled += [(f"See {place(other.location) or 'also'}", other.message) for other in finding.related]
    labelled.append(("Waived", finding.waiver))
    return [(label, text) for label, text in labelled if text]


def comment(finding: Finding) -> list[str]:
    """The whole of a finding, line by line."""
    return [finding.message, *finding.working, *(f"{label}: {text}" for label, text in remarks(finding))]


def placed_comment(finding: Finding) -> list[str]:
    """The comment with its place in front, for formats that have no field for a page or a cell."""
    message, *rest = comment(finding)
    where = place(finding.location)
    return [f"{where[:1].upper()}{where[1:]}: {message}" if where else message, *rest]


def title(finding: Finding) -> str:
    """Such as "Error, page 8, row 114 (bth1.equation-mismatch)"."""
    kind = f"Waived {finding.severity}" if finding.waiver else finding.severity.capitalize()
    return f"{place(finding.location, kind)} ({finding.rule})"


def tally(findings: Iterable[Finding]) -> str:
    counts = Counter(finding.severity for finding in findings)
    parts = [counted(counts[level], _SEVERITY_NOUNS[level]) for level in reversed(SEVERITIES) if counts[level]]
    return ", ".join(parts) or "no findings"


def verdict(report: Report) -> str:
    """The outcome in one sentence. It never says that a package is right, only what was and was not found."""
    parts = [tally(report.findings)]
    if report.waived:
        parts.append(f"{len(report.waived)} waived")
    if ignored := sum(document.ignored for document in report.documents):
        parts.append(f"{ignored} hidden by rules that are turned off")
    if report.unreadable:
        parts.append(f"{counted(len(report.unreadable), 'file')} could not be read")
    word = "Incomplete" if not report.complete else "Passed" if report.passed else "Failed"
    coverage = report.coverage
    if coverage.checked < coverage.unchecked:
        share = f"only {coverage.checked} of {counted(coverage.results, 'result')} could be checked"
        word, parts = ("Mostly unchecked", [share, *parts]) if report.passed else (word, [*parts, share])
    return f"{word}: {'; '.join(parts)}."


def document_verdict(document: DocumentReport) -> str:
    return verdict(Report(documents=(document,)))


def coverage_sentence(coverage: Coverage) -> str:
    return (
        f"{coverage.verified} verified, {coverage.mismatch} mismatched, {coverage.unchecked} unchecked "
        f"({math.floor(coverage.percent)} % of {counted(coverage.results, 'result')} checked); "
        f"{counted(coverage.inputs, 'input')} taken as given."
    )


def summary(document: DocumentReport) -> list[str]:
    """The verdict, and then how much it rests on."""
    comparison = [comparison_sentence(document.previous)] if document.previous else []
    comparison += [what_if_sentence(document.what_if)] if document.what_if else []
    return [document_verdict(document), coverage_sentence(document.coverage), *comparison, *omissions(document)]


def omissions(document: DocumentReport) -> list[str]:
    """The standards that were not applied; then what was not read, one sentence for each reason, with its places."""
    groups: dict[tuple[str, str], list[Location]] = {}
    for part in document.not_read:
        groups.setdefault((part.kind, part.reason), []).append(part.location)
    sentences = []
    if document.standards_not_applied:
        sentences.append(f"Cited and not applied, for want of rules: {', '.join(document.standards_not_applied)}.")
    for (kind, reason), locations in groups.items():
        where = _places(locations)
        if kind == "picture":
            where = ", ".join(filter(None, (counted(len(locations), "picture"), where)))
        label = {"note": "Note", "failure": "Not audited"}.get(kind, "Not read")
        sentences.append(f"{label}{f' ({where})' if where else ''}: {reason.rstrip('.')}.")
    return sentences


def _places(locations: list[Location]) -> str:
    pages = sorted({location.page for location in locations if location.page})
    if not pages:
        places = list(dict.fromkeys(filter(None, map(place, locations))))
        listed, rest = places[:_PLACES_LISTED], places[_PLACES_LISTED:]
        return "; ".join(listed) + (f" and {len(rest)} more" if rest else "")
    firsts = [page for page in pages if page - 1 not in pages]
    lasts = [page for page in pages if page + 1 not in pages]
    runs = [str(first) if first == last else f"{first}-{last}" for first, last in zip(firsts, lasts, strict=True)]
    return f"page{'s' if len(pages) > 1 else ''} {', '.join(runs)}"


def check_verdict(check: Check) -> str:
    text = "passes" if check.verdict == "pass" else "FAILS"
    if check.stated and check.stated != check.verdict:
        text += f", stated to {check.stated}"
    return text + (", governs" if check.governs else "")


def check_sides(check: Check) -> tuple[str, str]:
    """Its demand and capacity, unless they are only its ratio and that ratio's limit."""
    ratio = check.utilisation or check.safety_factor
    own = check.demand if check.utilisation else check.capacity
    if ratio and own and check.unit in (None, "%") and math.isclose(own / (100 if check.unit else 1), ratio):
        return "", ""
    return amount(check.demand, check.unit), amount(check.capacity, check.unit)


def check_utilisation(check: Check) -> str:
    """With its limit, where that is not 1."""
    return _beside_limit(check.utilisation, "at most", check.limit)


def check_safety_factor(check: Check) -> str:
    return _beside_limit(check.safety_factor, "at least", check.limit)


def _beside_limit(ratio: float | None, bound: str, limit: float | None) -> str:
    if ratio is None:
        return ""
    text = margin(ratio) if ratio <= 1 or ratio >= _NEARLY_ONE else f"{math.ceil(ratio * 1000) / 1000:.3f}"
    return text if limit in (None, 1) else f"{text} ({bound} {limit:.3g})"


def check_sentence(check: Check) -> str:
    margins = (
        ("utilisation", check_utilisation(check)),
        ("factor of safety", check_safety_factor(check)),
        ("margin", margin(check.margin)),
        ("once corrected", margin(check.corrected_margin)),
    )
    figures = ", ".join(f"{label} {text}" for label, text in margins if text)
    return f"{check.name}: {check_verdict(check)}" + (f" ({figures})" if figures else "")


def assumption_sentence(assumption: Assumption) -> str:
    was, now = (f"{each:,.6g} {assumption.unit or ''}".strip() for each in (assumption.printed, assumption.assumed))
    return f"{assumption.name} is taken as {now}, in place of {was}"


def what_if_sentence(what_if: WhatIf) -> str:
    texts = " and ".join(dict.fromkeys(each.text for each in what_if.assumptions))
    broken = sum((each.verdict_before, each.verdict_after) == ("pass", "fail") for each in what_if.checks)
    reaches = Counter[str](each.reach for each in what_if.checks)
    parts = {"followed": "followed", "in part": "followed in part", "not followed": "not followed"}
    counts = [
        f"{reaches[reach]} {words}" for reach, words in (parts | {"unchanged": "unchanged"}).items() if reaches[reach]
    ]
    if not counts:
        return f"Assuming {texts}: no check was recognised, so nothing shows the effect."
    failing = counted(broken, "check") if broken else "no check"
    among = " of those that could be followed" if reaches["not followed"] or reaches["in part"] else ""
    return f"Assuming {texts}: {failing}{among} would newly fail ({', '.join(counts)})."


def assumed_cells(check: AssumedCheck) -> tuple[str, str, str, str]:
    """A check's name, its margins before and after, and what becomes of it."""
    verdicts = {("pass", "fail"): "now FAILS", ("fail", "fail"): "still FAILS", ("fail", "pass"): "now passes"}
    words = (
        "not followed"
        if check.verdict_after is None
        else verdicts.get((check.verdict_before, check.verdict_after), "passes")
    )
    words += {"in part": ", followed only in part", "unchanged": ", unchanged"}.get(check.reach, "")
    return check.name, margin(check.margin_before), margin(check.margin_after), words


def comparison_sentence(comparison: Comparison) -> str:
    parts = [f"{len(comparison.fixed)} fixed", f"{len(comparison.still_open)} still open", f"{len(comparison.new)} new"]
    if comparison.unconfirmed:
        parts.append(f"{len(comparison.unconfirmed)} gone but not confirmed as fixed")
    return f"Since {comparison.path}: {', '.join(parts)}; {counted(len(comparison.inputs), 'input')} changed."


def standing(finding: Finding, document: DocumentReport) -> str | None:
    """Whether a finding is waived or, if an earlier revision was given, new since then."""
    if finding.waiver:
        return "waived"
    if document.previous is None:
        return None
    if finding in document.previous.new:
        return "new"
    return "still open" if finding in document.previous.still_open else None


def closed(comparison: Comparison) -> list[tuple[str, Finding]]:
    """The earlier revision's findings that are no longer reported, and what can be said of each."""
    return [("fixed", f) for f in comparison.fixed] + [("not confirmed", f) for f in comparison.unconfirmed]


def change_cells(change: InputChange) -> tuple[str, str, str, str]:
    """An input's name, old value, new value and place."""
    value = change.after or change.before
    return (
        value_name(value) if value else "",
        printed(change.before) if change.before else "(added)",
        printed(change.after) if change.after else "(removed)",
        place(change.after.location) if change.after else "",
    )
