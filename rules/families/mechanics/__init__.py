"""Well-known formulas against their right form, tabulated shapes, and geometry that cannot be built."""
