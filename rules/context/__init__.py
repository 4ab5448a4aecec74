"""A value in; what it is about out: its part, its fastener, and whether it stands in a summary."""
