"""The checks that a package leaves to its reader: a ratio, or a stress beside its allowable or strength."""

from collections.abc import Collection, Iterator, Sequence

from parsers.model.calculation import Statement, ref
from parsers.model.evidence import Guesses
from parsers.model.expression import Binary, Literal
from parsers.model.numbers import exactly
from parsers.model.units import NONE
from parsers.support.records import replace
from parsers.support.vocabulary import verdict_in
from rules.bind.symbols import neighbours, site_of
from rules.checks.check import Check, assess, printed_amounts
from rules.checks.chosen_sizes import chosen_size
from rules.checks.dependencies import FACTOR, Ancestry
from rules.checks.safety_factors import is_at_failure
from rules.checks.tolerances import (
    MAX_ALLOWABLES,
    MAX_OVERLOAD,
    MAX_STRENGTHS,
    PER_CENT_FROM,
    RATIO_NAME_WORDS,
    STRENGTH_BELOW_REACH,
)
from rules.evidence.inferences import Inferred
from rules.knowledge.roles import has_role, role_of
from rules.knowledge.word_lists import TERMS

_LIMITS = {
    "stress": "allowable stress",
    "deflection": "deflection limit",
    "load": "capacity",
    "moment": "moment capacity",
}


def ratio_checks(ancestry: Ancestry, judged: Collection[int]) -> Iterator[Check]:
    """Safety factors and utilisations are checks even where nothing is printed beside them."""
    one = Literal(exactly(1))
    for entry in ancestry.ledger:
        value = entry.statement
        if value.index not in judged and _is_margin(value):
            reserve = Binary("+", one, ref(value))
            yield Check("", one, reserve, value.place, value.section, value.index + 1, value, value.verdict)
        if value.index in judged or not (ratio := ancestry.ratio(value)) or (value.value or 0) <= 0:
            continue
        if ancestry.is_repeat(value) and entry.status != "unchecked":
            continue
        demand, capacity = (one, ref(value)) if ratio == FACTOR else (ref(value), one)
        per_cent = ratio != FACTOR and not value.unit and (value.value or 0) > PER_CENT_FROM
        guesses = _by_name(value, ancestry) + (Inferred.PERCENTAGE.of() if per_cent else ())
        stated = verdict_in(value.note) if value.verdict is None else value.verdict
        yield Check(
            "", demand, capacity, value.place, value.section, value.index + 1, value, stated, None, guesses, ratio
        )


def _by_name(ratio: Statement, ancestry: Ancestry) -> Guesses:
    """What is guessed in taking a value for the outcome of a check where no limit is printed beside it."""
    if ancestry.inputs(ratio.index) or ratio.formulas or ratio.verdict is not None:
        return ()
    if ratio.form == "prose" or (
        ratio.form == "line" and not ratio.symbol and len(ratio.label.split()) > RATIO_NAME_WORDS
    ):
        return Inferred.RATIO_IN_SENTENCE.of()
    return () if ratio.symbol and ratio.label else Inferred.RATIO_BY_NAME.of()


def _is_margin(value: Statement) -> bool:
    """A margin of safety is the factor less one."""
    label = value.head or value.label
    return (
        value.kind in (None, NONE) and TERMS.says(label, "checks.margins") and not TERMS.says(label, "factors.required")
    )


def paired_checks(ancestry: Ancestry, judged: Collection[int]) -> Iterator[Check]:
    """The checks that a demand and a capacity imply. `judged` are the values that other checks deal with."""
    values = [s for s in ancestry.statements if s.number and s.form != "table" and not s.restates]
    allowables = [value for value in values if value.unit and has_role(value, "allowable stress")][:MAX_ALLOWABLES]
    strengths = [
        sorted((v for v in values if v.unit and has_role(v, name)), key=size_of, reverse=True)
        for name in ("yield strength", "tensile strength")
    ]
    for value in values:
        if value.index in judged or ancestry.is_repeat(value):
            continue
        if check := chosen_size(value, ancestry) or _against_next(value, ancestry, judged):
            yield check
        elif value.unit and _is_last_demand(value, ancestry):
            check = _against_limit(value, allowables, ancestry, judged)
            if not check and has_role(value, "stress") and value.form != "prose":
                check = _against_strength(value, strengths)
                if check and allowables and check.stated is None and not _fails(check, ancestry):
                    continue
            if check:
                yield check


def _against_next(demand: Statement, ancestry: Ancestry, judged: Collection[int]) -> Check | None:
    """A result, and straight after it a line that is called only its limit and gives a verdict."""
    limit = next(iter(ancestry.statements[demand.index + 1 : demand.index + 2]), None)
    if not limit or limit.index in judged or limit.section is not demand.section or not limit.unit or not limit.number:
        return None
    stated = verdict_in(limit.note) if limit.verdict is None else limit.verdict
    is_limit = limit.label.lower().strip(" .:") in TERMS["checks.bare_limits"]
    check = _check(demand, limit, True) if is_limit and stated is not None and demand.formulas else None
    return check and replace(check, stated=stated)


