"""The error that every reader raises for a file it cannot use."""


class ReadError(Exception):
    """A file cannot be read. The message is the cause, in one line; the caller adds the file's name."""
