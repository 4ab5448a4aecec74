"""A property of a named steel shape is not the tabulated one.

W, S, HP, C, MC, L, WT, HSS and pipe shapes are known from the AISC Shapes Database, by their US and their metric names.
The properties of IPE, HE, UB, UC, SHS, RHS and CHS sections are worked from their dimensions. A typed area, weight,
second moment, section modulus, radius of gyration or dimension is held against the shape that is named on its line,
or just above it in its section. Tables differ a little, so 3 % is allowed, and a cold-formed tube may be lighter.

Faulty:

    Spreader beam: W10x33
    Section modulus, Sx = 42.1 in³

Sound:

    Spreader beam: W10x33
    Section modulus, Sx = 35.0 in³
"""

from collections import defaultdict
from collections.abc import Iterator
from math import isclose, log10

from parsers.model.calculation import Passage, Statement
from parsers.model.units import unit
from parsers.support.records import replace
from rules.checks.tolerances import SHORT_WORD_LENGTH
from rules.context.surroundings import in_si, is_typed, line_of, lines_near, words_about, words_round
from rules.context.tolerances import LABEL_LENGTH
from rules.families.tolerances import (
    AMBIGUOUS_PROPERTY_RANGE,
    CAPTION_REACH,
    DECADE_SLACK,
    MAX_NEAREST,
    MAX_SHAPES_ON_LINE,
    OTHER_SHAPE_SLACK,
    SHAPE_PROPERTY_RANGE,
    SHAPE_PROPERTY_SLACK,
    SHAPE_REACH,
    SHORT_TEXT_LENGTH,
)
from rules.findings.phrasing import amount, how_far, is_printed_as, mention
from rules.findings.review import Review
from rules.findings.rule import Finding, Severity, rule
from rules.knowledge.shapes import EUROPEAN, Designation, Shape, designations, kin_of, shape_of
from rules.knowledge.word_lists import MECHANICS_WORDS

_FULL_WALL = 1 / 0.93
"""A tube's design wall is 0.93 of its nominal one, except in some specifications."""
_COLD_FORMED = 0.8
"""The least share of a hot-finished tube's figure that the rounder corners of a cold-formed one leave."""
_TORSION_SCATTER = 0.07
"""European tables work the torsion constant by several formulas."""
_UNITS = {"I": "in⁴", "J": "in⁴", "S": "in³", "Z": "in³", "A": "in²", "W": "lb/ft"}
_BY_SYMBOL = {
    "I": "I?",
    "S": "S?",
    "Z": "Z?",
    "Ag": "A",
    "Ixx": "Ix",
    "Iyy": "Iy",
    "Sxx": "Sx",
    "Syy": "Sy",
    "Zxx": "Zx",
    **{f"W{kind}{axis}": f"{column}?" for kind, column in (("el", "S"), ("pl", "Z")) for axis in ("", "y", "z")},
    "Iz": "Iy",
    "It": "J",
    "iy": "r?",
    "iz": "ry",
}
_COLUMNS = ("Ix", "Iy", "Sx", "Sy", "Zx", "Zy", "rx", "ry", "J", "A", "bf", "tf", "tw", "d")
_AMBIGUOUS = ("A", "d", "W")
"""Many other things have an area, a depth and a weight."""


@rule("mechanics.shape-property", Severity.ERROR)
def shape_property(review: Review) -> Iterator[Finding]:
    named = {
        id(line): found
        for line in review.calculation.passages
        if (found := list(designations(line.text))[:MAX_SHAPES_ON_LINE])
    }
    wrong: dict[tuple[int, str], list[Finding]] = defaultdict(list)
    for statement in review.calculation.statements if named else ():
        columns = _columns(statement) if statement.unit and (statement.value or 0) > 0 else []
        line = _naming(statement, columns, named) if columns and is_typed(statement, review.ledger) else None
        if not line or any(name.several for name in named[id(line)]):
            continue
        name = named[id(line)][0]
        others = [other for near in lines_near(statement) if near is not line for other in named.get(id(near), ())]
        shapes = [shape_of(own) for own in named[id(line)]]
        shapes += [shape for other in others if line is not line_of(statement) and (shape := shape_of(other))]
        known = [shape for shape in shapes if shape]
        if known and known[0].table == EUROPEAN:
            columns = _columns(statement, european=True)
        if len(known) == len(shapes) and not any(_fits(statement, shape, columns) for shape in known):
            if line is not line_of(statement) and _is_of_another_part(statement, known[0], columns):
                continue
            wrong[id(line), name.text].append(_finding(statement, known[0], columns, name, line))
    yield from map(_as_one, wrong.values())


