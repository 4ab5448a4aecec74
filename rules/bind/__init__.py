"""A formula with names in; the same formula with the values that they stand for out."""
