"""A Document in; a Calculation out. Decides which text is a value, a formula, a label or a check."""
