"""The strengths and moduli that a package types in, each with the material that it is meant to be of."""

import re
from bisect import bisect_right
from collections import Counter, defaultdict
from collections.abc import Sequence
from typing import Literal

from parsers.model.calculation import Statement
from parsers.model.units import unit
from parsers.support.patterns import regex
from parsers.support.records import dataclass
from rules.context.surroundings import is_typed, line_of, lines_near, parts_in, parts_of, values_on, words_about
from rules.context.tolerances import LABEL_LENGTH
from rules.families.materials.mentions import Mention, mentions
from rules.families.tolerances import (
    CAPTION_REACH,
    DECLARATION_LINE_LENGTH,
    MAX_MENTIONS,
    PARAGRAPH_LENGTH,
    SAME_PART_REACH,
)
from rules.findings.review import Review
from rules.knowledge.materials import Material
from rules.knowledge.roles import role_for, role_of
from rules.knowledge.word_lists import MATERIAL_WORDS

Quantity = Literal["fy", "fu", "proof", "E", "G"]
Closeness = Literal["line", "section", "package"]
"""Where the material is named: on the value's own line, near it, or elsewhere."""

NAMES: dict[Quantity, str] = {
    "fy": "yield strength",
    "fu": "tensile strength",
    "proof": "proof strength",
    "E": "modulus of elasticity",
    "G": "shear modulus",
}
_BY_ROLE: dict[str, Quantity] = {"yield strength": "fy", "tensile strength": "fu", "modulus": "E"}
_DECLARATION = regex(
    rf"(?i:\b(?:{MATERIAL_WORDS.alternation('declarations.captions')}) ?[:=\t] ?\w"
    rf"|\b(?:{MATERIAL_WORDS.alternation('declarations.verbs')}) (?:of|from)\b)"
    rf"|\b(?:{MATERIAL_WORDS.alternation('declarations.bodies')}) [A-Z]?[0-9]|\b[SQ][0-9]{{3}}"
)


@dataclass(frozen=True, slots=True, eq=False)
class Claim:
    statement: Statement
    quantity: Quantity
    parts: frozenset[str]
    mentions: tuple[Mention, ...] = ()
    """It is right if it fits any of these. The likeliest is first."""
    closeness: Closeness = "line"

    @property
    def materials(self) -> list[Material]:
        return list({mention.material.name: mention.material for mention in self.mentions}.values())

    @property
    def is_strength(self) -> bool:
        return self.quantity not in ("E", "G")


def claims(review: Review) -> list[Claim]:
    typed = [
        (statement, quantity)
        for statement in review.calculation.statements
        if statement.number and (quantity := _quantity(statement)) and is_typed(statement, review.ledger)
    ]
    if not typed:
        return []
    attribution = _Attribution(review.once(mentions), typed)
    return [attribution.claim(statement, quantity) for statement, quantity in typed]


def _quantity(statement: Statement) -> Quantity | None:
    if statement.unit and statement.kind != unit("MPa").kind:
        return None
    label, key = statement.label[-LABEL_LENGTH:], statement.key
    role = role_of(statement) or (role_for(label, key, statement.kind) if statement.form == "table" else None)
    role = role or role_for("", _stem(statement), statement.kind) if statement.unit else role
    if statement.unit and (MATERIAL_WORDS.says(label, "strengths.shear_modulus") or (key == "G" and not role)):
        return "G"
    quantity = _BY_ROLE.get(role.name) if role else None
    if quantity == "E":
        return None if MATERIAL_WORDS.says(label, "strengths.other_moduli") else quantity
    is_proof = statement.unit and MATERIAL_WORDS.says(label, "strengths.proof") and "%" not in label
    if (
        not (quantity or is_proof or (role and role.name == "strength"))
        or key in MATERIAL_WORDS["strengths.derived_symbols"]
    ):
        return None
    # In a sentence or a table, the words before a symbol are often about something else.
    if MATERIAL_WORDS.says(statement.head if statement.form == "table" else label, "strengths.derived"):
        return None
    parts = parts_of(statement)
    if key in MATERIAL_WORDS["symbols.weld"] or (
        not quantity and parts == {"weld"} and MATERIAL_WORDS.says(label, "names.subjects")
    ):
        return "fu"
    if is_proof and (
        key in MATERIAL_WORDS["strengths.proof_symbols"] or "bolt" in parts | parts_in(statement.section.title)
    ):
        return "proof"
    return quantity


