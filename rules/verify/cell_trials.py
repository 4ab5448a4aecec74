"""What a cell's own formula adds to the trials of its value."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from parsers.model.calculation import Statement
from parsers.model.evidence import Guesses
from parsers.model.expression import Binary, Call, Defined, Expr, Name, Ref, unwrapped, walk
from parsers.model.names import key_of
from rules.evaluate.cell_values import AS_STORED, cell_formula, is_empty, is_same, tree_of, value_of
from rules.evaluate.interval import exact
from rules.evaluate.tolerances import CELL_SLACK
from rules.evidence.inferences import Inferred
from rules.verify.cell_units import Dimensions
from rules.verify.derivation import Derivation, Route, Trial, View
from rules.verify.tolerances import CANCELLATION_NOISE, CELL_HALF_STEP
from rules.verify.trials import Environment

_ROUNDING = ("round", "ceil", "floor", "abs", "neg")


def cell_trial(statement: Statement, dimensions: Dimensions) -> Trial | None:
    """None for a value that is typed. A fault in its units is the basis of the trial's derivation."""
    computed, statements = statement.computed, dimensions.calculation.statements
    if not computed or not computed.formula or not statement.number:
        return None
    tree, found = computed.tree, computed.recalculated
    derivation = Derivation("cell", tree or Name(cell_formula(statement)), source="the cell's formula")
    if not isinstance(found, float):
        return Trial(derivation, "failed", reason=computed.failure or f"its formula now gives {found!r}")
    inputs = [abs(statements[index].value or 0) for index in derivation.inputs]
    # A difference of large numbers keeps their rounding error.
    noise = max(CANCELLATION_NOISE * max(inputs, default=0), statement.number.step * CELL_HALF_STEP * computed.rounded)
    own = value_of(tree, statements) if tree else None
    confirmed = own is not None and (is_same(own, found) or abs(own - found) <= noise)
    view = View(tree, AS_STORED) if tree and confirmed else None
    if not (is_same(found, statement.value) or abs(found - statement.number.value) <= noise):
        # Engines differ on lookups in unsorted tables and the like, but not on arithmetic.
        is_plain = view and not any(isinstance(node, Defined) and not is_empty(node) for node in walk(view.formula))
        guesses = () if is_plain else Inferred.OTHER_ENGINE.of()
        return Trial(derivation, "differs", view, exact(found), added=guesses)
    fault = dimensions.fault_in(statement, view.formula) if view else None
    return Trial(replace(derivation, basis=fault), "unlike" if fault else "agrees", view, exact(found))


def worth_trying(route: Route, statement: Statement) -> Route:
    """A cell's formula leaves nothing to guess at, unless it plainly means to do what its label implies."""
    if not statement.computed or not statement.computed.formula:
        return route
    tree = statement.computed.tree
    used = {node.target for node in walk(tree) if isinstance(node, Ref)} if tree else set()
    return (
        derivation
        for derivation in route
        if derivation.kind not in ("implied", "repeat")
        or (derivation.kind == "implied" and not derivation.is_tentative and used and used <= set(derivation.inputs))
    )


def in_view_of_cell(trial: Trial, statement: Statement, environment: Environment) -> Trial:
    """A trial of a printed formula or a standard's, as it stands once the cell's own formula is known."""
    derivation = trial.derivation
    if not statement.computed or not statement.computed.formula or not trial.view:
        return trial
    if trial.agrees and trial.tolerance in ("rounded", "fraction") and derivation.kind == "formula":
        # The cell works from its inputs as they are stored, so their rounding explains nothing.
        size = environment.size(derivation, trial.view, "exact")
        trial = replace(trial, outcome="differs", size=size, tolerance="exact")
    if not trial.disagrees:
        return trial
    return trial.guessing(_against_cell(trial, statement, environment.statements))


def _against_cell(trial: Trial, statement: Statement, statements: Sequence[Statement]) -> Guesses:
    """What the cell's own formula says against a reading of the words beside it."""
    tree, kind = tree_of(statement), trial.derivation.kind
    if not tree:
        return ()
    if isinstance(trial.derivation.formula, Ref) and kind == "formula" and not isinstance(tree, Ref):
        return Inferred.CELL_NAME.of()
    used = {node.target for node in walk(tree) if isinstance(node, Ref)}
    if any(is_same(value_of(core, statements), trial.value, CELL_SLACK) for core in _cores(tree, kind != "standard")):
        return Inferred.CELL_GOES_ON.of()
    keys = {statements[index].key for index in used}
    for node in walk(trial.derivation.formula) if kind == "formula" else ():
        if isinstance(node, Ref) and node.target not in used:
            source = statements[node.target]
            if source.key != key_of(node.text) and not source.label.lower().startswith(node.text.lower()):
                return Inferred.CELL_OTHER_INPUT.of(node.text)
            if source.key in keys and source.section is not statement.section:
                return Inferred.CELL_OTHER_INPUT.of(node.text)
    return ()


def _cores(formula: Expr, with_limits: bool) -> Iterator[Expr]:
    """What a formula rounds, caps or chooses among. The words beside a cell often give only that."""
    node = unwrapped(formula)
    inner: Sequence[Expr] = ()
    if isinstance(node, Binary) and node.operator == "*" and isinstance(node.left, Call):
        # A rounding to a multiple is written out as `ceil(x / m) × m`.
        quotient = node.left.arguments[0]
        inner = [quotient.left] if isinstance(quotient, Binary) and quotient.right == node.right else ()
    elif isinstance(node, Call) and node.function in _ROUNDING:
        inner = node.arguments[:1]
    elif isinstance(node, Call) and node.function in ("min", "max", "if") and with_limits:
        inner = [part for part in node.arguments[node.function == "if" :] if not isinstance(part, Ref)]
    for part in inner:
        yield part
        yield from _cores(part, with_limits)
