"""The little of CSS that changes what a page says: what is hidden, bold, raised or set side by side."""

import re
from collections.abc import Iterable

from parsers.readers.text.markup import Element
from parsers.support.patterns import regex

_COMMENT = regex(r"/\*.*?(?:\*/|\Z)", re.S)
_SIMPLE_SELECTOR = regex(r"[a-z0-9]*[.#][\w-]+")
_PROPERTIES = frozenset(
    ("display", "visibility", "font-weight", "font-family", "vertical-align", "flex-direction", "text-decoration")
)


class Stylesheet:
    """Rules for one class or id. Those that depend on the medium, the state or the context are passed over."""

    def __init__(self, sheets: Iterable[str]) -> None:
        self._rules: dict[str, dict[str, str]] = {}
        for sheet in sheets:
            depth, selectors = 0, ""
            for text, brace in re.findall(r"([^{}]*+)([{}]|\Z)", _COMMENT.sub("", sheet)):
                if brace == "{" and not depth:
                    selectors = text
                elif brace == "}" and depth == 1:
                    self._add(selectors, _declarations(text))
                depth = max(depth + (1 if brace == "{" else -1), 0)

    def _add(self, selectors: str, declarations: dict[str, str]) -> None:
        for selector in map(str.strip, selectors.split(",")):
            if _SIMPLE_SELECTOR.fullmatch(selector):
                self._rules.setdefault(selector, {}).update(declarations)

    def style(self, element: Element) -> dict[str, str]:
        attributes = element.attributes
        if not attributes:
            return {}
        style = {"font-family": attributes["face"].lower()} if "face" in attributes else {}
        for selector in (*(f".{name}" for name in element.classes), f"#{attributes.get('id')}"):
            style |= self._rules.get(selector, {}) | self._rules.get(element.name + selector, {})
        return style | _declarations(attributes.get("style", ""))


def _declarations(text: str) -> dict[str, str]:
    pairs = (declaration.lower().partition(":") for declaration in text.split(";"))
    return {
        key.strip(): value.replace("!important", "").strip() for key, _, value in pairs if key.strip() in _PROPERTIES
    }
