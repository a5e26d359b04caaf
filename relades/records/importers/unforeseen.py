"""Keeps the columns and keys that fill no field of the table, each typed by its values."""

import json
import re
from collections.abc import Iterable, Iterator, Sequence
from typing import Any

from ..conventions import conventions
from ..fields import Field, Value
from ..own_fields import NO, YES, under
from . import days, values
from .values import clean

LONGEST_HEADING = 80  # characters of a value that is matched as a name, and not as a text
MOSTLY = 0.9  # the share of a column's values that must have a shape, for the column to have it
_NUMBER = re.compile(
    r"-?[$€£¥]? ?-?(?:0|[1-9][0-9]{0,8}|[1-9][0-9]{0,2}(?:,[0-9]{3})+)(?:[.,][0-9]+)? ?[$€£%]?"
)

Kept = tuple[Field, Value]


def _flag(text: str) -> str | None:
    flags = conventions()["flags"]
    return YES if text.lower() in flags["yes"] else NO if text.lower() in flags["no"] else None


def _in_shape(shape: str, text: str, day_first: bool | None = None) -> Value | None:
    match shape:
        case "number":
            amount = values.number(text.lstrip("-")) if _NUMBER.fullmatch(text) else None
            return -amount if amount and text.startswith("-") else amount
        case "date":
            return days.day(text, day_first) if days.is_a_date(text) else None
        case "flag":
            return _flag(text)
    return text if shape == "text" or len(text) <= LONGEST_HEADING else None


def shape_of(texts: Sequence[str]) -> str:
    for shape in ("number", "date", "flag"):
        if texts and sum(_in_shape(shape, text) is not None for text in texts) >= MOSTLY * len(texts):
            return shape
    return "text" if any(len(text) > LONGEST_HEADING for text in texts) else ""


def kept(heading: str, text: str, shape: str | None = None, day_first: bool | None = None) -> Kept:
    """A clean text in its column's shape, or else in its own. One that does not fit stays text."""
    shape = shape_of([text]) if shape is None else shape
    value = _in_shape(shape, text, day_first)
    return (under(heading, "text"), text) if value is None else (under(heading, shape), value)


def of_texts(pairs: Iterable[tuple[str, str]]) -> Iterator[Kept]:
    """For a format in which each record has keys of its own. Only its text is alike in all of them."""
    return ((under(clean(heading), "text"), text) for heading, text in pairs if text)


def _as_text(value: Any) -> str:
    if isinstance(value, bool):
        return YES if value else NO
    return clean(json.dumps(value, ensure_ascii=False) if isinstance(value, dict | list) else str(value))


def of_json(pairs: Iterable[tuple[str, Any]]) -> Iterator[Kept]:
    """JSON has types of its own. Objects within objects are kept as their JSON."""
    for name, value in pairs:
        if value in (None, "", [], {}) or not (text := _as_text(value)):
            continue
        heading = clean(name)
        items = values.distinct(map(_as_text, value)) if isinstance(value, list) else ()
        if items and len(items) < 1000 and max(map(len, items)) <= LONGEST_HEADING:
            yield under(heading, "list"), items
        else:
            yield kept(heading, text, None if not isinstance(value, str) or days.is_a_date(text) else "text")
