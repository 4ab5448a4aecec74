"""A yield or tensile strength does not fit the material that is named for it.

The material is the one on the value's own line, or else the one that the package names for that part. Its figures
come from a table of ASTM, EN, GB, CSA and AS/NZS steels, bar and stainless steels and aluminium alloys, by suffix,
condition, and thickness or diameter, to which a firm's pack can add. A value within 2 % of the table is right: A36 is
published both as 36 ksi and as 250 MPa.

A value that is too high is an error, and critical if a check fails once it is corrected. It is at most a warning
if the material is named only in another section, or if the table's figure is typical or recalled. A value
that is too low is on the safe side, and is only noted unless it is less than 40 % of the table's.

Faulty:

    Padeye material: ASTM A572 Gr 50
    Yield strength, Fy = 65 ksi

Sound:

    Padeye material: ASTM A572 Gr 50
    Yield strength, Fy = 345 MPa
"""

from collections.abc import Iterator

from rules.families.materials.remarks import misfits
from rules.findings.review import Review
from rules.findings.rule import Finding, Severity, rule


@rule("materials.strength", Severity.ERROR)
def strength(review: Review) -> Iterator[Finding]:
    return misfits(review, "steel", "stainless", "aluminium", "iron", "other")
