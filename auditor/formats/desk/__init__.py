"""The package as the review desk shows it: its pages, or its lines and cells, with a mark on each value."""
