"""A pack's equations and tables with one package's values put in: every form that the package may rightly have used."""

import operator
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import field
from itertools import combinations, islice, product
from math import isclose

from parsers.model.calculation import Statement
from parsers.model.evidence import is_open
from parsers.model.expression import Binary, Call, Defined, Expr, Name, Ref, names_in, rebuilt, walk
from parsers.support.records import dataclass, replace
from rules.bind.symbols import site_of
from rules.checks.check import assess, printed_amounts
from rules.evaluate.evaluation import evaluate
from rules.knowledge.errors import EvaluationError
from rules.packs.inputs import candidates, is_chosen, is_same_value, rivals
from rules.packs.model import UNSTATED, Equation, Provision, Table
from rules.packs.recognition import Recognition
from rules.packs.tolerances import MAX_FORMS, MAX_NAME_OPTIONS, TABLE_ROW_SLACK
from rules.verify.ledger import Ledger

_RELATIONS = {"<": operator.lt, "≤": operator.le, ">": operator.gt, "≥": operator.ge}


@dataclass(frozen=True, slots=True)
class Form:
    formula: Expr
    missing: tuple[str, ...] = ()
    assumed: Mapping[str, str] = field(default_factory=dict)
    """Choices that the package does not settle, and the value taken for each."""
    recalled: bool = False
    guessed: bool = False
    """One of its inputs is not printed, and rests on something that the package does not say."""
    variant: bool = False
    """It is accepted, but is not the form that a wrong value is measured against."""
    provision: Provision | None = None
    cell: tuple[str, str] | None = None
    behind: Provision | None = None
    """That of the largest input which is not printed. It gives its name to an equation that has none."""
    ranged: tuple[Provision, ...] = ()
    """Those of its provisions, and of its unprinted inputs', that hold only within a range."""


