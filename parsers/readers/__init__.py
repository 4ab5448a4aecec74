"""A file's bytes in; a Document out: blocks of linear text in reading order. `dispatch` chooses the reader."""
