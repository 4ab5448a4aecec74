"""A stored result: its value, how it is shown, and whether a formula still gives it."""

import math
from collections.abc import Sequence

from parsers.model.numbers import Number
from parsers.model.regions import Worked
from parsers.readers.native.engine import units
from parsers.readers.native.engine.evaluation import Evaluator
from parsers.readers.native.engine.scopes import Scope
from parsers.readers.native.engine.sheet import Display, Result
from parsers.readers.native.engine.syntax import Node, nodes_of, unit_text
from parsers.readers.native.engine.values import (
    ONE,
    PURE,
    Matrix,
    NotFollowedError,
    Scalar,
    Value,
    flattened,
    over,
    scalar,
    times,
)
from parsers.support.records import dataclass, replace

_AGREEMENT = 1e-6
"""Of a result that is stored in full, relative to its size. Programs keep fewer digits of some units than we do."""
_NOUGHT = 1e-9
"""In the displayed unit: what is left where large terms cancel, and is displayed as nothing."""


@dataclass(frozen=True, slots=True)
class Shown:
    """A number as the page has it."""

    number: float
    unit: Scalar
    unit_text: str
    display: Display
    offset: float = 0
    """Of a temperature scale."""
    slack: float = 0
    """How far the true number may be from a stored one that was rounded."""

    def size(self, nudge: int = 0) -> Scalar:
        return Scalar((self.number + nudge * self.slack + self.offset) * self.unit.size, self.unit.dimension)

    def of(self, value: Scalar) -> float:
        return value.size / self.unit.size - self.offset


def printed(value: float, display: Display) -> Number:
    """The full value, with the digits that are displayed."""
    magnitude = math.floor(math.log10(abs(value))) if value else 0
    is_far = display.exponent_from is not None and abs(magnitude) >= max(display.exponent_from, 1)
    power = magnitude if is_far else 0
    decimals = display.digits - (magnitude - power + 1) * display.significant
    digits = f"{round(value / 10.0**power, decimals):.{max(decimals, 0)}f}"
    digits = digits.rstrip("0").rstrip(".") if "." in digits else digits
    step = max(10.0 ** (power - decimals), abs(value) * 1e-15, 1e-300)
    return Number(value, step, f"{digits}×10^{power}" if power else digits, power)


