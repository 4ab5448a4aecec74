"""One symbol is worked out twice, by the same formula from the same inputs, with two results.

This shows a slip even where the formula cannot be recomputed, because an input is not printed or has no unit.

Faulty:

    Pitch line speed, v_p = 2.4 m/s
    Tooth force, F_t = H/v_p = 6.25 kN
    On the mating wheel:
    Tooth force, F_t = H/v_p = 5.80 kN

Sound:

    Pitch line speed, v_p = 2.4 m/s
    Tooth force, F_t = H/v_p = 6.25 kN
    Pitch line speed, v_p = 2.59 m/s
    Tooth force, F_t = H/v_p = 5.80 kN
"""

from collections.abc import Iterator

from parsers.model.calculation import Statement
from parsers.model.expression import names_in
from parsers.notation.rendering import text_of
from rules.checks.implied import size_of
from rules.evidence.inferences import Inferred
from rules.families.tolerances import INPUTS_BELOW_REACH, SAME_RESULT
from rules.findings.phrasing import is_printed_as, mention
from rules.findings.review import Review
from rules.findings.rule import Finding, Severity, rule


@rule(
    "consistency.same-formula", Severity.WARNING, supersedes=("arithmetic.not-reproduced",), rests_on=Inferred.SAME_NAME
)
def same_formula(review: Review) -> Iterator[Finding]:
    latest: dict[tuple[str, str], Statement] = {}
    for entry in review.ledger:
        value = entry.statement
        if not (value.key and value.value and len(value.formulas) == 1) or value.form in ("table", "prose"):
            continue
        formula = text_of(value.formulas[0])
        first, latest[value.key, formula] = latest.get((value.key, formula)), value
        if not first or entry.status != "unchecked" or review.ledger[first].status == "mismatch":
            continue
        if first.kind == value.kind and _differ(first, value) and _has_same_inputs(first, value, review):
            yield Finding(
                f"{is_printed_as(value)} here and as {first.printed} earlier, both from {formula}. None of its inputs "
                "is given a new value between the two.",
                value,
                related=(mention(first),),
            )


def _differ(first: Statement, second: Statement) -> bool:
    """A change of sign alone is a change of convention."""
    steps = [size_of(v) * v.number.step / abs(v.number.value) for v in (first, second) if v.number]
    return abs(size_of(first) - size_of(second)) > max(SAME_RESULT * size_of(first), *steps)


def _has_same_inputs(first: Statement, second: Statement, review: Review) -> bool:
    symbols, names = review.ledger.binder.symbols, names_in(second.formulas[0])
    if first.label.lower() != second.label.lower() and first.label and second.label:
        return False
    given = [symbols.around(name.key, second.index) for name in names if name.key != "π"]
    if any(first.index < value.index <= second.index + INPUTS_BELOW_REACH for values in given for value in values):
        return False
    # An input that is never printed may differ from case to case, unless the names are those of one particular thing.
    particular = all(
        "_" in name for name in (second.symbol or "", max((name.text for name in names), key=len, default=""))
    )
    return any(given) and (all(given) or particular) and (particular or first.section is second.section)
