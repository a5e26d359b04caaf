"""The table of fields, and the kinds of value that a field may have. docs/fields.md describes both."""

import re
from collections.abc import Mapping
from functools import cached_property
from typing import NamedTuple

from ..base.errors import nearest
from ..base.files import PathLike, shipped
from ..base.frozen import Frozen
from ..base.settings import Document, Table

FILE = shipped("data/fields.toml")

NAME = re.compile(r"[a-z][a-z0-9_]*")  # so that a name can stand as it is in SQL
_TAKEN_NAMES = (
    "authors",
    "relades",
    "own_fields",
    "entry",
    "record",
    "person",
    "opening",
    "degree",
    "keyword",
    "copy",
    "copies",
)


class Kind(NamedTuple):
    """A kind of value, with what its fields have in common."""

    name: str
    numeric: bool = False  # values are compared as numbers, and a date by its year
    worded: bool = False  # a value is found by some of its words too
    offered: bool = False  # a value is recognised as one phrase in a question, and completed


TEXT = Kind("text", worded=True)
LONG_TEXT = Kind("long text", worded=True)
HEADING = Kind("heading", worded=True, offered=True)
TITLE = Kind("title", worded=True, offered=True)
PERSON = Kind("person", worded=True, offered=True)
NUMBER = Kind("number", numeric=True)
DATE = Kind("date", numeric=True)
DAY = Kind("day", numeric=True)  # a date that is compared by its month and day too
IDENTIFIER = Kind("identifier")
CLASS_NUMBER = Kind("class number")
KINDS = {
    kind.name: kind
    for kind in (TEXT, HEADING, TITLE, PERSON, NUMBER, DATE, DAY, IDENTIFIER, CLASS_NUMBER, LONG_TEXT)
}

Single = str | int | float
Value = Single | tuple[Single, ...]
"""What a record has in a field: a tuple if the field repeats."""


class Field(Frozen):
    """A row of the table. A field with no `attribute` in `Record` is called a further field."""

    name: str
    kind: Kind
    label: str
    repeats: bool = False
    private: bool = False
    attribute: str = ""
    role: str = ""  # of those among a record's people who are in this field
    joined: bool = False  # its one text may hold several values, with semicolons between them
    shareable: bool = False  # it is private unless the owner tells `serve` otherwise
    of_copies: bool = False  # each copy has its own value, and a record has those of its copies

    def __hash__(self) -> int:
        return hash(self.name)


class Fields(Frozen):
    """The rows by their names, with those that a list of records shows and that a page shows first."""

    rows: dict[str, Field]
    in_lists: tuple[Field, ...]
    first_on_page: tuple[Field, ...]

    @cached_property
    def further(self) -> dict[str, Field]:
        return {name: field for name, field in self.rows.items() if not field.attribute}

    @cached_property
    def of_copies(self) -> dict[str, Field]:
        return {name: field for name, field in self.rows.items() if field.of_copies}

    def label(self, name: str) -> str:
        """Also for what a question may ask to see, and is no row."""
        return self.rows[name].label if name in self.rows else name.replace("_", " ").capitalize()

    def named_in(self, table: Table, name: str, *at: str) -> Field | None:
        """The field that a data file names at some place. If there is none, that is the file's fault."""
        if name not in self.rows:
            remedy = nearest(name, self.rows, f"Give it a row in {FILE.name}.")
            table.fault((*at, name), f"there is no field {name}", remedy)
        return self.rows.get(name)


def _kind(row: Table) -> Kind:
    if (name := row.required("kind")) not in KINDS and "kind" in row.data:
        remedy = nearest(name, KINDS, f"The kinds are {', '.join(KINDS)}.")
        row.fault(("kind",), f"there is no kind {name}", remedy)
    return KINDS.get(name, TEXT)


def _check_further(field: Field, row: Table, attributes: Mapping[str, object]) -> None:
    if not NAME.fullmatch(field.name):
        remedy = "Use small letters, figures and _, and begin with a letter."
        row.fault((), f"{field.name} cannot be the name of a field", remedy)
    elif field.name in (*attributes, *_TAKEN_NAMES):
        row.fault((), f"the name {field.name} is taken", "Give the field another name.")
    for key in row.data.keys() & {"role", "joined"}:
        row.fault((key,), f"{key} is only for a field with an attribute", "Leave it out.")


def _check_attribute(field: Field, row: Table, attributes: Mapping[str, object]) -> None:
    if field.attribute not in attributes:
        row.fault(("attribute",), f"a record has no attribute {field.attribute}", "A new field needs none.")
    elif field.repeats != (is_list := attributes[field.attribute] == ()):
        remedy = f"Write repeats = {str(is_list).lower()}."
        row.fault(("attribute",), f"{field.attribute} is {'a' if is_list else 'no'} list", remedy)
    if field.private:
        message = f"{field.name} cannot be private, since it shares its indexes with other fields"
        row.fault(("private",), message, "Map what is private to a new field, with no attribute.")


def _field(name: str, row: Table, attributes: Mapping[str, object]) -> Field:
    row.allow("kind", "label", "repeats", "private", "shareable", "attribute", "role", "joined", "of_copies")
    field = Field(
        name,
        _kind(row),
        row.required("label"),
        row.get("repeats", False),
        row.get("private", False),
        row.get("attribute", ""),
        row.get("role", ""),
        row.get("joined", False),
        row.get("shareable", False),
        row.get("of_copies", False),
    )
    (_check_attribute if field.attribute else _check_further)(field, row, attributes)
    return field


def load_fields(path: PathLike, attributes: Mapping[str, object]) -> Fields:
    """`attributes` are those of `Record`, each with its default."""
    document = Document(path)
    root = document.root.allow("fields", "shown")
    table = Fields({name: _field(name, row, attributes) for name, row in root.tables("fields")}, (), ())
    shown = root.table("shown").allow("list", "page")
    in_lists, first_on_page = (
        tuple(field for name in shown.texts(key) if (field := table.named_in(shown, name, key)))
        for key in ("list", "page")
    )
    document.finish()
    return Fields(table.rows, in_lists, first_on_page)
