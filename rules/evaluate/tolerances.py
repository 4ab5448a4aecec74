"""The tolerances of evaluation: how far a printed number may be from the true one."""

# Shares of the true value.

SLIGHT = 0.01
"""A gap below this is never more than `info`."""
NOTABLE = 0.02
"""A gap above this that only the rounding of inputs explains is remarked on."""
WIDEST = 0.05
"""Rounding of inputs is not accepted as the reason for a gap above this."""
APPROXIMATE = 0.025
"""The allowance on each side of a result that is printed after "≈"."""
CELL_SLACK = 0.0025
"""A cell may have the exact constant where the formula beside it has 0.707 or 2.2."""
FLOAT_NOISE = 1e-9
"""The allowance for floating-point rounding."""

# Absolute values.

CELL_ZERO = 1e-12
"""Two stored values that differ by less are the same, however small they are."""
TINY = 1e-300
"""Stands in for zero where zero itself cannot be used."""

# Of a number as it is printed.

PRECISE_DIGITS = 3
"""With this many significant digits, a number may have been rounded or cut short."""
ROUND_RESULT_STEPS = 1000
"""In steps of its last digit: from this size, a result's trailing zero may come from rounding."""
INPUT_HALF_STEP = 0.4999
"""In steps of an input's last digit. Just short of half, or 0.88 and 0.89 would meet."""
SHOP_STEP = 0.01
"""In inches: the coarsest last digit of a decimal that may stand for a shop fraction."""
FINE_SHOP_STEP = 0.005
"""In inches: with a last digit no coarser than this, the fraction may be in 64ths."""
LEAST_AMOUNT = 10
"""A plain number from which `+ 10 %` adds a share of it. A smaller one may be a factor, to which it adds 0.1."""
DECIMAL_PLACES = range(-3, 5)
"""A second argument of `round` in this range counts decimals, and is not a step."""

# Limits on work and on length.

MAX_EVALUATION_STEPS = 200_000
"""Nodes visited for one formula."""
MAX_RANGE_LENGTH = 1000
"""Values of one range variable."""
MAX_QUOTED_FORMULA = 160
"""Characters of a cell's formula that a finding quotes."""
