"""The layout of a catalogue file. docs/catalogues.md describes it, and migration.py says how to change it."""

import json
import sqlite3
from collections.abc import Iterable, Mapping
from functools import cached_property

from ...base.frozen import Frozen
from ...records.fields import PERSON, Field, Kind
from ...records.record import Record, field_table, record_from, with_entry

FORMAT_VERSION = 2


class Store(Frozen):
    """Four tables that index some fields: their values, the records that have each, and what finds a value.

    A value is a heading of some type. A number has no heading: it stands in the place of a heading's key.
    """

    headings: str
    links: str
    phrases: str
    words: str
    fields: dict[str, Field]

    @cached_property
    def numbers(self) -> tuple[str, ...]:
        return tuple(name for name, field in self.fields.items() if field.kind.numeric)

    @cached_property
    def types(self) -> dict[str, str]:
        """The type of each other field's headings: the field's name, or "person" for a record's people."""
        return {
            name: "person" if field.attribute and field.kind == PERSON else name
            for name, field in self.fields.items()
            if not field.kind.numeric
        }

    @cached_property
    def kinds(self) -> dict[str, Kind]:
        """The kind of each type of heading."""
        return {type_name: self.fields[name].kind for name, type_name in self.types.items()}


_ATTRIBUTES = [field for field in field_table().rows.values() if field.attribute]

NUMBERS = tuple(field.name for field in _ATTRIBUTES if field.kind.numeric)
COLUMNS = dict.fromkeys(NUMBERS, "facts") | {"title": "titles"}
"""The fields that are columns, and the table of each."""

MAIN = Store(
    "headings", "links", "phrases", "heading_words", {f.name: f for f in _ATTRIBUTES if f.name not in COLUMNS}
)
"""The store of a record's other attributes. further.py has that of further fields."""

LINKS = MAIN.types
"""Each relation that `links` holds, and the type of its headings."""

WORDED = tuple(type_name for type_name, kind in MAIN.kinds.items() if kind.worded)
"""The types of heading that are not only looked up whole."""

ROLES = tuple(field.name for field in _ATTRIBUTES if field.role == field.name)
"""The relations that make someone a person. A body or a subject need not be one."""

TAGGED = ("language", "publisher", "place", "venue", "genre")
"""The relations whose headings are tags in `record_words`. So are a record's kind, year and decade."""

TALLIED = (*ROLES, *TAGGED, "kind", "subject", "series")
"""The relations whose headings are in `tallies`. So are `NUMBERS`, and "record" with the heading 0."""

DEGREES = {
    relation: f"#{relation.replace('_', '')}#" for relation in LINKS if relation not in ("maker", "kind")
}
"""A record's degree in a relation is its number of headings there. Each degree but 0 is tagged and tallied.

For two authors the tag is "#author#2", and the tally has the relation "#author#" and the heading 2.
"""

ENTRY = "entry"
"""The key in a record's `data` that has its source's own entry."""

EVERY, NO_TAG = "#record", "#none"

KEPT_TABLES = ("records", "sources", "origins", "settings")
SETTINGS = "CREATE TABLE settings (name TEXT PRIMARY KEY, value TEXT NOT NULL)"
KEPT = (
    """CREATE TABLE records (
        key INTEGER PRIMARY KEY AUTOINCREMENT, digest INTEGER NOT NULL, data TEXT NOT NULL
    )""",
    "CREATE INDEX records_by_digest ON records (digest)",
    """CREATE TABLE sources (
        key INTEGER PRIMARY KEY, name TEXT NOT NULL UNIQUE, imports INTEGER NOT NULL, folder BLOB NOT NULL,
        day TEXT
    )""",
    """CREATE TABLE origins (
        source INTEGER NOT NULL, id TEXT NOT NULL, record INTEGER NOT NULL, import INTEGER NOT NULL,
        PRIMARY KEY (source, id, record)
    ) WITHOUT ROWID""",
    "CREATE INDEX origins_by_record ON origins (record)",
    SETTINGS,
)
"""The catalogue itself. A source's `day` is that of its last import, and NULL if that was in format 1."""

