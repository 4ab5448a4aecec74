"""Dimensions and conversions."""
