"""What a table says of one of its cells."""

from parsers.model.evidence import Guesses
from parsers.model.expression import Expr
from parsers.support.records import dataclass, replace
from rules.evaluate.evaluation import Reading
from rules.evaluate.interval import exact
from rules.evidence.inferences import Inferred
from rules.verify.derivation import Derivation, Trial, View
from rules.verify.tables.digits import Agreement


@dataclass(frozen=True, slots=True)
class Verdict:
    """The cell is a result. It has a trial if it can be verified or faulted, and else a reason."""

    trial: Trial | None = None
    reason: str | None = None


def verdict_on(
    formula: Expr, factor: float, value: float, agreement: Agreement, source: str, guesses: Guesses
) -> Verdict:
    """`formula`, on the bare numbers and times `factor`, gives `value`."""
    if agreement == "coarse":
        return Verdict(reason=Inferred.COARSE.words)
    if agreement == "sign":
        return Verdict(reason=f"{source} gives it with the other sign, which may be a convention")
    derivation = Derivation("implied", formula, guesses=guesses, source=source)
    view = View(formula, Reading(bare=True, stored=True), factor)
    trial = Trial(derivation, "differs" if agreement == "odd" else "agrees", view, exact(value))
    return Verdict(replace(trial, tolerance="rounded") if agreement == "rounded" else trial)
