"""Whether an equation is used within the range for which the standard gives it."""

from collections.abc import Iterable
from typing import NamedTuple

from parsers.model.calculation import Statement
from parsers.model.evidence import Guesses
from parsers.model.numbers import shown
from parsers.model.units import LENGTH
from parsers.notation.rendering import text_of
from rules.checks.check import assess, printed_amounts, values_in
from rules.evaluate.tolerances import SLIGHT
from rules.evidence.inferences import Inferred, recalled
from rules.packs.forms import Form, Forms
from rules.packs.model import Provision
from rules.packs.recognition import Meaning
from rules.packs.tolerances import RANGE_SLACK, STEP_VALUES


class Breach(NamedTuple):
    provision: Provision
    words: str
    """The condition that is not met, with its two sides."""
    guesses: Guesses


def breach_of(provisions: Iterable[Provision], forms: Forms) -> Breach | None:
    found = (_breach(condition, provision, forms) for provision in provisions for condition in provision.range)
    return min(filter(None, found), key=lambda breach: len(breach.guesses), default=None)


def replacements(breach: Breach, name: str, forms: Forms) -> list[Form]:
    """The forms that apply in place of the one in breach. None at all, unless every one of them can be worked."""
    usual = [form for form in forms.of(name) if not (form.variant or form.guessed or form.missing)]
    kin = next(q.provisions for q in forms.pack.quantities.values() if breach.provision in q.provisions)
    found: list[Form] = []
    for provision in kin:
        if provision.name not in breach.provision.otherwise or provision.alternative or breach_of([provision], forms):
            continue
        found += [form for form in usual if provision in (form.provision, form.behind)]
        names = {used.name for form in usual for used in (form.provision, form.behind) if used}
        if provision.name not in names:
            return []
    return found


def is_candidate(meaning: Meaning, forms: Forms) -> bool:
    """A sheet may work every equation, in range or not, and go on with a safer one."""
    subject, recognition, quantity = forms.subject, forms.recognition, meaning.quantity
    sign = -1 if quantity.side == "demand" else 1
    ranged = [provision for provision in quantity.provisions if provision.range]
    return any(
        other.number
        and sign * (_size(other) / _size(subject) - 1) < -SLIGHT
        and (_is_beside(other, subject) or any(recognition.cites(other, provision) for provision in ranged))
        for other in recognition.around(meaning.name, subject)
        if subject.value and other.form != "table"
    )


def _is_beside(other: Statement, subject: Statement) -> bool:
    """Where each step has a heading of its own, the steps of one check are sections side by side."""
    is_step = len(subject.section.statements) <= STEP_VALUES and other.section.parent is subject.section.parent
    return other.section is subject.section or is_step


def _size(statement: Statement) -> float:
    return (statement.value or 0) * (statement.unit.size if statement.unit else 1)


def _breach(condition: str, provision: Provision, forms: Forms) -> Breach | None:
    """A condition that cannot be worked is not in breach."""
    statements, amounts = forms.ledger.calculation.statements, printed_amounts(forms.ledger)
    trees = [forms.formulas.tree(text.strip()) for text in condition.split("≤")]
    lesser, greater = (forms.bound(tree, provision.optional, ("",)) for tree in trees)
    sides = [(low, high) for low in lesser for high in greater if not (low.missing or high.missing)]
    sides = [(low, high) for low, high in sides if not (low.guessed or high.guessed)]
    pairs = [assess(low.formula, high.formula, amounts) for low, high in sides]
    # Where an input has several values, the package may have meant any of them.
    if not pairs or not all(pair and pair.margin and pair.margin < 1 - RANGE_SLACK for pair in pairs):
        return None
    (low, high), pair = sides[0], pairs[0]
    assert pair
    inputs = [statements[index] for index in values_in(low.formula, high.formula)]
    unsure = [value for value in inputs if not any(meaning.sure for meaning in forms.recognition.meanings(value))]
    guesses = Inferred.UNSURE_INPUT.of(unsure[0].name) if unsure else ()
    guesses += next((Inferred.OTHER_MEMBER.of(value.name) for value in inputs if _is_another_members(value, forms)), ())
    unit = f" {pair.unit.text}" if pair.unit else ""
    figures = " against ".join(f"{shown(side.value, 3)}{unit}" for side in (pair.demand, pair.capacity))
    words = f"{' ≤ '.join(map(text_of, trees))}, and here that is {figures}"
    return Breach(provision, words, guesses + recalled(provision.sourcing == "recalled"))


def _is_another_members(value: Statement, forms: Forms) -> bool:
    """Whether a dimension stands in another section, which has its own value of what the subject is."""
    subject, recognition = forms.subject, forms.recognition
    if value.section is subject.section or value.kind != LENGTH:
        return False
    name = recognition.meanings(subject)[0].name
    return any(other.section is value.section for other in recognition.around(name, subject))
