"""Finding again a record that was listed, by what its link holds: its id, its title and its first name."""

from collections.abc import Iterable, Iterator

from ...base.frozen import replace
from ...records.record import Record
from ..catalogue.entries import entry
from ..source import Unanswerable
from .client import Refused
from .cql import Cql, Search, all_of, any_of, indexed_words, quoted
from .fetched import Fetched

MOST_WITH_ONE_ID = 20  # an index that finds more does not hold ids


def _plain_words(text: str) -> str:
    """The words that every server indexes alike: "rechi" of "rechi i statʹi, 1917-1922"."""
    parts = (part.rstrip(",:;") for part in text.split())
    return " ".join(indexed_words(" ".join(part for part in parts if part.isascii() and part.isalpha())))


def _searches(cql: Cql, title: str, person: str) -> Iterator[Search]:
    """From the narrowest to those least likely to be spoilt by a word that the server indexes otherwise."""
    titled, named = cql.name("title", title), cql.name("person", person, person=True)
    yield all_of([titled, named])
    yield titled
    plainly_titled = cql.name("title", _plain_words(title))
    yield all_of([plainly_titled, cql.name("person", _plain_words(person))])
    yield plainly_titled
    yield named
    yield from (cql.name("title", word) for word in sorted(indexed_words(title), key=len, reverse=True)[:3])


def _among(records: Iterable[Record], identifier: str, title: str, person: str) -> Record | None:
    """A record without an id is listed under one that an excerpt makes up, or else is told by its name."""
    for record in records:
        named = identifier or not person or any(one.name == person for one in record.people)
        if named and record.title == title and identifier in (record.id, entry("", record).id):
            return replace(record, id=identifier)
    return None


def find_record(fetched: Fetched, identifier: str, title: str, person: str) -> Record | None:
    """An index of ids may hold other numbers than field 001, so what it finds is checked like the rest."""
    client, cql = fetched.client, fetched.cql
    indexes = cql.profile.indexes.get("id", ()) if identifier else ()
    by_id = any_of(f"{index} = {quoted(identifier)}" for index in indexes)
    too_many = False
    for search in filter(None, dict.fromkeys([by_id, *_searches(cql, title, person)])):
        most = MOST_WITH_ONE_ID if search == by_id else client.limits.records
        try:
            if client.count(search) > most:
                too_many |= search != by_id
            elif record := _among(client.fetch(search, most), identifier, title, person):
                return record
        except Refused:
            continue
    if record := _among(client.remembered(), identifier, title, person):
        return record
    if too_many:
        raise Unanswerable("too many records have a title like that")
    return None
