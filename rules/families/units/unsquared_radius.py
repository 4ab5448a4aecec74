"""The area of a circle is worked with its radius or diameter not squared.

Numbers that are put in without units hide this slip from the check of dimensions. It is reported where π times one
number is an area, or divides a load to give a stress, and the package shows that number to be a radius or a diameter:
it names it so, or squares it with π elsewhere.

Faulty:

    Rod radius, r = 8 mm
    Stress, σ = 30000/(π × 8) = 1194 MPa

Sound:

    Rod radius, r = 8 mm
    Stress, σ = 30000/(π × 8²) = 149.2 MPa
"""

from collections.abc import Iterator

from parsers.model.calculation import Statement
from parsers.model.expression import Binary, Expr, Literal, Name, unwrapped, walk
from parsers.model.units import unit
from rules.findings.phrasing import amount, how_far, is_printed_as, working
from rules.findings.review import Review
from rules.findings.rule import Finding, Severity, rule
from rules.knowledge.roles import has_role


@rule("units.unsquared-radius", Severity.ERROR)
def unsquared_radius(review: Review) -> Iterator[Finding]:
    for entry in review.ledger:
        value, trial = entry.statement, entry.trial
        if entry.status != "verified" or not trial or trial.derivation.kind != "substitution" or not value.value:
            continue
        formula, power = unwrapped(trial.derivation.formula), 1
        if value.kind == unit("MPa").kind and isinstance(formula, Binary) and formula.operator == "/":
            formula, power = formula.right, -1
        elif value.kind != unit("mm²").kind:
            continue
        size = _lone_factor_of_pi(formula)
        if size and size.number.value > 0 and size.number.value in review.once(_round_sizes):
            expected = value.value * size.number.value**power
            yield Finding(
                f"{is_printed_as(value)}, with {size.number.text} not squared in the area of a circle. Squared, it "
                f"gives {amount(expected, value.unit, value)}: {how_far(value.value, expected)}.",
                value,
                expected,
                working=working(value, trial, review.ledger),
            )


def _lone_factor_of_pi(node: Expr) -> Literal | None:
    """The 8 of `π × 8` and of `π × 8 / 4`."""
    node = unwrapped(node)
    if isinstance(node, Binary) and node.operator == "/" and isinstance(node.right, Literal):
        node = unwrapped(node.left) if node.right.number.value == 4 else node
    if not isinstance(node, Binary) or node.operator not in "* " or not _is_pi(node.left):
        return None
    size = unwrapped(node.right)
    return size if isinstance(size, Literal) and not size.unit and size.number.value != 1 else None


def _is_pi(node: Expr) -> bool:
    return isinstance(node, Name) and node.key == "π"


def _round_sizes(review: Review) -> set[float | None]:
    statements = review.calculation.statements
    named = {value.value for value in statements if value.number and has_role(value, "radius", "diameter")}
    return named | {size for statement in statements for size in _squared_with_pi(statement)}


def _squared_with_pi(statement: Statement) -> Iterator[float]:
    for nodes in (list(walk(formula)) for formula in statement.formulas):
        for node in nodes if any(map(_is_pi, nodes)) else ():
            if isinstance(node, Binary) and node.operator == "^" and isinstance(base := unwrapped(node.left), Literal):
                yield from (
                    [base.number.value] if isinstance(node.right, Literal) and node.right.number.value == 2 else ()
                )
