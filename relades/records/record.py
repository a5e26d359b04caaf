"""The one record type: what every importer yields and every catalogue keeps."""

import json
import re
from typing import Any

from ..base.frozen import Frozen, as_dict

AUTHOR = "author"
ROLES = (AUTHOR, "editor", "translator", "illustrator", "curator", "compiler")
SEVERAL = "; "  # between the values of a field that is one text, such as two publishers


class Person(Frozen):
    """A person or body in one role. `fuller` spells out the initials of `name`."""

    name: str
    role: str = AUTHOR
    dates: str = ""
    fuller: str = ""

    def to_json(self) -> dict[str, str]:
        return {name: part for name, part in as_dict(self).items() if part}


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
        data |= {
            name: list(value) if isinstance(value, tuple) else value for name, value in as_dict(self).items()
        }
        data["people"] = [person.to_json() for person in self.people]
        return data

    @classmethod
    def checked(cls, data: dict[str, Any]) -> "Record":
        """`from_json` for data from outside, less the key and source, which are the catalogue's to give."""
        record = cls.from_json({name: value for name, value in data.items() if name not in ("key", "source")})
        for name, value in as_dict(record).items():
            parts = (
                [part for person in value for part in as_dict(person).values()] if name == "people" else value
            )
            if isinstance(getattr(cls, name), tuple):
                sound = isinstance(value, tuple) and all(isinstance(part, str) for part in parts)
            elif name in ("year", "pages"):
                sound = value is None or (type(value) is int and abs(value) < 10**9)
            else:
                sound = isinstance(value, str) or (value is None and getattr(cls, name) is None)
            if not sound or (parts and re.search("[\ud800-\udfff]", json.dumps(parts, ensure_ascii=False))):
                raise ValueError(f"its {name} has the wrong shape")
        return record

    @classmethod
    def from_json(cls, data: dict[str, Any]) -> "Record":
        known: dict[str, Any] = {
            name: tuple(v) if isinstance(v := data[name], list) else v
            for name in cls.__match_args__
            if name in data
        }
        known["people"] = tuple(Person(**person) for person in data.get("people", ()))
        return cls(**known)
