"""Random formulas, each with its source for a typesetter and its value worked out directly."""

import math
import operator
from typing import NamedTuple

from parsers.model.expression import Binary, Literal, Name
from parsers.notation.grammar import parse
from parsers.notation.lexicon import Lexicon


class Formula(NamedTuple):
    value: float
    typst: str
    tex: str
    binding: int = 3
    """0 for a sum, 1 for a product, 2 for a fraction, root or power, 3 for what needs no brackets as a base."""


SYMBOLS = {
    "b": Formula(3.7, "b", "b"),
    "L": Formula(2.3, "L", "L"),
    "fy": Formula(1.9, "f_y", "f_y"),
    "Dp": Formula(4.1, "D_p", "D_p"),
    "A2": Formula(1.3, "A_2", "A_2"),
    "teff": Formula(2.9, 't_"eff"', r"t_{\mathrm{eff}}"),
    "γM0": Formula(1.1, "gamma_(M 0)", r"\gamma_{M0}"),
}
_OPERATIONS = {
    "+": operator.add,
    "-": operator.sub,
    "*": operator.mul,
    " ": operator.mul,
    "/": operator.truediv,
    "^": operator.pow,
}
_FUNCTIONS = {
    "()": float,
    "{}": float,
    "neg": operator.neg,
    "abs": abs,
    "sqrt": math.sqrt,
    "root": lambda radicand, degree: radicand ** (1 / degree),
    "cos": math.cos,
    "max": max,
}


def random_formula(random, depth):
    if depth == 0 or random.random() < 0.1:
        if random.random() < 0.5:
            return random.choice(list(SYMBOLS.values()))
        digits = random.choice([str(random.randint(2, 400)), f"{random.uniform(0.2, 30):.2f}"])
        return Formula(float(digits), digits, digits)
    a, b = random_formula(random, depth - 1), random_formula(random, depth - 1)
    shape = random.choice(["+", "-", "dot", "times", "/", "/", "/", "power", "sqrt", "sqrt", "root", "abs", "call"])
    if shape in "+-":
        b = _bracketed(b, 1)
        return Formula(_OPERATIONS[shape](a.value, b.value), f"{a.typst} {shape} {b.typst}", a.tex + shape + b.tex, 0)
    if shape in ("dot", "times"):
        a, b, sign = _bracketed(a, 1), _bracketed(b, 1), shape.replace("dot", "cdot")
        return Formula(a.value * b.value, f"{a.typst} {shape} {b.typst}", f"{a.tex}\\{sign} {b.tex}", 1)
    if shape == "/" and abs(b.value) > 1e-6:
        return Formula(a.value / b.value, f"frac({a.typst}, {b.typst})", rf"\frac{{{a.tex}}}{{{b.tex}}}", 2)
    if shape == "power" and 1e-6 < a.value < 1e6:
        a = _bracketed(a, 3)
        power, typst, tex = random.choice([(2, "2", "2"), (-1, "-1", "-1"), (1.5, "1.5", "1.5"), _TWO_THIRDS])
        return Formula(a.value**power, f"{a.typst}^({typst})", f"{a.tex}^{{{tex}}}", 2)
    if shape == "sqrt" and a.value > 1e-6:
        return Formula(a.value**0.5, f"sqrt({a.typst})", rf"\sqrt{{{a.tex}}}", 2)
    if shape == "root" and a.value > 1e-6:
        return Formula(a.value ** (1 / 3), f"root(3, {a.typst})", rf"\sqrt[3]{{{a.tex}}}", 2)
    if shape == "abs" and "abs" not in a.typst:
        return Formula(abs(a.value), f"abs({a.typst})", rf"\left|{a.tex}\right|")
    return Formula(max(a.value, b.value), f"max({a.typst}; {b.typst})", rf"\max\left({a.tex};{b.tex}\right)", 2)


_TWO_THIRDS = (2 / 3, "frac(2, 3)", r"\frac{2}{3}")


def _bracketed(formula, binding):
    if formula.binding >= binding:
        return formula
    return Formula(formula.value, f"({formula.typst})", rf"\left({formula.tex}\right)")


def value_of(text):
    """The value of a formula in linear notation."""
    return _evaluate(parse(text, Lexicon(symbols=set(SYMBOLS))))


def _evaluate(node):
    if isinstance(node, Literal):
        assert node.unit is None
        return node.number.value
    if isinstance(node, Name):
        return SYMBOLS[node.key].value
    if isinstance(node, Binary):
        return _OPERATIONS[node.operator](_evaluate(node.left), _evaluate(node.right))
    return _FUNCTIONS[node.function](*map(_evaluate, node.arguments))
