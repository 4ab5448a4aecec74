"""Mathcad 14 and 15 worksheets: one XML file, with each result inside its formula."""

from collections.abc import Iterator
from xml.etree.ElementTree import Element

from parsers.readers.common import math_structures
from parsers.readers.common.symbol_font import from_symbol_font
from parsers.readers.native.engine.sheet import Display, Formula, Frame, Group, Omission, Part, Sheet, leaves
from parsers.readers.native.engine.syntax import nodes_of, opaque, written
from parsers.readers.native.markup import heading_level, is_disabled, measure, texts
from parsers.readers.native.mathcad_math import SOLVE_BLOCK, display_in, formula_of, node_of

_DRAWINGS = {"picture": "a picture", "png": "a picture", "plot": "a plot", "ole": "an embedded object"}
_SPACES = {"sp": " ", "tab": " ", "br": "\n"}
_SILENT = ("pageBreak", "link", "indexes", "rendering")


def read_mathcad(root: Element) -> Sheet:
    display = display_in(root.find("settings//results"), Display())
    variables = root.find("settings//builtInVariables")
    parts = [part for regions in root.findall("regions") for part in _parts_in(regions, display)]
    _drop_constraints(parts)
    return Sheet("Mathcad", parts, 0 if variables is None else int(measure(variables, "array-origin")))


def _parts_in(regions: Element, display: Display) -> list[Part]:
    return [part for region in regions.findall("region") for part in _region(region, display)]


def _region(region: Element, display: Display) -> list[Part]:
    content = next((part for part in region if part.tag not in _SILENT), None)
    frame = Frame(
        measure(region, "top"), measure(region, "left"), measure(region, "height"), measure(region, "align-y", "top")
    )
    if content is None:
        return []
    if content.tag == "math":
        return [_formula(content, frame, display)]
    if content.tag == "text":
        beside = Frame(frame.top, frame.left + 1, frame.height, frame.baseline)
        inline = [_formula(math, beside, display) for math in content.iter("math")]
        inline = [part for part in inline if not isinstance(part, Formula) or part.says_something]
        paragraphs = (_paragraph(paragraph) for paragraph in content.iter("p"))
        return [Group(frame, [*texts(frame, paragraphs), *inline], is_sentence=True)]
    if content.tag == "area":
        return [Group(frame, _parts_in(content, display))]
    if content.tag in _DRAWINGS:
        return [Omission(frame, _DRAWINGS[content.tag])]
    outputs = [node_of(name) for outputs in content.iter("outputs") for name in outputs.iter("id")]
    what = "a reference to another worksheet" if content.tag == "reference" else f"a region of the kind “{content.tag}”"
    defined = [Formula(frame, opaque("a component"), name) for name in outputs]
    return [Omission(frame, what, defines_names=not outputs), *defined]


def _formula(math: Element, frame: Frame, display: Display) -> Part:
    if is_disabled(math):
        return Omission(frame, "a disabled region was not evaluated", "note")
    formula = formula_of(math, frame, display)
    formula.error = math.get("error")
    return formula


def _drop_constraints(parts: list[Part]) -> None:
    """The comparisons between `Given` and `Find` are no checks."""
    is_open = False
    for leaf in leaves(parts, by_position=False):
        if not isinstance(leaf, Formula):
            continue
        if leaf.target or leaf.result:
            is_open = is_open and all(node.text != SOLVE_BLOCK for node in nodes_of(leaf.expression))
        elif is_open or leaf.expression.text.lower() == "given":
            is_open, leaf.expression = True, opaque(SOLVE_BLOCK)


def _paragraph(paragraph: Element) -> tuple[str, int | None]:
    words = _words(paragraph)
    marked = ("".join(_words(part) for part in _emphasised(paragraph))).split()
    return words, heading_level(paragraph.get("style", ""), is_emphasised="".join(marked) == "".join(words.split()))


def _emphasised(element: Element) -> Iterator[Element]:
    for part in element:
        yield from [part] if part.tag in ("b", "u") or part.get("font-weight") == "bold" else _emphasised(part)


def _words(element: Element, *, is_greek: bool = False) -> str:
    if element.tag == "region":
        formulas = (formula_of(math, Frame(), Display()) for math in element.findall("math"))
        return " ".join(written(formula.expression) for formula in formulas if not formula.says_something)
    is_greek = element.get("family", element.get("font-family", "Symbol" * is_greek)) == "Symbol"

    def plain(text: str | None) -> str:
        # Line ends and tabs only lay out the XML. The text's own are elements.
        text = " ".join(piece for piece in (text or "").replace("\t", "").split("\n") if piece)
        return from_symbol_font(text) if is_greek else text

    text = plain(element.text) + "".join(_words(part, is_greek=is_greek) + plain(part.tail) for part in element)
    if element.tag in ("sub", "sup"):
        return math_structures.scripts(*((text, "") if element.tag == "sub" else ("", text)))
    return _SPACES.get(element.tag, text)
