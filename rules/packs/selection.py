"""Which packs apply to a package. A built-in pack is not validated or applied until it is cited."""

from collections.abc import Sequence
from functools import cache
from pathlib import Path
from typing import TYPE_CHECKING

from parsers.model.calculation import Calculation
from parsers.support.cache import data_in
from rules.packs.built_in import BUILT_IN
from rules.packs.wording import Wording, plain

if TYPE_CHECKING:
    from rules.packs.model import Pack


@cache
def _citations(id: str) -> list[str]:
    return list(data_in(BUILT_IN[id])["cited"])


def selected(calculation: Calculation, standards: Sequence[str], paths: Sequence[Path]) -> list[tuple["Pack", bool]]:
    """A firm's packs and the built-in ones that are needed, each with whether it applies."""
    text = plain("\n".join(passage.text for passage in calculation.passages))
    cited = [id for id in BUILT_IN if id in standards or Wording({}).any_fits(_citations(id), text)]
    if not cited and not paths:
        return []
    from rules.packs.loading import built_in, own_packs

    own = [
        (pack, not pack.cited or pack.id in standards or Wording(pack.words).any_fits(pack.cited, text))
        for pack in own_packs(paths)
    ]
    return own + [(built_in(id), True) for id in cited]
