"""A search too large to fetch is left to the server, if CQL can say all that it asks."""

from collections.abc import Sequence

from ...base.text import listed
from ...query.algebra import AnyOf, Compare, Condition, Link, Matches, Named, OfKind, Query, Related
from ...query.domain import Domain
from ..source import Result, Unanswerable
from .cql import Clauses, Cql, Search, all_of, any_of, is_whole_name, is_whole_term
from .excerpt import listing
from .fetched import Fetched
from .plan import RECORD, name_search, topic_search

_INDEXED = ("author", "publisher", "series", "place")  # the relations that an index of names stands for


class Delegation:
    """Here None is a condition that CQL cannot say, or can only approximate."""

    def __init__(self, fetched: Fetched, domain: Domain) -> None:
        self.client, self.domain = fetched.client, domain
        self.cql = Cql(fetched.refusals.working)
        self.cql.spellings = fetched.cql.spellings

    def search(self, query: Query) -> Clauses | None:
        things = query.things
        if (query.aggregate and not query.is_one_count) or things.type != RECORD or things.rank:
            return None
        return self._all(things.without(*self._unapplied(query)).where, None) or None

    def result(self, query: Query, limit: int) -> Result | None:
        """The server's own count, with the page that was asked for. A download's limit is no page."""
        if limit > max(self.client.limits.records, self.client.limits.page):
            return None
        if not (search := self.search(query)) or (total := self.client.exact_count(search)) is None:
            return None
        if query.is_one_count:
            return Result(total, notes=self._notes(query, "matching decided this count"))
        size = max(0, min(limit, total - query.cut.skip))
        records = tuple(self.client.fetch(search, size, query.cut.skip))
        if len(records) < size:  # the next page would begin in the wrong place
            raise Unanswerable("the search is too large to fetch, and finds records that describe no work")
        notes = self._notes(query, "matching and order decided this list")
        return Result(total, records, listed=listing(records), notes=notes)

    def _unapplied(self, query: Query) -> list[OfKind]:
        """Only the domain's first subtype is so common that leaving it out gives much the same answer."""
        usual = next((s.kinds for s, *_ in self.domain.nouns.values() if s.kinds), None)
        return [c for c in query.things.where if isinstance(c, OfKind) and (c.link, c.names) == usual]

    def _notes(self, query: Query, decided: str) -> tuple[str, ...]:
        said = f"The search is too large to fetch, so the server's own {decided}"
        types = (listed([f"“{name}”" for name in kind.names], "or") for kind in self._unapplied(query))
        return (
            f"{said}; the records were not checked one by one.",
            *(f"The type {names} was not applied: records of every type count." for names in types),
        )

    def _all(self, where: Sequence[Condition], via: Link | None) -> Search:
        searches = [self._one(condition, via) for condition in where]
        return None if None in searches else all_of(searches)

    def _one(self, condition: Condition, via: Link | None) -> Search:
        match condition, via:
            case AnyOf(branches), _:
                return any_of(self._all(branch, via) for branch in branches)
            case Matches(terms=terms), None if all(map(is_whole_term, terms)):
                return topic_search(self.cql, self.domain, condition)
            case Related(link, things), None if not things.rank:
                # Two names of one person would be found in two people.
                return self._all(things.where, link) if link.end == "year" or not things.where[1:] else None
            case Named(text), Link() as link if link.relation in _INDEXED and is_whole_name(text):
                return name_search(self.cql, text, link.end, link)
            case Compare(operator, int() | float() as year), Link(end="year"):
                return self.cql.year(operator, year)
        return None
