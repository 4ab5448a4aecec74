"""Whether the formula that a package prints is a standard's, with at most one slip in it."""

from collections.abc import Iterable, Iterator, Sequence
from math import isclose

from parsers.model.calculation import Statement
from parsers.model.expression import Binary, Call, Defined, Expr, Literal, Ref, walk
from parsers.model.units import GRAVITY, unit
from rules.checks.check import values_in
from rules.knowledge.constants import may_convert
from rules.packs.forms import Forms
from rules.packs.recognition import Meaning
from rules.packs.tolerances import (
    SAME_CONSTANT_SLACK,
    TRACE_DEPTH,
    TYPED_INPUT_REACH,
)
from rules.verify.derivation import Derivation
from rules.verify.ledger import Ledger
from rules.verify.routes.printed import printed_routes
from rules.verify.tolerances import GRAVITY_AS_TEN_SLACK


def printed_formula(statement: Statement, ledger: Ledger) -> Derivation | None:
    """The first that the package prints for a value and that can be worked."""
    firsts = (next(iter(route), None) for route in printed_routes(statement, ledger.binder))
    return next((first for first in firsts if first and not first.missing), None)


def used_by(own: Derivation | None, statement: Statement, ledger: Ledger) -> list[int]:
    """The values that a printed formula takes, by their symbols or as numbers."""
    if not own or own.inputs:
        return own.inputs if own else []
    numbers = {node.number.value for node in walk(own.formula) if isinstance(node, Literal)}
    above = ledger.calculation.statements[max(0, statement.index - TYPED_INPUT_REACH) : statement.index]
    return [value.index for value in above if value.unit and value.value in numbers]


def is_like(own: Derivation, formula: Expr, meaning: Meaning, cited: bool, ratio: float, forms: Forms) -> bool:
    """Whether the printed formula is the standard's with a slip in it: it takes the same values, but for one."""
    statements, meanings = forms.ledger.calculation.statements, forms.recognition.meanings
    if not cited and _takes_a_root(formula) and not any(map(_is_power, walk(own.formula))):
        return False
    if not own.inputs:
        is_known = not _takes_a_stranger(own, formula, forms)
        return is_known and _has_same_numbers(own.formula, formula, cited, ratio, statements)
    derived = {node.text for node in walk(formula) if isinstance(node, Defined)}
    wanted = set(values_in(formula))
    taken = _traced(own.inputs, wanted, derived, forms, TRACE_DEPTH)
    extra = [statements[i] for i in taken - wanted if not any(m.name in derived for m in meanings(statements[i]))]
    # A standard's formula takes a mass for its weight.
    extra = [value for value in extra if not _is_gravity(value)]
    # On the safe side, an author is free to put another value in the place of one that the standard would supply.
    is_unsafe = (ratio > 1) == (meaning.quantity.side != "demand")
    nodes = list(_opened(formula, taken) if extra and is_unsafe else _terms(formula))
    terms = [set(values_in(term)) for term in {term.text: term for term in nodes}.values()]
    unused = [term for term in terms if term and not term & taken]
    if not extra and _is_alone(forms):
        # A formula that leaves out one side of a choice of the lesser has left out that side's values with it.
        choices = [node for node in walk(formula) if isinstance(node, Call) and node.function in ("min", "max")]
        unused = [term for term in unused if not term <= set(values_in(*choices))]
    kinds = {statements[index].kind for term in unused for index in term}
    # What the standard's table would give is not on the page, and another value may have been put in its place.
    known = {m.name for index in own.inputs for m in meanings(statements[index])}
    tabled = [node.text for node in nodes if is_unsafe and not values_in(node) and node.text not in known]
    kinds |= {unit(text).kind for name in tabled if (text := forms.pack.quantities[name].unit)}
    # A value that the pack does not know may well be the right one under another name.
    is_mistaken = all(value.kind in kinds and any(m.sure for m in meanings(value)) for value in extra)
    absent = [m.name for term in unused for index in term for m in meanings(statements[index])[:1]]
    is_mistaken = is_mistaken and not any(forms.recognition.is_described_as(v, name) for v in extra for name in absent)
    if not is_mistaken or len(extra) > min(len(unused) + len(tabled), 1):
        return False
    in_common = len(terms) - len(unused)
    return cited or (len(unused) <= 1 and in_common > (0 if meaning.quantity.unmistakable else len(extra)))


