"""The one record type: what every importer yields and every catalogue keeps."""

import json
import re
from collections.abc import Iterable, Mapping
from functools import cache
from itertools import chain
from operator import attrgetter
from typing import Any, NamedTuple

from ..base.files import PathLike
from ..base.frozen import Frozen, as_dict, replace
from . import fields, own_fields
from .fields import DATE, DAY, NUMBER, Field, Fields, Single, Value

AUTHOR = "author"
RELATED = "author of a related work"  # a role that gives no part in this one
ROLES = (AUTHOR, "editor", "translator", "illustrator", "curator", "compiler")
SEVERAL = "; "  # between the values of a field that is one text, such as two publishers
LARGEST_NUMBER = 10**15  # in a further field

Further = tuple[tuple[Field, Value], ...]
"""The further fields that a record has, each with its value, in the order of their names."""

Copy = Further
"""The fields of one copy. Only its status has several values."""

_MARKS_JOINED = 3  # call numbers of copies, past which they are taken to be those of one set's volumes


class Person(Frozen):
    """A person or body in one role. `fuller` spells out the initials of `name`."""

    name: str
    role: str = AUTHOR
    dates: str = ""
    fuller: str = ""

    def to_json(self) -> dict[str, str]:
        return {name: part for name in self.__match_args__ if (part := getattr(self, name))}


class Record(Frozen):
    """A work as a catalogue describes it. `id` is its source's own; `key` is the catalogue's.

    `subjects` holds every heading. `subject_people` names the persons among them.
    """

    id: str = ""
    type: str | None = None
    title: str = ""
    people: tuple[Person, ...] = ()
    subjects: tuple[str, ...] = ()
    subject_people: tuple[str, ...] = ()
    genres: tuple[str, ...] = ()
    year: int | None = None
    publisher: str | None = None
    place: str | None = None
    venue: str | None = None
    series: str | None = None
    language: str | None = None
    pages: int | None = None
    isbns: tuple[str, ...] = ()
    call_number: str | None = None
    url: str | None = None
    source: str | None = None
    key: int | None = None

    @property
    def authors(self) -> tuple[str, ...]:
        return self.names(AUTHOR)

    def names(self, role: str) -> tuple[str, ...]:
        return tuple(person.name for person in self.people if person.role == role)

    def to_json(self) -> dict[str, Any]:
        data: dict[str, Any] = {"id": self.id, "title": self.title, "authors": list(self.authors)}
        for name, value in contents(self).items():
            data[name] = list(value) if isinstance(value, tuple) else value
        data["people"] = [person.to_json() for person in self.people]
        if labels := {field.name: field.label for field, _ in further_of(self) if own_fields.is_own(field)}:
            data[own_fields.KEY] = labels
        return data | copies_in_json(self)

    @classmethod
    def checked(cls, data: dict[str, Any]) -> "Record":
        """`from_json` for data from outside, less the key and source, which are the catalogue's to give."""
        record = cls.from_json({name: value for name, value in data.items() if name not in ("key", "source")})
        for name in Record.__match_args__:
            if not _is_sound_attribute(name, getattr(record, name)):
                raise ValueError(f"its {name} has the wrong shape")
        for field, value in further_of(record):
            is_list = isinstance(value, tuple)
            if is_list != field.repeats or not all(_is_sound(field, one) for one in each_of(value)):
                raise ValueError(f"its {field.name} has the wrong shape")
        for field, value in chain.from_iterable(copies_of(record)):
            if not field.of_copies or not all(_is_sound(field, one) for one in each_of(value)):
                raise ValueError(f"the {field.name} of a copy has the wrong shape")
        return record

    @classmethod
    def from_json(cls, data: dict[str, Any]) -> "Record":
        own = {
            name: own_fields.named(name, label) for name, label in (data.get(own_fields.KEY) or {}).items()
        }
        return record_from(data, field_table().further | own)


class SourceEntry(NamedTuple):
    """A record as its source wrote it, for an export in the same format.."""

    format: str
    text: str


class WiderRecord(Record, ignoring=("entry",)):
    """A record with further fields. It carries their rows, since a field may be one catalogue's alone."""

    further: Further = ()
    copies: tuple[Copy, ...] = ()
    entry: SourceEntry | None = None


class Change(WiderRecord):
    """An entry of a file that changes the record with its id, and is no record itself.

    It deletes that record; or if it is a holdings record, it has these copies in place of its earlier ones.
    """

    holdings: str = ""


_attributes = attrgetter(*Record.__match_args__)


@cache
def _loaded(path: PathLike) -> Fields:
    return fields.load_fields(path, as_dict(Record()))


def field_table() -> Fields:
    """The table of data/fields.toml."""
    return _loaded(fields.FILE)


def record_with(attributes: Mapping[str, Any], further: Iterable[tuple[Field, Value]]) -> Record:
    if further := sorted(further, key=lambda pair: pair[0].name):
        return WiderRecord(**attributes, further=tuple(further))
    return Record(**attributes)


