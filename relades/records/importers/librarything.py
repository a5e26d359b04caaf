"""LibraryThing's JSON export, in which a list may also come as an object with numbered keys."""

from collections.abc import Iterator, Sequence
from functools import partial
from typing import Any

from ..fields import Field
from ..mappings import mapping
from ..record import AUTHOR, Record
from . import mapped, people, values
from .values import distinct, joined


def _list(value: Any) -> list[Any]:
    return (
        list(value.values())
        if isinstance(value, dict)
        else value
        if isinstance(value, list)
        else [value] * bool(value)
    )


def _text(value: Any) -> str:
    return values.clean(str(value or "").replace("\\'", "'"))


def _texts(book: dict[str, Any], _field: Field, paths: Sequence[str]) -> Iterator[str]:
    for path in paths:
        value: Any = book
        for key in path.split("."):
            value = (value or {}).get(key)
        yield from map(_text, _list(value))


def to_record(book: dict[str, Any]) -> Record:
    named = [
        (entry.get("lf") or entry.get("fl"), entry.get("role"))
        for entry in _list(book.get("authors"))
        if entry
    ]
    credited = [
        each
        for name, term in named or [(book.get("primaryauthor"), None)]
        for role in people.roles(_text(term)) or [AUTHOR]
        for each in people.person(_text(name), role)
    ]
    headings = (" -- ".join(map(_text, _list(parts))) for parts in _list(book.get("subject")))
    subjects = distinct([*headings, *map(_text, _list(book.get("tags")))])
    return mapped.record_of(
        mapping("librarything").read,
        partial(_texts, book),
        id=_text(book["books_id"]),
        type="book",
        title=_text(book.get("title")),
        people=people.without_repeats(credited),
        subjects=subjects,
        subject_people=people.among(subjects),
        publisher=values.publisher_in(_text(book.get("publication"))),
        series=joined(map(_text, _list(book.get("series")))),
        language=values.languages(";".join(map(_text, _list(book.get("language"))))),
    )
