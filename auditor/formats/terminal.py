"""The report as text: each document's findings, worst first, and then one summary."""

import io
import math
from collections.abc import Collection, Sequence

from auditor.formats.screen import SEVERITY_STYLES, Screen, Span
from auditor.formats.screen_choice import screen_for
from auditor.model import wording
from auditor.model.report import Check, Comparison, DocumentReport, Finding, Report, Value, WhatIf

_STATUS_STYLES = {"verified": "green", "mismatch": "red", "unchecked": "yellow", "input": "dim"}
_KNOWN = ("followed", "unchanged")
_CHECKS_SHOWN = 12


def show(report: Report, sections: Collection[str] = (), screen: Screen | None = None) -> None:
    screen = screen or screen_for()
    for document in report.documents:
        _document(screen, document, sections)
        screen.line()
    if len(report.documents) > 1 or report.unreadable:
        _overview(screen, report)
    screen.line((wording.verdict(report), "bold green" if report.passed else "bold red"))
    screen.line(wording.coverage_sentence(report.coverage))
    hidden = {"unchecked": report.coverage.unchecked, "waived": len(report.waived)}
    if parts := [name for name, count in hidden.items() if count and not _wanted(name, sections)]:
        screen.line((f"To list the {' and '.join(parts)} ones, add --show {','.join(parts)}", "dim"))
    screen.line((wording.IMPRINT, "dim"))


def plain_text(report: Report, sections: Collection[str] = ()) -> str:
    file = io.StringIO()
    show(report, sections, screen_for(file))
    return file.getvalue()


def _wanted(section: str, sections: Collection[str]) -> bool:
    return section in sections or "all" in sections


def _document(screen: Screen, document: DocumentReport, sections: Collection[str]) -> None:
    facts = [wording.counted(document.pages, "page")] if document.pages else []
    facts += document.standards
    facts += [f"settings from {document.settings}"] if document.settings else []
    screen.line((document.path, "bold underline"), "; ".join(facts), gap="  ")
    screen.line((f"SHA-256 {document.sha256}", "dim"))

    for finding in document.findings + (document.waived if _wanted("waived", sections) else ()):
        _finding(screen, finding, document)
    if document.checks:
        _checks(screen, document.checks, everything=_wanted("checks", sections))
    if document.what_if:
        _what_if(screen, document.what_if)
    if document.previous:
        _comparison(screen, document.previous)
    if _wanted("values", sections):
        _values(screen, "Values", document.values)
    elif "unchecked" in sections:
        _values(screen, "Unchecked", [value for value in document.values if value.status == "unchecked"])
    if _wanted("reading", sections):
        screen.heading(f"Formulas as they were read ({len(document.readings)})")
        for reading in document.readings:
            screen.line((wording.place(reading.location), "dim"), reading.text, indent=2, gap="  ")
        if document.withheld:
            screen.heading(f"Disagreements that are not reported ({len(document.withheld)})")
        for held in document.withheld:
            screen.line((wording.place(held.location), "dim"), held.message, indent=2, gap="  ")
            screen.line(("Why not:", "bold"), f"{held.reason}.", indent=4)
    if omissions := wording.omissions(document):
        screen.line()
        for sentence in omissions:
            screen.line((sentence, "yellow"))


def _finding(screen: Screen, finding: Finding, document: DocumentReport) -> None:
    standing = wording.standing(finding, document)
    screen.line()
    screen.line(
        (finding.severity, SEVERITY_STYLES[finding.severity]),
        (finding.rule, "bold"),
        (wording.place(finding.location, document.path), "cyan"),
        (f"({standing})" if standing else "", "magenta"),
        gap="  ",
    )
    screen.line(finding.message, indent=2)
    for line in finding.working:
        screen.line((line, "dim"), indent=2)
    for label, text in wording.remarks(finding):
        screen.line((f"{label}:", "bold"), text, indent=2)


