"""Pieces of text and drawn lines in; formulas in the linear notation out."""
