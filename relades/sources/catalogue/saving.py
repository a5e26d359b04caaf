"""Puts what is written into a catalogue's file: all of it or none."""

import sqlite3
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from ...base.errors import ReladesError
from ...base.files import PathLike
from ...base.sqlite_files import require_sqlite
from . import drafts, opening, schema
from .writer import Writer, lay_out, transaction


@contextmanager
def writing(catalog: PathLike) -> Iterator[Writer]:
    require_sqlite()
    path = Path(catalog)
    try:
        is_new = not path.exists() or (path.is_file() and not path.stat().st_size)
        if not is_new:
            opening.connect(path).close()
        with (drafts.making if is_new else drafts.changing)(path) as db:
            if is_new:
                lay_out(db)
            elif db.execute("PRAGMA user_version").fetchone() != (schema.FORMAT_VERSION,):
                raise ReladesError(f"{path} could not be brought up to the present format. Try again.")
            with transaction(db) as writer:
                yield writer
    except sqlite3.Error as error:
        raise opening.failure(path, error) from None
    except OSError as error:
        raise ReladesError(f"Cannot write the catalogue {path}: {error.strerror}.") from None
