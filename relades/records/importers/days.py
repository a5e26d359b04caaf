"""Dates with their month and day, however people and spreadsheets write them."""

import re
from collections.abc import Iterable
from datetime import date

from ...base.text import words
from ..conventions import conventions
from . import values

_YEAR_LAST = re.compile(r"([0-9]{1,2})([-/.])([0-9]{1,2})\2([0-9]{4}|[0-9]{2})(?:[ T,]+[0-9]{1,2}:.*)?")
_YEAR_FIRST = re.compile(r"[0-9]{4}([-/.])[0-9]{1,2}(?:\1[0-9]{1,2}(?:[ T][0-9]{1,2}:.*)?|(?<=-..))")


def _month(word: str) -> int | None:
    months = enumerate(conventions()["months"], 1)
    return next((number for number, name in months if len(word) > 2 and name.startswith(word)), None)


def _in_full(year: str) -> int:
    """Two figures are the latest such year that has begun."""
    now = date.today().year
    return int(year) if len(year) > 2 else now - (now - int(year)) % 100


def _written(year: int, month: int, day: int | None) -> str | None:
    try:
        whole = date(year, month, 1 if day is None else day).isoformat()
    except ValueError:
        return None
    return whole if day else whole[:7]


def _spelt(text: str) -> str | None:
    """ "3 March 2021", "Mar 3rd, 2021", "3-Mar-21", "March 2021"."""
    parts = words(text[:40])
    months = list(filter(None, map(_month, parts)))
    figures = [found[1] for part in parts if (found := re.fullmatch(r"([0-9]{1,4})(?:[a-z]{2})?", part))]
    if len(months) != 1 or len(figures) not in (1, 2) or len(parts) > len(figures) + 2:
        return None
    *day, year = sorted(figures, key=lambda figure: len(figure) == 4)
    return _written(_in_full(year), months[0], int(day[0]) if day else None) if day or year[2:] else None


def day_comes_first(texts: Iterable[str]) -> bool | None:
    """Whether a column means the 3rd of April by 3/4/2021. None if nothing in it tells."""
    for found in filter(None, map(_YEAR_LAST.fullmatch, texts)):
        if found[2] == "." or max(int(found[1]), int(found[3])) > 12:
            return int(found[3]) <= 12
    return None


def is_ambiguous(text: str) -> bool:
    found = _YEAR_LAST.fullmatch(text)
    return bool(found and int(found[1]) != int(found[3]) and day_comes_first([text]) is None)


def is_a_date(text: str) -> bool:
    """Whether the whole of a text is a date with a month."""
    return bool(_YEAR_FIRST.fullmatch(text) or _YEAR_LAST.fullmatch(text) or _spelt(text)) and bool(day(text))


def day(text: str, day_first: bool | None = None) -> str | None:
    """A date as "2021-03-04", "2021-03" or "2021". Of one that is ambiguous, only the year is sure."""
    if not (found := _YEAR_LAST.fullmatch(text)):
        return _spelt(text) or values.day(text)
    year, ambiguous = _in_full(found[4]), is_ambiguous(text)
    if ambiguous and day_first is None:
        return str(year)
    first, second = int(found[1]), int(found[3])
    is_day_first = day_first if ambiguous else day_comes_first([text])
    return _written(year, second, first) if is_day_first else _written(year, first, second)
