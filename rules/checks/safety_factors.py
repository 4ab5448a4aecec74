"""The factors of safety that a package requires, and whether each check already holds its own."""

import re
from bisect import bisect_right
from collections import defaultdict
from collections.abc import Iterator, Sequence
from math import isclose
from typing import NamedTuple

from parsers.model.calculation import Passage, Section, Statement, count_up_to, ref
from parsers.model.expression import Binary, Expr, Literal, Ref, unwrapped, walk
from parsers.model.numbers import exactly
from parsers.model.units import FORCE, NONE
from parsers.support.patterns import regex
from parsers.support.records import replace
from parsers.support.vocabulary import Phrases, words_of
from rules.checks.check import Check, Factor, values_in
from rules.checks.dependencies import FACTOR, RAW_STRENGTHS, Ancestry
from rules.checks.tolerances import (
    FACTOR_LEAD_LENGTH,
    FACTORS_ABOVE,
    FACTORS_BELOW,
    MAX_DECLARED_FACTOR,
    MAX_FACTOR_NAMES,
    MAX_FACTORS,
    RECIPROCAL_SLACK,
    SHEAR_YIELD_SHARE,
    SHORT_LABEL_LENGTH,
    SHORT_WORD_LENGTH,
    TOPIC_LENGTH,
    TOPIC_VALUES,
)
from rules.evidence.inferences import Inferred
from rules.knowledge.roles import has_role, role_for, side_of
from rules.knowledge.word_lists import TERMS

_NUMBER = r"(?<![\w.,/-])(?P<number>[0-9]{1,2}(?:[.,][0-9]{1,2})?)(?P<to_one> ?(?::|to) ?1\b)?(?![0-9%/]|[.,-][0-9])"
_AFTER = regex(rf"(?P<between>[^0-9.;\t]{{0,90}}?){_NUMBER}")
_BEFORE = regex(rf"{_NUMBER} (?:minimum )?$")
_LEADS_TO_NUMBER = regex(rf"(?i)(?:^|\b(?:{TERMS.alternation('factors.leads')})|[=:≥>(])\s*$")
_STABILITY = {"sliding", "overturning", "uplift", "buckling"}
_JOINT = regex(r"(?:,? (?:and|y|but) |, )(?=(?P<digit>[0-9])?)")
_SENTENCE_END = regex(r"(?<=[a-z0-9)])\. |[\t;]")


class Quoted(NamedTuple):
    """A number that a sentence gives for a named ratio."""

    value: float
    text: str
    sentence: str
    words: str
    """The clause that it stands in."""
    to_one: bool


def quoted(passage: Passage, names: Phrases) -> Iterator[Quoted]:
    for sentence in _SENTENCE_END.split(passage.text.replace("\n", " ")) if names.search(passage.text) else ():
        found, start = list(names.finditer(sentence))[:MAX_FACTOR_NAMES], 0
        for name, following in zip(found, [*found[1:], None], strict=False):
            stop = following.start() if following else len(sentence)
            after = _AFTER.match(sentence, name.end(), stop)
            number = after if after and _LEADS_TO_NUMBER.search(after["between"]) else None
            # What a factor is for ends where the clause of the next one begins.
            joints = list(_JOINT.finditer(sentence, number.end() if number else name.end(), stop))
            cut = joints[-1] if joints and following else next((j for j in joints if j["digit"]), None)
            words, start = sentence[start : cut.start() if cut else stop], cut.end() if cut else stop
            if number := number or _BEFORE.search(sentence[max(0, name.start() - FACTOR_LEAD_LENGTH) : name.start()]):
                text = number["number"]
                yield Quoted(float(text.replace(",", ".")), text, sentence, words, bool(number["to_one"]))


def declared_factors(ancestry: Ancestry) -> list[Factor]:
    factors = [
        Factor(value.value, value.place, value.section, value.index, f"{value.label} {value.note}", value)
        for value in ancestry.statements
        if value.value and 1 < value.value <= MAX_DECLARED_FACTOR and _is_declared(value, ancestry)
    ]
    for passage in ancestry.ledger.calculation.passages:
        for found in quoted(passage, TERMS.pattern("factors.names")):
            asked = TERMS.says(found.sentence, "factors.required") or (
                found.to_one and not TERMS.says(found.sentence, "factors.achieved")
            )
            own = ancestry.statements[passage.position : passage.position + 2]
            is_value = any(value.value == found.value and ancestry.ratio(value) for value in own)
            is_value = is_value or any(factor.value == found.value for factor in factors[:MAX_FACTORS])
            if (
                asked
                and 1 < found.value <= MAX_DECLARED_FACTOR
                and not is_value
                and not TERMS.says(found.words, "factors.included")
            ):
                factors.append(Factor(found.value, passage.place, passage.section, passage.position, found.words))
    return factors


