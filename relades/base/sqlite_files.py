"""Reads an SQLite file without writing to it or beside it.

SQLite keeps changes in a log beside a file: a `-wal` of those that are not in it yet, or a `-journal` that
undoes unfinished ones. It applies whatever log has the name, even one that a replaced file left. Here a
log counts only if the file's header fits it.
"""

import os
import sqlite3
import time
import weakref
from contextlib import closing, suppress
from pathlib import Path, PurePath
from threading import Lock
from typing import BinaryIO
from urllib.parse import quote

from . import deadline
from .errors import ReladesError
from .files import PathLike, note_input
from .stamps import Stamp, stamp, stamp_of

OLDEST = (3, 35)  # the first with RETURNING
WAIT_SECONDS = 10  # for another program's lock
COMMIT_SECONDS = 2  # from the last write to a -wal until its readers surely see that

CHANGE_COUNTER, PAGE_COUNT = 24, 28  # places in a file's header
_WAL_MODE = 19
_PIECE = 1 << 20
_PENDING_BYTE = 1 << 30  # a writer locks it from when it waits for the readers until it has committed
_PAUSE = 0.005  # seconds between two looks at that lock


def require_sqlite() -> None:
    if sqlite3.sqlite_version_info < OLDEST:
        raise ReladesError(
            f"relades needs SQLite {OLDEST[0]}.{OLDEST[1]} or later, and this Python has"
            f" {sqlite3.sqlite_version}. Upgrade SQLite, or use a Python that comes with a newer one."
        )


def file_uri(path: PurePath, parameters: str) -> str:
    """For an absolute path. SQLite allows no host in a URI, so that of a network drive stays in the path."""
    name = quote(os.fsencode(path.as_posix()), safe="/:")
    return f"file://{'' if name.startswith('/') else '/'}{name}?{parameters}"


def memory_uri() -> str:
    """For a new database in memory, which other connections can open too. Before 3.36 they take turns."""
    sharing = "vfs=memdb" if sqlite3.sqlite_version_info >= (3, 36) else "mode=memory&cache=shared"
    return f"file:/{os.urandom(16).hex()}?{sharing}"


def logs(path: PathLike) -> list[Path]:
    return [Path(os.path.realpath(path) + suffix) for suffix in ("-wal", "-journal")]


def companions(path: PathLike) -> list[Path]:
    """All the files that SQLite may keep beside one."""
    return [*logs(path), Path(f"{os.path.realpath(path)}-shm")]


def note_database(path: PathLike) -> None:
    for file in (path, *companions(path)):
        note_input(file)


def database_stamp(path: PathLike) -> Stamp:
    """That of a file and its -wal, whose ctime SQLite may change merely by opening it."""
    with suppress(OSError):
        if (log := os.stat(f"{os.path.realpath(path)}-wal")).st_size:
            is_settled = abs(time.time() - log.st_mtime) > COMMIT_SECONDS
            return *stamp_of([path]), stamp(log, with_ctime=False), is_settled
    return stamp_of([path])


class _Bytes:
    """An open file. To close any handle of a file drops all the locks that the process has on it.

    So there is one of these for a file, and it is closed when no `ReadOnlyFile` needs it any more.
    """

    _open: "weakref.WeakValueDictionary[tuple[int, int], _Bytes]" = weakref.WeakValueDictionary()
    _lock = Lock()

    def __init__(self, path: Path) -> None:
        self._file = path.open("rb", buffering=0)
        weakref.finalize(self, self._file.close)

    @classmethod
    def of(cls, path: Path) -> "_Bytes":
        with cls._lock:
            state = path.stat()
            if not (found := cls._open.get((state.st_dev, state.st_ino))):
                state = (found := cls(path)).state()
                cls._open[state.st_dev, state.st_ino] = found
            return found

    def state(self) -> os.stat_result:
        return os.fstat(self._file.fileno())

    def read(self, start: int, size: int) -> bytes:
        with self._lock:
            self._file.seek(start)
            return self._file.read(size)

    def is_locked_elsewhere(self, place: int) -> bool:
        """Whether another process has locked a byte. Windows cannot be asked."""
        with self._lock:
            try:
                self._file.seek(place)
                os.lockf(self._file.fileno(), os.F_TEST, 1)
            except (OSError, AttributeError) as error:
                return isinstance(error, PermissionError | BlockingIOError)
            return False


def header(path: PathLike) -> bytes:
    """A file's first bytes, read without disturbing the connections to it."""
    return _Bytes.of(Path(path)).read(0, 100)


def _number(content: bytes, start: int) -> int:
    return int.from_bytes(content[start : start + 4])


