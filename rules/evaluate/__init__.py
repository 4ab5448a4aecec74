"""A bound formula in; its value out, as an interval with a dimension."""
