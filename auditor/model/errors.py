"""The errors of the public API. Each message is complete, and fit to show to a user."""


class AuditError(Exception):
    """The audit could not be done as asked."""


class SettingsError(AuditError):
    """An option, or a settings, waivers, snapshot or pack file, is not valid."""


class UnreadableFileError(AuditError):
    """A file is missing, empty, damaged, locked, too large or of a kind that cannot be read."""

    def __init__(self, path: str, reason: str) -> None:
        super().__init__(path, reason)
        self.path = path
        self.reason = reason

    def __str__(self) -> str:
        return f"{self.path}: {self.reason}"
