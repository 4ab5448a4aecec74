"""The simple slips that can be made in a formula. Each gives the changed formula and the words for it."""

from collections.abc import Iterator, Sequence
from itertools import pairwise

from parsers.model.expression import Binary, Call, Expr, Literal, Ref, summands, swapped, unwrapped, walk
from parsers.model.numbers import exactly
from parsers.notation.rendering import text_of

Slip = tuple[Expr, str]

_ONE = Literal(exactly(1))
_USUAL_POWERS = {2, 3, 4}
_ORDINALS = ("first", "second", "third", "fourth")


def _nodes(formula: Expr) -> list[Expr]:
    return list(walk(formula, into_definitions=False))


def _is_sum(node: Expr) -> bool:
    return isinstance(node, Binary) and node.operator in "+-"


def _is_product(node: Expr) -> bool:
    return isinstance(node, Binary) and node.operator in "* /"


def _factors(node: Expr, sign: str = "*") -> list[tuple[str, Expr]]:
    """`a × b / c` as a, b and c, each with its sign."""
    inner = unwrapped(node)
    if not isinstance(inner, Binary) or not _is_product(inner) or sign == "/":
        return [(sign, node)]
    return [*_factors(inner.left), *_factors(inner.right, "/" if inner.operator == "/" else "*")]


def _product(factors: Sequence[tuple[str, Expr]]) -> Expr:
    product: Expr = _ONE
    for sign, factor in factors:
        product = Binary(sign, product, factor)
    return product


def _products(formula: Expr) -> list[Expr]:
    """The whole products, not their parts."""
    nodes = [node for node in _nodes(formula) if isinstance(node, Binary) and _is_product(node)]
    parts = {id(unwrapped(node.left)) for node in nodes} | {id(unwrapped(n.right)) for n in nodes if n.operator != "/"}
    return [node for node in nodes if id(node) not in parts]


def brackets(formula: Expr) -> Iterator[Slip]:
    for whole in _products(formula):
        factors = _factors(whole)
        for at, (sign, factor) in enumerate(factors):
            inner = unwrapped(factor)
            if sign == "/" and isinstance(inner, Binary) and inner.operator != "^":
                outside = Binary("/", _product(factors[:at]), inner.left)
                lost = _product([("*", Binary(inner.operator, outside, inner.right)), *factors[at + 1 :]])
                yield swapped(formula, whole, lost), f"the bracket round {text_of(inner)} is left out"
            elif _is_sum(inner):
                yield from _partly_applied(formula, whole, factors, at)


def _partly_applied(formula: Expr, whole: Expr, factors: Sequence[tuple[str, Expr]], at: int) -> Iterator[Slip]:
    bracket = unwrapped(factors[at][1])
    terms = summands(bracket)[: len(_ORDINALS)]
    groups = [[other] for other in range(len(factors)) if other != at]
    groups += [group for group in (list(range(at)), list(range(at + 1, len(factors)))) if len(group) > 1]
    for group in groups:
        moved = [factors[other] for other in group]
        words = " × ".join(text_of(factor) for _, factor in moved)
        verb = "divides" if [sign for sign, _ in moved] == ["/"] else "multiplies" if len(moved) == 1 else "applies to"
        for ordinal, term in zip(_ORDINALS, terms, strict=False):
            changed = swapped(bracket, term, _product([("*", term), *moved]))
            kept = [(s, changed if other == at else f) for other, (s, f) in enumerate(factors) if other not in group]
            yield swapped(formula, whole, _product(kept)), f"{words} {verb} only the {ordinal} term in the bracket"


def omissions(formula: Expr) -> Iterator[Slip]:
    for node in _nodes(formula):
        if isinstance(node, Binary) and node.operator == "^":
            yield swapped(formula, node, node.left), f"the power of {text_of(node.left)} is left out"
            if isinstance(node.right, Literal) and node.right.number.value in _USUAL_POWERS:
                for power in _USUAL_POWERS - {node.right.number.value}:
                    wrong = Binary("^", node.left, Literal(exactly(power)))
                    yield swapped(formula, node, wrong), f"{text_of(wrong)} is used for {text_of(node)}"
        elif isinstance(node, Binary):
            what = "term" if node.operator in "+-" else "divisor" if node.operator == "/" else "factor"
            yield swapped(formula, node, node.left), f"the {what} {text_of(node.right)} is left out"
            if node.operator not in "-/" and not (_is_sum(node.left) if what == "term" else _is_product(node.left)):
                yield swapped(formula, node, node.right), f"the {what} {text_of(node.left)} is left out"
        elif isinstance(node, Call) and node.function in ("sqrt", "sin", "cos", "tan"):
            name = "square root" if node.function == "sqrt" else node.function
            yield (
                swapped(formula, node, node.arguments[0] if name == "square root" else _ONE),
                f"the {name} is left out",
            )


def wrong_signs(formula: Expr) -> Iterator[Slip]:
    opposite = {"+": ("-", "subtracted"), "-": ("+", "added"), "/": ("*", "a multiplier"), "*": ("/", "a divisor")}
    other = {"sin": "cos", "cos": "sin", "min": "max", "max": "min"}
    for node in _nodes(formula):
        if isinstance(node, Binary) and node.operator in opposite:
            sign, words = opposite[node.operator]
            yield swapped(formula, node, Binary(sign, node.left, node.right)), f"{text_of(node.right)} is {words}"
        elif isinstance(node, Call) and node.function in other:
            wrong = Call(other[node.function], node.arguments)
            yield swapped(formula, node, wrong), f"{wrong.function} is used for {node.function}"
    whole = unwrapped(formula)
    if isinstance(whole, Binary) and whole.operator == "/":
        yield Binary("/", whole.right, whole.left), "the quotient is turned upside down"


def values_in(formula: Expr) -> list[Ref | Literal]:
    """Each symbol once, and each number that is not a small whole one."""
    nodes = [node for node in walk(formula) if isinstance(node, Ref | Literal)]
    symbols = {node.target: node for node in nodes if isinstance(node, Ref)}
    return [*symbols.values(), *(n for n in nodes if isinstance(n, Literal) and (n.unit or n.number.digits > 2))]


def transposed(text: str) -> Iterator[float]:
    """The numbers that come of swapping two neighbouring digits."""
    digits = text.replace(",", "")
    places = [at for at, character in enumerate(digits) if character.isdigit()]
    for first, second in pairwise(places):
        changed = list(digits)
        changed[first], changed[second] = changed[second], changed[first]
        if changed[first] != changed[second] and digits.lstrip("-").replace(".", "", 1).isdigit():
            yield float("".join(changed))
