"""The thresholds and windows by which Word and Excel files are read. What refuses a file is in `support/limits.py`."""

# Word

SCRIPT_SHIFT = 4
"""Half points from the baseline at which text that was moved by hand is a subscript or superscript."""
STYLE_DEPTH = 20
"""Styles, each based on the next, that are followed for a paragraph's formatting."""
ATTRIBUTE_DIGITS = 8
"""Digits in a whole-number attribute, such as a cell's span, beyond which it is ignored."""
QUOTE_LENGTH = 80
"""Characters of a paragraph that are quoted to say where it is."""
OWN_QUOTE_LENGTH = 20
"""Characters from which a table's cell is found by its own text, and not by its row's."""

# The layout of a sheet

TABLE_LOOKAHEAD = 2
"""Rows below a row that show whether a table begins at it."""
LABEL_REACH = 3
"""Columns from a value's symbol back to words that are still its label."""
PANEL_GAP = 2
"""Columns from a value back to the cell before it beyond which it starts a panel of its own."""
LIST_REACH = 4
"""Rows above and below a row that show where a second list stands beside its own."""
WORKING_REACH = 2
"""Filled cells after a row's second value in which a formula shows that the row is worked out."""
MERGED_RANGES = 10_000
"""Merged ranges of a sheet that are searched for text that they hide."""
MERGED_CELLS = 100
"""Cells in the largest merged range that is searched."""

# Tables of data

CATALOGUE_ROWS = 8
CATALOGUE_COLUMNS = 6
"""Rows in a run, and typed numbers in each, that make a table of data although no lookup searches it."""
LISTED_DATA = 2_000
"""Numbers in a table of data beyond which the report counts them in a note, and does not list them."""
SEARCHED_RANGES = 50
"""The largest of a sheet's ranges that lookups search, whose numbers are taken as data."""

# Formulas

FORMULA_TERMS = 100
"""Operators in a formula, or terms in a part of it, beyond which only the engine evaluates it."""
AGGREGATE_CELLS = 5 * FORMULA_TERMS
"""Cells in the ranges of a function such as SUM beyond which only the engine evaluates it."""
FORMULA_QUOTE_LENGTH = 60
"""Characters that are shown of a part of a formula that only the engine evaluates."""
NAME_DEPTH = 10
"""Defined names, each referring to the next, that are resolved."""
TEXT_DOUBLINGS = 30
"""Joins in a LET that are each counted as doubling its text. So many pass any limit."""
CYCLE_CELLS = 20
"""Cells of a circular reference that are listed."""
COPIES_AROUND = 3
"""Copies of a formula, on both sides of a typed number together, that make a run."""
COPIES_BESIDE = 4
"""Copies of a formula that make a run when the typed number stands at one end."""

# Number formats

THOUSANDS_SCALINGS = 4
"""Trailing commas in a format that each divide by a thousand."""
LAST_DAY = 2e6
"""Days from Excel's epoch below which a number in a date format is shown as a date."""
