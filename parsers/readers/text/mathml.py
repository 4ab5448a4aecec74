"""Presentation MathML in the linear notation."""

from parsers.model.units import yields_to_symbol
from parsers.notation import linear
from parsers.readers.common import math_structures
from parsers.readers.common.block_builder import RELATIONS, THIN_SPACE
from parsers.readers.text.markup import Element
from parsers.readers.text.tolerances import BRACKET_REACH, UNIT_LETTERS, WIDE_SPACE

_SCRIPTS = {"msub": "_", "msup": "^", "msubsup": "_^", "munder": "_", "mover": "^", "munderover": "_^"}
_ROWS = ("math", "mrow", "mstyle", "mpadded", "menclose", "mtd")
_HORIZONTAL_BRACES = "⏞⏟︷︸"


def to_linear(node: Element) -> str:
    """A tab starts a new statement, and a newline a new row."""
    children = node.elements()
    match node.name, children:
        case (("mi" | "mn" | "mo" | "mtext" | "ms"), _):
            return _token(node)
        case "mspace", _:
            return _space(node)
        case "mfrac", [numerator, denominator] if node.attributes.get("linethickness", "1").strip("0.ptxem"):
            return linear.fraction(_operand(numerator), _operand(denominator))
        case "msqrt", _:
            return linear.radical(math_structures.on_one_line(_row(children)))
        case "mroot", [radicand, degree]:
            return linear.radical(_operand(radicand), _operand(degree))
        case "mfenced", _:
            opening, closing = node.attributes.get("open", "("), node.attributes.get("close", ")")
            if len(children) == 1 and children[0].name == "mtable":
                return math_structures.fenced(opening, _table(children[0]))
            separator = node.attributes.get("separators", ",").strip()[:1] + " "
            return (
                math_structures.bracket(opening)
                + separator.join(map(_operand, children))
                + math_structures.bracket(closing)
            )
        case "mtable", _:
            return "\n".join(math_structures.aligned(row) for row in _table(node))
        case (("semantics" | "maction"), [shown, *_]):
            return to_linear(shown)
        case (("mphantom" | "annotation" | "annotation-xml" | "none" | "maligngroup" | "malignmark"), _):
            return ""
        case name, [base, *_] if name in _SCRIPTS:
            return _scripted(node, base)
        case "mstyle", _ if node.attributes.get("mathvariant") == "normal":
            return _row(children, upright=True)
        case name, _ if name in _ROWS:
            return _row(children)
    return linear.UNREAD


def _operand(node: Element) -> str:
    return math_structures.on_one_line(to_linear(node))


def _token(node: Element) -> str:
    text = node.content().replace("\n", " ").replace("\t", " ")
    if node.name in ("mtext", "ms"):
        return "\t" if text.isspace() and ("\u2001" in text or "\u2003" in text) else text
    text = text.strip(" ")
    if len(text) == 1 and text in math_structures.CONSEQUENCES:
        return "\t"
    if text == ":=" or (len(text) == 1 and text in RELATIONS):
        return f" {text} "
    # An argument list is set with a space after each comma; a number's comma is inside its <mn>.
    return text + " " if node.name == "mo" and text in (",", ";") else math_structures.bracket(text)


def _space(node: Element) -> str:
    if node.attributes.get("linebreak") == "newline":
        return "\n"
    try:
        width = float(node.attributes.get("width", "0").removesuffix("em"))
    except ValueError:
        return " "
    return "\t" if width >= WIDE_SPACE else THIN_SPACE if width > 0 else ""


def _limits(node: Element) -> tuple[str, str]:
    """The letters of a subscript are one name, although each is an `<mi>`."""
    scripts = dict(zip(_SCRIPTS.get(node.name, ""), node.elements()[1:], strict=False))
    lower = _operand(scripts["_"]).replace(" ", "") if "_" in scripts else ""
    return lower, _operand(scripts["^"]) if "^" in scripts else ""


