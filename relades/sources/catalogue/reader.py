"""A catalogue as a source: its capabilities, its evidence, and running queries on it."""

import json
import sqlite3
import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from functools import lru_cache
from itertools import islice, product
from typing import Any

from ...cataloguing import phrase_key
from ...meaning.algebra import Condition, Is, Link, Matches, Query, Term, Things
from ...meaning.domain import Search
from ...meaning.readings import Fit
from ...record import Record
from ..source import OutOfTime, Result
from ..sql import Rows, Statement, order
from . import indexing, lookup, schema, suggestions

_ALWAYS = frozenset({"title", "opening", "author", "maker", "subject"})
_SOURCE = "(SELECT name FROM origins JOIN sources s ON s.key = source WHERE record = r.key ORDER BY source)"
_STEPS_BETWEEN_CHECKS = 20_000


def _expression(terms: Sequence[Term]) -> str:
    """Terms as an FTS5 query."""
    return " OR ".join(
        "(" + " AND ".join(f"({' OR '.join(map(lookup.quoted, forms))})" for forms in term.words) + ")"
        for term in terms
    )


def _record(key: int, data: str, source: str) -> Record:
    return Record.from_json(json.loads(data) | {"key": key, "source": source})


@dataclass(frozen=True)
class Info:
    """How many records a catalogue has: in all, from each source, and with each field."""

    format_version: int
    records: int
    sources: dict[str, int]
    fields: dict[str, int]


class _Statement(Statement):
    def __init__(self, catalogue: "Catalogue") -> None:
        super().__init__()
        self.catalogue = catalogue

    def of_type(self, type_name: str) -> Rows:
        if type_name in ("record", "opening"):
            return Rows("records", "key", "key")
        if type_name in schema.COLUMNS:
            return Rows("records", type_name, type_name, f"{{}}.{type_name} IS NOT NULL", repeats=True)
        only = f"{{0}}.type = '{type_name}'"
        if type_name == "person":  # not the subjects that only may be persons
            roles = ", ".join(f"'{role}'" for role in schema.ROLES)
            only += f" AND EXISTS (SELECT 1 FROM links WHERE relation IN ({roles}) AND heading = {{0}}.key)"
        return Rows("headings", "key", "name", "+" + only)

    def of_relation(self, relation: str) -> Rows:
        if relation == "opening":  # a record stands for the beginnings of its title
            return Rows("records", "key", "key")
        if relation in schema.COLUMNS:
            return Rows("records", "key", relation, f"{{}}.{relation} IS NOT NULL")
        return Rows("links", "record", "heading", f"{{}}.relation = '{relation}'")

    def named(self, key: str, type_name: str, text: str, via: Link | None) -> str:
        found = self.catalogue.find(text, type_name, via.relation if via else None)
        return f"{key} IN ({', '.join(map(str, found.keys))})"

    def in_field(self, field: str, terms: Sequence[Term]) -> str:
        """The records that have a term in a field."""
        if field == "title":
            return f"SELECT rowid FROM title_words WHERE title_words MATCH {self.bind(_expression(terms))}"
        wanted = self.bind(f"{lookup.quoted(indexing.tag(schema.LINKS[field]))} AND ({_expression(terms)})")
        headings = f"SELECT rowid FROM heading_words WHERE heading_words MATCH {wanted}"
        return f"SELECT record FROM links WHERE relation = '{field}' AND heading IN ({headings})"

    def matches(self, key: str, condition: Matches) -> str:
        fields = self.catalogue.searches[condition.search].fields
        found = " UNION ALL ".join(self.in_field(field, condition.terms) for field in fields)
        return f"{key} IN {self.define(found)}"

    def listing(self, query: Query) -> str:
        """The things in the order of the answer: by rank, then an exact title, then subject before title."""
        things = query.things
        found = self.select(things)
        terms = [order(things)] if things.rank else []
        if things.type != "record":
            return f"SELECT * FROM ({found}) ORDER BY {', '.join([*terms, 'name COLLATE NOCASE'])}"
        leads: list[Condition] = [query.lead] if query.lead else []
        terms += [f"{test} DESC" for test in self.holds("key", Things(things.type, tuple(leads)))]
        for search in (condition for condition in things.where if isinstance(condition, Matches)):
            best, *others = self.catalogue.searches[search.search].fields
            terms += [f"key IN ({self.in_field(best, search.terms)}) DESC"] if others else []
        return f"SELECT * FROM ({found}) ORDER BY {', '.join([*terms, 'key'])}"


