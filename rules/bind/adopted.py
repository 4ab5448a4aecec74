"""Puts an adopted value in the place of the result that it replaces."""

from collections.abc import Mapping, Sequence

from parsers.model.calculation import Statement
from parsers.model.names import key_of
from rules.bind.symbols import Candidate, Site


def with_adopted(
    text: str, candidates: list[Candidate], site: Site, adoptions: Mapping[int, Statement]
) -> list[Candidate]:
    """Below "say 15 mm", the symbol means 15 mm. An author may still go on with the unrounded result.

    `adoptions` gives the adopted value for the index of each result that has one.
    """
    first = candidates[0].statement if candidates else None
    adopted = first and (first if first.adopts else adoptions.get(first.index))
    if not adopted or not adopted.adopts or adopted.index >= site.position or adopted.key != key_of(text):
        return candidates
    pair = [adopted, adopted.adopts] if adopted.key == adopted.adopts.key else [adopted]
    guesses = candidates[0].guesses
    return [*(Candidate(value, guesses) for value in pair), *(c for c in candidates if c.statement not in pair)]


def adoptions_in(statements: Sequence[Statement]) -> dict[int, Statement]:
    return {statement.adopts.index: statement for statement in statements if statement.adopts}
