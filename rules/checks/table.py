"""The table of checks: one row for each, however often it is printed, and whether it is of strength or of geometry."""

from collections import defaultdict
from collections.abc import Hashable, Iterator, Sequence
from typing import Literal, NamedTuple

from parsers.model.calculation import Statement
from parsers.model.evidence import is_open, made
from parsers.model.expression import Literal as Typed
from parsers.model.expression import Ref
from parsers.model.units import NONE, unit
from parsers.support.records import replace
from rules.checks.check import Assessment, Check, assess, behind, printed_amounts, values_in
from rules.checks.dependencies import FACTOR, RAW_STRENGTHS, Ancestry, in_summary, is_pure
from rules.evidence.inferences import Inferred
from rules.knowledge.roles import has_role
from rules.knowledge.word_lists import TERMS

Kind = Literal["strength", "service", "geometry"]

_SIZES = (None, NONE, *(unit(text).kind for text in ("mm", "mm²")))


class Row(NamedTuple):
    check: Check
    """The printing that the row's margin is of."""
    name: str
    kind: Kind
    sides: Assessment
    """The demand and the capacity, where they are printed, and else the ratio and its limit."""
    stated: bool | None
    measure: str | None
    """FACTOR or UTILISATION, if the package shows the check as one."""
    ratio: float | None
    limit: float | None
    others: tuple[Check, ...]
    """Its other printings."""


def numbered(checks: Sequence[Check], ancestry: Ancestry) -> list[Check]:
    """Gives one number to the printings of one check: those of the same values, and a summary's of the same figures."""
    numbers: dict[Hashable, int] = {}
    found = []
    for position, check in enumerate(checks):
        keys, figures = list(_identities(check, ancestry)), _figures(check, ancestry)
        subject, said = check.subject, check.comparison
        is_row = (said and said.form == "columns") or (subject and (subject.form == "table" or in_summary(subject)))
        sought = [*keys, figures] if is_row and figures else keys
        number = next((numbers[key] for key in sought if key in numbers), position)
        # Two rows of one table are two checks, even with the same figures.
        for key in keys if is_row or not figures else (*keys, figures):
            numbers.setdefault(key, number)
        found.append(replace(check, number=number))
    return found


def _identities(check: Check, ancestry: Ancestry) -> Iterator[Hashable]:
    if check.ratio and check.subject:
        yield check.ratio, ancestry.source(check.subject.index)
    sides = behind(check, ancestry.ledger)
    if all(isinstance(side, Ref) for side in sides):
        yield tuple(ancestry.source(index) for side in sides for index in values_in(side))
    for cell in check.subject.row if check.subject and check.subject.form == "table" else ():
        if cell.number and is_pure(cell) and (source := ancestry.source(cell.index)) != cell.index:
            yield ancestry.ratio(ancestry.statements[source]), source


def _figures(check: Check, ancestry: Ancestry) -> Hashable:
    """The digits of its demand and its capacity, where each is one number."""
    digits = [
        side.number.value if isinstance(side, Typed) else ancestry.statements[side.target].value
        for side in behind(check, ancestry.ledger)
        if isinstance(side, Typed | Ref)
    ]
    return ("figures", *digits) if len(digits) == 2 and 1 not in digits else None


def rows_of(checks: Sequence[Check], ancestry: Ancestry) -> list[Row]:
    """`checks` end with those that a standard makes of the package's values, which have no numbers."""
    printed = printed_amounts(ancestry.ledger)
    assessed = {check: found for check in checks if (found := assess(check.demand, check.capacity, printed))}
    groups: dict[Hashable, list[Check]] = defaultdict(list)
    of_ratio = {check.subject: check.number for check in checks if check.ratio and check.number is not None}
    in_ratios = {name for check in checks if check.ratio for name in _demands(check, ancestry)}
    for check, numbers in assessed.items():
        if made(Inferred.MOST_ROWS_FAIL, check.guesses) or (is_open(check.guesses) and not numbers.passes):
            # A failure that is too doubtful for a finding is too doubtful for the table.
            continue
        if numbers.passes and _is_against_strength(check, ancestry) and _demands(check, ancestry) & in_ratios:
            # It is a step towards the stress of the same symbol that the package checks.
            continue
        key: Hashable = of_ratio.get(check.subject, check) if check.number is None else check.number
        # A summary that fails where the body passes is not to be hidden behind it.
        is_worse = key in groups and assessed[groups[key][0]].passes and not numbers.passes
        groups[check if is_worse else key].append(check)
    return [_row(group, assessed, ancestry) for group in groups.values()]


