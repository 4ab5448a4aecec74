"""An interval with a dimension."""

from collections.abc import Sequence

from parsers.model.expression import Expr
from parsers.model.units import NONE, Dimension, combined
from parsers.support.records import dataclass
from rules.evaluate.interval import Interval
from rules.knowledge.errors import EvaluationError

PERCENT = 0.01


@dataclass(slots=True)
class Quantity:
    size: Interval
    """In SI, with angles in radians."""
    dimension: Dimension = NONE
    scale: float = 1.0
    """The SI worth of the unit that its parts were printed in: that of kip/in² for kips over square inches."""
    sure: bool = True
    """No part of it is a value whose unit was left off."""
    typed: bool = False
    """Made of plain numbers alone, and so in whatever unit it is added to or compared with."""
    angle: bool = False

    @property
    def is_percentage(self) -> bool:
        return self.dimension == NONE and self.scale == PERCENT and not self.angle

    def resized(self, size: Interval) -> "Quantity":
        return Quantity(size, self.dimension, self.scale, self.sure, self.typed, self.angle)

    def times(self, other: "Quantity", power: int = 1) -> "Quantity":
        """The product, or with a `power` of -1 the quotient."""
        return Quantity(
            self.size * other.size if power > 0 else self.size / other.size,
            combined(self.dimension, other.dimension, power) if other.dimension != NONE else self.dimension,
            self.scale * other.scale**power,
            self.sure and other.sure,
            self.typed and other.typed,
            self.angle != other.angle,
        )

    def raised(self, exponent: Interval) -> "Quantity":
        dimension = combined(NONE, self.dimension, exponent.value)
        return Quantity(self.size**exponent, dimension, self.scale**exponent.value, self.sure, self.typed)


class UnlikeError(EvaluationError):
    """Quantities of two dimensions are added or compared."""

    def __init__(self, first: Quantity, second: Quantity, node: Expr) -> None:
        super().__init__("the formula adds or compares unlike quantities, as far as their units are printed")
        self.first, self.second, self.node = first, second, node


def alike(quantities: Sequence[Quantity], node: Expr) -> list[Quantity]:
    """The operands of a sum or comparison, with each plain number put into the unit of the others."""
    model = next((quantity for quantity in quantities if quantity.dimension != NONE or quantity.angle), None)
    sure = any(quantity.sure and not quantity.typed for quantity in quantities) or all(q.sure for q in quantities)
    typed = all(quantity.typed for quantity in quantities)
    matched = []
    for quantity in quantities:
        plain = quantity.dimension == NONE and not quantity.angle and (quantity.typed or not quantity.sure)
        if model and plain:
            quantity = model.resized(quantity.size.scaled(model.scale))
        elif model and quantity.dimension != model.dimension:
            raise UnlikeError(model, quantity, node)
        matched.append(
            Quantity(quantity.size, quantity.dimension, quantity.scale, sure, typed, bool(model and model.angle))
        )
    return matched
