"""Fills fields from the places that a format's mapping gives them. Each kind of value is read in one way."""

import re
from collections.abc import Callable, Iterable, Sequence
from typing import Any, TypeVar

from ..fields import DATE, LONG_TEXT, NUMBER, Field, Single
from ..record import Record, record_with
from . import values

Place = TypeVar("Place")

_BY_KIND: dict[str, Callable[[str], Single | None]] = {NUMBER.name: values.number, DATE.name: values.day}
_BY_NAME: dict[str, Callable[[str], Single | tuple[str, ...] | None]] = {
    "year": values.year,
    "pages": values.pages,
    "isbn": values.isbns,
    "cancelled_isbn": values.isbns,
    "dewey": values.dewey,
    "lccn": values.lccn,
    "language": values.languages,
}


def apart(field: Field, text: str, separators: str = ";") -> list[str]:
    """The values of a field in a text, for a format that has one text for all of them."""
    if not field.repeats or field.kind == LONG_TEXT or field.name in _BY_NAME:
        return [text]
    return [part.strip() for part in re.split(separators, text)]


def record_of(
    places: Iterable[tuple[Field, Sequence[Place]]],
    texts: Callable[[Field, Sequence[Place]], Iterable[str]],
    **attributes: Any,
) -> Record:
    """`texts` gives the clean texts at a field's places. `attributes` stand where those have nothing."""
    further = []
    for field, own_places in places:
        read = _BY_NAME.get(field.name) or _BY_KIND.get(field.kind.name)
        found: list[Single] = []
        for text in texts(field, own_places):
            if text and (value := read(text) if read else text) is not None:
                found += value if isinstance(value, tuple) else (value,)
                if not field.repeats:
                    break
        if not found:
            continue
        whole = tuple(dict.fromkeys(found)) if field.repeats else found[0]
        if field.attribute:
            attributes[field.attribute] = whole
        else:
            further.append((field, whole))
    return record_with(attributes, further)
