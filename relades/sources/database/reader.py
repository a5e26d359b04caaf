"""A database as a source: its capabilities, its evidence, and running queries on it."""

from collections.abc import Callable, Iterator, Sequence
from itertools import islice
from typing import Any

from ...meaning.algebra import Is, Link, Query, Term, Things
from ...meaning.domain import Domain
from ...meaning.readings import Fit
from ...text import key
from ..source import Result
from .connections import Connection
from .layout import Layout
from .names import Names
from .statement import DatabaseStatement


class Tables:
    record_type = ""
    language = "sql"

    def __init__(self, db: Connection, domain: Domain, layout: Layout) -> None:
        self.db, self.domain, self.layout = db, domain, layout
        self.capabilities = frozenset(layout.relations)
        self._names: dict[str, Names] = {}
        self._version: object = None

    def refresh(self) -> None:
        """Forgets the names, if the data may have changed."""
        if (version := self.db.version()) != self._version:
            self._version, self._names = version, {}

    def _statement(self) -> DatabaseStatement:
        def keys(text: str, type_name: str) -> list[object]:
            return [entry[0] for entry in self._of(type_name).find(text)[1]]

        return DatabaseStatement(self.db, self.domain, self.layout, keys)

    def _rows(self, write: Callable[[DatabaseStatement], str]) -> list[Any]:
        statement = self._statement()
        return self.db.rows(statement.whole(write(statement)), statement.parameters)

    def _of(self, type_name: str) -> Names:
        if type_name not in self._names:
            kind = self.domain.types[type_name]
            held = type_name in self.layout.types or (type_name in self.capabilities and kind.kind == "text")
            entries = self._rows(lambda statement: statement.select(Things(type_name))) if held else []
            self._names[type_name] = Names(entries, kind.human, self.layout.aliases.get(type_name, {}))
        return self._names[type_name]

    def _all(self) -> Iterator[Names]:
        return map(self._of, self.domain.types)

    def known_phrases(self, phrases: Sequence[str]) -> list[str]:
        return [phrase for phrase in phrases if any(key(phrase) in names.whole for names in self._all())]

    def names(self, text: str, type_name: str, via: Link | None) -> tuple[Fit, Sequence[str]]:
        fit, entries = self._of(type_name).find(text)
        return fit, list(dict.fromkeys(name for _, name in entries))

    def is_heading(self, term: Term) -> bool:
        return False

    def known_words(self, words: Sequence[str]) -> set[str]:
        return {word for names in self._all() for word in names.words.intersection(words)}

    def alike(self, text: str, type_name: str) -> Sequence[str]:
        return self._of(type_name).alike(text) if type_name else []

    def completions(self, start: str, limit: int) -> Sequence[str]:
        return sorted(
            set(islice((name for names in self._all() for name in names.completions(start)), limit))
        )

    def exists(self, things: Things) -> bool:
        return bool(self._rows(lambda statement: f"{statement.select(things)} LIMIT 1"))

    def run(self, query: Query, limit: int | None) -> Result:
        rows = self._rows(lambda statement: statement.written(query))
        if figures := Result.of_figures(query, rows):
            return figures
        if query.ask == "list":  # namesakes are listed once
            rows = list({row[1]: row for row in rows}.values())
        page = rows[query.skip :][:limit]
        listed = tuple(Is(row[0], str(row[1])) for row in page)
        if query.ask == "groups":
            return Result(len(rows), groups=tuple((row[1], row[2]) for row in page), listed=listed)
        return Result(len(rows), values=tuple(row[1] for row in page), listed=listed)

    def native(self, query: Query) -> str:
        return self._statement().shown(query)
