"""Conclusions that the numbers do not bear out."""
