"""Finds the record of an earlier import that a changed record replaces."""

import json
import sqlite3
from collections.abc import Sequence

from .entries import Entry

_TABLES = (
    "CREATE TEMP TABLE IF NOT EXISTS shared_ids (source, id, PRIMARY KEY (source, id)) WITHOUT ROWID",
    """CREATE TEMP TABLE IF NOT EXISTS earlier (
        source, id, record, title, PRIMARY KEY (source, id, record)
    ) WITHOUT ROWID""",
    "CREATE INDEX IF NOT EXISTS temp.earlier_by_title ON earlier (source, id, title, record)",
    "DELETE FROM shared_ids",
    "DELETE FROM earlier",
)
_UNDER_ID = "source = ? AND id = ?"
_TITLED = f"record, json_extract(data, '$.title') FROM origins JOIN records ON key = record WHERE {_UNDER_ID}"


class Earlier:
    """Thousands of records may share an id. They are listed once, and struck off as the import meets them."""

    def __init__(self, db: sqlite3.Connection) -> None:
        self._db, self._has_tables = db, False

    def agreeing(self, source: int, sample: Sequence[Entry]) -> list[bool]:
        """For each entry that a source has an earlier record of, whether the two have one title."""
        held = {id: self._titles(source, id) for id in {entry.id for entry in sample}}
        same = [entry.title in held[entry.id] for entry in sample if held[entry.id]]
        sql = "SELECT imports FROM sources WHERE key = ? AND day IS NULL"
        for (last,) in self._db.execute(sql, (source,)).fetchall():
            same += (True for e in sample if not held[e.id] and self.without_id(e, source, last + 1))
        return same

    def _titles(self, source: int, id: str) -> set[str]:
        """Those of the records that a source has under an id."""
        return {title for _, title in self._db.execute(f"SELECT {_TITLED}", (source, id))}

    def last_import(self, source: int, id: str, record: int) -> int | None:
        """The number of the last import in which a source gave a record, if it has the record."""
        sql = f"SELECT import FROM origins WHERE {_UNDER_ID} AND record = ?"
        return next((run for (run,) in self._db.execute(sql, (source, id, record))), None)

    def replaced_by(self, entry: Entry, source: int, run: int) -> int | None:
        """The first record with the entry's id that this import has not met; one with its title if any."""
        under = source, entry.id
        sql = f"SELECT record, import FROM origins WHERE {_UNDER_ID} LIMIT 2"
        if len(rows := self._db.execute(sql, under).fetchall()) < 2:
            return next((record for record, its_run in rows if its_run != run), None)
        self._list(*under)
        while record := self._first(*under, entry.title):
            if self.last_import(*under, record) not in (None, run):
                return record
            self._db.execute(f"DELETE FROM earlier WHERE {_UNDER_ID} AND record = ?", (*under, record))
        return None

    def without_id(self, entry: Entry, source: int, run: int) -> int | None:
        """The record that format 1 made of this entry, if it made up an id for it.

        Such an id came from the title and names, which are now read more fully. So the title must tell.
        """
        sql = """SELECT record FROM phrases
            CROSS JOIN origins INDEXED BY origins_by_record ON record = phrases.key
            CROSS JOIN titles ON titles.key = record CROSS JOIN facts ON facts.key = record
            WHERE phrase IN (SELECT value FROM json_each(?)) AND type = 'record' AND exact = 1
                AND source = ? AND import < ? AND id GLOB '#*'
                AND (instr(title, ?4) = 1 OR instr(?4, title) = 1)
            ORDER BY title != ?4, year IS NOT ?5, record LIMIT 1"""
        phrases = json.dumps([phrase for phrase, exact in entry.phrases if exact])
        rows = self._db.execute(sql, (phrases, source, run, entry.title, entry.year))
        return next((record for (record,) in rows), None)

    def _list(self, source: int, id: str) -> None:
        if not self._has_tables:
            for statement in _TABLES:
                self._db.execute(statement)
            self._has_tables = True
        if self._db.execute("INSERT OR IGNORE INTO shared_ids VALUES (?, ?)", (source, id)).rowcount:
            self._db.execute(f"INSERT INTO earlier SELECT source, id, {_TITLED}", (source, id))

    def _first(self, source: int, id: str, title: str) -> int | None:
        sql = """SELECT coalesce(
            (SELECT min(record) FROM earlier INDEXED BY earlier_by_title
                WHERE source = ?1 AND id = ?2 AND title = ?3),
            (SELECT min(record) FROM earlier WHERE source = ?1 AND id = ?2))"""
        record: int | None = self._db.execute(sql, (source, id, title)).fetchone()[0]
        return record
