"""Lists a package's checks, each once and under a name that tells it from the others."""

import re
from collections import Counter, defaultdict
from collections.abc import Hashable, Sequence
from dataclasses import replace
from itertools import zip_longest

from parsers.model.calculation import Section, Statement, count_up_to
from parsers.model.expression import Ref
from parsers.notation.rendering import text_of
from parsers.support.vocabulary import verdict_in, words_of
from rules.bind.symbols import Site
from rules.checks.check import Check, assess, behind, is_sure, printed_amounts, values_in
from rules.checks.dependencies import Ancestry, in_summary
from rules.checks.implied import paired_checks, ratio_checks
from rules.checks.printed import check_of
from rules.checks.safety_factors import Requirements
from rules.checks.tolerances import CAPTION_LENGTH, CAPTION_LINES, FAILURE_LINES, NAME_LENGTH, RATIO_INPUT_REACH
from rules.evidence.inferences import Inferred
from rules.evidence.weighing import MIN_FAILURES
from rules.knowledge.word_lists import TERMS
from rules.verify.ledger import Ledger

_CAPTIONS = ("checks.captions", "one_source.captions")


def find_checks(ledger: Ledger) -> list[Check]:
    ancestry = Ancestry(ledger)
    checks = [check for comparison in ledger.calculation.comparisons if (check := check_of(comparison, ancestry))]
    compared = {index for check in checks for index in check.inputs}
    checks += ratio_checks(ancestry, compared | set(map(ancestry.original, compared)))
    judged = {index for check in checks for index in check.inputs}
    judged |= {
        index for check in checks if check.ratio and check.subject for index in ancestry.inputs(check.subject.index)
    }
    for comparison in ledger.calculation.comparisons:
        site = Site(comparison.section, comparison.position)
        judged.update(
            values_in(*(ledger.binder.bind(side, site).formula for side in (comparison.left, comparison.right)))
        )
    for check in checks:
        if check.ratio and check.subject and ledger[check.subject].status == "unchecked":
            # A ratio without its working is of the values just above it.
            above = ancestry.statements[max(0, check.subject.index - RATIO_INPUT_REACH) : check.subject.index]
            judged.update(v.index for v in above if v.section is check.section and v.verdict is None)
    checks += paired_checks(ancestry, judged | {ancestry.original(index) for index in judged})
    checks = _distinct(sorted(checks, key=lambda check: check.position), ancestry)
    requirements = Requirements(ancestry, checks)
    checks = [_with_declared_failure(requirements.applied_to(check), ledger) for check in checks]
    checks = _unless_misread(checks, ledger)
    return _named([check for check in checks if not _is_idle_guess(check, ledger)], ledger)


def _passes(check: Check, ledger: Ledger) -> bool:
    numbers = assess(check.demand, check.capacity, printed_amounts(ledger))
    return not numbers or numbers.passes


def _with_declared_failure(check: Check, ledger: Ledger) -> Check:
    """A check that fails may be failed in the lines under it, up to the next value that is worked out."""
    if check.stated is not None or (check.subject and check.subject.form == "table") or _passes(check, ledger):
        return check
    passages, statements = check.section.passages, ledger.calculation.statements
    at = count_up_to(passages, check.position - 1)
    for passage, following in zip_longest(passages[at : at + FAILURE_LINES], passages[at + 1 : at + FAILURE_LINES + 1]):
        own = statements[passage.position : following.position if following else passage.position + 1]
        if any(value.formulas and value.section is check.section for value in own):
            break
        if (verdict := verdict_in(passage.text)) is not None:
            return check if verdict else replace(check, stated=False)
    return check


def _unless_misread(checks: Sequence[Check], ledger: Ledger) -> list[Check]:
    """Two columns are no demand and capacity if they fail in most rows of a table that gives no verdicts."""
    tables: dict[Hashable, list[Check]] = defaultdict(list)
    for check in checks:
        if check.comparison and check.stated is None and check.subject and check.subject.form == "table":
            tables[id(check.section), check.subject.head].append(check)
    doubted: set[Check] = set()
    for rows in tables.values():
        fails = sum(not _passes(row, ledger) for row in rows)
        if fails >= MIN_FAILURES and fails > len(rows) - fails:
            doubted.update(rows)
    return [replace(c, guesses=c.guesses + Inferred.MOST_ROWS_FAIL.of()) if c in doubted else c for c in checks]


def _is_idle_guess(check: Check, ledger: Ledger) -> bool:
    """A pair that we are unsure of is worth the reader's time only if it fails."""
    if check.comparison or check.ratio or is_sure(check) or check.stated is not None:
        return False
    return _passes(check, ledger)


