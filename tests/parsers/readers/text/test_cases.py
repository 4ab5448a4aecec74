"""Runs `cases/SUFFIX.toml`: a piece of a file, and the blocks that it must be read as.

In `read`, a block is a line, with ` ¦ ` between cells. A heading starts with `# ` and a table's row with `| `.
`gaps` lists a word or two of each thing that must be reported as not read.
"""

import tomllib
from pathlib import Path

import pytest

from parsers.readers.dispatch import read
from tests.parsers.readers.text.outlines import outline

CASES = [
    pytest.param(case, f"case.{path.stem}", id=f"{path.stem}: {name}")
    for path in sorted((Path(__file__).parent / "cases").glob("*.toml"))
    for name, case in tomllib.loads(path.read_text(encoding="utf-8")).items()
]


@pytest.mark.parametrize(("case", "name"), CASES)
def test_case(case, name):
    document = read(case["source"].encode(), name)
    assert outline(document) == case["read"].strip("\n")
    for words, gap in zip(case.get("gaps", []), document.gaps, strict=True):
        assert words in gap.reason
    if "lines" in case:
        assert [block.cells[0].place.line for block in document.blocks] == case["lines"]
