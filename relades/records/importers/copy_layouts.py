"""Which subfield of which field says what of a copy: data/copies.toml, and an owner's mapping file."""

import re
from functools import cache
from typing import Any, NamedTuple

from ...base.errors import nearest
from ...base.files import PathLike, shipped
from ...base.settings import Document, Table
from ..fields import Field
from ..record import field_table

_KEYS = ("tag", "needs", "within", "shapes", "flags", "codes", "otherwise", "count", "unavailable")
_TAG = re.compile(r"(?!00)[0-9A-Za-z]{3}")
_SUBFIELDS = re.compile(r"[0-9a-z]+(?:\|[0-9a-z]+)*")


class Layout(NamedTuple):
    """docs/copies.md describes the keys. A field's place is the groups of subfields to try in turn."""

    tag: str
    needs: str
    within: tuple[str, ...]
    places: tuple[tuple[Field, tuple[str, ...]], ...]
    shapes: tuple[tuple[Field, re.Pattern[str]], ...]
    status: str
    flags: dict[str, str]
    codes: dict[str, dict[str, str]]
    otherwise: str
    total: str
    unavailable: str


class Layouts(NamedTuple):
    """`names` has the name of each code, by field. `statuses` has a pattern for each of our words."""

    by_name: dict[str, Layout]
    names: dict[str, dict[str, str]]
    statuses: dict[str, re.Pattern[str]]

    @property
    def tags(self) -> set[str]:
        return {layout.tag for layout in self.by_name.values()}


def _subfields(table: Table, key: str) -> str:
    if (written := table.get(key, "")) and not _SUBFIELDS.fullmatch(written):
        table.fault((key,), f"“{written}” names no subfields", 'Write their codes, like "p", "hi" or "b|a".')
    return str(written)


def _pattern(table: Table, key: str) -> re.Pattern[str]:
    try:
        return re.compile(table.get(key, ""))
    except re.error as error:
        table.fault((key,), f"{key} is no pattern: {error}", "Write a regular expression.")
        return re.compile("")


def _texts(table: Table) -> dict[str, str]:
    return {key: table.get(key, "") for key in table.data}


def _layout(table: Table) -> Layout:
    fields = field_table().of_copies
    table.allow(*_KEYS, *fields)
    if not _TAG.fullmatch(tag := table.required("tag")) and "tag" in table.data:
        table.fault(("tag",), f"“{tag}” is no tag of a data field", 'Write it like "949".')
    plain = (field for name, field in fields.items() if name in table.data and name != "status")
    shapes = table.table("shapes").allow(*fields)
    return Layout(
        tag.upper(),
        _subfields(table, "needs").replace("|", ""),
        table.texts("within"),
        tuple((field, tuple(_subfields(table, field.name).split("|"))) for field in plain),
        tuple((fields[name], _pattern(shapes, name)) for name in shapes.data if name in fields),
        _subfields(table, "status").replace("|", ""),
        _texts(table.table("flags")),
        {code: _texts(values) for code, values in table.tables("codes")},
        table.get("otherwise", ""),
        _subfields(table, "count"),
        _subfields(table, "unavailable"),
    )


def _read(root: Table, base: Layouts) -> Layouts:
    """A layout with the name of one in `base` changes that one. Others come before them."""
    root.allow("layouts", "names", "statuses")
    own = {}
    for name, table in root.tables("layouts"):
        inherited = _shipped_data().get(name, {}) if name in base.by_name else {}
        own[name] = _layout(Table(table.document, table.path, inherited | table.data))
    by_name = {name: layout for name, layout in own.items() if name not in base.by_name} | base.by_name | own
    for name, table in root.tables("layouts"):
        for other in (other for other in own[name].within if other not in by_name):
            table.fault(("within",), f"there is no layout {other}", nearest(other, by_name, "Leave it out."))
    root.table("names").allow(*field_table().of_copies)
    statuses = root.table("statuses")
    return Layouts(
        by_name,
        {name: _texts(table) for name, table in root.tables("names")},
        base.statuses | {status: _pattern(statuses, status) for status in statuses.data},
    )


@cache
def _shipped() -> Document:
    return Document(shipped("data/copies.toml"))


def _shipped_data() -> dict[str, Any]:
    return dict(_shipped().root.data["layouts"])


@cache
def shipped_layouts() -> Layouts:
    layouts = _read(_shipped().root, Layouts({}, {}, {}))
    _shipped().finish()
    return layouts


def layouts_with(mapping: PathLike, content: str | None = None) -> Layouts:
    """The shipped layouts with those of an owner's file, whose `content` a catalogue may have remembered."""
    document = Document(mapping, content)
    layouts = _read(document.root, shipped_layouts())
    document.finish()
    return layouts
