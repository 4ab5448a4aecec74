"""The tolerances of packs: how surely a value is recognised, and how closely it must fit a standard."""

# Shares of the standard's value.

CHANCE_AGREEMENT = 0.003
"""An uncertain reading must agree more closely than this, or it may agree by chance."""
RANGE_SLACK = 0.005
"""An equation may be used this far beyond the end of its range."""
FINE_STEP = 0.001
"""A value whose last digit is worth no more than this share of it hides nothing that matters."""
TABLE_VALUE_SLACK = 0.045
"""A typed 0.13 may be the table's 1/8, but a typed 1 is not its 0.9."""
TABLE_ROW_SLACK = 0.007
"""0.88 in is the 7/8 in row, and 19 mm the 3/4 in one, but 22 mm is not 7/8 in."""
SAME_INPUT_SLACK = 1e-4
"""Two candidates for an input that are this close are one value."""
SAME_CONSTANT_SLACK = 0.01
"""A typed number this close to a constant or an input stands for it."""
WHOLE_MULTIPLE_SLACK = 0.008
"""A value this close to a whole multiple may be for several parts."""

# Ratios of a printed value to the standard's.

PART_COUNT_RANGE = (1.5, 48.5)
"""The multiples that may be a count of parts."""

# Scores of the evidence for a value's meaning, on the scale of the weights in `recognition.py`.

STRONG_SCORE = 4
"""An input with this score is preferred to a nearer one with less."""
CERTAIN_SCORE = 5
"""An input with this score, in the result's own section, is beyond doubt."""

# Distances and windows, in what each names.

TYPED_INPUT_REACH = 150
"""Statements above a formula in which a number that is typed into it is looked for."""
TOPIC_REACH = 3
"""Statements on each side of a value whose labels may say what it is about."""
TRACE_DEPTH = 3
"""Formulas through which a printed formula's inputs are traced."""
CAPTION_LINES = 2
"""Lines, up to a value's own, in which the words that lead up to it may stand."""
STEP_VALUES = 2
"""Values in a section that is no more than one step of a check."""
CHOICE_WINDOW = 20
"""Mentions of a choice, on each side, that are weighed for one value."""
CHOICE_ROWS = 3
"""Rows, from a label's own, in which its value may stand."""

# Lengths, in characters.

LABEL_LEAD_LENGTH = 20
"""How far before a choice's label the word that changes its sense may begin."""
DECLARATION_LENGTH = 50
"""A shorter line that gives a choice and nothing else declares it."""
WORD_LENGTH = 6
"""A symbol of this many letters and no more than one capital is a word."""
ROW_NUMBER_LENGTH = 5
"""The longest number that may count a table's rows."""
RECOGNISED_LABEL_LENGTH = 160
"""How much of a label is matched against a pack's words."""

# Limits on work and on length.

MAX_NAME_OPTIONS = 10
"""Meanings of one name in a formula."""
MAX_FORMS = 24
"""Variants of one formula."""
MAX_INPUT_CANDIDATES = 3
"""Values that are tried for one input."""
MAX_CELLS_NAMED = 3
"""Cells of a table that a message names."""
MAX_STAND_INS = 60
"""Unrecognised values that are tried in place of inputs."""

# Catalogues.

PART_LINES = 5
"""Lines above a rating that may describe its part."""
SIZE_LEAD_WORDS = 4
"""Words before a length that may say what it is of."""
NOMINAL_SIZE_SLACK = 0.025
"""Relative: a size in millimetres that is this near to one in inches is the same."""
SAME_CELL_SLACK = 0.01
"""Relative: a rating this near to another row's was read from that row."""
CATALOGUE_RANGE = (0.5, 3.0)
"""The ratio of a printed figure to the catalogue's, outside which it is of some other part."""
