"""Each behaviour is held to that of the standard library's dataclasses."""

import dataclasses
from dataclasses import field

import pytest

from parsers.support import records


@pytest.fixture(params=[dataclasses, records], ids=["standard", "ours"])
def library(request):
    return request.param


def test_fields_take_defaults_and_each_record_has_a_list_of_its_own(library):
    @library.dataclass(slots=True)
    class Plate:
        thickness: float
        grade: str = "S355"
        holes: list = field(default_factory=list, repr=False)

    first, second = Plate(12), Plate(grade="S275", thickness=8)
    first.holes.append(22)
    assert (second.thickness, second.grade, second.holes) == (8, "S275", [])
    assert repr(first).endswith("Plate(thickness=12, grade='S355')")
    for wrong in (lambda: Plate(), lambda: Plate(1, width=2), lambda: hash(first)):
        with pytest.raises(TypeError):
            wrong()


def test_frozen_records_are_compared_and_hashed_by_their_compared_fields(library):
    @library.dataclass(frozen=True, slots=True)
    class Bolt:
        size: int
        note: str = field(default="", compare=False)

    assert {Bolt(20, "a"), Bolt(20, "b"), Bolt(24)} == {Bolt(24), Bolt(20)}
    assert Bolt(20) != Bolt(24) and Bolt(20) != (20,)


def test_records_without_equality_are_each_themselves(library):
    @library.dataclass(slots=True, eq=False)
    class Weld:
        leg: int

    assert len({Weld(6), Weld(6)}) == 2


def test_a_copy_has_the_changes_and_is_finished_anew(library):
    @library.dataclass(frozen=True, slots=True)
    class Pin:
        diameter: int
        length: int

    @library.dataclass
    class Hole:
        diameter: int
        radius: float = 0

        def __post_init__(self):
            self.radius = self.diameter / 2

    pin = Pin(30, 90)
    assert (library.replace(pin, length=75), pin) == (Pin(30, 75), Pin(30, 90))
    assert library.replace(Hole(30), diameter=32).radius == 16
