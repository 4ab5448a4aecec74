"""What could not be read or checked."""
