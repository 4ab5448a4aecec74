"""A worksheet as its file holds it."""

from dataclasses import field
from typing import Literal

from parsers.model.regions import Caveat
from parsers.readers.native.engine.syntax import RELATIONS, Node, bare
from parsers.support.records import dataclass


@dataclass(frozen=True, slots=True)
class Frame:
    """Where a region stands, in the file's own units."""

    top: float = 0
    left: float = 0
    height: float = 0
    baseline: float = 0
    """With `left`, it decides the order of evaluation."""


@dataclass(frozen=True, slots=True)
class Display:
    """How results are rounded on the page."""

    digits: int = 3
    significant: bool = False
    """`digits` counts all of them, and not only the decimals."""
    exponent_from: int | None = 3
    """A number that is as many powers of ten from 1 is shown with an exponent."""


@dataclass(frozen=True, slots=True)
class Result:
    """What an equals sign shows."""

    stored: Node | None = None
    """Without its units."""
    attached: Node | None = None
    """The units that are stored with it."""
    override: Node | None = None
    """The unit that the author asked for."""
    display: Display = Display()


@dataclass(slots=True, eq=False)
class Formula:
    frame: Frame
    expression: Node
    target: Node | None = None
    result: Result | None = None
    is_global: bool = False
    error: str | None = None
    """The program's message, which may be empty."""
    description: str = ""
    caveat: Caveat | None = None
    is_symbolic: bool = False
    """Its result is a formula."""

    @property
    def says_something(self) -> bool:
        """It defines, shows or compares, and is not only typeset."""
        return bool(self.target or self.result) or bare(self.expression).kind in (*RELATIONS[:4], "and")


@dataclass(slots=True, eq=False)
class Text:
    frame: Frame
    text: str
    level: int | None = None
    """Of a heading; 0 if it is not known."""


@dataclass(slots=True, eq=False)
class Omission:
    """A region that is not read."""

    frame: Frame
    what: str
    kind: Literal["picture", "note"] = "picture"
    defines_names: bool = False
    """It may define any name, as an included worksheet does."""


@dataclass(slots=True, eq=False)
class Group:
    """Regions that keep together, as in an area. One that stands for a sentence is in the order of its words."""

    frame: Frame
    parts: list["Part"]
    is_sentence: bool = False


Leaf = Formula | Text | Omission
Part = Leaf | Group


@dataclass(slots=True)
class Sheet:
    program: Literal["Mathcad Prime", "Mathcad", "SMath"]
    parts: list[Part] = field(default_factory=list)
    origin: int = 0
    """The index of an array's first element."""

    @property
    def is_smath(self) -> bool:
        return self.program == "SMath"


def leaves(parts: list[Part], *, by_position: bool) -> list[Leaf]:
    if by_position:
        parts = sorted(parts, key=lambda part: (part.frame.baseline, part.frame.left))
    found: list[Leaf] = []
    for part in parts:
        if isinstance(part, Group):
            found += leaves(part.parts, by_position=by_position and not part.is_sentence)
        else:
            found.append(part)
    return found
