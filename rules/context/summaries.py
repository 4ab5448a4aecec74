"""The parts of a package that speak for the whole: its summary, its conclusion and its rating plate."""

from parsers.model.calculation import Section
from rules.knowledge.roles import phrases
from rules.knowledge.word_lists import TERMS


def is_summary(section: Section) -> bool:
    return bool(phrases("summary").search(section.title)) or TERMS.says(section.title, "rating.headings")