def _stem(statement: Statement) -> str:
    """The Fy of `Fy2`, `Fyb` and `F_y,pin`; but `Fyd` and `Fy_allow` are other quantities."""
    match = re.fullmatch(r"([FfS](?:y|ut?)|E)(.+)", statement.key or "")
    if not match:
        return ""
    is_named = MATERIAL_WORDS.named(match[2], "parts") or MATERIAL_WORDS.named(match[2], "substances")
    is_marked = match[1] != "E" and (match[2].isdigit() or match[2] in ("b", "p"))
    return match[1] if is_named or is_marked else ""


def _is_separate(parts: frozenset[str]) -> bool:
    return bool(parts) and parts.issubset(MATERIAL_WORDS["kinds.separate"])


class _Attribution:
    def __init__(self, named: dict[int, list[Mention]], typed: Sequence[tuple[Statement, Quantity]]) -> None:
        self.named = named
        self.positions: dict[Quantity, list[int]] = defaultdict(list)
        for statement, quantity in typed:
            self.positions[quantity].append(statement.index)
        self.values = Counter(quantity for quantity, _ in {(q, statement.value) for statement, q in typed})
        self.of_part: dict[str, dict[str, Mention]] = defaultdict(dict)
        self.structural: dict[str, Mention] = {}
        for mention in (mention for line in named.values() for mention in line if mention.is_sure):
            for part in mention.parts or parts_in(mention.passage.section.title) - {"weld", "bolt"}:
                self.of_part[part].setdefault(mention.material.name, mention)
            if not _is_separate(mention.parts):
                self.structural.setdefault(mention.material.name, mention)

    def claim(self, statement: Statement, quantity: Quantity) -> Claim:
        parts, line = parts_of(statement), line_of(statement)
        named = self.named.get(id(line), [])
        if named and line and _is_sentences_away(statement, line.text, named):
            return Claim(statement, quantity, parts)
        named = named or self._in_caption(statement)
        if own := self._on_line(statement, parts, named):
            return Claim(statement, quantity, parts, own)
        # Its own words name something that the table does not have.
        if "other" in MATERIAL_WORDS.named(words_about(statement), "substances") or _names_a_grade(statement):
            return Claim(statement, quantity, parts)
        is_of_weld = not parts and quantity == "fu" and "weld" in parts_in(statement.section.title)
        if is_of_weld or self._follows_an_unknown_name(statement):
            return Claim(statement, quantity, parts)
        if near := self._in_section(statement, quantity, parts):
            return Claim(statement, quantity, parts, near, "section")
        far = self._in_package(quantity, parts or parts_in(statement.section.title))
        return Claim(statement, quantity, parts, far, "package")

    def _in_caption(self, statement: Statement) -> list[Mention]:
        """Its label may stand on other lines, above it or wrapped beside it."""
        near = [line for line in lines_near(statement) if 0 <= line.position - statement.index <= 1]
        return [m for line in near if line.text.rstrip(" :") in statement.label for m in self.named.get(id(line), [])]

    def _follows_an_unknown_name(self, statement: Statement) -> bool:
        above = [line for line in lines_near(statement) if 0 <= statement.index - line.position <= CAPTION_REACH]
        for line in reversed(above):
            if id(line) in self.named:
                break
            is_valued = any(value.unit for value in values_on(line))
            if not is_valued and _DECLARATION.search(line.text[:DECLARATION_LINE_LENGTH]):
                return True
        return False

    def _on_line(self, statement: Statement, parts: frozenset[str], named: list[Mention]) -> tuple[Mention, ...]:
        if parts in ({"bolt"}, {"weld"}):
            same = [mention for mention in named if parts & mention.parts]
            # A weld may be checked with the strength of the metal that it joins.
            named = named if same and parts == {"weld"} else same
        digits = statement.number.text if statement.number else ""
        own = [mention for mention in named[:MAX_MENTIONS] if digits in mention.words]
        apart = (
            statement.form != "table"
            and len(own) == 1
            and all("=" in mention.words for mention in named[:MAX_MENTIONS])
        )
        return tuple(own if apart else dict.fromkeys(own + named[:MAX_MENTIONS]))

    def _in_section(self, statement: Statement, quantity: Quantity, parts: frozenset[str]) -> tuple[Mention, ...]:
        lines = [self.named[id(line)] for line in lines_near(statement) if id(line) in self.named]
        near = [mention for line in lines for mention in line[:MAX_MENTIONS] if mention.is_sure]
        near.sort(key=lambda m: (m.passage.position > statement.index, abs(m.passage.position - statement.index)))
        if same := [mention for mention in near if mention.parts & parts]:
            return tuple(same)
        titled = parts_in(statement.section.title)
        if _is_separate(parts):
            near = [mention for mention in near if not mention.parts and titled == parts != {"weld"}]
        elif parts:
            flat = parts.issubset(MATERIAL_WORDS["kinds.flat"])
            near = [
                m for m in near if not m.parts or (flat and "plate" in parts | m.parts and not _is_separate(m.parts))
            ]
        else:
            near = [m for m in near if m.parts != {"weld"} and (m.parts != {"bolt"} or titled == {"bolt"})]
        if not near or not 0 <= statement.index - near[0].passage.position <= CAPTION_REACH:
            return ()
        # A second yield strength below one name is of something else.
        positions = self.positions[quantity]
        earlier = bisect_right(positions, statement.index - 1) - bisect_right(positions, near[0].passage.position - 1)
        if statement.case is not None:
            # Each column of a sheet is headed by its own material.
            heads = self.named[id(near[0].passage)]
            return (heads[statement.case],) if 1 < len(heads) > statement.case else tuple(heads)
        return () if earlier else _listed_together(near, statement.index)

    def _in_package(self, quantity: Quantity, parts: frozenset[str]) -> tuple[Mention, ...]:
        named = [mention for part in sorted(parts) for mention in self.of_part[part].values()]
        if named and all(self.of_part[part] for part in parts):
            # "Plates are A36" may or may not be meant of this plate.
            others = self.structural.values() if parts == {"plate"} else ()
            return (*named, *others)
        only = list(self.structural.values())
        if len(only) != 1 or parts.intersection(MATERIAL_WORDS["kinds.separate"]) or self.values[quantity] > 1:
            return ()
        general = not parts or not only[0].parts or (only[0].parts | parts).issubset(MATERIAL_WORDS["kinds.flat"])
        return tuple(only) if general else ()


