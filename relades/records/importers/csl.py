"""CSL-JSON, as Zotero, Pandoc and Crossref write it."""

from collections.abc import Iterator
from typing import Any

from ..record import Person, Record
from . import extension, people, values
from .values import distinct

ROLES = ("author", "editor", "translator", "illustrator", "curator", "compiler")
_OWN_KEYS = {"issued", "container-title", "publisher-place", "collection-title", "number-of-pages"}
_OWN_KEYS |= {"ISBN", "URL", "DOI"}
_OTHERS_KEYS = {"authors", "year", "pages", "subjects"}  # of plain objects, which may have an ISBN too


def looks_like(item: dict[str, Any]) -> bool:
    named = any(
        isinstance(name, dict)
        for role in ROLES
        if isinstance(names := item.get(role), list)
        for name in names
    )
    keyed = "type" in item and not _OWN_KEYS.isdisjoint(item) and _OTHERS_KEYS.isdisjoint(item)
    return named or keyed or isinstance(item.get("custom"), dict)


def _text(value: Any) -> str:
    value = value[0] if isinstance(value, list) and value else value
    if isinstance(value, dict):
        raise TypeError(value)
    return values.clean(str(value)) if value else ""


def _names(value: Any) -> list[Any]:
    if isinstance(value, str):
        return list(people.split_names(value, "unknown"))
    return [value] if isinstance(value, dict) else value or []


def _people(item: dict[str, Any]) -> Iterator[Person]:
    for role, name in ((own, name) for own in ROLES for name in _names(item.get(own))):
        if isinstance(name, str):
            yield from people.person(name, role)
            continue
        family = " ".join(
            filter(None, (_text(name.get(part)) for part in ("non-dropping-particle", "family")))
        )
        given = " ".join(filter(None, (_text(name.get(part)) for part in ("given", "dropping-particle"))))
        whole = _text(name.get("literal") or name.get("name")) or ", ".join(
            filter(None, [family, given, _text(name.get("suffix"))])
        )
        yield from [Person(whole, role)] if whole else ()


def date(item: dict[str, Any]) -> str:
    """When an item was issued, as it is written."""
    issued = item.get("issued") or item.get("year")
    if not isinstance(issued, dict):
        return _text(issued)
    first = next(iter(issued.get("date-parts") or ()), None)
    return _text(first or issued.get("raw") or issued.get("literal"))


def to_record(item: dict[str, Any]) -> Record:
    def text(key: str) -> str | None:
        return _text(item.get(key)) or None

    def several(key: str) -> tuple[str, ...]:
        value = item.get(key) or []
        return distinct(map(_text, value)) if isinstance(value, list) else values.keywords(_text(value))

    subjects = several("keyword") or several("subject")
    record = Record(
        id=text("id") or text("citation-key") or text("DOI") or "",
        type=values.record_type(text("type") or ""),
        title=": ".join(filter(None, [text("title"), text("subtitle")])),
        people=tuple(dict.fromkeys(_people(item))),
        subjects=subjects,
        subject_people=people.among(subjects),
        genres=distinct(map(str.strip, (text("genre") or "").split(";"))),
        year=values.year(date(item)),
        publisher=text("publisher"),
        place=text("publisher-place"),
        venue=text("container-title") or text("event-title") or text("event"),
        series=text("collection-title"),
        language=values.languages(text("language") or ""),
        pages=values.pages(text("number-of-pages") or "") or values.page_range(text("page") or ""),
        isbns=distinct(isbn for each in several("ISBN") for isbn in values.isbns(each)),
        call_number=text("call-number"),
        url=text("URL") or values.doi_url(text("DOI") or ""),
    )
    custom = item.get("custom")
    return extension.restored(
        record, str(custom.get(extension.FIELD, "")) if isinstance(custom, dict) else ""
    )
