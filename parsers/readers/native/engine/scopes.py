"""What each name stands for at one point of a worksheet."""

from collections.abc import Mapping
from dataclasses import field

from parsers.model.regions import Caveat
from parsers.readers.native.engine.syntax import Key, Node
from parsers.readers.native.engine.values import Value
from parsers.support.records import dataclass


@dataclass(frozen=True, slots=True)
class Function:
    """A function of the author's. In SMath, a definition that uses names not yet defined is one too."""

    parameters: tuple[Key, ...]
    body: Node
    captured: Mapping[Key, "Binding"]
    """The meanings that its other names had where it was defined."""


@dataclass(frozen=True, slots=True)
class Unknown:
    """A value that could not be worked out."""

    reason: str
    failed: bool = False
    """The author's program has an error there."""


@dataclass(frozen=True, slots=True)
class Binding:
    value: Value | Function | Unknown
    region: int | None = None
    caveat: Caveat | None = None


@dataclass(slots=True)
class Scope:
    """A program or a function has names of its own, and sees those around it."""

    names: dict[Key, Binding] = field(default_factory=dict)
    outer: "Scope | None" = None

    def get(self, key: Key) -> Binding | None:
        scope: Scope | None = self
        while scope:
            if found := scope.names.get(key):
                return found
            scope = scope.outer
        return None

    def inner(self, names: Mapping[Key, Binding] | None = None) -> "Scope":
        return Scope(dict(names or {}), self)
