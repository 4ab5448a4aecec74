"""PDF pages, from glyphs and drawn paths to blocks of linear text. The entry point is `reader.read_pdf`."""
