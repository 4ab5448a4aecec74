"""The thresholds and windows by which text files are read. What refuses a file is in `support/limits.py`."""

# Encodings

ENCODING_SAMPLE = 4096
"""Bytes at the start of a file that are searched for signs of its encoding."""
STRAY_CONTROLS = 4
"""Control characters that a text of any length may have without being taken for binary."""
STRAY_ONE_IN = 50
"""Up to one in this many characters may be a stray control, or of bytes a zero out of place."""
UTF16_ZERO_SHARE = 0.25
"""Share of the sample's bytes that are zeros, all odd or all even, in UTF-16 without a mark."""
UTF8_MAJORITY = 2
"""Characters outside ASCII for each invalid one beyond which a file is damaged UTF-8."""
FOREIGN_RUN_SHARE = 0.7
"""Share of the runs outside ASCII with several characters beyond which the code page is not Western."""

# CSV and TSV

DELIMITER_SAMPLE = 100_000
"""Characters at the start of a file that are searched for its delimiter."""
DELIMITED_SHARE = 0.8
"""Share of the sample's lines that must agree on a delimiter for a text file to be a sheet."""
DELIMITER_SHARE = 0.6
"""Lines that a preferred delimiter must be on, as a share of those that the commonest is on."""

# Markdown and plain text

EMPHASIS_LENGTH = 1000
"""Characters in one emphasis or link, so that an opening mark that is never closed costs little."""
STACK_LINES = 4
"""Lines on each side of a typed fraction bar that may belong to the fraction."""
STACK_LINE_LENGTH = 400
"""Characters below which a line is searched for such bars."""
CROSSING_LETTERS = 3
"""Letters of one word past the end of a bar that show its line to be prose."""

# MathML

WIDE_SPACE = 0.9
r"""Ems from which a space parts two cells: `\quad` and wider."""
UNIT_LETTERS = 4
"""Italic letters after a number that may together spell its unit."""
BRACKET_REACH = 12
"""Elements before a comma in which an opening bracket shows that it parts arguments."""

# TeX

OPTION_TOKENS = 500
"""Tokens after an opening bracket that are searched for the end of an optional argument."""
GROUP_LOOKAHEAD = 4
"""Tokens after a thin space that show a group of thousands: three digits, and what ends them."""
FILE_NAME_LENGTH = 100
"""Characters of an included file's name that a note quotes."""
