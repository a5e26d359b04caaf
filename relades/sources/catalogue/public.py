"""A catalogue without the records that its library hides from patrons.

They are taken out of a temporary copy, so that no count, completion or suggestion can show a trace of them.
"""

import sqlite3
import tempfile
from contextlib import closing
from pathlib import Path
from threading import Lock

from ...base.sqlite_files import ReadOnlyFile, file_uri
from ...base.stamps import Stamp
from . import further
from .writer import transaction

_HIDDEN = "SELECT record FROM field_links WHERE relation = 'suppressed'"
_copies: dict[Path, tuple[Stamp, "tempfile.TemporaryDirectory[str]"]] = {}  # the latest of each catalogue
_lock = Lock()


def _made(file: ReadOnlyFile) -> "tempfile.TemporaryDirectory[str]":
    folder = tempfile.TemporaryDirectory(prefix="relades-", ignore_cleanup_errors=True)
    with closing(sqlite3.connect(Path(folder.name, "public.db"), isolation_level=None)) as db:
        file.db.backup(db)
        db.executescript("PRAGMA journal_mode = OFF; PRAGMA synchronous = OFF")
        with transaction(db) as writer:
            writer.erase([record for (record,) in db.execute(_HIDDEN)])
    return folder


def without_suppressed(file: ReadOnlyFile) -> sqlite3.Connection | None:
    """None if the catalogue hides no record. All the threads of a process share one copy."""
    if "suppressed" not in further.stored_fields(file.db):
        return None
    with _lock:
        stamp, folder = _copies.get(file.path, (None, None))
        if not folder or stamp != file.stamp:
            _copies[file.path] = file.stamp, (folder := _made(file))
        uri = file_uri(Path(folder.name, "public.db"), "immutable=1")
        return sqlite3.connect(uri, uri=True, isolation_level=None, check_same_thread=False)
