"""A catalogue as a source: its capabilities, its evidence, and running queries on it."""

import json
import sqlite3
from collections.abc import Iterator, Sequence
from functools import lru_cache
from itertools import islice, product
from typing import Any

from ...base import deadline
from ...base.frozen import Frozen
from ...query.algebra import Is, Link, Query, Term, Things
from ...query.domain import Search
from ...query.fit import Fit
from ...records.conventions import phrase_key
from ...records.record import Record
from ..source import Result
from . import pages, schema, suggestions
from .layout import State
from .lookup import Lookup
from .statement import CatalogueStatement

_ALWAYS = frozenset({"title", "opening", "author", "maker", "subject"})
_SOURCE = "(SELECT name FROM origins JOIN sources s ON s.key = source WHERE record = r.key ORDER BY source)"


class Info(Frozen):
    """How many records a catalogue has: in all, from each source, and with each field."""

    format_version: int
    records: int
    sources: dict[str, int]
    fields: dict[str, int]


class Catalogue:
    """`searches` are the domain's text searches, which say what fields each looks in."""

    record_type = "record"
    language = "sql"

    def __init__(self, connection: sqlite3.Connection, searches: dict[str, Search]) -> None:
        self.db, self.searches = connection, searches
        self._version: int | None = None
        self.db.set_progress_handler(deadline.is_past, deadline.STEPS_BETWEEN_CHECKS)
        self.capabilities: frozenset[str] = frozenset()
        for name in schema.WORD_INDEXES:
            self.db.execute(f"CREATE VIRTUAL TABLE temp.all_{name} USING fts5vocab(main, {name}, instance)")
            self.db.execute(f"CREATE VIRTUAL TABLE temp.distinct_{name} USING fts5vocab(main, {name}, row)")
        self.refresh()

    def refresh(self) -> None:
        """Forgets what it knew of the data, if an import has changed it since."""
        (version,) = self.db.execute("PRAGMA data_version").fetchone()
        if version == self._version:
            return
        self._version = version
        kinds = dict(self._rows("SELECT kind, records FROM tallies WHERE relation = 'record'"))
        fields = {name: search.fields for name, search in self.searches.items()}
        self._state = State(self._rows, Lookup(self.db).find, lru_cache(200)(self._hits), fields, kinds)
        held = {name for name in schema.LINKS if self._any("links WHERE relation = ?", name)}
        held |= {
            name for name, table in schema.COLUMNS.items() if self._any(f"{table} WHERE {name} NOT NULL")
        }
        searches = {f"search:{name}" for name, search in self.searches.items() if held & set(search.fields)}
        self.capabilities = frozenset(held | searches | _ALWAYS | {"search:about", "search:title"})

    def _any(self, rows: str, *parameters: object) -> bool:
        return bool(self.db.execute(f"SELECT 1 FROM {rows} LIMIT 1", parameters).fetchone())

    def known_phrases(self, phrases: Sequence[str]) -> list[str]:
        deadline.check()
        sql = "SELECT j.key FROM json_each(?) j WHERE EXISTS (SELECT 1 FROM phrases WHERE phrase = j.value)"
        return [phrases[at] for (at,) in self.db.execute(sql, (json.dumps(list(map(phrase_key, phrases))),))]

    def names(self, text: str, type_name: str, via: Link | None) -> tuple[Fit, Sequence[str]]:
        found = self._state.find(text, type_name, via.relation if via else None)
        return found.fit, found

    def is_heading(self, term: Term) -> bool:
        phrases = {phrase_key(term.text), *map(" ".join, islice(product(*term.words), 200))}
        rows = "phrases WHERE phrase IN (SELECT value FROM json_each(?)) AND type = 'subject'"
        return self._any(rows, json.dumps(list(phrases)))

    def known_words(self, words: Sequence[str]) -> set[str]:
        deadline.check()
        has = " OR ".join(
            f"EXISTS (SELECT 1 FROM all_{name} WHERE term = value)" for name in schema.WORD_INDEXES
        )
        return {
            word
            for (word,) in self.db.execute(
                f"SELECT value FROM json_each(?) WHERE {has}", (json.dumps(words),)
            )
        }

    def alike(self, text: str, type_name: str) -> list[str]:
        deadline.check()
        return suggestions.alike(self.db, text, type_name)

    def specimen(self) -> "Catalogue":
        return self

    def completions(self, start: str, limit: int) -> list[str]:
        return suggestions.completions(self.db, start, limit)

    def _rows(self, sql: str, parameters: Sequence[object] = ()) -> list[Any]:
        deadline.check()
        return self.db.execute(sql, parameters).fetchall()

    def _hits(self, search: str, bound: int) -> int:
        sql = "SELECT count(*) FROM (SELECT 1 FROM record_words(?) LIMIT ?)"
        return int(self._rows(sql, (search, bound))[0][0])

    def exists(self, things: Things) -> bool:
        return pages.exists(CatalogueStatement(self._state), things)

    def run(self, query: Query, limit: int | None) -> Result:
        plan = CatalogueStatement(self._state)
        if query.enough:
            return Result(plan.count_to(query.enough, lambda s: s.select(query.things)))
        if query.ask not in ("list", "groups"):
            return Result.of_figures(query, plan.ask(lambda s: s.written(query))) or Result(0)
        total, rows = pages.page(plan, query, limit)
        records = self._records([row[0] for row in rows]) if query.things.type == "record" else ()
        names = [record.title for record in records] or [row[1] for row in rows]
        listed = tuple(Is(row[0], str(name)) for row, name in zip(rows, names, strict=True))
        if query.ask == "groups":
            groups = tuple(zip(names, (row[2] for row in rows), strict=True))
            return Result(total, records, groups=groups, listed=listed)
        return Result(total, records, () if records else tuple(names), listed=listed)

    def _records(self, keys: list[int]) -> tuple[Record, ...]:
        sql = f"SELECT r.key, data, {_SOURCE} FROM json_each(?) j CROSS JOIN records r ON r.key = j.value"
        return tuple(schema.stored(*row) for row in self.db.execute(sql, (json.dumps(keys),)))

    def record(self, key: int) -> Record | None:
        return next(iter(self._records([key])), None)

    def records(self) -> Iterator[Record]:
        return (
            schema.stored(*row)
            for row in self.db.execute(f"SELECT key, data, {_SOURCE} FROM records r ORDER BY key")
        )

    def info(self) -> Info:
        tallied = dict(self.db.execute("SELECT relation, sum(records) FROM tallies GROUP BY relation"))
        total = tallied.get("record", 0)
        fields = {name: tallied.get(name, 0) for name in schema.NUMBERS} | {"title": total}
        fields |= {name: tallied.get(schema.DEGREES.get(name, name), 0) for name in schema.LINKS}
        del fields["maker"]  # it would count every heading that may be a person
        sources = "SELECT name, count(*) FROM sources JOIN origins ON source = key GROUP BY key"
        (version,) = self.db.execute("PRAGMA user_version").fetchone()
        return Info(version, total, dict(self.db.execute(sources)), fields)

    def native(self, query: Query) -> str:
        return CatalogueStatement(self._state).shown(query)
