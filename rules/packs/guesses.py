"""What is guessed in holding a printed value to a standard's equation or table."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from math import isclose

from parsers.model.calculation import Statement
from parsers.model.evidence import Guesses
from parsers.model.expression import Call, Defined, Expr, Literal, Ref, swapped, walk
from rules.bind.symbols import neighbours, site_of
from rules.checks.check import values_in
from rules.evaluate.tolerances import TINY
from rules.evidence.inferences import Inferred, recalled
from rules.knowledge.constants import may_convert
from rules.packs.forms import Form, Forms
from rules.packs.recognition import Meaning
from rules.packs.tolerances import (
    CERTAIN_SCORE,
    MAX_STAND_INS,
    PART_COUNT_RANGE,
    SAME_CONSTANT_SLACK,
    TRACE_DEPTH,
    TYPED_INPUT_REACH,
    WHOLE_MULTIPLE_SLACK,
)
from rules.verify.derivation import Derivation, Trial
from rules.verify.ledger import Ledger
from rules.verify.routes.printed import printed_routes
from rules.verify.trials import attempt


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


def guesses_in(trial: Trial, form: Form, meaning: Meaning, forms: Forms, own: Derivation | None) -> Guesses:
    """What is guessed in holding a value to this form of the standard. `own` is the formula that the package prints."""
    quantity, subject, recognition = meaning.quantity, forms.subject, forms.recognition
    statements, source = forms.ledger.calculation.statements, trial.derivation.source
    inputs = [statements[index] for index in trial.derivation.inputs]
    cited = form.provision is not None and recognition.cites(subject, form.provision)
    ratio = (subject.value or 0) / (trial.value or TINY)
    if trial.is_tentative:
        return trial.guesses
    if not meaning.sure or any(other.score >= meaning.score for other in recognition.meanings(subject)[1:]):
        return Inferred.MEANING.of(quantity.title)
    if quantity.accept and (ratio < 1) == (quantity.accept == "lower"):
        return Inferred.ALLOWED.of(quantity.accept, source)
    if quantity.checked == "if cited" and not cited:
        return Inferred.UNCITED.of()
    if not cited and _cites_another(form, forms):
        return Inferred.OTHER_EQUATION.of(source)
    if form.guessed or form.variant:
        return Inferred.UNSTATED_INPUT.of(source)
    if stray := _from_other_sheets(subject, inputs):
        return Inferred.CELL_OTHER_INPUT.of(stray[0].name)
    if quantity.multiples and ratio > 0 and _is_whole(max(ratio, 1 / ratio)):
        return Inferred.PART_COUNT.of()
    sections = {id(value.section): value.section for value in (subject, *inputs)}.values()
    if any(recognition.wording.fits(quantity.unsure_if, recognition.body(section)) for section in sections):
        return Inferred.BEYOND_STANDARD.of(source)
    if own and (quantity.checked == "without formula" or not _is_like(own, form.formula, cited, ratio, forms)):
        return Inferred.OTHER_FORMULA.of()
    if quantity.checked == "without formula" and _has_rivals(inputs, forms):
        return Inferred.UNPRINTED_INPUTS.of()
    if not own and (stand_in := _stand_in(trial, forms)):
        return Inferred.OTHER_INPUT.of(stand_in.name)
    return recalled(form.recalled) + (
        () if cited or own or form.cell else Inferred.RECOGNISED.of(quantity.title, scope=quantity.title)
    )


def _cites_another(form: Form, forms: Forms) -> bool:
    """Whether a heading chose this form, although the value cites an equation for another case of the same thing."""
    used, recognition = form.behind, forms.recognition
    if not used or not used.number or recognition.cites(forms.subject, used):
        return False
    by_heading = any(forms.pack.choices[choice].scope == "heading" for choice in used.when)
    quantity = next(q for q in forms.pack.quantities.values() if used in q.provisions)
    return by_heading and any(recognition.cites(forms.subject, other) for other in quantity.provisions)


def _from_other_sheets(subject: Statement, inputs: Sequence[Statement]) -> list[Statement]:
    """The inputs on sheets that a cell's formula does not draw on. Those are of another design."""
    if not subject.computed or not subject.computed.precedents:
        return []
    sheets = {cell.rpartition("!")[0] for cell in (subject.place.cell or "", *subject.computed.precedents)}
    return [value for value in inputs if (value.place.cell or "").rpartition("!")[0] not in sheets]