def _is_sentences_away(statement: Statement, paragraph: str, named: Sequence[Mention]) -> bool:
    """A paragraph may list the usual materials, and some sentences later give the strength of another."""
    sentences = re.split(r"(?<=[a-z]{3})\. (?=[A-Z])", paragraph[:PARAGRAPH_LENGTH])
    digits = statement.number.text if statement.number else ""
    at = next((at for at, sentence in enumerate(sentences) if digits in sentence), 0)
    near = " ".join(sentences[max(0, at - 1) :])
    return at > 1 and not any(mention.words.strip(" .") in near for mention in named[:MAX_MENTIONS])


def _listed_together(near: Sequence[Mention], position: int) -> tuple[Mention, ...]:
    """The nearest above, with those of the lines next to it. From further off, any in the section may be meant."""
    if position - near[0].passage.position > SAME_PART_REACH:
        return tuple(near)
    run = [near[0]]
    for mention in near[1:]:
        if 0 <= run[-1].passage.position - mention.passage.position <= 1:
            run.append(mention)
    return tuple(run)


def _names_a_grade(statement: Statement) -> bool:
    """As "(Hardox 450)" and "C35E" do."""
    words = (
        f"{statement.label[-LABEL_LENGTH:]} {statement.note[:LABEL_LENGTH]}".replace("(", " ").replace(")", " ").split()
    )
    if MATERIAL_WORDS.says(" ".join(words), "names.references"):
        return False
    return any(
        word[0].isalnum() and "%" not in word and "0.2" not in word and sum(letter.isdigit() for letter in word) >= 2
        for word in words
    )
