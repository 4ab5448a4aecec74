"""Files as people save them give the findings of the clean file."""

import pytest

from auditor.run.assembly import audit_bytes
from parsers.readers.dispatch import read
from parsers.support.errors import ReadError

# 12500 × cos 60° / 40 is 156.25.
TEXT = """Sling force, F = 12500 N
Angle, a = 60°
Area, A = 40 mm²
Offset, e = -3 mm
Pin, d = 2"
Stress, f = F × cos(a) / A = 186 MPa
Arm, r = d + e = 47.8 mm
"""
SHEET = [["Load, P", "12.5", "kN", ""], ["Arm, e", "0.4", "m", ""], ["Moment, M", "5.9", "kN·m", "P × e"]]


def outcome(data, name="calc.txt"):
    report = audit_bytes(data, name)
    return [(f.value, round(f.expected, 2)) for f in report.findings], report.coverage.verified


@pytest.mark.parametrize(
    "data",
    [
        *(TEXT.encode(encoding) for encoding in ("utf-8", "utf-8-sig", "utf-16", "utf-16-be", "utf-32", "cp1252")),
        *(TEXT.replace("\n", end).encode() for end in ("\r\n", "\r", "\r\r\n", "\n\n\n")),
        *(TEXT.replace(" ", space).encode() for space in "\u00a0\u2009\u202f"),
        *(TEXT.replace("12500", f"12{mark}500").encode() for mark in ",\u2009\u00a0"),
        TEXT.replace("-3", "−3").encode(),
        TEXT.replace('"', "”").encode(),
        TEXT.replace("47.8", "47,8").encode(),
        TEXT.replace("12500", "１２５００").replace("mm²", "㎟").encode(),
        TEXT.encode() + b"\x1a",
    ],
    ids=lambda data: "",
)
def test_text_gives_the_same_findings(data):
    assert outcome(data) == ([(186, 156.25)], 1)


@pytest.mark.parametrize("name", ["CALC.TXT", "-", "Cálculo final.md"])
def test_the_name_makes_no_difference(name):
    assert outcome(TEXT.encode(), name) == ([(186, 156.25)], 1)


@pytest.mark.parametrize("name", ["calc.csv", "-"])
@pytest.mark.parametrize(("separator", "point"), [(",", "."), (";", "."), (";", ","), ("\t", ".")])
def test_a_sheet_saved_as_text(name, separator, point):
    rows = [["Davit", "", "", ""], [""] * 4, *([f'"{row[0]}"', row[1].replace(".", point), *row[2:]] for row in SHEET)]
    assert outcome("\r\n".join(map(separator.join, rows)).encode("cp1252"), name) == ([(5.9, 5.0)], 0)


def test_a_declared_code_page_is_used():
    assert (
        read('<meta charset="windows-1251"><p>Сила = 4 кН'.encode("cp1251"), "a.html").blocks[0].text == "Сила = 4 кН"
    )


def test_a_doubtful_code_page_is_reported():
    assert "save the file as UTF-8" in read("Нагрузка = 4".encode("cp1251"), "a.txt").gaps[0].reason


def test_an_unknown_code_page_gives_no_finding_from_a_misread_sign():
    report = audit_bytes(TEXT.replace("186", "156").encode("cp949"), "a.txt")
    assert [finding.message for finding in report.findings if finding.severity != "info"] == []
    assert "save the file as UTF-8" in report.not_read[0].reason


def test_a_damaged_character_is_marked_and_reported():
    document = read("σ × τ ≤ φ = 1".encode() + b"\xff5", "a.txt")
    assert document.blocks[0].text.endswith("1\ufffd5")
    assert "not valid UTF-8" in document.gaps[0].reason


def test_a_binary_file_is_refused():
    with pytest.raises(ReadError, match="binary"):
        read(bytes(range(256)) * 4, "a.txt")
