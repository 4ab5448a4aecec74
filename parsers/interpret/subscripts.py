"""Rejoins subscripts that stand apart, as in `Yield stress, F y (MPa)`, or after a full stop, as in `F.y := 36 ksi`."""

import re

from parsers.interpret.tolerances import SPLIT_SUBSCRIPTS
from parsers.model.document import Document
from parsers.model.names import PREFIXES
from parsers.support.patterns import regex
from parsers.support.records import replace
from parsers.support.vocabulary import EXTREMES, PROSE, PROSE_SYMBOLS, REFERENCES

_LABELLED = regex(r"[a-z)], ([A-Za-zα-ωϕ] (?:[a-z]{1,4}|[A-Z0-9]))(?= [(\[]|\t|$)", re.MULTILINE)
_DEFINED = regex(r"(?:^|\t|, )(?P<stem>[^\W\d_] )?(?P<last>[A-Za-z]{1,4})(?:,\w{1,4})*[ \t]*=", re.MULTILINE)
_DOTTED = regex(r"(?<![\w.])([^\W\d_][^\W_]{0,7}(?:\.[^\W_]{1,12})+)[ \t]*(?::=|≔|=)")
_SHORTENED = REFERENCES | (PROSE - PROSE_SYMBOLS - {"e", "y"}) | EXTREMES


def join_subscripts(document: Document) -> Document:
    text = "\n".join(block.text for block in document.blocks)
    document = _with_subscripts(document, {*_LABELLED.findall(text), *_split_names(text)})
    # `F.S = 2` is an abbreviation, and `No.1 = 5` a label.
    dotted = {name for name in _DOTTED.findall(text) if not name.isupper()}
    return _with_subscripts(document, {name for name in dotted if name.partition(".")[0].lower() not in _SHORTENED})


def _split_names(text: str) -> set[str]:
    """`A s = 500` defines one symbol. `E I = 500` does not, where I is defined by itself."""
    found = [(match["stem"], match["last"]) for match in _DEFINED.finditer(text)]
    others = {last for stem, last in found if not stem} | (PROSE - {"y", "e"}) | {"x"}
    return {stem + last for stem, last in found if stem and stem[0] not in PREFIXES and last not in others}


def _with_subscripts(document: Document, names: set[str]) -> Document:
    if len(names) < SPLIT_SUBSCRIPTS:
        return document
    pattern = re.compile(rf"(?<![^\W\d])(?:{'|'.join(map(re.escape, sorted(names, reverse=True)))})(?!\w)")

    def joined(text: str) -> str:
        # The length stays the same, so each character keeps its box.
        return pattern.sub(lambda name: re.sub("[ .]", "_", name[0], count=1), text)

    blocks = [replace(b, cells=tuple(replace(c, text=joined(c.text)) for c in b.cells)) for b in document.blocks]
    return replace(document, blocks=tuple(blocks))
