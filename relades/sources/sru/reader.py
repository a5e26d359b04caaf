"""An SRU server as a source: its capabilities, evidence from probes, and running queries."""

import time
from collections.abc import Sequence
from functools import lru_cache

from ...cataloguing import conventions
from ...meaning.algebra import Link, Matches, Query, Term, Things
from ...meaning.domain import Domain
from ...meaning.readings import Fit
from ..catalogue import schema
from ..source import Result
from .client import Client, Refused
from .cql import Cql, Search, any_of, telling
from .excerpt import Excerpt
from .plan import RECORD, SAMPLE, Fetches, Plan, name_search, topic_search

FRESH_SECONDS = 300
CACHED_EXCERPTS = 40
MOST_PROBED_WORDS = 8
# A name that cannot be looked up is not thereby absent. Not venues: almost any phrase could be read as one.
# A place is so often a subject too that it must weigh as much as one.
_PRESUMED = {"person": Fit.WORDS, "publisher": Fit.WORDS, "series": Fit.WORDS, "place": Fit.PART}
_WORDED = ("title", "person", "subject")


def _capabilities(domain: Domain, indexed: set[str]) -> frozenset[str]:
    """Any field of a fetched record can be judged here. A topic is beyond a server with no index for it."""
    relations = {*schema.LINKS, *schema.COLUMNS, "title", "opening"} - (
        {"maker"} if "subject" not in indexed else set()
    )
    searches = {name for name, search in domain.searches.items() if set(search.fields) - {"genre"} <= indexed}
    return frozenset(relations | {f"search:{name}" for name in searches})


class Server:
    record_type = RECORD

    def __init__(self, client: Client, domain: Domain) -> None:
        self.client, self.domain, self.cql = client, domain, Cql(client.profile)
        self.capabilities = _capabilities(domain, set(client.profile.indexes))
        self._load = lru_cache(CACHED_EXCERPTS)(self._excerpt)
        self._sample = min(SAMPLE, client.limits.records)
        self._since = time.monotonic()
        self._seen: dict[Fetches, Excerpt] = {}  # what was read for this question, the latest last

    def refresh(self) -> None:
        """Begins a question, with a new allowance of requests and nothing cached for too long."""
        self.client.transport.requests = 0
        self._seen.clear()
        if time.monotonic() - self._since > FRESH_SECONDS:
            self.forget()

    def forget(self) -> None:
        self._since = time.monotonic()
        self.client.forget()
        self._load.cache_clear()

    def _excerpt(self, fetches: Fetches) -> Excerpt:
        records = [record for search, most in fetches for record in self.client.fetch(search, most)]
        return Excerpt(records, self.client.transport.name, self.domain.searches)

    def _read(self, fetches: Fetches) -> Excerpt:
        self._seen.pop(fetches, None)
        return self._seen.setdefault(fetches, self._load(fetches))

    def _evidence(self, search: str) -> tuple[Excerpt, bool]:
        """The first records of a search, and whether they are all. Most probes end at a count of 0."""
        count = self.client.count(search)
        return self._read(((search, min(count, self._sample)),) if count else ()), count <= self._sample

    def _anywhere(self, text: str) -> Search:
        fields = [field for field in _WORDED if field in self.client.profile.indexes]
        return any_of(self.cql.name(field, text) for field in fields)

    def known_phrases(self, phrases: Sequence[str]) -> list[str]:
        """Shorter phrases are probed first: words that no record has together rule out the longer ones."""
        lacking: list[set[str]] = []
        known = []
        for phrase in sorted(phrases, key=lambda phrase: len(telling(phrase))):
            words = set(telling(phrase))
            if not words or any(some <= words for some in lacking) or not (search := self._anywhere(phrase)):
                continue
            if not (count := self.client.count(search)):
                lacking.append(words)
            elif count <= self._sample:
                known += self._evidence(search)[0].known_phrases([phrase])
        return known

    def names(self, text: str, type_name: str, via: Link | None) -> tuple[Fit, Sequence[str]]:
        if type_name == "kind":
            return (Fit.WHOLE, (text,)) if text in conventions()["types"] else (Fit.UNKNOWN, ())
        search, everything = name_search(self.cql, text, type_name, via), self.client.profile.everything
        try:
            if search and (found := self._evidence(search))[1]:
                return found[0].names(text, type_name, via)
        except Refused:  # this may be only a rival reading's index
            search = None
        if (
            search is None
            and everything
            and (count := self.client.count(everything)) <= self.client.limits.records
        ):
            return self._read(((everything, count),)).names(text, type_name, via)
        fits = [excerpt.names(text, type_name, via) for excerpt in [*self._seen.values(), self._load(())]]
        fit, names = min(fits, key=lambda found: (found[0], -len(found[1])))
        if fit.known or type_name == RECORD:
            return fit, names
        return (Fit.WORDS if search else _PRESUMED.get(type_name, fit)), ()

    def is_heading(self, term: Term) -> bool:
        """Words that stand in more subjects than are read are taken for one."""
        if not (search := self.cql.term("subject", term)):
            return False
        return self.client.count(search) > self._sample or self._evidence(search)[0].is_heading(term)

    def known_words(self, words: Sequence[str]) -> set[str]:
        """Hundreds of respellings are not sent to a server, so none of them is known."""
        if len(words) > MOST_PROBED_WORDS:
            return set()
        return {word for word in words if (search := self._anywhere(word)) and self.client.count(search)}

    def alike(self, text: str, type_name: str) -> Sequence[str]:
        """SRU has no way to ask for near misses."""
        return ()

    def completions(self, start: str, limit: int) -> Sequence[str]:
        """No request is made for a keystroke."""
        return ()

    def _plan(self, query: Query) -> Fetches:
        return Plan(self.client, self.domain, self._load).cover(query)

    def exists(self, things: Things) -> bool:
        match things:
            case Things("record", (Matches() as topic,), None):
                search = topic_search(self.cql, self.domain, topic)
                if search is None:  # as evidence: a query with it goes to the third stage, or fails in `run`
                    fields = self.domain.searches[topic.search].fields
                    some = (self.cql.term(field, term) for field in fields for term in topic.terms)
                    return any(map(self.client.count, filter(None, some)))
                if self.client.count(search) > self._sample:
                    return True
        return self._read(self._plan(Query("list", things))).exists(things)

    def _size(self, query: Query) -> int | None:
        """The one question that the server's own count answers: how many records it has."""
        everything = self.client.profile.everything
        whole = everything and query.ask == "count" and query.things == Things(RECORD)
        return self.client.exact_count(everything) if whole else None

    def run(self, query: Query, limit: int | None) -> Result:
        if (size := self._size(query)) is not None:
            return Result(size)
        return self._read(self._plan(query)).run(query, limit)

    def native(self, query: Query) -> str:
        if self._size(query) is not None:
            return f"-- CQL, counted: {self.client.profile.everything}"
        fetches = self._plan(query)
        searches = [f"-- CQL, {most:,} fetched: {search}" for search, most in fetches]
        return "\n".join([*searches, self._load(fetches).native(query)])
