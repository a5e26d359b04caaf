"""Read-only connections to databases, and what differs between their kinds of SQL."""

import re
import sqlite3
import time
from abc import ABC, abstractmethod
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import groupby
from pathlib import Path
from typing import Any

from ...base import deadline
from ...base.errors import LimitError, ReladesError
from ...base.files import unreadable
from ...base.sqlite_files import ReadOnlyFile

SECONDS = 10
ROW_NUMBER = "rowid"

_FIGURE = re.compile(
    r"\s*[$€£¥]?\s*([-+−]?(?:\d{1,3}(?:,\d{3})+|\d*)(?:\.\d+)?(?:(?<=\d)[eE][-+]\d\d?)?)\s*%?\s*"
)
_YEAR = re.compile(r"(?<!\d)\d{4}(?!\d)")


def quoted(identifier: str) -> str:
    return '"' + identifier.replace('"', '""') + '"'


def figure(value: object) -> int | float | None:
    """The number that a cell holds, also as text such as "$1,200.50"."""
    if isinstance(value, int | float):
        return value
    found = _FIGURE.fullmatch(value) if isinstance(value, str) else None
    digits = found[1].replace(",", "").replace("−", "-") if found else ""
    if not any(map(str.isdigit, digits)):
        return None
    return float(digits) if not digits.lstrip("+-").isdigit() or len(digits) > 18 else int(digits)


def year_of(value: object) -> int | None:
    found = _YEAR.search(str(value))
    return int(found[0]) if found else None


@dataclass(frozen=True)
class ForeignKey:
    """`onto` is empty where the other table's primary key is meant."""

    columns: tuple[str, ...]
    table: str
    onto: tuple[str, ...]


@dataclass(frozen=True)
class Declared:
    """What a schema says of a table besides its columns."""

    primary: tuple[str, ...]
    foreign: tuple[ForeignKey, ...]
    view: bool


class Connection(ABC):
    """`name` is fit to show: it has no password in it."""

    name: str
    notes: Sequence[str] = ()  # what had to be guessed in reading it
    unindexed = "+"  # see Statement
    caseless = " COLLATE NOCASE"
    file: Path | None = None  # if it is one that outlasts the process

    def _seconds(self) -> float:
        """Those that the next query may take. A request's deadline takes the place of the limit on each."""
        deadline.check()
        end = deadline.on_the_clock()
        return SECONDS if end is None else max(0.001, end - time.monotonic())

    def _too_long(self) -> ReladesError:
        limit = LimitError(f"The query ran past the limit of {SECONDS} seconds.")
        return limit if deadline.on_the_clock() is None else deadline.OutOfTime()

    def rest(self) -> None:  # noqa: B027
        """Lets go, until the next query, of anything that hinders other programs."""

    @abstractmethod
    def columns(self, table: str) -> list[str]:
        """A table's columns; none if there is no such table."""

    @abstractmethod
    def tables(self) -> list[str]: ...

    @abstractmethod
    def declared(self, table: str) -> Declared: ...

    @abstractmethod
    def rows(self, sql: str, parameters: Sequence[object] = ()) -> list[Any]:
        """Runs a query with `?1`, `?2`... for its values, within the time limit."""

    @abstractmethod
    def value(self, column: str, kind: str) -> str:
        """A quoted column as a "quantity", as the year of a "date", or else as text; null if it is none."""

    @abstractmethod
    def version(self) -> str:
        """What changes when the data may have. Two connections give the same only for the same data."""

    @abstractmethod
    def close(self) -> None: ...


