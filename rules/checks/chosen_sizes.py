"""The check in a size that is worked out as required, and then chosen."""

import re

from parsers.model.calculation import Statement, count_up_to, ref
from parsers.model.expression import Call, Literal, unwrapped
from parsers.model.units import FORCE, LENGTH, NONE, unit
from parsers.notation.sizes import sizes_in
from parsers.support.vocabulary import verdict_in, words_of
from rules.checks.check import Check, values_in
from rules.checks.dependencies import Ancestry
from rules.checks.safety_factors import multiplier
from rules.checks.tolerances import (
    CHOICE_WORDS,
    CHOSEN_SIZE_REACH,
    EQUALS_LEAD_LENGTH,
    PART_TRAIL_LENGTH,
    SAME_SIZE_FACTOR,
)
from rules.knowledge.roles import has_role
from rules.knowledge.word_lists import TERMS

_SIZES = (None, NONE, *(unit(text).kind for text in ("mm", "mm²", "mm³", "mm⁴")))
_NO_SIZES = (
    "deflection",
    "deflection limit",
    "utilisation",
    "safety factor",
    "required factor",
    "coefficient",
    "angle",
)


def chosen_size(required: Statement, ancestry: Ancestry) -> Check | None:
    """The check of a chosen size: `Required thickness, t = 14.2 mm`, and then `Provide a 16 mm plate`."""
    following = ancestry.statements[required.index + 1 : required.index + 1 + CHOSEN_SIZE_REACH]
    if adopted := next((value for value in following if value.adopts is required), None):
        return _adopted(required, adopted, ancestry)
    is_required = TERMS.says(required.label, "checks.needs") or (required.key or "").lower().endswith(("req", "reqd"))
    if not is_required or TERMS.says(required.label, "checks.ceilings") or required.kind == FORCE:
        return None
    if not required.unit and not has_role(required, "count"):
        return None
    for chosen in following:
        if chosen.number and chosen.section is required.section and _is_choice(required, chosen):
            sides = ref(required), ref(chosen)
            return Check("", *sides, chosen.place, chosen.section, chosen.index + 1, chosen, chosen.verdict)
    return _written(required, ancestry) if required.kind == LENGTH else None


def _adopted(result: Statement, adopted: Statement, ancestry: Ancestry) -> Check | None:
    """The check that `11.2 mm, say 15 mm` makes, if the result is a bound on a size."""
    is_floor = _is_floor(result, ancestry)
    if is_floor is None:
        return None
    sides = (ref(result), ref(adopted)) if is_floor else (ref(adopted), ref(result))
    subject = result if adopted.form == "prose" else adopted
    return Check("", *sides, adopted.place, adopted.section, adopted.index + 1, subject, adopted.verdict)


def _is_floor(result: Statement, ancestry: Ancestry) -> bool | None:
    """Whether a size must be at least this, or at most. Its words say so, or else its formula: load over strength."""
    if result.kind not in _SIZES or has_role(result, *_NO_SIZES):
        return None
    words = f"{result.label} {' '.join(re.split('[_,]', result.symbol or '')[1:])}"
    if TERMS.says(words, "checks.floors"):
        return True
    if TERMS.says(words, "checks.ceilings"):
        return False if TERMS.says(words, "checks.needs") or TERMS.says(words, "checks.bounds") else None
    if TERMS.says(words, "checks.needs") or (result.key or "").lower().endswith("req"):
        return True
    formula = ancestry.formula(result)
    while isinstance(formula, Call) and formula.function in ("sqrt", "cbrt"):
        formula = unwrapped(formula.arguments[0])
    over, under = (
        {
            ancestry.side(v)
            for i in values_in(*multiplier(formula, side))
            if (v := ancestry.statements[i]).kind not in _SIZES
        }
        for side in "*/"
    )
    return True if over and "capacity" not in over and under == {"capacity"} else None


def _is_choice(required: Statement, chosen: Statement) -> bool:
    same_key = chosen.key is not None and chosen.key == required.key
    marked = TERMS.says(chosen.label, "checks.choices") or (chosen.key or "").lower().endswith("prov")
    if chosen.kind != required.kind or chosen.restates or not (marked or (chosen.assigned and same_key)):
        return False
    parts = [TERMS.named(value.label, "parts") for value in (required, chosen)]
    if all(parts) and not parts[0] & parts[1]:
        return False
    stems = [(value.symbol or "").partition("_")[0] for value in (required, chosen)]
    same_words = _subject(required) == _subject(chosen) and bool(_subject(chosen))
    measures = TERMS.named(required.label, "measures") & TERMS.named(chosen.label, "measures")
    return same_key or same_words or bool(measures) or (stems[0] == stems[1] != "" and not _subject(chosen))


def _subject(value: Statement) -> set[str]:
    words = TERMS.pattern("checks.choices").sub(" ", TERMS.pattern("checks.needs").sub(" ", value.label))
    return set(words_of(words))


def _written(required: Statement, ancestry: Ancestry) -> Check | None:
    """The one size in a sentence that follows, and starts with "use" or the like."""
    passages = ancestry.ledger.calculation.passages
    at = count_up_to(passages, required.index)
    if TERMS.named(required.label, "measures").isdisjoint({"thickness", "diameter", "size"}):
        return None
    for passage in passages[max(0, at - 1) : at + 1]:
        found = [
            size
            for size in sizes_in(passage.text if passage.section is required.section else "")
            if TERMS.says(" ".join(size.before.split()[-CHOICE_WORDS:]), "checks.choices")
            and "=" not in size.before[-EQUALS_LEAD_LENGTH:]
        ]
        assert required.unit and required.value is not None
        if (
            len(found) == 1
            and 1 / SAME_SIZE_FACTOR
            < required.value * required.unit.size / (found[0].number.value * found[0].unit.size)
            < SAME_SIZE_FACTOR
        ):
            wanted, given = (
                TERMS.named(required.label, "parts"),
                TERMS.named(found[0].after[:PART_TRAIL_LENGTH], "parts"),
            )
            if not wanted or not given or wanted & given or {*wanted, *given} == {"lug", "plate"}:
                size, verdict = Literal(found[0].number, found[0].unit), verdict_in(passage.text)
                return Check(
                    "", ref(required), size, passage.place, required.section, required.index + 1, required, verdict
                )
    return None
