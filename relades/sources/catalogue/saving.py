"""Puts what is written into a catalogue's file: all of it or none."""

import glob
import os
import sqlite3
from collections.abc import Iterator
from contextlib import closing, contextmanager, suppress
from pathlib import Path

from ...base.errors import ReladesError
from ...base.files import PathLike
from . import opening
from .writer import Writer, create, transaction


def _sweep(path: Path) -> None:
    """Removes what killed imports left beside a catalogue. A draft that is still being written is locked."""
    for draft in path.parent.glob(f".{glob.escape(path.name)}.*.importing"):
        with suppress(OSError):
            try:
                with closing(sqlite3.connect(draft, timeout=0)) as connection:
                    connection.execute("BEGIN EXCLUSIVE")
            except sqlite3.Error as error:
                if error.sqlite_errorcode == sqlite3.SQLITE_BUSY:
                    continue
            draft.unlink()


@contextmanager
def _new(path: Path) -> Iterator[Writer]:
    """A new catalogue is built under another name, so that a killed import leaves none behind."""
    if not path.parent.is_dir():
        raise ReladesError(f"Cannot make the catalogue {path}: there is no folder {path.parent}.")
    _sweep(path)
    draft = path.with_name(f".{path.name}.{os.getpid()}.importing")
    try:
        draft.unlink(missing_ok=True)
        with closing(create(draft)) as connection:
            connection.execute("PRAGMA journal_mode = MEMORY")
            with transaction(connection) as writer:
                yield writer
        if path.exists() and path.stat().st_size:
            raise ReladesError(f"Another import has made {path} meanwhile. Run this one again.")
        draft.replace(path)
    finally:
        draft.unlink(missing_ok=True)


@contextmanager
def _existing(path: Path) -> Iterator[Writer]:
    """A write-ahead log lets readers go on meanwhile. Afterwards the catalogue is one file again."""
    with closing(opening.connect(path)) as connection:
        connection.execute("PRAGMA journal_mode = WAL")
        try:
            with transaction(connection) as writer:
                yield writer
        finally:
            with suppress(sqlite3.Error):  # a reader has it open, and the last to close it removes the log
                connection.execute("PRAGMA busy_timeout = 0")
                connection.execute("PRAGMA journal_mode = DELETE")


@contextmanager
def writing(catalog: PathLike) -> Iterator[Writer]:
    path = Path(catalog)
    try:
        is_new = not path.exists() or (path.is_file() and not path.stat().st_size)
        with _new(path) if is_new else _existing(path) as writer:
            yield writer
    except sqlite3.Error as error:
        raise opening.failure(path, error) from None
    except OSError as error:
        raise ReladesError(f"Cannot write the catalogue {path}: {error.strerror}.") from None
