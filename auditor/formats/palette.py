"""The colours of marks on a page: red, green and blue from 0 to 255."""

from auditor.model.report import Finding

Colour = tuple[int, int, int]

COLOURS: dict[str, Colour] = {
    "critical": (140, 0, 70),
    "error": (205, 30, 30),
    "warning": (175, 90, 0),
    "info": (20, 95, 190),
    "waived": (105, 85, 160),
    "comment": (0, 105, 110),
    "by-hand": (170, 220, 240),
    "verified": (165, 230, 165),
    "unchecked": (205, 205, 205),
    "mismatch": (255, 190, 190),
}


def colour_of(finding: Finding) -> Colour:
    return COLOURS["waived" if finding.waiver else finding.severity]
