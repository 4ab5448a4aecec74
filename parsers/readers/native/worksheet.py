"""A Mathcad or SMath worksheet as a document, with what each of its formulas gives."""

import math
from collections.abc import Iterator, Mapping, Sequence

from parsers.model.document import Block, Cell, Document, Gap, Place
from parsers.model.expression import Expr
from parsers.model.names import key_of
from parsers.model.regions import Region, Test, Worked
from parsers.readers.native.engine import units
from parsers.readers.native.engine.evaluation import Evaluator
from parsers.readers.native.engine.recalculation import Outcome, recalculate
from parsers.readers.native.engine.results import Shown, printed
from parsers.readers.native.engine.scopes import Function
from parsers.readers.native.engine.sheet import Formula, Leaf, Omission, Sheet, Text, leaves
from parsers.readers.native.engine.syntax import Node, bare, symbol_of, written
from parsers.readers.native.layout import Beside, offset, words_beside
from parsers.readers.native.translation import Translator
from parsers.readers.native.verdicts import Requirement, requirement_of
from parsers.support import limits
from parsers.support.errors import ReadError
from parsers.support.patterns import regex
from parsers.support.records import dataclass, replace

_QUOTE_LENGTH = 80
_TITLE = regex(r"[0-9]{1,2}(?:\.[0-9]+)*[.)]? +[^\W\d_a-z][^.=]{2,70}|[A-Z][A-Z &/,-]{5,70}:?")
_TYPED_VALUE = regex(r"= ?-?[0-9]")
_UNSAVED = "it was saved without its result"


@dataclass(frozen=True, slots=True)
class _Reading:
    """What can be told of a formula only where it stands."""

    tree: Expr | None
    shows: int | None
    requirement: Requirement | None
    defines_unit: bool


def document_of(sheet: Sheet) -> Document:
    parts = leaves(sheet.parts, by_position=False)
    if len(parts) > limits.WORKSHEET_REGIONS:
        raise ReadError(f"the worksheet has more regions than the limit of {limits.WORKSHEET_REGIONS:,}")
    gaps = list(_drop_unworked_results(parts))
    translator, readings = Translator(sheet), {}

    def observe(identity: int, formula: Formula, evaluator: Evaluator) -> None:
        translator.evaluator.top, translator.evaluator.standing_caveat = evaluator.top, evaluator.standing_caveat
        readings[formula] = _reading(identity, formula, translator)

    done = recalculate(sheet, observe)
    numbered = [(identity, leaf) for identity, leaf in enumerate(done.order) if isinstance(leaf, Formula)]
    regions = {leaf: _region(identity, leaf, readings[leaf], done.outcomes[leaf]) for identity, leaf in numbered}
    shown = {own.shows: own for own in reversed(regions.values()) if own.shows is not None}
    for formula, region in regions.items():
        if requirement := readings[formula].requirement:
            display = region if formula.result else shown.get(region.identity, region)
            regions[formula] = replace(region, tests=_tests(requirement, display))
    blocks = list(_blocks(done.order, regions, words_beside(sheet.parts), gaps))
    return Document(tuple(blocks), tuple(gaps), is_worksheet=True)


def _drop_unworked_results(parts: Sequence[Leaf]) -> Iterator[Gap]:
    """A script that writes a worksheet cannot calculate, and puts a nought for each result."""
    shown = [(leaf, leaf.result) for leaf in parts if isinstance(leaf, Formula) and leaf.result and leaf.result.stored]
    if len(shown) > 2 and all(result.stored == Node("number", "0") for _, result in shown):
        for formula, result in shown:
            formula.result = replace(result, stored=None)
        yield Gap(
            "note", "every stored result is 0, so the worksheet has not been calculated; open it and save it", Place()
        )


def _reading(identity: int, formula: Formula, translator: Translator) -> _Reading:
    node, target, evaluator = bare(formula.expression), formula.target, translator.evaluator
    if translator.defines_unit(formula):
        translator.own_units.add(identity)
    if target and target.kind == "call":
        return _Reading(translator.tree(node, target.operands), None, None, False)
    if not formula.says_something or (target and target.kind != "name"):
        return _Reading(None, None, None, False)
    binding = evaluator.binding_of(node, evaluator.top) if node.kind == "name" and not target else None
    shows = binding.region if binding and not isinstance(binding.value, Function) else None
    return _Reading(translator.tree(node), shows, requirement_of(node, translator), identity in translator.own_units)


