"""Where a domain's types, relations and attributes are kept, from the domain file."""

from dataclasses import dataclass

from ...base.errors import ReladesError, nearest
from ...base.files import PathLike
from ...base.settings import Document, Table
from .connections import ROW_NUMBER, Connection


@dataclass(frozen=True)
class Stored:
    """For a type: the columns of its key and of its name. Otherwise: those of the two ends."""

    table: str
    first: tuple[str, ...]
    second: tuple[str, ...]
    only: tuple[tuple[str, tuple[str, ...]], ...] = ()  # the rows that count have one of these values


@dataclass(frozen=True)
class Layout:
    """A relation that is missing here is one that the database cannot tell."""

    types: dict[str, Stored]
    relations: dict[str, Stored]
    aliases: dict[str, dict[str, str]]


def _columns(table: Table, key: str) -> tuple[str, ...]:
    return (table.data[key],) if isinstance(table.data.get(key), str) else tuple(map(str, table.get(key, [])))


def _fits(db: Connection, entry: Table, table: str, **columns: tuple[str, ...]) -> None:
    if not (held := db.columns(table)):
        remedy = nearest(table, db.tables(), "Run relades learn again, or remove this entry.")
        entry.fault(("table",), f"{db.name} has no table {table}", remedy)
    for key, names in columns.items() if held else ():
        for name in (name for name in names if name not in (*held, ROW_NUMBER)):
            remedy = nearest(name, held, f"Its columns are {', '.join(held)}.")
            entry.fault((key,), f"the table {table} of {db.name} has no column {name}", remedy)


def read_layout(path: PathLike, db: Connection) -> Layout:
    """Every table and column that the database lacks is reported."""
    document = Document(path)
    layout = Layout({}, {}, {})
    for name, entry in document.root.tables("types"):
        table, named = entry.required("table"), _columns(entry, "name")
        own = _columns(entry, "key") or named or (ROW_NUMBER,)
        layout.types[name] = Stored(table, own, named or own)
        layout.aliases[name] = {alias: str(real) for alias, real in entry.get("aliases", {}).items()}
        if table:
            _fits(db, entry, table, key=_columns(entry, "key"), name=named)
    for name, entry in (*document.root.tables("relations"), *document.root.tables("attributes")):
        if not (column := _columns(entry, "column")):
            continue
        owner, other = layout.types[entry.data["of"]], layout.types.get(entry.data.get("to", ""))
        table, by = entry.get("table", owner.table), _columns(entry, "by") or owner.first
        only = tuple((wanted, _columns(entry.table("only"), wanted)) for wanted in entry.get("only", {}))
        layout.relations[name] = Stored(table, by, column, only)
        if only and db.columns(table):
            _fits(db, entry, table, only=tuple(dict(only)))
        if "table" in entry.data or db.columns(table):
            _fits(db, entry, table, column=column, by=by if "table" in entry.data else _columns(entry, "by"))
        for key, columns, size in (
            ("by", by, len(owner.first)),
            ("column", column, len(other.first) if other else 1),
        ):
            if len(columns) != size:
                entry.fault(
                    (key,), f"{key} needs {size} column(s), as many as the key has", "List one for each."
                )
    document.finish()
    return layout


def check_layout(layout: Layout, db: Connection) -> None:
    """For a database that has changed. SQLite would take the name of a lost column for a text."""
    stored = [*layout.types.values(), *layout.relations.values()]
    held = {table: db.columns(table) for table in {each.table for each in stored}}
    for each in stored:
        if not held[each.table]:
            raise ReladesError(f"{db.name} no longer has the table {each.table}.")
        for column in (*each.first, *each.second, *dict(each.only)):
            if column not in (*held[each.table], ROW_NUMBER):
                raise ReladesError(f"The table {each.table} of {db.name} no longer has the column {column}.")
