"""The tolerances of the rules: when two values differ, and how far a rule looks for evidence."""

# Shares of the right value, in every family.

SAME_FIGURE = 0.025
"""One size, load or ratio that is rounded, or given in other units, stays within this."""
SAME_UNIT_FIGURE = 0.005
"""The same, for two sizes in one unit."""
SAME_RESULT = 0.02
"""Two workings of one result stay within this."""
EXACT_MATCH = 0.003
"""A number this close to a known one is that one, and not near it by chance."""
OTHER_QUANTITY_FACTOR = 2
"""A value that is off by this factor, either way, may be of something else."""

# Distances, in statements.

SAME_PART_REACH = 3
"""Values this close together are listed for one part."""
PAIRED_STRENGTH_REACH = 4
"""From a yield strength to the tensile strength that goes with it."""
INPUTS_BELOW_REACH = 6
"""From a result down to the inputs that are listed under it."""
CAPTION_REACH = 8
"""From a material's or a shape's name, a plot or a remark to a value that it is about."""
SHAPE_REACH = 14
"""From a shape's name to a property of it."""
ALLOWABLE_INPUT_REACH = 30
"""From an allowable up to the strength that it may come from."""
REUSED_LETTER_REACH = 40
"""Between two meanings of a symbol that a reader could confuse."""
FACTOR_USE_REACH = 200
"""From a declared factor down to the values that should use it."""

# Lengths, in characters.

SHORT_TEXT_LENGTH = 40
"""A name, note or title that is short enough to be about one thing, or to be quoted."""
TITLE_LENGTH = 90
"""Anything longer is a sentence, and not a title."""
LEAD_LENGTH = 30
"""How far before a number or a line's text the words that introduce it may stand."""
MATERIAL_LEAD_LENGTH = 24
"""How far before a strength in a sentence the words that qualify it may begin."""
RATING_TRAIL_LENGTH = 25
"""How far after a rating the thing that it is of may be named."""
ABBREVIATION_LENGTH = 4
"""A label in capitals that is no longer than this is an abbreviation."""
MENTION_CONTEXT_LENGTH = 120
"""How much on each side of a material's name may say what it is for."""
DECLARATION_LINE_LENGTH = 200
"""How much of a line is searched for the declaration of a material."""
STRENGTH_SENTENCE_LENGTH = 1000
"""How much of a passage is searched for strengths."""
SUMMARY_SENTENCE_LENGTH = 2000
"""How much of a summary's passage is searched for figures."""
PARAGRAPH_LENGTH = 4000
"""How much of a paragraph is cut into sentences."""

# Lengths, in words.

PHRASE_WORDS = 3
"""A part's name, or what qualifies a name or a rating."""
SUMMARY_LABEL_WORDS = 4
"""The label by which a summary's sentence speaks of a result."""
DESCRIPTION_WORDS = 5
"""What follows a size and says what it is of."""
LABEL_WORDS = 6
"""Anything longer is a sentence, and not a label."""
SUMMARY_LEAD_TOKENS = 8
"""What stands before a figure in a summary and may name it."""
MATERIAL_NAME_WORDS = 10
"""A material's name."""

# Consistency.

TITLE_BLOCKS = 80
"""Blocks at the start of a package in which its title and rating plate are looked for."""
BARE_SECTION_LINES = 3
"""A section with no values and no more lines than this only heads the next."""
TEMPLATE_LABELS = 5
"""Two sections with so many labels in common are one calculation made for two items."""
MIN_LEGEND_BANDS = 6
"""Evenly spaced numbers that make a plot's legend."""
LEGEND_BLOCKS = 24
"""Blocks over which a legend may be spread."""
LEGEND_LEAD = 3
"""Blocks or values above a legend, and stray numbers at its start, that belong to the plot."""
LEGEND_TRAIL = 8
"""Blocks below a legend that belong to the plot."""
LEGEND_STEP_RANGE = (0.55, 1.45)
"""Of a legend's first step: the others, as their rounding leaves them."""
BELOW_PEAK_SHARE = 0.95
"""Of a plot's peak: a stress below this is not the peak."""
LAST_DIGIT_SHARE = 0.999
"""Of a step of its last digit: how far a summary's figure may have been cut short."""

# Materials, as ratios to the published value.

SAME_STRENGTH = 1.02
"""36 ksi is also published as 250 MPa, and 70 ksi as 490."""
OTHER_STRENGTH = 1.04
"""Two strengths for one material that are further apart than this disagree."""
HANDBOOK_SCATTER = 1.1
"""How far handbooks differ on a typical value."""
LOW_STRENGTH = 0.9
"""A strength below this is lower than it need be."""
ABSURD_STRENGTH = 0.4
"""A strength below this is a slip, and not caution."""
MAX_TESTED_STRENGTH = 1.6
"""The most that a test certificate may show."""
MAX_YIELD_OVER_TENSILE = 4
"""Beyond this, the two are in different units or of different things."""
STRESS_AREA_RANGE = (0.97, 1.02)
"""From this share of a thread's root area to this of its stress area."""
MAX_SHANK_SHARE = 0.8
"""Some codes take the stress area as a share of the shank's, from 0.75 to this."""
PITCH_SLACK = 0.015
"""As a share of a standard pitch: how far a printed one may be from it."""
OTHER_THREAD_SLACK = 0.007
"""As a share of another thread's stress area: an area this close was taken from its row."""

# Materials, in absolute values.