def _first_page(journal: BinaryIO) -> bytes | None:
    """The header that a journal would restore. See "The Rollback Journal" in SQLite's file format."""
    head = journal.read(28)
    magic, sector, page = head[:8], _number(head, 20), _number(head, 24)
    start = 0
    while sector and page and head[:8] == magic:
        journal.seek(start + sector)
        for _ in range(_number(head, 8)):
            if len(entry := journal.read(page + 8)) < page + 8:
                return None
            if _number(entry, 0) == 1:
                return entry[4:104]
        start = journal.seek(-(-journal.tell() // sector) * sector)
        head = journal.read(28)
    return None


def _journal_fits(journal: Path, head: bytes) -> bool:
    """A transaction writes the header as it commits, adding one to the counter. Until then it is the old."""
    with journal.open("rb") as file:
        pages_before = _number(file.read(20), 16)
        file.seek(0)
        before = _first_page(file)
    if before is None:
        return pages_before == _number(head, PAGE_COUNT)
    return before == head or _number(head, CHANGE_COUNTER) - _number(before, CHANGE_COUNTER) == 1


def _connect(name: str) -> sqlite3.Connection:
    return sqlite3.connect(
        name, uri=True, isolation_level=None, check_same_thread=False, timeout=WAIT_SECONDS
    )


class ReadOnlyFile:
    """A connection `db` to a file as it is now. It raises `OSError` or `sqlite3.Error` if there can be none.

    `log` is the log that is applied, if any, and `strays` are the companions that belong to no such file.
    A file in WAL mode that needs no log is read without locks, since they would make one, unless `locking`.
    """

    def __init__(self, path: PathLike, locking: bool = False) -> None:
        require_sqlite()
        self._named = Path(path).absolute()
        while True:
            self.stamp, self.path = database_stamp(self._named), Path(os.path.realpath(self._named))
            self._bytes = _Bytes.of(self.path)
            self.log: Path | None = None
            self.strays: list[Path] = []
            self.is_locked = self.shares_wal = self.is_closed = False
            self._state = self._bytes.state()
            self.db = self._connection(locking)
            if self.is_in_place():
                return
            self.close()  # it was replaced while it was being opened

    def _connection(self, locking: bool) -> sqlite3.Connection:
        wal, journal, shm = companions(self.path)
        pending = 0
        with suppress(FileNotFoundError):
            pending = wal.stat().st_size
        head = self._bytes.read(0, 100)
        if head[_WAL_MODE : _WAL_MODE + 1] == b"\2":
            self.log = wal if pending else None
            db = self._locked() if pending or (locking and os.access(self.path, os.W_OK)) else None
            self.shares_wal = db is not None
        elif pending:
            self.strays, db = [wal, shm], None
        elif not (db := self._locked()) and journal.exists():
            self.log, self.strays = (journal, []) if _journal_fits(journal, head) else (None, [journal])
        self.is_locked = db is not None
        return db or (self._copy(self.log) if self.log else _connect(file_uri(self.path, "immutable=1")))

    def _locked(self) -> sqlite3.Connection | None:
        """None where SQLite would have to write something first."""
        db = _connect(file_uri(self.path, "mode=ro"))
        try:
            db.execute("PRAGMA user_version")
        except sqlite3.Error as error:
            db.close()
            if error.sqlite_errorname.startswith(("SQLITE_READONLY", "SQLITE_CANTOPEN")):
                return None
            raise
        return db

    def _copy(self, log: Path) -> sqlite3.Connection:
        """A temporary database, of the file with its log applied."""
        from shutil import copyfile
        from tempfile import TemporaryDirectory

        with TemporaryDirectory() as folder:
            copy = Path(folder, self.path.name)
            with copy.open("wb") as file:
                while file.write(self._bytes.read(file.tell(), _PIECE)):
                    pass
            copyfile(log, copy.with_name(log.name))
            with closing(sqlite3.connect(copy)) as applied:
                applied.backup(db := _connect(""))
        return db

    def let_writer_in(self) -> None:
        """Before a reading, waits for another program that is writing the file or is waiting to.

        Except on Windows, the connections of a process share one lock and do not see a writer that waits
        for it. So readers that overlap would keep it out for as long as they went on.
        """
        end = deadline.on_the_clock() or time.monotonic() + WAIT_SECONDS
        while self.is_locked and not self.is_closed and self._bytes.is_locked_elsewhere(_PENDING_BYTE):
            if time.monotonic() > end:
                raise ReladesError(f"{self._named} is locked by a program that is writing to it. Try again.")
            time.sleep(_PAUSE)

    def has_changed(self) -> bool:
        """Whether its name now stands for other data, or for none. Once it is closed, it may."""
        return self.is_closed or database_stamp(self._named) != self.stamp

    def was_written(self) -> bool:
        """Whether the bytes of the open file itself have changed since this was last asked."""
        before, self._state = self._state, self._bytes.state()
        return (before.st_size, before.st_mtime_ns) != (self._state.st_size, self._state.st_mtime_ns)

    def is_in_place(self) -> bool:
        """Whether its name still stands for the open file."""
        try:
            return os.path.samestat(self._state, self._named.stat())
        except OSError:
            return False

    def close(self) -> None:
        self.db.close()
        self.is_closed = True
        vars(self).pop("_bytes", None)
