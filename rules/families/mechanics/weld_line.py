"""A property of a weld that is taken as a line is not that of its stated pattern.

| Pattern | Section modulus | Second moment | Polar moment |
|---|---|---|---|
| One line, d | d²/6 | d³/12 | d³/12 |
| Two lines, d long and b apart | d²/3, or b d | d³/6, or d b²/2 | d (3 b² + d²)/6 |
| All round b × d | b d + d²/3 | d² (3 b + d)/6 | (b + d)³/6 |
| A circle, d | π d²/4 | π d³/8 | π d³/4 |

The property may be multiplied by the throat. Only one that is larger than the pattern gives about either axis is
reported, and only where the text names one pattern.

Faulty:

    The lug has a fillet weld on both sides.
    Weld length, d = 150 mm
    Section modulus of the weld, Sw = d²/2 = 11250 mm²

Sound:

    The lug has a fillet weld on both sides.
    Weld length, d = 150 mm
    Section modulus of the weld, Sw = d²/3 = 7500 mm²
"""

from collections.abc import Callable, Iterator, Mapping
from math import pi, prod

from parsers.model.calculation import Statement
from parsers.model.expression import Literal
from parsers.model.units import LENGTH, NONE
from parsers.notation.rendering import text_of
from rules.context.stated_case import called, label_of, said_of
from rules.context.surroundings import in_si
from rules.context.tracing import Traced, factors, leaves, traces
from rules.evidence.inferences import Inferred
from rules.families.tolerances import WELD_LINE_SLACK
from rules.findings.phrasing import amount, how_far, is_printed_as, mention
from rules.findings.review import Review
from rules.findings.rule import Finding, Severity, rule
from rules.knowledge.word_lists import MECHANICS_WORDS
from rules.knowledge.word_lists import STATICS_WORDS as WORDS

_Form = tuple[str, Callable[[float, float], float]]
_FORMS: Mapping[tuple[str, int], Mapping[str, list[_Form]]] = {
    ("of one line", 1): {
        "modulus": [("d²/6", lambda d, _: d**2 / 6)],
        "inertia": [("d³/12", lambda d, _: d**3 / 12)],
        "polar": [("d³/12", lambda d, _: d**3 / 12)],
    },
    ("of two lines", 1): {
        "modulus": [("d²/3", lambda d, _: d**2 / 3)],
        "inertia": [("d³/6", lambda d, _: d**3 / 6)],
    },
    ("of two lines", 2): {
        "modulus": [("d²/3", lambda d, _: d**2 / 3), ("b d", lambda d, b: b * d)],
        "inertia": [("d³/6", lambda d, _: d**3 / 6), ("d b²/2", lambda d, b: d * b**2 / 2)],
        "polar": [("d (3 b² + d²)/6", lambda d, b: d * (3 * b**2 + d**2) / 6)],
    },
    ("all round", 2): {
        "modulus": [("b d + d²/3", lambda d, b: b * d + d**2 / 3)],
        "inertia": [("d² (3 b + d)/6", lambda d, b: d**2 * (3 * b + d) / 6)],
        "polar": [("(b + d)³/6", lambda d, b: (b + d) ** 3 / 6)],
    },
    ("round a circle", 1): {
        "modulus": [("π d²/4", lambda d, _: pi * d**2 / 4)],
        "inertia": [("π d³/8", lambda d, _: pi * d**3 / 8)],
        "polar": [("π d³/4", lambda d, _: pi * d**3 / 4)],
    },
}
"""By the pattern and the number of its sizes."""
_POWERS = {"modulus": 2, "inertia": 3, "polar": 3}


@rule("mechanics.weld-line", Severity.ERROR)
def weld_line(review: Review) -> Iterator[Finding]:
    for traced in review.once(traces).values():
        value = traced.statement
        words, kind = called(value), value.kind or NONE
        if kind[0] < 2 or any(kind[1:]) or not MECHANICS_WORDS.says(f"{words} ; {value.section.title}", "traits.weld"):
            continue
        named = WORDS.named(words, "weld_properties")
        is_of_weld = MECHANICS_WORDS.says(words, "traits.weld") or (value.key or "").endswith("w")
        if named and is_of_weld and not WORDS.says(words, "welds.others"):
            yield from _of_property(traced, "polar" if "polar" in named else min(named), review)


def _is_throat(value: Statement) -> bool:
    return WORDS.says(label_of(value), "welds.sizes")


def _of_property(traced: Traced, name: str, review: Review) -> Iterator[Finding]:
    value = traced.statement
    assert value.unit and value.value
    # A divisor or an exponent is no size, although a size may have its digits.
    constants = [f.node for f in factors(traced.formula) if f.power < 0 and isinstance(f.node, Literal)]
    inputs = [traced.sources(leaf)[:1] for leaf in leaves(traced.formula) if not any(leaf is c for c in constants)]
    lengths = list(dict.fromkeys(v for found in inputs for v in found if v.kind == LENGTH))
    throats, sizes = [v for v in lengths if _is_throat(v)], [v for v in lengths if not _is_throat(v)]
    is_counted = not traced.is_numeric and any(not v.unit for found in inputs for v in found)
    said = said_of(value, "weld_patterns", review.calculation)
    if is_counted or len(said.names) != 1 or len(throats) != value.unit.kind[0] - _POWERS[name] or not sizes:
        return
    (pattern,) = said.names
    one, other = (in_si(size) or 0 for size in (sizes[0], sizes[-1]))
    if pattern == "all round" and len(sizes) == 1 and MECHANICS_WORDS.says(label_of(sizes[0]), "inputs.diameter"):
        pattern = "round a circle"
    forms = _FORMS.get((pattern, len(sizes)), {}).get(name)
    if not forms or (pattern == "round a circle" and not MECHANICS_WORDS.says(label_of(sizes[0]), "inputs.diameter")):
        return
    most, text = max((form(*pair), text) for text, form in forms for pair in ((one, other), (other, one)))
    is_leg = bool(throats) and "throat" not in label_of(throats[0]).lower()
    expected = most * prod(in_si(throat) or 0 for throat in throats) / value.unit.size
    if value.value > expected * (1 + WELD_LINE_SLACK):
        yield Finding(
            f"{is_printed_as(value)}, from {text_of(traced.formula)}. For a weld {pattern} it is {text}"
            f"{' times the throat' if throats else ''}, which gives {'less than ' if is_leg else ''}"
            f"{amount(expected, value.unit, value)}: {how_far(value.value, expected)}.",
            value,
            expected,
            unsafe=True,
            related=tuple(map(mention, lengths)),
            guesses=traced.guesses(*sizes) if said.is_local else Inferred.NAMED_ELSEWHERE.of("pattern of the weld"),
            is_explained=True,
        )
