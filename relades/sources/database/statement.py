"""SQL for a database that a layout describes."""

from collections.abc import Callable, Sequence

from ...meaning.algebra import Link, Matches, Query
from ...meaning.domain import Domain
from ..sql import Rows, Statement, order
from .connections import ROW_NUMBER, Connection, quoted
from .layout import Layout, Stored

Keys = Callable[[str, str], Sequence[object]]
"""The keys of the things of a type that go by a name."""


class DatabaseStatement(Statement):
    """Each type and relation is a named set of two columns. Keys are text, so that any two compare."""

    def __init__(self, db: Connection, domain: Domain, layout: Layout, keys: Keys) -> None:
        super().__init__()
        self.db, self.domain, self.layout, self.keys = db, domain, layout, keys
        self.unindexed, self.caseless = db.unindexed, db.caseless
        self._views: dict[tuple[str, str], Rows] = {}

    def _joined(self, columns: tuple[str, ...], between: str, kind: str = "text") -> str:
        values = (self.db.value(name if name == ROW_NUMBER else quoted(name), kind) for name in columns)
        return f" || {between} || ".join(values)

    def _key(self, columns: tuple[str, ...]) -> str:
        return self._joined(columns, "'␟'")

    def _view(self, stored: Stored, second: str, only: str = "") -> Rows:
        pairs = f"SELECT {self._key(stored.first)} AS a, {second} AS b FROM {quoted(stored.table)}"
        wanted = (
            f"{self._key((name,))} IN ({', '.join(map(self.bind, values))})" for name, values in stored.only
        )
        pairs += f" WHERE {' AND '.join(wanted)}" if stored.only else ""
        select = f"SELECT DISTINCT a, b FROM ({pairs}) pairs WHERE a IS NOT NULL AND b IS NOT NULL{only}"
        return Rows(self.define(select, "MATERIALIZED"), "a", "b")

    def of_type(self, type_name: str) -> Rows:
        if type_name not in self.layout.types:
            return Rows(self.of_relation(type_name).table, "b", "b", repeats=True)
        if ("type", type_name) not in self._views:
            stored = self.layout.types[type_name]
            parts = (f"coalesce({self._joined((column,), '')}, '')" for column in stored.second)
            spaced = " || ' ' || ".join(parts)
            name = f"coalesce(nullif(trim({spaced}), ''), {self._key(stored.first)})"
            self._views["type", type_name] = self._view(stored, name)
        return self._views["type", type_name]

    def of_relation(self, relation: str) -> Rows:
        if ("relation", relation) not in self._views:
            stored, link = self.layout.relations[relation], self.domain.relations[relation].link
            own = self.layout.types[link.start]
            foreign = (stored.table, stored.first) != (own.table, own.first)
            only = f" AND a IN (SELECT a FROM {self.of_type(link.start).table})" if foreign else ""
            kind = self.domain.types[link.end].kind
            second = self._key(stored.second) if kind == "thing" else self._joined(stored.second, "' '", kind)
            self._views["relation", relation] = self._view(stored, second, only)
        return self._views["relation", relation]

    def named(self, key: str, type_name: str, text: str, via: Link | None) -> str:
        keys = self.keys(text, type_name)
        return f"{key} IN ({', '.join(map(self.bind, keys))})" if keys else "1 = 0"

    def matches(self, key: str, condition: Matches) -> str:
        raise TypeError("a database declares no text searches")

    def listing(self, query: Query) -> str:
        terms = [order(query.things, self.caseless)] if query.things.rank else []
        found = self.select(query.things)
        return f"SELECT * FROM ({found}) found ORDER BY {', '.join([*terms, f'name{self.caseless}', 'key'])}"
