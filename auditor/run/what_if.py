"""Assumed values: each check before and after them, and a finding for each check that they make fail."""

from collections.abc import Callable, Sequence

from auditor.config.catalogue import FAILS_IF_ASSUMED
from auditor.model import report, wording
from auditor.model.errors import SettingsError
from parsers.model.document import Place
from rules.checks.assumptions import Assumed, AssumptionError, parse_request, resolved
from rules.checks.check import is_sure
from rules.checks.what_if import Hold, Outcome, WhatIf
from rules.engine.judgement import Judgement

Locate = Callable[[Place], report.Location]

_NAMES_LISTED = 3
_HOLDS = {
    Hold.UNCHECKED: "could not be recomputed",
    Hold.RETYPED: "may be a changed value, typed in again",
    Hold.TYPED: "worked from typed numbers",
    Hold.LOOKED_UP: "kept as looked up",
}


def require_well_formed(texts: Sequence[str]) -> None:
    try:
        for text in texts:
            parse_request(text)
    except AssumptionError as error:
        raise SettingsError(str(error)) from error


def what_if(texts: Sequence[str], judgement: Judgement, locate: Locate) -> tuple[report.WhatIf, list[report.Finding]]:
    """Raises SettingsError if an assumption does not fit the package."""
    ledger, grader = judgement.review.ledger, judgement.grader
    try:
        requests = map(parse_request, dict.fromkeys(texts))
        assumed = [each for one in requests for each in resolved(one, ledger, lambda at: wording.place(locate(at)))]
    except AssumptionError as error:
        raise SettingsError(str(error)) from error
    values: dict[int, float] = {}
    for each in assumed:
        if values.setdefault(each.statement.index, each.value) != each.value:
            raise SettingsError(f'cannot assume "{each.request.text}": {each.statement.name} is assumed already')

    carrier = WhatIf(ledger, list(grader.corrected), grader.corrections, values)
    outcomes = [carrier.outcome(row.check, grader.corrected[row.check]) for row in grader.table]
    assumptions = tuple(_assumption(each, judgement, locate) for each in assumed)
    checks = tuple(_check(row.name, outcome, locate) for row, outcome in zip(grader.table, outcomes, strict=True))
    findings = [
        _finding(outcome, check, assumptions)
        for outcome, check in zip(outcomes, checks, strict=True)
        if (check.verdict_before, check.verdict_after) == ("pass", "fail")
    ]
    return report.WhatIf(assumptions=assumptions, checks=checks), findings


def _assumption(assumed: Assumed, judgement: Judgement, locate: Locate) -> report.Assumption:
    statement = assumed.statement
    unit = judgement.review.ledger[statement].unit
    return report.Assumption(
        text=assumed.request.text,
        name=statement.name,
        printed=statement.value or 0,
        assumed=float(f"{assumed.value:.10g}"),
        unit=unit.text or None if unit else None,
        location=locate(statement.place),
    )


def _check(name: str, outcome: Outcome, locate: Locate) -> report.AssumedCheck:
    before, after, doubted = outcome.before, outcome.after, outcome.is_in_doubt
    notes = [f"{_listed(names)}: {_HOLDS[hold]}" for hold in Hold if (names := outcome.held.get(hold))]
    known = after or (None if doubted else before)
    return report.AssumedCheck(
        name=name,
        reach=("in part" if doubted else "followed") if after else ("not followed" if doubted else "unchanged"),
        margin_before=_tidy(before.margin),
        margin_after=_tidy(known.margin) if known else None,
        verdict_before="pass" if before.passes else "fail",
        verdict_after=None if known is None else "pass" if known.passes else "fail",
        note="; ".join(notes) or None,
        location=locate(outcome.check.place),
    )


def _tidy(margin: float | None) -> float | None:
    return None if margin is None else float(f"{margin:.10g}")


def _listed(names: Sequence[str]) -> str:
    names = list(dict.fromkeys(names))
    rest = len(names) - _NAMES_LISTED
    return ", ".join(names[:_NAMES_LISTED]) + (f" and {rest} more" if rest > 0 else "")


def _finding(outcome: Outcome, check: report.AssumedCheck, assumptions: Sequence[report.Assumption]) -> report.Finding:
    margins = wording.margin(check.margin_before), wording.margin(check.margin_after)
    shift = f": its margin goes from {margins[0]} to {margins[1]}" if all(margins) else ""
    texts = " and ".join(dict.fromkeys(each.text for each in assumptions))
    message = f"Assuming {texts}, “{check.name}” fails{shift}."
    doubts = [check.note or ""] if outcome.is_in_doubt else []
    doubts += [] if is_sure(outcome.check) else [str(guess) for guess in outcome.check.guesses]
    return report.Finding(
        rule=FAILS_IF_ASSUMED.id,
        severity="warning" if doubts else "critical",
        message=message + (f" This is not certain: {'; '.join(doubts)}." if doubts else ""),
        location=check.location,
        related=tuple(
            report.Related(message=wording.assumption_sentence(each), location=each.location) for each in assumptions
        ),
    )
