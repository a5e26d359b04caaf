"""A catalogue as a source: its capabilities, its evidence, and running queries on it."""

import json
import sqlite3
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import lru_cache
from itertools import islice, product
from typing import Any

from ...base import deadline
from ...base.frozen import Frozen, replace
from ...base.text import listed
from ...base.text import words as words_of
from ...query.algebra import Is, Link, Query, Term, Things, needs
from ...query.domain import Search
from ...query.fit import Fit
from ...records.conventions import phrase_key
from ...records.fields import Field
from ...records.record import Record, field_table
from ..source import EVERY_NAME, Result
from . import copies, further, indexing, pages, schema, suggestions
from .layout import State
from .lookup import Found, Lookup, quoted
from .statement import CatalogueStatement

_ALWAYS = frozenset({"title", "opening", "author", "maker", "subject"})
_SOURCE = "(SELECT name FROM origins JOIN sources s ON s.key = source WHERE record = r.key ORDER BY source)"


class Info(Frozen):
    """How many records a catalogue has: in all, from each source, and with each field."""

    format_version: int
    records: int
    sources: dict[str, int]
    fields: dict[str, int]


def _finder(db: sqlite3.Connection, store: schema.Store) -> Callable[[str, str, str | None], Found]:
    """Finds a name in the main store, or in a store of further fields if it is of one of those."""
    main, other = Lookup(db, schema.MAIN), Lookup(db, store)

    @lru_cache(maxsize=2000)
    def titled(text: str) -> Found:
        return main.with_other_titles(main.find(text, "record", None), other.other_titles(text))

    def find(text: str, of: str, relation: str | None) -> Found:
        return (
            titled(text)
            if of == "record"
            else (other if of in store.fields else main).find(text, of, relation)
        )

    return find


