"""Excel's functions, as IronCalc evaluates them. Macros are never run."""

from collections.abc import Mapping, Sequence

import ironcalc

from parsers.readers.office.addresses import Area, Key
from parsers.readers.office.engine_forms import EngineForm
from parsers.readers.office.formula_tokens import Token
from parsers.readers.office.spreadsheet import Book, Error, Value
from parsers.support.patterns import regex
from parsers.support.records import dataclass

NOT_UNDERSTOOD = ("#NAME?", "#ERROR!", "#N/IMPL!", "#N/IMPL", "#SPILL!", "#CALC!")
"""What the engine gives for a function or a form that it lacks."""

_PROBE_COLUMNS = 1000
_LONG_NUMBER = regex(r"(?<![0-9.])(?=[0-9.]{17})[0-9]{1,15}\.[0-9]+")


class Unsure(Error):
    """In place of a value that Excel may not share. It says why, completing "its formula ..."."""

    __slots__ = ()


@dataclass(frozen=True, slots=True)
class Job:
    tokens: Sequence[Token]
    area: Area
    """The cell, or the cells of an array, that the formula fills."""
    form: EngineForm


def calculate(book: Book, jobs: Sequence[Job]) -> dict[Key, Value]:
    """The values of formulas that may depend on one another."""
    return _worked(book, jobs, [], 0)[0]


def recalculate(book: Book, jobs: Sequence[Job], parts: Sequence[str]) -> tuple[dict[Key, Value], list[Value]]:
    """What each formula gives from the stored values of the cells that it refers to; and each part of one.

    A formula is put at its own address on a second sheet, where nothing refers to it.
    """
    return _worked(book, jobs, parts, len(book.sheets))


def _worked(book: Book, jobs: Sequence[Job], parts: Sequence[str], shift: int) -> tuple[dict[Key, Value], list[Value]]:
    """`shift` is how many sheets further on each formula is put."""
    model, spare = _model(book), len(book.sheets) + shift
    for index in range(len(book.sheets), spare + 1):
        model.add_sheet(f"S{index}_")
    places = {
        key: (key[0] + shift, *key[1:])
        for job in jobs
        for key in _enter(model, job.area.sheet + shift, job.area, job.form.text)
    }
    tests = [(job, difference) for job in jobs for difference in job.form.differences]
    texts = [*parts, *(difference.when for _, difference in tests)]
    distinct = enumerate(dict.fromkeys(texts))
    probes = {text: (spare, 1 + at // _PROBE_COLUMNS, 1 + at % _PROBE_COLUMNS) for at, text in distinct}
    for text, key in probes.items():
        places |= {key: key for key in _enter(model, spare, Area(*key, *key[1:]), text)}
    results = _results(model, places)
    answers = {text: results.pop(key, None) for text, key in probes.items()}
    for job, difference in reversed(tests):
        if answers[difference.when] is True:
            results |= dict.fromkeys(job.area.members(), Unsure(difference.reason))
    return results, [answers[text] for text in parts]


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


def _enter(model: ironcalc.Model, sheet: int, area: Area, text: str) -> list[Key]:
    """As an array formula even in one cell, which keeps a result from spilling over its neighbours."""
    try:
        model.set_user_array_formula(sheet, area.top, area.left, area.width, area.height, f"={text}")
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
        if isinstance(value, str):
            # Excel writes fifteen digits of a number that is joined to text, and the engine all that it has.
            value = Error(value) if is_error else _LONG_NUMBER.sub(lambda number: f"{float(number[0]):.15g}", value)
        results[key] = value
    return results
