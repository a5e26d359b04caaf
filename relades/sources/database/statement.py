"""SQL for a database that a layout describes."""

from collections.abc import Callable, Sequence

from ...query.algebra import Link, Matches, Query, Related, Things
from ...query.domain import Domain
from ..sql import Rows, Statement, order
from .connections import ROW_NUMBER, Connection, quoted
from .layout import Layout, Stored

Keys = Callable[[str, str], Sequence[object]]
"""The keys of the things of a type that go by a name."""


class DatabaseStatement(Statement):
    """Each type and relation is a named set of two columns. Keys are text, so that any two compare.

    Such a set is made whole, once, where it is looked into for each thing in turn. Where it is only run
    through, the table is filtered as it is read, which is several times as quick.
    """

    def __init__(self, db: Connection, domain: Domain, layout: Layout, keys: Keys) -> None:
        super().__init__()
        self.db, self.domain, self.layout, self.keys = db, domain, layout, keys
        self.unindexed, self.caseless = db.unindexed, db.caseless
        self._views: dict[tuple[str, str], str] = {}

    def _joined(self, columns: tuple[str, ...], between: str, kind: str = "text") -> str:
        values = (self.db.value(name if name == ROW_NUMBER else quoted(name), kind) for name in columns)
        return f" || {between} || ".join(values)

    def _key(self, columns: tuple[str, ...]) -> str:
        return self._joined(columns, "'␟'")

    def _read(self, stored: Stored, second: str, only: str = "") -> str:
        """A name for a table's pairs as they come, perhaps more than once."""
        pairs = f"SELECT {self._key(stored.first)} AS a, {second} AS b FROM {quoted(stored.table)}"
        wanted = (
            f"{self._key((name,))} IN ({', '.join(map(self.bind, values))})" for name, values in stored.only
        )
        pairs += f" WHERE {' AND '.join(wanted)}" if stored.only else ""
        return self.define(f"SELECT a, b FROM ({pairs}) pairs WHERE a IS NOT NULL AND b IS NOT NULL{only}")

    def _things(self, type_name: str) -> str:
        stored = self.layout.types[type_name]
        spaced = " || ' ' || ".join(f"coalesce({self._key((column,))}, '')" for column in stored.second)
        name = f"coalesce(nullif(trim({spaced}), ''), {self._key(stored.first)})"
        return self._read(
            stored, self._key(stored.first) if stored.first == stored.second[:1] == stored.second else name
        )

    def _related(self, relation: str) -> str:
        stored, link = self.layout.relations[relation], self.domain.relations[relation].link
        own = self.layout.types[link.start]
        foreign = (stored.table, stored.first) != (own.table, own.first)
        only = f" AND a IN (SELECT a FROM {self._things(link.start)})" if foreign else ""
        kind = self.domain.types[link.end].kind
        second = self._key(stored.second) if kind == "thing" else self._joined(stored.second, "' '", kind)
        return self._read(stored, second, only)

    def _view(self, read: Callable[[str], str], name: str) -> Rows:
        if (view := (read.__name__, name)) not in self._views:
            self._views[view] = self.define(f"SELECT DISTINCT a, b FROM {read(name)}", "MATERIALIZED")
        return Rows(self._views[view], "a", "b")

    def of_type(self, type_name: str) -> Rows:
        if type_name not in self.layout.types:
            return Rows(self.of_relation(type_name).table, "b", "b", repeats=True)
        return self._view(self._things, type_name)

    def of_relation(self, relation: str) -> Rows:
        return self._view(self._related, relation)

    def _filtered(self, pairs: str, column: str, things: Things, via: Link | None) -> str:
        return f"{pairs} WHERE {' AND '.join(self.holds(f'{pairs}.{column}', things, via)) or '1 = 1'}"

    def holds(self, key: str, things: Things, via: Link | None = None) -> list[str]:
        if things.rank and things.rank.take:
            return super().holds(key, things, via)
        related = [condition for condition in things.where if isinstance(condition, Related)]
        tests = super().holds(key, things.without(*related), via)
        for step in related:
            near, far = ("b", "a") if step.link.backward else ("a", "b")
            found = self._filtered(self._related(step.link.relation), far, step.things, step.link)
            tests.append(
                f"{key} IN (SELECT * FROM {self.define(f'SELECT {near} FROM {found}', 'MATERIALIZED')})"
            )
        return tests

    def select(self, things: Things) -> str:
        if things.rank:
            return super().select(things)
        named = things.type in self.layout.types
        pairs, key = (self._things(things.type), "a") if named else (self._related(things.type), "b")
        return f"SELECT DISTINCT {key} AS key, b AS name FROM {self._filtered(pairs, key, things, None)}"

    def named(self, key: str, type_name: str, text: str, via: Link | None) -> str:
        keys = self.keys(text, type_name)
        return f"{key} IN ({', '.join(map(self.bind, keys))})" if keys else "1 = 0"

    def matches(self, key: str, condition: Matches) -> str:
        raise TypeError("a database declares no text searches")

    def listing(self, query: Query) -> str:
        terms = [order(query.things, self.caseless)] if query.things.rank else []
        found = self.select(query.things)
        return f"SELECT * FROM ({found}) found ORDER BY {', '.join([*terms, f'name{self.caseless}', 'key'])}"