def _scripted(node: Element, base: Element) -> str:
    text = _operand(base)
    lower, upper = _limits(node)
    if node.name in ("msub", "msup", "msubsup"):
        return text + math_structures.scripts(lower, upper)
    if math_structures.is_accent(upper):
        return math_structures.accented(text, upper)
    is_remark = any(mark in node.content() for mark in _HORIZONTAL_BRACES) or math_structures.is_accent(lower)
    return to_linear(base) if is_remark or text in RELATIONS else text + math_structures.scripts(lower, upper)


def _table(node: Element) -> list[list[str]]:
    rows = []
    for row in node.elements():
        cells = [to_linear(cell) for cell in row.elements()]
        rows.append(cells[1:] + cells[:1] if row.name == "mlabeledtr" else cells)
    return rows


def _sign(node: Element) -> str:
    """The operator that `node` is, with or without limits."""
    base = _base(node)
    return base.content().strip() if base.name == "mo" else ""


def _base(node: Element) -> Element:
    return node.elements()[0] if node.name in _SCRIPTS and node.elements() else node


def _is_upright_letter(node: Element) -> bool:
    base = _base(node)
    is_letter = base.name == "mi" and base.attributes.get("mathvariant") == "normal"
    return is_letter or (base.name == "mtext" and len(base.content()) <= 2)


def _end_of_unit(nodes: list[Element], start: int) -> int:
    """`25\\,mm` typed in TeX comes as two italic letters, each a symbol of its own."""
    end = start
    while (
        end < min(len(nodes), start + UNIT_LETTERS)
        and _base(nodes[end]).name == "mi"
        and len(_base(nodes[end]).content()) == 1
    ):
        end += 1
        if nodes[end - 1].name != "mi":
            break
    word = "".join(_base(node).content() for node in nodes[start:end])
    follows_number = start > 0 and (
        nodes[start - 1].name in ("mn", "mspace", "mtext") or _sign(nodes[start - 1]) == "/"
    )
    return end if len(word) > 1 and follows_number and not yields_to_symbol(word) else start


def _row(nodes: list[Element], *, upright: bool = False) -> str:
    parts: list[str] = []
    index = unit_end = 0
    while index < len(nodes):
        node, sign = nodes[index], _sign(nodes[index])
        previous = nodes[index - 1] if index else None
        in_unit = index < unit_end
        unit_end = unit_end if in_unit else _end_of_unit(nodes, index)
        index += 1
        if sign in ("{", "(", "[", "|") and index < len(nodes) and nodes[index].name == "mtable":
            text = math_structures.fenced(sign, _table(nodes[index]))
            index += 2 if index + 1 < len(nodes) and _sign(nodes[index + 1]) in ("}", ")", "]", "|") else 1
        elif len(sign) == 1 and sign in "∑∏" + math_structures.INTEGRALS:
            end = _end_of_term(nodes, index)
            text = math_structures.large_operator(
                sign, *_limits(node), math_structures.on_one_line(_row(nodes[index:end]))
            )
            index = end
        elif sign == "," and _within_number(nodes, index - 1):
            text = ","
        else:
            text = to_linear(node)
        # TeX converters write the upright `kN` as two letters.
        is_one_word = upright or in_unit or (previous and _is_upright_letter(previous) and _is_upright_letter(node))
        if parts and parts[-1][-1].isalpha() and text[:1].isalnum() and not is_one_word:
            parts.append(" ")
        if text:
            parts.append(text)
    return "".join(parts)


def _within_number(nodes: list[Element], comma: int) -> bool:
    """`1,250` typed in TeX comes as two numbers and a comma; so does `min(1, 250)`, but inside brackets."""
    neighbours = [node.name for node in nodes[max(comma - 1, 0) : comma + 2 : 2]]
    return neighbours == ["mn", "mn"] and not any(
        _sign(node) == "(" for node in nodes[max(comma - BRACKET_REACH, 0) : comma]
    )


def _end_of_term(nodes: list[Element], start: int) -> int:
    brackets = 0
    for index in range(start, len(nodes)):
        sign = _sign(nodes[index])
        brackets += (sign in ("(", "[")) - (sign in (")", "]"))
        if brackets < 0 or (not brackets and sign in math_structures.ENDS_TERM):
            return index
    return len(nodes)
