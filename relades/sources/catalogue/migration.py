"""Brings a catalogue of an older format up to date. This is the only code that knows older formats.

Any change to the tables, or to what is put into them for a record, makes a new format: raise
`schema.FORMAT_VERSION`, and keep a dump of a small catalogue of that format in tests/formats. Derived tables
need nothing more, since they are made again. A change to the kept tables needs an entry in `STEPS`.
"""

import sqlite3
from pathlib import Path

from ...base.files import PathLike
from . import drafts, further, schema
from .entries import entry
from .indexer import Indexer
from .writer import transaction

STEPS: dict[int, tuple[str, ...]] = {1: ("ALTER TABLE sources ADD COLUMN day TEXT", schema.SETTINGS)}
"""For a format, the SQL that turns its kept tables into those of the next."""


def _drop_derived(db: sqlite3.Connection) -> None:
    """Whichever they are in the file's own format. A virtual table goes first, and takes its parts along."""
    derived = f"""SELECT name FROM sqlite_schema WHERE type = 'table' AND name NOT GLOB 'sqlite_*'
        AND name NOT IN {(*schema.KEPT_TABLES, further.ROWS)} ORDER BY rootpage"""
    db.execute("DROP TRIGGER IF EXISTS unlink_fields")
    for (name,) in db.execute(derived).fetchall():
        db.execute(f'DROP TABLE IF EXISTS "{name}"')


def rebuild(db: sqlite3.Connection) -> None:
    """Makes the derived tables anew from the stored records, which keep their keys."""
    _drop_derived(db)
    for statement in schema.DERIVED:
        db.execute(statement)
    indexer, fields = Indexer(db), further.stored_fields(db)
    for key, data in db.execute("SELECT key, data FROM records ORDER BY key"):
        indexer.add(key, entry("", schema.stored(fields, key, data)))
    indexer.settle()


def migrate(path: PathLike) -> None:
    """All of it or none. It raises `OSError` if the file or its folder cannot be written."""
    with drafts.changing(Path(path)) as db, transaction(db):
        (version,) = db.execute("PRAGMA user_version").fetchone()
        if version >= schema.FORMAT_VERSION:  # another process came first
            return
        for older in range(version, schema.FORMAT_VERSION):
            for statement in STEPS.get(older, ()):
                db.execute(statement)
        rebuild(db)
        db.execute(f"PRAGMA user_version = {schema.FORMAT_VERSION}")
