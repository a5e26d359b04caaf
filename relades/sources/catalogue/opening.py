"""Opens a catalogue file, or says why it cannot."""

import shlex
import sqlite3
from pathlib import Path

from ...base import files
from ...base.errors import ReladesError
from ...base.files import PathLike
from . import schema

_DAMAGED = "The file is damaged; import its sources into a new catalogue."


def failure(path: PathLike, error: sqlite3.Error) -> ReladesError:
    advice = {
        "SQLITE_BUSY": "Another import is writing to it; try again when that has ended.",
        "SQLITE_FULL": "The disk is full. The catalogue is as it was.",
        "SQLITE_IOERR": "The disk may be full. The catalogue is as it was.",
        "SQLITE_CORRUPT": _DAMAGED,
    }
    name = "_".join(getattr(error, "sqlite_errorname", "").split("_")[:2])
    return ReladesError(f"Cannot use the catalogue {path}: {error}. {advice.get(name, '')}".rstrip())


def _is_catalogue(file: Path) -> bool:
    with file.open("rb") as raw:
        header = raw.read(100)
    return files.is_catalogue(header)


def _bring_up_to_date(connection: sqlite3.Connection, path: PathLike) -> None:
    (version,) = connection.execute("PRAGMA user_version").fetchone()
    if version > schema.FORMAT_VERSION:
        raise ReladesError(
            f"{path} has format {version}, and this relades reads up to {schema.FORMAT_VERSION}."
            " Upgrade relades."
        )
    if version < 1:
        raise ReladesError(f"{path} has format {version}, which no relades writes. {_DAMAGED}")
    if version < schema.FORMAT_VERSION:
        from .migration import migrate

        migrate(connection, path)


def connect(path: PathLike, again: bool = False) -> sqlite3.Connection:
    """An existing catalogue. Any other file is refused before anything is written.

    One that is opened `again` is not looked at: to close the file would drop the other connections' locks.
    """
    file = Path(path)
    if not file.is_file():
        remedy = f"Make it with: relades import FILE --catalog {path}"
        raise ReladesError(
            f"{path} is a folder, not a catalogue."
            if file.is_dir()
            else f"There is no catalogue {path}. {remedy}"
        )
    uri = f"{file.resolve().as_uri()}?mode=rw"  # falls back to reading where the file cannot be written
    try:
        if not (again or _is_catalogue(file)):
            remedy = f"To load its records, use: relades import {shlex.quote(str(path))} --catalog NEW.db"
            raise ReladesError(f"{path} is not a relades catalogue. {remedy}")
        connection = sqlite3.connect(uri, uri=True, isolation_level=None, check_same_thread=False, timeout=10)
        try:
            _bring_up_to_date(connection, path)
        except BaseException:
            connection.close()
            raise
    except sqlite3.Error as error:
        raise failure(path, error) from None
    except OSError as error:
        raise ReladesError(f"Cannot read {path}: {error.strerror}.") from None
    return connection
