"""Keeps one store of headings: each distinct value, the phrases and words that find it, and its records."""

import sqlite3
from collections.abc import Iterable

from . import indexing
from .backlog import Backlog
from .indexing import Heading, Linked, Phrases
from .schema import Store, in_sql

_MEMORY = 30_000_000  # bytes, roughly, for remembering the keys of headings
_BYTES_BESIDE_A_NAME = 120
_NO_HEADING = 0  # the key of a name that is all punctuation


class Headings:
    """What it is told is in the tables only after `settle`."""

    def __init__(self, db: sqlite3.Connection, store: Store) -> None:
        self._db, self._store = db, store
        self.links = Backlog(db, store.links, "relation", "heading", "record")
        self.phrases = Backlog(db, store.phrases, "phrase", "type", "exact", "key")
        self.loosened: set[int] = set()  # headings that lost a record, and may have no other
        self._keys: dict[str, dict[str, int]] = {}
        self._remembered = 0  # bytes
        self._first_unindexed: int | None = (
            None  # the headings from this key on are not in the index of words
        )

    def learn(self, links: Iterable[Linked]) -> None:
        """Finds the keys of many records' headings together, which is quicker than record by record."""
        self._make_room()
        types, keys = self._store.types, self._keys
        aliases: dict[tuple[str, str], str] = {}
        for relation, name, alias in links:
            if name not in keys[type_name := types[relation]]:
                aliases.setdefault((type_name, name), alias)
        kinds = self._store.kinds
        self._find_keys(
            [indexing.heading(kinds[of], of, name, alias) for (of, name), alias in aliases.items()]
        )

    def key(self, type_name: str, name: str) -> int:
        """That of a heading that was just learnt."""
        return self._keys[type_name][name]

    def link(self, record: int, links: Iterable[Linked]) -> dict[str, set[int]]:
        """Links a record to headings that were just learnt, and gives their keys by relation."""
        types, keys = self._store.types, self._keys
        headings: dict[str, set[int]] = {}
        for relation, name, _ in links:
            if (heading := keys[types[relation]][name]) != _NO_HEADING:
                headings.setdefault(relation, set()).add(heading)
        rows: list[object] = []
        for relation, some in headings.items():
            for heading in some:
                rows += relation, heading, record
        self.links.add(*rows)
        return headings

    def unlink(self, records: str) -> None:
        """Takes away the links of the records whose keys some SQL gives."""
        gone = f"DELETE FROM {self._store.links} WHERE {self._any} AND record IN {records}"
        rows = self._db.execute(f"{gone} RETURNING relation, heading")
        self.loosened.update(heading for relation, heading in rows if relation not in self._store.numbers)

    def settle(self) -> None:
        self.links.settle()
        self.phrases.settle()
        new = f"SELECT key, words FROM {self._store.headings} WHERE key >= ?"
        self._db.execute(f"INSERT INTO {self._store.words} (rowid, words) {new}", (self._first_unindexed,))
        self._first_unindexed = None

    def drop_phrases(self, phrases: Phrases, type_name: str, of: int) -> None:
        # With every column of the key given, a phrase that many records share is not scanned.
        sql = (
            f"DELETE FROM {self._store.phrases} WHERE phrase = ? AND type = ? AND exact IN (0, 1) AND key = ?"
        )
        self._db.executemany(sql, [(phrase, type_name, of) for phrase, _ in phrases])

    def drop_unused(self) -> None:
        store = self._store
        linked = f"SELECT 1 FROM {store.links} WHERE relation IN {in_sql(store.types)} AND heading = ?1"
        unused = f"DELETE FROM {store.headings} WHERE key = ?1 AND NOT EXISTS ({linked})"
        unindex = f"INSERT INTO {store.words} ({store.words}, rowid, words) VALUES ('delete', ?, ?)"
        for key in self.loosened:
            for row in self._db.execute(f"{unused} RETURNING type, folded, name, words", (key,)).fetchall():
                heading = Heading(*row)
                self._db.execute(unindex, (key, heading.words))
                phrases = indexing.heading_phrases(store.kinds[heading.type], heading)
                self.drop_phrases(phrases, heading.type, key)
                self._forget_keys()
        self.loosened.clear()

    @property
    def _any(self) -> str:
        """A test that every link passes. Both indexes of links begin with the relation."""
        return f"relation IN {in_sql(self._store.fields)}"

    def _make_room(self) -> None:
        if self._remembered > _MEMORY:
            self._forget_keys()
        for type_name, kind in self._store.kinds.items():
            if not kind.offered or type_name not in self._keys:  # values of other kinds are seldom shared
                self._keys[type_name] = {}

    def _forget_keys(self) -> None:
        self._keys.clear()
        self._remembered = 0

    def _find_keys(self, headings: list[Heading]) -> None:
        """Remembers the key of each heading, and adds those that are new."""
        cursor, kinds, phrases = self._db.cursor(), self._store.kinds, list[object]()
        insert = f"INSERT OR IGNORE INTO {self._store.headings} VALUES (NULL, ?, ?, ?, ?)"
        select = f"SELECT key FROM {self._store.headings} WHERE type = ? AND folded = ?"
        for heading in headings:
            kind = kinds[heading.type]
            if not heading.folded:
                key = _NO_HEADING
            elif cursor.execute(insert, heading).rowcount:
                key = cursor.lastrowid or 0
                self._first_unindexed = self._first_unindexed or key
                for phrase, exact in indexing.heading_phrases(kind, heading):
                    phrases += phrase, heading.type, exact, key
            else:
                (key,) = cursor.execute(select, heading[:2]).fetchone()
            self._keys[heading.type][heading.name] = key
            if kind.offered:
                self._remembered += len(heading.name) + _BYTES_BESIDE_A_NAME
        self.phrases.add(*phrases)