def _is_declared(value: Statement, ancestry: Ancestry) -> bool:
    if value.kind not in (None, NONE) or value.form == "table" or value.formulas or ancestry.inputs(value.index):
        return False
    if re.match(r"(?:for|if|when) ", value.note) and value.form == "prose":
        return False
    stem = role_for("", (value.symbol or "").partition("_")[0], NONE) if not value.label else None
    named = has_role(value, "required factor", FACTOR) or (stem is not None and stem.name == FACTOR)
    return named and not ancestry.ratio(value)


def _asked_of(factor: Factor) -> set[str]:
    """The things that a sentence asks its factor of, as in "Slings shall have"; empty if that is the whole design."""
    verb = None if factor.statement else TERMS.pattern("factors.verbs").search(factor.words)
    subject = factor.words[: verb.start()] if verb else ""
    if TERMS.says(subject, "factors.names") or TERMS.says(subject, "factors.whole") or topics_of(subject):
        return set()
    return {word for word in words_of(subject) if len(word) > SHORT_WORD_LENGTH} - set(TERMS["factors.not_parts"])


def topics_of(text: str) -> set[str]:
    return {*TERMS.named_in(text, "modes"), *TERMS.named_in(text, "parts")}


def multiplier(formula: Expr | None, operator: str = "*") -> list[Expr]:
    """The factors of a product, or with "/" those of a quotient's denominator."""
    if not isinstance(formula, Binary) or formula.operator not in "* /":
        return [formula] if formula and operator == "*" else []
    left, right = unwrapped(formula.left), unwrapped(formula.right)
    if formula.operator == "/":
        return multiplier(left, operator) + (multiplier(right) if operator == "/" else [])
    return multiplier(left, operator) + multiplier(right, operator)


