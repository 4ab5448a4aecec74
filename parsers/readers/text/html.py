"""HTML pages, and the HTML inside Markdown and text."""

import re
from collections.abc import Iterator
from itertools import groupby
from operator import attrgetter

from parsers.model.document import Document
from parsers.notation import linear
from parsers.readers.common import math_structures
from parsers.readers.common.block_builder import BlockBuilder
from parsers.readers.common.symbol_font import from_symbol_font
from parsers.readers.text import commands, markup
from parsers.readers.text.delimiters import mark_formulas
from parsers.readers.text.markup import Element
from parsers.readers.text.stylesheet import Stylesheet
from parsers.readers.text.tex_tokens import Macros, tokenize_fragment
from parsers.support import limits
from parsers.support.patterns import regex
from parsers.support.records import replace

_ROLES = commands.meanings("html", "classes")
_UNPRINTED_CLASSES = commands.words("html", "unprinted_classes")
_CODE_CLASSES = commands.words("html", "code_classes")
_HEADINGS = {f"h{level}": level for level in range(1, 7)}
_SPACE_RUN = regex(r"[ \u00a0]{2,}")
_WIDE_SPACE = regex(r"(?:\u00a0 ?){4,}|\u2003{2,}|(?<=[\w.)])\u2003(?=\w)")


def read_html(source: str) -> Document:
    page = markup.parse(mark_formulas(source), any_name=True)
    builder = BlockBuilder()
    Renderer(Stylesheet(element.text for element in page.walk() if element.name == "style")).children(page, builder)
    return builder.document()


def _role(element: Element) -> str:
    return next((_ROLES[name] for name in element.classes if name in _ROLES), "")


def _is_code(element: Element) -> bool:
    return not _CODE_CLASSES.isdisjoint(element.classes) and any(inner.name == "pre" for inner in element.walk())


def _span(cell: Element, attribute: str) -> int:
    value = cell.attributes.get(attribute, "").strip()
    return min(int(value), limits.TABLE_COLUMNS) if re.fullmatch("[1-9][0-9]{0,5}", value) else 1


