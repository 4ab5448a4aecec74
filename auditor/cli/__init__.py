"""The command: arguments in; reports on the streams and in files, and an exit code, out."""

from auditor.cli.arguments import build_parser, main

__all__ = ["build_parser", "main"]
