"""The tolerances by which a picture of a page is read.

An em is the font size of the strip or page in question. A blob's rise is the height of its top over the baseline, and
its drop the depth of its bottom under it. The outlines of single letters are described in `greek_shapes`.
"""

# The picture

DPI = 300
"""In pixels to the inch: the resolution at which a page is read."""
INK_CONTRAST = 50
"""In shades of 255: ink is at least this much darker than the paper."""
HAIRLINE_SHADE = 0.35
"""A share of the way from ink to paper: how pale a line may be."""
LARGEST_SKEW = 5
"""In degrees: the most that a page is straightened by."""
LEAST_SKEW = 0.05
"""In degrees: a page that is turned less is left as it is."""
FRINGE = 2
"""In pixels: the blurred edge round a blob."""
SPECKS_PER_INCH = 60
"""A count: a blob whose width and height together go more often into an inch is dirt."""
SMALL_LETTERS_PER_INCH = 30
"""A count: how often the height of the smallest letter goes into an inch."""
LARGE_LETTERS_PER_INCH = 3
"""A count: the same for the largest letter."""

# Lines

LEVEL_LINE = 0.25
"""In inches: the shortest level line."""
UPRIGHT_STRETCH = 0.06
"""In inches: the shortest stretch of an upright line."""
ROW_BORDER = 0.11
"""In inches: the shortest upright line between two level ones."""
UPRIGHT_LINE = 0.4
"""In inches: the shortest upright line that stands alone."""
LINE_WEIGHT = 0.035
"""In inches: the heaviest line."""
ON_LINE = 0.02
"""In inches: an end this near to a level line is on it."""
CORNER_GAP = 5
"""In pixels: how far a level line may stop short of an upright one's end."""
LINE_REACH = 6
"""In pixels: what is this near to a line touches it."""
LINE_WIDTH = 3
"""In pixels: how far a line's stretches wander, and how thick a crumb of it is."""

# Whether a page is legible

SURE = 80
"""Tesseract's confidence, from 0 to 100, at which one reading is enough."""
LIKELY = 60
"""The confidence under which a reading needs another to bear it out."""
SAMPLE = 10
"""A count of a page's longest strips, which show whether it can be read at all."""
PAGE_LETTERS = 10
"""A count: the fewest letters on a page with print."""
SURE_LETTERS = 8
"""A count: the fewest characters of the sample that must be sure."""
SURE_SHARE = 0.6
"""A share of the sample's characters that must be sure."""
PIECES_PER_UNREAD = 6
"""A count: a page with fewer pieces to each unread one is a drawing."""
COPIES = 3
"""A count: how often a lone character is repeated to be read in a row."""

# Heights of type

CAPITAL = 0.68
"""In ems: the height of a capital or a digit."""
TALL_LETTER = 0.6
"""In ems: what is this high has an ascender, or is raised."""
SHORT_LETTER = 0.58
"""In ems: the most that a small letter without an ascender rises."""
FULL_LETTER = 0.5
"""In ems: a taller blob shows by itself where its line is."""
X_HEIGHT = 0.45
"""In ems: the least that a letter on the line rises."""
SMALL_LETTER = 0.3
"""In ems: a lower blob is no letter of the line, and no exponent."""
SMALLEST_LETTER = 0.25
"""In ems: a strip or term with nothing higher has no letters."""
PUNCTUATION = 0.2
"""In ems: the size that parts a point from a subscript's letter or a dash."""
BRACKET_HEIGHT = 0.8
"""In ems: a narrow blob that is taller is a bracket."""
BRACKET_WIDTH = 0.35
"""In ems: the widest such bracket."""
OVERSIZE = 1.25
"""In ems of the page: anything taller is a heading's type or a stretched bracket."""
DRAWING_HEIGHT = 2.2
"""In ems: a taller blob is no character."""
TALL_BRACKET_ASPECT = 2.2
"""Height over width: a stretched bracket is more slender."""
PICTURE_SIZE = 4
"""In ems: a blob that is larger both ways is a picture."""
SIZE_SAMPLE = 7
"""A count of letters over which a strip shows its own size."""
WEIGHT_SAMPLE = 4
"""A count of blobs over which a strip shows its own weight."""
BOLD = 1.3
"""In the page's usual strokes: a heavier stroke is bold."""

# Gaps and widths

