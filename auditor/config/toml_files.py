"""Reading the TOML files that users keep: settings, waivers and snapshots."""

from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any, TypeVar

from pydantic import BaseModel, ConfigDict, ValidationError, field_validator, model_validator

from auditor.model.errors import SettingsError

FORMAT_VERSION = 1


class Table(BaseModel):
    """A TOML table, whose keys are spelled with hyphens and are all known."""

    model_config = ConfigDict(frozen=True, defer_build=True, alias_generator=lambda name: name.replace("_", "-"))

    @model_validator(mode="before")
    @classmethod
    def _refuse_unknown_keys(cls, data: object) -> object:
        known = [name.replace("_", "-") for name in cls.model_fields]
        for key in data if isinstance(data, dict) else ():
            if key not in known:
                raise ValueError(unknown("key", key, known))
        return data


class Versioned(Table):
    version: int = FORMAT_VERSION

    @field_validator("version")
    @classmethod
    def _refuse_other_versions(cls, version: int) -> int:
        if version != FORMAT_VERSION:
            raise ValueError(f"this release reads format {FORMAT_VERSION}, not {version}; upgrade calc-audit")
        return version


T = TypeVar("T", bound=Table)


def unknown(kind: str, name: str, known: Iterable[str]) -> str:
    """A complaint about `name`, with the nearest right one."""
    import difflib

    nearest = max(known, key=lambda right: difflib.SequenceMatcher(None, name.lower(), right).ratio(), default=None)
    return f"unknown {kind} '{name}'" + (f"; did you mean '{nearest}'?" if nearest else "")


def read_toml(path: Path) -> dict[str, Any]:
    import tomllib

    try:
        # Notepad may add a byte-order mark.
        return tomllib.loads(path.read_text(encoding="utf-8-sig"))
    except OSError as error:
        raise SettingsError(f"{path}: cannot be opened: {error.strerror}") from error
    except UnicodeDecodeError as error:
        raise SettingsError(f"{path}: is not saved as UTF-8") from error
    except tomllib.TOMLDecodeError as error:
        raise SettingsError(f"{path}: is not valid TOML: {error}") from error


def validated(model: type[T], data: Mapping[str, object], origin: Path | None = None) -> T:
    """`data` as a `model`, or an error that names the file and the key."""
    try:
        return model.model_validate(data)
    except ValidationError as error:
        first = error.errors()[0]
        key = ".".join(str(part + 1 if isinstance(part, int) else part) for part in first["loc"])
        parts = (str(origin or ""), key, first["msg"].removeprefix("Value error, "))
        raise SettingsError(": ".join(filter(None, parts))) from error
