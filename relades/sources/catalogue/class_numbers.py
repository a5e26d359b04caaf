"""Ranges of class numbers, in the order of a shelf: "the 600s", "940 to 949.9", "PR4000-PR4999"."""

import re
from typing import NamedTuple

from ...records.conventions import pattern

Place = tuple[str, str]
"""A class's letters, and its number in a form that sorts as text."""

_CLASS = re.compile(r"([A-Z]{0,3}) ?(?:(\d{1,4})(\.\d+)?)?")
_AFTER_A_PREFIX = re.compile(r"(?:[A-Z]+\.? )?(\d{3})(\.\d+)?(?!\d)")  # "REF 598.97"
_LAST = "~"


class Range(NamedTuple):
    first: Place
    beyond: Place

    def has(self, class_number: str) -> bool:
        text = class_number.upper()
        if not self.first[0]:
            dewey = _AFTER_A_PREFIX.match(text)
            return bool(dewey and self.first <= ("", dewey[1].zfill(4) + (dewey[2] or "")) < self.beyond)
        found = _CLASS.match(text)
        return bool(found and found[2] and self.first <= _place(found) < self.beyond)


def _place(found: re.Match[str]) -> Place:
    return found[1], (found[2].zfill(4) + (found[3] or "") if found[2] else "")


def _between(first: str, last: str) -> Range | None:
    """The last class counts with all that is within it. It may leave out the letters of the first."""
    low, high = _CLASS.fullmatch(first), _CLASS.fullmatch(last)
    if not low or not high or not (low[1] or (len(low[2] or "") == len(high[2] or "") == 3 and not high[1])):
        return None
    letters, number = _place(high)
    end = (letters or low[1], number + _LAST) if number else (letters + _LAST, "")
    return Range(_place(low), end) if _place(low) < end else None


def range_of(text: str) -> Range | None:
    if found := pattern("classes", "round").fullmatch(text):
        start = found[1]
        return _between(start, start[0] + "99" if start[1] == "0" else start[:2] + "9")
    found = pattern("classes", "span").fullmatch(text)
    return _between(found[1].upper(), found[2].upper()) if found else None
