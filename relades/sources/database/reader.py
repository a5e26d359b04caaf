"""A database as a source: its capabilities, its evidence, and running queries on it."""

import time
from collections.abc import Callable, Iterator, Sequence
from typing import Any

from ...query.algebra import Is, Link, Query, Term, Things
from ...query.domain import Domain
from ...query.fit import Fit
from ...records.record import Record
from ..source import Result
from .connections import Connection
from .layout import Layout
from .names import Index, Kind, Names
from .statement import DatabaseStatement


class Tables:
    record_type = ""
    language = "sql"
    lists_its_words = False

    def __init__(self, db: Connection, domain: Domain, layout: Layout, index: Index) -> None:
        self.db, self.domain, self.layout = db, domain, layout
        self.capabilities = frozenset(layout.relations)
        self._names = Names(index, "", 0, self._kinds)

    def refresh(self) -> None:
        self._names = self._names._replace(as_of=time.monotonic(), version=self.db.version())

    def _statement(self) -> DatabaseStatement:
        def keys(text: str, type_name: str) -> list[object]:
            return [entry[0] for entry in self._names.find(text, type_name)[1]]

        return DatabaseStatement(self.db, self.domain, self.layout, keys)

    def _rows(self, write: Callable[[DatabaseStatement], str]) -> list[Any]:
        statement = self._statement()
        return self.db.rows(statement.whole(write(statement)), statement.parameters)

    def _kinds(self) -> Iterator[Kind]:
        for name, kind in self.domain.types.items():
            if name in self.layout.types or (name in self.capabilities and kind.kind == "text"):
                statement = self._statement()
                entries = self.db.rows(statement.whole(statement.select(Things(name))), statement.parameters)
                yield Kind(name, entries, kind.human, self.layout.aliases.get(name, {}))

    def known_phrases(self, phrases: Sequence[str]) -> list[str]:
        return self._names.whole(phrases)

    def names(self, text: str, type_name: str, via: Link | None) -> tuple[Fit, Sequence[str]]:
        fit, entries = self._names.find(text, type_name)
        return fit, list(dict.fromkeys(name for _, name in entries))

    def is_heading(self, term: Term) -> bool:
        return False

    def known_words(self, words: Sequence[str]) -> set[str]:
        return self._names.words(words)

    def alike(self, text: str, type_name: str) -> Sequence[str]:
        return self._names.alike(text, type_name) if type_name else []

    def candidates(self, typed: Sequence[str], telling: Sequence[str], limit: int) -> Sequence[Record]:
        """A database has no records."""
        return ()

    def completions(self, start: str, limit: int) -> Sequence[str]:
        return self._names.completions(start, limit)

    def specimen(self) -> "Tables":
        return self

    def exists(self, things: Things) -> bool:
        return bool(self._rows(lambda statement: f"{statement.select(things)} LIMIT 1"))

    def run(self, query: Query, limit: int | None) -> Result:
        rows = self._rows(lambda statement: statement.written(query))
        if query.aggregate:
            return Result.of_figures(query, rows)
        if not query.is_scored:  # namesakes are listed once
            rows = list({row[1]: row for row in rows}.values())
        page = rows[query.cut.skip :][:limit]
        listed = tuple(Is(row[0], str(row[1])) for row in page)
        if query.is_scored:
            return Result(len(rows), groups=tuple((row[1], row[2]) for row in page), listed=listed)
        return Result(len(rows), values=tuple(row[1] for row in page), listed=listed)

    def native(self, query: Query) -> str:
        return self._statement().shown(query)
