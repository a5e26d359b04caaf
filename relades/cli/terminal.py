"""The width of the terminal. shutil would say the same, but brings three compression modules with it."""

import os


def terminal_columns(otherwise: int) -> int:
    try:
        if (chosen := os.environ.get("COLUMNS", "")).isdecimal() and int(chosen):
            return int(chosen)
        return os.get_terminal_size(1).columns or otherwise
    except (OSError, ValueError):
        return otherwise
