"""The names of a database's things by their folded words, in an SQLite file of their own.

That of a large database is kept in the cache for as long as the database stays the same. Any other is
temporary. It only saves time: one that is stale, damaged or cannot be written is made again.
"""

import json
import os
import sqlite3
import time
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import closing, suppress
from difflib import get_close_matches
from itertools import islice
from pathlib import Path
from tempfile import mkstemp
from threading import RLock
from typing import Any, NamedTuple

from ...base import deadline
from ...base.errors import ReladesError
from ...base.text import key
from ...query.fit import Fit
from ..source import LIKENESS

LONGEST = 200
KEPT_FROM = 10_000  # forms of names

Entry = tuple[object, str]
"""A thing's key and its name."""

_TABLES = """PRAGMA journal_mode = OFF; CREATE TABLE made_from (version);
    CREATE TABLE names (form, type, whole, key, name); CREATE TABLE words (word PRIMARY KEY) WITHOUT ROWID"""


class Kind(NamedTuple):
    """The things of one type."""

    name: str
    entries: Iterable[Entry]
    human: bool
    aliases: Mapping[str, str]


def _forms(kind: Kind, words: set[str]) -> Iterator[tuple[object, ...]]:
    """A person also goes by the name turned round, and by its first or last word."""
    for own, name in kind.entries:
        if len(name) > LONGEST or not (folded := key(name)):
            continue
        yield folded, kind.name, True, own, name
        words.update(parts := folded.split())
        if kind.human and parts[1:]:
            first, *rest = parts
            for form in {first, rest[-1], " ".join([*rest, first]), f"{first} {rest[-1]}"} - {folded}:
                yield form, kind.name, False, own, name


def _index(kinds: Iterable[Kind], version: str) -> sqlite3.Connection:
    db = sqlite3.connect("", check_same_thread=False)
    db.executescript(_TABLES)
    words: set[str] = set()
    aliases = []
    for kind in kinds:
        db.executemany("INSERT INTO names VALUES (?, ?, ?, ?, ?)", _forms(kind, words))
        aliases += [(key(alias), key(real), kind.name) for alias, real in kind.aliases.items()]
    db.execute("CREATE INDEX by_form ON names (form)")
    db.executemany(
        "INSERT INTO names SELECT ?, type, whole, key, name FROM names WHERE form = ? AND type = ? AND whole",
        aliases,
    )
    words.update(word for alias, *_ in aliases for word in alias.split())
    db.executemany("INSERT INTO words VALUES (?)", zip(sorted(words)))
    db.execute("INSERT INTO made_from VALUES (?)", (version,))
    db.commit()
    return db


def _kept(file: Path, version: str) -> sqlite3.Connection | None:
    with suppress(sqlite3.Error):
        db = sqlite3.connect(f"{file.resolve().as_uri()}?immutable=1", uri=True, check_same_thread=False)
        with suppress(sqlite3.Error):
            if db.execute("SELECT version FROM made_from").fetchall() == [(version,)]:
                return db
        db.close()
    return None


def _keep(db: sqlite3.Connection, file: Path) -> None:
    """The file is its owner's alone to read."""
    with suppress(OSError, sqlite3.Error):
        file.parent.mkdir(parents=True, exist_ok=True)
        handle, draft = mkstemp(dir=file.parent)
        os.close(handle)
        try:
            with closing(sqlite3.connect(draft)) as copy:
                db.backup(copy)
            os.replace(draft, file)
        finally:
            Path(draft).unlink(missing_ok=True)


class Index:
    """Threads share one. `file` is where it may be kept."""

    def __init__(self, file: Path | None) -> None:
        self._file, self._lock = file, RLock()
        self._db: sqlite3.Connection | None = None
        self._version, self._as_of = "", 0.0

    def rows(self, names: "Names", sql: str, parameters: Sequence[object]) -> list[Any]:
        with self._lock:
            if self._version != names.version and self._as_of <= names.as_of:
                self.close()
            if self._db is None and self._file and self._file.is_file():
                self._db = _kept(self._file, names.version)
                self._version, self._as_of = names.version, names.as_of
            if self._db:
                with suppress(sqlite3.DatabaseError):
                    return self._db.execute(sql, parameters).fetchall()
            try:
                return self._made(names).execute(sql, parameters).fetchall()
            except sqlite3.Error as error:
                raise ReladesError(f"The names cannot be indexed in a temporary file: {error}.") from None

    def _made(self, names: "Names") -> sqlite3.Connection:
        """It serves every later question, so this one's deadline does not stop its being made."""
        self.close()
        self._version, self._as_of = names.version, time.monotonic()
        with deadline.suspended():
            self._db = _index(names.kinds(), names.version)
            if self._file and self._db.total_changes >= KEPT_FROM:
                _keep(self._db, self._file)
        return self._db

    def close(self) -> None:
        with self._lock:
            if self._db:
                self._db.close()
            self._db = None


class Names(NamedTuple):
    """Those of the data's `version` at the time `as_of`, or later. `kinds` reads them all."""

    shared: Index
    version: str
    as_of: float
    kinds: Callable[[], Iterable[Kind]]

    def _rows(self, sql: str, *parameters: object) -> list[Any]:
        deadline.check()
        return self.shared.rows(self, sql, parameters)

    def find(self, text: str, type_name: str) -> tuple[Fit, list[Entry]]:
        sql = "SELECT key, name FROM names WHERE form = ? AND type = ? AND whole = ? ORDER BY rowid"
        if found := self._rows(sql, key(text), type_name, True):
            exact = [entry for entry in found if entry[1].casefold() == text.casefold()]
            return Fit.WHOLE, exact or found  # the grades "A" and "A-" have one key
        found = self._rows(sql, key(text), type_name, False)
        return Fit.PART if found else Fit.UNKNOWN, found

    def whole(self, phrases: Sequence[str]) -> list[str]:
        sql = """SELECT j.key FROM json_each(?) j
            WHERE EXISTS (SELECT 1 FROM names WHERE form = j.value AND whole)"""
        return [phrases[at] for (at,) in self._rows(sql, json.dumps(list(map(key, phrases))))]

    def words(self, words: Sequence[str]) -> set[str]:
        sql = "SELECT word FROM words WHERE word IN (SELECT value FROM json_each(?))"
        return {word for (word,) in self._rows(sql, json.dumps(words))}

    def alike(self, text: str, type_name: str) -> list[str]:
        sql = "SELECT form, name FROM names WHERE type = ? AND whole ORDER BY rowid DESC"
        first = dict(self._rows(sql, type_name))
        return [first[close] for close in get_close_matches(key(text), deadline.checking(first), 3, LIKENESS)]

    def completions(self, start: str, limit: int) -> list[str]:
        if not (typed := key(start) + " " * start.endswith(" ")).strip():
            return []
        sql = """SELECT name, min(rowid) FROM names WHERE form >= ?1 AND form < ?1 || char(1114111) AND whole
            GROUP BY form, type ORDER BY 2"""
        found = (name for name, _ in self._rows(sql, typed) if key(name).startswith(typed))
        return sorted(set(islice(found, limit)))
