"""Which packs apply to a package. A built-in pack is not validated or applied until it is cited."""

from collections.abc import Sequence
from functools import cache
from pathlib import Path
from typing import TYPE_CHECKING

from parsers.model.calculation import Calculation
from parsers.support.cache import data_in
from rules.knowledge.standards import citations
from rules.packs.built_in import BUILT_IN
from rules.packs.wording import Wording, plain

if TYPE_CHECKING:
    from rules.packs.model import Pack


@cache
def _patterns(id: str, key: str) -> list[str]:
    patterns = data_in(BUILT_IN[id]).get(key, [])
    return [patterns] if isinstance(patterns, str) else list(patterns)


def _text(calculation: Calculation) -> str:
    return "\n".join(passage.text for passage in calculation.passages)


def _is_cited(cited: Sequence[str], hinted: Sequence[str], wording: Wording, text: str) -> bool:
    """A hint, such as "LRFD", counts only where the package cites no design code."""
    if wording.any_fits(cited, plain(text)):
        return True
    return wording.any_fits(hinted, plain(text)) and not any(found.is_design_code for found in citations(text))


def selected(calculation: Calculation, standards: Sequence[str], paths: Sequence[Path]) -> list[tuple["Pack", bool]]:
    """A firm's packs and the built-in ones that are needed, each with whether it applies."""
    text = _text(calculation)
    cited = [
        id
        for id in BUILT_IN
        if id in standards or _is_cited(_patterns(id, "cited"), _patterns(id, "hinted"), Wording({}), text)
    ]
    if not cited and not paths:
        return []
    from rules.packs.loading import built_in, own_packs

    own = [
        (pack, not pack.cited or pack.id in standards or _is_cited(pack.cited, pack.hinted, Wording(pack.words), text))
        for pack in own_packs(paths)
    ]
    return own + [(built_in(id), True) for id in cited]


def not_applied(calculation: Calculation, applied: Sequence["Pack"]) -> tuple[str, ...]:
    """The standards that a package cites, and that none of the packs which were applied has rules for."""
    return tuple(
        name
        for name, _ in citations(_text(calculation))
        if not any(Wording(pack.words).any_fits(pack.covers or pack.cited, plain(name)) for pack in applied)
    )
