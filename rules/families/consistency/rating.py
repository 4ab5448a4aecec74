"""The title, summary or rating plate gives another load than the calculation is made for.

Rated loads are compared across units, in English and Spanish. A rating above the load that was checked is an error,
and one below it a warning. The device's own weight is compared in the same way.

Faulty:

    # Summary
    The spreader is rated for 2,500 kg.
    # Loads
    Rated load, W = 2000 kg

Sound:

    # Summary
    The spreader is rated for 4,409 lb.
    # Loads
    Rated load, W = 2000 kg
"""

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from parsers.model.calculation import Passage, Statement
from parsers.model.document import Place
from parsers.model.expression import Literal
from parsers.model.units import FORCE, GRAVITY
from parsers.notation.fields import number_in
from parsers.notation.lexicon import Lexicon
from parsers.support.patterns import regex
from rules.checks.implied import size_of
from rules.context.summaries import is_summary
from rules.context.surroundings import line_of
from rules.evidence.inferences import Inferred
from rules.families.tolerances import (
    ABBREVIATION_LENGTH,
    LEAD_LENGTH,
    MAX_CLAIMS,
    MAX_COMPARED,
    MAX_SUMMARY_ITEMS,
    PHRASE_WORDS,
    RATING_TRAIL_LENGTH,
    SAME_FIGURE,
    SHORT_TEXT_LENGTH,
    TITLE_LENGTH,
)
from rules.findings.phrasing import mention
from rules.findings.review import Review
from rules.findings.rule import Finding, Severity, rule
from rules.knowledge.word_lists import TERMS

_LOAD = regex(r"(?<![\w.,/-])([0-9][0-9.,]*(?: [0-9]{3})?)[ -]?((?i:kgs?|kgf|lbs?|lbf|kN|kips?|tonnes?|tons?|te|t))\b")
_CHANGE = regex(r"from [0-9][0-9., ]*(?:[A-Za-z]+ )?to (?=[0-9])")
"""Of a rating that is raised from one load to another, the second holds."""
_TONS = (907.185, 1000.0, 1016.05)
"""In kilograms: a "ton" may be any of them."""


class _Claim(NamedTuple):
    text: str
    value: float
    sizes: tuple[float, ...]
    """In newtons, for each reading of it."""
    place: Place
    statement: Statement | None = None


@rule("consistency.rating", Severity.ERROR, rests_on=Inferred.SAME_NAME)
def rating(review: Review) -> Iterator[Finding]:
    loads = [s for s in review.calculation.statements if s.value and s.kind == FORCE and s.form != "table"]
    for name, alone in (("load", "plate"), ("own_weight", "plate_weight")):
        named = [load for load in loads if load.form != "prose" and _is_named(load, name, alone)]
        body = [load for load in named if not _is_on_plate(load) and TERMS.says(load.label, f"rating.{name}")]
        body = body or [load for load in named if not _is_on_plate(load) and name == "load"]
        claims = [_claim(load) for load in named if _is_on_plate(load)]
        if name == "load":
            claims += [claim for passage in review.calculation.passages for claim in _claims(passage, review)]
        if not body:
            body, claims = [load for load in named if _is_on_plate(load)][:1], [c for c in claims if not c.statement]
        if any(load.assigned for load in body):
            # A worksheet's remark may be of any definition in its row.
            body += [s for load in body for s in loads[:MAX_COMPARED] if s is not load and _is_beside(s, load)]
        yield from _disagreements(claims[:MAX_CLAIMS], body[:MAX_SUMMARY_ITEMS], name == "load")


def _is_beside(one: Statement, other: Statement) -> bool:
    return line_of(one) is line_of(other)


def _is_named(load: Statement, name: str, alone: str) -> bool:
    words = load.label or load.symbol or ""
    # A capacity in kilograms is a rating; one in kilonewtons may be a strength.
    is_mass = name == "load" and load.unit is not None and load.unit.kilograms > 0 and not load.formulas
    on_plate = is_mass or words.isupper() or TERMS.says(load.section.title, "rating.headings")
    own = TERMS.says(f"{words} {load.symbol}", f"rating.{name}") or (
        on_plate and TERMS.pattern(f"rating.{alone}").fullmatch(words)
    )
    title = load.section.title if len(load.section.title) < SHORT_TEXT_LENGTH and not is_summary(load.section) else ""
    return bool(own) and not TERMS.says(f"{words} {title}", "rating.others") and not _is_component(load.note)


