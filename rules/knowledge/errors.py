"""What can go wrong while judging."""


class PackError(Exception):
    """A pack cannot be used. The message names the file and the key."""


class EvaluationError(Exception):
    """A formula has no value. The message says why, as the reason of an unchecked entry."""
