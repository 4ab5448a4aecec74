"""Excel's functions, as IronCalc evaluates them. Macros are never run."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass

import ironcalc

from parsers.readers.office.addresses import Area, Key
from parsers.readers.office.references import Token
from parsers.readers.office.spreadsheet import Book, Error, Value

NOT_UNDERSTOOD = ("#NAME?", "#ERROR!", "#N/IMPL!", "#N/IMPL", "#SPILL!", "#CALC!")
"""What the engine gives for a function or a form that it lacks."""

_PROBE_COLUMNS = 1000


@dataclass(frozen=True, slots=True)
class Job:
    tokens: Sequence[Token]
    area: Area
    """The cell, or the cells of an array, that the formula fills."""


def calculate(book: Book, jobs: Iterable[Job]) -> dict[Key, Value]:
    """The values of formulas that may depend on one another."""
    model = _model(book)
    filled = [key for job in jobs for key in _enter(model, job.area.sheet, job)]
    return _results(model, {key: key for key in filled})


def recalculate(
    book: Book, jobs: Iterable[Job], parts: Sequence[Sequence[Token]]
) -> tuple[dict[Key, Value], list[Value]]:
    """What each formula gives from the stored values of the cells that it refers to; and each part of one.

    A formula is put at its own address on a second sheet, where nothing refers to it.
    """
    model, count = _model(book), len(book.sheets)
    for index in range(count, 2 * count + 1):
        model.add_sheet(f"S{index}_")
    places = {key: (key[0] + count, *key[1:]) for job in jobs for key in _enter(model, job.area.sheet + count, job)}
    probes = [(2 * count, 1 + at // _PROBE_COLUMNS, 1 + at % _PROBE_COLUMNS) for at in range(len(parts))]
    for tokens, key in zip(parts, probes, strict=True):
        places |= {key: key for key in _enter(model, key[0], Job(tokens, Area(*key, *key[1:])))}
    results = _results(model, places)
    values = [results.pop(key, None) for key in probes]
    return results, values


def _model(book: Book) -> ironcalc.Model:
    model = ironcalc.create("book", "en", "UTC", "en")
    model.rename_sheet(0, "S0_")
    for index, sheet in enumerate(book.sheets):
        if index:
            model.add_sheet(f"S{index}_")
        for (row, column), content in sheet.cells.items():
            if isinstance(content.value, Error):
                model.set_user_input(index, row, column, content.value if content.value[:1] == "#" else "#VALUE!")
            elif isinstance(content.value, str):
                model.update_cell_with_text(index, row, column, content.value)
            elif isinstance(content.value, bool):
                model.update_cell_with_bool(index, row, column, content.value)
            elif content.value is not None:
                model.update_cell_with_number(index, row, column, content.value)
    return model


def _enter(model: ironcalc.Model, sheet: int, job: Job) -> list[Key]:
    """As an array formula even in one cell, which keeps a result from spilling over its neighbours."""
    area = job.area
    text = "".join(f"S{token.area.sheet}_!{token.area.text}" if token.area else token.text for token in job.tokens)
    width, height = area.right - area.left + 1, area.bottom - area.top + 1
    try:
        model.set_user_array_formula(sheet, area.top, area.left, width, height, f"={text}")
    except ironcalc.WorkbookError:
        return []
    return area.members()


def _results(model: ironcalc.Model, places: Mapping[Key, Key]) -> dict[Key, Value]:
    try:
        model.evaluate()
    except BaseException as error:
        # A panic in the engine is not an Exception, and its class cannot be imported.
        if type(error).__name__ != "PanicException":
            raise
        return {}
    results: dict[Key, Value] = {}
    for key, place in places.items():
        value = model.get_cell_value(*place)
        is_error = isinstance(value, str) and model.get_cell_type(*place) == ironcalc.CellType.ErrorValue
        results[key] = Error(value) if is_error else value
    return results
