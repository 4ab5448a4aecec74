import re
from importlib import import_module
from pathlib import Path

import pytest

import parsers
from parsers.support.patterns import regex


def test_a_pattern_keeps_its_flags():
    assert regex("m([0-9]+)", re.IGNORECASE).findall("M20 and m24") == ["20", "24"]


def test_a_pattern_is_not_compiled_until_it_is_used():
    broken = regex("(")
    with pytest.raises(re.error):
        broken.search("")


def test_every_pattern_of_ours_compiles():
    root = Path(parsers.__file__).parents[1]
    files = [file for package in ("parsers", "rules") for file in (root / package).rglob("*.py")]
    users = [file.relative_to(root).with_suffix("") for file in files if "regex(" in file.read_text(encoding="utf-8")]
    constants = [value for user in users for value in vars(import_module(".".join(user.parts))).values()]
    patterns = [value for value in constants if type(value) is type(regex(""))]
    assert len([pattern.groups for pattern in patterns]) > 100
