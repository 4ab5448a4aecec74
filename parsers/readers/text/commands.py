"""What the commands of TeX and the elements of HTML mean, from the data files beside this one."""

from functools import cache
from pathlib import Path
from typing import Any

from parsers.support.cache import data_in


@cache
def _load(language: str) -> dict[str, Any]:
    return data_in(Path(__file__).with_name(f"{language}.toml"))


def words(language: str, key: str) -> frozenset[str]:
    """A list of names, written with spaces between them."""
    return frozenset(_load(language)[key].split())


def meanings(language: str, key: str) -> dict[str, str]:
    """A table from each meaning to its names, turned round."""
    return {name: meaning for meaning, names in _load(language)[key].items() for name in names.split()}
