"""Rows that wait to go into a table together, in the order of its key."""

import sqlite3
from collections.abc import Iterator
from contextlib import contextmanager

_BATCH = 200  # rows to a statement


class Backlog:
    """Rows that come in no order each touch another page of a large table, and FTS5 too works best in bulk.

    So they are put by in a temporary table, which SQLite keeps on disk, until `settle` sorts them in.
    """

    def __init__(self, db: sqlite3.Connection, table: str, *columns: str) -> None:
        self._db, self._table, self._width = db, table, len(columns)
        self._columns, self._waiting = ", ".join(columns), f"temp.new_{table}"
        self._row = f"({', '.join('?' * len(columns))})"
        self._put_by = f"INSERT INTO {self._waiting} VALUES {', '.join([self._row] * _BATCH)}"
        self._values: list[object] = []  # of the rows that are still in memory, end to end
        self._batches = 0

    def add(self, *values: object) -> None:
        """Takes any number of rows, end to end."""
        self._values += values
        size = _BATCH * self._width
        while len(self._values) >= size:
            if not self._batches:
                self._db.execute(f"CREATE TABLE {self._waiting} ({self._columns})")
            self._db.execute(self._put_by, self._values[:size])
            del self._values[:size]
            self._batches += 1

    def settle(self) -> None:
        """Puts the rows into the table, but for any that it has already."""
        insert = f"INSERT OR IGNORE INTO {self._table} ({self._columns})"
        if self._batches:
            with self._indexes_put_off():
                self._db.execute(f"{insert} SELECT * FROM {self._waiting} ORDER BY {self._columns}")
                self._db.execute(f"DROP TABLE {self._waiting}")
        rows = [self._values[at : at + self._width] for at in range(0, len(self._values), self._width)]
        self._db.executemany(f"{insert} VALUES {self._row}", rows)
        self._values, self._batches = [], 0

    @contextmanager
    def _indexes_put_off(self) -> Iterator[None]:
        """For a table that will at least double, making its indexes anew is quicker than keeping them up."""
        made = "SELECT name, sql FROM sqlite_schema WHERE type = 'index' AND tbl_name = ? AND sql NOT NULL"
        indexes = self._db.execute(made, (self._table,)).fetchall()
        larger = f"SELECT 1 FROM {self._table} LIMIT 1 OFFSET ?"
        if indexes and self._db.execute(larger, (self._batches * _BATCH,)).fetchall():
            indexes = []
        for name, _ in indexes:
            self._db.execute(f"DROP INDEX {name}")
        yield
        for _, sql in indexes:
            self._db.execute(sql)
