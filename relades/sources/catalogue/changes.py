"""The entries of an import that change other records: deletions, and holdings records with their copies."""

import pickle
import sqlite3
from collections.abc import Iterator
from itertools import groupby
from operator import itemgetter

from ...base.frozen import replace
from ...records.record import Change, Copy, Record, copies_of, field_table, joined_marks, with_copies


def _holdings_of(copy: Copy) -> str:
    return next((str(value) for field, value in copy if field.name == "holdings_id"), "")


def from_holdings(record: Record) -> list[Change]:
    """The holdings records that gave a record some of its copies."""
    given = sorted((copy for copy in copies_of(record) if _holdings_of(copy)), key=_holdings_of)
    return [Change(record.id, holdings=id, copies=tuple(some)) for id, some in groupby(given, _holdings_of)]


def with_holdings(record: Record, changes: list[Change]) -> Record:
    """The copies of each holdings record take the place of those that it gave before."""
    latest, field = {change.holdings: change.copies for change in changes}, field_table().rows["holdings_id"]
    copies = [copy for copy in copies_of(record) if _holdings_of(copy) not in latest]
    for id in sorted(latest):
        marked = (dict(copy) | {field: id} for copy in latest[id])
        copies += (tuple(sorted(copy.items(), key=lambda pair: pair[0].name)) for copy in marked)
    return with_copies(replace(record, call_number=joined_marks(copies) or record.call_number), tuple(copies))


class Holdings:
    """Holdings records wait in a temporary table, since the records that they belong to may come later."""

    def __init__(self, db: sqlite3.Connection) -> None:
        self._db, self._is_empty = db, True
        self.has_new = False

    def add(self, change: Change, file: int, where: str = "") -> None:
        """One with no place in a `file` is carried over from an earlier import."""
        if self._is_empty:
            self._db.execute("CREATE TEMP TABLE holdings (id, place, file, change)")
        self._is_empty, self.has_new = False, self.has_new or bool(where)
        row = change.id, where, file, pickle.dumps(change)
        self._db.execute("INSERT INTO holdings VALUES (?, ?, ?, ?)", row)

    def by_record(self, with_earlier: bool) -> Iterator[tuple[str, int, str, list[Change]]]:
        """Each record's id, the file and place of its last holdings record, and all of them in order."""
        if self._is_empty:
            return
        sql = "SELECT id, file, place, change FROM holdings WHERE place != '' OR ?"
        sql += " ORDER BY id, place != '', rowid"
        for id, group in groupby(self._db.execute(sql, (with_earlier,)), itemgetter(0)):
            rows = list(group)
            yield id, rows[-1][1], rows[-1][2], [pickle.loads(row[3]) for row in rows]
        self._db.execute("DROP TABLE holdings")
        self._is_empty = True
