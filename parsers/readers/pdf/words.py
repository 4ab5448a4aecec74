"""The lists of `words.toml`, as patterns."""

import re
from pathlib import Path

from parsers.support.cache import data_in
from parsers.support.patterns import regex

_WORDS = data_in(Path(__file__).with_name("words.toml"))

CONDITION = regex(rf"\b({'|'.join(map(re.escape, _WORDS['conditions']))})\b")
PAGE = "|".join(map(re.escape, _WORDS["pages"]))
FONTS = {kind: re.compile("|".join(names), re.IGNORECASE) for kind, names in _WORDS["fonts"].items()}
MISREADINGS: dict[str, str] = _WORDS["misreadings"]
