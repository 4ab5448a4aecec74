"""Mathcad Prime worksheets: a zip, with the formulas in one part and their results in another."""

from collections.abc import Iterator
from xml.etree.ElementTree import Element

from parsers.model.regions import Caveat
from parsers.readers.common import math_structures
from parsers.readers.native.engine.sheet import Display, Formula, Frame, Group, Omission, Part, Sheet
from parsers.readers.native.engine.syntax import opaque
from parsers.readers.native.markup import heading_level, is_disabled, measure, texts, whole
from parsers.readers.native.mathcad_math import SOLVE_BLOCK, display_in, formula_of
from parsers.readers.office.archive import Archive
from parsers.support.errors import ReadError

WORKSHEET = "mathcad/worksheet.xml"

_DRAWINGS = {"picture": "a picture", "plot": "a plot", "chartComponent": "a chart"}
_KNOWN_ATTRIBUTES = frozenset(("resultRef", "visibilityLhsOfDefinition"))


def read_prime(archive: Archive) -> Sheet:
    regions = archive.xml(WORKSHEET).find("regions")
    if regions is None:
        raise ReadError("the worksheet is damaged or protected: it has no regions")
    reader = _Reader(archive)
    variables = reader.part("settings/calculation").find(".//builtInVariables")
    origin = 0 if variables is None else int(measure(variables, "array-origin"))
    return Sheet("Mathcad Prime", reader.parts_in(regions), origin)


class _Reader:
    def __init__(self, archive: Archive) -> None:
        self.archive, self.related = archive, archive.related(WORKSHEET)
        self.results = {record.get("result-id"): record for record in self.part("result").iter("resultData")}
        self.display = display_in(self.part("settings/presentation").find(".//results"), Display())

    def part(self, name: str) -> Element:
        name = f"mathcad/{name}.xml"
        return self.archive.xml(name) if name in self.archive else Element("missing")

    def parts_in(self, regions: Element) -> list[Part]:
        return [part for region in regions.findall("region") if len(region) for part in self._region(region)]

    def _region(self, region: Element) -> list[Part]:
        top, content = measure(region, "top"), region[0]
        frame = Frame(top, measure(region, "left"), measure(region, "actualHeight", "height"), top)
        inner = content.find("regions")
        inner = content if inner is None else inner
        if content.tag == "pageBreak":
            return []
        if is_disabled(region) or is_disabled(content):
            return [Omission(frame, "a disabled region was not evaluated", "note")]
        if content.tag == "math":
            return [self._formula(content, frame)]
        if content.tag == "text":
            return [self._text(content, inner, frame)]
        if content.tag in _DRAWINGS:
            return [Omission(frame, _DRAWINGS[content.tag])]
        if content.tag.lower() == "area":
            return [Group(frame, self.parts_in(inner))]
        if content.tag == "solveblock":
            return [Group(frame, list(self._solutions(inner)))]
        formulas: list[Part] = [self._formula(math, frame) for math in content.iter("math")]
        if content.tag == "spec-table":
            return [Group(frame, formulas, is_sentence=True)]
        what = f"a region of the kind “{content.tag}”"
        return [Omission(frame, what, defines_names=True), *formulas]

    def _formula(self, math: Element, frame: Frame) -> Part:
        record = self.results.get(math.get("resultRef"), Element("missing"))
        if is_disabled(math) or "disabled" in record.get("calculation-status", "").lower():
            return Omission(frame, "a disabled region was not evaluated", "note")
        formula = formula_of(math, frame, self.display, record.find("result"))
        if (errors := record.find("engineErrors")) is not None:
            formula.error = errors.findtext(".//resource-string") or "no message is stored"
        if math.attrib.keys() - _KNOWN_ATTRIBUTES:
            formula.caveat = Caveat.UNREAD
        return formula

    def _solutions(self, regions: Element) -> Iterator[Part]:
        """Its guesses and constraints are its own affair."""
        for region in regions.findall("region"):
            for part in self._region(region) if len(region) else ():
                if not isinstance(part, Formula):
                    yield part
                elif region.get("solve-block-category") == "solver" or part.expression.text == SOLVE_BLOCK:
                    part.expression = opaque(SOLVE_BLOCK, part.expression)
                    yield part

    def _text(self, text: Element, inner: Element, frame: Frame) -> Part:
        _, name = self.related.get(text.get("item-idref", ""), ("", ""))
        flow = self.archive.nested(name).xml("Xaml/Document.xaml") if name else text
        parts = texts(frame, map(_paragraph, flow.iter("Paragraph")))
        inline = sorted(inner.findall("region"), key=lambda region: whole(region.get("text-caret-position"), 0))
        for math in (math for region in inline for math in region.findall("math")):
            formula = self._formula(math, Frame(frame.top, frame.left + 1, frame.height, frame.baseline))
            parts += [formula] if not isinstance(formula, Formula) or formula.says_something else []
        return Group(frame, parts, is_sentence=True)


def _paragraph(paragraph: Element) -> tuple[str, int | None]:
    runs = [run for run in paragraph.iter("Run") if (run.text or "").strip()]
    is_bold = paragraph.get("FontWeight") == "Bold" or all(run.get("FontWeight") == "Bold" for run in runs)
    style = next((own for part in (*runs[:1], paragraph) if (own := part.get("style", "Normal")) != "Normal"), "")
    return _words(paragraph), heading_level(style, is_emphasised=is_bold)


def _words(element: Element) -> str:
    if element.tag == "LineBreak":
        return "\n"
    text = (element.text or "") + "".join(_words(part) + (part.tail or "") for part in element)
    marks = {element.tag, element.get("BaselineAlignment"), element.get("Typography.Variants")}
    if "Subscript" in marks:
        return math_structures.scripts(text, "")
    return math_structures.scripts("", text) if "Superscript" in marks else text
