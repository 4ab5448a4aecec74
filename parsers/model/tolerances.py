"""The thresholds by which numbers, units and symbols are recognised and shown."""

# Numbers

NUMBER_LENGTH = 40
"""Characters below which a run of digits is a number."""
EXACT_DIGITS = 15
"""Significant digits that an exact number is taken to have: those of a float."""
DECIMAL_POINT_SHARE = 0.25
"""Decimal points for each decimal comma in a document, up to which its dots mark thousands."""
HABIT = 3
"""Places in which a document writes its numbers in one way, from which that is its habit."""
LEAST_PLAIN_POWER = -5
"""The least power of ten that is shown without an exponent."""
GREATEST_PLAIN_POWER = 11
"""The greatest power of ten that is shown without an exponent."""

# Units

SAME_UNIT = 1e-9
"""Difference between the sizes of two units, as a share of the larger, up to which they are one."""
DIMENSION_DECIMALS = 6
"""Decimals to which the powers in a dimension are rounded, so that roots cancel."""
UNIT_LENGTH = 40
"""Characters in a compound unit."""
UNIT_DEPTH = 4
"""Depth of brackets in a compound unit."""
MOMENT_PREFIX_LENGTH = 4
"""Letters in the first half of a moment that is written solid, such as `kipft`."""

# Names

UNDEFINED_SYMBOL_LENGTH = 6
"""Letters up to which a word of mixed case or without vowels is taken for a symbol."""
CAPITALS_SYMBOL_LENGTH = 3
"""Letters in a word of capitals, such as `WLL`, that is taken for a symbol."""
NAME_LABEL_LENGTH = 70
"""Characters up to which a label is part of a value's name in a report."""