# Text is folded before it is indexed, so FTS5 only has to split it at spaces.
_WORDS = "tokenize=\"ascii tokenchars '+#'\", columnsize=0"
_IS_WORDED = " OR ".join(f"type = '{name}'" for name in WORDED)  # SQLite would not match an IN to a query


def tables_of(store: Store) -> tuple[str, ...]:
    return (
        f"""CREATE TABLE {store.headings} (
        key INTEGER PRIMARY KEY, type TEXT NOT NULL, folded TEXT NOT NULL, name TEXT NOT NULL,
        words TEXT NOT NULL, UNIQUE (type, folded)
    )""",
        f"""CREATE TABLE {store.links} (
        relation TEXT NOT NULL, heading INTEGER NOT NULL, record INTEGER NOT NULL,
        PRIMARY KEY (relation, heading, record)
    ) WITHOUT ROWID""",
        f"CREATE INDEX {store.links}_by_record ON {store.links} (relation, record, heading)",
        f"""CREATE TABLE {store.phrases} (
        phrase TEXT NOT NULL, type TEXT NOT NULL, exact INTEGER NOT NULL, key INTEGER NOT NULL,
        PRIMARY KEY (phrase, type, exact, key)
    ) WITHOUT ROWID""",
        f"CREATE VIRTUAL TABLE {store.words}"
        f" USING fts5(words, content={store.headings}, content_rowid=key, {_WORDS})",
    )


DERIVED = (
    "CREATE TABLE facts (key INTEGER PRIMARY KEY, kind INTEGER NOT NULL, year INTEGER, pages INTEGER)",
    "CREATE INDEX facts_by_year ON facts (year) WHERE year IS NOT NULL",
    "CREATE INDEX facts_by_pages ON facts (pages) WHERE pages IS NOT NULL",
    "CREATE TABLE titles (key INTEGER PRIMARY KEY, title TEXT NOT NULL, words TEXT NOT NULL)",
    "CREATE TABLE degrees (key INTEGER PRIMARY KEY, tags TEXT NOT NULL)",
    *tables_of(MAIN),
    f"CREATE INDEX headings_by_name ON headings (type, name COLLATE NOCASE) WHERE {_IS_WORDED}",
    """CREATE TABLE tallies (
        relation TEXT NOT NULL, heading INTEGER NOT NULL, kind INTEGER NOT NULL, records INTEGER NOT NULL,
        PRIMARY KEY (relation, heading, kind)
    ) WITHOUT ROWID""",
    "CREATE INDEX tallies_by_size ON tallies (relation, records)",
    "CREATE TABLE totals (relation TEXT PRIMARY KEY, headings INTEGER NOT NULL) WITHOUT ROWID",
    f"CREATE VIRTUAL TABLE record_words USING fts5(title, subject, genre, tags, content='', {_WORDS})",
)
"""Indexes, which `records` is enough to make again. Kind 0 is no kind."""

WORD_INDEXES = ("record_words", "heading_words")

SEARCHED = ("title", "subject", "genre")
"""The fields whose words are in `record_words`."""


def in_sql(names: Iterable[str]) -> str:
    """The names of some fields or types as a list."""
    return f"({', '.join(map(repr, names))})"


def stored(
    further: Mapping[str, Field], key: int, data: str, source: str | None = None, public: bool = False
) -> Record:
    """The record in a row of `records`, with only these further fields.

    The source's entry would show the others too, and MARC's may have local fields that nobody has read.
    """
    try:
        held = json.loads(data)
        format, text = held.pop(ENTRY, ("", ""))
        record = record_from(held | {"key": key, "source": source}, further)
        is_withheld = public and (format == "marc" or held.keys() - record.to_json().keys())
        return with_entry(record, format, text) if text and not is_withheld else record
    except (ValueError, TypeError, AttributeError):
        raise sqlite3.DatabaseError(f"its record {key} is damaged") from None


def heading_tag(key: str) -> str:
    """SQL for a tag, from SQL for its number. No word of a text begins with "#", or has a minus sign."""
    return f"'#' || {key}"


def year_tag(year: str) -> str:
    return f"'#y' || replace({year}, '-', 'b')"


def decade_tag(year: str) -> str:
    return f"'#d' || replace({year} / 10, '-', 'b')"
