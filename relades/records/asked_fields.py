"""The fields that a question asks to see of each record, as in "books with their page counts"."""

from .record import SEVERAL, Record

_HELD_AS = {"subject": "subjects", "genre": "genres", "isbn": "isbns", "kind": "type"}
_HEADINGS = {"isbn": "ISBN", "url": "Link", "kind": "Type"}


def heading(field: str) -> str:
    return _HEADINGS.get(field) or field.replace("_", " ").capitalize()


def value(record: Record, field: str) -> object:
    """What a record has under one of the library domain's relations."""
    found = getattr(record, _HELD_AS.get(field, field), record.names(field))
    return SEVERAL.join(found) if isinstance(found, tuple) else found
