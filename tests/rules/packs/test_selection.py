"""A report names the cited standards that were applied, and those that were not."""

import pytest

from auditor.model.wording import omissions
from auditor.run.assembly import audit_bytes


def audited(basis):
    return audit_bytes(f"{basis}\nArea, A = 20 mm × 10 mm = 200 mm²".encode(), "basis.md")


@pytest.mark.parametrize(
    ("basis", "applied", "not_applied"),
    [
        ("To AS 4991 and AS 4100, with AS4100 for bolts.", (), ("AS 4991", "AS 4100")),
        ("To EN 1993, namely EN 1993-1-8 and EN 1993-1-9. Plate to EN 10025-2.", ("Eurocode 3",), ("EN 1993-1-9",)),
        ("To DNVGL-ST-N001 (LRFD) and DNV-ST-0378.", ("DNV",), ("DNV-ST-0378",)),
        ("LRFD, with loads from ASCE 7-22.", ("AISC 360",), ("ASCE 7",)),
        ("LRFD to CSA S16.", (), ("CSA S16",)),
        ("ASME BTH-1-2020 and B30.20; welds to AWS D1.1; pipe to API 5L.", ("ASME BTH-1",), ("AWS D1.1",)),
        ("The lug is 800 long, as 4100 bolts are in stock.", (), ()),
    ],
)
def test_standards(basis, applied, not_applied):
    report = audited(basis)
    assert (report.standards, report.standards_not_applied) == (applied, not_applied)


def test_the_summary_says_what_was_not_applied():
    assert omissions(audited("To NORSOK R-002.")) == ["Cited and not applied, for want of rules: NORSOK R-002."]