def _distinct(checks: Sequence[Check], ancestry: Ancestry) -> list[Check]:
    """One check is often printed several times: with symbols, with numbers, as a ratio, and in a summary."""
    printed = printed_amounts(ancestry.ledger)
    ratios = {
        frozenset(ancestry.inputs(check.subject.index)): check
        for check in checks
        if check.ratio and check.subject and ancestry.ledger[check.subject].status in ("verified", "mismatch")
    }
    kept: dict[object, Check] = {}
    sizes: set[tuple[float, float]] = set()
    for check in checks:
        ratio = ratios.get(frozenset(check.inputs)) if not check.ratio and not check.backwards else None
        numbers = assess((ratio or check).demand, (ratio or check).capacity, printed)
        if not numbers:
            continue
        size = numbers.demand.value, numbers.capacity.value
        if size in sizes and check.subject and in_summary(check.subject) and numbers.passes:
            continue
        if not (check.subject and in_summary(check.subject)):
            sizes.add(size)
        key = _identity(ratio or check, ancestry)
        first = kept.get(key, ratio or check)
        first = check if check.backwards else first
        kept[key] = replace(first, stated=check.stated) if first.stated is None else first
    return list(kept.values())


def _identity(check: Check, ancestry: Ancestry) -> object:
    sides = check.demand, check.capacity
    if not check.inputs:
        return check
    return tuple(
        ancestry.original(side.target) if isinstance(side, Ref) else (text_of(side), *values_in(side)) for side in sides
    )


def _named(checks: Sequence[Check], ledger: Ledger) -> list[Check]:
    several = len({id(check.section) for check in checks}) > 1
    names = [_name(check, ledger, several) for check in checks]
    counts = Counter(names)
    for at, check in enumerate(checks):
        title = _title(check.section)
        if counts[names[at]] > 1 and title and not names[at].startswith(title):
            names[at] = f"{title}: {names[at]}"
    counts, seen = Counter(names), Counter[str]()
    subjects = Counter(id(check.subject) for check in checks if check.subject)
    for at, check in enumerate(checks):
        if counts[names[at]] > 1 and check.subject and subjects[id(check.subject)] == 2:
            is_least = check.subject.index in values_in(check.capacity)
            names[at] += ", minimum" if is_least else ", maximum"
    counts = Counter(names)
    for at, name in enumerate(names):
        seen[name] += 1
        if counts[name] > 1:
            names[at] += f" ({seen[name]})"
    return [replace(check, name=name) for check, name in zip(checks, names, strict=True)]


def _name(check: Check, ledger: Ledger, several: bool) -> str:
    """A check's name. `several` says that the checks are in several sections, whose titles then tell them apart."""
    comparison, subject, title = check.comparison, check.subject, _title(check.section)
    if comparison and comparison.form == "columns" and len(comparison.words) > 2:
        return re.sub(r"(?<=[a-z])- (?=[a-z])| ?[(\[][^ ]{1,8}[)\]]$", "", comparison.words)
    if subject and subject.form == "table" and (row := subject.label.removesuffix(subject.head).rstrip(", ")):
        return row if len(row) > 2 else f"{row}, {subject.head}"
    statements = ledger.calculation.statements
    sides = [values_in(side) for side in behind(check, ledger)][: 1 if check.ratio else 2]
    values = [*filter(None, [subject]), *(statements[inputs[0]] for inputs in sides if len(inputs) == 1)]
    plain = TERMS.word_set("checks.plain") | TERMS.word_set("one_source.plain")
    telling = next((value for value in values if set(words_of(_label(value))) - plain), None)
    if telling:
        own = " ".join(filter(None, [_label(telling), telling.symbol]))
        says_enough = len(_label(telling).split()) > 2 or bool(TERMS.named_in(telling.label, "parts"))
        whole = says_enough and telling.section is check.section
        several = several and title.lower() not in own.lower()
        return (
            own if not (title and several) or (whole and (telling is subject or not check.ratio)) else f"{title}: {own}"
        )
    own = (subject.symbol or _label(subject) or "".join(map(text_of, subject.formulas[:1]))) if subject else ""
    if check.ratio and subject and (subject.symbol or subject.label) and "_" not in own:
        return title if title and several else _label(subject) or own
    own = own or (f"{text_of(comparison.left)} {comparison.relation} {text_of(comparison.right)}" if comparison else "")
    return ": ".join(filter(None, [title * several, own])) or "Check"


def _label(value: Statement) -> str:
    """Without the remark that may follow it."""
    words = re.split(r" [-–—]+ | \(", value.label)[0]
    return (
        words if len(words) <= NAME_LENGTH and verdict_in(words) is None and value.symbol not in words.split() else ""
    )


def _title(section: Section) -> str:
    """A section's title, with what a report's lines such as `Component: hinge pin` add to it."""
    captions = []
    for passage in section.passages[:CAPTION_LINES]:
        head, _, rest = passage.text.partition(":")
        is_caption = any(TERMS.pattern(path).fullmatch(head.strip()) for path in _CAPTIONS)
        if is_caption and 0 < len(rest.strip()) <= CAPTION_LENGTH:
            captions.append(" ".join(rest.split()))
    title = re.sub(r"[\s:.-]+$", "", section.title) if len(section.title) <= NAME_LENGTH else ""
    return " ".join(filter(None, [title, ", ".join(captions)]))
