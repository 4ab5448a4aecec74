"""Worksheets and notebooks in their own file formats."""
