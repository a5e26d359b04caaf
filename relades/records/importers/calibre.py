"""A Calibre library's metadata.db."""

import shutil
import sqlite3
import tempfile
from collections.abc import Iterable, Iterator, Sequence
from contextlib import closing, contextmanager
from datetime import datetime, timedelta
from functools import partial
from pathlib import Path
from typing import NamedTuple

from ...base.errors import ReladesError
from ...base.sqlite_files import ReadOnlyFile, logs
from ...base.text import key
from ..conventions import conventions
from ..fields import Field
from ..mappings import mapping
from ..own_fields import NO, YES, under
from ..record import Person
from . import mapped, people, unforeseen, values
from .reading import Reading, Records
from .report import ImportReport
from .values import clean, distinct, joined

_DATATYPES = {"ratings.rating": "rating", "books.timestamp": "moment"}
_SHAPES = {"int": "number", "float": "number", "rating": "number", "bool": "flag", "datetime": "date"}
_SHAPES |= {"comments": "text"}


class _Place(NamedTuple):
    """The SQL for one book's values, and Calibre's name for their type."""

    select: str
    datatype: str


class _Custom(NamedTuple):
    heading: str
    place: _Place
    shape: str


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


def _day(stored: object) -> str:
    """Calibre stores a local midnight in UTC, and an unknown date as the year 100 or 101."""
    try:
        day = (datetime.fromisoformat(str(stored)).replace(tzinfo=None) + timedelta(hours=11)).date()
    except (ValueError, OverflowError):
        return ""
    return day.isoformat() if day.year > 101 else ""


def _text(datatype: str, value: object) -> str:
    match datatype:
        case "rating" if isinstance(value, int | float):  # it counts half stars
            return f"{value / 2:g}"
        case "bool":
            return YES if value else NO
        case "datetime":
            return _day(value)
        case "moment":
            return str(value)[:10]
    return values.without_markup(str(value))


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


def _at(db: sqlite3.Connection, book: int, place: _Place) -> list[str]:
    found = (value for (value,) in db.execute(place.select, (book,)) if value is not None)
    return list(filter(None, (_text(place.datatype, value) for value in found)))


def _texts(db: sqlite3.Connection, book: int, _field: Field, places: Sequence[_Place]) -> list[str]:
    return [text for place in places for text in _at(db, book, place)]


def _custom_columns(db: sqlite3.Connection, report: ImportReport) -> dict[str, _Custom]:
    """By their places in a mapping. A custom series has its numbers in a column of their own."""
    found = {}
    described = "SELECT id, label, name, datatype, is_multiple FROM custom_columns"
    is_described = {"name", "datatype", "is_multiple"} <= set(_columns(db, "custom_columns"))
    for number, label, name, datatype, several in db.execute(described).fetchall() if is_described else ():
        heading = clean(str(name or label))
        if not (select := _select(db, f"#{label}")):  # Calibre works its values out from a template
            report.unused_columns.append(heading)
            continue
        shape = "list" if several else _SHAPES.get(datatype, "")
        found[f"#{label}"] = _Custom(heading, _Place(select, datatype), shape)
        if datatype == "series" and "extra" in _columns(db, link := f"books_custom_column_{number}_link"):
            index = _Place(f"SELECT extra FROM {link} WHERE book = ?", "float")
            found[f"#{label}_index"] = _Custom(f"{heading} number", index, "number")
    return found


def _own(db: sqlite3.Connection, book: int, columns: Iterable[_Custom]) -> Iterator[unforeseen.Kept]:
    for heading, place, shape in columns:
        if texts := _at(db, book, place):
            is_list = shape == "list"
            yield (
                (under(heading, shape), distinct(texts))
                if is_list
                else unforeseen.kept(heading, texts[0], shape)
            )


def _places(db: sqlite3.Connection, custom: dict[str, _Custom]) -> Iterator[tuple[Field, list[_Place]]]:
    for field, names in mapping("calibre").read:
        types = {
            name: custom[name].place.datatype if name in custom else _DATATYPES.get(name, "")
            for name in names
        }
        yield field, [_Place(sql, types[name]) for name in names if (sql := _select(db, name))]


def _books(db: sqlite3.Connection, report: ImportReport) -> Records:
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

    custom = _custom_columns(db, report)
    places = list(_places(db, custom))
    # A status may have words that we do not know, so its column is kept as well.
    taken = {name for field, names in mapping("calibre").read for name in names} - {"#status", "#read_status"}
    spare = [column for name, column in custom.items() if name not in taken]
    for book, title, pubdate in db.execute("SELECT id, title, pubdate FROM books ORDER BY id"):
        identifiers = (
            db.execute("SELECT type, val FROM identifiers WHERE book = ?", (book,))
            if "identifiers" in tables
            else ()
        )
        known = {str(kind).lower(): str(value) for kind, value in identifiers}
        others = [(kind, clean(value)) for kind, value in known.items() if f"identifier:{kind}" not in taken]
        others = [(kind, value) for kind, value in others if kind not in ("url", "uri")]
        tags = distinct(linked("tags", "tag", book))
        authors = [name.replace("|", ",") for name in linked("authors", "author", book)]
        record = mapped.shelved(
            places,
            partial(_texts, db, book),
            [*_own(db, book, spare), *unforeseen.of_texts(others)],
            {},
            id=str(book),
            type="book",
            title=clean(str(title or "")),
            people=tuple(
                Person(name) for name in authors if key(name) not in conventions()["imprint"]["unknown"]
            ),
            subjects=tags,
            subject_people=people.among(tags),
            year=int(day[:4]) if (day := _day(pubdate)) else None,
            publisher=joined(linked("publishers", "publisher", book)),
            series=joined(linked("series", "series", book)),
            language=values.languages(";".join(linked("languages", "lang_code", book, "lang_code"))),
            url=clean(known.get("url") or known.get("uri", "")).replace("|", ":", 1) or None,
        )
        yield f"book {book}", record


def read(reading: Reading) -> Records:
    try:
        with _copy(reading) as db:
            yield from _books(db, reading.report)
    except sqlite3.Error as error:
        raise ReladesError(
            f"{reading.report.file} is not a Calibre library that can be read: {error}."
        ) from None
