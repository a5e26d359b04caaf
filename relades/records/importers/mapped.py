"""Fills fields from the places that a format's mapping gives them. Each kind of value is read in one way."""

import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Any, TypeVar

from ..fields import DATE, DAY, LONG_TEXT, NUMBER, Field, Single, Value
from ..record import Record, field_table, record_with
from . import days, shelves, values

Place = TypeVar("Place")

_BY_KIND: dict[str, Callable[[str], Single | None]] = {
    NUMBER.name: values.number,
    DATE.name: values.day,
    DAY.name: days.day,
}
_BY_NAME: dict[str, Callable[[str], Single | tuple[str, ...] | None]] = {
    "year": values.year,
    "pages": values.pages,
    "isbn": values.isbns,
    "cancelled_isbn": values.isbns,
    "dewey": values.dewey,
    "lccn": values.lccn,
    "language": values.languages,
    "doi": shelves.doi,
    "issn": shelves.issns,
    "page_range": shelves.page_range,
    "volume": shelves.whole,
    "issue": shelves.whole,
    "edition": shelves.whole,
    "rating": shelves.rating,
    "owned_copies": shelves.copies,
    "reading_status": shelves.status,
}


def can_read(field: Field, text: str) -> bool:
    read = _BY_NAME.get(field.name) or _BY_KIND.get(field.kind.name)
    return not read or read(text) not in (None, ())


def apart(field: Field, text: str, separators: str = ";") -> list[str]:
    """The values of a field in a text, for a format that has one text for all of them."""
    if not field.repeats or field.kind == LONG_TEXT or field.name in _BY_NAME:
        return [text]
    return [part.strip() for part in re.split(separators, text)]


def _filled(
    places: Iterable[tuple[Field, Sequence[Place]]],
    texts: Callable[[Field, Sequence[Place]], Iterable[str]],
    attributes: dict[str, Any],
) -> list[tuple[Field, Value]]:
    """The further fields that the places fill. What they have for an attribute goes into `attributes`."""
    further: list[tuple[Field, Value]] = []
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
    return further


def record_of(
    places: Iterable[tuple[Field, Sequence[Place]]],
    texts: Callable[[Field, Sequence[Place]], Iterable[str]],
    **attributes: Any,
) -> Record:
    """`texts` gives the clean texts at a field's places. `attributes` stand where those have nothing."""
    return record_with(attributes, _filled(places, texts, attributes))


def shelved(
    places: Iterable[tuple[Field, Sequence[Place]]],
    texts: Callable[[Field, Sequence[Place]], Iterable[str]],
    own: Iterable[tuple[Field, Value]],
    told: Mapping[str, Value | None],
    **attributes: Any,
) -> Record:
    """`record_of` for a shelf or a bibliography. `told` are further fields that its reader has worked out."""
    further = {name: value for name, value in told.items() if value}
    further |= {field.name: value for field, value in _filled(places, texts, attributes)}
    shelves.complete(attributes, further)
    rows = field_table().further
    return record_with(attributes, [*((rows[n], value) for n, value in further.items()), *_merged(own)])


def _merged(own: Iterable[tuple[Field, Value]]) -> Iterable[tuple[Field, Value]]:
    """Two keys that differ only in case or punctuation fill one field."""
    found: dict[str, tuple[Field, Value]] = {}
    for field, value in own:
        first, earlier = found.setdefault(field.name, (field, value))
        if earlier != value and field.kind == LONG_TEXT:
            found[field.name] = first, f"{earlier}; {value}"
    return found.values()
