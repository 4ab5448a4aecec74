"""What a pack's schema cannot see: formulas that do not parse or balance, and names that lead nowhere."""

from collections.abc import Callable, Iterable, Iterator, Mapping

from parsers.model.expression import Expr, Literal, Name, Ref, names_in, rebuilt
from parsers.model.numbers import Number
from parsers.model.units import NONE, Dimension, unit
from parsers.notation.grammar import FormulaError
from parsers.support.patterns import regex
from rules.evaluate.evaluation import Amount, evaluate
from rules.evaluate.interval import exact
from rules.evaluate.quantity import UnlikeError
from rules.findings.phrasing import kind_of
from rules.knowledge.errors import EvaluationError
from rules.packs.formulas import Formulas
from rules.packs.model import (
    EDITION,
    UNSTATED,
    Catalogue,
    Choice,
    Equation,
    Limit,
    Pack,
    Provision,
    Quantity,
    RuleEntry,
    Table,
)
from rules.packs.wording import Wording

Key = tuple[str | int, ...]
Flaws = Iterator[tuple[Key, str]]

PLACEHOLDER = regex(r"\{(\w+)\}")
_PATTERNS = ("cited", "words", "without", "about", "outside", "not_after", "unsure_if", "section", "mentions", "within")
_QUANTITY_KEYS = ("quantity", "quantities", "optional", "unless_from", "beside")


def flaws(pack: Pack) -> Flaws:
    """Only the first is sure to be found: it may hide others."""
    return _Inspection(pack).flaws()


