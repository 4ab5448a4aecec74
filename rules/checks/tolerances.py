"""The tolerances of checks: how far their sides are looked for, and which pairs are believed."""

# Distances, in statements.

COMPARED_VALUE_REACH = 120
"""From a comparison up to the value that its words describe."""
COMPARED_NUMBER_REACH = 30
"""From a comparison up to the value whose digits it repeats. Only numbers are counted."""
TYPED_NUMBER_REACH = 80
"""From a formula up to the result whose digits are typed into it."""
RATIO_INPUT_REACH = 4
"""From a ratio without its working up to the values that it is of."""
FACTOR_INPUT_REACH = 6
"""From a factor up to the values that may have led to it."""
STRENGTH_BELOW_REACH = 6
"""From a stress down to a strength that it may be held to."""
CHOSEN_SIZE_REACH = 3
"""From a required size down to the one that is chosen."""

# Ratios and shares.

MAX_OVERLOAD = 30
"""A demand so many times its capacity is a slip in a unit, or no pair at all."""
COLUMNS_APART_FACTOR = 8
"""Columns whose values differ by more than this factor may have been misread."""
UNIT_LIMIT_FACTOR = 8
"""In its printed unit: a longer length is not what a bare 1 is the limit of."""
SAME_SIZE_FACTOR = 3
"""Two sizes that differ by this factor, either way, are of different things."""
MARGIN_NOISE = 1e-3
"""A smaller change in a check's margin is no change."""
RECIPROCAL_SLACK = 0.02
"""How far from 1 the product of a factor and its typed reciprocal may be."""
SHEAR_YIELD_SHARE = (0.57, 0.58)
"""Of the yield strength: 1/√3 as it is typed."""

# Sizes of plain numbers.

MAX_DECLARED_FACTOR = 15
"""A larger number is not a required factor of safety."""
CHOSEN_FACTOR_STEP = 0.25
"""A factor that was chosen, and not calculated, is a multiple of this."""
PER_CENT_FROM = 10
"""A larger utilisation without a unit is in per cent."""
ROUND_NUMBER = 100
"""A multiple of this may equal an earlier result by chance."""

# Lengths, in characters.

NAME_LENGTH = 70
"""The longest title or phrase that can serve as a name."""
SHORT_LABEL_LENGTH = 60
"""Anything longer is a sentence, and not a label."""
CAPTION_LENGTH = 40
"""The longest caption that is added to a check's name."""
TOPIC_LENGTH = 80
"""How much of a title is searched for what a check is about."""
REMEDY_LENGTH = 80
"""How much of the end of a comparison's line is searched for a remedy."""
FACTOR_LEAD_LENGTH = 20
"""How far before a factor's name its number may begin."""
PART_TRAIL_LENGTH = 30
"""How far after a size its part may be named."""
EQUALS_LEAD_LENGTH = 3
"""An equals sign this close before a size makes it a result, and not a choice."""
SHORT_WORD_LENGTH = 3
"""A word no longer than this names nothing, and is no plural."""

# Windows, in what each names.

CAPTION_LINES = 4
"""Lines at the head of a section that may be captions."""
FAILURE_LINES = 3
"""Lines under a check that may say that it fails."""
CAPTION_SECTIONS = 3
"""Sections that must open with the same field for it to say what each is about."""
CAPTION_WORDS = 6
"""Words of a line that names the check under it."""
CHOICE_WORDS = 4
"""Words before a size that may say that it is chosen."""
TOPIC_VALUES = 5
"""Nearest ancestors of a check whose labels say what it is about."""
FACTORS_ABOVE = 20
"""Declared factors above a check that are weighed for it."""
FACTORS_BELOW = 3
"""Those below it, where there is none above."""

# Limits on work.

MAX_ANCESTORS = 150
"""Ancestors of a value that are followed."""
MAX_CORRECTION_PASSES = 6
"""Passes by which a correction is carried through the values that use it."""
MAX_ALLOWABLES = 60
"""Allowable stresses that are tried against a stress."""
MAX_STRENGTHS = 20
"""Strengths that are compared to tell whether a package has one steel."""
MAX_FACTOR_NAMES = 6
"""Names of a factor that are read in one sentence."""
MAX_FACTORS = 50
"""Declared factors, or factored loads, that another is compared with."""
RATIO_NAME_WORDS = 4
"""Words before a ratio without a symbol, beyond which they are a sentence and not its name."""
COPIED_DIGITS = 2
"""Significant digits from which an equal number may be a copy of a value."""