def _as_one(findings: list[Finding]) -> Finding:
    """Several wrong figures of one shape were copied from one wrong place. The most overstated speaks for them."""
    subjects = [(finding, finding.subject) for finding in findings if finding.subject]
    worst, _ = max(subjects, key=lambda pair: (pair[1].value or 0) / (pair[0].expected or 1))
    rest = [(finding, subject) for finding, subject in subjects if finding is not worst]
    if not rest:
        return worst
    also = [f"{s.symbol or s.name} ({s.printed} for {amount(finding.expected or 0, s.unit)})" for finding, s in rest]
    message = f"{worst.message} Also not the table's: {', '.join(also)}."
    return replace(worst, message=message, related=worst.related + tuple(mention(subject) for _, subject in rest))


def _columns(statement: Statement, *, european: bool = False) -> list[str]:
    """The columns of the table that a value may be from, the likeliest first."""
    label, key = (statement.head if statement.form == "table" else statement.label)[-LABEL_LENGTH:], statement.key or ""
    by_symbol = key if key in _COLUMNS else _BY_SYMBOL.get(key)
    fitting = [
        column
        for column in (
            by_symbol,
            *(c for c in MECHANICS_WORDS.groups["properties"] if MECHANICS_WORDS.says(label, f"properties.{c}")),
        )
        if column and unit(_UNITS.get(column[0], "in")).kind == statement.kind
    ]
    if (
        not fitting
        or key in MECHANICS_WORDS["shapes.other_symbols"]
        or MECHANICS_WORDS.says(label, "shapes.derived")
        or MECHANICS_WORDS.says(words_about(statement).split(" ; ")[1], "shapes.derived")
    ):
        return []
    if len(key) > SHORT_WORD_LENGTH and key.lower().endswith(tuple(MECHANICS_WORDS["shapes.needed_subscripts"])):
        return []
    column = fitting[0]
    names = {"x": "strong", "y": "weak"}
    axes = [axis for axis, name in names.items() if MECHANICS_WORDS.says(label, f"shapes.{name}")] or list(names)
    if european and column[-1] in "y?" and column[0] in "ISZr":
        # Eurocode's y is the major axis, and a package to another code may keep y for the minor one.
        said_axes = [axis for axis, name in names.items() if MECHANICS_WORDS.says(label, f"shapes.european_{name}")]
        column, axes = f"{column[0]}?", ["y"] if key.endswith("z") else said_axes or list(names)
    kinds = [column[0]]
    if column[0] in "SZ":
        said = MECHANICS_WORDS.named(label, "traits") & {"elastic", "plastic"}
        # Outside America, Z is the elastic modulus.
        either = ["Z", "S"] if statement.unit and not statement.unit.customary else ["Z"]
        kinds = ["Z"] if "plastic" in said else ["S"] if said or column[0] == "S" else either
    if column.endswith("?"):
        return [kind + axis for axis in axes for kind in kinds]
    return [kind + column[1:] for kind in kinds]


def _naming(statement: Statement, columns: list[str], named: dict[int, list[Designation]]) -> Passage | None:
    own = line_of(statement)
    if own and id(own) in named:
        # In "S = 14 in³, use W8x18", the value is what is needed.
        chosen = MECHANICS_WORDS.says(statement.note[:SHORT_TEXT_LENGTH], "shapes.choices") and any(
            designations(statement.note)
        )
        return None if chosen else own
    lines = list(lines_near(statement))
    if statement.section.parent:
        lines = statement.section.parent.passages[-MAX_NEAREST:] + lines
    above = [line for line in lines if id(line) in named and 0 <= statement.index - line.position <= SHAPE_REACH]
    if not above or statement.form in ("table", "prose"):
        return None
    if columns[0] in _AMBIGUOUS:
        said = MECHANICS_WORDS.says(statement.label, "shapes.whole") or len(statement.label.split()) <= 1
        listed = above[-1].section is statement.section and statement.index - above[-1].position <= CAPTION_REACH
        return above[-1] if said and listed else None
    return above[-1]