class Catalogue:
    """`searches` are the domain's text searches, which say what fields each looks in."""

    record_type = "record"
    language = "sql"

    def __init__(self, connection: sqlite3.Connection, searches: dict[str, Search]) -> None:
        self.db, self.searches = connection, searches
        self.find = lru_cache(maxsize=2000)(self._find)
        self._version: int | None = None
        self._deadline: float | None = None
        self.capabilities: frozenset[str] = frozenset()
        for name in ("title_words", "heading_words"):
            self.db.execute(f"CREATE VIRTUAL TABLE temp.all_{name} USING fts5vocab(main, {name}, instance)")
            self.db.execute(f"CREATE VIRTUAL TABLE temp.distinct_{name} USING fts5vocab(main, {name}, row)")
        self.refresh()

    def refresh(self) -> None:
        """Forgets what it knew of the data, if an import has changed it since."""
        (version,) = self.db.execute("PRAGMA data_version").fetchone()
        if version == self._version:
            return
        self._version = version
        self.find.cache_clear()
        held = {name for name in schema.LINKS if self._any("links WHERE relation = ?", name)}
        held |= {name for name in schema.COLUMNS if self._any(f"records WHERE {name} IS NOT NULL")}
        searches = {f"search:{name}" for name, search in self.searches.items() if held & set(search.fields)}
        self.capabilities = frozenset(held | searches | _ALWAYS | {"search:about", "search:title"})

    def _late(self) -> bool:
        return self._deadline is not None and time.monotonic() >= self._deadline

    def _stop_if_late(self) -> None:
        if self._late():
            raise OutOfTime

    @contextmanager
    def until(self, deadline: float) -> Iterator[None]:
        """Once `time.monotonic()` reaches the deadline, a running query stops and no other starts."""
        self._deadline = deadline
        self.db.set_progress_handler(self._late, _STEPS_BETWEEN_CHECKS)
        try:
            yield
        except sqlite3.OperationalError:
            self._stop_if_late()
            raise
        finally:
            self.db.set_progress_handler(None, 0)
            self._deadline = None

    def _any(self, rows: str, *parameters: object) -> bool:
        return bool(self.db.execute(f"SELECT 1 FROM {rows} LIMIT 1", parameters).fetchone())

    def _find(self, text: str, type_name: str, relation: str | None) -> lookup.Found:
        return lookup.find(self.db, text, type_name, relation)

    def known_phrases(self, phrases: Sequence[str]) -> list[str]:
        self._stop_if_late()
        sql = "SELECT j.key FROM json_each(?) j WHERE EXISTS (SELECT 1 FROM phrases WHERE phrase = j.value)"
        return [phrases[at] for (at,) in self.db.execute(sql, (json.dumps(list(map(phrase_key, phrases))),))]

    def names(self, text: str, type_name: str, via: Link | None) -> tuple[Fit, Sequence[str]]:
        found = self.find(text, type_name, via.relation if via else None)
        return found.fit, found.names

    def is_heading(self, term: Term) -> bool:
        phrases = {phrase_key(term.text), *map(" ".join, islice(product(*term.words), 200))}
        rows = "phrases WHERE phrase IN (SELECT value FROM json_each(?)) AND type = 'subject'"
        return self._any(rows, json.dumps(list(phrases)))

    def known_words(self, words: Sequence[str]) -> set[str]:
        has = " OR ".join(
            f"EXISTS (SELECT 1 FROM all_{name} WHERE term = value)"
            for name in ("title_words", "heading_words")
        )
        return {
            word
            for (word,) in self.db.execute(
                f"SELECT value FROM json_each(?) WHERE {has}", (json.dumps(words),)
            )
        }

    def alike(self, text: str, type_name: str) -> list[str]:
        return suggestions.alike(self.db, text, type_name)

    def specimen(self) -> "Catalogue":
        return self

    def completions(self, start: str, limit: int) -> list[str]:
        return suggestions.completions(self.db, start, limit)

    def _execute(self, write: Callable[[_Statement], str]) -> sqlite3.Cursor:
        self._stop_if_late()
        statement = _Statement(self)
        return self.db.execute(statement.whole(write(statement)), statement.parameters)

    def exists(self, things: Things) -> bool:
        return bool(self._execute(lambda statement: f"{statement.select(things)} LIMIT 1").fetchone())

    def _count(self, things: Things) -> int:
        return int(self._execute(lambda statement: statement.counting(things)).fetchone()[0])

    def run(self, query: Query, limit: int | None) -> Result:
        if query.ask not in ("list", "groups"):
            figures = Result.of_figures(query, self._execute(lambda s: s.written(query)).fetchall())
            return figures or Result(0)
        page = f" LIMIT {-1 if limit is None else limit + 1} OFFSET {query.skip}"
        rows: list[Any] = self._execute(lambda statement: statement.listing(query) + page).fetchall()
        whole = not query.skip and (limit is None or len(rows) <= limit)
        total, rows = len(rows) if whole else self._count(query.things), rows[:limit]
        records = tuple(self._records([row[0] for row in rows])) if query.things.type == "record" else ()
        names = [record.title for record in records] or [row[1] for row in rows]
        listed = tuple(Is(row[0], str(name)) for row, name in zip(rows, names, strict=True))
        if query.ask == "groups":
            groups = tuple(zip(names, (row[2] for row in rows), strict=True))
            return Result(total, records, groups=groups, listed=listed)
        return Result(total, records, () if records else tuple(names), listed=listed)

    def _records(self, keys: list[int]) -> Iterator[Record]:
        sql = f"SELECT r.key, data, {_SOURCE} FROM json_each(?) j CROSS JOIN records r ON r.key = j.value"
        return (_record(*row) for row in self.db.execute(sql, (json.dumps(keys),)))

    def record(self, key: int) -> Record | None:
        return next(iter(list(self._records([key]))), None)

    def records(self) -> Iterator[Record]:
        return (
            _record(*row)
            for row in self.db.execute(f"SELECT key, data, {_SOURCE} FROM records r ORDER BY key")
        )

    def info(self, labels: dict[str, str]) -> Info:
        """`labels` names each relation."""
        counts = ", ".join(f"count({name})" for name in schema.COLUMNS)
        total, *columns = self.db.execute(f"SELECT count(*), {counts} FROM records").fetchone()
        fields = dict(zip(schema.COLUMNS, columns, strict=True)) | dict.fromkeys(schema.LINKS, 0)
        fields |= self.db.execute(
            "SELECT relation, count(DISTINCT record) FROM links GROUP BY relation"
        ).fetchall()
        del fields["maker"]  # it counts every heading that may be a person
        sources = "SELECT name, count(*) FROM sources JOIN origins ON source = key GROUP BY key"
        (version,) = self.db.execute("PRAGMA user_version").fetchone()
        return Info(
            version, total, dict(self.db.execute(sources)), {labels[n]: count for n, count in fields.items()}
        )

    def native(self, query: Query) -> str:
        return _Statement(self).shown(query)