def _is_whole(ratio: float) -> bool:
    return PART_COUNT_RANGE[0] < ratio < PART_COUNT_RANGE[1] and isclose(
        ratio, round(ratio), rel_tol=WHOLE_MULTIPLE_SLACK
    )


def _has_rivals(inputs: Sequence[Statement], forms: Forms) -> bool:
    """Whether an input comes from another section, where there are several to choose from."""
    remote = [value for value in inputs if value.section is not forms.subject.section]
    return any(len(forms.printed(m.name)) > 1 for value in remote for m in forms.recognition.meanings(value)[:1])


def _terms(formula: Expr) -> Iterator[Ref | Defined]:
    return (node for node in walk(formula, into_definitions=False) if isinstance(node, Ref | Defined))


def _is_like(own: Derivation, formula: Expr, cited: bool, ratio: float, forms: Forms) -> bool:
    """Whether the printed formula is the standard's with a slip in it: it takes the same values, but for one."""
    statements, meanings = forms.ledger.calculation.statements, forms.recognition.meanings
    terms = [set(values_in(term)) for term in _terms(formula)]
    wanted = set().union(*terms)
    if not own.inputs:
        return _has_same_numbers(own.formula, formula, cited, ratio, statements)
    derived = {node.text for node in walk(formula) if isinstance(node, Defined)}
    taken = _traced(own.inputs, wanted, derived, forms, TRACE_DEPTH)
    extra = [statements[i] for i in taken - wanted if not any(m.name in derived for m in meanings(statements[i]))]
    unused = [term for term in terms if term and not term & taken]
    if not extra and _is_alone(forms):
        # A formula that leaves out one side of a choice of the lesser has left out that side's values with it.
        choices = [node for node in walk(formula) if isinstance(node, Call) and node.function in ("min", "max")]
        unused = [term for term in unused if not term <= set(values_in(*choices))]
    kinds = {statements[index].kind for term in unused for index in term}
    # A value that the pack does not know may well be the right one under another name.
    is_mistaken = all(value.kind in kinds and any(m.sure for m in meanings(value)) for value in extra)
    if not is_mistaken or len(extra) > min(len(unused), 1):
        return False
    return cited or (len(unused) <= 1 and len(unused) < len(terms) - len(extra))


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


def _stand_in(trial: Trial, forms: Forms) -> Statement | None:
    """A value that was not recognised, and that gives the printed result in place of an input that is not certain."""
    subject, ledger, recognition = forms.subject, forms.ledger, forms.recognition
    statements, formula = ledger.calculation.statements, trial.derivation.formula
    sites = [site_of(value) for value in (subject, *(statements[index] for index in trial.derivation.inputs))]
    nearby = {value.index: value for site in sites for value in neighbours(site)}.values()
    unrecognised = [v for v in nearby if v.number and v is not subject and not recognition.meanings(v)]
    swaps: list[tuple[Expr, Statement]] = []
    for node in walk(formula):
        if isinstance(node, Ref) and not _is_certain(statements[node.target], forms):
            swaps += [(node, other) for other in unrecognised if other.kind == statements[node.target].kind]
        elif isinstance(node, Defined):
            swaps += [(node, other) for other in unrecognised]
    for node, other in swaps[:MAX_STAND_INS]:
        derivation = replace(trial.derivation, formula=swapped(formula, node, Ref(other.name, other.index)))
        found = attempt(derivation, subject, ledger.environment)
        if found.agrees and found.view and not found.view.reading.bare and found.tolerance != "rounded":
            return other
    return None


def _is_certain(value: Statement, forms: Forms) -> bool:
    meanings = forms.recognition.meanings(value)
    return bool(meanings) and meanings[0].score >= CERTAIN_SCORE and value.section is forms.subject.section
