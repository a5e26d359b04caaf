"""Keeps the tables that are derived from a catalogue's records."""

import sqlite3
from collections.abc import Iterator
from contextlib import contextmanager
from itertools import chain

from . import indexing, schema
from .backlog import Backlog
from .entries import BATCH, Entry
from .further_indexer import FurtherIndexer
from .headings import Headings
from .summaries import Summaries

_MAX_LEAVING = 1_000
_MAX_LOOSENED = 100_000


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
        self._headings = Headings(db, schema.MAIN)
        self._further = FurtherIndexer(db)
        self._summaries = Summaries(db)
        self._waiting: list[tuple[int, Entry]] = []
        self._leaving: list[int] = []

    def add(self, record: int, entry: Entry) -> None:
        self._summaries.add(record)
        self._waiting.append((record, entry))
        if len(self._waiting) == BATCH:
            self._index_waiting()

    def remove(self, record: int) -> None:
        """Takes out a record that is settled. Its key may be added again."""
        self._further.remove(record)
        self._leaving.append(record)
        if len(self._leaving) == _MAX_LEAVING:
            self._drop_leaving()
        if len(self._headings.loosened) + self._further.loosened >= _MAX_LOOSENED:
            self.settle()

    def settle(self) -> None:
        self._index_waiting()
        with _sorting(self._db):
            self._facts.settle()
            self._headings.settle()
            self._summaries.settle()
            self._further.settle()
        self._headings.drop_unused()

    def _index_waiting(self) -> None:
        self._drop_leaving()
        self._headings.learn(chain.from_iterable(entry.links for _, entry in self._waiting))
        for record, entry in self._waiting:
            self._index(record, entry)
        if further := [(key, e.further, e.copies) for key, e in self._waiting if e.further]:
            self._further.add(further)
        self._waiting.clear()

    def _index(self, record: int, entry: Entry) -> None:
        headings = self._headings.link(record, entry.links)
        degrees = [
            f"{schema.DEGREES[to]}{len(keys)}" for to, keys in headings.items() if to in schema.DEGREES
        ]
        self._facts.add(record, max(headings.get("kind", [0])), entry.year, entry.pages)
        for phrase, exact in entry.phrases:
            self._headings.phrases.add(phrase, "record", exact, record)
        self._db.execute("INSERT INTO titles VALUES (?, ?, ?)", (record, entry.title, entry.words))
        self._db.execute("INSERT INTO degrees VALUES (?, ?)", (record, " ".join(degrees)))

    def _drop_leaving(self) -> None:
        if not self._leaving:
            return
        keys = f"(SELECT value AS key FROM json_each('{self._leaving}'))"
        self._summaries.remove(keys)
        for table in ("facts", "degrees"):
            self._db.execute(f"DELETE FROM {table} WHERE key IN {keys}")
        titles = self._db.execute(f"DELETE FROM titles WHERE key IN {keys} RETURNING key, title")
        for record, title in titles.fetchall():
            self._headings.drop_phrases(indexing.title_phrases(title), "record", record)
        self._headings.unlink(keys)
        self._leaving.clear()
