"""A bolt's strength is not that of its grade.

SAE grades, ASTM structural and alloy bolts and ISO property classes are known, by diameter where that matters. Both
the nominal and the minimum figures of an ISO class are right. A common slip is to copy a catalogue's breaking load
as if it were a stress; the finding then names the screw whose load it is.

Faulty:

    Bolts: M20, class 8.8
    Bolt tensile strength, fub = 1000 MPa

Sound:

    Bolts: M20, class 8.8
    Bolt tensile strength, fub = 800 MPa
"""

from collections.abc import Iterator

from rules.families.materials.remarks import misfits
from rules.findings.review import Review
from rules.findings.rule import Finding, Severity, rule


@rule("materials.fastener-strength", Severity.ERROR)
def fastener_strength(review: Review) -> Iterator[Finding]:
    return misfits(review, "fastener")
