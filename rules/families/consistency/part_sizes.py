"""The sizes and strengths that a package gives its parts, in its values and in its sentences."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import lru_cache

from parsers.model.calculation import Passage, Section, Statement
from parsers.model.numbers import Number
from parsers.model.units import LENGTH, Unit
from parsers.notation.sizes import WrittenSize, sizes_in
from parsers.support.records import dataclass
from parsers.support.vocabulary import REFERENCES, words_of
from rules.checks.tolerances import SHORT_LABEL_LENGTH, SHORT_WORD_LENGTH
from rules.evaluate.precision import printed_range
from rules.evaluate.tolerances import WIDEST
from rules.families.tolerances import (
    BARE_SECTION_LINES,
    DESCRIPTION_WORDS,
    PHRASE_WORDS,
    SAME_FIGURE,
    SAME_UNIT_FIGURE,
    TITLE_LENGTH,
)
from rules.findings.review import Review
from rules.knowledge.roles import role_of
from rules.knowledge.word_lists import TERMS

_STRENGTHS = ("yield strength", "tensile strength")


@dataclass(frozen=True, slots=True)
class Size:
    part: str
    measure: str
    marks: frozenset[str]
    """The further words that tell it from other such parts: cheek, upper."""
    owner: frozenset[str]
    """What the headings over it say that it belongs to."""
    number: Number
    unit: Unit
    section: Section
    position: int
    statement: Statement | None = None
    passage: Passage | None = None
    text: str = ""
    """As the sentence has it."""

    @property
    def size(self) -> float:
        return self.number.value * self.unit.size

    def agrees_with(self, other: "Size") -> bool:
        """12 mm passes for 1/2 in only to 2 %, as a rounded conversion; 0.19 passes for 3/16."""
        ranges = [printed_range(found.number).scaled(found.unit.size) for found in (self, other)]
        gap = abs(self.size - other.size) / max(self.size, other.size)
        return gap < (SAME_UNIT_FIGURE if self.unit.same_as(other.unit) else SAME_FIGURE) or (
            gap < WIDEST and ranges[0].overlaps(ranges[1])
        )


@lru_cache(maxsize=4096)
def marks_in(text: str) -> frozenset[str]:
    """The words that may name a part, with each part under its shared name."""
    numbered = TERMS.alternation("labels.numbered")
    text = re.sub(rf"^\W*(?i:{numbered})? ?#?[0-9][0-9.]*\)?|\([^()]*\)|\b(?i:per|to) [A-Z]{{2,}}.*", " ", text)
    parts = TERMS.named_in(text, "parts")
    for group in ("parts", "measures", "modes"):
        text = TERMS.synonyms(group)[0].sub(" ", text)
    tags = re.findall(r"(?<=\s)#?([B-Z]|A(?! [a-z])|[0-9]{1,2})(?![\w./\"”])", text)
    words = [
        word.removesuffix("s") if len(word) > SHORT_WORD_LENGTH else word
        for word in words_of(text)
        if word not in _filler()
    ]
    return frozenset([*(word for word in words if len(word) > 2), *tags, *parts]) - _filler()


def _filler() -> frozenset[str]:
    return TERMS.word_set("sizes.filler") | REFERENCES


def headings(review: Review) -> dict[Section, list[str]]:
    """The titles over each section, the nearest first.

    A sheet gives its headings no levels, so one that names a part and has nothing under it heads the next.
    """
    found: dict[Section, list[str]] = defaultdict(list)
    bare: list[str] = []
    bares: list[Section] = []
    for section in dict.fromkeys(passage.section for passage in review.calculation.passages):
        titles = [above.title for above in section.lineage()] + bare
        is_bare = bool(found) and not section.statements and len(section.passages) <= BARE_SECTION_LINES
        bare = bare[:2] if is_bare else []
        if is_bare and _things(section.title):
            bare.insert(0, section.title)
            bares.append(section)
        found[section] = [title for title in titles if 0 < len(title) <= TITLE_LENGTH]
    if len(bares) == 1 and bares[0].passages and bares[0].passages[0].position == 0:
        # It is the package's own title, which tells no part from another.
        for section, titles in found.items():
            found[section] = [*titles] if bares[0].title in titles else [*titles, bares[0].title]
    return found


def _owner(titles: Sequence[str]) -> frozenset[str]:
    return frozenset(mark for title in titles for mark in marks_in(title))


def may_be_one(first: Size, second: Size) -> bool:
    """Whether nothing in their labels or headings tells the two parts apart."""
    owners = [found.owner | found.marks | {first.part, "plate"} for found in (first, second)]
    labelled = first.marks <= owners[1] and second.marks <= owners[0]
    return labelled and (owners[0] <= owners[1] or owners[1] <= owners[0])


def given_sizes(review: Review) -> list[Size]:
    """The sizes of parts that are inputs."""
    values = [
        entry.statement
        for entry in review.ledger
        if entry.status == "input" or (entry.trial and entry.trial.derivation.kind == "repeat")
    ]
    titles = review.once(headings)
    return [
        size
        for value in values
        if value.form != "table" and not value.restates and (size := _given(value, titles[value.section]))
    ]


def _given(value: Statement, titles: Sequence[str]) -> Size | None:
    role = role_of(value)
    strength = role.name if role and role.name in _STRENGTHS else None
    if not (value.number and value.unit and value.number.value > 0) or not (strength or value.kind == LENGTH):
        return None
    label = value.label if len(value.label) <= SHORT_LABEL_LENGTH else "?"
    parts, measures = TERMS.named_in(label, "parts"), (strength,) if strength else TERMS.named_in(label, "measures")
    if not label and (known := TERMS["sizes.symbols"].get(value.key)):
        parts, measures = known[:1], known[1:]
    if len(measures) != 1 or TERMS.says(label, "sizes.not_own") or value.form == "prose":
        return None
    titled = next((named for title in titles if (named := _things(title))), [])
    if not parts and len(set(titled) - {"plate"} or titled) == 1 and measures[0] in ("thickness", *_STRENGTHS):
        parts = tuple(titled)
    if not parts:
        return None
    part = _head(parts, label)
    # A plate under the heading of a lug is the lug.
    part = "lug" if part == "plate" and "lug" in _owner(titles) and not marks_in(label) - {"plate"} else part
    measure = "diameter" if measures[0] == "size" and part != "weld" else measures[0]
    marks = marks_in(label) - {part, "plate"}
    return Size(part, measure, marks, _owner(titles), value.number, value.unit, value.section, value.index, value)


def _things(title: str) -> list[str]:
    return [part for part in TERMS.named_in(title, "parts") if part != "weld"]


def _head(parts: tuple[str, ...], label: str) -> str:
    """A bolt hole is a hole, and a lug plate is a lug."""
    if "hole" in parts or "wall" in parts:
        return "hole" if "hole" in parts else "wall"
    named = [part for part in parts if part != "plate"] or ["plate"]
    return named[0] if re.search(r" (?:of|de|del) ", label) else named[-1]


def described_sizes(review: Review) -> Iterator[Size]:
    """The sizes in words: `a 20 mm thick plate`, `M24 bolts`, `the pin is 32 mm in diameter`, `placa de 12 mm`."""
    for passage in review.calculation.passages:
        for found in sizes_in(passage.text):
            if not TERMS.says(found.sentence, "sizes.unsure") and (about := _about(found)):
                yield Size(
                    *about,
                    _owner(review.once(headings)[passage.section]),
                    found.number,
                    found.unit,
                    passage.section,
                    passage.position,
                    None,
                    passage,
                    found.text,
                )


def _about(found: WrittenSize) -> tuple[str, str, frozenset[str]] | None:
    """The part and the measure that a size in a sentence is of."""
    before, after = found.before, found.after
    if before.rstrip().endswith(("=", "(", "≔")):
        return None
    after = re.sub(r"^ ?\([^()]*\)|^-[0-9]+", "", after)
    following = re.split(r"[,(:=]|\. ", after)[0].split()[:DESCRIPTION_WORDS]
    measures = TERMS.named_in(" ".join(following[: 1 + (following[:1] in (["in"], ["de"]))]), "measures")
    measures = measures or (("diameter",) if found.round else ())
    run: list[str] = []
    for word in following:
        if word.lower() in TERMS.word_set("sizes.stops") or (
            run and TERMS.named_in(run[-1], "parts") and not TERMS.named_in(word, "parts")
        ):
            break
        run.append(word)
    phrase = " ".join(run)
    if not TERMS.named_in(phrase, "parts"):
        phrase = _subject(before)
        measures = measures or TERMS.named_in(phrase, "measures")
    parts = TERMS.named_in(phrase, "parts")
    if not parts or len(measures) > 1:
        return None
    part = _head(parts, phrase)
    measure = measures[0] if measures and measures[0] != "size" else TERMS["sizes.usual"].get(part)
    # A grade between the size and the part, as in "M20 grade 8.8 bolts", does not tell it from another.
    marks = marks_in(re.sub(r"\S*[0-9]\S*|\b[A-Z]{2,}\b", " ", phrase)) - {part, "plate"}
    return (part, measure, marks) if measure else None


def _subject(before: str) -> str:
    """The words that name a part ahead of "is", "of" or "de"; empty if the size does not follow such."""
    words = re.split(r"[,(:=]|\. ", before)[-1].split()
    linked = False
    while words and words[-1].lower() in TERMS.word_set("sizes.links"):
        linked = words.pop() is not None
    phrase: list[str] = []
    while (
        words
        and len(phrase) < PHRASE_WORDS
        and words[-1].lower() not in TERMS.word_set("sizes.links") | TERMS.word_set("sizes.stops")
    ):
        phrase.insert(0, words.pop())
    ends_well = phrase and (TERMS.named_in(phrase[-1], "parts") or TERMS.named_in(phrase[-1], "measures"))
    # Without an article to show where the name starts, the words before it may be a verb.
    if not words or words[-1].lower() not in TERMS.word_set("sizes.links"):
        phrase = (
            [word for word in phrase if TERMS.named_in(word, "parts") or TERMS.named_in(word, "measures")]
            if words or len(phrase) > 2
            else phrase
        )
    return " ".join(phrase) if linked and ends_well else ""
