"""Days as numbers that sort as the calendar does: 4 March 2021 is 20210304, and an unknown part is 00."""

import re

YEAR, MONTH = 10_000, 100
LAST_DAY, LAST_OF_YEAR = 31, 1231


def day_number(written: str) -> int:
    """From "2021-03-04", "2021-03" or "2021"."""
    year, month, day = [*map(int, re.split("(?<=.)-", written)), 0, 0][:3]
    return year * YEAR + month * MONTH + day


def day_text(number: int) -> str:
    year, rest = divmod(number, YEAR)
    return "-".join([str(year), *(f"{part:02}" for part in divmod(rest, MONTH) if part)])
