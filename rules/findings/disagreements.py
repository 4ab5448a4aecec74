"""The finding for a value that a trial does not bear out, in the words that every such rule shares."""

from parsers.model.calculation import Statement
from parsers.model.numbers import shown
from rules.findings.cell_differences import in_the_cell
from rules.findings.phrasing import amount, how_far, inputs_of, is_printed_as, working
from rules.findings.rule import Finding, Severity
from rules.verify.derivation import Trial
from rules.verify.ledger import Ledger
from rules.verify.region_trials import is_of_region
from rules.verify.rounded import rounded_as_said
from rules.verify.slip_search import is_recalculated, slip_behind

NOT_RECALCULATED = "The worksheet was not recalculated after an input changed."


def disagreement(statement: Statement, trial: Trial, ledger: Ledger, source: str) -> Finding:
    """`source` is what gives the other value: "its formula", "eq. 3-49"."""
    assert trial.size and trial.view and statement.value is not None
    expected = trial.size.value
    gives = f"{source[:1].upper()}{source[1:]} give{'' if source.endswith('numbers') else 's'}"
    value = amount(expected, statement.unit or trial.view.unit, statement)
    if upheld := _upheld(statement, trial, ledger):
        return Finding(
            f"{is_printed_as(statement)}, which agrees with {upheld.derivation.source}. {gives} {value}, so it is the "
            "working that is misprinted.",
            statement,
            expected,
            Severity.WARNING,
            working=working(statement, trial, ledger),
            related=inputs_of(trial, ledger.calculation.statements),
            effect="None on the checks: the value is right.",
            trial=trial,
        )
    if statement.rounded:
        expected = rounded_as_said(statement, expected)
        value += f", which rounds {statement.rounded} to {shown(expected)}"
    return Finding(
        f"{is_printed_as(statement)}. {gives} {value}: {how_far(statement.value, expected)}.",
        statement,
        expected,
        working=working(statement, trial, ledger),
        related=inputs_of(trial, ledger.calculation.statements),
        cause=_cause(statement, trial, ledger),
        trial=trial,
    )


def _upheld(statement: Statement, trial: Trial, ledger: Ledger) -> Trial | None:
    """The standard's own equation, if that gives the value which its printed working does not."""

    def is_other_case(standard: Trial) -> bool:
        """A misprint puts one symbol for its like. The shank's diameter for the thread's area is no misprint."""
        own, its = set(trial.derivation.inputs), set(standard.derivation.inputs)
        lost, gained = ({ledger.calculation.statements[at].kind for at in only} for only in (own - its, its - own))
        return bool(lost and gained) and lost.isdisjoint(gained)

    others = ledger[statement].decisive if trial.derivation.kind in ("formula", "substitution") else ()
    agreeing = (t for t in others if t.derivation.kind == "standard" and t.agrees and not t.is_tentative)
    return next((standard for standard in agreeing if not is_other_case(standard)), None)


def _cause(statement: Statement, trial: Trial, ledger: Ledger) -> str | None:
    """The likely slip. A cell's own formula always shows the cause."""
    if is_of_region(statement, trial):
        return NOT_RECALCULATED
    slip = slip_behind(statement, trial, ledger)
    if is_recalculated(statement):
        words = slip.words if slip else None
        return in_the_cell(statement, trial.derivation.formula, words, ledger.calculation.statements)
    return f"{statement.number.text} comes out when {slip.words}." if slip and statement.number else None