class Catalogue:
    """`searches` are the domain's text searches, which say what fields each looks in.

    To a `public` reader, the catalogue is as if no record had any private field but the `shared` ones.
    """

    record_type = "record"
    language = "sql"
    lists_its_words = True

    def __init__(
        self,
        connection: sqlite3.Connection,
        searches: dict[str, Search],
        public: bool = False,
        shared: frozenset[str] = frozenset(),
    ) -> None:
        self.db, self.searches = connection, searches
        self._version: tuple[int, bool, frozenset[str]] | None = None
        self.db.set_progress_handler(deadline.is_past, deadline.STEPS_BETWEEN_CHECKS)
        self.capabilities: frozenset[str] = frozenset()
        for name in schema.WORD_INDEXES:
            self.db.execute(f"CREATE VIRTUAL TABLE temp.all_{name} USING fts5vocab(main, {name}, instance)")
            self.db.execute(f"CREATE VIRTUAL TABLE temp.distinct_{name} USING fts5vocab(main, {name}, row)")
        self.refresh(public, shared)

    def search_by(self, searches: dict[str, Search]) -> None:
        """Takes the searches of another domain."""
        self.searches, state, self._version = searches, self._version, None
        if state:
            self.refresh(*state[1:])

    def refresh(self, public: bool, shared: frozenset[str] = frozenset()) -> None:
        """Forgets what it knew of the data, if an import has changed it since."""
        (version,) = self.db.execute("PRAGMA data_version").fetchone()
        if (version, public, shared) == self._version:
            return
        store = further.store_for_reading(self.db, public, shared)
        self._stores = [schema.MAIN, *[store] * bool(store.fields)]
        kinds = dict(self._rows("SELECT kind, records FROM tallies WHERE relation = 'record'"))
        worded = {*schema.SEARCHED, *schema.MAIN.fields, *store.types}
        fields = {name: tuple(f for f in s.fields if f in worded) for name, s in self.searches.items()}
        has_copies = self._any("sqlite_schema WHERE name = ?", further.COPIES) and self._any(further.COPIES)
        self._state = State(
            self._rows, _finder(self.db, store), lru_cache(200)(self._hits), fields, kinds, store, has_copies
        )
        held = {
            name
            for each in self._stores
            for name in each.fields
            if self._any(f"{each.links} WHERE relation = ?", name)
        }
        held |= {
            name for name, table in schema.COLUMNS.items() if self._any(f"{table} WHERE {name} NOT NULL")
        }
        # The domain's words would misread values that were stored when the table gave them another kind.
        held -= {
            name for name, f in store.fields.items() if field_table().further.get(name, f).kind != f.kind
        }
        held |= {"copy", *(copies.OF_A_COPY + name for name in held & {"branch"})} if has_copies else set()
        searches = {f"search:{name}" for name, search in self.searches.items() if held & set(search.fields)}
        self.capabilities = frozenset(
            held | searches | _ALWAYS | {"search:about", "search:title", EVERY_NAME}
        )
        self._version = version, public, shared

    @property
    def further(self) -> dict[str, Field]:
        """The further fields that some record has."""
        return self._state.further.fields

    def _any(self, rows: str, *parameters: object) -> bool:
        return bool(self.db.execute(f"SELECT 1 FROM {rows} LIMIT 1", parameters).fetchone())

    def known_phrases(self, phrases: Sequence[str]) -> list[str]:
        deadline.check()
        sql = "SELECT j.key FROM json_each(?) j WHERE EXISTS (SELECT 1 FROM phrases WHERE phrase = j.value)"
        for store in self._stores[1:]:
            types = schema.in_sql(store.kinds)
            sql += f" OR EXISTS (SELECT 1 FROM {store.phrases} WHERE phrase = j.value AND type IN {types})"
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
        sql = f"SELECT value FROM json_each(?) WHERE {has}"
        known = {word for (word,) in self.db.execute(sql, (json.dumps(words),))}
        return known | self._further_words(word for word in words if word not in known)

    def _further_words(self, words: Iterable[str]) -> set[str]:
        """Those that stand in a further field. Most are in none, which is quicker to tell than in which."""
        store = self._state.further
        if not (tags := " OR ".join(quoted(indexing.tag(name)) for name in store.kinds)):
            return set()
        rows = f"{store.words}(?)"
        found = (word for word in words if words_of(word) == [word] and self._any(rows, quoted(word)))
        return {word for word in found if self._any(rows, f"{quoted(word)} AND ({tags})")}

    def alike(self, text: str, type_name: str) -> list[str]:
        deadline.check()
        return suggestions.alike(self.db, self._state.store(type_name), text, type_name)

    def candidates(self, typed: Sequence[str], telling: Sequence[str], limit: int) -> tuple[Record, ...]:
        from .candidates import candidates

        return self._records(candidates(self._rows, typed, telling, limit))

    def specimen(self) -> "Catalogue":
        return self

    def completions(self, start: str, limit: int) -> list[str]:
        return suggestions.completions(self.db, self._stores, start, limit)

    def _rows(self, sql: str, parameters: Sequence[object] = ()) -> list[Any]:
        deadline.check()
        return self.db.execute(sql, parameters).fetchall()

    def _hits(self, search: str, bound: int) -> int:
        sql = "SELECT count(*) FROM (SELECT 1 FROM record_words(?) LIMIT ?)"
        return int(self._rows(sql, (search, bound))[0][0])

    def exists(self, things: Things) -> bool:
        if not self._state.has_copies and "copy" in (things.type, *needs(things)):
            return False
        return pages.exists(CatalogueStatement(self._state), self._by_copy(Query(things)).things)

    def _by_copy(self, query: Query) -> Query:
        if not self._state.has_copies or not copies.is_about_copies({query.things.type, *needs(query)}):
            return query
        return replace(query, things=copies.by_copy(query.things))

    def _as_of(self) -> str:
        days = sorted({day for day in self.import_days().values() if day})
        when = f"imports, from {days[0]} to {days[-1]}" if days[1:] else ", on ".join(["import", *days])
        return f"Copies are as they were at the last {when}."

    def run(self, query: Query, limit: int | None) -> Result:
        result = self._run(self._by_copy(query), limit)
        is_dated = self._state.has_copies and copies.is_about_copies(needs(query) - {"shelf_mark", "barcode"})
        return replace(result, notes=(self._as_of(),)) if is_dated else result

    def _run(self, query: Query, limit: int | None) -> Result:
        plan = CatalogueStatement(self._state)
        if query.is_one_count and query.cut.take:
            return Result(plan.count_to(query.cut.take, lambda s: s.select(query.things)))
        if query.aggregate:
            return Result.of_figures(query, plan.ask(lambda s: s.written(query)))
        total, rows = pages.page(plan, query, limit)
        records = self._records([row[0] for row in rows]) if query.things.type == "record" else ()
        names = [record.title for record in records] or [row[1] for row in rows]
        shown = tuple(Is(row[0], str(name)) for row, name in zip(rows, names, strict=True))
        if query.is_scored:
            groups = tuple(zip(names, (row[2] for row in rows), strict=True))
            return Result(total, records, groups=groups, listed=shown)
        return Result(total, records, () if records else tuple(names), listed=shown)

    def _stored(self, key: int, data: str, source: str) -> Record:
        return schema.stored(self.further, key, data, source, public=bool(self._version and self._version[1]))

    def _records(self, keys: list[int]) -> tuple[Record, ...]:
        sql = f"SELECT r.key, data, {_SOURCE} FROM json_each(?) j CROSS JOIN records r ON r.key = j.value"
        return tuple(self._stored(*row) for row in self.db.execute(sql, (json.dumps(keys),)))

    def record(self, key: int) -> Record | None:
        return next(iter(self._records([key])), None)

    def records_under(self, source: str, id: str) -> tuple[Record, ...]:
        sql = "SELECT record FROM origins JOIN sources ON key = source WHERE name = ? AND id = ?"
        return self._records([key for (key,) in self._rows(sql, (source, id))])

    def records(self) -> Iterator[Record]:
        return (
            self._stored(*row)
            for row in self.db.execute(f"SELECT key, data, {_SOURCE} FROM records r ORDER BY key")
        )

    def info(self) -> Info:
        tallied = dict(self.db.execute("SELECT relation, sum(records) FROM tallies GROUP BY relation"))
        total = tallied.get("record", 0)
        fields = {name: tallied.get(name, 0) for name in schema.NUMBERS} | {"title": total}
        fields |= {name: tallied.get(schema.DEGREES.get(name, name), 0) for name in schema.LINKS}
        del fields["maker"]  # it would count every heading that may be a person
        having = f"SELECT count(DISTINCT record) FROM {self._state.further.links} WHERE relation = ?"
        fields |= dict.fromkeys(field_table().further, 0)
        fields |= {name: self._rows(having, (name,))[0][0] for name in self.further}
        sources = "SELECT name, count(*) FROM sources JOIN origins ON source = key GROUP BY key"
        (version,) = self.db.execute("PRAGMA user_version").fetchone()
        return Info(version, total, dict(self.db.execute(sources)), fields)

    def import_days(self) -> dict[str, str | None]:
        """The day of each source's last import. One that format 1 read has none."""
        (version,) = self.db.execute("PRAGMA user_version").fetchone()
        return dict(self.db.execute(f"SELECT name, {'day' if version > 1 else 'NULL'} FROM sources"))

    def to_import_again(self) -> str:
        """What to tell the owner, if format 1 kept only a part of what some files held."""
        if not (names := [name for name, day in self.import_days().items() if not day]):
            return ""
        return (
            f"An earlier release imported {listed(names[:3] + ['others'] * bool(names[3:]), 'and')} without"
            " notes, other titles, copies and more. Importing again adds the rest."
        )

    def native(self, query: Query) -> str:
        return CatalogueStatement(self._state).shown(self._by_copy(query))
