"""A printed result does not follow from its formula.

Each step is recomputed from its own printed inputs, with their units, so one slip gives one finding. The printed
digits are the tolerance. Where no formula is printed but the labels imply one (a total, a governing value, a
factor beside its allowable and applied values), that is used.

The severity follows from what the corrected value does to the package's checks.

Faulty:

    Sling tension, T = 48 kN
    Shackle pin area, A = 380 mm²
    Shear stress, τ = T/(2 A) = 36.2 MPa

Sound:

    Sling tension, T = 48 kN
    Shackle pin area, A = 380 mm²
    Shear stress, τ = T/(2 A) = 63.2 MPa
"""

from collections.abc import Iterator

from rules.findings.disagreements import disagreement
from rules.findings.review import Review
from rules.findings.rule import Finding, Severity, rule


@rule("arithmetic.mismatch", Severity.ERROR)
def mismatch(review: Review) -> Iterator[Finding]:
    for entry in review.ledger:
        trials = entry.tried("substitution", "formula", "implied") if entry.status == "mismatch" else []
        faulty = [trial for trial in trials if trial.faulty and trial.outcome == "differs"]
        if not faulty or (entry.trial not in faulty and any(trial.agrees for trial in trials)):
            continue
        trial = entry.trial if entry.trial in faulty else faulty[0]
        assert trial
        source = trial.derivation.source or (
            "its numbers" if trial.derivation.kind == "substitution" else "its formula"
        )
        yield disagreement(entry.statement, trial, review.ledger, source)