def record_from(data: dict[str, Any], further: Mapping[str, Field]) -> Record:
    """The record in some JSON, with only these further fields."""

    def value(name: str) -> Any:
        return tuple(found) if isinstance(found := data[name], list) else found

    attributes: dict[str, Any] = {name: value(name) for name in Record.__match_args__ if name in data}
    attributes["people"] = tuple(Person(**person) for person in data.get("people", ()))
    held = (name for name in data if name in further and data[name] not in (None, "", []))
    record = record_with(attributes, [(further[name], value(name)) for name in held] if further else ())
    return with_copies(record, tuple(_copy_from(copy, further) for copy in data.get("copies") or ()))


def _copy_from(data: object, further: Mapping[str, Field]) -> Copy:
    if not isinstance(data, dict):
        raise ValueError("its copies have the wrong shape")
    held = sorted(name for name in data if name in further)
    return tuple((further[n], tuple(data[n]) if isinstance(data[n], list) else data[n]) for n in held)


def entry_of(record: Record) -> SourceEntry | None:
    return record.entry if isinstance(record, WiderRecord) else None


def with_entry(record: Record, format: str, text: str) -> Record:
    if isinstance(record, WiderRecord):
        return replace(record, entry=SourceEntry(format, text))
    attributes: dict[str, Any] = dict(zip(Record.__match_args__, _attributes(record), strict=True))
    return WiderRecord(**attributes, entry=SourceEntry(format, text))


def copies_of(record: Record) -> tuple[Copy, ...]:
    return record.copies if isinstance(record, WiderRecord) else ()


def with_copies(record: Record, copies: tuple[Copy, ...]) -> Record:
    if not copies and not copies_of(record):
        return record
    if isinstance(record, WiderRecord) and (copies or record.further):
        return replace(record, copies=copies)
    attributes: dict[str, Any] = dict(zip(Record.__match_args__, _attributes(record), strict=True))
    return WiderRecord(**attributes, copies=copies) if copies else Record(**attributes)


def copies_in_json(record: Record) -> dict[str, Any]:
    """The key "copies", if it has any."""
    listed = [
        {field.name: list(value) if isinstance(value, tuple) else value for field, value in copy}
        for copy in copies_of(record)
    ]
    return {"copies": listed} if listed else {}


def through_copies(copies: Iterable[Copy]) -> Further:
    """What a record has by way of its copies: the different values of each field, or a number's sum."""
    found: dict[Field, list[Any]] = {}
    for field, value in chain.from_iterable(copies):
        found.setdefault(field, []).extend(each_of(value))
    return tuple(
        (field, sum(values) if field.kind == NUMBER else tuple(dict.fromkeys(values)))
        for field, values in found.items()
    )


def joined_marks(copies: Iterable[Copy]) -> str:
    """The call numbers of some copies, as that of their record."""
    marks = list(dict.fromkeys(str(v) for copy in copies for field, v in copy if field.name == "shelf_mark"))
    return SEVERAL.join(marks) if len(marks) <= _MARKS_JOINED else marks[0]


def further_of(record: Record) -> Further:
    return record.further if isinstance(record, WiderRecord) else ()


def contents(record: Record) -> dict[str, Any]:
    """Its attributes, and then the further fields that it has, by their names."""
    found: dict[str, Any] = dict(zip(Record.__match_args__, _attributes(record), strict=True))
    for field, value in further_of(record):
        found[field.name] = value
    return found


def without_private(record: Record) -> Record:
    copies = tuple(tuple(pair for pair in copy if not pair[0].private) for copy in copies_of(record))
    if not any(field.private for field, _ in further_of(record)):
        return with_copies(record, copies)
    attributes: dict[str, Any] = {name: getattr(record, name) for name in Record.__match_args__}
    public = (pair for pair in further_of(record) if not pair[0].private)
    return with_copies(record_with(attributes, public), copies)


def value_of(record: Record, field: Field) -> Value | None:
    if field.attribute:
        return record.names(field.role) if field.role else getattr(record, field.attribute)
    own = further_of(record) + (through_copies(copies_of(record)) if field.of_copies else ())
    return next((value for held, value in own if held.name == field.name), None)


def each_of(value: Value | None) -> tuple[Single, ...]:
    return value if isinstance(value, tuple) else () if value is None else (value,)


def as_cell(value: Value | None) -> Single | None:
    """Several values as one text."""
    return SEVERAL.join(map(str, value)) if isinstance(value, tuple) else value


def _is_encodable(value: object) -> bool:
    return not re.search("[\ud800-\udfff]", json.dumps(value, ensure_ascii=False))


def _is_sound_attribute(name: str, value: Any) -> bool:
    parts = [part for person in value for part in as_dict(person).values()] if name == "people" else value
    if isinstance(getattr(Record, name), tuple):
        sound = isinstance(value, tuple) and all(isinstance(part, str) for part in parts)
    elif name in ("year", "pages"):
        sound = value is None or (type(value) is int and abs(value) < 10**9)
    else:
        sound = isinstance(value, str) or (value is None and getattr(Record, name) is None)
    return sound and (not parts or _is_encodable(parts))


def _is_sound(field: Field, value: Any) -> bool:
    """Whether it can be one value of a further field. A date is written "1984", "1984-06" or "1984-06-08"."""
    if field.kind == NUMBER:
        return type(value) in (int, float) and abs(value) < LARGEST_NUMBER
    if not isinstance(value, str) or not value:
        return False
    if field.kind in (DATE, DAY):
        return bool(re.fullmatch(r"-?[0-9]{1,4}(?:-[0-9]{2}){0,2}", value))
    return _is_encodable(value)
