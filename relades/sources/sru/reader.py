"""An SRU server as a source: its capabilities, evidence from probes, and running queries."""

import dataclasses
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from functools import lru_cache
from typing import TypeVar

from ...base.deadline import suspended
from ...base.frozen import replace
from ...base.text import words
from ...query.algebra import Link, Matches, Query, Term, Things
from ...query.domain import Domain
from ...query.fit import Fit
from ...query.formula import formula
from ...records.importers import marc_signs
from ...records.mappings import mapping
from ...records.record import Record, contents, field_table, without_private
from ...syntax.lexicon.dictionary import Lexicon
from ..catalogue import schema
from ..source import Result, Unanswerable
from .caveats import caveats, untried
from .client import Client, IndexesRefused
from .cql import Clauses
from .delegation import Delegation
from .evidence import Probes
from .excerpt import Excerpt
from .fetched import Fetched, Fetches, ReadAgain
from .lookup import find_record
from .plan import RECORD, NotNarrowed, Plan, TooMany
from .profile import usual_names
from .refusals import Refusals
from .spelling import Spelling

CACHED_EXCERPTS = 40
_NEEDED = {"maker": "subject", "venue": "venue"}


T = TypeVar("T")


def _without_fields(domain: Domain, withheld: set[str]) -> Domain:
    """A domain whose searches do not look in some fields."""
    searches = {
        name: replace(search, fields=tuple(field for field in search.fields if field not in withheld))
        for name, search in domain.searches.items()
    }
    return replace(domain, searches=searches)


def _capabilities(domain: Domain, declared: set[str], indexed: set[str]) -> frozenset[str]:
    """Any field of a fetched record can be judged here. A topic is beyond a server with no index for it.

    Few catalogues have venues, so "where was it published" asks for one only where they are indexed.
    A topic is still sought if an index that is `declared` for it is refused.
    """
    unindexed = {relation for relation, field in _NEEDED.items() if field not in indexed}
    mapped = (field.name for flavour in ("marc", "unimarc") for field, _ in mapping(flavour).read)
    relations = {*schema.LINKS, *schema.COLUMNS, *mapped, *marc_signs.fields("marc"), "opening"} - unindexed
    searches = {
        name
        for name, search in domain.searches.items()
        if search.fields and set(search.fields) - {"genre"} <= declared
    }
    return frozenset(relations | {f"search:{name}" for name in searches})


