"""Every cell of the tables is verified, and every slip along a row or down a column is named."""

from itertools import product

import pytest

from auditor.run.assembly import audit_bytes

# Table 3-4.3-1 as the standard prints it: ksi (MPa) for Service Classes 1 to 4.
RANGES = """
A   63 (435)  37 (255)  24 (165)  24 (165)
B   49 (340)  29 (200)  18 (125)  16 (110)
B'  39 (270)  23 (160)  15 (100)  12 (80)
C   35 (240)  21 (145)  13 (90)   10 (70)
D   28 (190)  16 (110)  10 (70)   7 (48)
E   22 (150)  13 (90)   8 (55)    5 (34)
E'  16 (110)  9 (60)    6 (40)    3 (20)
F   15 (100)  12 (80)   9 (60)    8 (55)
G   16 (110)  9 (60)    7 (48)    7 (48)
"""
CELLS = {
    (row[0], column + 1, unit): int(row[1 + 2 * column + second].strip("()"))
    for row in map(str.split, RANGES.strip().splitlines())
    for column, (second, unit) in product(range(4), enumerate(("ksi", "MPa")))
}
PRETENSIONS = {"1/2": 12, "5/8": 19, "3/4": 28, "7/8": 39, "1": 51, "1-1/8": 64, "1-1/4": 81, "1-3/8": 97, "1-1/2": 118}


def audited(text):
    report = audit_bytes(text.encode(), "sheet.txt")
    return report.values[-1], [finding for finding in report.findings if finding.severity != "info"]


def fatigue_sheet(category, service_class, unit, value):
    return audited(
        f"Fatigue per ASME BTH-1\nService Class\t{service_class}\nStress Category\t{category}\n"
        f"Allowable stress range ({unit})\t{value}\n"
    )


@pytest.mark.parametrize(("category", "service_class", "unit"), list(CELLS))
def test_stress_ranges(category, service_class, unit):
    right = CELLS[category, service_class, unit]
    value, findings = fatigue_sheet(category, service_class, unit, right)
    assert (value.status, value.recomputed, findings) == ("verified", right, [])
    for (row, column, other_unit), wrong in CELLS.items():
        if other_unit == unit and wrong != right and (row == category or column == service_class):
            _, (finding,) = fatigue_sheet(category, service_class, unit, wrong)
            assert (finding.rule, finding.value, finding.expected) == ("bth1.wrong-lookup", wrong, right)
            assert finding.severity == ("error" if wrong > right else "warning")
            read, _, applies = finding.message.partition(". For ")
            assert f"Stress Category {row}, Service Class {column}" in read
            assert applies.startswith(f"Stress Category {category}, Service Class {service_class}")


@pytest.mark.parametrize("size", PRETENSIONS)
def test_pretensions(size):
    for other, value in PRETENSIONS.items():
        entry, findings = audited(f"A325 bolts, AISC 360-22\nBolt diameter (in)\t{size}\nPretension (kip)\t{value}\n")
        assert entry.recomputed == PRETENSIONS[size]
        assert [finding.rule for finding in findings] == ["aisc.wrong-lookup"] * (other != size)


@pytest.mark.parametrize(
    ("thickness", "least", "unit"),
    [
        *[(0.25, 0.125, "in"), (0.3125, 0.1875, "in"), (0.5, 0.1875, "in"), (0.625, 0.25, "in"), (0.75, 0.25, "in")],
        *[
            (0.875, 0.3125, "in"),
            (6, 3, "mm"),
            (8, 5, "mm"),
            (12, 5, "mm"),
            (16, 6, "mm"),
            (19, 6, "mm"),
            (20, 8, "mm"),
        ],
    ],
)
def test_minimum_fillets(thickness, least, unit):
    for leg in (least, least - (1 / 16 if unit == "in" else 1)):
        _, findings = audited(f"Weld per BTH-1\nPlate thickness ({unit})\t{thickness}\nWeld leg ({unit})\t{leg}\n")
        found = [finding.expected for finding in findings if finding.rule == "bth1.weld-size"]
        assert found == [pytest.approx(least)] * (leg < least)
