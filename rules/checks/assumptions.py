"""A value that a reviewer disputes: which of the package's values is meant, and what it is to be."""

import difflib
import math
from collections.abc import Callable
from typing import NamedTuple

from parsers.model.calculation import Statement
from parsers.model.document import Place
from parsers.model.names import key_of, looks_like_symbol
from parsers.model.units import Unit, UnitScanner
from parsers.support.patterns import regex
from rules.verify.ledger import Entry, Ledger

_FORM = regex(
    r"\s*(?P<name>[^=]+?)(?:\s*@(?P<which>[0-9]{1,6}|all))?\s*=\s*"
    r"(?P<number>[-+]?(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][-+]?[0-9]+)?)\s*(?P<unit>[^0-9.,\s].*?)?\s*"
)
_CANDIDATES_LISTED = 20
_TEMPERATURE = 3
"""Its position in a dimension."""


class AssumptionError(Exception):
    """An assumption is malformed, or does not fit the package. The message is fit to show to a user."""


class Request(NamedTuple):
    text: str
    name: str
    which: str | None
    """The number of one of several candidates, or "all"."""
    number: float
    unit: Unit | None


class Assumed(NamedTuple):
    request: Request
    statement: Statement
    value: float
    """In the statement's printed unit."""


def parse_request(text: str) -> Request:
    form = _FORM.fullmatch(text)
    if not form or not math.isfinite(float(form["number"])):
        raise AssumptionError(f'cannot assume "{text}": write it as in "W=6.3 t", with a decimal point and no commas')
    unit = None
    if words := form["unit"]:
        unit, end = UnitScanner().match(words, 0) or (None, 0)
        if end < len(words):
            raise AssumptionError(f'cannot assume "{text}": "{words}" is not a known unit')
    return Request(text.strip(), form["name"], form["which"], float(form["number"]), unit)


def resolved(request: Request, ledger: Ledger, where: Callable[[Place], str]) -> list[Assumed]:
    """Raises AssumptionError. `where` puts a place into words."""
    try:
        chosen = _chosen(request, _candidates(request.name, ledger), where)
        return [Assumed(request, entry.statement, _converted(request, entry)) for entry in chosen]
    except AssumptionError as error:
        raise AssumptionError(f'cannot assume "{request.text}": {error}') from None


def _candidates(name: str, ledger: Ledger) -> list[Entry]:
    """By symbol, or else by label or cell. One that is worked out from another follows it, and is no rival."""
    entries = [entry for entry in ledger if entry.statement.number]
    words = name.casefold().split()
    found = [entry for entry in entries if entry.statement.key == key_of(name)]
    found = found or [entry for entry in entries if words in _other_names(entry.statement)]
    if not found:
        known = {text.casefold(): text for e in entries for text in (e.statement.symbol, e.statement.label) if text}
        near = [known[each] for each in difflib.get_close_matches(name.casefold(), known, cutoff=0.5)]
        hint = f"did you mean {' or '.join(near)}?" if near else "--show values lists them"
        raise AssumptionError(f"no value is called {name}; {hint}")
    indices = {entry.statement.index for entry in found}
    return [entry for entry in found if not _repeats(entry, indices)] or found


def _other_names(statement: Statement) -> list[list[str]]:
    """In words. A label of one word may have been taken for a symbol, whose case would otherwise count."""
    word = statement.symbol if statement.symbol and not looks_like_symbol(statement.symbol) else None
    return [text.casefold().split() for text in (statement.label, statement.place.cell, word) if text]


def _repeats(entry: Entry, others: set[int]) -> bool:
    derivation = entry.trial.derivation if entry.trial and entry.status != "unchecked" else None
    return bool(derivation and derivation.kind in ("repeat", "conversion") and others.intersection(derivation.inputs))


def _chosen(request: Request, candidates: list[Entry], where: Callable[[Place], str]) -> list[Entry]:
    if request.which == "all" or (request.which is None and len(candidates) == 1):
        return candidates
    if request.which and 1 <= int(request.which) <= len(candidates):
        return [candidates[int(request.which) - 1]]
    listed = [
        f"{request.name}@{number} is {statement.name} = {statement.printed} ({where(statement.place)})"
        for number, statement in enumerate((entry.statement for entry in candidates[:_CANDIDATES_LISTED]), 1)
    ]
    listed += [f"and so on to @{len(candidates)}"] if len(candidates) > _CANDIDATES_LISTED else []
    raise AssumptionError(f"say which value is meant, or {request.name}@all: {'; '.join(listed)}")


def _converted(request: Request, entry: Entry) -> float:
    given, printed, name = request.unit, entry.unit, entry.statement.name
    if given is None:
        return request.number
    if printed is None:
        raise AssumptionError(f"{name} is printed without a unit, so give the number alone")
    # Scales of temperature differ in their zeros too, and nothing says whether this is a difference or a level.
    is_other_scale = printed.dimension[_TEMPERATURE] and given.text != printed.text
    if given.kind != printed.kind or given.angle != printed.angle or is_other_scale:
        raise AssumptionError(f"{name} is in {printed.text}, to which {given.text} cannot be converted")
    return request.number * given.size / printed.size
