"""Fetched records as a catalogue in memory, so that they are judged exactly as imported ones are."""

import weakref
from collections.abc import Iterable

from ...base.frozen import replace
from ...query.algebra import Condition, Is, Query, Side, Things, rewritten
from ...query.domain import Search
from ...records.fields import HEADING
from ...records.importers.report import ImportReport
from ...records.record import Record
from ..catalogue import indexing, writer
from ..catalogue.reader import Catalogue
from ..source import Result

_ABSENT = -1


def listing(records: Iterable[Record]) -> tuple[Is, ...]:
    """Records as a later question refers to them."""
    return tuple(Is(f"{record.id} {record.title}", record.title) for record in records)


class Excerpt(Catalogue):
    """Its keys mean nothing in the next excerpt, so what it lists goes by id or by name instead."""

    def __init__(self, records: Iterable[Record], name: str, searches: dict[str, Search]) -> None:
        connection = writer.create(":memory:")
        weakref.finalize(self, connection.close)
        with writer.transaction(connection) as into:
            into.add((("", record) for record in dict.fromkeys(records)), ImportReport(name, name), b"")
        super().__init__(connection, searches)

    def _own(self, condition: Condition, type_name: str) -> Condition:
        if not isinstance(condition, Is) or not isinstance(condition.key, str):
            return condition
        if type_name == self.record_type:
            sql = "SELECT key FROM origins JOIN titles ON key = record WHERE id || ' ' || title = ?"
            row = self.db.execute(sql, (condition.key,)).fetchone()
        else:
            store = self._state.store(type_name)
            folded = indexing.folded(store.kinds.get(type_name, HEADING), type_name, condition.key)
            sql = f"SELECT key FROM {store.headings} WHERE type = ? AND folded = ?"
            row = self.db.execute(sql, (type_name, folded)).fetchone()
        return replace(condition, key=row[0] if row else _ABSENT)

    def _keyed(self, things: Things) -> Things:
        def change(some: Things) -> Things:
            return replace(some, where=tuple(self._own(condition, some.type) for condition in some.where))

        return rewritten(things, change)

    def _local(self, query: Query) -> Query:
        sides = tuple(self._keyed(Things(query.things.type, side)).where for side in query.sides)
        return replace(query, things=self._keyed(query.things), group_by=(Side(sides),) if sides else ())

    def exists(self, things: Things) -> bool:
        return super().exists(self._keyed(things))

    def run(self, query: Query, limit: int | None) -> Result:
        result = super().run(self._local(query), limit)
        if self._state.is_value(query.things.type):
            return result
        return replace(
            result,
            records=tuple(replace(record, key=None) for record in result.records),
            listed=listing(result.records) or tuple(Is(thing.text, thing.text) for thing in result.listed),
        )