class Renderer:
    """Writes elements to a builder as a browser would show them."""

    def __init__(self, stylesheet: Stylesheet | None = None) -> None:
        self.stylesheet = stylesheet or Stylesheet(())
        self.macros = Macros()
        self.preformatted = False
        """Line breaks and runs of spaces are printed."""
        self.degree = ""
        """The degree of the root that comes next."""

    def children(self, parent: Element, builder: BlockBuilder) -> None:
        for name, run in groupby(parent.children, key=attrgetter("name")):
            siblings = list(run)
            if name in ("sub", "sup") and len(siblings) > 1:
                # Word splits one script into several.
                siblings = [replace(siblings[0], children=[node for part in siblings for node in part.children])]
            for child in siblings:
                (self.element if name else self.text)(child, builder)

    def text(self, run: Element, builder: BlockBuilder) -> None:
        for offset, line in enumerate(run.text.split("\n")):
            if self.preformatted:
                builder.write(("\n" if offset else "") + _SPACE_RUN.sub("\t", line), run.line + offset)
            else:
                builder.write(
                    (" " if offset else "") + _WIDE_SPACE.sub("\t", line.replace("\t", " ")), run.line + offset
                )

    def inline(self, nodes: list[Element], builder: BlockBuilder) -> str:
        inner = BlockBuilder(builder)
        self.children(Element("span", 0, children=nodes), inner)
        return inner.inline()

    def element(self, element: Element, builder: BlockBuilder) -> None:
        name, style = element.name, self.stylesheet.style(element)
        if name == "script" and element.attributes.get("type", "").startswith("math/tex"):
            self.tex(element.text, element.line, builder, display="display" in element.attributes["type"])
        elif not self.is_shown(element, style):
            return
        elif _is_code(element):
            builder.note(element.line, "program code is not read")
        elif name == markup.FORMULA:
            self.tex(element.content(), element.line, builder, display="display" in element.attributes)
        elif _role(element) == "tex" and not element.elements() and re.search(r"[\\_^]", element.content()):
            self.tex(element.content(), element.line, builder, display="display" in element.classes)
        elif name == "math":
            self.math(element, builder)
        elif name in markup.PICTURES:
            self.picture(element, builder)
        elif name in ("input", "select", "textarea"):
            builder.write(_entered(element), element.line)
        elif name in _HEADINGS:
            title = BlockBuilder(builder)
            self.children(element, title)
            builder.heading(title, _HEADINGS[name])
        elif name == "table":
            self.table(element, builder)
        elif (built := self.built_mathematics(element, style, builder)) is not None:
            builder.write(built, element.line)
        else:
            self.container(element, style, builder)

    def is_shown(self, element: Element, style: dict[str, str]) -> bool:
        if element.name in markup.UNPRINTED or not _UNPRINTED_CLASSES.isdisjoint(element.classes):
            # A page may leave out both </head> and <body>.
            return element.name == "head"
        if element.name == "span" and "MathJax" in element.classes:
            return False
        if style.get("display") == "none" or style.get("visibility") == "hidden":
            # MathML kept for screen readers is the only readable form of the picture shown in its place.
            return any("mathml" in name.lower() for name in element.classes)
        is_drawing = element.attributes.get("aria-hidden") == "true" and element.name in ("img", "svg", "mjx-math")
        return not (is_drawing or "hidden" in element.attributes or "line-through" in style.get("text-decoration", ""))

    def container(self, element: Element, style: dict[str, str], builder: BlockBuilder) -> None:
        is_block = element.name in markup.BLOCKS
        was_bold, was_preformatted = builder.bold, self.preformatted
        builder.bold |= element.name in ("b", "strong") or style.get("font-weight") in ("bold", "600", "700")
        self.preformatted |= element.name == "pre"
        if is_block:
            builder.end_line()
        if style.get("display") == "flex" and not style.get("flex-direction", "").startswith("column"):
            self.side_by_side(element, builder)
        elif "symbol" in style.get("font-family", "").split(",")[0].strip("\"' ").split()[:1]:
            builder.write(from_symbol_font(element.content().replace("\n", " ")), element.line)
        else:
            self.children(element, builder)
        if is_block:
            builder.end_line()
        if element.name == "mjx-container" and not any(inner.name == "math" for inner in element.walk()):
            builder.picture(element.line, "a formula drawn without its text")
            builder.write(linear.UNREAD, element.line)
        builder.bold, self.preformatted = was_bold, was_preformatted

    def side_by_side(self, row: Element, builder: BlockBuilder) -> None:
        """Boxes in a row are the cells of one line, as long as each is a single line."""
        boxes = [BlockBuilder(builder) for _ in row.children]
        for child, box in zip(row.children, boxes, strict=True):
            self.children(Element("span", row.line, children=[child]), box)
        builder.beside(boxes)

    def tex(self, source: str, line: int, builder: BlockBuilder, *, display: bool) -> None:
        builder.formula(self.tex_pieces(source, line), display=display)

    def tex_pieces(self, source: str, line: int) -> list[tuple[str, int]]:
        # Most text has no LaTeX, and need not wait for its reader.
        from parsers.readers.text import tex_math

        return tex_math.formula(self.macros.expand(tokenize_fragment(source, line)))

    def math(self, element: Element, builder: BlockBuilder) -> None:
        """The LaTeX that a converter keeps beside its MathML says more: which letters were typed as one name."""
        from parsers.readers.text import mathml

        display = element.attributes.get("display") == "block"
        sources = [inner for inner in element.walk() if inner.attributes.get("encoding") == "application/x-tex"]
        if sources or not element.elements():
            source = (sources or [element])[0].content()
            pieces = self.tex_pieces(source, element.line)
            if not element.elements() or not any(linear.UNREAD in text for text, _ in pieces):
                builder.formula(pieces, display=display)
                return
        builder.formula([(mathml.to_linear(element), element.line)], display=display)

    def picture(self, element: Element, builder: BlockBuilder) -> None:
        if _role(element) == "tex" and (source := element.attributes.get("alt")):
            self.tex(source, element.line, builder, display="display" in element.classes)
        else:
            builder.picture(element.line)

    def built_mathematics(self, element: Element, style: dict[str, str], builder: BlockBuilder) -> str | None:
        """Scripts, and the fractions and roots that a page draws with styled spans."""
        role, nodes = _role(element), element.children
        if role == "degree" and element.name in ("sup", "small"):
            self.degree = self.inline(nodes, builder)
            return ""
        if element.name == "sub" or style.get("vertical-align") == "sub":
            return math_structures.scripts(self.inline(nodes, builder), "")
        if element.name == "sup" or style.get("vertical-align") == "super":
            is_footnote = any(node.name == "a" for node in nodes)
            return "" if is_footnote else math_structures.scripts("", self.inline(nodes, builder))
        roles = [_role(node) for node in nodes]
        if "bar" in roles:
            bar = roles.index("bar")
            return linear.fraction(self.inline(nodes[:bar], builder), self.inline(nodes[bar + 1 :], builder))
        if role == "fraction" and len(halves := [n for n in element.elements() if n.content().strip(" /⁄")]) == 2:
            return linear.fraction(*(self.inline(half.children, builder) for half in halves))
        if role == "radicand" and ("radical_sign" in roles or "radicand" in element.classes):
            degree, self.degree = self.degree, ""
            return linear.radical(self.inline([n for n in nodes if _role(n) != "radical_sign"], builder), degree)
        if "operator" in roles:
            return linear.UNREAD
        if role == "matrix" and element.name == "span":
            rows = [[self.inline(cell.children, builder) for cell in row.elements()] for row in element.elements()]
            return math_structures.matrix([[entry for entry in row if entry] for row in rows])
        if role == "stack" and any(node.name == "br" for node in nodes):
            lines = groupby(nodes, key=lambda node: node.name == "br")
            return math_structures.braced(
                [[self.inline(list(line), builder)] for is_break, line in lines if not is_break]
            )
        if role == "brace" and element.content() == "{":
            return ""
        if role == "program":
            return linear.call("program", [self.inline(nodes, builder).replace("=", "←")])
        return None

    def table(self, table: Element, builder: BlockBuilder) -> None:
        number = next(builder.tables)
        was_preformatted, self.preformatted = self.preformatted, False
        covered_until: dict[int, int] = {}
        for index, row in enumerate(self.rows(table, builder)):
            contents, column = [], 0
            for cell in row:
                while covered_until.get(column, 0) > index:
                    column += 1
                content = BlockBuilder(builder)
                self.element(cell, content)
                contents.append((column, content))
                width = _span(cell, "colspan")
                if (height := _span(cell, "rowspan")) > 1 and column < limits.TABLE_COLUMNS:
                    covered_until.update(dict.fromkeys(range(column, column + width), index + height))
                column += width
            builder.row(number, contents)
        self.preformatted = was_preformatted

    def rows(self, parent: Element, builder: BlockBuilder) -> Iterator[list[Element]]:
        """The cells of each row. A caption, or anything else astray in the table, is written where it stands."""
        if cells := [child for child in parent.children if child.name in ("td", "th")]:
            yield cells
        for child in parent.children:
            if child.name in ("tr", "thead", "tbody", "tfoot", "form"):
                if self.is_shown(child, self.stylesheet.style(child)):
                    yield from self.rows(child, builder)
            elif child.name not in ("td", "th"):
                self.children(Element("span", child.line, children=[child]), builder)


def _entered(field: Element) -> str:
    """The value that a form field shows."""
    if field.name == "select":
        options = [option for option in field.walk() if option.name == "option"]
        chosen = [option for option in options if "selected" in option.attributes] or options
        return " ".join(chosen[0].content().split()) if chosen else ""
    is_typed = field.attributes.get("type", "text").lower() in ("text", "number")
    return field.text or (field.attributes.get("value", "") if is_typed else "")
