"""What a worksheet file holds behind the text of a region: its exact formula, and what that gives now."""

from parsers.model.evidence import Assumption, Step, Weight
from parsers.model.expression import OPPOSITE, Expr, Literal
from parsers.model.numbers import Number
from parsers.model.units import Unit
from parsers.support.records import dataclass, replace


class Caveat(Assumption):
    """Why the author's program may rightly give another result than ours."""

    PROGRAM = Step.SOURCE, Weight.FIRM, "it comes from a program, which may have been followed differently"
    FUNCTION = Step.SOURCE, Weight.FIRM, "it uses a function that the author's program may define differently"
    NUMERICAL = Step.SOURCE, Weight.FIRM, "it comes from a numerical method"
    SYMBOLIC = Step.SOURCE, Weight.FIRM, "it comes from a symbolic evaluation"
    UNIT = Step.SOURCE, Weight.FIRM, "it uses a unit or constant that the author's program may define differently"
    BORDERLINE = Step.SOURCE, Weight.FIRM, "it turns on the last bits of a number"
    SCOPE = Step.SOURCE, Weight.FIRM, "it uses a name that may be bound differently"
    UNREAD = Step.SOURCE, Weight.FIRM, "a part of the worksheet that was not read may change its inputs"
    CONTROL = Step.SOURCE, Weight.FIRM, "it uses the output of a control"
    ROUNDED = Step.SOURCE, Weight.FIRM, "it uses a result that is stored only as it was rounded"
    MOSTLY = Step.SOURCE, Weight.FIRM, "most results differ, so the worksheet may have been misread"


@dataclass(frozen=True, slots=True)
class Worked:
    """What came of working a stored result again."""

    agrees: bool = False
    value: float | str | None = None
    """In the unit of the stored result. None if there is nothing to compare."""
    failure: str | None = None
    """Why there is not."""
    caveat: Caveat | None = None
    """With one, a disagreement is no fault."""


@dataclass(frozen=True, slots=True)
class Test:
    """A comparison that a region makes."""

    left: Expr
    relation: str
    right: Expr
    sizes: tuple[Literal, Literal]
    """What the two sides come to."""
    holds: bool
    is_sure: bool = True
    """No caveat bears on them."""
    verdict: bool | None = None
    """What the words that it chose say."""

    def as_found(self) -> "Test":
        """A comparison that is shown to be false says that its opposite is true."""
        return self if self.holds else replace(self, relation=OPPOSITE[self.relation], holds=True)


@dataclass(frozen=True, slots=True)
class Region:
    """A definition, a result, or both. The target of a `Ref` is the `identity` of the region that defines the name.

    In a statement, `formula` is the one that gives its value, and the targets are statements.
    """

    identity: int
    symbol: str | None = None
    defines: bool = False
    defines_unit: bool = False
    parameters: tuple[str, ...] = ()
    formula: Expr | None = None
    shows: int | None = None
    """The region whose value this one displays."""
    number: Number | None = None
    unit: Unit | None = None
    text: str | None = None
    """A value that is words."""
    element: str | None = None
    """Which element of an array the number is. It stands for them all."""
    worked: Worked | None = None
    """None where no result is displayed."""
    unread: str | None = None
    """Why the definition could not be followed."""
    error: str | None = None
    """The program's own message, if an error starts here."""
    tests: tuple[Test, ...] = ()
