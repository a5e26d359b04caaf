"""Keeps the tables that are derived from a catalogue's records."""

import sqlite3
from collections.abc import Iterator
from contextlib import contextmanager

from . import indexing, schema
from .backlog import Backlog
from .entries import BATCH, Entry
from .indexing import Heading, Phrases
from .summaries import Summaries

_MEMORY = 30_000_000  # bytes, roughly, for remembering the keys of headings
_BYTES_BESIDE_A_NAME = 120
_SELDOM_SHARED = ("isbn", "url", "call_number")  # not worth remembering
_MAX_LEAVING = 1_000
_MAX_LOOSENED = 100_000
_ANY = f"relation IN {tuple(schema.LINKS)}"  # both indexes of `links` begin with the relation
_NO_HEADING = 0  # the key of a name that is all punctuation


@contextmanager
def _sorting(db: sqlite3.Connection) -> Iterator[None]:
    """SQLite sorts in runs as large as its cache. Small runs are quicker, and two threads share them."""
    (size,) = db.execute("PRAGMA cache_size").fetchone()
    db.execute("PRAGMA cache_size = -12000")
    db.execute("PRAGMA threads = 1")
    yield
    db.execute("PRAGMA threads = 0")
    db.execute(f"PRAGMA cache_size = {size}")


class Indexer:
    """What it is told of records is in the tables only after `settle`."""

    def __init__(self, db: sqlite3.Connection) -> None:
        self._db = db
        self._facts = Backlog(db, "facts", "key", "kind", "year", "pages")
        self._links = Backlog(db, "links", "relation", "heading", "record")
        self._phrases = Backlog(db, "phrases", "phrase", "type", "exact", "key")
        self._summaries = Summaries(db)
        self._waiting: list[tuple[int, Entry]] = []
        self._leaving: list[int] = []
        self._keys: dict[str, dict[str, int]] = {type_name: {} for type_name in schema.LINKS.values()}
        self._remembered = 0  # bytes
        self._first_unindexed: int | None = None  # the headings from this key on are not in `heading_words`
        self._loosened: set[int] = set()  # headings that lost a record, and may have no other

    def add(self, record: int, entry: Entry) -> None:
        self._summaries.add(record)
        self._waiting.append((record, entry))
        if len(self._waiting) == BATCH:
            self._index_waiting()

    def remove(self, record: int) -> None:
        """Takes out a record that is settled. Its key may be added again."""
        self._leaving.append(record)
        if len(self._leaving) == _MAX_LEAVING:
            self._drop_leaving()
        if len(self._loosened) >= _MAX_LOOSENED:
            self.settle()

    def settle(self) -> None:
        self._index_waiting()
        with _sorting(self._db):
            self._facts.settle()
            self._links.settle()
            self._phrases.settle()
            self._db.execute(
                "INSERT INTO heading_words (rowid, words) SELECT key, words FROM headings WHERE key >= ?",
                (self._first_unindexed,),
            )
            self._first_unindexed = None
            self._summaries.settle()
        self._drop_unused_headings()

    def _index_waiting(self) -> None:
        """The headings of many records are found together, which is quicker than record by record."""
        self._drop_leaving()
        self._find_keys(self._unknown_headings())
        for record, entry in self._waiting:
            self._index(record, entry)
        self._waiting.clear()
        for type_name in _SELDOM_SHARED:
            self._keys[type_name].clear()
        if self._remembered > _MEMORY:
            self._forget_keys()

    def _index(self, record: int, entry: Entry) -> None:
        headings: dict[str, set[int]] = {}
        for relation, name, _ in entry.links:
            if (heading := self._keys[schema.LINKS[relation]][name]) != _NO_HEADING:
                headings.setdefault(relation, set()).add(heading)
        links: list[object] = []
        degrees = []
        for relation, keys in headings.items():
            for heading in keys:
                links += relation, heading, record
            if relation in schema.DEGREES:
                degrees.append(f"{schema.DEGREES[relation]}{len(keys)}")
        self._links.add(*links)
        self._facts.add(record, max(headings.get("kind", [0])), entry.year, entry.pages)
        for phrase, exact in entry.phrases:
            self._phrases.add(phrase, "record", exact, record)
        self._db.execute("INSERT INTO titles VALUES (?, ?, ?)", (record, entry.title, entry.words))
        self._db.execute("INSERT INTO degrees VALUES (?, ?)", (record, " ".join(degrees)))

    def _unknown_headings(self) -> list[Heading]:
        aliases: dict[tuple[str, str], str] = {}
        for _, entry in self._waiting:
            for relation, name, alias in entry.links:
                if name not in self._keys[type_name := schema.LINKS[relation]]:
                    aliases.setdefault((type_name, name), alias)
        return [indexing.heading(type_name, name, alias) for (type_name, name), alias in aliases.items()]

    def _find_keys(self, headings: list[Heading]) -> None:
        """Remembers the key of each heading, and adds those that are new."""
        cursor, new = self._db.cursor(), []
        for heading in headings:
            if not heading.folded:
                key = _NO_HEADING
            elif cursor.execute("INSERT OR IGNORE INTO headings VALUES (NULL, ?, ?, ?, ?)", heading).rowcount:
                key = cursor.lastrowid or 0
                new.append((key, heading))
            else:
                sql = "SELECT key FROM headings WHERE type = ? AND folded = ?"
                (key,) = cursor.execute(sql, heading[:2]).fetchone()
            self._keys[heading.type][heading.name] = key
            if heading.type not in _SELDOM_SHARED:
                self._remembered += len(heading.name) + _BYTES_BESIDE_A_NAME
        phrases: list[object] = []
        for key, heading in new:
            self._first_unindexed = self._first_unindexed or key
            for phrase, exact in indexing.heading_phrases(heading):
                phrases += phrase, heading.type, exact, key
        self._phrases.add(*phrases)

    def _forget_keys(self) -> None:
        for keys in self._keys.values():
            keys.clear()
        self._remembered = 0

    def _drop_leaving(self) -> None:
        if not self._leaving:
            return
        keys = f"(SELECT value AS key FROM json_each('{self._leaving}'))"
        self._summaries.remove(keys)
        for table in ("facts", "degrees"):
            self._db.execute(f"DELETE FROM {table} WHERE key IN {keys}")
        titles = self._db.execute(f"DELETE FROM titles WHERE key IN {keys} RETURNING key, title")
        for record, title in titles.fetchall():
            self._drop_phrases(indexing.title_phrases(title), "record", record)
        links = self._db.execute(f"DELETE FROM links WHERE {_ANY} AND record IN {keys} RETURNING heading")
        self._loosened.update(heading for (heading,) in links)
        self._leaving.clear()

    def _drop_phrases(self, phrases: Phrases, type_name: str, of: int) -> None:
        rows = [(phrase, type_name, of) for phrase, _ in phrases]
        self._db.executemany("DELETE FROM phrases WHERE phrase = ? AND type = ? AND key = ?", rows)

    def _drop_unused_headings(self) -> None:
        unused = f"key = ?1 AND NOT EXISTS (SELECT 1 FROM links WHERE {_ANY} AND heading = ?1)"
        for key in self._loosened:
            for row in self._db.execute(
                f"DELETE FROM headings WHERE {unused} RETURNING type, folded, name, words", (key,)
            ).fetchall():
                heading = Heading(*row)
                self._db.execute(
                    "INSERT INTO heading_words (heading_words, rowid, words) VALUES ('delete', ?, ?)",
                    (key, heading.words),
                )
                self._drop_phrases(indexing.heading_phrases(heading), heading.type, key)
                self._forget_keys()
        self._loosened.clear()
