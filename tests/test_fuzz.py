"""No text makes the interpretation or a rule fail. Seeded, so that a failure can be run again."""

import os
import random

import pytest

from auditor.run.assembly import audit_bytes
from parsers.support.errors import ReadError
from tests.packages.designs import SOUND
from tests.packages.layouts import sheet_text, typed_text
from tests.packages.model import worked

ROUNDS = int(os.environ.get("FUZZ_ROUNDS", "150"))
PIECES = [
    *[
        "=",
        "=",
        ":=",
        "≈",
        "<",
        "≥",
        "+",
        "-",
        "−",
        "×",
        "x",
        "/",
        "/",
        "^",
        "²",
        "(",
        ")",
        "(",
        ")",
        "[",
        "]",
        "{",
        "}",
        "|",
        ",",
        ";",
        ".",
        "..",
        "_",
        "'",
        '"',
        "%",
        "°",
        "√",
        "π",
        "e",
        "g",
        "m",
        "t",
        "N",
        "kg",
        "lb",
        "kN",
        "mm",
        "in",
        "ksi",
        "rpm",
    ],
    *[
        "0",
        "0.0",
        "1",
        "2",
        "10",
        "-1",
        "0.5",
        "1,250",
        "3/16",
        "1e308",
        "1e-308",
        "10^400",
        "99999999999999999999",
        '2-1/2"',
        "10'-6\"",
        "�",
    ],
    *[
        "a",
        "b",
        "F_y",
        "x_[i]",
        "h_[1]",
        "f(x)",
        "sqrt(",
        "min(",
        "sum(",
        "cases(",
        "vector(",
        "root(",
        "ceil(",
        "ln(",
        "asin(",
        "if",
        "otherwise",
        "OK",
        "NG",
    ],
    *["Total", "Safety factor", "Load", "A36", "lowest", "less than", "\t", "\t", "\n", "\n", "\n", "\n# Summary\n"],
]
SEEDS = [layout(worked(design)).decode() for design in SOUND.values() for layout in (sheet_text, typed_text)]


def soup(chance):
    return "".join(chance.choice(PIECES) + chance.choice(["", " ", " "]) for _ in range(chance.randint(1, 150)))


def damaged(chance):
    parts = chance.choice(SEEDS).replace("\t", " \t ").replace("\n", " \n ").split(" ")
    for _ in range(chance.randint(1, 40)):
        at = chance.randrange(len(parts))
        parts[at : at + chance.randint(0, 2)] = [chance.choice([*PIECES, *chance.sample(parts, 20)])]
    return " ".join(parts)


def formula(chance, depth=0):
    if depth > 3 or chance.random() < 0.3:
        number = chance.choice(["0", "1", "2.5", "-3", "1e300", "1e-300", "400"])
        return chance.choice([*"abcf", number, f"{number} {chance.choice(['mm', 'kN', 'kg', '°', '%', 'MPa'])}"])
    one, other = formula(chance, depth + 1), formula(chance, depth + 1)
    function = chance.choice(["sqrt", "tan", "ln", "exp", "acos", "ceil", "f", "cosh", "vector", "sum", "abs"])
    pair = chance.choice(["min", "root", "round", "vector", "pow", "if"])
    return chance.choice([f"({one} {chance.choice('+-*/^')} {other})", f"{function}({one})", f"{pair}({one}; {other})"])


def arithmetic(chance):
    sign = chance.choice(["=", ":="])
    results = ["", " = 0", " = 1.25", " = 125 kN", " = 1e300 mm", " = -4.20 MPa < a OK"]
    heads = [*"abc", "f(a)", "Safety factor", "Stress, a"]
    return "\n".join(f"{chance.choice(heads)} {sign} {formula(chance)}{chance.choice(results)}" for _ in range(8))


@pytest.mark.parametrize("writer", [soup, damaged, arithmetic])
def test_any_text_is_audited_or_refused(writer):
    for seed in range(ROUNDS):
        text = writer(random.Random(seed))
        try:
            report = audit_bytes(text.encode(), "fuzz.txt")
        except ReadError:
            continue
        reasons = [part.reason or "" for part in (*report.not_read, *report.values)]
        assert [reason for reason in reasons if " failed " in reason] == [], seed
        assert all(value.recomputed is not None for value in report.values if value.status == "verified"), seed
        assert all(value.reason for value in report.values if value.status == "unchecked"), seed


@pytest.mark.parametrize(
    ("text", "reason"),
    [
        ("a := 1\nf(x) := f(x) + 1\nf(2) = 3", "no value"),
        ("a := 1\nb := 9^9^9^9\nb = 3", "no finite value"),
        ("a = 2^(5000) = 3", "limit"),
        ("a := 1\nb := sum(sum(sum(1; i; 1; 999); j; 1; 999); k; 1; 999)\nb = 3", "limit"),
        ("a = " + "(1 + " * 300 + "1" + ")" * 300 + " = 3", "formula"),
        ("a = " + "1 + " * 3000 + "1 = 3", "limit"),
    ],
    ids=["recursion", "tower", "exponent", "steps", "depth", "length"],
)
def test_past_a_limit_a_value_is_unchecked(text, reason):
    values = audit_bytes(text.encode(), "limit.txt").values
    assert (values[-1].value, values[-1].status) == (3, "unchecked")
    assert reason in values[-1].reason


@pytest.mark.parametrize(
    "line",
    ["L\t5\tx = (" + "a" * 60_000 + "=", "[" * 60_000 + "] = 1", "L\t" + "1" * 60_000, "Name " * 12_000 + "]\t5"],
    ids=["word", "brackets", "digits", "words"],
)
def test_an_enormous_line_costs_no_other(line):
    report = audit_bytes(f"{line}\n\nArea, A = 4 m × 3 m = 12 m²".encode(), "long.txt")
    assert (report.values[-1].value, report.values[-1].status) == (12, "verified")
