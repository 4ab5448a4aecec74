"""The tolerances for whole pages and documents, and for the types in `model`. Each stage has a module of its own.

An em is the font size of the text in question.
"""

# Lines and edges

ALIGNED = 1.5
"""In points: texts whose edges or centres differ less are aligned."""
LINE_DRIFT = 0.8
"""In points: how far the stretches of one line may be out of line."""
LINE_GAP = 1.2
"""In points: the widest gap between the stretches of one line."""
BAR_OFFSET = 0.6
"""In points: a short line further than this from a long one is a line of its own."""
BORDER_PER_BAR = 5
"""In lengths of the short line: the least length of that long one."""

# What is seen

LOOKS = 4
"""A count: the most times that a page is read, each time without the text that was found not to show."""

# Pages that need character recognition

STRAY_TEXT = 20
"""A count of characters that says nothing about a page, such as its number."""
STAMP_TEXT = 300
"""A count of characters: the most that is stamped on a scan."""
TEXT_PER_UNREAD = 3
"""A count: text with fewer characters to each unmapped one is of no use."""
OUTLINED_LETTERS = 30
"""A count of outlines over which a page without text may have its letters drawn."""
OUTLINES_PER_CHARACTER = 3
"""A count of further outlines that is needed for each character of real text."""
SCAN_AREA = 0.7
"""A share of the page: pictures that cover more are a scan."""
BARE_SCAN_AREA = 0.1
"""A share of the page: the same where there has been no text so far."""

# Running heads and footers

MARGIN = 0.2
"""A share of the page's height, at the top and at the bottom, in which running text is looked for."""
MARGIN_ROWS = 8
"""A count of rows that a margin may hold. A page with no more has no body size of its own."""
SAME_HEIGHT = 6
"""In points: the step to which a running head's height is rounded."""
SAME_SPOT = 3
"""In points: the step to which a logo's sides are rounded."""
PAGE_NUMBER_GAP = 8
"""In points: the clear space that sets a bare page number apart."""
FOOT = 0.92
"""A share of the page's height, under which its number needs no such space."""
UNNUMBERED_PAGES = 3
"""A count of pages by which a printed number may differ from the true one."""

# Headings

HEADING_SIZE = 1.18
"""In sizes of the body text: larger text may be a heading without being bold."""
PLAIN_HEADING_LENGTH = 80
"""A count of characters: such a heading is shorter."""
HEADING_LENGTH = 130
"""A count of characters: the longest heading."""
VERDICT_WORDS = 4
"""A count of words up to which a verdict in bold is no heading."""

# Tables

SAME_BORDER = 4
"""In points: borders nearer than this are the same border."""
TABLE_ROWS = 3
"""A count: the fewest rows, with the head, of a table without borders."""
RULED_BREAK = 2
"""A count of other rows that may interrupt a ruled table."""
UNRULED_BREAK = 4
"""A count of other rows that may interrupt a table without borders."""
SAMPLE_ROWS = 12
"""A count of rows that show where a table's columns are."""
TITLE_GAP = 0.4
"""In ems: a wider space parts two titles in one box."""
