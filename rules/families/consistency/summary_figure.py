"""A summary claims a lowest safety factor, or a highest utilisation, that the checks do not bear out.

A claim that is better than the worst check is an error. One that matches no check and is worse than all of them is
stale, and a warning.

Faulty:

    # Hook
    Yield strength, Fy = 350 MPa
    Stress, σ = 125 MPa
    Safety factor, SF = Fy/σ = 2.8
    # Conclusion
    The lowest safety factor is 3.4.

Sound:

    # Hook
    Yield strength, Fy = 350 MPa
    Stress, σ = 125 MPa
    Safety factor, SF = Fy/σ = 2.8
    # Conclusion
    The lowest safety factor is 2.8.
"""

import re
from collections.abc import Iterator

from rules.checks.dependencies import FACTOR, UTILISATION
from rules.checks.safety_factors import Quoted, quoted, topics_of
from rules.context.summaries import is_summary
from rules.evaluate.tolerances import SLIGHT
from rules.evidence.inferences import Inferred
from rules.families.tolerances import LAST_DIGIT_SHARE
from rules.findings.phrasing import mention
from rules.findings.review import Review
from rules.findings.rule import Finding, Severity, rule
from rules.knowledge.word_lists import TERMS

_KINDS = ((FACTOR, "names", "least", "lowest", 1), (UTILISATION, "utilisations", "greatest", "highest", -1))


@rule("consistency.summary-figure", Severity.ERROR, rests_on=Inferred.SAME_NAME)
def summary_figure(review: Review) -> Iterator[Finding]:
    for kind, names, extreme, word, sign in _KINDS:
        checks = [c for c in review.checks if c.ratio == kind and c.subject and not is_summary(c.section)]
        ratios = [(_size(c.subject.value, c.subject.printed), c) for c in checks if c.subject and c.subject.value]
        if not ratios:
            continue
        size, worst = min(ratios, key=lambda pair: sign * pair[0])
        assert worst.subject
        for passage in review.calculation.passages:
            for claim in quoted(passage, TERMS.pattern(f"factors.{names}")) if is_summary(passage.section) else ():
                step = 10.0 ** -len(re.split("[.,]", claim.text + ".")[1])
                if not _is_overall(claim, extreme) or abs(claim.value - size) <= max(
                    step * LAST_DIGIT_SHARE, SLIGHT * size
                ):
                    continue
                flatters = sign * claim.value > sign * size
                own = review.calculation.statements[passage.position : passage.position + 2]
                subject = next((value for value in own if value.value == claim.value), None)
                is_floor = not flatters and (claim.value * 2 % 1 == 0 or claim.to_one)
                if not is_floor and not (subject and review.ledger[subject].status == "mismatch"):
                    yield Finding(
                        f"The {word} {kind} is given as {claim.text}, but “{worst.name}” has {worst.subject.printed}.",
                        subject,
                        severity=Severity.ERROR if flatters else Severity.WARNING,
                        place=passage.place,
                        value=claim.value,
                        related=(mention(worst.subject),),
                    )


def _size(value: float, printed: str) -> float:
    return value / 100 if printed.endswith("%") else value


def _is_overall(claim: Quoted, extreme: str) -> bool:
    """Of the whole design, and a result, not a requirement."""
    asked = TERMS.says(claim.sentence, "factors.required") or re.search(
        TERMS.alternation("summaries.limit_stems"), claim.words, re.IGNORECASE
    )
    return (
        TERMS.says(claim.words, f"factors.{extreme}")
        and not asked
        and not topics_of(claim.words.partition(claim.text)[0])
    )
