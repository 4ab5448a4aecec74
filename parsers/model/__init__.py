"""The types that the stages hand to each other: numbers, units, formulas, the Document and the Calculation."""