class _Inspection:
    def __init__(self, pack: Pack) -> None:
        self.pack, self.formulas, self.wording = pack, Formulas(pack), Wording(pack.words)

    def flaws(self) -> Flaws:
        yield from self._patterns(("cited",), self.pack.cited)
        yield from self._patterns(("hinted",), self.pack.hinted)
        yield from self._patterns(("covers",), self.pack.covers)
        for name, quantity in self.pack.quantities.items():
            yield from _unit(("quantities", name, "unit"), quantity.unit)
        for name, choice in self.pack.choices.items():
            yield from self._choice(("choices", name), choice)
        for name, quantity in self.pack.quantities.items():
            yield from self._quantity(("quantities", name), name, quantity)
        for name, rule in self.pack.rules.items():
            yield from self._rule(("rules", name), rule)

    def _choice(self, key: Key, choice: Choice) -> Flaws:
        yield from self._references(key, choice)
        if wrong := set(choice.endings) - set(choice.options):
            yield (*key, "endings"), f"{min(wrong)!r} is not a value of this choice"
        if not choice.words and not (choice.values and choice.labels):
            yield key, "needs either words, or values and labels"

    def _quantity(self, key: Key, name: str, quantity: Quantity) -> Flaws:
        yield from self._references(key, quantity)
        try:
            is_symbol = isinstance(self.formulas.tree(name), Name)
        except FormulaError:
            is_symbol = False
        if not is_symbol or list(self.formulas.names.values()).count(name) != 1:
            yield key, "must be named by a symbol that no other quantity has"
        for index, equation in enumerate(quantity.equations):
            yield from self._equation((*key, "equations", index), equation, _kind(quantity))
            if wrong := set(equation.otherwise) - {other.name for other in quantity.equations}:
                yield (
                    (*key, "equations", index, "otherwise"),
                    f"{min(wrong)!r} is not the number or the clause of one of them",
                )
        for index, table in enumerate(quantity.tables):
            yield from self._table((*key, "tables", index), table, _kind(quantity))
        ranged = [provision for provision in quantity.provisions if provision.range]
        for kind, provisions in (("equation", quantity.equations), ("lookup", quantity.tables), ("range", ranged)):
            rules = [rule for rule in self.pack.rules.values() if rule.kind == kind]
            if quantity.is_checked and provisions and not any(name in (r.quantities or [name]) for r in rules):
                yield key, f'no rule reports a wrong value of it: add one with kind = "{kind}"'

    def _provision(self, key: Key, provision: Provision) -> Flaws:
        yield from self._references(key, provision)
        yield from self._formula((*key, "provided"), provision.provided, None, self.formulas.condition)
        for condition in provision.range:
            if condition.count("≤") != 1:
                yield (*key, "range"), f"{condition!r} must have one ≤, with the lesser side before it"
            yield from self._formula((*key, "range"), condition, None, self.formulas.condition)
        if provision.numbers:
            yield from self._options((*key, "numbers"), {EDITION: provision.numbers})

    def _equation(self, key: Key, equation: Equation, kind: Dimension) -> Flaws:
        yield from self._provision(key, equation)
        yield from self._formula((*key, "formula"), equation.formula or "?", kind)
        yield from self._formula((*key, "cap"), equation.cap, kind)

    def _table(self, key: Key, table: Table, kind: Dimension) -> Flaws:
        yield from self._provision(key, table)
        yield from _unit((*key, "unit"), table.unit)
        if bool(table.columns) != bool(table.heads):
            yield (*key, "heads"), "and columns must be given together"
        for name, axis, keys in (("rows", table.rows, table.cells), ("columns", table.columns, table.heads)):
            if axis in self.pack.choices:
                yield from self._options((*key, name), {axis: keys})
                continue
            yield from self._formula((*key, name), axis, None)
            for text in keys:
                yield from self._formula((*key, name, text), text, None, lambda text: self.formulas.bracket(text)[1])
        for row, cells in table.cells.items():
            if len(cells if isinstance(cells, tuple) else [cells]) != (len(table.heads) or 1):
                yield (*key, "cells", row), f"must have {len(table.heads) or 1} cells"
                continue
            for cell in table.row(row).values():
                if isinstance(cell, str):
                    yield from self._formula((*key, "cells", row), cell, kind)
                elif unit(table.unit).kind != kind:
                    yield (*key, "unit"), f"must be the unit of {kind_of(kind)}"

    def _rule(self, key: Key, rule: RuleEntry) -> Flaws:
        yield from self._references(key, rule)
        for name, kind, given in (
            ("limits", "limit", rule.limits),
            ("needs", "omission", rule.needs),
            ("catalogues", "catalogue", rule.catalogues),
        ):
            if bool(given) != (rule.kind == kind):
                yield (*key, name), f'belongs in every rule of kind "{kind}", and in no other'
        if rule.kind == "omission" and set(PLACEHOLDER.findall(rule.message)) != {"missing"}:
            yield (*key, "message"), "must hold {missing}, and no other placeholder"
        for index, limit in enumerate(rule.limits):
            yield from self._limit((*key, "limits", index), limit)
        for index, catalogue in enumerate(rule.catalogues):
            yield from self._catalogue((*key, "catalogues", index), catalogue)
        for index, need in enumerate(rule.needs):
            yield from self._references((*key, "needs", index), need)
            if not (need.quantities or need.words or need.choice):
                yield (*key, "needs", index), "needs quantities, words or a choice by which it is found"

    def _catalogue(self, key: Key, catalogue: Catalogue) -> Flaws:
        yield from self._references(key, catalogue)
        yield from self._patterns(key, [catalogue.item, catalogue.named, catalogue.not_size, *catalogue.times])
        yield from _unit((*key, "unit"), catalogue.unit)
        if not (quantity := self.pack.quantities.get(catalogue.quantity)):
            yield (*key, "quantity"), "is missing"
        elif bool(catalogue.cells) == bool(catalogue.formula):
            yield key, "needs either cells or a formula"
        elif catalogue.cells and unit(catalogue.unit).kind != _kind(quantity):
            yield (*key, "unit"), f"must be the unit of {kind_of(_kind(quantity))}"
        else:
            yield from self._formula((*key, "formula"), catalogue.formula, _kind(quantity))

    def _limit(self, key: Key, limit: Limit) -> Flaws:
        yield from self._references(key, limit)
        quantity, bound = self.pack.quantities.get(limit.quantity), limit.at_least or limit.at_most
        if not quantity and (bound or limit.provided or not limit.when):
            yield (*key, "quantity"), "is missing"
        if limit.at_least and limit.at_most:
            yield (*key, "at_most"), "cannot stand beside at_least: write two limits"
        kind = _kind(quantity) if quantity else None
        yield from self._formula((*key, "at_least" if limit.at_least else "at_most"), bound, kind)
        yield from self._formula((*key, "provided"), limit.provided, None, self.formulas.condition)
        known = set(self.pack.choices)
        if quantity:
            known |= {"name", "value"}
        if bound:
            known.add("limit")
        for name in PLACEHOLDER.findall(limit.message):
            if name not in known:
                yield (*key, "message"), f"{{{name}}} is not one of {', '.join(sorted(known))}"

    def _references(self, key: Key, entry: object) -> Flaws:
        for field in _PATTERNS:
            value = getattr(entry, field, ())
            groups = value.values() if isinstance(value, dict) else [_listed(value)]
            yield from self._patterns((*key, field), [pattern for group in groups for pattern in group])
        for fields, known, what in (
            (_QUANTITY_KEYS, self.pack.quantities, "quantity"),
            (("per", "choice"), self.pack.choices, "choice"),
        ):
            for field in fields:
                for name in _listed(getattr(entry, field, ())):
                    if name not in known:
                        yield (*key, field), f"{name!r} is not a {what} of this pack"
        for field in ("when", "inferred", "assume"):
            yield from self._options((*key, field), {c: _listed(v) for c, v in getattr(entry, field, {}).items()})

    def _patterns(self, key: Key, patterns: Iterable[str]) -> Flaws:
        for pattern in patterns:
            try:
                self.wording.groups(pattern)
            except KeyError as error:
                yield key, f"@{error.args[0]} is not a list under [words]"

    def _options(self, key: Key, options: Mapping[str, Iterable[str]]) -> Flaws:
        for name, values in options.items():
            if not (choice := self.pack.choices.get(name)):
                yield key, f"{name!r} is not a choice of this pack"
            elif wrong := [value for value in values if value not in (*choice.options, UNSTATED)]:
                yield key, f"{wrong[0]!r} is not a value of {name} ({', '.join(choice.options)})"

    def _formula(self, key: Key, text: str, kind: Dimension | None, read: Callable[[str], Expr] | None = None) -> Flaws:
        if not text:
            return
        try:
            tree = (read or self.formulas.tree)(text)
        except FormulaError as error:
            yield key, f"the formula {text!r} {error}"
            return
        if unknown := [name.text for name in names_in(tree) if name.key not in (*self.formulas.names, "π")]:
            yield key, f"{unknown[0]!r} is not a quantity of this pack"
            return
        try:
            found = evaluate(self._sampled(tree), _amount).dimension
        except UnlikeError:
            yield key, f"the formula {text!r} adds or compares unlike quantities"
        except EvaluationError:
            # With made-up values a root may well be of a negative number.
            return
        else:
            if kind is not None and found != kind:
                yield key, f"the formula {text!r} gives {kind_of(found)}, and {kind_of(kind)} is needed"

    def _sampled(self, node: Expr) -> Expr:
        if isinstance(node, Name) and node.key in self.formulas.names:
            text = self.pack.quantities[self.formulas.names[node.key]].unit
            value = 1 + list(self.formulas.names).index(node.key) / 1000
            return Literal(Number(value, 0, "1"), unit(text) if text else None)
        return rebuilt(node, self._sampled)


def _amount(leaf: Literal | Ref) -> Amount:
    assert isinstance(leaf, Literal)
    return Amount(exact(leaf.number.value), leaf.unit)


def _kind(quantity: Quantity) -> Dimension:
    return unit(quantity.unit).kind if quantity.unit else NONE


def _unit(key: Key, text: str) -> Flaws:
    try:
        unit(text)
    except ValueError:
        yield key, f"{text!r} is not a unit"


def _listed(value: str | tuple[str, ...]) -> tuple[str, ...]:
    return ((value,) if value else ()) if isinstance(value, str) else value
