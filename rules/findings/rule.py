"""A rule, and what it reports."""

import sys
from collections.abc import Callable, Iterable
from enum import StrEnum
from inspect import cleandoc
from typing import TYPE_CHECKING

from parsers.model.calculation import Statement
from parsers.model.document import Place
from parsers.model.evidence import Assumption, Guesses
from parsers.support.records import dataclass
from rules.evidence.weighing import Weighing
from rules.verify.derivation import Trial

if TYPE_CHECKING:
    from rules.findings.review import Review


class Severity(StrEnum):
    INFO = "info"
    WARNING = "warning"
    ERROR = "error"
    CRITICAL = "critical"

    @property
    def rank(self) -> int:
        return list(Severity).index(self)


@dataclass(frozen=True, slots=True)
class Finding:
    """With `subject` and `expected` and no `severity`, the severity follows from what the correction does.

    With a `severity` as well, the effect is still worked out, but the correction is not taken as certain.
    """

    message: str
    subject: Statement | None = None
    """The printed value that it is about."""
    expected: float | None = None
    """In the subject's unit."""
    severity: Severity | None = None
    at_most: Severity = Severity.CRITICAL
    unsafe: bool = False
    """It overstates a strength or understates a load, whatever the printed checks do with it."""
    place: Place | None = None
    """Where there is no subject."""
    value: float | None = None
    """Where there is no subject, but a number in the prose."""
    working: tuple[str, ...] = ()
    related: tuple[tuple[str, Place], ...] = ()
    cause: str | None = None
    effect: str | None = None
    trial: Trial | None = None
    """The recomputation that it reports, if it is of one."""
    guesses: Guesses = ()
    """What it rests on that is not sound, beyond that trial and the reading of its subject."""
    compares: tuple[Statement, ...] = ()
    """The values that it sets against each other, if it is of no trial."""
    ratio: float | None = None
    """How far apart they are."""
    is_explained: bool = False
    """The rule has found the slip that gives the printed number, so a wide gap is no sign of misreading."""
    rule: str = ""
    """Filled in when the rule is run."""
    weighing: Weighing = Weighing()
    """Filled in when its guesses have been weighed."""


Logic = Callable[["Review"], Iterable[Finding]]


@dataclass(frozen=True, slots=True)
class Rule:
    id: str
    severity: Severity
    """The usual one."""
    summary: str
    explanation: str
    logic: Logic
    supersedes: tuple[str, ...] = ()
    """Rules, or whole families, whose findings on the same value have the same cause and say less."""
    rests_on: Assumption | None = None
    """The guess that every finding of the rule makes."""


def rule(
    id: str, severity: Severity, *, supersedes: tuple[str, ...] = (), rests_on: Assumption | None = None
) -> Callable[[Logic], Rule]:
    """Makes a rule of a function. Its module's docstring is the summary and the explanation."""

    def made(logic: Logic) -> Rule:
        summary, _, explanation = cleandoc(sys.modules[logic.__module__].__doc__ or "").partition("\n\n")
        return Rule(id, severity, " ".join(summary.split()), explanation, logic, supersedes, rests_on)

    return made
