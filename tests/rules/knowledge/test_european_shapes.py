"""The properties that are worked from dimensions are those of the makers' tables."""

import pytest

from rules.knowledge.european_shapes import names, properties_of

CENTIMETRES = {"A": 1e2, "I": 1e4, "J": 1e4, "Z": 1e3, "S": 1e3}


@pytest.mark.parametrize(
    ("text", "published"),
    [
        ("IPE 450", {"Zx": 1702, "Iy": 1676, "J": 66.9}),
        ("IPE330", {"Zx": 804.3, "A": 62.6, "Sx": 713}),
        ("HEB 300", {"A": 149, "Ix": 25170, "Iy": 8560}),
        ("HE 200 A", {"A": 53.8, "Ix": 3692, "Zy": 203.8}),
        ("305x165x40 UB", {"A": 51.3, "Ix": 8503}),
        ("SHS 100x100x5", {"A": 18.7, "Ix": 279, "Zx": 66.4}),
        ("RHS 200 × 100 × 8", {"A": 44.8, "Ix": 2234, "Iy": 739}),
        ("168.3x8 CHS", {"A": 40.3, "Ix": 1297, "Zx": 206}),
    ],
)
def test_published_properties(text, published):
    ((_, series, numbers),) = names(f"Member: {text}, S355")
    worked = properties_of(series, numbers)
    assert {name: worked[name] / CENTIMETRES[name[0]] for name in published} == pytest.approx(published, rel=0.008)


@pytest.mark.parametrize("text", ["IPE 333", "IPE 300 A", "SHS 4x4x0.2", "CHS 100x50x5", "RHS 100x5", "CHS 100x0"])
def test_what_is_no_known_section_has_no_properties(text):
    assert [properties_of(series, numbers) for _, series, numbers in names(text)] in ([], [None])
