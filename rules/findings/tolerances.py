"""The tolerances of findings: when two have one cause, and how much a remark shows."""

# Severity.

MAX_JOINT_SLIPS = 50
"""With more slips than this, they are not corrected again with one left out."""
SAME_CORRECTION = 0.01
"""As a share of the larger: two findings whose corrections are this close have one cause."""
FOLD_FROM = 3
"""Findings with one cause that are reported as one."""
HABIT_FROM = 6
"""Different findings of a rule that rests on a guess, from which the guess is taken to fail in this document."""

# Wording.

AMOUNT_DIGITS = 4
"""Significant digits of an amount, unless the document prints more."""
MAX_AMOUNT_DIGITS = 7
"""Significant digits of an amount, however many the document prints."""
TIMES_FROM = 3
"""Printed over expected, either way: beyond this a gap is told in times, and not in per cent."""
MAX_INLINED_DEFINITION = 120
"""Characters from which a definition is shown by its name in the working."""
MAX_RELATED = 12
"""Other places that a finding points at."""
