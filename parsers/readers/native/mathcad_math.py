"""The XML in which Mathcad 14, 15 and Prime write formulas and results."""

import base64
import binascii
import re
from functools import reduce
from xml.etree.ElementTree import Element

from parsers.model.regions import Caveat
from parsers.readers.native.engine.sheet import Display, Formula, Frame, Result
from parsers.readers.native.engine.syntax import CONSTANT, UNIT, Node, call, formed, number, opaque, related
from parsers.readers.native.markup import whole
from parsers.support.records import replace

_BINARY = {"plus": "+", "minus": "-", "mult": "*", "scale": "*", "div": "/", "pow": "^"}
_BINARY |= {"and": "and", "or": "or", "xor": "xor", "matcol": "column"}
_UNARY = {"neg": "neg", "not": "not", "vectorize": "each"}
_RELATIONS = {
    "lessThan": "<",
    "lessOrEqual": "≤",
    "greaterThan": ">",
    "greaterOrEqual": "≥",
    "equal": "=",
    "notEqual": "≠",
}
_FUNCTIONS = {"absval": "abs", "determinant": "det", "vectorSum": "sum", "matrow": "row", "crossProduct": "cross"}
_FUNCTIONS |= {name: name for name in ("sqrt", "transpose", "factorial")}
_OVER_A_VARIABLE = {"summation": "sum", "product": "product", "integral": "integral"}
_LINES = {"program": "block", "ifThen": "when", "tryCatch": "try", "localDefine": ":=", "parens": "()"}
_LINES |= {name: name for name in ("otherwise", "for", "while", "return", "break", "continue")}
_SOLVERS = ("find", "minerr", "minimize", "maximize", "odesolve", "pdesolve")
_SPACES = {"UNIT": UNIT, "CONSTANT": CONSTANT}
_DECORATION = ("resultFormat", "formattingOverride", "display")
_EMPTY = opaque("an empty placeholder")
SOLVE_BLOCK = "a solve block"


def _parts(element: Element) -> list[Element]:
    """A copied part is wrapped in a record of where it came from."""
    parts = []
    for part in element:
        while part.tag == "provenance" and len(part):
            part = part[-1]
        parts += [] if part.tag in _DECORATION else [part]
    return parts


def _operands(element: Element) -> list[Node]:
    """With those of a sequence, or of a pair of bounds, each on its own."""
    listed = ("sequence", "bounds", "lowerBound", "upperBound", "boundVars")
    return [node for part in _parts(element) for node in (_operands(part) if part.tag in listed else [node_of(part)])]


def _only(element: Element | None) -> Node:
    operands = _operands(element) if element is not None else []
    return operands[0] if len(operands) == 1 else formed("block", *operands) if operands else _EMPTY


def _spelling(element: Element) -> str:
    inner = "".join("." * (part.tag == "Subscript") + _spelling(part) + (part.tail or "").strip() for part in element)
    return (element.text or "").strip() + inner


def name_of(element: Element) -> Node:
    text = ".".join(filter(None, [_spelling(element), element.get("subscript")]))
    style = element.get("font", "")
    return Node("name", text, space=_SPACES.get(element.get("labels", ""), "" if style in ("0", "1") else style))


def node_of(element: Element) -> Node:
    tag = element.tag
    if tag == "id":
        return name_of(element)
    if tag == "real":
        return number(element.text or "") if element.get("base", "10") == "10" else opaque("a number in another base")
    if tag == "str":
        return Node("string", element.text or "")
    if tag == "apply" and len(element):
        return _applied(element)
    if tag == "matrix":
        return _matrix(_operands(element), whole(element.get("rows"), 1))
    if tag == "range":
        return formed("range", *_operands(element))
    if tag == "function" and (operands := _operands(element)):
        return call(operands[0].text, *operands[1:])
    if tag in _LINES:
        return formed(_LINES[tag], *_operands(element))
    if tag == "if":
        return formed("block", *_branches(element, "when"))
    if tag == "mixed" and len(element) == 3:
        return formed("()", formed("+", _only(element[0]), formed("/", _only(element[1]), _only(element[2]))))
    if tag == "eval" and (parts := _parts(element)):
        return node_of(parts[0])
    if tag == "symEval" and (parts := _parts(element)):
        keywords = {name.text for command in element.findall("command") for name in command.iter("id")}
        is_same_value = keywords <= {"simplify", "expand", "factor", "collect", "explicit", "ALL"}
        worked = Node("uncertain", Caveat.SYMBOLIC.name, (node_of(parts[0]),))
        return worked if is_same_value else opaque("a symbolic evaluation")
    if tag == "unitedValue" and len(element) == 2:
        return formed("united", node_of(element[0]), _monomial(element[1]))
    if tag.endswith("Control"):
        return _chosen(element) if tag == "ComboBoxControl" else _last_output(element)
    return _EMPTY if tag == "placeholder" else opaque("a complex number" if tag in ("imag", "complex") else f"“{tag}”")