MIN_STRENGTH = 15e6
"""In pascals: no metal is weaker."""
MIN_STEEL_STRENGTH = 70e6
"""In pascals: no steel is weaker."""
MAX_STRENGTH = 3e9
"""In pascals: no structural metal is stronger."""
ORDINARY_STRENGTHS = (150e6, 1.3e9)
"""In pascals: where a strength must fall for another unit to be suggested."""
MODULUS_SHIFTS = range(-9, 10)
"""Powers of ten by which a modulus may have been misprinted."""
STEEL_YIELD_RANGE = (200e6, 1.2e9)
"""In pascals: a yield strength that shows the material to be steel."""
MAX_THREADS_PER_INCH = 80
"""A larger number is no count of threads."""
MAX_PITCH = 6e-3
"""In metres: a larger "pitch" is the spacing of the bolts."""

# Mechanics, as shares of the right value or ratios to it.

SAME_FORMULA_SLACK = 0.021
"""0.7 for 0.707, and 0.05 d⁴ for π d⁴/64, are the same formula."""
THIN_WALL_SLACK = 0.06
"""How far a thin-wall formula for a tube may be from the exact one."""
COUNT_SLACK = 0.011
"""A result this close to a count times the formula's is for that many parts."""
PROPORTION_SLACK = 1e-6
"""Two formulas whose ratio moves less when their inputs change are proportional."""
PRESS_FIT = 1.005
"""A pin that is larger than its hole by no more than this may be pressed in."""
SHAPE_PROPERTY_SLACK = 0.03
"""How far a printed property may be from the table's."""
OTHER_SHAPE_SLACK = 0.002
"""A property this close to another row or column of the table was taken from it."""
AMBIGUOUS_PROPERTY_RANGE = (0.6, 1.7)
"""Outside these, an area, a depth or a weight is of something else."""
SHAPE_PROPERTY_RANGE = (0.4, 2.5)
"""Outside these, any property is of another part."""
DECADE_SLACK = 0.005
"""In powers of ten: a ratio this close to a whole one is a misplaced point."""

# Units and verdicts, as shares of the right value or ratios to it.

TRUE_CONVERSION_SLACK = 0.0025
"""A result this close was converted with the exact factor."""
STATED_FACTOR_SLACK = 0.3
"""A stated factor that is further off is no conversion of these units."""
CELL_CONVERSION_RANGE = (0.85, 1.15)
"""A number in a cell's formula that is in this range was meant for the conversion."""
MAX_EXCESS_IN_PER_CENT = 3
"""A larger excess of demand over capacity is not told in per cent."""

# Limits on what a finding lists.

MAX_NAMED = 3
"""Other checks or cells that a message names."""
MAX_SEPARATE_SHORTFALLS = 5
"""Checks short of one factor that get a finding of their own."""
MAX_UNDEFINED_SYMBOLS = 4
"""With more, it is the reading that is at fault, and none is reported."""
MAX_CELLS_LISTED = 8
"""Cells that are listed, or tried as the cause."""
MAX_PAGES_LISTED = 12
"""Unread pages that are listed."""

# Limits on work.

MAX_COMPARED = 200
"""Values or mentions of one sort that are compared with each other."""
MAX_SUMMARY_ITEMS = 100
"""Sentences, rows or loads that are compared between a summary and the body."""
MAX_SECTION_VALUES = 80
"""Values of a section that show what kind of calculation it is."""
MAX_FORMULA_NODES = 60
"""Nodes in the largest formula that is compared with a textbook's."""
MAX_CLAIMS = 40
"""Ratings, declared factors or numbers of a legend that are looked at."""
MAX_SIZES_FOR_MENTION = 40
"""Sizes in the calculation that one in the text may be of."""
MAX_RIVAL_SIZES = 30
"""Sizes on each side that one is compared with."""
MAX_MENTIONS = 20
"""Materials that are read from one line, or for one part."""
MAX_SHAPES_ON_LINE = 12
"""Shapes that are read from one line."""
MAX_NAMED_LENGTHS = 12
"""Nearby values that the numbers in a formula may stand for."""
MAX_NEAREST = 6
"""Nearby values, sizes or lines that are tried as evidence."""
MAX_FORMULA_INPUTS = 5
"""Inputs of a formula that is compared with a textbook's."""
MAX_MULTIPLIERS = 4
"""Numbers of a formula that are tried as counts."""
MAX_FASTENERS = 48
"""Fasteners that one area may be of."""

# Statics.

SAME_TRIGONOMETRY = 0.002
"""Relative: how closely a function in a formula must give the sine, cosine or tangent of its angle."""
NOTABLE_CORRECTION = 0.02
"""Relative: a wrong form that comes nearer than this to the right one is not told from it."""
VANISHED = 1e-6
"""Relative to a result: what is left of it when it has gone to nothing."""
MAX_ROLE_DEPTH = 5
"""Steps back through which a force keeps its direction."""
STALE_RANGE = (0.5, 2.0)
"""The ratio of an outdated number to the present one."""
STALE_SLACK = 0.006
"""Relative: a number this near to a value of the package, or to a simple outcome of two, is accounted for."""
MAX_STALE_PARTS = 30
"""Values above a formula that are combined in pairs to account for one of its numbers."""
MAX_DECLARED_FACTOR = 5
"""A larger number is no factor on a load."""
MAX_FACTORS_COMBINED = 6
"""Declared factors whose products are tried against a value without working."""
REVISION_SUBJECT_WORDS = 8
"""Words before a verb of change that may name what was changed."""
WELD_LINE_SLACK = 0.05
"""Relative: by how much a weld's property may exceed its pattern's, as it does when the corners are counted."""
NOTABLE_ANGLE = 0.2
"""In radians: a sling that is nearer than this to an axis is as good as along it."""
MIN_STRAYS = 3
"""Formulas with numbers of no known origin that any package may have."""
STRAY_SHARE = 0.2
"""Of the formulas in numbers alone: more than this with such numbers are the author's habit."""
MAX_ALLOWANCE = 0.45
"""A smaller factor gives what is added to a load, and a larger one below 1 what is left of a rating."""
