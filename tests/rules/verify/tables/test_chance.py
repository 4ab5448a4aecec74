import random

from auditor.run.assembly import audit_bytes


def audited(heads, rows):
    lines = [",".join(["Part", *heads]), *(",".join([f"Piece {at}a", *map(str, row)]) for at, row in enumerate(rows))]
    return audit_bytes("\n".join(lines).encode(), "parts.csv")


def test_tables_of_unrelated_numbers_stay_inputs():
    dice = random.Random(7)
    statuses = []
    for _ in range(60):
        digits, length = dice.choice((0, 1, 2)), dice.randint(3, 9)
        rows = [[f"{dice.uniform(2, 60):.{digits}f}" for _ in range(5)] for _ in range(length)]
        report = audited(("Alpha", "Bravo", "Delta", "Oscar", "Tango"), rows)
        assert len(report.values) == 5 * length
        statuses += [value.status for value in report.values]
    assert set(statuses) == {"input"}


def test_one_wrong_row_is_found_far_down_a_long_table():
    dice = random.Random(3)
    rows = [[dice.randint(11, 99), dice.randint(11, 99), dice.randint(11, 99)] for _ in range(400)]
    rows = [[*row, sum(row)] for row in rows]
    rows[311] = [41, 57, 52, 165]
    report = audited(("Alpha", "Bravo", "Delta", "Oscar"), rows)
    assert [(finding.value, finding.expected) for finding in report.findings] == [(165, 150)]
    assert sum(value.status == "verified" for value in report.values) == 399
