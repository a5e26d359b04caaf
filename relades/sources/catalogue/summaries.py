"""Keeps the two tables that answer broad questions without a visit to each record.

`record_words` has a record's words beside tags for its year and for the headings that many records share, so
that one FTS5 query joins them all. `tallies` counts the records of each kind under each heading and year.
"""

import sqlite3

from . import schema
from .backlog import Backlog

_KIND = "coalesce((SELECT heading FROM links WHERE record = r.key AND relation = 'kind'), 0)"
_TAGS = f"""'{schema.EVERY} ' || {schema.heading_tag(_KIND)}
    || coalesce(' ' || {schema.year_tag("year")} || ' ' || {schema.decade_tag("year")}, '')
    || coalesce((SELECT group_concat(' ' || {schema.heading_tag("heading")}, '') FROM links
        WHERE record = r.key AND +relation IN {schema.TAGGED}), '')"""
_HEADING_WORDS = """(SELECT group_concat(h.words, ' ') FROM links CROSS JOIN headings h ON h.key = heading
    WHERE record = r.key AND relation = '{}')"""
_WORDS = ", ".join(
    ["r.key", "words", _HEADING_WORDS.format("subject"), _HEADING_WORDS.format("genre"), _TAGS]
)
_COLUMNS = "rowid, title, subject, genre, tags"
_TALLY = "INSERT INTO tallies {} ON CONFLICT DO UPDATE SET records = records + excluded.records"


class Summaries:
    def __init__(self, db: sqlite3.Connection) -> None:
        self._db = db
        db.execute("CREATE TEMP TABLE IF NOT EXISTS added (key INTEGER PRIMARY KEY)")
        self._added = Backlog(db, "added", "key")

    def add(self, record: int) -> None:
        """Notes a new record, whose links may wait until `settle`."""
        self._added.add(record)

    def remove(self, record: int) -> None:
        """Takes out a record that still has its row and its links."""
        self._db.execute(
            f"INSERT INTO record_words (record_words, {_COLUMNS}) SELECT 'delete', {_WORDS} FROM records r"
            " WHERE key = ?",
            (record,),
        )
        kind, year = self._db.execute(
            f"SELECT {_KIND}, year FROM records r WHERE key = ?", (record,)
        ).fetchone()
        links = self._db.execute("SELECT relation, heading FROM links WHERE record = ?", (record,)).fetchall()
        rows = [(*pair, kind) for pair in [*links, ("year", year), ("record", 0)]]
        its = "relation = ? AND heading = ? AND kind = ?"
        self._db.executemany(f"DELETE FROM tallies WHERE {its} AND records = 1", rows)
        self._db.executemany(f"UPDATE tallies SET records = records - 1 WHERE {its}", rows)

    def settle(self) -> None:
        """Takes in the new records, once their links are in place."""
        self._added.settle()
        before = "SELECT total(records) FROM tallies WHERE relation = 'record'"
        (doubling,) = self._db.execute(f"SELECT count(*) > ({before}) FROM added").fetchone()
        new = "added CROSS JOIN records r USING (key)"
        self._db.execute(f"INSERT INTO record_words ({_COLUMNS}) SELECT {_WORDS} FROM {new}")
        self._db.execute("CREATE TEMP TABLE facts (key INTEGER PRIMARY KEY, kind, year)")
        self._db.execute(f"INSERT INTO facts SELECT key, {_KIND}, year FROM {new}")
        joined = "links CROSS JOIN facts" if doubling else "facts CROSS JOIN links"
        links = f"{joined} ON record = key WHERE relation IN {schema.TALLIED}"
        for counted in (
            f"relation, heading, kind, count(*) FROM {links}",
            "'year', year, kind, count(*) FROM facts WHERE year NOT NULL",
            "'record', 0, kind, count(*) FROM facts",
        ):
            self._db.execute(_TALLY.format(f"SELECT {counted} GROUP BY 1, 2, 3"))
        self._db.execute("DROP TABLE facts")
        self._db.execute("DELETE FROM added")
        for index in schema.WORD_INDEXES if doubling else ():  # a search looks into each segment of an index
            self._db.execute(f"INSERT INTO {index} ({index}) VALUES ('optimize')")
