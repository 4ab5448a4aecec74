"""PDF pages, from glyphs and drawn paths to blocks of linear text. The entry point is `reader.read_pdf`.

The distances, sizes and counts by which each stage decides are named in its `tolerances`.
"""
