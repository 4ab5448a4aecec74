"""The tolerances by which glyphs and paths become pieces of text, lines and drawings.

An em is the font size of the glyph in question.
"""

# What is visible

WHITE = 250
"""In shades of 255: a colour that is lighter in red, green and blue is white."""
SMALLEST_TYPE = 0.5
"""In points: smaller text is not read."""
SLANT = 0.05
"""Rise over run: text that slopes more is neither level nor upright."""
FAINTEST = 12
"""In shades of 255: text that changes its ground by no more is not seen."""
FAINT_INK = 128
"""In shades of 255: text that is less opaque may not be seen."""
SOLID = 0.6
"""A share of its box: a shape that fills more may be a patch."""
INK_MIDDLE = 0.3
"""In ems: how far over the baseline a patch must lie to cover text."""
PROBE_SCALE = 2
"""Pixels to the point, at which a page is rendered to learn what shows."""
PROBE_SIDE = 3000
"""In pixels: the longest side of that picture."""
PROBE_MARGIN = 2
"""In points: how far that picture extends beyond the text in question."""
PROBES = 6
"""A count: the most such pictures of a page. Text that lies on more layers of other text is taken to show."""
NARROW_GLYPH = 3
"""In pixels: a glyph that is no wider has no middle apart from its edges."""

# Form fields and text boxes

MARKUP_DRIFT = 0.7
"""In ems: how far such text may be off the line that it fills in."""
MARKUP_TYPE = 10
"""In points: its size, where the file leaves drawing it to the viewer."""
LETTER_WIDTH = 0.6
"""In ems: the room that each of its characters is then given."""

# Glyphs into pieces

SAME_BASELINE = 0.03
"""In ems: glyphs whose baselines differ more are in different pieces."""
SAME_WIDTH = 0.04
"""In ems: glyphs whose widths differ more are different letters."""
KERN = 0.4
"""In ems: the furthest that a glyph reaches back over the one before."""
NARROWEST_SPACE = 0.02
"""In ems: a typed space that leaves less of a gap is dropped."""
WORD_GAP = 0.11
"""In ems: the gap that ends a piece where no space is typed."""
OBJECT_GAP = 0.45
"""In ems: the gap that ends a piece between two text objects."""
SPACED_GAP = 0.75
"""In ems: the gap that ends a piece even where a space is typed."""

# Digits that a font raises or lowers by itself

SCRIPT_WIDTH = 0.42
"""In ems: such a digit is narrower."""
SCRIPT_HEIGHT = 0.1
"""In ems: ink that is lower says nothing."""
SCRIPT_RISE = 0.22
"""In ems: the least that a raised digit's foot stands over the baseline."""
SCRIPT_DROP = 0.05
"""In ems: the least that a lowered digit's foot hangs under the baseline."""
SCRIPT_TOP = 0.36
"""In ems: the most that a lowered digit rises over the baseline."""

# Fonts without a map to Unicode

PROSE_LETTERS = 8
"""A count: the fewest small letters that show whether codes spell words."""
FEWEST_VOWELS = 0.25
"""A share of the small letters: prose has more vowels."""
MOST_VOWELS = 0.55
"""A share of the small letters: prose has fewer vowels."""

# Lines

HAIR = 0.3
"""In points: a distance too small to be meant."""
LINE_WEIGHT = 2.6
"""In points: the heaviest line that is not a filled area."""
LINE_ASPECT = 1.5
"""Length over weight: a line is more slender."""
SHORTEST_STROKE = 2
"""In points: a shorter stretch of a stroked path is no line."""
SHORTEST_UPRIGHT = 6
"""In points: a thin filled shape that is taller is a line, and no sign."""
LINE_SLOPE = 0.035
"""Rise over run: how much a line that was drawn by hand may slope."""
LINE_DRIFT = 2
"""In points: the most that such a slope may come to."""
RECTANGLE_POINTS = 5
"""A count: the points of a closed rectangle."""
BORDER_POINTS = 24
"""A count: the most points in the outline of a filled border."""
SIGN_WIDTH = 30
"""In points: the widest path that may be an operator or a bracket."""

# Brackets

STRETCHED = 1.15
"""In ems: a taller bracket stands by its ink, and not on a baseline."""
BRACKET_HEIGHT = 0.85
"""In ems: the least height of a bracket that has no character."""
BRACKET_ASPECT = 2.4
"""Height over width: such a bracket is more slender."""
STROKED_BRACKET_ASPECT = 2.5
"""Height over width: the same for a bracket that is a stroked path."""
NARROWEST_BRACKET = 0.5
"""In points: a narrower stroked path is a line."""
WIDEST_BRACKET = 8
"""In points: a wider stroked path is no bracket."""
UPRIGHT_BAR_WIDTH = 1.2
"""In points: a narrower glyph is a plain bar."""
STROKE_PLAY = 0.15
"""A share of a bracket's width: its stroke is in the same place at two heights that differ less."""
BRACE_POINT = 0.2
"""A share of a bracket's width: the point of a brace stands out further."""
STRAIGHT_BACK = 0.03
"""A share of a bracket's width: the back of a square bracket bends less."""
SERIF_REACH = 0.45
"""A share of a bracket's width: the middle of a square bracket's end is nearer to its back."""

# Root signs that are drawn in one path with their bar

ROOT_HEIGHT = 4
"""In points: the lowest such sign."""
ROOT_WIDTH = 8
"""In points: the narrowest such sign."""
ROOT_TOP = 0.5
"""In points: a point this near to the top is on the bar's upper edge."""
BAR_WEIGHT = 1.6
"""In points: the heaviest bar."""
BAR_SHARE = 0.15
"""A share of the sign's height: the heaviest bar of a small one."""
BAR_LENGTH = 2.5
"""In points: the shortest bar."""
HOOK_WIDTH = 2
"""In points: the narrowest hook."""
HOOK_ASPECT = 1.5
"""Width over height: the widest hook."""
HOOK_STROKE = 1.5
"""In points: the heaviest stroke of a hook."""
