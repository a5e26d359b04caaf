"""Opens a database of whichever kind a path or URL names."""

import os
import re
from pathlib import Path
from threading import Lock

from ...base.errors import ReladesError
from ...base.files import SQLITE, PathLike, is_catalogue, note_input, unreadable
from ...base.sqlite_files import database_stamp, header, note_database, require_sqlite
from ...base.stamps import Stamp, stamp_of
from .connections import Connection, SQLite, SQLiteFile

_URL = re.compile(r"([\w+]{2,})://")


def _server(scheme: str, url: str) -> Connection:
    if scheme not in ("postgres", "postgresql"):
        raise ReladesError(f"relades cannot open a {scheme}:// URL. Give a file, a folder or postgresql://.")
    try:
        from .postgres import PostgreSQL
    except ImportError:
        raise ReladesError('PostgreSQL needs a driver: pip install "relades[postgres]".') from None
    return PostgreSQL(url)


def _sheets_in(folder: Path) -> list[Path]:
    """Those that may give tables."""
    from .sheets import SUFFIXES

    return [
        file
        for file in sorted(folder.glob("[!.~]*"))
        if file.suffix.lower() in SUFFIXES and file.suffix.lower() != ".txt" and os.path.isfile(file)
    ]


def _is_sqlite(path: Path) -> bool:
    """Refuses what is neither that nor spreadsheets."""
    if path.is_dir():
        return False
    if not path.is_file():
        raise ReladesError(f"There is no database {path}.")
    if is_catalogue(head := header(path)):
        raise ReladesError(f"{path} is a relades catalogue, which needs no domain. Ask it with --catalog.")
    if head.startswith(SQLITE):
        return True
    from .sheets import SUFFIXES

    if path.suffix.lower() not in SUFFIXES:
        raise ReladesError(f"{path} is not an SQLite database, nor a .csv, .tsv or .xlsx file.")
    return False


def connect(database: PathLike) -> Connection:
    require_sqlite()
    if url := _URL.match(str(database)):
        return _server(url[1], str(database))
    path = Path(database)
    try:
        if _is_sqlite(path):
            note_database(path)
            return SQLiteFile(path, str(path))
        for file in _sheets_in(path) if path.is_dir() else [path]:
            note_input(file)
    except OSError as error:
        raise unreadable(path, error) from None
    from .sheets import open_sheets

    return open_sheets(path)


class Origin:
    """Connects to a database as it is now. Threads share one, so that each change is read in only once."""

    def __init__(self, database: PathLike) -> None:
        self._given, self._has_connected = database, False
        self._path = None if _URL.match(str(database)) else Path(database).absolute()
        self.has_files = self._path is not None
        self._lock = Lock()
        self._stamp: Stamp = ()
        self._sheets: SQLite | None = None  # keeps them in memory

    def stamp(self) -> Stamp:
        """That of a server never changes."""
        if self._path is None:
            return ()
        return stamp_of(_sheets_in(self._path)) if os.path.isdir(self._path) else database_stamp(self._path)

    def connect(self) -> tuple[Connection, Stamp]:
        with self._lock:
            stamp = self.stamp()
            if self._sheets and stamp == self._stamp:
                return self._sheets.another(), stamp
            self.close()
            # The working folder may have changed since the first time.
            db = connect(self._has_connected and self._path or self._given)
            self._has_connected, self._stamp = True, stamp
            if isinstance(db, SQLite) and not db.file:
                self._sheets = db.another()
            return db, stamp

    def close(self) -> None:
        if self._sheets:
            self._sheets.close()
        self._sheets = None
