"""Keeps the tables that answer broad questions without a visit to each record.

`record_words` has a record's words beside tags for its year, its degrees and the headings that many records
share, so that one FTS5 query joins them all. `tallies` counts the records of each kind under each heading,
number and degree. `totals` counts the headings that each relation has in `tallies`.
"""

import sqlite3
from collections import Counter

from . import schema
from .backlog import Backlog

_TAGS = f"""'{schema.EVERY} ' || {schema.heading_tag("kind")} || ' ' || degrees.tags
    || coalesce(' ' || {schema.year_tag("year")} || ' ' || {schema.decade_tag("year")}, '')
    || coalesce((SELECT group_concat(' ' || {schema.heading_tag("heading")}, '') FROM links
        WHERE record = f.key AND relation IN {schema.TAGGED}), '')"""
_HEADING_WORDS = """(SELECT group_concat(h.words, ' ') FROM links CROSS JOIN headings h ON h.key = heading
    WHERE record = f.key AND relation = '{}')"""
_WORDS = f"""key, words, {_HEADING_WORDS.format("subject")}, {_HEADING_WORDS.format("genre")}, {_TAGS}
    FROM batch f CROSS JOIN titles USING (key) CROSS JOIN degrees USING (key)"""
_COLUMNS = "rowid, title, subject, genre, tags"
_IS_TALLIED = "EXISTS (SELECT 1 FROM tallies t WHERE t.relation = c.relation AND t.heading = c.heading)"


class Summaries:
    """Records are put in and taken out by the same steps, which work on temporary tables.

    `batch` has their facts, and `counted` has their share of `tallies`.
    """

    def __init__(self, db: sqlite3.Connection) -> None:
        self._db = db
        db.execute("CREATE TEMP TABLE IF NOT EXISTS added (key INTEGER PRIMARY KEY)")
        db.execute("CREATE TEMP TABLE IF NOT EXISTS batch (key INTEGER PRIMARY KEY, kind, year, pages)")
        db.execute("CREATE TEMP TABLE IF NOT EXISTS counted (relation, heading, kind, records)")
        self._added = Backlog(db, "added", "key")

    def add(self, record: int) -> None:
        """Notes a new record, whose facts and links may wait until `settle`."""
        self._added.add(record)

    def settle(self) -> None:
        """Takes in the new records, once their facts and links are in place."""
        self._added.settle()
        before = "SELECT total(records) FROM tallies WHERE relation = 'record'"
        (doubling,) = self._db.execute(f"SELECT count(*) > ({before}) FROM added").fetchone()
        self._gather("added", doubling)
        self._db.execute(f"INSERT INTO record_words ({_COLUMNS}) SELECT {_WORDS}")
        self._add_to_totals(1)
        self._add_to_tallies(1)
        self._clear("added")
        for index in schema.WORD_INDEXES if doubling else ():  # a search looks into each segment of an index
            self._db.execute(f"INSERT INTO {index} ({index}) VALUES ('optimize')")

    def remove(self, keys: str) -> None:
        """Takes out the records whose keys some SQL gives. They are still in the other derived tables."""
        self._gather(keys)
        self._db.execute(f"INSERT INTO record_words (record_words, {_COLUMNS}) SELECT 'delete', {_WORDS}")
        self._add_to_tallies(-1)
        self._db.execute(
            "DELETE FROM tallies WHERE relation IN (SELECT relation FROM counted) AND records = 0"
        )
        self._add_to_totals(-1)
        self._clear()

    def _gather(self, keys: str, are_most: bool = False) -> None:
        self._db.execute(f"INSERT INTO batch SELECT facts.* FROM {keys} CROSS JOIN facts USING (key)")
        joined = "links CROSS JOIN batch" if are_most else "batch CROSS JOIN links"
        links = f"{joined} ON record = key WHERE relation IN {schema.TALLIED}"
        for counted in (
            f"relation, heading, kind, count(*) FROM {links}",
            *(f"'{n}', {n}, kind, count(*) FROM batch WHERE {n} NOT NULL" for n in schema.NUMBERS),
            "'record', 0, kind, count(*) FROM batch",
        ):
            self._db.execute(f"INSERT INTO counted SELECT {counted} GROUP BY 1, 2, 3")
        self._db.executemany("INSERT INTO counted VALUES (?, ?, ?, ?)", self._degrees())

    def _degrees(self) -> list[tuple[str, int, int, int]]:
        """Their rows of `tallies`. Many records have just the same degrees, so those are counted together."""
        counts: Counter[tuple[str, int, int]] = Counter()
        alike = "SELECT tags, kind, count(*) FROM batch CROSS JOIN degrees USING (key) GROUP BY 1, 2"
        for tags, kind, records in self._db.execute(alike):
            for tag in tags.split():
                relation, mark, degree = tag.rpartition("#")
                counts[relation + mark, int(degree), kind] += records
        return [(*row, records) for row, records in counts.items()]

    def _add_to_tallies(self, sign: int) -> None:
        self._db.execute(
            f"INSERT INTO tallies SELECT relation, heading, kind, {sign} * records FROM counted WHERE true"
            " ON CONFLICT DO UPDATE SET records = records + excluded.records"
        )

    def _add_to_totals(self, sign: int) -> None:
        """Counts the headings of the batch that `tallies` lacks."""
        self._db.execute(
            f"INSERT INTO totals SELECT relation, {sign} * count(DISTINCT heading) FROM counted c"
            f" WHERE NOT {_IS_TALLIED} GROUP BY 1"
            " ON CONFLICT DO UPDATE SET headings = headings + excluded.headings"
        )

    def _clear(self, *others: str) -> None:
        for table in ("batch", "counted", *others):
            self._db.execute(f"DELETE FROM {table}")
