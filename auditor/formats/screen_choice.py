"""Chooses the screen that suits a stream."""

import os
import sys
from typing import IO

from auditor.formats.screen import Screen


def screen_for(file: IO[str] | None = None) -> Screen:
    """rich is imported only for a console, or where the environment asks for a width or for colour."""
    file = file or sys.stdout
    if file.isatty() or (file is sys.stdout and {"COLUMNS", "FORCE_COLOR"} & set(os.environ)):
        from auditor.formats.console import ConsoleScreen

        return ConsoleScreen(file)
    return Screen(file)
