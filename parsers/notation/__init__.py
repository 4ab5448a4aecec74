"""A line of text in; its tokens, formulas, chains and the parts of its labels out."""