class Requirements:
    def __init__(self, ancestry: Ancestry, checks: Sequence[Check]) -> None:
        self.ancestry = ancestry
        self.factors = declared_factors(ancestry)
        self._sizes = {factor.value for factor in self.factors}
        self._declared = {factor.statement.index for factor in self.factors if factor.statement}
        # A factor among a section's own checks is for that section; any other is for the whole package.
        checked = {check.section for check in checks}
        self._general = [factor for factor in self.factors if factor.section not in checked][:FACTORS_ABOVE]
        self._local: dict[Section, list[Factor]] = defaultdict(list)
        for factor in sorted(self.factors, key=lambda factor: factor.position):
            self._local[factor.section].append(factor)
        loads = [s for s in ancestry.statements if s.kind == FORCE and side_of(s) != "capacity"] if self.factors else []
        self._strengths = {(s.value, s.kind) for s in ancestry.statements if has_role(s, *RAW_STRENGTHS)}
        self._factored = [load for load in loads if self._holds_factor(load, "*")][:MAX_FACTORS]

    def applied_to(self, check: Check) -> Check:
        """The check with the factor that it must meet, if it sets a bare strength against a bare load."""
        limit = check.demand.number.value if isinstance(check.demand, Literal) else None
        if not self.factors or not (limit if check.ratio == FACTOR else self._is_bare(check)):
            return check
        sources = self.ancestry.of(check.inputs)
        factor = self.required_of(check)
        if not factor or self._is_applied(check, sources):
            return check
        if check.ratio and limit and limit != 1:
            # A limit of its own may be right for a check, above all for one of stability.
            value = check.subject.value if check.subject else None
            words = f"{check.subject.label if check.subject else ''} {check.section.title} {self._lead_in(check)}"
            modes = TERMS.named(words, "modes")
            if not value or max(value, limit) >= factor.value or modes & _STABILITY - topics_of(factor.words):
                return check
            check = replace(check, guesses=check.guesses + Inferred.OWN_LIMIT.of(f"{limit:g}"))
        size = ref(factor.statement) if factor.statement else Literal(exactly(factor.value))
        demand = size if check.ratio else Binary("*", size, check.demand)
        return replace(check, demand=demand, factor=factor, unfactored=check.demand)

    def _lead_in(self, check: Check) -> str:
        """A line such as `Against slip:` just above the ratio."""
        position = check.subject.index if check.subject else check.position
        passages = check.section.passages
        above = passages[count_up_to(passages, position - 1) : count_up_to(passages, position)]
        return " ".join(line.text for line in above if line.text.endswith(":") and len(line.text) < SHORT_LABEL_LENGTH)

    def _is_bare(self, check: Check) -> bool:
        capacities = [self.ancestry.statements[index] for index in values_in(check.capacity)]
        # Any other multiple of a strength, such as 0.9 Fy, is an allowable in its own right.
        shares = [node.number.value for node in walk(check.capacity) if isinstance(node, Literal)]
        if not all(SHEAR_YIELD_SHARE[0] <= share <= SHEAR_YIELD_SHARE[1] for share in shares):
            return False
        return not check.ratio and len(capacities) == 1 and is_at_failure(capacities[0])

    def required_of(self, check: Check) -> Factor | None:
        near = self.ancestry.of(check.inputs)[:TOPIC_VALUES]
        text = " ".join([check.section.title[:TOPIC_LENGTH], *(value.label for value in near)])
        topics, bases = topics_of(text), TERMS.named(text, "bases")
        topics |= {"buckling" for value in near if value.key == "Pcr"}
        bases |= {"yield" for value in near if has_role(value, "yield strength")}
        bases |= {"ultimate" for value in near if has_role(value, "tensile strength")}
        words = set(words_of(" ".join([text, *(section.title for section in check.section.lineage())])))
        fitting = []
        for factor in self._in_scope(check):
            wanted, basis, subject = topics_of(factor.words), TERMS.named(factor.words, "bases"), _asked_of(factor)
            exempt = {"fatigue", "testing"} & topics - wanted or "brittle" in wanted - topics
            if not exempt and all(
                not asked or asked & has for asked, has in ((wanted, topics), (basis, bases), (subject, words))
            ):
                # A row is the package's own choice; a sentence may be quoting the standard's options.
                in_text = not factor.statement or not 0 < len(factor.statement.label) <= SHORT_LABEL_LENGTH
                fitting.append((factor.section is not check.section, not wanted, in_text, factor.value, factor))
        return min(fitting, key=lambda found: found[:-1])[-1] if fitting else None

    def _in_scope(self, check: Check) -> list[Factor]:
        found = [factor for factor in self._general if factor.position <= check.position or not factor.statement]
        for section in check.section.lineage():
            own = self._local.get(section, [])
            at = bisect_right(own, check.position, key=lambda factor: factor.position)
            # A factor that is declared again replaces the earlier one.
            found += {
                factor.words: factor for factor in own[max(0, at - FACTORS_ABOVE) : at] or own[:FACTORS_BELOW]
            }.values()
        return found

    def _is_applied(self, check: Check, sources: Sequence[Statement]) -> bool:
        """On the allowable, in the ratio itself, or on the load. The ratio then needs to reach only 1."""
        for value in sources:
            is_limit = has_role(value, "allowable stress", "capacity", "moment capacity") and not is_at_failure(value)
            # A sheet may head a column of ultimate strengths "allowable".
            is_limit = is_limit and not (check.ratio and (value.value, value.kind) in self._strengths)
            lowered = side_of(value) == "capacity" and not has_role(value, "area", "inertia", "section modulus")
            if (
                value.index in self._declared
                or is_limit
                or is_factored(value)
                or (lowered and self._holds_factor(value, "/"))
            ):
                return True
        indices = {value.index for value in sources}
        for load in self._factored:
            nominal = [i for i in self.ancestry.inputs(load.index) if self.ancestry.statements[i].kind == FORCE]
            if load.index in indices or (load.index < check.position and not indices.intersection(nominal)):
                return True
        return False

    def _holds_factor(self, value: Statement, operator: str) -> bool:
        statements = self.ancestry.statements
        for node in multiplier(self.ancestry.formula(value), operator):
            named = statements[node.target] if isinstance(node, Ref) else None
            if named and not named.unit and named.value in self._sizes and not has_role(named, "count"):
                return True
            if isinstance(node, Literal) and not node.unit and node.number.value in self._sizes:
                return True
        return False


def is_factored(value: Statement) -> bool:
    return side_of(value) == "demand" and TERMS.says(f"{value.label} {value.note}", "factors.included")


def is_at_failure(value: Statement) -> bool:
    """Whether a capacity is the point at which the part gives way, with no factor taken off."""
    if has_role(value, *RAW_STRENGTHS):
        return True
    words = {*TERMS.named_in(value.label, "bases"), *TERMS.named_in(value.label, "modes")}
    critical = value.key in TERMS["factors.failure_symbols"] or bool(words & {"ultimate", "buckling"})
    reduced = re.search(TERMS.alternation("factors.reduced_stems"), value.label, re.IGNORECASE)
    return has_role(value, "capacity") and critical and not reduced


def shows(formula: Expr, size: float) -> bool:
    """Whether a number in the formula is this factor, or its reciprocal."""
    numbers = [node.number.value for node in walk(formula) if isinstance(node, Literal) and not node.unit]
    return any(number == size or isclose(number * size, 1, rel_tol=RECIPROCAL_SLACK) for number in numbers)
