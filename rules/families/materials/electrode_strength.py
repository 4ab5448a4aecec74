"""A weld metal's strength is not that of its electrode.

The first digits of an electrode's classification are its tensile strength: 70 ksi for E7018 and ER70S-6, and 490 MPa
for E49XX. A weld that is checked with the lower strength of the base metal is not reported.

Faulty:

    Welds are made with E7018 electrodes.
    Weld metal strength, Fexx = 80 ksi

Sound:

    Welds are made with E7018 electrodes.
    Weld metal strength, Fexx = 482 MPa
"""

from collections.abc import Iterator

from rules.families.materials.remarks import misfits
from rules.findings.review import Review
from rules.findings.rule import Finding, Severity, rule


@rule("materials.electrode-strength", Severity.ERROR)
def electrode_strength(review: Review) -> Iterator[Finding]:
    return (finding for finding in misfits(review, "electrode") if finding.severity != Severity.INFO)
