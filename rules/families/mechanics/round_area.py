"""The area of a pin or a bolt does not suit the size that is named for it.

A sheet often prints `A = π r²` and its result, but no radius, and names the screw in a note or pastes the catalogue's
entry beside it. The formula is then worked with that size. An area printed with no formula is held against the
diameter of its pin or bolt, for one shear plane or two, and for the thread's smaller areas.

Faulty:

    Pin cross-sectional area, A = 1963 mm² (Ø25 mm pin)

Sound:

    Pin cross-sectional area, A = 491 mm² (Ø25 mm pin)
"""

from collections.abc import Callable, Iterator
from math import isclose, pi

from parsers.model.calculation import Statement
from parsers.model.expression import Binary, Defined, Expr, Literal, Name, Ref, rebuilt, walk
from parsers.model.numbers import Number
from parsers.model.units import LENGTH, unit
from parsers.notation.rendering import text_of
from parsers.support.patterns import regex
from rules.context.fastener_sizes import Size, is_fastener_diameter, only_size, size_of, sizes_in
from rules.context.surroundings import in_si, line_of, lines_near, parts_of, values_near, words_about
from rules.context.tolerances import LINE_LENGTH
from rules.evaluate.evaluation import Amount, evaluate
from rules.evaluate.interval import exact
from rules.evidence.inferences import Inferred
from rules.families.tolerances import MAX_FASTENERS, MAX_NEAREST, SAME_RESULT
from rules.findings.phrasing import amount, how_far, is_printed_as
from rules.findings.review import Review
from rules.findings.rule import Finding, Severity, rule
from rules.knowledge.errors import EvaluationError
from rules.knowledge.roles import has_role
from rules.knowledge.word_lists import MATERIAL_WORDS, MECHANICS_WORDS
from rules.verify.ledger import Entry, Ledger

_TWO = regex(r"(?i)(?<![\w./])(?:2|two) [a-z]+s\b")
_NEAR = "near it"
_ROUND = frozenset(("bolt", "pin", "rod", "shaft"))

Area = Callable[[float], float]
"""From a diameter, both in SI."""


@rule("mechanics.round-area", Severity.ERROR)
def round_area(review: Review) -> Iterator[Finding]:
    for entry in review.ledger:
        statement = entry.statement
        if entry.status in ("verified", "mismatch") or statement.kind != unit("mm²").kind or statement.restates:
            continue
        if (statement.value or 0) <= 0 or statement.form == "table":
            continue
        formula = _with_one_length_missing(entry)
        if not formula and (entry.trial or not _is_of_round_part(statement)):
            continue
        own = sizes_in(_own_words(statement))
        near = own or _sizes_near(statement, formula is not None)
        only = review.once(only_size) if not formula and parts_of(statement) == {"bolt"} else []
        if sizes := near or only:
            area_of = _worked(formula, review.ledger) if formula else _circle
            if area_of(1) > 0 and not any(_fits(statement, area_of, size, formula is not None) for size in sizes):
                yield _finding(
                    statement, area_of, sizes, formula, "beside it" if own else "for every bolt" if only else _NEAR
                )


def _own_words(statement: Statement) -> str:
    line = line_of(statement)
    return f"{words_about(statement)} ; {line.text[:LINE_LENGTH] if line else ''}"


def _circle(diameter: float) -> float:
    return pi / 4 * diameter**2


def _with_one_length_missing(entry: Entry) -> Expr | None:
    for trial in entry.tried("formula"):
        formula = _with_pi_apart(trial.derivation.formula)
        names = {node.key for node in walk(formula) if isinstance(node, Name)}
        is_plain = not any(isinstance(node, Defined) for node in walk(formula))
        if is_plain and len(names) == 2 and names - {"r", "R", "d", "D"} == {"π"}:
            return formula
    return None


def _with_pi_apart(node: Expr) -> Expr:
    """Where nothing defines r, `πr²` is read as one name."""
    if isinstance(node, Binary) and node.operator == "^" and isinstance(name := node.left, Name) and name.key[0] == "π":
        return Binary(" ", Name("π"), Binary("^", Name(name.key[1:]), node.right)) if name.key[1:] else node
    return rebuilt(node, _with_pi_apart)


def _is_of_round_part(statement: Statement) -> bool:
    words, parts = words_about(statement), parts_of(statement)
    if not parts or not parts <= _ROUND or not MECHANICS_WORDS.says(words, "sizes.round_parts"):
        return False
    return not MECHANICS_WORDS.says(words, "sizes.not_round") and not MECHANICS_WORDS.says(
        statement.label, "traits.unusual"
    )


