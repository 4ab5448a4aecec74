"""A page of a PDF file in; its marks out: pieces of text, lines, drawings and pictures."""
