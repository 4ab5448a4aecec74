"""Seeded: a random formula keeps its value through every text format, and no damage makes a reader fail."""

import os
import random
import tomllib
from contextlib import suppress
from pathlib import Path

import pytest

from parsers.readers.dispatch import read
from parsers.support.errors import ReadError
from tests.parsers.readers.pdf.random_formulas import random_formula, value_of

ROUNDS = int(os.environ.get("FUZZ_ROUNDS", "300"))
SOURCES = {
    path.stem: [case["source"] for case in tomllib.loads(path.read_text(encoding="utf-8")).values()]
    for path in sorted((Path(__file__).parent / "cases").glob("*.toml"))
}


@pytest.mark.parametrize(
    ("name", "frame"),
    [("a.tex", r"\begin{equation}%s\end{equation}"), ("a.md", "$$%s$$"), ("a.html", r"<p>\(%s\)</p>")],
)
def test_a_formula_keeps_its_value(name, frame):
    generator = random.Random(name)
    for _ in range(ROUNDS // 3):
        formula = random_formula(generator, 4)
        (block,) = read((frame % formula.tex).encode(), name).blocks
        assert value_of(block.text) == pytest.approx(formula.value), formula.tex


def damaged(generator, sources):
    text = generator.choice(sources)
    for _ in range(generator.randint(1, 6)):
        other = generator.choice(sources)
        at, start = generator.randrange(len(text) + 1), generator.randrange(len(other))
        inserted = other[start : start + generator.choice([0, 1, 4, 12, 40])] * generator.choice([1, 1, 1, 3])
        text = text[:at] + inserted + text[at + generator.choice([0, 0, 1, 3, 10]) :]
    return text


@pytest.mark.parametrize("suffix", SOURCES)
def test_damaged_text_is_read_or_refused(suffix):
    generator, everything = random.Random(suffix), [source for group in SOURCES.values() for source in group]
    for round in range(ROUNDS):
        text = damaged(generator, everything if round % 3 == 0 else SOURCES[suffix])
        with suppress(ReadError):
            cells = [cell for block in read(text.encode(), f"a.{suffix}").blocks for cell in block.cells]
            assert all(cell.text and 1 <= cell.place.line <= text.count("\n") + 1 for cell in cells), text
