"""A check passes, but its comparison is written the wrong way round.

A reader who trusts the words takes the capacity to be below the demand. Which value is which is told from their labels
and symbols.

Faulty:

    Factored tension, Tu = 212 kN
    Design resistance, φTn = 260 kN
    This is less than Tu, so the tie is adequate.

Sound:

    Factored tension, Tu = 212 kN
    Design resistance, φTn = 260 kN
    This is more than Tu, so the tie is adequate.
"""

from collections.abc import Iterator

from rules.checks.check import assess, is_sure, printed_amounts
from rules.families.verdict.shortfalls import side_in_words
from rules.findings.phrasing import mention
from rules.findings.review import Review
from rules.findings.rule import Finding, Severity, rule


@rule("verdict.backwards", Severity.WARNING)
def backwards(review: Review) -> Iterator[Finding]:
    for check in review.checks:
        said = check.comparison if check.backwards and check.stated and is_sure(check) else None
        numbers = assess(said.left, said.right, printed_amounts(review.ledger)) if said else None
        if said and numbers:
            left = side_in_words(said.left, numbers.demand.value, numbers, review)
            right = side_in_words(said.right, numbers.capacity.value, numbers, review)
            claimed, true = ("less", "more") if said.relation in "<≤" else ("more", "less")
            yield Finding(
                f"The package says that {left} is {claimed} than {right}. It is {true}: the check passes, and the "
                f"{'sentence' if said.form == 'words' else 'sign'} is backwards.",
                check.subject,
                place=said.place,
                guesses=check.guesses,
                related=(
                    ("The comparison", said.place),
                    *(mention(review.calculation.statements[index]) for index in check.inputs),
                ),
            )
