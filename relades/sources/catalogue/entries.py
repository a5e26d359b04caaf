"""A record in the form in which it is written: all of it that can be worked out without the catalogue."""

import json
from collections.abc import Iterable, Iterator
from hashlib import blake2b
from itertools import islice
from typing import NamedTuple

from ...base.frozen import replace
from ...base.text import key, words
from ...records.record import (
    Change,
    Copy,
    Further,
    Record,
    contents,
    copies_in_json,
    copies_of,
    entry_of,
    further_of,
    through_copies,
)
from . import indexing
from .schema import ENTRY

BATCH = 40
_json = json.JSONEncoder(ensure_ascii=False, separators=(",", ":"), check_circular=False).encode


class Entry(NamedTuple):
    """`where` it stands in its file; what is stored of it; and what it is indexed under."""

    where: str
    id: str
    digest: int
    year: int | None
    pages: int | None
    title: str
    words: str
    data: str
    phrases: indexing.Phrases
    links: list[indexing.Linked]
    further: Further
    copies: tuple[Copy, ...] = ()
    change: Change | None = None
    source_entry: str = ""  # as JSON

    @property
    def stored(self) -> str:
        """`data`, which alone tells which record it is, with the source's entry as its last key."""
        return f'{self.data[:-1]},"{ENTRY}":{self.source_entry}}}' if self.source_entry else self.data


def _stored(record: Record) -> str:
    """A record as JSON, without the fields that it lacks."""
    data: dict[str, object] = {"id": record.id, "title": record.title}
    for name, value in contents(record).items():
        if value is not None and value != ():
            data[name] = value
    if record.people:
        data["people"] = [person.to_json() for person in record.people]
    return _json(data | copies_in_json(record))


def _with_id(record: Record) -> Record:
    """A record whose source gives it no id gets one from what identifies the work."""
    if record.id:
        return record
    identity = key(" ".join([record.title, *record.authors, str(record.year)]))
    return replace(record, id="#" + blake2b(identity.encode(), digest_size=5).hexdigest())


def entry(where: str, record: Record) -> Entry:
    if isinstance(record, Change):
        return Entry(where, record.id, 0, None, None, record.title, "", "", set(), [], (), change=record)
    record = _with_id(record)
    data = _stored(record)
    return Entry(
        where,
        record.id,
        int.from_bytes(blake2b(data.encode(), digest_size=6).digest()),
        record.year,
        record.pages,
        record.title,
        " ".join(words(record.title)),
        data,
        indexing.title_phrases(record.title),
        list(indexing.links(record)),
        further_of(record) + through_copies(copies_of(record)),
        copies_of(record),
        source_entry=_json(own).encode(errors="replace").decode() if (own := entry_of(record)) else "",
    )


def batches(records: Iterable[tuple[str, Record]]) -> Iterator[list[Entry]]:
    """Entries, a few at a time. Reading some and then writing them is much quicker than taking turns."""
    rest = iter(records)
    while some := list(islice(rest, BATCH)):
        yield [entry(where, record) for where, record in some]
