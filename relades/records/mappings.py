"""Which tag, column or key of each format fills a field, and which it is exported as: data/mappings.toml."""

import re
from collections.abc import Iterator
from functools import cache
from typing import NamedTuple

from ..base.errors import nearest
from ..base.files import PathLike, shipped
from ..base.settings import Document, Table
from . import fields
from .fields import Field
from .record import field_table

FILE = shipped("data/mappings.toml")


class _Notation(NamedTuple):
    """How a place in a format is written, and whether relades exports the format."""

    pattern: str
    example: str
    is_exported: bool = False


_MARC = _Notation(
    r"(?!00)[0-9A-Z]{3} [0-9a-z]+(?: verbatim| first)?(?: (?:when|unless) [0-9#.]{2})?", "500 a"
)
_NOTATIONS = {
    "marc": _MARC._replace(is_exported=True),
    "unimarc": _MARC,
    "table": _Notation(r"(?!relades$).*\w.*", "shelf mark", True),
    "bibtex": _Notation(r"(?!relades$)[a-z][a-z0-9_:-]*", "note", True),
    "ris": _Notation(r"(?!TY|ER|U5)[A-Z][A-Z0-9]", "N1", True),
    "csl": _Notation(r"(?!(?:type|custom)$)[\w-]+", "note", True),
    "librarything": _Notation(r"\w+(?:\.\w+)*", "lcc.code"),
    "calibre": _Notation(r"#\w+|identifier:\w+|\w+\.\w+", "ratings.rating"),
}
_READ_BY_CODE = ("title", "type", "people", "subjects", "subject_people")  # attributes

Places = tuple[tuple[Field, tuple[str, ...]], ...]
"""Fields, each with the places that fill it, the best first."""


class Mapping(NamedTuple):
    """Only tables have `parts` and `fallback`, which the data file explains."""

    read: Places
    written: tuple[tuple[Field, str], ...]
    parts: dict[str, tuple[str, ...]]
    fallback: tuple[str, ...]


def _check(table: Table, name: str, place: str, notation: _Notation) -> None:
    if not re.fullmatch(notation.pattern, place):
        remedy = f'Write it like "{notation.example}".'
        table.fault((name,), f"“{place}” is no place for a field in {table.path[0]}", remedy)


def _fields_in(table: Table) -> Iterator[Field]:
    return (field for name in table.data if (field := field_table().named_in(table, name)))


def _read(table: Table, notation: _Notation) -> Iterator[tuple[Field, tuple[str, ...]]]:
    for field in _fields_in(table):
        if field.attribute in _READ_BY_CODE:
            table.fault((field.name,), f"{field.name} has a reader of its own", "Leave it out.")
        for place in (places := table.texts(field.name)):
            _check(table, field.name, place, notation)
        yield field, places


def _written(table: Table, notation: _Notation) -> Iterator[tuple[Field, str]]:
    taken = {"id"}
    for field in _fields_in(table):
        if not (place := table.get(field.name, "")) and table.data[field.name] != "":
            continue  # no text, which is a fault already
        _check(table, field.name, place, notation)
        if place.lower() in taken:
            table.fault((field.name,), f"another field is written as “{place}”", "Give each its own place.")
        taken.add(place.lower())
        yield field, place


def _mapping(name: str, table: Table) -> Mapping:
    notation = _NOTATIONS[name]
    table.allow("read", *["written"] * notation.is_exported, *["parts", "fallback"] * (name == "table"))
    read, parts = table.table("read"), table.table("parts")
    for field in (fallback := table.texts("fallback")):
        if field not in read.data:
            remedy = nearest(field, read.data, "Give it some under [table.read].")
            table.fault(("fallback", field), f"{field} has no columns", remedy)
    return Mapping(
        tuple(_read(read, notation)),
        tuple(_written(table.table("written"), notation)),
        {part: parts.texts(part) for part in parts.data},
        fallback,
    )


@cache
def _loaded(path: PathLike, _of_fields: PathLike) -> dict[str, Mapping]:
    document = Document(path)
    root = document.root.allow(*_NOTATIONS)
    mappings = {name: _mapping(name, root.table(name)) for name in _NOTATIONS}
    document.finish()
    return mappings


def mapping(format: str) -> Mapping:
    return _loaded(FILE, fields.FILE)[format]
