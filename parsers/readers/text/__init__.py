"""Readers of plain text, Markdown, CSV, HTML and TeX."""
