"""Nominal sizes as they are written, and a catalogue in a firm's own pack."""

import pytest

import auditor
from rules.knowledge.errors import PackError
from rules.packs.catalogues import sizes_in
from rules.packs.loading import read_pack
from rules.packs.wording import Wording

PACK = """
format = 1
id = "store"
name = "Stores list"
quantities.WLL = {title = "working load limit", unit = "kN", words = "wll"}

[rules.turnbuckle]
kind = "catalogue"
summary = "A turnbuckle is rated above the stores list."

[[rules.turnbuckle.catalogues]]
name = "the stores list"
quantity = "WLL"
item = "turnbuckle*"
named = "stores"
unit = "kg"
cells = {M16 = 900, M20 = 1400}
"""


@pytest.mark.parametrize(
    ("text", "millimetres"),
    [
        ("1-1/4 in bow", [31.75]),
        ('1¼" bow', [31.75]),
        ("size 1 3/8 inch", [34.925]),
        ("G-2130 7/8 in", [22.225]),
        ("Ø26mm 6x36", [26]),
        ("M24 collared", [24]),
        ("2 in bow, pin diameter 57 mm", [50.8]),
        ("12 t, grade 80", []),
    ],
)
def test_sizes(text, millimetres):
    found = sizes_in(text, Wording({}), "pin diameter")
    assert [size.metres * 1000 for size in found] == pytest.approx(millimetres)


@pytest.mark.parametrize(("origin", "severity"), [("from stores", "error"), ("bought in", "warning")])
def test_a_firms_catalogue(tmp_path, origin, severity):
    (tmp_path / "store.toml").write_text(PACK, encoding="utf-8")
    (tmp_path / "stay.md").write_text(f"M16 turnbuckle {origin}\n\nTurnbuckle WLL, R = 1.4 t\n", encoding="utf-8")
    report = auditor.audit(tmp_path / "stay.md", packs=[tmp_path / "store.toml"])
    (finding,) = [finding for finding in report.findings if finding.rule == "store.turnbuckle"]
    assert (finding.expected, finding.severity) == (pytest.approx(0.9), severity)
    assert finding.cause == "1.4 t is the figure for M20."


@pytest.mark.parametrize(
    ("right", "wrong", "complaint"),
    [
        ('unit = "kg"', 'unit = "mm"', "unit: must be the unit of a force"),
        ('quantity = "WLL"', 'quantity = "SWL"', "'SWL' is not a quantity"),
        ("cells = {M16 = 900, M20 = 1400}", "", "needs either cells or a formula"),
        ("M16 = 900", "M16 = 0", "should be greater than 0"),
        ('"turnbuckle*"', '"@gear"', "@gear is not a list"),
    ],
)
def test_a_wrong_catalogue_is_refused(tmp_path, right, wrong, complaint):
    (tmp_path / "store.toml").write_text(PACK.replace(right, wrong), encoding="utf-8")
    with pytest.raises(PackError, match=complaint):
        read_pack(tmp_path / "store.toml")
