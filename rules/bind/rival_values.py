"""Whether a number put into a formula may stand for another value than the one that its symbol was bound to."""

import re

from parsers.model.calculation import Calculation, Statement, count_up_to
from parsers.model.expression import Literal
from parsers.model.units import UnitScanner
from rules.bind.symbols import Symbols
from rules.bind.tolerances import LONE_LETTER_REACH, SENTENCE_WINDOW, STOCK_SIZE_STEP


def may_be_another(value: Statement, put: Literal, statement: Statement, symbols: Symbols) -> bool:
    """`put` stands in the formula of `statement` where `value` was expected."""
    above = [other for other in symbols.around(value.key or "", statement.index) if other.index < statement.index]
    # A value in a sentence may be of another case, unless it is the only one so far.
    if value.form == "prose" and above != [value]:
        return True
    if any(other.index > value.index and other.value == put.number.value for other in above):
        return True
    is_elsewhere = value.section is not statement.section
    is_bare_letter = len(value.key or "") == 1 and not (value.unit or value.label)
    if is_bare_letter and ((is_elsewhere and value.formulas) or statement.index - value.index > LONE_LETTER_REACH):
        return True
    digits, sentences = re.escape(put.number.text), _sentences(value, statement, symbols.calculation)
    if is_elsewhere and (value.index > statement.index or any(_gives(text, digits, value) for text in sentences)):
        return True
    # A size that was worked out may be rounded up to a stock one in words.
    is_rounded_up = bool(value.formulas) and 1 < put.number.value / (value.value or 1) < STOCK_SIZE_STEP
    return is_rounded_up and any(re.search(rf"(?<![\w.,])[MØ⌀]?{digits}(?![0-9]|[.,][0-9])", s) for s in sentences)


def _sentences(earlier: Statement, statement: Statement, calculation: Calculation) -> list[str]:
    end = count_up_to(calculation.passages, statement.index)
    between = [p for p in calculation.passages[max(0, end - SENTENCE_WINDOW) : end] if p.position > earlier.index]
    return [passage.text for passage in between if passage.kind == "line" and "=" not in passage.text]


def _gives(sentence: str, digits: str, value: Statement) -> bool:
    """Whether it has that number with a unit of the value's kind."""
    units = (UnitScanner().match(sentence, found.end()) for found in re.finditer(rf"(?<![\w.,]){digits} ?", sentence))
    return any(unit and unit[0].kind == value.kind for unit in units)
