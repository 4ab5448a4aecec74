"""SMath Studio worksheets: one XML file, with formulas in postfix order and results as they are shown."""

import re
from functools import reduce
from xml.etree.ElementTree import Element

from parsers.model.regions import Caveat
from parsers.readers.native.engine.sheet import Display, Formula, Frame, Group, Omission, Part, Result, Sheet
from parsers.readers.native.engine.syntax import RELATIONS, UNIT, Node, call, formed, nodes_of, number, opaque, related
from parsers.readers.native.markup import heading_level, is_disabled, measure, texts, whole
from parsers.support import limits
from parsers.support.patterns import regex
from parsers.support.records import replace

_OPERATORS = {(sign, 2): sign for sign in "+-*/^"} | {("-", 1): "neg", ("+", 1): "()", ("¬", 1): "not"}
_OPERATORS |= {(":", 2): ":=", ("←", 2): ":=", ("&", 2): "and", ("|", 2): "or", ("¤", 2): "xor"}
_FORMS = {("if", 3): "if", ("while", 2): "while", ("for", 3): "for", ("try", 2): "try", ("vectorize", 1): "each"}
_FORMS |= {("el", 2): "index", ("el", 3): "index", ("range", 2): "range"}
_OVER_A_VARIABLE = {"sum": "sum", "product": "product", "int": "integral"}
_SOLVERS = ("solve", "roots", "polyroots", "FindRoot")
_SETTING_NAMES = ("include", "Clear", "Assign")
_DRAWINGS = {"picture": "a picture", "image": "a picture", "plot": "a plot", "xyplot": "a plot"}
_ESCAPE = regex(r"\\([0-9A-Fa-f]{4})\\")
_DAMAGED = opaque("a formula that is damaged or incomplete")


def read_smath(root: Element) -> Sheet:
    settings = {part.tag: (part.text or "").strip() for part in root.findall("settings/calculation/*")}
    holders = [regions for regions in root.findall("regions") if regions.get("type", "content") == "content"]
    parts = [part for holder in holders or [root] for part in _parts_in(holder, settings)]
    return Sheet("SMath", parts, origin=1)


def _parts_in(holder: Element, settings: dict[str, str]) -> list[Part]:
    return [part for region in holder.findall("region") if len(region) for part in _region(region, settings)]


def _region(region: Element, settings: dict[str, str]) -> list[Part]:
    top, height, content = measure(region, "top"), measure(region, "height"), region[0]
    frame = Frame(top, measure(region, "left"), height, top)
    if content.tag == "area":
        return [Group(frame, _parts_in(region, settings))]
    if content.tag == "text":
        paragraphs = [_paragraph(paragraph) for paragraph in _in_one_language(region.findall("text")).iter("p")]
        return [Group(frame, texts(frame, paragraphs), is_sentence=True)]
    if content.tag in _DRAWINGS:
        return [Omission(frame, _DRAWINGS[content.tag])]
    if is_disabled(region) or is_disabled(content):
        return [Omission(frame, "a disabled region was not evaluated", "note")]
    if content.tag != "math":
        return _plug_in(content, frame)
    formula = _formula(content, frame, settings)
    for node in nodes_of(formula.expression):
        if node.kind == "call" and node.text in _SETTING_NAMES:
            return [Omission(frame, f"“{node.text}” was not followed", "note", defines_names=True)]
    return [Group(frame, _line_by_line(formula), is_sentence=True)]


def _line_by_line(formula: Formula) -> list[Part]:
    """Definitions are often gathered behind one bar, which makes no program of them."""
    lines = formula.expression.operands if formula.expression.kind == "block" and not formula.target else ()
    if not lines or formula.error is not None or any(line.kind != ":=" for line in lines):
        return [formula]
    *others, last = (replace(formula, target=line.operands[0], expression=line.operands[1]) for line in lines)
    return [*(replace(other, result=None, is_symbolic=False) for other in others), last]


def _plug_in(content: Element, frame: Frame) -> list[Part]:
    """A list box, a table and the like may set the name that is written in it."""
    listed = content.find(".//input")
    node = _tree(listed) if listed is not None else _DAMAGED
    target = node.operands[0] if node.kind == ":=" else node
    omission = Omission(frame, f"a region of the kind “{content.tag}”", defines_names=content.tag != "writer")
    return [omission, Formula(frame, opaque("a control"), target)] if node.kind == ":=" else [omission]


def _in_one_language(versions: list[Element]) -> Element:
    return next((version for version in versions if version.get("lang") == "eng"), versions[0])


def _paragraph(paragraph: Element) -> tuple[str, int | None]:
    def words(element: Element) -> str:
        inner = "".join(words(part) + (part.tail or "") for part in element)
        return "\n" if element.tag == "br" else (element.text or "") + inner

    marks = (paragraph.get("bold"), paragraph.get("underline"))
    return words(paragraph), heading_level("", is_emphasised="true" in marks or "bold" in paragraph.get("style", ""))


