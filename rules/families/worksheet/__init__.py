"""Faults that only a worksheet file or a notebook can show."""
