"""A check falls short of the factor of safety that the package says it requires.

The factor may be declared in a row or in a sentence. It is asked of every check that sets a strength against a load
with no factor on either. A factor that is already in the allowable, or on the load, is not asked for again.

Faulty:

    All members are to have a factor of safety of at least 3.
    Yield strength, Fy = 275 MPa
    Peak stress, σ = 125 MPa
    Safety factor, SF = Fy/σ = 2.2 > 1 OK

Sound:

    All members are to have a factor of safety of at least 3.
    Yield strength, Fy = 275 MPa
    Peak stress, σ = 86 MPa
    Safety factor, SF = Fy/σ = 3.2 > 1 OK
"""

from collections.abc import Iterator

from parsers.model.numbers import shown
from parsers.support.records import replace
from rules.checks.check import Factor
from rules.families.tolerances import MAX_SEPARATE_SHORTFALLS
from rules.families.verdict.shortfalls import finding_on, shortfalls
from rules.findings.review import Review
from rules.findings.rule import Finding, Severity, rule
from rules.findings.tolerances import MAX_RELATED


@rule("verdict.factor-not-met", Severity.CRITICAL)
def factor_not_met(review: Review) -> Iterator[Finding]:
    reported: dict[Factor, list[Finding]] = {}
    for found in review.once(shortfalls):
        check, factor = found.check, found.check.factor
        if not factor or not found.by_factor or check.stated is False:
            continue
        achieved = shown((found.numbers.margin or 0) * factor.value, 3)
        message = (
            f"“{check.name}” {'is marked as passing, but ' if check.stated else ''}"
            f"has a factor of safety of {achieved}. "
            f"The package requires {factor.value:g}, and has not put that factor on the load or on the strength."
        )
        finding = finding_on(found, message, review)
        related = (("The factor is required here", factor.place), *finding.related)
        reported.setdefault(factor, []).append(replace(finding, related=related))
    for first, *others in reported.values():
        if len(others) < MAX_SEPARATE_SHORTFALLS:
            yield from (first, *others)
        else:
            related = (first.related[0], *(("Also short of it", f.place) for f in others[:MAX_RELATED] if f.place))
            yield replace(first, message=f"{first.message} {len(others)} more checks fall short.", related=related)