def _region(identity: int, formula: Formula, reading: _Reading, outcome: Outcome) -> Region:
    name = formula.target or bare(formula.expression)
    is_named = name.kind == "name" or (name.kind == "call" and name is formula.target)
    region = Region(
        identity,
        symbol_of(name.text) if is_named else None,
        defines=formula.target is not None,
        defines_unit=reading.defines_unit,
        parameters=tuple(key_of(symbol_of(own.text)) for own in name.operands) if is_named else (),
        formula=reading.tree,
        shows=reading.shows,
        text=outcome.value if isinstance(outcome.value, str) else None,
        unread=outcome.failure,
    )
    if formula.error is not None and (formula.target or formula.result) and not outcome.inherits_error:
        region = replace(region, error=" ".join(formula.error.split())[:200] or outcome.own_failure or "")
    if formula.is_symbolic:
        return replace(region, worked=Worked(failure="it is a symbolic evaluation, which is not followed"))
    if not formula.result:
        return region
    worked = replace(outcome.worked or Worked(failure=outcome.failure or _UNSAVED), caveat=outcome.caveat)
    item = outcome.item
    if not isinstance(item, Shown) or not math.isfinite(item.number):
        return replace(region, text=item if isinstance(item, str) else None, worked=worked)
    number = printed(item.number, item.display)
    number = replace(number, step=max(2 * item.slack, math.ulp(item.number))) if item.slack else number
    region = replace(region, number=number, unit=units.unit_named(item.unit_text, item.unit), worked=worked, text=None)
    if outcome.stored and len(outcome.stored.items) > 1:
        return replace(region, element=f"element {outcome.element + 1} of {len(outcome.stored.items)}", formula=None)
    return region


def _tests(requirement: Requirement, display: Region) -> tuple[Test, ...]:
    """`display` is the region that shows the outcome."""
    worked = display.worked
    if worked and not worked.agrees and (worked.caveat or worked.value is None):
        return ()
    if requirement.words is None and worked:
        return requirement.tests if worked.agrees else ()
    tests = requirement.stated(display.text)
    return tests if worked else tuple(test for test in tests if test.is_sure)


def _quotation(formula: Formula) -> str:
    text = " := ".join(written(node) for node in (formula.target, formula.expression) if node)
    return _cut(f"{text} =" if formula.result else text)


def _cut(text: str) -> str:
    text = " ".join(text.split())
    return text if len(text) <= _QUOTE_LENGTH else f"{text[: _QUOTE_LENGTH - 1]}…"


def _blocks(
    order: Sequence[Leaf], regions: Mapping[Formula, Region], beside: Mapping[Formula, Beside], gaps: list[Gap]
) -> Iterator[Block]:
    """A formula's line has its label, itself and its notes. What is left out is added to `gaps`."""
    taken = {text for words in beside.values() for text in (*words.labels, *words.notes)}
    heading: str | None = None
    for leaf in order:
        if isinstance(leaf, Omission):
            gaps.append(Gap(leaf.kind, leaf.what, Place(heading=heading)))
        elif isinstance(leaf, Text):
            place = Place(heading=heading, quote=_cut(leaf.text))
            if _TYPED_VALUE.search(leaf.text):
                gaps.append(Gap("note", "a number that is typed in a text region was not checked", place))
            if leaf in taken:
                continue
            if leaf.level is not None or _TITLE.fullmatch(leaf.text):
                heading = _cut(leaf.text)
                yield Block("heading", (Cell(heading, Place(heading=heading)),), leaf.level or 0)
            else:
                for line in leaf.text.split("\n"):
                    yield Block("line", (Cell(line, replace(place, quote=_cut(line))),))
        elif leaf.says_something:
            words, place = beside.get(leaf, Beside()), Place(heading=heading, quote=_quotation(leaf))
            # The words that are most nearly level with it name it. Others on its left, such as a clause, are notes.
            level = sorted(words.labels, key=lambda text: (offset(leaf.frame, text.frame), -len(text.text)))
            texts = [leaf.description, *(text.text for text in level)]
            label, *others = list(filter(None, texts)) or [""]
            notes = [*(text.text for text in sorted(words.notes, key=lambda text: text.frame.left)), *others]
            before, after = ([Cell(" ".join(own.split()), place) for own in side if own] for side in ([label], notes))
            yield Block("line", (*before, Cell(place.quote or "", place, region=regions[leaf]), *after))
