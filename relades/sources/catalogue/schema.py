"""The layout of a catalogue file, and opening one. docs/catalogues.md describes the format."""

import sqlite3
from pathlib import Path

from ...errors import ReladesError
from ...files import PathLike

APPLICATION_ID = int.from_bytes(b"RLDS")
FORMAT_VERSION = 1

# `records.data` and `origins` are the catalogue. Everything else is an index, derived from them.
# Text is folded before it is indexed, so FTS5 only has to split it at spaces.
_WORDS = "tokenize=\"ascii tokenchars '+#'\", columnsize=0"
SCHEMA = f"""
PRAGMA application_id = {APPLICATION_ID};
PRAGMA user_version = {FORMAT_VERSION};
CREATE TABLE records (
    key INTEGER PRIMARY KEY AUTOINCREMENT, digest INTEGER NOT NULL, year INTEGER, pages INTEGER,
    title TEXT NOT NULL, words TEXT NOT NULL, data TEXT NOT NULL
);
CREATE INDEX records_by_digest ON records (digest);
CREATE INDEX records_by_year ON records (year);
CREATE INDEX records_by_pages ON records (pages) WHERE pages IS NOT NULL;
CREATE TABLE sources (
    key INTEGER PRIMARY KEY, name TEXT NOT NULL UNIQUE, imports INTEGER NOT NULL, folder BLOB NOT NULL
);
CREATE TABLE origins (
    source INTEGER NOT NULL, id TEXT NOT NULL, record INTEGER NOT NULL, import INTEGER NOT NULL,
    PRIMARY KEY (source, id, record)
) WITHOUT ROWID;
CREATE INDEX origins_by_record ON origins (record);
CREATE TABLE headings (
    key INTEGER PRIMARY KEY, type TEXT NOT NULL, folded TEXT NOT NULL, name TEXT NOT NULL,
    words TEXT NOT NULL, UNIQUE (type, folded)
);
CREATE TABLE links (
    relation TEXT NOT NULL, heading INTEGER NOT NULL, record INTEGER NOT NULL,
    PRIMARY KEY (relation, heading, record)
) WITHOUT ROWID;
CREATE INDEX links_by_record ON links (record, relation, heading);
CREATE TABLE phrases (
    phrase TEXT NOT NULL, type TEXT NOT NULL, exact INTEGER NOT NULL, key INTEGER NOT NULL,
    PRIMARY KEY (phrase, type, exact, key)
) WITHOUT ROWID;
CREATE TABLE tallies (
    relation TEXT NOT NULL, heading INTEGER NOT NULL, kind INTEGER NOT NULL, records INTEGER NOT NULL,
    PRIMARY KEY (relation, heading, kind)
) WITHOUT ROWID;
CREATE INDEX tallies_by_size ON tallies (relation, records);
CREATE VIRTUAL TABLE record_words USING fts5(title, subject, genre, tags, content='', {_WORDS});
CREATE VIRTUAL TABLE heading_words USING fts5(words, content=headings, content_rowid=key, {_WORDS});
"""
WORD_INDEXES = ("record_words", "heading_words")

ROLES = ("author", "editor", "translator", "illustrator", "curator", "compiler")
LINKS = dict.fromkeys((*ROLES, "body", "maker"), "person") | {
    name: name
    for name in (
        "subject",
        "genre",
        "venue",
        "publisher",
        "place",
        "series",
        "language",
        "kind",
        "isbn",
        "call_number",
        "url",
    )
}
"""Each relation that `links` holds, and the type of its headings."""

COLUMNS = ("year", "pages", "title")
"""The attributes that are columns of `records`."""

TAGGED = ("language", "publisher", "place", "venue", "genre")
"""The relations whose headings are tags in `record_words`. So are a record's kind, year and decade."""

TALLIED = (*ROLES, *TAGGED, "kind", "subject", "series")
"""The relations in `tallies`. It also has "year", and "record" with the heading 0. Kind 0 is no kind."""

EVERY, NO_TAG = "#record", "#none"


def heading_tag(key: str) -> str:
    """SQL for a tag, from SQL for its number. No word of a text begins with "#", or has a minus sign."""
    return f"'#' || {key}"


def year_tag(year: str) -> str:
    return f"'#y' || replace({year}, '-', 'b')"


def decade_tag(year: str) -> str:
    return f"'#d' || replace({year} / 10, '-', 'b')"


def failure(path: PathLike, error: sqlite3.Error) -> ReladesError:
    advice = {
        "SQLITE_BUSY": "Another import is writing to it; try again when that has ended.",
        "SQLITE_FULL": "The disk is full. The catalogue is as it was.",
        "SQLITE_IOERR": "The disk may be full. The catalogue is as it was.",
        "SQLITE_CORRUPT": "The file is damaged; import its sources into a new catalogue.",
    }
    name = "_".join(getattr(error, "sqlite_errorname", "").split("_")[:2])
    return ReladesError(f"Cannot use the catalogue {path}: {error}. {advice.get(name, '')}".rstrip())


def _is_catalogue(file: Path) -> bool:
    with file.open("rb") as raw:
        header = raw.read(100)
    return header.startswith(b"SQLite format 3\0") and int.from_bytes(header[68:72]) == APPLICATION_ID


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
    not_ours = ReladesError(
        f"{path} is not a relades catalogue. To load its records, use: relades import {path} --catalog NEW.db"
    )
    try:
        if not (again or _is_catalogue(file)):
            raise not_ours
        connection = sqlite3.connect(uri, uri=True, isolation_level=None, check_same_thread=False, timeout=10)
        (version,) = connection.execute("PRAGMA user_version").fetchone()
    except sqlite3.Error as error:
        raise failure(path, error) from None
    except OSError as error:
        raise ReladesError(f"Cannot read {path}: {error.strerror}.") from None
    if version > FORMAT_VERSION:
        connection.close()
        raise ReladesError(
            f"{path} has format {version}, and this relades reads up to {FORMAT_VERSION}. Upgrade relades."
        )
    return connection
