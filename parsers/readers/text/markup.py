"""HTML as a tree. Unlike a browser's parser, this one keeps `a<b` as text: calculations are full of it."""

import html
import re
from collections.abc import Iterator
from dataclasses import field

from parsers.readers.text import commands
from parsers.support import limits
from parsers.support.errors import ReadError
from parsers.support.patterns import regex
from parsers.support.records import dataclass

FORMULA = "tex-formula"
"""The element that `parsers.readers.text.delimiters` puts round LaTeX."""
BLOCKS = commands.words("html", "blocks")
PICTURES = commands.words("html", "pictures")
UNPRINTED = commands.words("html", "unprinted")
TAG = r"""<(?P<closing>/?)(?P<name>[A-Za-z][\w:-]*+)(?P<attributes>(?:\s(?>(?:[^<>"']++|"[^"]*+"|'[^'<]*+')*))?)/?>"""

_VOID = commands.words("html", "void")
_KNOWN = BLOCKS | PICTURES | UNPRINTED | commands.words("html", "inline") | commands.words("html", "mathml")
_MARKUP = regex(rf"<!--.*?(?:-->|\Z)|<(?:![A-Za-z\[]|\?[a-z])[^<>]*+>|{TAG}", re.S)
_ATTRIBUTE = regex(r"""([^\s=]++)(?:\s*=\s*(?:"([^"]*)"|'([^']*)'|(\S*)))?""")
_REAL_ATTRIBUTES = regex(r"\s*+(?:/?$|hidden\b|[A-Za-z][\w:-]+(?:=|\s*=\s*[\"']))")
_ENTITY = regex(r"&(?:#\d{1,7};|#[xX][0-9a-fA-F]{1,6};|[A-Za-z]\w{1,30};|nbsp)")
_RAW_ENDS = {name: re.compile(rf"</{name}\s*>|\Z", re.I) for name in ("script", "style", "textarea")}
_CELLS = ("td", "th")
_SECTIONS = ("thead", "tbody", "tfoot")
_IMPLIED_ENDS = {
    **dict.fromkeys(BLOCKS - {"br"}, (("p",), ("table", "div", "li", *_CELLS))),
    **dict.fromkeys(_CELLS, (_CELLS, ("table",))),
    **dict.fromkeys(_SECTIONS, ((*_SECTIONS, "tr", "caption"), ("table",))),
    **dict.fromkeys(("dt", "dd"), (("dt", "dd"), ("dl", "table"))),
    "tr": (("tr",), ("table",)),
    "li": (("li",), ("ul", "ol", "table")),
    "option": (("option",), ("select",)),
    "body": (("head",), ()),
}
"""For an element that starts: the open elements that it ends, and those past which it does not look for them."""


@dataclass(slots=True)
class Element:
    """An element, or with no name a run of text."""

    name: str
    line: int
    text: str = ""
    attributes: dict[str, str] = field(default_factory=dict)
    children: list["Element"] = field(default_factory=list)

    @property
    def classes(self) -> list[str]:
        return self.attributes.get("class", "").split()

    def walk(self) -> Iterator["Element"]:
        """This element and everything in it, in order."""
        stack = [self]
        while stack:
            yield (element := stack.pop())
            stack += reversed(element.children)

    def content(self) -> str:
        return "".join(element.text for element in self.walk())

    def elements(self) -> list["Element"]:
        return [child for child in self.children if child.name]


def is_tag(match: re.Match[str], *, any_name: bool) -> bool:
    """Whether a match of `TAG` is one. `a<b and c>d` is not."""
    name = match["name"].lower()
    known = name in _KNOWN or name == FORMULA or (len(name) > 1 and (any_name or ":" in name))
    return known and (len(name) > 2 or bool(_REAL_ATTRIBUTES.match(match["attributes"])))


def escape(text: str) -> str:
    """Text that neither HTML nor Markdown will take for markup."""
    return re.sub(r"[<>|*_\\`~^\[\]#$\t-]", lambda match: f"&#{ord(match[0])};", text)


def parse(source: str, line: int = 1, *, any_name: bool = False) -> Element:
    """`any_name` is for a page that is all HTML; elsewhere only the standard's names make a tag."""
    stack = [Element("body", line)]
    done = position = 0
    while match := _MARKUP.search(source, position):
        if match["name"] and not is_tag(match, any_name=any_name):
            position = match.start() + 1
            continue
        line = _add_text(stack[-1], source[done : match.start()], line)
        name = (match["name"] or "").lower().removeprefix("m:").removeprefix("mml:")
        position = match.end()
        if match["closing"]:
            _close(stack, (name,), () if name == "table" else ("table",))
        elif name:
            element = _open(stack, name, match, line)
            if name in _RAW_ENDS and (end := _RAW_ENDS[name].search(source, position)):
                element.text, position = source[position : end.start()], end.start()
        line += source.count("\n", match.start(), position)
        done = position
    _add_text(stack[-1], source[done:], line)
    return stack[0]


def _add_text(parent: Element, text: str, line: int) -> int:
    if text:
        parent.children.append(Element("", line, _unescape(text)))
    return line + text.count("\n")


def _unescape(text: str) -> str:
    return _ENTITY.sub(lambda match: html.unescape(match[0]), text)


def _open(stack: list[Element], name: str, tag: re.Match[str], line: int) -> Element:
    if name in _IMPLIED_ENDS:
        _close(stack, *_IMPLIED_ENDS[name])
    found = _ATTRIBUTE.findall(tag["attributes"].removesuffix("/"))
    element = Element(name, line, attributes={key.lower(): _unescape("".join(value)) for key, *value in found})
    stack[-1].children.append(element)
    if name not in _VOID and not tag[0].endswith("/>"):
        stack.append(element)
        if len(stack) > limits.NESTING:
            raise ReadError(f"the elements on line {line} are nested deeper than the limit of {limits.NESTING}")
    return element


def _close(stack: list[Element], names: tuple[str, ...], barriers: tuple[str, ...]) -> None:
    for depth in range(len(stack) - 1, 0, -1):
        if stack[depth].name in names:
            del stack[depth:]
            return
        if stack[depth].name in barriers:
            return
