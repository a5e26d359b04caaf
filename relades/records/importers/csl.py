"""CSL-JSON, as Zotero, Pandoc and Crossref write it."""

import json
from collections.abc import Iterator, Sequence
from functools import partial
from itertools import takewhile
from typing import Any

from ..fields import DATE, DAY, LONG_TEXT, PERSON, Field
from ..mappings import mapping
from ..record import AUTHOR, Person, Record
from . import extension, mapped, people, shelves, unforeseen, values
from .values import distinct

ROLES = ("author", "editor", "translator", "illustrator", "curator", "compiler")
_OWN_KEYS = {"issued", "container-title", "publisher-place", "collection-title", "number-of-pages"}
_OWN_KEYS |= {"ISBN", "URL", "DOI"}
_OTHERS_KEYS = {"authors", "year", "pages", "subjects"}  # of plain objects, which may have an ISBN too

_READ_BY_CODE = {*ROLES, "id", "type", "title", "subtitle", "keyword", "subject", "genre", "issued", "custom"}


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


def _persons(value: Any, role: str) -> Iterator[Person]:
    for name in _names(value):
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


def _date_parts(value: Any) -> list[Any]:
    """A date's year, month and day, as far as it has them; or else how it is written."""
    if isinstance(value, dict):
        first = next(iter(value.get("date-parts") or ()), None)
        value = first or value.get("raw") or value.get("literal")
    return value if isinstance(value, list) else [value]


def date(item: dict[str, Any]) -> str:
    """When an item was issued, as it is written."""
    return _text(_date_parts(item.get("issued") or item.get("year")))


def _texts(item: dict[str, Any], field: Field, keys: Sequence[str]) -> Iterator[str]:
    for value in (item[key] for key in keys if key in item):
        if field.kind == PERSON:
            yield from (person.name for person in _persons(value, AUTHOR))
        elif field.kind in (DATE, DAY):
            yield "-".join(takewhile(bool, map(_text, _date_parts(value))))
        elif field.kind == LONG_TEXT:
            yield values.without_markup(_text(value))
        elif isinstance(value, list) and field.repeats:
            yield from map(_text, value)
        else:
            yield from mapped.apart(field, "0" if value == 0 and field.kind.numeric else _text(value))


def _plain(value: Any) -> Any:
    """A date or a list of names as text."""
    if isinstance(value, dict) and value.keys() & {"date-parts", "raw", "literal"}:
        return "-".join(takewhile(bool, map(_text, _date_parts(value))))
    if isinstance(value, list) and all(
        isinstance(n, dict) and n.keys() & {"family", "literal"} for n in value
    ):
        return [person.name for person in _persons(value, AUTHOR)]
    return value


def _unforeseen(item: dict[str, Any]) -> Iterator[tuple[str, Any]]:
    read = _READ_BY_CODE.union(*(keys for _, keys in mapping("csl").read))
    custom = item["custom"] if isinstance(item.get("custom"), dict) else {}
    yield from ((key, _plain(value)) for key, value in item.items() if key not in read)
    yield from (pair for pair in custom.items() if pair[0] != extension.FIELD)


def as_text(item: dict[str, Any]) -> str:
    """An item without what our exports add to it."""
    if isinstance(custom := item.get("custom"), dict):
        theirs = {key: value for key, value in custom.items() if key != extension.FIELD}
        item = {key: value for key, value in (item | {"custom": theirs}).items() if key != "custom" or theirs}
    return json.dumps(item)


def to_record(item: dict[str, Any]) -> Record:
    def text(key: str) -> str | None:
        return _text(item.get(key)) or None

    def several(key: str) -> tuple[str, ...]:
        value = item.get(key) or []
        return distinct(map(_text, value)) if isinstance(value, list) else values.keywords(_text(value))

    subjects = several("keyword") or several("subject")
    kind = values.record_type(text("type") or "")
    told = {"entry_type": shelves.entry_type(text("type") or "", kind, "csl")}
    if kind == "thesis":
        told["thesis_type"] = shelves.thesis_type(text("genre") or "") or ""
        told["institution"] = text("publisher") or ""
    record = mapped.shelved(
        mapping("csl").read,
        partial(_texts, item),
        unforeseen.of_json(_unforeseen(item)),
        told,
        id=text("id") or text("citation-key") or text("DOI") or "",
        type=kind,
        title=": ".join(filter(None, [text("title"), text("subtitle")])),
        people=tuple(dict.fromkeys(each for role in ROLES for each in _persons(item.get(role), role))),
        subjects=subjects,
        subject_people=people.among(subjects),
        genres=distinct(map(str.strip, (text("genre") or "").split(";"))) * (kind != "thesis"),
        year=values.year(date(item)),
        pages=values.page_range(text("page") or ""),
        url=values.doi_url(text("DOI") or ""),
    )
    custom = item.get("custom")
    return extension.restored(
        record, str(custom.get(extension.FIELD, "")) if isinstance(custom, dict) else ""
    )