class Forms:
    """A standard's formulas, bound for the value `subject`.

    `used` are the inputs of its printed formula; `fixed` overrules its choices.
    """

    def __init__(
        self,
        recognition: Recognition,
        ledger: Ledger,
        subject: Statement,
        used: Sequence[int] = (),
        fixed: Mapping[str, str] | None = None,
    ) -> None:
        self.recognition, self.ledger, self.subject = recognition, ledger, subject
        self.pack, self.formulas = recognition.pack, recognition.formulas
        self._used, self._fixed = used, fixed or {}
        self._options: dict[tuple[str, tuple[str, ...]], list[Form]] = {}
        self._printed: dict[str, list[Statement]] = {}

    def settled(self, choice: str) -> tuple[str, ...]:
        fixed = self._fixed.get(choice)
        return (fixed,) if fixed else self.recognition.settled(choice, self.subject).values

    def printed(self, name: str) -> list[Statement]:
        if name not in self._printed:
            self._printed[name] = candidates(name, self.subject, self._used, self.recognition, self.ledger.binder)
        return self._printed[name]

    def of(self, name: str, within: tuple[str, ...] = ()) -> list[Form]:
        """A quantity's forms by each provision that may apply. `within` are the quantities that wait for this one."""
        quantity = self.pack.quantities[name]
        if quantity.governs and (within or is_chosen(self.subject, name, self.recognition)):
            return self._governing(name, (*within, name))
        forms = [
            replace(form, assumed={**assumed, **form.assumed})
            for provision in quantity.provisions
            if (assumed := self._assumptions(provision, (*within, name))) is not None
            for form in self.by(provision, (*within, name))
            if all(assumed.get(choice, value) == value for choice, value in form.assumed.items())
        ]
        return sorted(forms, key=lambda form: (bool(form.missing), form.variant, len(form.assumed)))

    def by(self, provision: Equation | Table, within: tuple[str, ...]) -> Iterator[Form]:
        """Whether the provision applies or not."""
        if isinstance(provision, Table):
            forms = list(self._cells(provision, within))
        else:
            forms = self.bound(self.formulas.tree(provision.formula), provision.optional, within)
            if provision.cap:
                capped = Call("min", (self.formulas.tree(provision.formula), self.formulas.tree(provision.cap)))
                forms += [form for form in self.bound(capped, provision.optional, within) if not form.missing]
        for form in forms:
            recalled, variant = form.recalled or provision.sourcing == "recalled", form.variant or provision.alternative
            ranged = (provision, *form.ranged) if provision.range else form.ranged
            yield replace(form, provision=provision, recalled=recalled, variant=variant, ranged=ranged)

    def holds(self, condition: str, within: tuple[str, ...] = ()) -> bool:
        form = self.bound(self.formulas.condition(condition), (), within)[0]
        try:
            return not form.missing and bool(evaluate(form.formula, printed_amounts(self.ledger)).size.value)
        except EvaluationError:
            return False

    def include_subject(self, name: str) -> None:
        """From now on `name` stands for the subject itself, as it does in the condition of a limit on it."""
        self._options[name, ()] = [Form(Ref(self.subject.symbol or name, self.subject.index))]

    def bound(self, formula: Expr, optional: Sequence[str] = (), within: tuple[str, ...] = ()) -> list[Form]:
        """The likeliest value for each name; then with one or two of the names taken otherwise."""
        absent = {name for name in optional if not any(map(self._is_at_hand, self.printed(name)))}
        if not (kept := _without(formula, {key for key, name in self.formulas.names.items() if name in absent})):
            return [Form(formula, tuple(optional))]
        keys = list(dict.fromkeys(name.key for name in names_in(kept) if name.key in self.formulas.names))
        options = [self._options_for(self.formulas.names[key], within) for key in keys]
        forms: list[Form] = []
        for picks in islice(_picks([len(found) for found in options]), MAX_FORMS):
            parts = [found[pick] for found, pick in zip(options, picks, strict=True)]
            picked = list(zip(picks, parts, strict=True))
            largest = max(parts, key=lambda part: sum(1 for _ in walk(part.formula)), default=None)
            assumed = {pair for part in parts for pair in part.assumed.items()}
            if len(dict(assumed)) == len(assumed) or not forms:
                form = Form(
                    _put_in(kept, {key: part.formula for key, part in zip(keys, parts, strict=True)}),
                    tuple(dict.fromkeys(name for part in parts for name in part.missing)),
                    dict(sorted(assumed)),
                    recalled=any(part.recalled for part in parts),
                    guessed=any(part.guessed for part in parts),
                    variant=any(pick and (part.variant or not part.provision) for pick, part in picked),
                    behind=largest.provision if largest else None,
                    ranged=tuple(provision for part in parts for provision in part.ranged),
                )
                forms.append(form)
        return forms

    def _is_at_hand(self, value: Statement) -> bool:
        return value.index < self.subject.index or value.section is self.subject.section

    def _options_for(self, name: str, within: tuple[str, ...]) -> list[Form]:
        if (name, within) not in self._options:
            printed = [form for value in self.printed(name) if (form := self._standing_for(name, value))]
            printed = [] if name not in within and self._is_another_parts(name, within) else printed
            derived = [] if printed or name in within else self.of(name, within or ("",))
            complete = [
                replace(
                    form,
                    formula=Defined(name, self.subject.index, form.formula),
                    guessed=form.guessed or bool(form.assumed) or derived[0].variant,
                )
                for form in derived[:MAX_NAME_OPTIONS]
                if not form.missing
            ]
            self._options[name, within] = printed or complete or [Form(Name(name), (name,))]
        return self._options[name, within]

    def _is_another_parts(self, name: str, within: tuple[str, ...]) -> bool:
        """Whether a result is printed only in another section, and this one gives its inputs other values."""
        values, here = self.printed(name), self.subject.section
        if not values or not self.pack.quantities[name].is_checked or self.ledger.calculation.worksheet:
            return False
        if any(value.section is here or value.index in self._used or not value.number for value in values):
            return False
        statements, recognition = self.ledger.calculation.statements, self.recognition
        complete = [form for form in self.of(name, within or ("",))[:1] if not form.missing]
        inputs = [statements[node.target] for form in complete for node in walk(form.formula) if isinstance(node, Ref)]
        theirs = Forms(recognition, self.ledger, values[0])
        return any(
            not is_same_value(own, other)
            for own in inputs
            if own.section is here
            for meaning in recognition.meanings(own)[:1]
            for other in theirs.printed(meaning.name)[:1]
        )

    def _standing_for(self, name: str, value: Statement) -> Form | None:
        if value.number:
            return Form(Ref(value.symbol or name, value.index))
        bound = self.ledger.binder.bind(Name(value.symbol or ""), site_of(self.subject))
        return None if bound.missing else Form(bound.formula, guessed=is_open(bound.guesses))

    def _assumptions(self, provision: Provision, within: tuple[str, ...]) -> dict[str, str] | None:
        """What must be taken for granted if a provision is to apply; None if it cannot."""
        assumed = {}
        for choice, wanted in provision.when.items():
            values = self.settled(choice)
            if not set(values or [UNSTATED]) & set(wanted):
                possible = [value for value in wanted if value != UNSTATED]
                # A choice that a heading must make is not guessed: that would try every formula on every value.
                if values or not possible or self.pack.choices[choice].scope == "heading":
                    return None
                assumed[choice] = possible[0]
            elif len(values) > 1 and not set(values) <= set(wanted):
                assumed[choice] = next(value for value in values if value in wanted)
        return assumed if not provision.provided or self.holds(provision.provided, within) else None

    def _cells(self, table: Table, within: tuple[str, ...]) -> Iterator[Form]:
        rows, columns = self._keys(table.rows, list(table.cells), table, within), [("", False)]
        if table.columns:
            columns = self._keys(table.columns, list(table.heads), table, within)
        for (row, row_is_open), (column, column_is_open) in product(rows, columns):
            if (cell := table.row(row).get(column)) is None:
                continue
            axes = ((table.rows, row, row_is_open), (table.columns, column, column_is_open))
            assumed = {axis: key for axis, key, is_open in axes if is_open}
            for form in self.bound(self.formulas.cell(table, cell), (), within):
                yield replace(form, assumed={**form.assumed, **assumed}, cell=(row, column))

    def _keys(self, axis: str, keys: list[str], table: Table, within: tuple[str, ...]) -> list[tuple[str, bool]]:
        """The rows or columns that may apply, each with whether that is only a guess."""
        if axis in self.pack.choices:
            values = self.settled(axis) or ((UNSTATED,) if UNSTATED in keys else ())
            possible = values or (keys if self.pack.choices[axis].scope != "heading" else ())
            return [(value, len(values) != 1) for value in possible if value in keys]
        sizes = [form for form in self.bound(self.formulas.tree(axis), table.optional, within) if not form.missing]
        found = [(next((key for key in keys if self._falls_in(size.formula, key)), ""), size.guessed) for size in sizes]
        return [pair for pair in dict.fromkeys(found) if pair[0]]

    def _falls_in(self, size: Expr, key: str) -> bool:
        relation, edge = self.formulas.bracket(key)
        pair = assess(size, edge, printed_amounts(self.ledger))
        if not pair:
            return False
        if isclose(pair.demand.value, pair.capacity.value, rel_tol=TABLE_ROW_SLACK):
            return relation in "=≤≥"
        return relation != "=" and bool(_RELATIONS[relation](pair.demand.value, pair.capacity.value))

    def _governing(self, name: str, within: tuple[str, ...]) -> list[Form]:
        """The least or greatest of all its equations, or of the values that the package prints for them."""
        quantity = self.pack.quantities[name]
        assert quantity.governs
        equations = [e for e in quantity.equations if self._assumptions(e, within) is not None]
        caps = [self.formulas.tree(cap) for cap in dict.fromkeys(e.cap for e in equations if e.cap)]
        parts = [self.formulas.tree(equation.formula) for equation in equations]
        forms = self.bound(Call(quantity.governs, (*parts, *caps)), (), within) if parts else []
        values = [v for v in self.recognition.around(name, self.subject) if v.case in (None, self.subject.case)]
        nearest = min(
            values,
            key=lambda v: (v.section is not self.subject.section, abs(v.index - self.subject.index)),
            default=None,
        )
        run = rivals(nearest, name, self.recognition) if nearest else []
        listed = [value for value in run if not is_chosen(value, name, self.recognition)]
        if len(listed) >= len(quantity.equations) == len(equations):
            refs = [Ref(value.symbol or name, value.index) for value in listed]
            forms = self.bound(Call(quantity.governs, (*refs, *caps)), (), within) + [
                replace(form, variant=True) for form in forms
            ]
        recalled = any(equation.sourcing == "recalled" for equation in equations)
        return [replace(form, recalled=form.recalled or recalled) for form in forms]


def _picks(counts: Sequence[int]) -> Iterator[list[int]]:
    for changed in (group for size in (0, 1, 2) for group in combinations(range(len(counts)), size)):
        for values in product(*(range(1, counts[at]) for at in changed)):
            yield [dict(zip(changed, values, strict=True)).get(at, 0) for at in range(len(counts))]


def _put_in(node: Expr, values: Mapping[str, Expr]) -> Expr:
    return values.get(node.key, node) if isinstance(node, Name) else rebuilt(node, lambda child: _put_in(child, values))


def _without(node: Expr, keys: set[str]) -> Expr | None:
    """A product, or a choice of the least or greatest, does without an absent name. A sum does without its term."""
    if not keys or not any(name.key in keys for name in names_in(node)):
        return node
    if isinstance(node, Binary):
        left, right = _without(node.left, keys), _without(node.right, keys)
        if left and right:
            return Binary(node.operator, left, right)
        return left or right if node.operator in "+* " else left if node.operator == "-" else None
    kept = [found for part in node.arguments if (found := _without(part, keys))] if isinstance(node, Call) else []
    if not isinstance(node, Call) or not kept:
        return None
    return kept[0] if len(kept) == 1 and node.function in ("min", "max") else Call(node.function, tuple(kept))
