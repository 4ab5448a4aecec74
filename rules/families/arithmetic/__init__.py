"""Results that do not follow from their formulas."""