def _tabulated(shape: Shape, column: str) -> float:
    """In SI; 0 if the shape has no such property."""
    figure = shape.properties.get(column) or shape.properties.get({"d": "Ht"}.get(column, ""), 0)
    return figure * unit(_UNITS.get(column[0], "in")).size


def _fits(statement: Statement, shape: Shape, columns: list[str]) -> bool:
    assert statement.number and statement.unit
    printed, slack = in_si(statement) or 0, statement.number.step / 2 * statement.unit.size
    figures = [_tabulated(shape, column) for column in columns]
    if not all(figures) or (
        columns[0] in _AMBIGUOUS
        and not AMBIGUOUS_PROPERTY_RANGE[0] < printed / figures[0] < AMBIGUOUS_PROPERTY_RANGE[1]
    ):
        return True
    most = (
        _FULL_WALL
        if shape.name.startswith("HSS") and MECHANICS_WORDS.says(words_round(statement), "shapes.full_wall")
        else 1
    )
    least = _COLD_FORMED if shape.name.startswith(("SHS", "RHS")) else 1
    if shape.table == EUROPEAN and columns[0] == "J":
        least, most = 1 - _TORSION_SCATTER, 1 + _TORSION_SCATTER
    # The manual also gives each thickness to the nearest sixteenth, for detailing.
    figures += [shape.properties.get(f"{column}det", 0) * unit("in").size for column in columns]
    return any(
        -slack <= printed - figure * least * (1 - SHAPE_PROPERTY_SLACK)
        and printed - figure * most * (1 + SHAPE_PROPERTY_SLACK) <= slack
        for figure in figures
    )


def _is_of_another_part(statement: Statement, shape: Shape, columns: list[str]) -> bool:
    """Whether a value is far from the shape's figure about either axis, even with its point misplaced."""
    either = {column.replace("x", "y") for column in columns} | {column.replace("y", "x") for column in columns}
    ratios = [(in_si(statement) or 0) / figure for column in either if (figure := _tabulated(shape, column))]
    return not any(
        SHAPE_PROPERTY_RANGE[0] < ratio < SHAPE_PROPERTY_RANGE[1]
        or isclose(log10(ratio), round(log10(ratio)), abs_tol=DECADE_SLACK)
        for ratio in ratios
    )


def _finding(statement: Statement, shape: Shape, columns: list[str], name: Designation, line: Passage) -> Finding:
    assert statement.unit and statement.value
    printed = in_si(statement) or 0
    column = min(
        (c for c in columns if c[0] == columns[0][0]), key=lambda column: abs(_tabulated(shape, column) / printed - 1)
    )
    expected = _tabulated(shape, column) / statement.unit.size
    sources = [(shape, other) for other in _COLUMNS if _UNITS.get(other[0]) == _UNITS.get(column[0])]
    sources += [(other, column) for other in kin_of(shape)]
    same = [(other, c) for other, c in sources if isclose(_tabulated(other, c), printed, rel_tol=OTHER_SHAPE_SLACK)]
    origin = same and f"{_called(same[0][1], shape)} of {same[0][0].name.replace('X', 'x')}"
    source = "Its dimensions give" if shape.table == EUROPEAN else "AISC's table gives"
    return Finding(
        f"{is_printed_as(statement)}. {source} {_called(column, shape)} of {name.text} as "
        f"{amount(expected, statement.unit)}: {how_far(statement.value, expected)}.",
        statement,
        expected,
        related=() if line is line_of(statement) else ((f"{name.text} is named", line.place),),
        cause=f"{statement.printed} is {origin}." if same else None,
    )


def _called(column: str, shape: Shape) -> str:
    if shape.table != EUROPEAN or column[1:] not in ("x", "y"):
        return {"d": "h", "bf": "b", "J": "It"}.get(column, column) if shape.table == EUROPEAN else column
    return {"S": "Wel,", "Z": "Wpl,", "r": "i"}.get(column[0], "I") + {"x": "y", "y": "z"}[column[1]]