class SQLite(Connection):
    """`uri` is that of a database in memory that is never changed."""

    def __init__(self, uri: str, name: str) -> None:
        self._version, self.name, self._stop = uri, name, 0.0
        self._use(sqlite3.connect(uri, uri=True, check_same_thread=False))

    def _use(self, connection: sqlite3.Connection) -> None:
        self.db = connection
        connection.text_factory = lambda raw: raw.decode(errors="replace")
        connection.create_function("figure", 1, figure, deterministic=True)
        connection.create_function("year_of", 1, year_of, deterministic=True)
        connection.execute("PRAGMA query_only = ON")
        connection.set_progress_handler(self._is_late, deadline.STEPS_BETWEEN_CHECKS)

    def _is_late(self) -> bool:
        return time.monotonic() > self._stop or deadline.is_past()

    def another(self) -> "SQLite":
        """One more to the same database in memory."""
        return SQLite(self._version, self.name)

    def tables(self) -> list[str]:
        sql = "SELECT name FROM sqlite_master WHERE type IN ('table', 'view') AND name NOT GLOB 'sqlite_*'"
        return [name for (name,) in self.rows(sql)]

    def columns(self, table: str) -> list[str]:
        return [name for (name,) in self.rows("SELECT name FROM pragma_table_xinfo(?1)", [table])]

    def declared(self, table: str) -> Declared:
        primary = self.rows("SELECT name FROM pragma_table_info(?1) WHERE pk ORDER BY pk", [table])
        sql = 'SELECT id, "table", "from", "to" FROM pragma_foreign_key_list(?1) ORDER BY id DESC, seq'
        keys = (list(rows) for _, rows in groupby(self.rows(sql, [table]), key=lambda row: row[0]))
        foreign = (
            ForeignKey(tuple(row[2] for row in rows), rows[0][1], tuple(row[3] for row in rows if row[3]))
            for rows in keys
        )
        view = self.rows("SELECT 1 FROM sqlite_master WHERE name = ?1 AND type = 'view'", [table])
        return Declared(tuple(name for (name,) in primary), tuple(foreign), bool(view))

    def rows(self, sql: str, parameters: Sequence[object] = ()) -> list[Any]:
        self._stop = time.monotonic() + self._seconds()
        try:
            return self._fetch(sql, parameters)
        except sqlite3.Error as error:
            if time.monotonic() > self._stop:
                raise self._too_long() from None
            deadline.raise_cause(error)
            raise ReladesError(f"{self.name} cannot be read: {error}.") from None

    def _fetch(self, sql: str, parameters: Sequence[object]) -> list[Any]:
        return self.db.execute(sql, parameters).fetchall()

    def value(self, column: str, kind: str) -> str:
        if kind == "quantity":
            return f"iif(typeof({column}) = 'text', figure({column}), {column} + 0)"
        return f"year_of({column})" if kind == "date" else f"nullif(trim({column}), '')"

    def version(self) -> str:
        return self._version

    def close(self) -> None:
        self.db.close()


class SQLiteFile(SQLite):
    """Its version is that of the file when it was opened. For a later one, connect again."""

    file: Path

    def __init__(self, path: Path, name: str) -> None:
        self.name, self.file = name, path.resolve()
        self._stop, self._is_resting = 0.0, False
        try:
            self._open()
        except sqlite3.Error as error:
            raise ReladesError(f"{name} cannot be read: {error}.") from None
        self._version = str(self._opened.stamp)

    def _open(self, locking: bool = False) -> None:
        try:
            self._opened = ReadOnlyFile(self.file, locking)
        except OSError as error:
            raise unreadable(error.filename or self.name, error) from None
        self._is_resting = False
        self._use(self._opened.db)

    def _fetch(self, sql: str, parameters: Sequence[object]) -> list[Any]:
        """A query runs again if a writer has died since the file was opened, or came in for lack of locks."""
        if self._is_resting:
            self._open()
        while True:
            self._opened.let_writer_in()
            try:
                rows = super()._fetch(sql, parameters)
                if not self._was_disturbed():
                    return rows
            except sqlite3.Error as error:
                died = getattr(error, "sqlite_errorname", "") == "SQLITE_READONLY_ROLLBACK"
                if not (died or self._was_disturbed()):
                    raise
            self._let_go()
            if time.monotonic() > self._stop:
                raise self._too_long()
            self._open(locking=True)

    def _was_disturbed(self) -> bool:
        return not (self._opened.is_locked or self._opened.is_closed) and self._opened.was_written()

    def _let_go(self) -> None:
        self._opened.close()
        self._is_resting = True

    def rest(self) -> None:
        """While a -wal is open here, its writer cannot fold it into the file and remove it as it ends."""
        if self._opened.shares_wal and not self._opened.is_closed:
            self._let_go()

    def close(self) -> None:
        self._opened.close()
        self._is_resting = False