def _applied(element: Element) -> Node:
    head, *rest = _parts(element) or [element[0]]
    operator = head.tag
    if operator in _OVER_A_VARIABLE and rest and rest[0].tag == "lambda":
        *variables, term = _operands(rest[0]) or [_EMPTY]
        bounds = [bound for part in rest[1:] for bound in _operands(part) if bound is not _EMPTY]
        if operator == "summation" and variables in ([], [_EMPTY]):
            return call("sum", term)
        if len(variables) != 1 or len(bounds) not in (0, 2) or (operator == "integral" and not bounds):
            return opaque("a symbolic evaluation")
        return formed(_OVER_A_VARIABLE[operator], variables[0], term, *bounds)
    first, *operands = _operands(element) or [_EMPTY]
    if (first.text if operator == "id" else operator).lower() in _SOLVERS:
        return opaque(SOLVE_BLOCK, call(first.text if operator == "id" else operator, *operands))
    if operator == "id":
        if first.text == "root":
            return opaque("a solver", call(first.text, *operands))
        return formed("if", *operands) if first.text == "if" else call(first.text, *operands)
    if operator == "scale" and operands[1:] == [_EMPTY]:
        return operands[0]
    if operator in _BINARY and len(operands) == 2:
        return formed(_BINARY[operator], *operands)
    if operator in _RELATIONS and len(operands) == 2:
        return related(_RELATIONS[operator], *operands)
    if operator == "nthRoot" and len(operands) == 2:
        return call("sqrt", operands[1]) if operands[0] is _EMPTY else call("nthroot", operands[1], operands[0])
    if operator == "indexer" and len(operands) > 1:
        return formed("index", *operands)
    if operator in _UNARY and len(operands) == 1:
        return formed(_UNARY[operator], *operands)
    if operator == "percent" and len(operands) == 1:
        return formed("*", operands[0], Node("name", "%", space=UNIT))
    return call(_FUNCTIONS[operator], *operands) if operator in _FUNCTIONS else opaque(f"the operator “{operator}”")


def _branches(element: Element, kind: str) -> list[Node]:
    branches = [formed(kind, _only(element.find("test")), _only(element.find("then")))]
    for part in element:
        if part.tag in ("elseif", "alsoif"):
            branches += _branches(part, "when" if part.tag == "alsoif" else "else when")
        elif part.tag == "else":
            branches.append(formed("otherwise", _only(part)))
    return branches


def _matrix(items: list[Node], rows: int) -> Node:
    """They are filed column by column."""
    if not items or not rows or len(items) % rows:
        return opaque("a damaged matrix")
    return Node("matrix", str(len(items) // rows), tuple(item for row in range(rows) for item in items[row::rows]))


def _chosen(control: Element) -> Node:
    """The row of a combo box's table that is selected, or its name if there is no table."""
    row, width = whole(control.get("SelectedRow"), -1), whole(control.get("cols"), 1)
    values, factors = (
        [node for part in control.findall(tag) for node in _operands(part)]
        for tag in ("ComboBoxValues", "ComboBoxScaleFactors")
    )
    names = [Node("string", name.text or "") for name in control.iter("rowName")]
    cells = values[row * width : (row + 1) * width] if values else names[row : row + 1]
    if row < 0 or not cells:
        return opaque("a control")
    factors += [_EMPTY] * len(cells)
    cells = [cell if by is _EMPTY else formed("*", cell, by) for cell, by in zip(cells, factors, strict=False)]
    return cells[0] if len(cells) == 1 else _matrix(cells, len(cells))


def _last_output(control: Element) -> Node:
    """A control's script is never run, but the file keeps what it last gave."""
    try:
        kept = base64.b64decode(control.get("RL", "")).decode("ascii")
    except (binascii.Error, ValueError):
        kept = ""
    numbers = [number(digits) for digits in re.findall(r"\(number ([-+.0-9eE]+)", kept)]
    rows = re.search(r"\(unboxed ([0-9]{1,6})\)", kept)
    if not numbers or set(re.findall(r"\((\w+)", kept)) - {"op_matrix", "unboxed", "list", "number"}:
        return opaque("a scripted control")
    return Node("uncertain", Caveat.CONTROL.name, (_matrix(numbers, int(rows[1])) if rows else numbers[0],))


def _monomial(element: Element) -> Node:
    factors = []
    for reference in element.findall("unitReference")[:20]:
        top, bottom = (reference.get(f"power-{part}", "1") for part in ("numerator", "denominator"))
        unit = Node("name", reference.get("unit", ""), space=UNIT)
        power = number(top) if bottom == "1" else formed("/", number(top), number(bottom))
        factors.append(unit if top == bottom else formed("^", unit, power))
    return reduce(lambda left, right: formed("*", left, right), factors) if factors else number("1")


def display_in(settings: Element | None, default: Display) -> Display:
    for style in () if settings is None else settings:
        if style.tag in ("general", "decimal", "scientific", "engineering"):
            threshold = {"general": whole(style.get("exponential-threshold"), 3), "decimal": None}.get(style.tag, 1)
            return Display(min(whole(style.get("precision"), default.digits), 17), exponent_from=threshold)
    return default


def formula_of(math: Element, frame: Frame, default: Display, result: Element | None = None) -> Formula:
    """`result` is for a file that keeps it apart from the formula."""
    statement = next(iter(_parts(math)), math)
    formula, parts = Formula(frame, _EMPTY), _parts(statement)
    if statement.tag in ("define", "globalDefine") and len(parts) == 2:
        formula.target, formula.is_global = node_of(parts[0]), statement.tag == "globalDefine"
        statement = parts[1]
    formula.expression = node_of(statement)
    if statement.tag == "symEval":
        formula.result = Result()
        formula.is_symbolic = True
    if statement.tag == "eval":
        override = _only(statement.find("unitOverride"))
        result = statement.find("result") if result is None else result
        stored = _only(result) if result is not None and len(result) else None
        shown = Result(stored, None, None if override is _EMPTY else override)
        if stored and stored.kind == "united":
            shown = replace(shown, stored=stored.operands[0], attached=stored.operands[1])
        formula.result = replace(shown, display=display_in(math.find("resultFormat"), default))
    return formula
