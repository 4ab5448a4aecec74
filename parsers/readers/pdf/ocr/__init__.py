"""A picture of a page in; the same marks that a page of text gives out."""
