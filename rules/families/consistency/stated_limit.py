"""A utilisation is above the limit that the package's own text sets for it.

"The crane is limited to 75 % of its chart" holds every utilisation of the crane, whatever figure its check is made
against. A limit that names no part holds them all.

Faulty:

    The crane is limited to 80 % of its chart.
    Gross load, G = 43 t
    Chart capacity, C = 50 t
    Crane utilisation, U = G/C = 0.86 ≤ 1.0 OK

Sound:

    The crane is limited to 90 % of its chart.
    Gross load, G = 43 t
    Chart capacity, C = 50 t
    Crane utilisation, U = G/C = 0.86 ≤ 1.0 OK
"""

from collections.abc import Iterator

from parsers.model.calculation import Statement
from parsers.support.patterns import regex
from rules.checks.check import assess, printed_amounts
from rules.checks.dependencies import is_pure
from rules.context.stated_amounts import sentences
from rules.context.stated_case import called
from rules.context.surroundings import in_si
from rules.context.tracing import traces
from rules.evidence.inferences import Inferred
from rules.findings.phrasing import is_printed_as
from rules.findings.review import Review
from rules.findings.rule import Finding, Severity, rule
from rules.knowledge.word_lists import STATICS_WORDS as WORDS

_SHARE = regex(r"(?<![\w.,-])(?:([1-9][0-9]) ?(?:%|per ?cent)|(0\.[0-9]{1,2})(?![0-9]| ?[a-zA-Z]{1,3}\b(?<!of)))")


@rule("consistency.stated-limit", Severity.ERROR)
def stated_limit(review: Review) -> Iterator[Finding]:
    seen = set()
    for text, passage in sentences(review.calculation.passages):
        shares = list(_SHARE.finditer(text))
        if len(shares) != 1 or "\t" in text or WORDS.says(text, "limits.hedges"):
            continue
        if not (WORDS.says(text, "limits.caps") and WORDS.says(text, "limits.shares")):
            continue
        limit = float(shares[0][2] or 0) or float(shares[0][1]) / 100
        parts = WORDS.named(text, "limited_parts")
        for value in (traced.statement for traced in review.once(traces).values()):
            if value.index in seen or not _is_over(value, limit) or (parts and not parts & _parts_of(value)):
                continue
            seen.add(value.index)
            if not _fails_its_check(value, review):
                yield Finding(
                    f"{is_printed_as(value)}, but the text says “{text.strip(' .')}”.",
                    value,
                    related=(("The limit", passage.place),),
                    guesses=() if parts else Inferred.DESCRIBED.of(shares[0][0], "the limit of every check"),
                )


def _is_over(value: Statement, limit: float) -> bool:
    if not value.number or not is_pure(value) or not WORDS.says(called(value), "limits.utilisations"):
        return False
    size, step = in_si(value) or value.number.value, value.number.step * (value.unit.size if value.unit else 1)
    return limit + step / 2 < size <= 1


def _parts_of(value: Statement) -> frozenset[str]:
    return WORDS.named(called(value), "limited_parts") or WORDS.named(value.section.title, "limited_parts")


def _fails_its_check(value: Statement, review: Review) -> bool:
    """The verdict's own rules report that."""
    own = [check for check in review.checks if check.subject is value]
    found = (assess(check.demand, check.capacity, printed_amounts(review.ledger)) for check in own)
    return any(pair and not pair.passes for pair in found)