def _sizes_near(statement: Statement, has_formula: bool) -> list[Size]:
    """The one that carries the load first."""
    parts, values = parts_of(statement) & _ROUND, []
    for other in values_near(statement):
        if other.kind != LENGTH or MATERIAL_WORDS.says(other.label, "threads.other_diameters"):
            continue
        if has_role(other, "diameter") and MECHANICS_WORDS.says(other.label, "traits.hollow"):
            return []
        carries = has_role(other, "diameter") and MECHANICS_WORDS.says(other.label, "sizes.carrying")
        same = parts_of(other) & (parts or _ROUND)
        if (has_role(other, "diameter") and same) or (
            has_formula and not parts and (carries or is_fastener_diameter(other))
        ):
            values.append((not carries, size_of(other)))
    sizes = [size for _, size in sorted(values, key=lambda pair: pair[0]) if size]
    lines = [line.text[:LINE_LENGTH] for line in lines_near(statement) if line is not line_of(statement)]
    named = [
        size for text in lines if not parts or parts & MATERIAL_WORDS.named(text, "parts") for size in sizes_in(text)
    ]
    return sizes + named


def _worked(formula: Expr, ledger: Ledger) -> Area:
    def amount_of(leaf: Literal | Ref) -> Amount:
        return ledger.amount(leaf.target) if isinstance(leaf, Ref) else Amount(exact(leaf.number.value), leaf.unit)

    def area_of(diameter: float) -> float:
        def filled(node: Expr) -> Expr:
            if isinstance(node, Name) and node.key != "π":
                return Literal(Number(diameter / (2 if node.key in "rR" else 1), 0, ""), unit("m"))
            return rebuilt(node, filled)

        try:
            area = evaluate(filled(formula), amount_of)
        except EvaluationError:
            return 0.0
        return area.size.value if area.dimension == unit("mm²").dimension else 0.0

    return area_of


def _is_printed(statement: Statement, area: float) -> bool:
    assert statement.number and statement.unit
    slack = statement.number.step / 2 * statement.unit.size
    return abs((in_si(statement) or 0) - area) <= SAME_RESULT * area + slack


def _fits(statement: Statement, area_of: Area, size: Size, has_formula: bool) -> bool:
    shares, thread = [1.0], size.thread
    if thread and parts_of(statement) != {"pin"} and not MECHANICS_WORDS.says(statement.label, "sizes.unthreaded"):
        areas = [area(pitch) for pitch in thread.pitches[:2] for area in (thread.stress_area, thread.root_area)]
        shares += [area / thread.shank_area for area in areas] + [0.75, 0.78]
    counts = [1.0]
    if not has_formula:
        words = _own_words(statement)
        if not MECHANICS_WORDS.says(words, "traits.single"):
            counts.append(2)
        counts += [
            (other.value or 0) * planes
            for other in values_near(statement)
            if has_role(other, "count")
            for planes in (1, 2)
        ]
        counts += range(3, MAX_FASTENERS + 1) if MECHANICS_WORDS.says(statement.label, "traits.several") else ()
    return any(_is_printed(statement, area_of(size.diameter) * share * count) for share in shares for count in counts)


def _finding(statement: Statement, area_of: Area, sizes: list[Size], formula: Expr | None, named: str) -> Finding:
    assert statement.unit and statement.value
    size, words = sizes[0], _own_words(statement)
    planes = 2 if not formula and (MECHANICS_WORDS.says(words, "traits.double") or _TWO.search(words)) else 1
    expected = area_of(size.diameter) * planes / statement.unit.size
    source = f"{text_of(formula)} gives" if formula else f"the area{' of two planes' if planes > 1 else ''} is"
    return Finding(
        f"{is_printed_as(statement)}. For the diameter of {size.text} that is named {named}, "
        f"{source} {amount(expected, statement.unit)}: {how_far(statement.value, expected)}.",
        statement,
        expected,
        guesses=Inferred.NAMED_ELSEWHERE.of("size") if named == _NEAR else (),
        cause=_cause(statement, area_of, sizes),
    )


def _cause(statement: Statement, area_of: Area, sizes: list[Size]) -> str | None:
    if isclose(area_of(1), 2 * _circle(1)) and _is_printed(statement, _circle(sizes[0].diameter)):
        return f"{statement.printed} is the area of one plane: the factor of 2 was dropped."
    for size in sizes[:MAX_NEAREST]:
        if _is_printed(statement, _circle(2 * size.diameter)) or _is_printed(statement, area_of(2 * size.diameter)):
            return f"{statement.printed} comes out when the diameter of {size.text} is taken as a radius."
    return None