def _formula(math: Element, frame: Frame, settings: dict[str, str]) -> Formula:
    listed, result, contract = (math.find(tag) for tag in ("input", "result", "contract"))
    formula = Formula(frame, _tree(math if listed is None else listed))
    if formula.expression.kind == ":=":
        formula.target, formula.expression = formula.expression.operands
    if descriptions := math.findall("description"):
        paragraphs = _in_one_language(descriptions).iter("p")
        formula.description = " ".join(word for paragraph in paragraphs for word in _paragraph(paragraph)[0].split())
    if math.get("error") is not None:
        formula.error = ""
    if math.get("ignoreUnits") == "true":
        formula.caveat = Caveat.UNIT
    elif math.get("optimize") == "0":
        # The definition keeps its names, and follows them when they change.
        formula.caveat = Caveat.SCOPE
    if result is not None and result.get("action", "numeric") != "numeric":
        formula.result, formula.is_symbolic = Result(), True
    elif result is not None:
        stored, attached = _value_and_units(_tree(result))
        override = _tree(contract) if contract is not None and len(contract) else _DAMAGED
        formula.result = Result(
            stored, attached, None if override.kind == "opaque" else override, _display(math, settings)
        )
    return formula


def _display(math: Element, settings: dict[str, str]) -> Display:
    digits = whole(math.get("decimalPlaces", settings.get("precision")), 4)
    significant = math.get("significantDigitsMode", settings.get("significantDigitsMode")) == "true"
    threshold = whole(math.get("exponentialThreshold", settings.get("exponentialThreshold")), 5)
    return Display(min(digits, 17), significant, threshold)


def _value_and_units(result: Node) -> tuple[Node | None, Node | None]:
    """A result is an expression, in which the units may stand anywhere."""
    if result.kind == "opaque":
        return None, None
    if result.kind == "matrix":
        pairs = [_value_and_units(item) for item in result.operands]
        items = [formed("united", own, units) if own and units else own or _DAMAGED for own, units in pairs]
        return replace(result, operands=tuple(items)), None
    if not any(node.space == UNIT for node in nodes_of(result)):
        return result, None
    if result.kind in ("neg", "()"):
        own, units = _value_and_units(result.operands[0])
        return own and formed(result.kind, own) if result.kind == "neg" else own, units
    if result.kind not in ("*", "/"):
        return number("1"), result
    (left, left_units), (right, right_units) = (_value_and_units(side) for side in result.operands)
    units = formed(result.kind, left_units or number("1"), right_units) if right_units else left_units
    if left_units is None and result.kind == "*":
        units = right_units
    return left if right == number("1") else formed(result.kind, left or _DAMAGED, right or _DAMAGED), units


def _tree(listed: Element) -> Node:
    stack: list[tuple[Node, int]] = []
    for token in listed.findall("e"):
        kind, text = token.get("type"), _ESCAPE.sub(_character, token.text or "")
        count = 0 if kind == "operand" else 1 if kind == "bracket" else whole(token.get("args"), 2)
        if count > len(stack):
            return _DAMAGED
        taken, stack[len(stack) - count :] = stack[len(stack) - count :], []
        operands, depth = [node for node, _ in taken], max((own for _, own in taken), default=0) + 1
        if kind == "operand":
            node = _operand(text, token.get("style", ""))
        else:
            node = formed("()", *operands) if kind == "bracket" else _applied(text, operands)
        stack.append((node, depth) if depth <= limits.NESTING else (opaque("a formula nested past the limit"), 1))
    return stack[0][0] if len(stack) == 1 else _DAMAGED


def _character(escape: re.Match[str]) -> str:
    return chr(int(escape[1], 16)).encode("utf-8", "replace").decode()


def _operand(text: str, style: str) -> Node:
    if style == "string":
        return Node("string", text)
    if style == "unit" or text.startswith("'"):
        return Node("name", text.removeprefix("'"), space=UNIT)
    if text in ("break", "continue"):
        return formed(text)
    if text in ("#", ""):
        return opaque("an empty placeholder")
    return (
        number(text.replace(",", ".")) if re.fullmatch(r"-?[0-9.,]+(?:[eE][-+]?[0-9]+)?", text) else Node("name", text)
    )


def _applied(name: str, operands: list[Node]) -> Node:
    shape = name, len(operands)
    if kind := _OPERATORS.get(shape) or _FORMS.get(shape):
        return formed(kind, *operands)
    if name in (*RELATIONS, "≡") and len(operands) == 2:
        return related(name.replace("≡", "="), *operands)
    if name in ("mat", "line") and len(operands) > 2:
        # The last two are its numbers of rows and of columns.
        columns = whole(operands[-1].text, 0)
        if not columns or (len(operands) - 2) % columns:
            return _DAMAGED
        return Node("matrix", str(columns), tuple(operands[:-2])) if name == "mat" else formed("block", *operands[:-2])
    if name in _OVER_A_VARIABLE and len(operands) == 4:
        term, variable, *bounds = operands
        return formed(_OVER_A_VARIABLE[name], variable, term, *bounds)
    if shape == ("range", 3):
        return formed("range", operands[0], operands[2], operands[1])
    if shape == ("for", 4):
        start, condition, step, body = operands
        return formed("block", start, formed("while", condition, formed("block", body, step)))
    if name in ("if", "cases") and len(operands) % 2 and 1 < len(operands) < limits.NESTING:
        pairs = list(zip(operands[:-1:2], operands[1::2], strict=True))[::-1]
        pairs = pairs if name == "if" else [(condition, value) for value, condition in pairs]
        return reduce(lambda otherwise, pair: formed("if", *pair, otherwise), pairs, operands[-1])
    if shape == ("atan", 2):
        return call("atan2", *reversed(operands))
    if name in _SOLVERS or name == "diff":
        return opaque("a solver" if name in _SOLVERS else "a symbolic evaluation", call(name, *operands))
    return call(name, *operands)
