"""A formula names the yield strength, but its number comes from the tensile strength.

Where the section gives no yield strength, the formula may only be mislabelled, and the finding is a warning. Where it
gives one and the tensile strength was used all the same, the severity follows from the correction. The opposite swap is
reported too.

Faulty:

    Tensile strength, Rm = 520 MPa
    Shear strength, τu = 0.58 × fy = 301.6 MPa

Sound:

    Tensile strength, Rm = 520 MPa
    Yield strength, fy = 355 MPa
    Shear strength, τy = 0.58 × fy = 205.9 MPa
"""

from collections.abc import Iterator

from parsers.model.calculation import Statement
from parsers.model.expression import Expr, Name, Ref, rebuilt, walk
from parsers.model.names import key_of
from parsers.support.records import replace
from rules.bind.tolerances import MAX_ALTERNATIVES
from rules.findings.disagreements import disagreement
from rules.findings.phrasing import mention, working
from rules.findings.review import Review
from rules.findings.rule import Finding, Severity, rule
from rules.knowledge.roles import has_role, role_for, role_of
from rules.verify.derivation import Derivation, Trial
from rules.verify.ledger import Entry, Ledger
from rules.verify.trials import best_trial

_OTHER = {"yield strength": "tensile strength", "tensile strength": "yield strength"}
_SAID_WORSE = ("arithmetic.mismatch", "arithmetic.not-reproduced", "consistency.substituted-value")


@rule("labels.strength-swapped", Severity.WARNING, supersedes=_SAID_WORSE)
def strength_swapped(review: Review) -> Iterator[Finding]:
    ledger = review.ledger
    strengths = [s for s in review.calculation.statements if s.number and s.unit and has_role(s, *_OTHER)]
    for entry in ledger if strengths else ():
        trial = entry.trial if entry.trial and entry.trial.derivation.kind == "formula" else None
        trial = trial or next(iter(entry.tried("formula")), None)
        for name, meant in _strengths_named(trial.derivation.formula).items() if trial else ():
            assert trial
            if finding := _judged(entry, trial, name, meant, strengths, ledger):
                yield finding
                break


def _strengths_named(formula: Expr) -> dict[str, str]:
    leaves = [node.text for node in walk(formula, into_definitions=False) if isinstance(node, Name | Ref)]
    roles = {text: role_for("", key_of(text), None) for text in leaves}
    return {text: role.name for text, role in roles.items() if role and role.name in _OTHER}


def _judged(
    entry: Entry, trial: Trial, name: str, meant: str, strengths: list[Statement], ledger: Ledger
) -> Finding | None:
    value, statements = entry.statement, ledger.calculation.statements
    targets = [node.target for node in walk(trial.derivation.formula) if isinstance(node, Ref) and node.text == name]
    bound = statements[targets[0]] if targets else None
    if trial.agrees:
        # Under its own symbol, a value with the other label is for `labels.wrong-property`.
        stands_in = bound and has_role(bound, _OTHER[meant]) and bound.key != key_of(name)
        return _mislabelled(value, trial, name, meant, bound, ledger) if bound and stands_in else None
    if bound and not role_of(bound):
        return None
    others = [other for other in strengths if has_role(other, _OTHER[meant]) and other is not bound]
    for other in sorted(others, key=lambda other: abs(other.index - value.index))[:MAX_ALTERNATIVES]:
        formula = _with(trial.derivation.formula, name, other)
        missing = tuple(text for text in trial.derivation.missing if text != name)
        swapped = best_trial([Derivation("formula", formula, missing)], value, ledger.environment)
        if not swapped or not swapped.agrees or not value.number or value.number.digits < 2:
            continue
        if not (bound and trial.faulty and trial.outcome == "differs" and entry.status == "mismatch"):
            return _mislabelled(value, swapped, name, meant, other, ledger) if entry.status != "verified" else None
        finding = disagreement(value, trial, ledger, f"with {name} = {bound.printed} it")
        message = f"The formula says {name}, but the {_OTHER[meant]}, {other.printed}, was used. {finding.message}"
        return replace(finding, message=message, cause=None, related=(*finding.related, mention(other)))
    return None


def _with(node: Expr, name: str, other: Statement) -> Expr:
    if isinstance(node, Name | Ref) and node.text == name:
        return Ref(name, other.index)
    return rebuilt(node, lambda child: _with(child, name, other))


def _mislabelled(value: Statement, trial: Trial, name: str, meant: str, used: Statement, ledger: Ledger) -> Finding:
    outcome = "overstated" if meant == "yield strength" else "understated"
    return Finding(
        f"The formula for {value.name} says {name}, the {meant}, but {value.printed} comes from the {_OTHER[meant]}, "
        f"{f'{used.symbol} = ' if used.symbol else ''}{used.printed}. "
        "Either the formula is mislabelled or the value is "
        f"{outcome if has_role(value, 'shear strength', 'allowable stress', 'capacity', 'strength') else 'wrong'}.",
        value,
        severity=Severity.WARNING,
        working=working(value, trial, ledger),
        related=(mention(used),),
    )
