"""Opens a catalogue file, or says why it cannot."""

import shlex
import sqlite3
from collections.abc import Iterator
from contextlib import ExitStack, closing, contextmanager
from pathlib import Path

from ...base import files
from ...base.errors import ReladesError
from ...base.files import PathLike
from ...base.sqlite_files import ReadOnlyFile, header, logs, note_database
from . import schema

_READ_AS_THEY_ARE = (1,)  # older formats whose indexes only lack what later ones have added
_UNWRITABLE = ("SQLITE_BUSY", "SQLITE_READONLY", "SQLITE_CANTOPEN", "SQLITE_FULL", "SQLITE_IOERR")
_DAMAGED = "The file is damaged; import its sources into a new catalogue."


def failure(path: PathLike, error: sqlite3.Error) -> ReladesError:
    advice = {
        "SQLITE_BUSY": "Another import is writing to it; try again when that has ended.",
        "SQLITE_FULL": "The disk is full. The catalogue is as it was.",
        "SQLITE_IOERR": "The disk may be full. The catalogue is as it was.",
        "SQLITE_CORRUPT": _DAMAGED,
    }
    name = "_".join(getattr(error, "sqlite_errorname", "").split("_")[:2])
    remedy = advice.get(name, "")
    for log in logs(path) if name in ("SQLITE_CORRUPT", "") else ():
        if log.is_file():
            remedy = f"If {log} was left by another file of this name, move it away. {remedy}"
    return ReladesError(f"Cannot use the catalogue {path}: {error}. {remedy}".rstrip())


def _version(connection: sqlite3.Connection, path: PathLike) -> int:
    (version,) = connection.execute("PRAGMA user_version").fetchone()
    if version > schema.FORMAT_VERSION:
        raise ReladesError(
            f"{path} has format {version}, and this relades reads up to {schema.FORMAT_VERSION}."
            " Upgrade relades."
        )
    if version < 1:
        raise ReladesError(f"{path} has format {version}, which no relades writes. {_DAMAGED}")
    return int(version)


def _migrated(path: PathLike, version: int) -> bool:
    """False if the file cannot be written, and is of a format that can be read as it is."""
    from .migration import migrate

    try:
        migrate(path)
    except (OSError, sqlite3.OperationalError) as error:
        is_sound = isinstance(error, OSError) or getattr(error, "sqlite_errorname", "").startswith(
            _UNWRITABLE
        )
        if is_sound and version in _READ_AS_THEY_ARE:
            return False
        if not isinstance(error, OSError):
            raise
        raise ReladesError(
            f"{path} has an older format, and cannot be written to bring it up to date: {error.strerror}."
            " Open it once with the right to write it and its folder, or use a copy."
        ) from None
    return True


def connect(path: PathLike, migrating: bool = True) -> ReadOnlyFile:
    """An existing catalogue, which is written to only if its format is old. Any other file is refused."""
    note_database(path)
    file = Path(path)
    try:
        if not file.is_file():
            remedy = f"Make it with: relades import FILE --catalog {path}"
            raise ReladesError(
                f"{path} is a folder, not a catalogue."
                if file.is_dir()
                else f"There is no catalogue {path}. {remedy}"
            )
        if not files.is_catalogue(header(file)):
            remedy = f"To load its records, use: relades import {shlex.quote(str(path))} --catalog NEW.db"
            raise ReladesError(f"{path} is not a relades catalogue. {remedy}")
        with ExitStack() as unless_usable:
            opened = unless_usable.enter_context(closing(ReadOnlyFile(file)))
            if (version := _version(opened.db, path)) == schema.FORMAT_VERSION or not migrating:
                unless_usable.pop_all()
                return opened
        migrating = _migrated(path, version)
    except sqlite3.Error as error:
        raise failure(path, error) from None
    except OSError as error:
        raise files.unreadable(error.filename or path, error) from None
    return connect(path, migrating)


@contextmanager
def undisturbed(file: ReadOnlyFile | None) -> Iterator[None]:
    """Within a transaction, refuses what was read while a program such as `cp` wrote over the file."""
    if file is None or file.shares_wal:
        yield
        return
    if file.is_locked:
        file.was_written()  # SQLite has seen for itself what came before the lock
    yield
    if file.was_written():
        raise sqlite3.OperationalError("it was overwritten while it was being read")
