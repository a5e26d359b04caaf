"""A Calibre library's metadata.db."""

import shutil
import sqlite3
import tempfile
from collections.abc import Iterator, Sequence
from contextlib import closing, contextmanager
from datetime import datetime, timedelta
from functools import partial
from pathlib import Path

from ...base.errors import ReladesError
from ...base.sqlite_files import ReadOnlyFile, logs
from ...base.text import key
from ..conventions import conventions
from ..fields import Field
from ..mappings import mapping
from ..record import Person
from . import mapped, people, values
from .reading import Reading, Records
from .values import clean, distinct, joined


@contextmanager
def _copy(reading: Reading) -> Iterator[sqlite3.Connection]:
    """A private copy, with any changes that Calibre has not merged yet. The library is only read."""
    with tempfile.TemporaryDirectory() as folder:
        copy = Path(folder, "metadata.db")
        with copy.open("wb") as target:
            shutil.copyfileobj(reading.file, target)
        for log, copied in zip(logs(reading.report.file), logs(copy), strict=True):
            if log.is_file():
                shutil.copyfile(log, copied)
        with closing(ReadOnlyFile(copy)) as file:
            file.db.text_factory = lambda data: data.decode(errors="replace")
            yield file.db


def _year(pubdate: object) -> int | None:
    """Calibre stores a local midnight in UTC, and an unknown date as the year 100 or 101."""
    try:
        year = (datetime.fromisoformat(str(pubdate)).replace(tzinfo=None) + timedelta(hours=11)).year
    except (ValueError, OverflowError):
        return None
    return year if year > 101 else None


def _columns(db: sqlite3.Connection, table: str) -> list[str]:
    return [name for (name,) in db.execute("SELECT name FROM pragma_table_info(?)", (table,))]


def _select(db: sqlite3.Connection, place: str) -> str | None:
    """The SQL for one book's values at a place of the mapping, if the library has that place."""
    if place.startswith("identifier:"):
        sql = f"SELECT val FROM identifiers WHERE book = ? AND lower(type) = '{place.partition(':')[2]}'"
        return sql if _columns(db, "identifiers") else None
    table, _, column = place.partition(".")
    if place.startswith("#") and _columns(db, "custom_columns"):
        labelled = "SELECT max(id) FROM custom_columns WHERE label = ?"
        table, column = f"custom_column_{db.execute(labelled, (place[1:],)).fetchone()[0]}", "value"
    if column not in (own := _columns(db, table)):
        return None
    if link := _columns(db, f"books_{table}_link")[2:]:  # its columns are id, book and the value's key
        join = f'books_{table}_link link JOIN {table} t ON t.id = link."{link[0]}"'
        return f"SELECT t.{column} FROM {join} WHERE book = ? ORDER BY link.id"
    return f"SELECT {column} FROM {table} WHERE {'book' if 'book' in own else 'id'} = ?"


def _texts(db: sqlite3.Connection, book: int, _field: Field, selects: Sequence[str]) -> list[str]:
    return [
        clean(str(value)) for sql in selects for (value,) in db.execute(sql, (book,)) if value is not None
    ]


def _books(db: sqlite3.Connection) -> Records:
    tables = {name for (name,) in db.execute("SELECT name FROM sqlite_master WHERE type = 'table'")}
    if not {"books", "authors", "books_authors_link"} <= tables:
        raise sqlite3.DatabaseError("it has none of Calibre's tables")

    def linked(table: str, column: str, book: int, shown: str = "name") -> list[str]:
        join = f"books_{table}_link link JOIN {table} t ON t.id = link.{column}"
        rows = (
            db.execute(f"SELECT t.{shown} FROM {join} WHERE book = ? ORDER BY link.id", (book,))
            if table in tables
            else ()
        )
        return [clean(str(text)) for (text,) in rows]

    selects = [
        (field, [sql for place in places if (sql := _select(db, place))])
        for field, places in mapping("calibre").read
    ]
    for book, title, pubdate in db.execute("SELECT id, title, pubdate FROM books ORDER BY id"):
        identifiers = (
            db.execute("SELECT type, val FROM identifiers WHERE book = ?", (book,))
            if "identifiers" in tables
            else ()
        )
        known = {str(kind).lower(): str(value) for kind, value in identifiers}
        tags = distinct(linked("tags", "tag", book))
        authors = [name.replace("|", ",") for name in linked("authors", "author", book)]
        record = mapped.record_of(
            selects,
            partial(_texts, db, book),
            id=str(book),
            type="book",
            title=clean(str(title or "")),
            people=tuple(
                Person(name) for name in authors if key(name) not in conventions()["imprint"]["unknown"]
            ),
            subjects=tags,
            subject_people=people.among(tags),
            year=_year(pubdate),
            publisher=joined(linked("publishers", "publisher", book)),
            series=joined(linked("series", "series", book)),
            language=values.languages(";".join(linked("languages", "lang_code", book, "lang_code"))),
            url=clean(known.get("url") or known.get("uri", "")).replace("|", ":", 1) or None,
        )
        yield f"book {book}", record


def read(reading: Reading) -> Records:
    try:
        with _copy(reading) as db:
            yield from _books(db)
    except sqlite3.Error as error:
        raise ReladesError(
            f"{reading.report.file} is not a Calibre library that can be read: {error}."
        ) from None
