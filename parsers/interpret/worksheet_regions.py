"""The regions of a worksheet file as statements. Their formulas are exact: only labels are a matter of reading."""

from collections.abc import Sequence

from parsers.interpret.draft import Draft
from parsers.interpret.naming import settle_names
from parsers.model.calculation import Calculation, Comparison, Passage, Statement
from parsers.model.document import Cell, Document, Place
from parsers.model.expression import Call, Defined, Expr, Literal, Name, Ref, rebuilt, unwrapped, walk
from parsers.model.names import key_of
from parsers.model.regions import Region, Test
from parsers.notation.labels import read_label
from parsers.notation.lexicon import lexicon_of
from parsers.notation.rendering import text_of
from parsers.support.records import replace
from parsers.support.vocabulary import verdict_in

_UNAMBIGUOUS = ("()", "neg", "abs", "sqrt", "min", "max")
"""Functions on which no reading of angles or of rounding bears."""
_VERDICT_WORDS = 3
"""A longer note beside a value describes it, as "factor for adequate bond" may."""


def interpret_worksheet(document: Document) -> Calculation:
    words = "\n".join(cell.text for block in document.blocks for cell in block.cells if not cell.region)
    draft = Draft(lexicon_of(words), worksheet=True)
    placed: list[tuple[Region, Statement]] = []
    tested: list[tuple[Test, Passage, int]] = []
    for block in document.blocks:
        if block.kind == "heading":
            draft.open_section(block.text, block.level)
        passage = Passage(block.text, block.cells[0].place, draft.section, len(draft.statements), block.kind)
        draft.add_passage(passage)
        for at, cell in enumerate(block.cells):
            if not (region := cell.region):
                continue
            note = _worded(draft, block.cells[at + 1 :])
            if region.defines or region.worked:
                placed += _add(draft, region, cell.place, _worded(draft, block.cells[:at]), note)
            for test in region.tests:
                test = test if test.verdict is not None else replace(test, verdict=verdict_in(note))
                if test.verdict is not None or region.worked:
                    tested.append((test.as_found() if test.verdict is None else test, passage, len(draft.statements)))
    links = _Links(placed)
    for region, statement in placed:
        links.complete(region, statement)
    for test, passage, position in tested:
        left, right = (
            links.side(side, size, position) for side, size in zip((test.left, test.right), test.sizes, strict=True)
        )
        draft.comparisons.append(
            Comparison(left, test.relation, right, test.verdict, passage.place, passage.section, position, passage)
        )
    settle_names(draft.statements, draft.passages, worksheet=True)
    return Calculation(tuple(draft.statements), tuple(draft.comparisons), tuple(draft.passages), document.gaps, True)


def _worded(draft: Draft, cells: Sequence[Cell]) -> str:
    """A unit that is typed beside a bare number is no label."""
    return " ".join(
        c.text for c in cells if not draft.lexicon.plain_scanner.whole(c.text.strip("[]()")) and c.text != "-"
    )


def _add(draft: Draft, region: Region, place: Place, label: str, note: str) -> list[tuple[Region, Statement]]:
    """`h := 0.6 m = 600 mm` is an input, and then a display of it."""
    typed = region.formula if region.defines and isinstance(region.formula, Literal) else None
    if typed and region.worked:
        given = replace(region, worked=None, number=None)
        shown = replace(region, identity=-1, defines=False, shows=region.identity, error=None)
        return [*_add(draft, given, place, label, note), *_add(draft, shown, place, label, note)]
    statement = Statement(place, draft.section, len(draft.statements), region.symbol, note=note, text=region.text)
    draft.statements.append(statement)
    draft.section.statements.append(statement)
    statement.label = read_label(label, draft.lexicon, has_unit=True, has_symbol=True).words
    statement.assigned, statement.defines_unit = region.defines, region.defines_unit
    statement.parameters, statement.region = region.parameters, region
    statement.number, statement.unit = (typed.number, typed.unit) if typed else (region.number, region.unit)
    if statement.number:
        statement.verdict = verdict_in(note) if len(note.split()) <= _VERDICT_WORDS else None
    elif region.worked and region.worked.failure:
        statement.unread, statement.form = region.worked.failure, "row"
    elif not region.formula and region.text is None:
        statement.unread = region.unread or (None if region.worked else "it is not a single number")
    if region.element:
        # As a cell of a table, it is never what a symbol stands for.
        statement.form, statement.head = "table", region.element
        statement.symbol, statement.label = None, f"{region.symbol or place.quote}, {region.element}"
    return [(region, statement)]


class _Links:
    """Points each name at the statement that shows its value, or else at the formula that defines it."""

    def __init__(self, placed: Sequence[tuple[Region, Statement]]) -> None:
        self._definitions = {region.identity: statement for region, statement in placed}
        self._values: dict[int, Statement] = {}
        for region, statement in placed:
            if statement.number and not region.element:
                self._values.setdefault(region.identity if region.shows is None else region.shows, statement)
        self._units = {statement.index: statement.unit for statement in self._values.values()}
        self._formulas: dict[int, Expr] = {}
        self._latest: dict[str, Statement] = {}

    def complete(self, region: Region, statement: Statement) -> None:
        is_display = not region.defines and region.symbol is not None
        formula = region.formula and self._linked(region.formula, statement.index)
        if region.shows is not None and self._values.get(region.shows) is statement:
            formula = self._formulas.get(region.shows)
        if formula and region.formula and not is_display and not (region.defines and isinstance(formula, Literal)):
            self._formulas[region.identity] = formula
            statement.formulas = (self._named(region.formula, statement.index),)
        statement.region = replace(region, formula=formula)
        if statement.assigned and statement.key:
            self._latest[statement.key] = statement

    def _linked(self, node: Expr, user: int) -> Expr:
        if isinstance(node, Ref):
            if value := self._values.get(node.target):
                return Ref(node.text, value.index)
            body = self._formulas.get(node.target)
            return Defined(node.text, self._definitions[node.target].index, body) if body else Name(node.text)
        if isinstance(node, Defined):
            node = replace(node, target=user, body=self._linked(node.body, user))
        return rebuilt(node, lambda child: self._linked(child, user))

    def _named(self, node: Expr, user: int) -> Expr:
        """With names, as on a printout, but for one that would be taken for another: `f_cd` beside `f_c,d`."""
        if isinstance(node, Ref):
            meant = self._definitions.get(node.target)
            return Name(node.text) if self._latest.get(key_of(node.text)) is meant else self._linked(node, user)
        if isinstance(node, Defined):
            return self._linked(node, user)
        return rebuilt(node, lambda child: self._named(child, user))

    def side(self, formula: Expr, size: Literal, position: int) -> Expr:
        """Checks take masses for weights and plain angles for degrees, so a side with either stands with its value."""
        side = self._linked(formula, position - 1)
        if isinstance(unwrapped(side), Literal | Ref):
            return side
        for node in walk(side):
            unit = (
                self._units[node.target] if isinstance(node, Ref) else node.unit if isinstance(node, Literal) else None
            )
            is_mass = unit and unit.kind != unit.dimension
            if is_mass or isinstance(node, Name) or (isinstance(node, Call) and node.function not in _UNAMBIGUOUS):
                return Defined(text_of(formula), max(position - 1, 0), size)
        return side
