"""Word documents, read with every tracked change accepted."""

from bisect import bisect_right
from collections.abc import Iterator
from itertools import groupby
from xml.etree.ElementTree import Element

from parsers.model.document import Document, Gap, Place
from parsers.notation import linear
from parsers.readers.common import math_structures
from parsers.readers.common.block_builder import BlockBuilder
from parsers.readers.office import omml
from parsers.readers.office.archive import Archive
from parsers.readers.office.formatting import REMOVED, Format, Styles, child, printed, value, with_gaps
from parsers.readers.office.tolerances import ATTRIBUTE_DIGITS, OWN_QUOTE_LENGTH, QUOTE_LENGTH
from parsers.support import limits
from parsers.support.records import replace

_EMBEDDED = ("w:drawing", "w:pict", "w:object", "AlternateContent")


def read_word(archive: Archive) -> Document:
    styles = Styles(archive.xml("word/styles.xml") if "word/styles.xml" in archive else None)
    builder = BlockBuilder()
    _Body(styles).blocks(archive.xml(archive.main_part()), builder)
    return _placed(builder.document())


def _placed(document: Document) -> Document:
    """Word has no lines or pages. Paragraphs were numbered as lines; each becomes a heading and a quotation."""
    headings = [block for block in document.blocks if block.kind == "heading"]
    starts = [heading.cells[0].place.line or 0 for heading in headings]

    def place(paragraph: int | None, text: str = "") -> Place:
        index = bisect_right(starts, paragraph or 0)
        quote = " ".join(text.split())
        quote = quote if len(quote) <= QUOTE_LENGTH else quote[: QUOTE_LENGTH - 1] + "…"
        return Place(heading=headings[index - 1].text.replace("\t", " ") if index else None, quote=quote or None)

    blocks = []
    for block in document.blocks:
        # A cell that holds only `12.5` is found by its row.
        row = block.text[: 2 * QUOTE_LENGTH]
        cells = (
            replace(c, place=place(c.place.line, row if len(c.text) < OWN_QUOTE_LENGTH else c.text))
            for c in block.cells
        )
        blocks.append(replace(block, cells=tuple(cells)))
    return Document(tuple(blocks), tuple(replace(gap, place=place(gap.place.line)) for gap in document.gaps))


def _kept(parent: Element, tags: tuple[str, ...]) -> Iterator[Element]:
    """The outermost of these elements, through links, content controls and tracked insertions."""
    for element in parent:
        if element.tag in tags:
            yield element
        elif element.tag not in (*REMOVED, "Fallback") and not element.tag.endswith("Pr"):
            yield from _kept(element, tags)


def _count(element: Element, *path: str, default: int) -> int:
    text = value(element, *path)
    return min(int(text), limits.TABLE_COLUMNS) if text.isdecimal() and len(text) <= ATTRIBUTE_DIGITS else default


class _Body:
    def __init__(self, styles: Styles) -> None:
        self.styles = styles
        self.number = 0
        """The number of the current paragraph."""

    def blocks(self, parent: Element, builder: BlockBuilder) -> BlockBuilder:
        for element in _kept(parent, ("w:p", "w:tbl", "w:altChunk")):
            if element.tag == "w:p":
                self.paragraph(element, builder)
            elif element.tag == "w:tbl":
                self.table(element, builder)
            else:
                reason = "an inserted file is not read; open the document in Word and save it again"
                builder.gaps.append(Gap("failure", reason, Place(line=self.number)))
        return builder

    def table(self, table: Element, builder: BlockBuilder) -> None:
        number = next(builder.tables)
        for row in _kept(table, ("w:tr",)):
            if child(row, "w:trPr", "w:del") is None:
                contents, column = [], _count(row, "w:trPr", "w:gridBefore", default=0)
                for cell in _kept(row, ("w:tc",)):
                    contents.append((column, self.blocks(cell, BlockBuilder(builder))))
                    column += _count(cell, "w:tcPr", "w:gridSpan", default=1)
                builder.row(number, contents)

    def paragraph(self, paragraph: Element, builder: BlockBuilder) -> None:
        self.number += 1
        level = self.styles.heading_level(paragraph)
        target = builder if level is None else BlockBuilder(builder)
        text_boxes: list[Element] = []
        # Word splits runs at will, in mid-number and mid-subscript too.
        for look, pieces in groupby(self.pieces(paragraph, builder, text_boxes), key=lambda piece: piece[0]):
            text = "".join(text for _, text in pieces)
            if look is None:
                target.formula([(text, self.number)], display=False)
            else:
                self.write(text, look, target)
        if level is not None:
            builder.heading(target, level)
        elif not any(child(paragraph, "w:pPr", "w:rPr", tag) is not None for tag in REMOVED):
            builder.end_line()
        for box in text_boxes:
            self.blocks(box, builder)

    def write(self, text: str, look: Format, builder: BlockBuilder) -> None:
        if look.script and (script := text.strip()):
            marked = math_structures.scripts(script, "") if look.script == "_" else math_structures.scripts("", script)
            text = math_structures.on_one_line(marked) + text[len(text.rstrip()) :]
        builder.bold = look.bold
        builder.write(with_gaps(text), self.number)
        builder.bold = False

    def pieces(
        self, paragraph: Element, builder: BlockBuilder, text_boxes: list[Element]
    ) -> Iterator[tuple[Format | None, str]]:
        """The text of a paragraph with its format, which for an equation is None."""
        for element in _kept(paragraph, ("w:r", "m:oMathPara", "m:oMath")):
            if element.tag != "w:r":
                equations = [element] if element.tag == "m:oMath" else _kept(element, ("m:oMath",))
                yield None, "\n".join(map(omml.to_linear, equations))
                continue
            look = self.styles.format(element, paragraph)
            for part in () if look.hidden else element:
                if text := printed(part, symbol_font=look.symbol_font):
                    # Counting every script as bold keeps it in one piece, and leaves its line as bold as it was.
                    yield Format(look.bold or bool(look.script), look.script), text
                elif self.leaves_a_hole(part, builder, text_boxes):
                    yield Format(), linear.UNREAD

    def leaves_a_hole(self, part: Element, builder: BlockBuilder, text_boxes: list[Element]) -> bool:
        """Account for a part of a run that is not text, and say whether it is a piece of a formula."""
        if part.tag == "w:footnoteReference":
            builder.note(self.number, "a footnote is not read")
        elif part.tag == "w:instrText" and (part.text or "").upper().split()[:1] == ["EQ"]:
            builder.picture(self.number, "an equation field")
            return True
        elif part.tag in _EMBEDDED:
            if any(name in ole.get("ProgID", "") for ole in part.iter("OLEObject") for name in ("Equation", "Math")):
                builder.picture(self.number, "an equation or worksheet embedded as an object")
                return True
            text_boxes += (boxes := list(_kept(part, ("w:txbxContent",))))
            if not boxes:
                builder.picture(self.number, "an embedded object" if part.tag == "w:object" else "a picture")
        return False
