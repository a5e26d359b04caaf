"""Fills and empties the store of further fields."""

import re
import sqlite3
from collections.abc import Iterable, Sequence

from ...base.errors import ReladesError
from ...base.frozen import replace
from ...records.fields import Field
from ...records.record import Copy, Further, each_of
from . import indexing, schema
from .backlog import Backlog
from .further import COPIES, COPY_LINKS, ROWS, TABLES, store_of, stored_fields
from .headings import Headings
from .indexing import Linked

_LAYOUT = (
    f"""CREATE TABLE {ROWS} (
        name TEXT PRIMARY KEY, kind TEXT NOT NULL, label TEXT NOT NULL, repeats INTEGER NOT NULL,
        private INTEGER NOT NULL
    )""",
    *schema.tables_of(store_of(())),
    f"CREATE TABLE {COPIES} (key INTEGER PRIMARY KEY, record INTEGER NOT NULL)",
    f"CREATE INDEX copies_by_record ON {COPIES} (record)",
    f"""CREATE TABLE {COPY_LINKS} (
        relation TEXT NOT NULL, heading INTEGER NOT NULL, copy INTEGER NOT NULL,
        PRIMARY KEY (copy, relation, heading)
    ) WITHOUT ROWID""",
    f"CREATE INDEX copy_links_by_heading ON {COPY_LINKS} (relation, heading)",
)


def _shape(field: Field) -> str:
    return f"{'repeating ' * field.repeats}{field.kind.name}"


class FurtherIndexer:
    """What it is told of records is in the tables only after `settle`."""

    def __init__(self, db: sqlite3.Connection) -> None:
        self._db = db
        self._copy_links = Backlog(db, COPY_LINKS, "copy", "relation", "heading")
        self._begin(stored_fields(db).values())

    def _begin(self, fields: Iterable[Field]) -> None:
        self._store = store_of(fields)
        self._headings = Headings(self._db, self._store)
        if self._store.fields:
            self._lay_out()  # a rebuild has dropped all but the rows

    def _lay_out(self) -> None:
        for statement in _LAYOUT:
            self._db.execute(re.sub("TABLE|INDEX", r"\g<0> IF NOT EXISTS", statement, count=1))

    def _take_in(self, field: Field) -> None:
        """Notes a field that is new to the catalogue, or whose row has changed. What was private stays so."""
        if _shape(held := self._store.fields.get(field.name, field)) != _shape(field):
            raise ReladesError(
                f"The field {field.name} is now of the kind {_shape(field)}, and the catalogue has it as"
                f" {_shape(held)}. Remove the sources that have it, or import into a new catalogue."
            )
        field = replace(field, private=field.private or held.private)
        if field == self._store.fields.get(field.name):
            return
        if self._store.fields:
            self._headings.settle()
            self._headings.drop_unused()
        self._begin((self._store.fields | {field.name: field}).values())
        row = field.name, field.kind.name, field.label, field.repeats, field.private
        self._db.execute(f"INSERT OR REPLACE INTO {ROWS} VALUES (?, ?, ?, ?, ?)", row)

    def add(self, records: Sequence[tuple[int, Further, Sequence[Copy]]]) -> None:
        for field in dict.fromkeys(field for _, further, _ in records for field, _ in further):
            self._take_in(field)
        links = [(record, self._links(record, further)) for record, further, _ in records]
        self._headings.learn(link for _, some in links for link in some)
        for record, some in links:
            self._headings.link(record, some)
        for record, _, copies in records:
            for copy in copies:
                self._add_copy(record, copy)

    def _add_copy(self, record: int, copy: Copy) -> None:
        """Its values are its record's too, so their headings have just been learnt."""
        key = self._db.execute(f"INSERT INTO {COPIES} VALUES (NULL, ?)", (record,)).lastrowid
        for field, value in copy:
            for one in each_of(value):
                if field.kind.numeric:
                    self._copy_links.add(key, field.name, indexing.amount(field.kind, one))
                else:
                    self._copy_links.add(key, field.name, self._headings.key(field.name, str(one)))

    def _links(self, record: int, further: Further) -> list[Linked]:
        """Those to headings. A number needs no heading, and is linked at once."""
        links = []
        for field, value in further:
            for one in each_of(value):
                if field.kind.numeric:
                    self._headings.links.add(field.name, indexing.amount(field.kind, one), record)
                else:
                    links.append((field.name, str(one), ""))
        return links

    def remove(self, record: int) -> None:
        """Takes out a record that is settled, and is still in `records`."""
        if self._store.fields:
            self._headings.unlink(f"({record})")
            gone = self._db.execute(f"DELETE FROM {COPIES} WHERE record = ? RETURNING key", (record,))
            self._db.executemany(f"DELETE FROM {COPY_LINKS} WHERE copy = ?", gone.fetchall())

    @property
    def loosened(self) -> int:
        return len(self._headings.loosened)

    def settle(self) -> None:
        if not self._store.fields:
            return
        self._headings.settle()
        self._copy_links.settle()
        self._headings.drop_unused()
        unused = "NOT EXISTS (SELECT 1 FROM field_links WHERE relation = name)"
        if self._db.execute(f"DELETE FROM {ROWS} WHERE {unused}").rowcount:
            self._begin(stored_fields(self._db).values())
        if not self._store.fields:
            for table in (*reversed(TABLES), COPIES, COPY_LINKS, ROWS):
                self._db.execute(f"DROP TABLE {table}")
