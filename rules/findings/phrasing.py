"""The pieces of a checker's remark: amounts, the working, and how far off a value is."""

from collections.abc import Sequence

from parsers.model.calculation import Statement
from parsers.model.document import Place
from parsers.model.expression import Defined, Expr, Ref
from parsers.model.numbers import shown
from parsers.model.units import NONE, Dimension, Unit, unit
from parsers.notation.rendering import Leaf, text_of
from rules.findings.tolerances import (
    AMOUNT_DIGITS,
    MAX_AMOUNT_DIGITS,
    MAX_INLINED_DEFINITION,
    MAX_RELATED,
    TIMES_FROM,
)
from rules.verify.derivation import Trial
from rules.verify.ledger import Ledger

_KINDS = {
    "mm": "a length",
    "mm²": "an area",
    "mm³": "a volume or section modulus",
    "mm⁴": "a second moment of area",
    "kN": "a force",
    "MPa": "a stress",
    "kN·m": "a moment",
    "kN/m": "a force per length",
    "kN/m³": "a weight per volume",
    "s": "a time",
    "m/s": "a speed",
    "kW": "a power",
}


def amount(value: float, found: Unit | None, like: Statement | None = None) -> str:
    """A value and its unit. With `like`, to at least as many digits as that was printed with."""
    printed_digits = like.number.digits if like and like.number and like.number.step else 0
    digits = min(max(AMOUNT_DIGITS, printed_digits), MAX_AMOUNT_DIGITS)
    text = found.text if found else ""
    return f"{shown(value, digits)}{'' if text == '°' else ' '}{text}".strip()


def kind_of(dimension: Dimension) -> str:
    """A dimension in words: "a stress", or failing a name "force × length^-4"."""
    if dimension == NONE:
        return "a pure number"
    if name := next((name for text, name in _KINDS.items() if unit(text).kind == dimension), None):
        return name
    length, mass, time, heat, current = dimension
    powers = {"force": mass, "length": length - mass, "time": time + 2 * mass, "temperature": heat}
    powers["current"] = current
    return " × ".join(name if power == 1 else f"{name}^{power:g}" for name, power in powers.items() if power)


def is_printed_as(statement: Statement) -> str:
    return f"{statement.name} is printed as {statement.printed}"


def how_far(printed: float, expected: float) -> str:
    """The gap in words: "overstated by 67 %"."""
    if not printed or not expected or (printed > 0) != (expected > 0):
        return "of the opposite sign" if printed and expected else "a different value"
    ratio = printed / expected
    if ratio > TIMES_FROM or ratio < 1 / TIMES_FROM:
        return f"{shown(max(ratio, expected / printed), 3)} times too {'large' if ratio > 1 else 'small'}"
    return f"{'over' if ratio > 1 else 'under'}stated by {shown(abs(ratio - 1) * 100, 2)} %"


def substituted(formula: Expr, ledger: Ledger, depth: int = 0) -> str:
    """The formula with each printed value in place of its symbol."""

    def value_of(leaf: Leaf) -> str | None:
        if isinstance(leaf, Defined) and not leaf.parameters and depth < 2:
            text = substituted(leaf.body, ledger, depth + 1)
            return f"({text})" if len(text) < MAX_INLINED_DEFINITION else None
        if not isinstance(leaf, Ref):
            return None
        statement = ledger.calculation.statements[leaf.target]
        inferred = None if statement.unit else ledger[statement].unit
        return f"{statement.printed} {inferred.text}".strip() if inferred else statement.printed

    return text_of(formula, value_of)


def working(statement: Statement, trial: Trial, ledger: Ledger) -> tuple[str, ...]:
    """The formula, and then its numbers and what they give."""
    formula = trial.view.formula if trial.view else trial.derivation.formula
    head = f"{statement.symbol} = " if statement.symbol else ""
    symbolic, numeric = text_of(formula), substituted(formula, ledger)
    return *([head + symbolic] if symbolic != numeric else []), _worked(statement, trial, numeric)


def last_of_working(statement: Statement, trial: Trial, ledger: Ledger) -> str:
    """The numbers and what they give."""
    return _worked(
        statement, trial, substituted(trial.view.formula if trial.view else trial.derivation.formula, ledger)
    )


def _worked(statement: Statement, trial: Trial, numeric: str) -> str:
    head = f"{statement.symbol} = " if statement.symbol else ""
    comparable = trial.size and trial.outcome in ("agrees", "differs", "unconverted")
    found = statement.unit or (trial.view.unit if trial.view else None)
    result = f" = {amount(trial.size.value, found, statement)}" if comparable and trial.size else ""
    remark = f" ({trial.view.remark})" if trial.view and trial.view.remark else ""
    return f"{head}{numeric}{result}{remark}"


def mention(statement: Statement) -> tuple[str, Place]:
    """A related place."""
    return f"{statement.name} = {statement.printed}", statement.place


def inputs_of(trial: Trial, statements: Sequence[Statement]) -> tuple[tuple[str, Place], ...]:
    return tuple(mention(statements[index]) for index in trial.derivation.inputs[:MAX_RELATED])