def _is_component(note: str) -> bool:
    return len(note) < SHORT_TEXT_LENGTH and TERMS.says(note, "rating.others") and not re.search(r"(?i)\bper\b", note)


def _is_on_plate(load: Statement) -> bool:
    shouted = load.label.isupper() and len(load.label) > ABBREVIATION_LENGTH and not load.symbol
    return (is_summary(load.section) and not load.formulas and not load.restates) or shouted


def _claim(load: Statement) -> _Claim:
    assert load.unit and load.value
    return _Claim(load.printed, load.value, _sizes(load.value, load.unit.text, load.unit.size), load.place, load)


def _sizes(value: float, spelling: str, size: float) -> tuple[float, ...]:
    is_ton = spelling.lower() in ("ton", "tons", "t")
    return tuple(value * ton * GRAVITY for ton in _TONS) if is_ton else (value * size,)


def _claims(passage: Passage, review: Review) -> Iterator[_Claim]:
    """The ratings in a passage: `rated for 2 t`, `5 t SWL`, or in a title `5 tonne spreader beam`."""
    first_page = passage.position == 0 and len(passage.text) < TITLE_LENGTH
    if not (first_page or TERMS.says(passage.text, "rating.load")) or "\t" in passage.text.strip():
        return
    own = review.calculation.statements[passage.position : passage.position + 1]
    for sentence in re.split(r"(?<=[a-z)]{2})\. |;", passage.text.replace("\n", " ")):
        sentence = _CHANGE.sub("to ", sentence)
        match = _LOAD.search(sentence)
        if not match or TERMS.says(sentence[: match.end() + RATING_TRAIL_LENGTH], "rating.others"):
            continue
        before, after = sentence[: match.start()], sentence[match.end() :]
        named = list(TERMS.pattern("rating.load").finditer(before))
        led = (
            named and len(before) - named[-1].end() <= LEAD_LENGTH and not re.search("[0-9]", before[named[-1].end() :])
        )
        trailed = TERMS.pattern("rating.load").match(after.lstrip(" ("))
        titled = (
            first_page
            and TERMS.says(" ".join(after.split()[:PHRASE_WORDS]), "rating.devices")
            and "weigh" not in before
        )
        literals = [number_in(f"{match[1]} {match[2]}", Lexicon(style=style)) for style in ("point", "comma and dots")]
        read = [found for found in literals if isinstance(found, Literal) and found.unit]
        is_value = any(v.form != "prose" and v.label and v.label in sentence and v.value for v in own)
        if read and (led or trailed or titled) and not is_value:
            sizes = [s for found in read if found.unit for s in _sizes(found.number.value, match[2], found.unit.size)]
            yield _Claim(match[0], read[0].number.value, tuple(sizes), passage.place)


def _disagreements(claims: Sequence[_Claim], body: Sequence[Statement], is_rating: bool) -> Iterator[Finding]:
    sizes = [size for load in body for size in _claim(load).sizes]
    said: set[float] = set()
    for claim in claims if body else ():
        if claim.value in said or any(abs(one / other - 1) < SAME_FIGURE for one in claim.sizes for other in sizes):
            continue
        said.add(claim.value)
        higher = claim.sizes[0] > size_of(body[0])
        what = "rated for" if is_rating else "said to weigh"
        yield Finding(
            f"The device is {what} {claim.text} here, but the calculation takes {body[0].name} as {body[0].printed}."
            + (" It has not been checked for its rating." if higher and is_rating else ""),
            claim.statement,
            severity=Severity.ERROR if higher and is_rating else Severity.WARNING,
            place=claim.place,
            value=claim.value,
            related=(mention(body[0]),),
        )
