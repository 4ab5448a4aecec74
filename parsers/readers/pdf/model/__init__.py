"""The types that the stages of the PDF reader hand to each other."""
