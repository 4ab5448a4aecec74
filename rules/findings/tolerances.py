"""The tolerances of findings: when a slip explains a number, and how much a remark shows."""

# The search for a likely cause.

MAX_CHANCE_MATCH = 0.06
"""The most that the slips tried, times the share of all numbers that each would match, may be."""
GUESS_SPREAD = 5
"""In natural logarithms: guesses fall over some two powers of ten."""
MAX_MATCH_WINDOW = 0.08
"""As a share of the printed value: the widest range in which a match means anything."""
STORED_VALUE_SLACK = 1e-6
"""As a share of a cell's value: how closely a slip must reproduce it."""
WRONG_VALUE_REACH = 150
"""In statements: how far above a formula a value may stand that was put in by mistake."""
MAX_WRONG_VALUES = 12
"""Other quantities that are tried for one symbol."""
MAX_STALE_VALUES = 6
"""Other values of the same symbol that are tried for it."""
MAX_SEARCHED_NODES = 80
"""Nodes in the largest formula that is searched."""

# Severity.

MAX_JOINT_SLIPS = 50
"""With more slips than this, they are not corrected again with one left out."""
SAME_CORRECTION = 0.01
"""As a share of the larger: two findings whose corrections are this close have one cause."""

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
