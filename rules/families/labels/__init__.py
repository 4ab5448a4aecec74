"""Names that say something other than their numbers."""