TIGHT = 0.12
"""In ems: a gap inside a subscript, across which even punctuation belongs to it."""
LETTER_GAP = 0.16
"""In ems: the widest gap between the letters of a word."""
WORD_GAP = 0.17
"""In ems: the narrowest gap that the later stages take for a space."""
CLEAR_SPACE = 0.2
"""In ems: a gap, or an overlap, too wide to be chance."""
PHRASE_GAP = 0.4
"""In ems: the widest gap inside a term or a subscript."""
STRIP_GAP = 0.85
"""In ems: the gap that ends a strip."""
OVERHANG = 0.1
"""In ems: how far ink may reach over the end of a bar, or over the next letter."""
LETTER_PITCH = 0.4
"""In ems: the least distance from one digit to the next."""
TOUCHING_LETTERS = 0.62
"""In ems: a wider blob in a number may be two characters."""
LONE_LETTER = 0.65
"""In ems: the widest blob that is tried as one character."""
LONE_SCRIPT = 0.36
"""In ems: the same in a script."""

# Baselines

SAME_BASELINE = 0.03
"""In ems: letters whose feet differ less vote for one baseline."""
BASELINE_PLAY = 0.06
"""In ems: how far the feet of the letters of one line differ."""
POINT_PLAY = 0.08
"""In ems: how far a decimal point may be off the baseline."""
BASELINE_SUPPORT = 0.3
"""A share of the best baseline's votes that keeps a higher one in the running."""
LINE_OVERLAP = 0.35
"""A share of the lower one's height by which two letters of a line overlap."""
LINE_PLAY = 0.3
"""In ems: how far over or under a letter a small mark of its line may stand."""
FIRST_LETTER_DROP = 0.27
"""In ems: the most that a strip's first letter hangs under the baseline."""

# Subscripts, exponents and punctuation

SCRIPT_GAP = 0.25
"""In ems: the widest gap before a subscript or a raised minus sign."""
EXPONENT_GAP = 0.5
"""In ems: the widest gap before an exponent."""
SCRIPT_TOP = 0.4
"""In ems: the most that a subscript rises."""
SCRIPT_TAIL_TOP = 0.42
"""In ems: the same for what follows hard on a subscript."""
SCRIPT_DROP = 0.035
"""In ems: the least drop of a subscript."""
SHALLOW_SCRIPT_TOP = 0.35
"""In ems: the most that a subscript rises if it is hardly lowered."""
SHALLOW_SCRIPT_LIFT = 0.02
"""In ems: how far over the baseline such a subscript may end."""
SHALLOW_SCRIPT_WIDTH = 0.15
"""In ems: the least width of such a subscript."""
SCRIPT_RISE = 0.2
"""In ems: the least that the foot of an exponent stands over the baseline."""
SIGN_RISE = 0.42
"""In ems: the same for an exponent's sign."""
EXPONENT_WIDTH = 0.12
"""In ems: a narrower raised mark is a prime."""
EXPONENT_ASPECT = 1.15
"""Height over width: a rounder raised mark is a degree sign."""
MINUS_ASPECT = 2.5
"""Width over height: a raised minus sign is flatter."""
SCRIPT_X_HEIGHT = 0.36
"""In ems: a lower script is in small letters."""
ROUND_SCRIPT_X_HEIGHT = 0.47
"""In ems: the same for letters that are shaped like their capitals."""
COMMA_WIDTH = 0.22
"""In ems: the widest comma."""
COMMA_ROUNDNESS = 0.8
"""Width over height: a comma is narrower."""
COMMA_TOP = 0.19
"""In ems: the most that a comma rises."""
HANGING_COMMA_TOP = 0.23
"""In ems: the same for one that hangs low and has a space after it."""
COMMA_DROP = 0.1
"""In ems: the drop of a comma that hangs low."""
DOT_SIZE = 0.18
"""In ems: the largest multiplication dot."""
DOT_NARROWEST = 0.7
"""Width over height: such a dot is wider."""
DOT_WIDEST = 1.4
"""Width over height: such a dot is narrower."""
DOT_LOWEST = 0.13
"""In ems: the least that such a dot stands over the baseline."""
DOT_HIGHEST = 0.36
"""In ems: the most that it does."""

# Fractions and roots

BAR_WEIGHT = 0.15
"""In ems: the heaviest bar of a fraction or root."""
BAR_LENGTH = 0.3
"""In ems: the shortest bar of a fraction."""
TERM_GAP = 0.5
"""In ems: the widest clear space from a bar to its term."""
NUMERATOR_REACH = 1.25
"""In ems: how far over a bar the middle of a numerator's blob may be."""
HOOK_HEIGHT = 0.85
"""In ems: the least height of a root sign."""
HOOK_WIDTH = 0.3
"""In ems: the least width of a root sign."""
ROOT_BAR_LENGTH = 0.4
"""In ems: the shortest bar of a root."""
