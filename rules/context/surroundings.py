"""What stands round a value: its line, the values near it, and the part that it is of."""

import re
from bisect import bisect_left
from collections.abc import Sequence

from parsers.model.calculation import Calculation, Passage, Statement, count_up_to
from parsers.model.expression import Literal, unwrapped
from rules.bind.symbols import is_display, neighbours, site_of
from rules.context.tolerances import LINE_LENGTH, NEARBY_LINES, VALUES_ON_LINE
from rules.knowledge.word_lists import MATERIAL_WORDS
from rules.verify.ledger import Ledger


def line_of(statement: Statement) -> Passage | None:
    passages = statement.section.passages
    after = count_up_to(passages, statement.index)
    return passages[after - 1] if after else None


def values_on(passage: Passage) -> Sequence[Statement]:
    statements = passage.section.statements
    start = bisect_left(statements, passage.position, key=lambda statement: statement.index)
    return [statement for statement in statements[start : start + VALUES_ON_LINE] if line_of(statement) is passage]


def lines_near(statement: Statement) -> Sequence[Passage]:
    passages = statement.section.passages
    middle = count_up_to(passages, statement.index)
    return passages[max(0, middle - NEARBY_LINES) : middle + NEARBY_LINES]


def values_near(statement: Statement) -> list[Statement]:
    """The other numbers of its section and its load case, the nearest first."""
    others = [
        other
        for other in neighbours(site_of(statement))
        if other.number and other is not statement and (statement.case is None or other.case in (None, statement.case))
    ]
    return sorted(others, key=lambda other: abs(other.index - statement.index))


def words_about(statement: Statement) -> str:
    """Its label and note, and the words of a subscript as in `Fy_pin`."""
    subscript = re.sub(r"[_,.]", " ", (statement.symbol or "").partition("_")[2])
    return (
        f"{statement.label[-LINE_LENGTH:]} ; {subscript if len(subscript) > 2 else ''} ; {statement.note[:LINE_LENGTH]}"
    )


def words_round(statement: Statement) -> str:
    """The text of its section, as far as that is near."""
    return " ; ".join([statement.section.title, *(line.text[:LINE_LENGTH] for line in lines_near(statement))])


def parts_in(text: str) -> frozenset[str]:
    parts = MATERIAL_WORDS.named(text, "parts")
    if "weld" in parts and MATERIAL_WORDS.says(text, "kinds.base_metal"):
        parts -= {"weld"}
    # A lug plate is a lug.
    return parts - {"plate"} if len(parts.intersection(MATERIAL_WORDS["kinds.flat"])) > 1 else parts


def parts_of(statement: Statement) -> frozenset[str]:
    by_symbol = frozenset(part for part, keys in MATERIAL_WORDS.groups["symbols"].items() if statement.key in keys)
    return by_symbol or parts_in(words_about(statement))


def in_si(statement: Statement) -> float | None:
    return statement.value * statement.unit.size if statement.value is not None and statement.unit else None


def is_typed(statement: Statement, ledger: Ledger) -> bool:
    """Whether a number was looked up and typed in: not worked out, converted, or printed again."""
    if not statement.number or statement.restates or statement.defines_unit:
        return False
    trial = ledger[statement].trial
    is_shown_again = ledger.calculation.worksheet and statement.key and is_display(statement)
    if is_shown_again and ledger.binder.symbols.assignment(statement.key or "", statement.index):
        return False
    if trial and trial.derivation.kind == "repeat":
        return not trial.agrees
    # A note such as "3/4-10 UNC" or "A572-50" reads as a formula that has no value.
    return not trial or not trial.size or isinstance(unwrapped(trial.derivation.formula), Literal)


def whole_text(calculation: Calculation) -> str:
    return "\n".join(passage.text for passage in calculation.passages)
