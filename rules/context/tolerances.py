"""The tolerances of context: how much of the text round a value is taken to be about it."""

# Lengths, in characters.

LINE_LENGTH = 400
"""How much of a label, a note or a line is taken to be about one value."""
LABEL_LENGTH = 120
"""How much of the end of a label is taken to name its value."""

# Windows, in what each names.

NEARBY_LINES = 30
"""Lines on each side of a value that are searched when its section is longer than that."""
VALUES_ON_LINE = 12
"""Statements of one line that are looked at."""

# Threads.

MIN_DIAMETER_TO_PITCH = 3
"""After "M12 ×", a number that goes into the diameter fewer times is a length."""
MIN_THREADS_PER_INCH = 4
"""A smaller number after a size is no count of threads."""
