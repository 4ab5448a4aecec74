"""Seeded: our reading of a cell's formula agrees with the engine's, and no damage makes an Office reader fail."""

import io
import os
import random
import re
import zipfile
from contextlib import suppress

import pytest

from auditor.run.assembly import audit_bytes
from parsers.interpret.interpreter import interpret
from parsers.readers.dispatch import read
from parsers.support.errors import ReadError
from rules.evaluate.cell_values import value_of
from tests.parsers.readers.office.documents import word_file
from tests.parsers.readers.office.test_panels import LAYOUTS
from tests.parsers.readers.office.test_word import BODIES, STYLES
from tests.parsers.readers.office.workbooks import workbook, zipped

ROUNDS = int(os.environ.get("FUZZ_ROUNDS", "60"))
SHAPES = [
    *("#+#", "#-#", "#*#", "#/#", "(#+#)", "-#", "#^2", "2^-C1", "A1%", "SQRT(ABS(#))", "MAX(#,#,A1:D1)", "SUM(A1:D1)"),
    *(
        "IF(#>#,#,#)",
        "POWER(#,2)",
        "COS(RADIANS(#))",
        "PI()",
        "ROUND(#/7,2)",
        "INDEX(A1:C1,2)",
        "CEILING(ABS(#)/7,0.5)",
    ),
]
ENTRIES = [
    *("", "", "", "Span", "L", "t =", "=", "x", "<", "OK", "kN", "mm", "m", "deg", "%", "-", "Total", "Value", "Unit"),
    *("6", "0", "-2.5", "1e300", "1e-300", "0.5 @ 0%", "1.4 @ # ?/?", "9 @ d-mmm", "L × t", "L = 3 m", "## More"),
    *(
        "=A1",
        "=B2*C3 → 4",
        "=A2+B3",
        "=1/D4",
        "=SUM(A1:D4)",
        "=B2^C2",
        '=IF(B2<C3,"OK","NG")',
        '="L = "&B2',
        "=SIN(B3)",
    ),
    *(
        "=#REF!+1",
        "=A1 → #N/A",
        "=)(",
        '="',
        "=MIN()",
        "=IF(,,)",
        "={1,2}",
        "=A1:B2 B1:C2",
        "=1e999",
        "=A1>B1",
        "=--A3",
    ),
]


def random_formula(generator, depth):
    if not depth:
        return generator.choice(["A1", "B1", "$C$1", "D1", "1.5", "3"])
    return re.sub("#", lambda _: random_formula(generator, generator.randrange(depth)), generator.choice(SHAPES))


def test_the_tree_of_a_formula_has_the_value_that_the_engine_gives():
    generator = random.Random(6)
    text = "\n".join(["3.7 | -2.3 | 1.1", *(f"={random_formula(generator, 4)}" for _ in range(ROUNDS * 5))])
    statements = interpret(read(workbook(text), "a.xlsx")).statements
    worked = [statement for statement in statements if statement.number and statement.computed.formula]
    assert len(worked) > ROUNDS * 4
    for statement in worked:
        assert value_of(statement.computed.tree, statements) == pytest.approx(statement.value), (
            statement.computed.formula
        )


def test_any_grid_is_audited_and_each_number_has_one_entry():
    generator = random.Random(7)
    for _ in range(ROUNDS):
        rows = [
            " | ".join(generator.choices(ENTRIES, k=generator.randint(1, 7))) for _ in range(generator.randint(1, 8))
        ]
        text = "\n".join(f"## S{at}" if row.startswith("##") else row for at, row in enumerate(rows))
        report = audit_bytes(data := workbook(text), "a.xlsx")
        assert report.complete, (text, report.not_read)
        places = [value.location.cell for value in report.values]
        for cell in (cell for block in read(data, "a.xlsx").blocks for cell in block.cells):
            assert not (cell.computed and cell.computed.number) or places.count(cell.place.cell) == 1, text


def damaged(generator, data):
    if generator.random() < 0.2:
        at = generator.randrange(len(data))
        return data[:at] + generator.randbytes(2) + data[at + generator.choice([2, 2, 50, len(data)]) :]
    archive = zipfile.ZipFile(io.BytesIO(data))
    parts = {name: archive.read(name).decode() for name in archive.namelist() if "theme" not in name}
    for _ in range(generator.randint(1, 6)):
        name = generator.choice([name for name in parts if not name.startswith(("docProps", "["))])
        pattern = generator.choice([r'(?<==")[^"]*', r"(?<=>)[^<>]+(?=<)", r"<([\w:]+)[^<>]*>[^<>]*</\1>|<[^<>]*/>"])
        if found := list(re.finditer(pattern, parts[name])):
            old, odd = generator.choice(found), generator.choice(["", "0", "-1", "9" * 30, "A1:XFD1048576", "²", "nan"])
            new = generator.choice([odd, generator.choice(found)[0]])
            parts[name] = parts[name][: old.start()] + new + parts[name][old.end() :]
    return zipped(parts)


@pytest.mark.parametrize("name", ["a.docx", "a.xlsx"])
def test_a_damaged_file_is_audited_or_refused(name):
    generator = random.Random(name)
    sound = {
        "a.docx": word_file("".join(body for body, _ in BODIES.values()), STYLES),
        "a.xlsx": workbook(LAYOUTS["two lists with a gap"] + "    Moment | M | =H2*C2/4 → 60 @ 0.0 | kN·m"),
    }[name]
    for _ in range(ROUNDS * 2):
        with suppress(ReadError):
            report = audit_bytes(damaged(generator, sound), name)
            assert not [gap for gap in report.not_read if gap.kind == "failure"]