def _checks(screen: Screen, checks: Sequence[Check], everything: bool) -> None:
    """A long table is cut to the checks that fail, govern or come nearest to failing."""
    failing = sum(check.verdict == "fail" for check in checks)
    closest = sorted(range(len(checks)), key=lambda index: _urgency(checks[index]))
    shown = checks if everything else [checks[index] for index in sorted(closest[: max(_CHECKS_SHOWN, failing)])]
    cut = f" (the closest {len(shown)} of {len(checks)}; --show checks lists all)" if len(shown) < len(checks) else ""
    tables = {
        "Checks": [c for c in shown if c.kind != "geometry"],
        "Limits of geometry": [c for c in shown if c.kind == "geometry"],
    }
    for number, title in enumerate(title for title in tables if tables[title]):
        screen.heading(title + ("" if number else cut))
        _check_table(screen, tables[title])


def _check_table(screen: Screen, checks: Sequence[Check]) -> None:
    is_corrected = any(wording.margin(check.margin) != wording.margin(check.corrected_margin) for check in checks)
    rows: list[list[Span]] = [
        [
            check.name,
            *wording.check_sides(check),
            wording.check_utilisation(check),
            wording.check_safety_factor(check),
            wording.margin(check.margin),
            wording.margin(check.corrected_margin) if is_corrected else "",
            (wording.check_verdict(check), "green" if check.verdict == "pass" else "bold red"),
            wording.place(check.location),
        ]
        for check in checks
    ]
    numeric = ("Demand", "Capacity", "Utilisation", "Factor", "Margin", "Corrected")
    screen.table(("Check", *numeric, "Verdict", "Place"), rows, numeric)


def _urgency(check: Check) -> tuple[bool, bool, float]:
    margins = [margin for margin in (check.corrected_margin, check.margin) if margin is not None]
    return check.verdict == "pass", not check.governs, min(margins, default=math.inf)


def _what_if(screen: Screen, what_if: WhatIf) -> None:
    screen.heading(wording.what_if_sentence(what_if))
    for each in what_if.assumptions:
        screen.line(wording.assumption_sentence(each), (f"({wording.place(each.location)})", "dim"), indent=2)
    rows: list[list[Span]] = []
    for check in what_if.checks:
        *cells, words = wording.assumed_cells(check)
        style = "bold red" if check.verdict_after == "fail" else "green" if check.reach in _KNOWN else "yellow"
        rows.append([*cells, (words, style), check.note or ""])
    if rows:
        screen.line()
        screen.table(("Check", "Margin", "Assumed", "Verdict", "Note"), rows, ("Margin", "Assumed"))


def _comparison(screen: Screen, comparison: Comparison) -> None:
    screen.heading(wording.comparison_sentence(comparison))
    for standing, finding in wording.closed(comparison):
        style = "green" if standing == "fixed" else "yellow"
        screen.line(
            (standing, style), finding.rule, wording.place(finding.location, comparison.path), gap="  ", indent=2
        )
        screen.line(finding.message, indent=4)
    if comparison.inputs:
        screen.line()
        screen.table(
            ("Input", "Was", "Now", "Place"), list(map(wording.change_cells, comparison.inputs)), ("Was", "Now")
        )


def _values(screen: Screen, title: str, values: Sequence[Value]) -> None:
    screen.heading(f"{title} ({len(values)})")
    for value in values:
        detail = wording.value_detail(value)
        screen.line(
            (value.status, _STATUS_STYLES[value.status]),
            (wording.place(value.location), "cyan"),
            " = ".join(filter(None, (wording.value_name(value), wording.printed(value)))),
            (detail and f"({detail})", "dim"),
            indent=2,
            gap="  ",
        )


def _overview(screen: Screen, report: Report) -> None:
    rows: list[list[Span]] = [
        [
            document.path,
            *map(str, (document.coverage.verified, document.coverage.mismatch, document.coverage.unchecked)),
            (wording.document_verdict(document), "green" if document.passed else "red"),
        ]
        for document in report.documents
    ]
    rows += [[file.path, "", "", "", (f"Not read: {file.reason}", "red")] for file in report.unreadable]
    numeric = ("Verified", "Mismatched", "Unchecked")
    screen.line(("Summary", "bold"))
    screen.table(("Document", *numeric, "Outcome"), rows, numeric)
    screen.line()
