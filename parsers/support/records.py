"""Dataclasses that are quick to define, to build and to copy.

The standard decorator compiles up to six methods for each class on import, which took a seventh of a short audit, and
its frozen classes are three times slower to build. Here only `__init__` is compiled, on first use, and it is mypy that
refuses an assignment to a frozen class.
"""

import dataclasses
from collections.abc import Callable
from operator import attrgetter
from reprlib import recursive_repr
from typing import TYPE_CHECKING, Any

__all__ = ["dataclass", "replace"]

_VALUES: dict[type, Callable[[Any], tuple[Any, ...]]] = {}
"""For each class that can be copied field by field, what gives its fields in order."""


def _dataclass(bare: type | None = None, /, *, slots: bool = False, frozen: bool = False, eq: bool = True) -> Any:
    """As `dataclasses.dataclass`, for fields that are all arguments of `__init__`, by position or by name."""

    def made(plain: Any) -> Any:
        # Without a docstring, one would be written from the signature, slowly.
        plain.__doc__ = plain.__doc__ or plain.__name__
        cls: Any = dataclasses.dataclass(init=False, repr=False, eq=False, slots=slots)(plain)
        fields = dataclasses.fields(cls)
        if not all(field.init and not field.kw_only for field in fields):
            raise TypeError(f"each field of {cls.__name__} must be an ordinary argument")

        def first_init(self: object, /, *values: object, **named: object) -> None:
            cls.__init__ = _initialiser(cls)
            cls.__init__(self, *values, **named)

        cls.__init__ = first_init
        if "__repr__" not in vars(cls):
            cls.__repr__ = _shown
        if eq:
            _compare_by(cls, [field.name for field in fields if field.compare], frozen)
        if len(fields) > 1 and not hasattr(cls, "__post_init__"):
            _VALUES[cls] = attrgetter(*(field.name for field in fields))
        return cls

    return made(bare) if bare else made


def _initialiser(cls: Any) -> Any:
    scope: dict[str, Any] = {"_MISSING": dataclasses.MISSING}
    parameters, lines = ["self"], []
    for field in dataclasses.fields(cls):
        name, made = field.name, field.default_factory is not dataclasses.MISSING
        scope[f"_default_{name}"], scope[f"_make_{name}"] = field.default, field.default_factory
        parameters.append(f"{name}=_default_{name}" if made or field.default is not dataclasses.MISSING else name)
        lines.append(f"self.{name} = " + (f"_make_{name}() if {name} is _MISSING else {name}" if made else name))
    if hasattr(cls, "__post_init__"):
        lines.append("self.__post_init__()")
    exec(f"def __init__({', '.join(parameters)}): {'; '.join(lines) or 'pass'}", scope)
    scope["__init__"].__qualname__ = f"{cls.__qualname__}.__init__"
    return scope["__init__"]


def _compare_by(cls: Any, names: list[str], hashed: bool) -> None:
    key = attrgetter(*names or ["__class__"])

    def equal(self: object, other: object) -> Any:
        return key(self) == key(other) if other.__class__ is self.__class__ else NotImplemented

    if vars(cls).get("__hash__") is None:
        cls.__hash__ = (lambda self: hash(key(self))) if hashed else None
    if "__eq__" not in vars(cls):
        cls.__eq__ = equal


@recursive_repr()
def _shown(self: Any) -> str:
    shown = (f"{field.name}={getattr(self, field.name)!r}" for field in dataclasses.fields(self) if field.repr)
    return f"{type(self).__qualname__}({', '.join(shown)})"


def _replace(record: Any, /, **changes: object) -> Any:
    if not (values := _VALUES.get(record.__class__)):
        return dataclasses.replace(record, **changes)
    copy = record.__class__(*values(record))
    for name in changes:
        setattr(copy, name, changes[name])
    return copy


if TYPE_CHECKING:
    # mypy checks fields, changes and frozen classes for the standard functions.
    from dataclasses import dataclass, replace
else:
    dataclass, replace = _dataclass, _replace
