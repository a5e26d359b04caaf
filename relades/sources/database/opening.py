"""Opens a database of whichever kind a path or URL names."""

import re
from pathlib import Path

from ...base.errors import ReladesError
from ...base.files import SQLITE, PathLike, is_catalogue, unreadable
from .connections import Connection, SQLite


def _server(scheme: str, url: str) -> Connection:
    if scheme not in ("postgres", "postgresql"):
        raise ReladesError(f"relades cannot open a {scheme}:// URL. Give a file, a folder or postgresql://.")
    try:
        from .postgres import PostgreSQL
    except ImportError:
        raise ReladesError('PostgreSQL needs a driver: pip install "relades[postgres]".') from None
    return PostgreSQL(url)


def connect(database: PathLike) -> Connection:
    if url := re.match(r"([\w+]{2,})://", str(database)):
        return _server(url[1], str(database))
    path = Path(database)
    if not (path.is_file() or path.is_dir()):
        raise ReladesError(f"There is no database {path}.")
    try:
        head = b""
        if path.is_file():
            with path.open("rb") as file:
                head = file.read(100)
        if is_catalogue(head):
            raise ReladesError(
                f"{path} is a relades catalogue, which needs no domain. Ask it with --catalog."
            )
        if head.startswith(SQLITE):
            return SQLite(f"{path.resolve().as_uri()}?mode=ro", str(path), path.resolve())
    except OSError as error:
        raise unreadable(path, error) from None

    from .sheets import SUFFIXES, open_sheets

    if path.is_file() and path.suffix.lower() not in SUFFIXES:
        raise ReladesError(f"{path} is not an SQLite database, nor a .csv, .tsv or .xlsx file.")
    return open_sheets(path)