def _demands(check: Check, ancestry: Ancestry) -> set[Hashable]:
    values = (ancestry.statements[index] for index in values_in(behind(check, ancestry.ledger)[0]))
    return {(value.section, value.key) for value in values if value.key}


def _is_against_strength(check: Check, ancestry: Ancestry) -> bool:
    """Whether it only holds a stress to its material's strength, which the package does not."""
    is_ours = not check.comparison and not check.ratio and check.stated is None
    return is_ours and any(has_role(ancestry.statements[i], *RAW_STRENGTHS) for i in values_in(check.capacity))


def _row(group: Sequence[Check], assessed: dict[Check, Assessment], ancestry: Ancestry) -> Row:
    first, printed = group[0], printed_amounts(ancestry.ledger)
    # A standard's limit on a ratio is stricter than the 1 that the package is otherwise held to.
    check = min((c for c in group if c is first or c.number is None), key=lambda c: assessed[c].margin or 0)
    shown = [found for each in group if (found := assess(*behind(each, ancestry.ledger), printed))]
    sides = next((found for found in shown if found.unit and found.unit.kind != NONE), shown[0] if shown else None)
    sides = sides or assessed[check]
    cells = [cell for each in group if each.subject for cell in (each.subject, *each.subject.row)]
    ratios = [(check.subject, check.ratio)] if check.ratio and check.subject else []
    ratios = ratios or [(cell, measure) for cell in cells if (measure := ancestry.ratio(cell))]
    measure = ratio = limit = None
    if ratios:
        value, measure = ratios[0]
        ratio = (value.value or 0) * (value.unit.size if value.unit else 1)
        limit = _limit(check, ratio, assessed[check].margin)
    listed = ancestry.listings.get(check.subject.index, ()) if check.ratio and check.subject else ()
    verdicts = [*(each.stated for each in group), *(cell.verdict for cell in listed)]
    stated = next((verdict for verdict in verdicts if verdict is not None), None)
    others = tuple(each for each in group if each is not check)
    return Row(check, first.name, _kind(first, sides, ancestry), sides, stated, measure, ratio, limit, others)


def _limit(check: Check, ratio: float, margin: float | None) -> float | None:
    if not check.ratio:
        return check.factor.value if check.factor else 1
    return None if not margin else ratio / margin if check.ratio == FACTOR else ratio * margin


def _kind(check: Check, sides: Assessment, ancestry: Ancestry) -> Kind:
    """A limit of geometry compares sizes, and is either named as one or has no load behind it."""
    own = [ancestry.statements[index] for index in (*check.inputs, *values_in(*behind(check, ancestry.ledger)))]
    words = " ".join([check.name.rpartition(": ")[2], *(value.label for value in own)])
    is_fatigue = "fatigue" in TERMS.named(words, "modes")
    if (TERMS.says(words, "checks.service") and not is_fatigue) or any(has_role(value, "deflection") for value in own):
        return "service"
    if sides.unit and sides.unit.kind not in _SIZES:
        return "strength"
    if TERMS.says(words, "checks.geometry"):
        return "geometry"
    sources = ancestry.of(check.inputs)
    if any(_is_action(value, ancestry) for value in sources) or TERMS.says(words, "checks.needs"):
        return "strength"
    is_of_sizes = any(value.unit and not is_pure(value) for value in sources)
    return "geometry" if is_of_sizes and all(_is_size(value, ancestry) for value in own) else "strength"


def _is_action(value: Statement, ancestry: Ancestry) -> bool:
    return value.kind not in _SIZES and not has_role(value, "modulus") and ancestry.side(value) != "capacity"


def _is_size(value: Statement, ancestry: Ancestry) -> bool:
    """One whose working could not be followed may have a load behind it."""
    return value.kind in _SIZES and not (value.formulas and ancestry.ledger[value].status == "unchecked")
