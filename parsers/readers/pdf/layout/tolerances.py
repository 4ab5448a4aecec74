"""The tolerances by which a page is parted into columns, rows and cells.

An em is the font size of the text in question.
"""

# What counts as the same place

SAME_EDGE = 0.4
"""In points: typed cells that begin nearer than this are in one column."""
SAME_SCANNED_EDGE = 1.0
"""In points: the same on a scan."""
ALIGNMENT_PLAY = 1.5
"""A multiple of either of those: the same for numbers, which may be centred or set right."""
TOUCH = 1
"""In points: edges or baselines nearer than this coincide."""
SAME_BASELINE = 1.5
"""In points: lines in neighbouring ruled cells that differ less are one row."""
SAME_LINE = 0.45
"""In ems: a result whose baseline is nearer than this to a line of working is beside it."""
SAME_SIZE = 0.5
"""In points: font sizes that differ less are the same."""
SAME_INDENT = 3
"""In points: labels that begin nearer than this stand in one column."""
LEVEL = 0.35
"""In ems: a line of a wrapped cell this near to the baseline of a value is in its row."""
HIGHER = 0.3
"""In ems: a baseline this far over another is plainly higher."""
OVERPRINT = 0.1
"""In ems: the shift at which text is printed again to look bold."""
OVERPRINT_LOOKBACK = 40
"""A count of earlier pieces with the same text, among which the first print is looked for."""

# Evidence

CONFIRMED = 2
"""A count of other lines that show a column's edge."""
SERIES = 3
"""A count of like things that make a pattern: ticks, column letters, labels, equations."""
MOST = 0.6
"""A share of the rows of a grid or panel that speaks for them all."""
NEARBY_LINES = 8
"""A count of lines up and down, in which a column's edge is looked for."""

# Crowded pages

CROWDED = 1000
"""A count of lines and drawings, over which a page keeps only those near its text."""
NEAR_TEXT = 16
"""In points: the side of the squares by which nearness to text is judged."""
LONG_LINE = 100
"""In points: a longer line is kept wherever it is."""

# Squared paper

RULING_LENGTH = 200
"""In points: its shortest line."""
RULING_LINES = 15
"""A count: its fewest squares each way."""
RULING_PITCH = 22
"""In points: its largest square."""
RULING_SPREAD = 1.2
"""The upper quartile of its spacings over the lower, at most."""

# Ruled tables

BORDERS_MEET = 2.5
"""In points: how near two lines come for them to meet."""
SAME_BORDER = 4
"""In points: borders nearer than this count as one."""
SHORTEST_BORDER = 8
"""In points: a shorter level line is no border."""
BOX_SIDES = 4
"""A count: the fewest lines that enclose something."""
TABLE_EDGES = 3
"""A count of upright borders: a grid with fewer is a frame."""
WIDE_TABLE_EDGES = 5
"""A count of upright borders: a grid with fewer may be boxes round single values."""
DIAGRAM_BANDS = 3
"""A count: a grid is a diagram if fewer than one band in so many has texts side by side."""
VALUE_GAP = 0.05
"""In ems: a border parts a value from the text after it at a gap this wide."""
TEXT_GAP = 0.36
"""In ems: the same for words, which is more than a space."""
OPERATOR_SPACE = 0.5
"""In ems: the widest gap beside an operator, in a formula that runs over a border."""
TERM_HEIGHT = 1.2
"""In ems: how far from such a formula's fraction bar the middle of a term may be."""
FRAME_HEIGHT = 0.45
"""A share of the page's height: a taller cell may only frame free text."""
FRAME_LINES = 6
"""A count of lines over which such a cell does."""

# Printed column letters and row numbers

ROW_NUMBER_INSET = 5
"""In points: how far a row's border reaches in among the row numbers."""
BORDER_OVERSHOOT = 2
"""In points: how far the border of a row number may stick out into the sheet."""
SHEET_COLUMNS = 7
"""A count of columns, over which a sheet's texts run freely over its cells."""

# Wrapped cells

TIGHTEST_LEADING = 0.8
"""In ems: the least distance between the baselines of one cell."""
LOOSEST_LEADING = 1.65
"""In ems: the greatest such distance."""
WORD_SPACE = 0.3
"""In ems: the space that one more word on a line would need."""
COLUMN_REACH = 25
"""In ems: how far up and down the texts are taken that show a column's width."""
COLUMN_FILL = 0.85
"""A share of those texts: the column is as wide as is needed to hold them."""
SHORT_WORD = 12
"""A count of characters: anything shorter may be a value or a symbol, and is no phrase."""
HEAD_LINES = 4
"""A count: the most lines in a column's head."""
HEAD_GAP = 3
"""In ems: the furthest that the first values stand under their head."""
CLEAR_HANG = 4
"""In ems, summed over a page's cells: hanging this far from their values, they are not centred."""

# Panels

PANEL_CELLS = 4
"""A count: the fewest cells in a row of two panels, which is a label and a value for each."""

# Scales of plots

TICK_PLAY = 0.4
"""In ems: how far the numbers of a scale may be out of line or out of step."""
STEP_PLAY = 1e-6
"""A share of a scale's step by which the next step may differ."""
ORIGIN_LEFT = 5
"""In ems: how far to the left of the level scale the upright one may stand."""
ORIGIN_ABOVE = 4
"""In ems: how far over the level scale the upright one may begin."""

# Text that is drawn as outlines

OUTLINED_LETTERS = 4
"""A count: the fewest letters in a row of them."""
OUTLINED_GAP = 2
"""In ems: the widest gap in such a row, where an operator may stand."""
LETTER_POINTS = 12
"""A count: the fewest points in a letter's outline."""
SMALLEST_LETTER = 0.25
"""In ems: a smaller shape is a dot."""
LETTER_SIZE = 1.6
"""In ems: a larger shape is no letter."""
LETTER_ASPECT = 2.2
"""Height over width: a more slender shape may be a bracket."""
MOST_SHAPES = 20_000
"""A count: a page with more such shapes holds a drawing."""

# Pages in two columns

PROSE_SPACES = 5
"""A count of spaces that make a region a line of prose."""
PROSE_LINES = 8
"""A count: the fewest full lines in a column of prose."""
PROSE_PER_VALUE = 4
"""A count: the fewest lines of prose to each lone value, on a page that is no table."""
FULL_LINE = 0.38
"""A share of the width of both columns: a longer line fills its own."""
GUTTER_FROM = 0.48
"""A share of the width of both columns: the second begins after this."""
GUTTER_TO = 0.58
"""A share of the width of both columns: the second begins before this."""
ARTICLE_REGIONS = 30
"""A count: the fewest regions on a page with two columns of equations."""
CLEAR_OF_GUTTER = 0.92
"""A share of those regions that must keep to one side."""
LEAD_INS = 4
"""A count: the fewest sentences at the margin of a column of equations."""
COLUMN_LINES = 2
"""A count: the fewest equations, and lines of words, in each of two columns that were drawn one after the other."""

# Equations that go on over several lines

SEQUEL_ROWS = 6
"""A count of rows, back through which the start of an equation is looked for."""
SEQUEL_GAP = 2
"""In ems: the widest clear space between an equation and its next line."""