class Server:
    record_type = RECORD
    language = "cql"
    lists_its_words = False

    def __init__(self, client: Client, domain: Domain, lexicon: Lexicon) -> None:
        self.client, self.domain = client, domain
        self._withheld: set[str] = set()
        self._nouns = frozenset(form for noun in domain.nouns for form in lexicon.numbers(noun))
        self._load, self._since = lru_cache(CACHED_EXCERPTS)(self._excerpt), client.since
        self.begin(None)

    def begin(self, deadline: float | None, public: bool = False) -> None:
        """Begins a question. From the first `public` one on, private fields are neither searched nor kept."""
        if (
            public
            and (private := {f.name for f in field_table().further.values() if f.private}) != self._withheld
        ):
            self._withheld, self.domain = private, _without_fields(self.domain, private)
            self._load.cache_clear()
        self.client.begin(deadline)
        if self._since != self.client.since:
            self._since = self.client.since
            self._load.cache_clear()
        self._start_without({})

    def _start_without(self, refused: dict[str, str]) -> None:
        """Each question finds refusals out anew, so that an answer does not depend on those before it."""
        indexes = {
            name: found for name, found in self.client.profile.indexes.items() if name not in self._withheld
        }
        self.refusals = Refusals(dataclasses.replace(self.client.profile, indexes=indexes), refused)
        self._fetched = Fetched(self.client, self.refusals, self._load)
        self._delegation = Delegation(self._fetched, self.domain)
        self._probes = Probes(self._fetched, self.domain, self._nouns)
        self._spelling = Spelling(self._fetched)
        declared, indexed = set(indexes), set(self._fetched.cql.profile.indexes)
        self.capabilities = _capabilities(self.domain, declared, indexed) - self._withheld

    def _shown(self, records: Iterable[Record]) -> tuple[Record, ...]:
        if not self._withheld:
            return tuple(records)
        return tuple(without_private(record) for record in records if "suppressed" not in contents(record))

    def retried(self, work: Callable[[], T]) -> T:
        """Does some work again whenever its evidence proves wrong, or the server refuses an index."""
        while True:
            try:
                return work()
            except ReadAgain:
                continue
            except IndexesRefused as refused:
                self._start_without({**self.refusals.reasons, **refused.reasons})

    @contextmanager
    def reading(self) -> Iterator[None]:
        """One try at a question; it may raise `ReadAgain`. If no query is run, any count may be to blame."""
        self._has_run = False
        yield
        if not self._has_run:
            self._probes.weigh(None)

    def _excerpt(self, fetches: Fetches, most: int | None = None) -> Excerpt:
        """Reading records is not counted as choosing a reading. Each request still keeps to the deadline."""
        most = most or self.client.limits.records
        with suspended():
            records = [record for search, _ in fetches for record in self.client.fetch(search, most)]
            return Excerpt(self._shown(records), self.client.transport.name, self.domain.searches)

    def known_phrases(self, phrases: Sequence[str]) -> list[str]:
        return self._probes.known_phrases(phrases)

    def names(self, text: str, type_name: str, via: Link | None) -> tuple[Fit, Sequence[str]]:
        return self._probes.names(text, type_name, via)

    def is_heading(self, term: Term) -> bool:
        return self._probes.is_heading(term)

    def known_words(self, words: Sequence[str]) -> set[str]:
        return self._spelling.known(words)

    def alike(self, text: str, type_name: str) -> Sequence[str]:
        """A scan lists words, and no names."""
        return () if type_name else self._spelling.alike(text)

    def candidates(self, typed: Sequence[str], telling: Sequence[str], limit: int) -> Sequence[Record]:
        """A server cannot rank by some of the words."""
        return ()

    def completions(self, start: str, limit: int) -> Sequence[str]:
        """No request is made for a keystroke."""
        return ()

    def specimen(self) -> Excerpt:
        cql = self._fetched.cql
        search = cql.profile.everything or cql.having("subject", [usual_names()["common"]])
        if not (search and (count := self.client.count(search))):
            raise Unanswerable("the server has no records to draw examples from")
        return self._load(((search, count),), self._probes.sample)

    def _plan(self, query: Query) -> Plan:
        self.client.transport.time_left()
        plan = Plan(self._fetched, self.domain)
        try:
            plan.cover(query)
        except NotNarrowed:
            if not self.refusals.unsearchable:
                raise
            plan = Plan(self._fetched, self.domain, without=self.refusals.unsearchable)
            plan.cover(query)
        return plan

    def exists(self, things: Things) -> bool:
        match things:
            case Things("record", (Matches() as topic,), None):
                return self._probes.finds(topic)
        return self._fetched.read(self._plan(Query(things)).fetches).exists(things)

    def _size(self, query: Query) -> int | None:
        """The one question that the server's own count answers: how many records it has."""
        everything = self.refusals.working.everything
        whole = everything and query.is_one_count and query.things == Things(RECORD)
        return self.client.exact_count(everything) if whole else None

    def run(self, query: Query, limit: int | None) -> Result:
        """With no limit, as for a download or a hint, nothing is left to the server."""
        self._has_run = True
        if (size := self._size(query)) is not None:
            return Result(size)
        self._probes.weigh(query)
        try:
            plan = self._plan(query)
        except TooMany:
            if limit is None or (delegated := self._delegation.result(query, limit)) is None:
                raise
            self.client.remember(delegated.records)
            said = (*self._slips(query), *delegated.notes)
            return replace(delegated, records=self._shown(delegated.records), notes=said)
        excerpt = self._fetched.read(plan.fetches)
        self._probes.weigh(query)
        result = excerpt.run(query, limit)
        self.client.remember(result.records)
        if plan.without and not result.total:
            raise Unanswerable("nothing was found, but not every index could be searched")
        notes = [*self._slips(query), *caveats(query, plan)]
        notes += () if result.total else untried(self._probes.untried_roles(query))
        return replace(result, notes=tuple(notes))

    def _slips(self, query: Query) -> Iterator[str]:
        return self._spelling.notes(set(words(formula(query))))

    def native(self, query: Query) -> str:
        """The searches, a line each. The query runs on what they find, unless the server answers it."""
        whole = self._size(query) is not None
        searches: list[Clauses]
        try:
            searches = [self.refusals.working.everything] if whole else self._plan(query).searches
        except TooMany:
            searches = list(filter(None, [self._delegation.search(query)]))
        return "\n".join(dict.fromkeys(sent for search in searches for sent in self.client.as_sent(search)))

    def record(self, identifier: str, title: str, person: str) -> Record | None:
        found = find_record(self._fetched, identifier, title, person)
        return self._shown([found])[0] if found else None