def _takes_a_stranger(own: Derivation, formula: Expr, forms: Forms) -> bool:
    """Whether it has the number of a value that the pack does not know, which may well be the right one."""
    statements, meanings = forms.ledger.calculation.statements, forms.recognition.meanings
    typed = [statements[index] for index in used_by(own, forms.subject, forms.ledger)]
    known = {statements[index].value for index in values_in(formula)}
    known |= {value.value for value in typed if any(meaning.sure for meaning in meanings(value))}
    known |= {node.number.value for node in walk(formula) if isinstance(node, Literal)}
    return any(value.value not in known and not may_convert(value.value or 0) for value in typed)


def _opened(formula: Expr, taken: set[int]) -> Iterator[Ref | Defined]:
    """Its terms, with each that the package writes out in full replaced by its own."""
    for term in _terms(formula):
        if isinstance(term, Defined) and taken.intersection(values_in(term)):
            yield from _opened(term.body, taken)
        else:
            yield term


def _terms(formula: Expr) -> Iterator[Ref | Defined]:
    return (node for node in walk(formula, into_definitions=False) if isinstance(node, Ref | Defined))


def _takes_a_root(formula: Expr) -> bool:
    """Of a value, as a contact stress does and a plain bearing stress does not."""
    roots = [n for n in walk(formula, into_definitions=False) if isinstance(n, Call) and n.function == "sqrt"]
    return bool(values_in(*roots)) and not any(
        isinstance(node, Call) and node.function in ("min", "max") for node in walk(formula, into_definitions=False)
    )


def _is_power(node: Expr) -> bool:
    return (isinstance(node, Call) and node.function == "sqrt") or (isinstance(node, Binary) and node.operator == "^")


def _is_gravity(value: Statement) -> bool:
    size = (value.value or 0) * (value.unit.size if value.unit else 1)
    return value.key == "g" and isclose(size, GRAVITY, rel_tol=GRAVITY_AS_TEN_SLACK)


def _has_same_numbers(printed: Expr, formula: Expr, cited: bool, ratio: float, statements: Sequence[Statement]) -> bool:
    numbers = {node.number.value for node in walk(printed) if isinstance(node, Literal)}
    constants = [node.number.value for node in walk(formula) if isinstance(node, Literal)]
    values = [statements[index].value or 0 for index in values_in(formula)]
    own_terms = [statements[term.target].value or 0 for term in _terms(formula) if isinstance(term, Ref)]
    odd = [n for n in numbers if not may_convert(n) and not _is_one_of(n, [0, *constants, *values])]
    absent = [value for value in own_terms if not _is_one_of(value, numbers)]
    is_explained = _is_one_of(ratio, [factor for number in odd for factor in (number, 1 / number)])
    return not is_explained and max(len(odd), len(absent)) <= 1 + cited and len(odd) + len(absent) < len(numbers)


def _is_one_of(value: float, others: Iterable[float]) -> bool:
    return any(isclose(value, other, rel_tol=SAME_CONSTANT_SLACK) for other in others)


def _is_alone(forms: Forms) -> bool:
    values = forms.recognition.around(forms.recognition.meanings(forms.subject)[0].name, forms.subject)
    return not any(v.number and v is not forms.subject and v.section is forms.subject.section for v in values)


def _traced(indices: Sequence[int], wanted: set[int], derived: set[str], forms: Forms, depth: int) -> set[int]:
    """The inputs, with each step that only the package takes followed back to the values it came from."""
    found: set[int] = set()
    for index in indices:
        value = forms.ledger.calculation.statements[index]
        meanings = forms.recognition.meanings(value)[:1]
        is_step = index not in wanted and not any(m.quantity.is_checked and m.name not in derived for m in meanings)
        step = printed_formula(value, forms.ledger) if depth and is_step else None
        behind = _traced(step.inputs, wanted, derived, forms, depth - 1) if step else set()
        found |= behind if behind & wanted else {index}
    return found
