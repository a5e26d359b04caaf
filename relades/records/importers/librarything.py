"""LibraryThing's JSON export, in which a list may also come as an object with numbered keys."""

from typing import Any

from ..record import AUTHOR, Record
from . import people, values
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
    numbers = [*_list(book.get("isbn")), *_list(book.get("originalisbn"))]
    classes = (_text(code) for key in ("lcc", "ddc") for code in _list((book.get(key) or {}).get("code")))
    return Record(
        id=_text(book["books_id"]),
        type="book",
        title=_text(book.get("title")),
        people=people.without_repeats(credited),
        subjects=subjects,
        subject_people=people.among(subjects),
        genres=distinct(map(_text, _list(book.get("genre")))),
        year=values.year(_text(book.get("date"))),
        publisher=values.publisher_in(_text(book.get("publication"))),
        series=joined(map(_text, _list(book.get("series")))),
        language=values.languages(";".join(map(_text, _list(book.get("language"))))),
        pages=values.pages(_text(book.get("pages"))) or values.pages(_text(book.get("publication"))),
        isbns=distinct(isbn for number in numbers for isbn in values.isbns(_text(number))),
        call_number=next(filter(None, classes), None),
    )
