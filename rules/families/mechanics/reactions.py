"""The reactions at two supports do not add up to the load.

The two must be named alike but for their support. Where both are worked from one load and from lengths alone, their
sum is held to that load. Where they are only stated, it is held to the one weight that their section gives.

Faulty:

    Skid weight, W = 75 kN
    Reaction at A, RA = 41 kN
    Reaction at B, RB = 24 kN

Sound:

    Skid weight, W = 75 kN
    Reaction at A, RA = 41 kN
    Reaction at B, RB = 34 kN
"""

import re
from collections import defaultdict
from collections.abc import Hashable, Iterator, Mapping
from math import isclose

from parsers.model.calculation import Statement
from parsers.model.evidence import Guesses
from parsers.model.expression import Call, Literal, walk
from parsers.model.units import FORCE, LENGTH, unit
from parsers.support.patterns import regex
from rules.context.stated_case import called
from rules.context.surroundings import in_si, values_near
from rules.context.tracing import Traced, leaves, traces
from rules.evidence.inferences import Inferred
from rules.families.mechanics.directions import side_of_triangle
from rules.families.mechanics.lever_rule import lever_rule
from rules.families.mechanics.lift_points import point_of
from rules.families.tolerances import NOTABLE_CORRECTION
from rules.findings.phrasing import amount, mention
from rules.findings.review import Review
from rules.findings.rule import Finding, Severity, rule
from rules.knowledge.word_lists import STATICS_WORDS as WORDS

_ENVELOPE = regex(r"(?i)\b(?:max|min|worst|govern)")


@rule("mechanics.reactions", Severity.ERROR)
def reactions(review: Review) -> Iterator[Finding]:
    groups: dict[Hashable, list[Statement]] = defaultdict(list)
    for value in review.calculation.statements:
        if value.kind == FORCE and value.value and not value.restates and _is_reaction(value):
            stem = re.sub(rf"(?i)\b{point_of(value)}\b", "", value.label)
            groups[id(value.section), value.case, stem].append(value)
    pairs = [group for group in groups.values() if len(group) == len({point_of(value) for value in group}) == 2]
    swapped = [finding.subject for finding in lever_rule.logic(review)] if pairs else []
    for first, second in pairs:
        if first not in swapped and second not in swapped:
            yield from _of_pair(first, second, review)


def _is_reaction(value: Statement) -> bool:
    words = called(value)
    if not WORDS.says(words, "levers.reactions") or WORDS.says(words, "levers.others") or _ENVELOPE.search(words):
        return False
    is_along = WORDS.says(words, "angles.slings") and not WORDS.says(words, "forces.vertical")
    return not is_along and not WORDS.says(words, "forces.horizontal") and point_of(value) is not None


def _of_pair(first: Statement, second: Statement, review: Review) -> Iterator[Finding]:
    guesses: Guesses = ()
    if all(review.ledger[value].is_underived for value in (first, second)):
        load = _only_weight(first, second)
        guesses = Inferred.DESCRIBED.of(load.name, "the whole load on the two") if load else ()
    else:
        load = _shared_load(first, second, review.once(traces))
    if not load or not load.unit or not second.unit or min(first.value or 0, second.value or 0) < 0:
        return
    total, whole = (in_si(first) or 0) + (in_si(second) or 0), in_si(load) or 0
    steps = sum(v.number.step * v.unit.size for v in (first, second, load) if v.number and v.unit)
    # Two of four supports take half, and stated reactions may hold a factor.
    is_excused = guesses and (total > whole or total < whole / 2 * (1 + NOTABLE_CORRECTION))
    if not is_excused and not isclose(total, whole, rel_tol=NOTABLE_CORRECTION, abs_tol=steps):
        yield Finding(
            f"{first.name}, {first.printed}, and {second.name}, {second.printed}, add up to "
            f"{amount(total / load.unit.size, load.unit)}, but {load.name} is {load.printed}.",
            second,
            severity=Severity.ERROR if total < whole else Severity.WARNING,
            related=(mention(first), mention(load)),
            guesses=guesses,
        )


def _only_weight(first: Statement, second: Statement) -> Statement | None:
    loads = [v for v in values_near(first) if v.kind in (FORCE, unit("kN/m").kind) and v is not second]
    above = [value for value in loads if value.index < first.index and not value.restates]
    return above[0] if len(above) == 1 and WORDS.says(called(above[0]), "levers.totals") else None


def _shared_load(first: Statement, second: Statement, found: Mapping[int, Traced]) -> Statement | None:
    """The one force that both are worked from, if nothing else goes into them but level distances."""
    loads: dict[int, Statement] = {}
    for traced in (found.get(first.index), found.get(second.index)):
        if not traced or any(isinstance(n, Call) and n.function not in ("()", "{}") for n in walk(traced.formula)):
            return None
        inputs = [
            traced.source(leaf, lambda value: value.kind in (FORCE, LENGTH))
            for leaf in leaves(traced.formula)
            if not (isinstance(leaf, Literal) and leaf.number.text == "1")
        ]
        if not all(inputs) or any(value and side_of_triangle(value) in ("vertical", "along") for value in inputs):
            return None
        loads |= {v.index: v for v in inputs if v and v.kind == FORCE and v not in (first, second)}
    return next(iter(loads.values())) if len(loads) == 1 else None
