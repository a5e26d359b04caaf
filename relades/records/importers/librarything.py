"""LibraryThing's JSON export, in which a list may also come as an object with numbered keys."""

from collections.abc import Iterator, Sequence
from functools import partial
from typing import Any

from ..fields import Field
from ..mappings import mapping
from ..record import AUTHOR, Record
from . import mapped, people, unforeseen, values
from .values import distinct, joined

# What has a reader of its own, or only repeats another key or codes it.
_READ_BY_CODE = {"books_id", "title", "authors", "primaryauthor", "primaryauthorrole", "secondaryauthor"}
_READ_BY_CODE |= {"secondaryauthorroles", "subject", "series", "language", "language_codeA", "genre_id"}
_READ_BY_CODE |= {"collections_idA", "originallanguage_codeA", "tagidA", "sortcharacter"}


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
            value = [each.get(key) for each in value] if isinstance(value, list) else (value or {}).get(key)
        yield from (values.without_markup(_text(each)) for each in _list(value))


def _unforeseen(book: dict[str, Any]) -> Iterator[tuple[str, Any]]:
    places = (path for _, paths in mapping("librarything").read for path in paths)
    read = _READ_BY_CODE.union(path.partition(".")[0] for path in places)
    yield from (pair for pair in book.items() if pair[0] not in read)
    if book.get("lcc") and isinstance(dewey := book.get("ddc"), dict):  # the call number is the other
        yield "ddc", dewey.get("code")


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
    return mapped.shelved(
        mapping("librarything").read,
        partial(_texts, book),
        unforeseen.of_json(_unforeseen(book)),
        {},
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
