"""What the numbers of a table show about each other: the relations of its columns, and its totals."""
