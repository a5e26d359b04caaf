"""The store of further fields: those that are no attributes of `Record`.

It has the shape of the main store of headings, in tables of its own, which exist only while some record
has such a field. `fields` holds their rows, so a catalogue can have fields that no other has. None of their
values is in the other indexes, so a reader that is not told of a field cannot come upon them.
"""

import sqlite3
from collections.abc import Iterable

from ...base.frozen import replace
from ...records.fields import KINDS, NAME, Field
from ...records.record import field_table
from .schema import Store

ROWS = "fields"
TABLES = ("field_values", "field_links", "field_phrases", "field_words")
COPIES, COPY_LINKS = "copies", "copy_links"


def store_of(fields: Iterable[Field]) -> Store:
    return Store(*TABLES, {field.name: field for field in fields})


def stored_fields(db: sqlite3.Connection) -> dict[str, Field]:
    """The further fields of a catalogue, as it has their rows."""
    if not db.execute("SELECT 1 FROM sqlite_schema WHERE name = ?", (ROWS,)).fetchone():
        return {}
    fields = {}
    for name, kind, label, repeats, private in db.execute(f"SELECT * FROM {ROWS} ORDER BY name").fetchall():
        if kind not in KINDS or not NAME.fullmatch(str(name)):
            raise sqlite3.DatabaseError(f"its field {name} is damaged")
        fields[name] = Field(name, KINDS[kind], label, bool(repeats), bool(private))
    return fields


def store_for_reading(db: sqlite3.Connection, public: bool, shared: frozenset[str]) -> Store:
    """A field is private if either the catalogue or the table says so. A `public` reader has few such."""
    fields = []
    for name, field in stored_fields(db).items():
        row = field_table().further.get(name, field)
        fields.append(
            replace(field, label=row.label, private=field.private or row.private, shareable=row.shareable)
        )
    return store_of(field for field in fields if not (public and field.private) or field.name in shared)
