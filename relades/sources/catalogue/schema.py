"""The layout of a catalogue file. docs/catalogues.md describes it, and migration.py says how to change it."""

import json
import sqlite3

from ...records.record import ROLES, Record

FORMAT_VERSION = 1

CODES = ("isbn", "url", "call_number", "kind")
"""The types of heading that are only ever looked up whole."""

WORDED = ("person", "subject", "genre", "venue", "publisher", "place", "series", "language")
"""The other types of heading."""

LINKS = dict.fromkeys((*ROLES, "body", "maker"), "person") | {
    name: name
    for name in (
        "subject",
        "genre",
        "venue",
        "publisher",
        "place",
        "series",
        "language",
        "kind",
        "isbn",
        "call_number",
        "url",
    )
}
"""Each relation that `links` holds, and the type of its headings."""

NUMBERS = ("year", "pages")
COLUMNS = dict.fromkeys(NUMBERS, "facts") | {"title": "titles"}
"""The attributes that are columns, and the table of each."""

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

EVERY, NO_TAG = "#record", "#none"

KEPT_TABLES = ("records", "sources", "origins")
KEPT = (
    """CREATE TABLE records (
        key INTEGER PRIMARY KEY AUTOINCREMENT, digest INTEGER NOT NULL, data TEXT NOT NULL
    )""",
    "CREATE INDEX records_by_digest ON records (digest)",
    """CREATE TABLE sources (
        key INTEGER PRIMARY KEY, name TEXT NOT NULL UNIQUE, imports INTEGER NOT NULL, folder BLOB NOT NULL
    )""",
    """CREATE TABLE origins (
        source INTEGER NOT NULL, id TEXT NOT NULL, record INTEGER NOT NULL, import INTEGER NOT NULL,
        PRIMARY KEY (source, id, record)
    ) WITHOUT ROWID""",
    "CREATE INDEX origins_by_record ON origins (record)",
)
"""The catalogue itself."""

# Text is folded before it is indexed, so FTS5 only has to split it at spaces.
_WORDS = "tokenize=\"ascii tokenchars '+#'\", columnsize=0"
_IS_WORDED = " OR ".join(f"type = '{name}'" for name in WORDED)  # SQLite would not match an IN to a query
DERIVED = (
    "CREATE TABLE facts (key INTEGER PRIMARY KEY, kind INTEGER NOT NULL, year INTEGER, pages INTEGER)",
    "CREATE INDEX facts_by_year ON facts (year) WHERE year IS NOT NULL",
    "CREATE INDEX facts_by_pages ON facts (pages) WHERE pages IS NOT NULL",
    "CREATE TABLE titles (key INTEGER PRIMARY KEY, title TEXT NOT NULL, words TEXT NOT NULL)",
    "CREATE TABLE degrees (key INTEGER PRIMARY KEY, tags TEXT NOT NULL)",
    """CREATE TABLE headings (
        key INTEGER PRIMARY KEY, type TEXT NOT NULL, folded TEXT NOT NULL, name TEXT NOT NULL,
        words TEXT NOT NULL, UNIQUE (type, folded)
    )""",
    f"CREATE INDEX headings_by_name ON headings (type, name COLLATE NOCASE) WHERE {_IS_WORDED}",
    """CREATE TABLE links (
        relation TEXT NOT NULL, heading INTEGER NOT NULL, record INTEGER NOT NULL,
        PRIMARY KEY (relation, heading, record)
    ) WITHOUT ROWID""",
    "CREATE INDEX links_by_record ON links (relation, record, heading)",
    """CREATE TABLE phrases (
        phrase TEXT NOT NULL, type TEXT NOT NULL, exact INTEGER NOT NULL, key INTEGER NOT NULL,
        PRIMARY KEY (phrase, type, exact, key)
    ) WITHOUT ROWID""",
    """CREATE TABLE tallies (
        relation TEXT NOT NULL, heading INTEGER NOT NULL, kind INTEGER NOT NULL, records INTEGER NOT NULL,
        PRIMARY KEY (relation, heading, kind)
    ) WITHOUT ROWID""",
    "CREATE INDEX tallies_by_size ON tallies (relation, records)",
    "CREATE TABLE totals (relation TEXT PRIMARY KEY, headings INTEGER NOT NULL) WITHOUT ROWID",
    f"CREATE VIRTUAL TABLE record_words USING fts5(title, subject, genre, tags, content='', {_WORDS})",
    f"CREATE VIRTUAL TABLE heading_words USING fts5(words, content=headings, content_rowid=key, {_WORDS})",
)
"""Indexes, which `records` is enough to make again. Kind 0 is no kind."""

WORD_INDEXES = ("record_words", "heading_words")


def stored(key: int, data: str, source: str | None = None) -> Record:
    """The record in a row of `records`."""
    try:
        return Record.from_json(json.loads(data) | {"key": key, "source": source})
    except (ValueError, TypeError):
        raise sqlite3.DatabaseError(f"its record {key} is damaged") from None


def heading_tag(key: str) -> str:
    """SQL for a tag, from SQL for its number. No word of a text begins with "#", or has a minus sign."""
    return f"'#' || {key}"


def year_tag(year: str) -> str:
    return f"'#y' || replace({year}, '-', 'b')"


def decade_tag(year: str) -> str:
    return f"'#d' || replace({year} / 10, '-', 'b')"