def _fails(check: Check, ancestry: Ancestry) -> bool:
    numbers = assess(check.demand, check.capacity, printed_amounts(ancestry.ledger))
    return numbers is not None and not numbers.passes


def size_of(value: Statement) -> float:
    return abs(value.value or 0) * (value.unit.size if value.unit else 1)


def _is_last_demand(value: Statement, ancestry: Ancestry) -> bool:
    """One that nothing further is worked from."""
    if not has_role(value, *_LIMITS) or TERMS.says(value.label, "checks.not_acting") or (value.value or 0) <= 0:
        return False
    return value.verdict is not None or not ancestry.users.get(value.index)


def _check(demand: Statement, capacity: Statement, is_sure: bool) -> Check | None:
    if demand.kind != capacity.kind or size_of(demand) > MAX_OVERLOAD * size_of(capacity):
        return None
    stated = capacity.verdict if demand.verdict is None and capacity.index > demand.index else demand.verdict
    position = max(demand.index, capacity.index) + 1
    guess = Inferred.AGAINST_VERDICT if stated else Inferred.PAIRING
    guesses = () if is_sure else guess.of(capacity.name)
    return Check("", ref(demand), ref(capacity), demand.place, demand.section, position, demand, stated, None, guesses)


def _clash(first: Statement, second: Statement, group: str) -> bool:
    names = [TERMS.named(value.label, group) for value in (first, second)]
    return all(names) and not names[0] & names[1]


def _match(first: Statement, second: Statement) -> bool:
    """Whether their labels name one mode of failure, or their symbols are a pair such as fb and Fb."""
    twins = first.key and second.key and len(first.key) > 1 and first.key.lower() == second.key.lower()
    return bool(twins or TERMS.named(first.label, "modes") & TERMS.named(second.label, "modes"))


def _against_limit(
    demand: Statement, allowables: Sequence[Statement], ancestry: Ancestry, judged: Collection[int]
) -> Check | None:
    role = role_of(demand)
    assert role
    near = [value for value in neighbours(site_of(demand)) if value.number and value.form != "table"]
    limits = [value for value in near if value.unit and has_role(value, _LIMITS[role.name]) and not value.restates]
    is_force = role.name in ("load", "moment")
    if is_force:
        per_part = TERMS.says(demand.label, "checks.shares")
        limits = [v for v in limits if v.index not in judged and not ancestry.users.get(v.index)]
        limits = [value for value in limits if TERMS.says(value.label, "checks.shares") == per_part]
        limits = [value for value in limits if "critical" not in value.label.lower() or is_at_failure(value)]
    elsewhere = not limits and role.name == "stress"
    limits = [v for v in allowables if v.index < demand.index] if elsewhere else limits
    limits = [value for value in limits if not (_clash(demand, value, "modes") or _clash(demand, value, "parts"))]
    matched = [value for value in limits if _match(demand, value)]
    limits = matched or limits
    spent = any(value.index in judged or ancestry.users.get(value.index) for value in limits)
    if not limits or (elsewhere and not matched and (len(limits) > 1 or (demand.verdict is None and spent))):
        return None
    rivals = [v for v in near if v is not demand and role_of(v) is role and _is_last_demand(v, ancestry)]
    limit = min(limits, key=lambda value: abs(value.index - demand.index))
    said = demand.verdict is not None or limit.verdict is not None
    if not matched and (len(limits) > 1 or (rivals and is_force)) and abs(limit.index - demand.index) > 1:
        return None
    sure = len({value.value for value in limits}) == 1 and (said or not is_force) and (matched or not rivals or said)
    foreign = elsewhere and TERMS.named(demand.label, "parts") != TERMS.named(limit.label, "parts")
    return _check(demand, limit, bool(sure and not foreign))


def _against_strength(stress: Statement, strengths: Sequence[Sequence[Statement]]) -> Check | None:
    """With no allowable, a stress must at least be below the greatest strength that could be its material's."""
    near = [value for value in neighbours(site_of(stress)) if value.number and value.unit]
    if any(has_role(value, "allowable stress") for value in near) or "bearing" in TERMS.named_in(stress.label, "modes"):
        return None
    for name, everywhere in zip(("yield strength", "tensile strength"), strengths, strict=True):
        if name == "tensile strength" and "compression" in TERMS.named_in(stress.label, "modes"):
            break
        local = [value for value in near if has_role(value, name) and value.form != "prose"]
        one_steel = len({value.value for value in everywhere[:MAX_STRENGTHS]}) == 1
        inherits = one_steel and not any(has_role(value, "tensile strength") for value in near)
        own = local or (everywhere[:1] if inherits else [])
        own = [value for value in own if value.index < stress.index + STRENGTH_BELOW_REACH]
        if fitting := [value for value in own if not _clash(stress, value, "parts")]:
            strength = max(fitting, key=size_of)
            ultimate = any(has_role(v, "tensile strength") and size_of(v) >= size_of(stress) for v in near)
            same_part = TERMS.named(stress.label, "parts") <= TERMS.named(strength.label, "parts")
            sure = not (ultimate and name == "yield strength") and (bool(local) or same_part)
            return _check(stress, strength, sure)
    return None