class Stored:
    """A result in the light of what its formula gives, if that is known. Making one raises NotFollowedError."""

    def __init__(self, result: Result, evaluator: Evaluator, found: Value | None) -> None:
        self._result, self._evaluator = result, evaluator
        self._override = scalar(evaluator.value(result.override, evaluator.top)) if result.override else None
        if self._override and not self._override.size:
            raise NotFollowedError("it is displayed in a unit of no size")
        sizes = [item for item in flattened([found] if found else []) if isinstance(item, Scalar) and item.size]
        self._wanted = sizes[0] if sizes else None
        self.columns: int | None = None
        """Of an array."""
        self.items: list[Shown | str] = []
        if result.stored:
            self.columns = int(result.stored.text) if result.stored.kind == "matrix" else None
            self._read(result.stored, self._unit_of(result.attached))
        elif found is not None:
            self.columns = found.columns if isinstance(found, Matrix) else None
            self.items = [item if isinstance(item, str) else self._as_displayed(item) for item in flattened([found])]

    def _unit_of(self, attached: Node | None) -> Scalar | None:
        """None if it is not known, and is not needed."""
        try:
            return scalar(self._evaluator.value(attached, Scope())) if attached else ONE
        except NotFollowedError:
            if self._override and self._evaluator.sheet.program == "Mathcad":
                return None
            raise

    def _read(self, node: Node, attached: Scalar | None) -> None:
        if node.kind == "matrix":
            for operand in node.operands:
                self._read(operand, attached)
        elif node.kind == "string":
            self.items.append(node.text)
        elif node.kind == "united":
            own = self._unit_of(node.operands[1])
            self._read(node.operands[0], own and attached and times(own, attached))
        else:
            number = scalar(self._evaluator.value(node, Scope())).size
            slack = _rounding_of(node, number, self._result.display) if self._evaluator.sheet.is_smath else 0
            self.items.append(replace(self._in_unit(attached), number=number, slack=slack))

    def _in_unit(self, attached: Scalar | None) -> Shown:
        override, asked = self._override, self._result.override
        left = attached or ONE
        if override and asked and self._evaluator.sheet.program == "Mathcad":
            # It stores the override again, under names that mislead where the author has redefined a unit.
            is_own = any(self._evaluator.top.get(node.key) for node in nodes_of(asked) if node.kind == "name")
            choices = [ONE, Scalar(1.0, over(left, override).dimension), left]
            if not is_own and attached and attached.dimension != PURE:
                choices.insert(0, ONE if attached.dimension == override.dimension else over(attached, override))
            wanted = self._wanted and self._wanted.dimension
            left = next((own for own in choices if times(own, override).dimension == wanted), choices[0])
        if not math.isclose(left.size, 1) and not override:
            name = unit_text(self._result.attached) if self._result.attached else ""
        else:
            name = "·".join(filter(None, [unit_text(asked) if asked else "", units.in_base_units(left.dimension)]))
        name = f"×{name}" if name[:2] == "10" else name
        offset = units.ZEROS.get(asked.text, 0) if asked else 0
        return Shown(0, times(left, override or ONE), name, self._result.display, offset)

    def _as_displayed(self, value: Scalar) -> Shown:
        rest = over(value, self._override or ONE) if self._evaluator.sheet.program != "Mathcad" else value
        shown = self._in_unit(Scalar(1.0, rest.dimension))
        return replace(shown, number=shown.of(value))

    def value(self, nudge: int) -> Value | None:
        """`nudge` takes a rounded number at the low or the high end of what it stands for."""
        items = tuple(item if isinstance(item, str) else item.size(nudge) for item in self.items)
        stored = self._result.stored
        if not stored or (self.columns and len(items) != len(stored.operands)):
            return None
        return Matrix(self.columns, items) if self.columns else items[0]

    def against(self, found: Sequence[Value]) -> tuple[int, Worked]:
        """The element that speaks for the whole, and the outcome. `found` spans what rounded inputs allow."""
        spans = [list(flattened([value])) for value in found]
        spans = [span for span in spans if len(span) == len(spans[0])]
        if len(spans[0]) != len(self.items):
            return 0, Worked(failure="its formula gives an array of another size than is stored")
        outcomes = [_compared(item, values) for item, *values in zip(self.items, *spans, strict=True)]
        return next(((at, own) for at, own in enumerate(outcomes) if not own.agrees), (0, outcomes[0]))


def _rounding_of(node: Node, number: float, display: Display) -> float:
    """Half of the last digit of a result that is stored as it is shown."""
    parts = [part for part in nodes_of(node) if part.kind not in ("neg", "*")]
    if any(part.kind == "/" for part in parts):
        return min(10.0**-display.digits / 2, abs(number) * _AGREEMENT * 100)
    # A power of ten may stand without its 1.
    digits = parts[0].text if parts[0].kind == "number" else "1"
    mantissa = abs(float(digits))
    magnitude = math.floor(math.log10(mantissa)) + 1 if mantissa and display.significant else 0
    step = min(
        10.0 ** (magnitude - display.digits), 10.0 ** -len(digits.partition(".")[2]) if "." in digits else math.inf
    )
    return step / 2 * (abs(number) / mantissa if mantissa else 1)


def _compared(item: Shown | str, values: Sequence[Scalar | str]) -> Worked:
    first = values[0]
    if isinstance(item, str) or isinstance(first, str):
        if isinstance(item, str) and isinstance(first, str):
            return Worked(item in values, first)
        return Worked(failure="its formula gives words where a number is stored, or a number for words")
    if first.dimension != item.unit.dimension and first.size and item.number:
        return Worked(failure="it is stored in a unit of another dimension than its formula gives")
    numbers = [item.of(value) for value in values if isinstance(value, Scalar)]
    if not all(map(math.isfinite, numbers)):
        return Worked(failure="the formula has no finite value")
    slack = item.slack + abs(item.number) * (_NOUGHT if item.slack else _AGREEMENT)
    is_nought = max(abs(item.number), abs(numbers[0])) < _NOUGHT and not (item.number and numbers[0])
    return Worked(is_nought or min(numbers) - slack <= item.number <= max(numbers) + slack, numbers[0])
