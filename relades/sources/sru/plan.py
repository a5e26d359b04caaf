"""Which records must be fetched, so that a query gives on them what it would on the whole catalogue.

Two things are needed of a set. Its members must all be among the fetched (`gather`), and each of its
conditions must be decidable there (`_support`). A record brings its own fields with it. A condition
that looks at other records, or at a rank, needs those gathered in turn.
"""

from collections.abc import Container, Iterator, Sequence

from ...base.text import key, listed
from ...query.algebra import (
    Among,
    AnyOf,
    Compare,
    Condition,
    Counted,
    Is,
    Link,
    Matches,
    Named,
    Query,
    Related,
    Tally,
    Things,
    Value,
    Works,
    parts,
    walk,
)
from ...query.domain import Domain
from ...records.fields import CLASS_NUMBER, DATE, IDENTIFIER, NUMBER, PERSON, Kind
from ...records.record import field_table
from ..source import Unanswerable
from .cql import NOTHING, Clauses, Cql, Search, all_of, any_of
from .fetched import Fetched, Fetches

RECORD = "record"
MOST_NAMES = 25  # that one search is made of


class TooMany(Unanswerable):
    """A search finds more records than may be fetched."""


class NotNarrowed(Unanswerable):
    """No index narrows a search, and all records cannot be fetched."""


def _kind(type_name: str) -> Kind | None:
    """That of the field whose values are of a type."""
    field = field_table().rows.get(type_name)
    return field.kind if field else None


def _fits_whole_or_not(type_name: str) -> bool:
    return _kind(type_name) == IDENTIFIER or type_name == "language"


def is_minor_role(link: Link) -> bool:
    """An editor, a translator or the like may stand only on the title page, and in no index of names."""
    return link.end == "person" and link.relation not in ("author", "maker", "body")


def name_search(cql: Cql, text: str, type_name: str, via: Link | None) -> Search:
    """The records in which a name may stand."""
    if type_name == "person":
        fields = (
            ["person", "subject"] if via is None else ["subject" if via.relation == "maker" else "person"]
        )
        if via and is_minor_role(via) and "keyword" in cql.profile.indexes:
            fields = [*fields, "keyword"]
        return any_of(cql.name(field, text, person=True) for field in fields)
    if type_name == "opening" and len(key(text)) < 2:
        return None
    if (kind := _kind(type_name)) in (NUMBER, DATE, CLASS_NUMBER):  # a search for words would miss some
        return None
    return cql.name("title" if type_name in (RECORD, "opening") else type_name, text, person=kind == PERSON)


def topic_search(cql: Cql, domain: Domain, condition: Matches, without: Container[str] = ()) -> Search:
    """`without` are fields to leave out, at the price of missing records."""
    fields = [field for field in domain.searches[condition.search].fields if field not in without]
    return any_of(cql.term(field, term) for field in fields for term in condition.terms) if fields else None


def _is_ranked(things: Things) -> bool:
    return bool(things.rank and things.rank.take)


class Plan:
    """`searches` are those that its answer rests on. `unchecked` are names in too many records to fetch.

    Topics are not sought in the fields of `without`.
    """

    def __init__(self, fetched: Fetched, domain: Domain, without: frozenset[str] = frozenset()) -> None:
        self.fetched, self.client, self.domain = fetched, fetched.client, domain
        self.cql, self.without = fetched.cql, without
        self.searches: list[Clauses] = []
        self.unchecked: list[str] = []
        self._fetches: dict[Clauses, int] = {}

    @property
    def fetches(self) -> Fetches:
        return tuple(self._fetches.items())

    def cover(self, query: Query) -> None:
        for side in query.sides or [()]:
            self.gather(query.things.having(*side))
        if query.aggregate and query.aggregate.of and query.aggregate.of.start != RECORD:
            self.gather(Things(RECORD))

    def gather(self, things: Things) -> None:
        if things.type == RECORD:
            self._fetch(things)
        elif not any(map(self._anchors, things.where)):
            names = [name_search(self.cql, c.text, things.type, None) for c in _namings(things)]
            self._take([all_of(names)])
        self._decide(things, None)
        if things.rank and isinstance(things.rank.measure, Tally):
            self._tally(things.rank.measure, things)
        elif things.rank and isinstance(value := things.rank.measure, Value) and value.link:
            self._step(value.link, Things(value.link.end), things)

    def _anchors(self, condition: Condition) -> bool:
        """Whether whatever meets it stands in a record that is gathered to decide it."""
        match condition:
            case Related(link=link):
                return link.end == RECORD
            case Among(things):
                return _is_ranked(things) or any(map(self._anchors, things.where))
            case AnyOf(branches):
                return all(any(map(self._anchors, branch)) for branch in branches)
            case Counted(tally, operator, number):
                some = number >= 0 if operator == "gt" else number > 0 and operator in ("ge", "eq")
                return some and self._anchors(tally.path[0])
        return False

    def _support(self, things: Things, via: Link | None) -> None:
        if _is_ranked(things):
            self.gather(things)
        else:
            self._decide(things, via)

    def _decide(self, things: Things, via: Link | None) -> None:
        waiting = list(things.where)
        while waiting:
            waiting += parts(condition := waiting.pop(0))
            match condition:
                case Named(text) if things.type != "opening":
                    self._rivals(text, things.type, via)
                case Related() | Works():
                    self._step(condition.link, condition.things, things)
                case Among(others):
                    self._support(others, via)
                case Compare(other=Things() as others):
                    self.gather(others)
                case Counted(tally):
                    self._tally(tally, things)

    def _step(self, link: Link, far: Things, near: Things) -> None:
        if link.end != RECORD:
            self._support(far, link)
        elif (names := tuple(_namings(near))) and not _is_ranked(far):
            self.gather(far.having(Related(link.inverse, Things(near.type, names))))
        else:
            self.gather(far)

    def _tally(self, tally: Tally, near: Things) -> None:
        for step in tally.path:
            self._step(step.link, step.things, near)
            near = step.things

    def _rivals(self, text: str, type_name: str, via: Link | None) -> None:
        """A name means its best fits only, and those may stand in records that the query does not want."""
        search = name_search(self.cql, text, type_name, via)
        if search and (whole := self.fetched.all_records(search, self.client.limits.records)) is not None:
            self._fetches.update(whole)
        elif search != NOTHING and not _fits_whole_or_not(type_name):
            self.unchecked.append(text)

    def _fetch(self, things: Things) -> None:
        """Years narrow a search only where they must: a server's year is not always the record's."""
        self._take([self._all(things.where, RECORD, None, years) for years in (False, True)])

    def _take(self, searches: Sequence[Search]) -> None:
        """Fetches the first of some searches that is small enough."""
        if NOTHING in searches:
            return
        profile, most, count = self.cql.profile, self.client.limits.records, None
        for search in filter(None, (search or profile.everything for search in searches)):
            if (whole := self.fetched.all_records(search, most)) is not None:
                self._fetches.update(whole)
                self.searches.append(search)
                return
            count = self.client.count(search)
        if count is not None and any(searches):
            found = f"{count:,}" if profile.nesting else f"up to {count:,}"
            raise TooMany(
                f"the server has {found} records that may fit, and no more than {most:,} are fetched"
                " to check. Ask something narrower"
            )
        fields = listed([field for field in profile.indexes if field not in ("keyword", "id")], "or")
        raise NotNarrowed(
            "that takes every record of the server" + (fields and f", which can be searched only by {fields}")
        )

    def _all(self, where: Sequence[Condition], type_name: str, via: Link | None, years: bool) -> Search:
        """At least the records that meet some conditions, or that lead by `via` to a thing that does."""
        return all_of(self._search(condition, type_name, via, years) for condition in where)

    def _search(self, condition: Condition, type_name: str, via: Link | None, years: bool) -> Search:
        match condition:
            case Is(key=int() | float() as value) if type_name == "year":
                return self.cql.year("eq", value) if years else None
            case Named(text) | Is(text=text):
                return name_search(self.cql, text, type_name, via)
            case Matches() if type_name == RECORD:
                return topic_search(self.cql, self.domain, condition, self.without)
            case Compare(operator, int() | float() as value) if type_name == "year" and years:
                return self.cql.year(operator, value)
            case AnyOf(branches):
                return any_of(self._all(branch, type_name, via, years) for branch in branches)
            case Among(things) if type_name == RECORD:
                return self._all(things.where, type_name, via, years)
            case Related() | Works() if type_name == RECORD:
                return self._reaching(condition.link, condition.things, years)
        return None

    def _reaching(self, link: Link, things: Things, years: bool) -> Search:
        """For "books by the author of Emma", the authors are found first."""
        direct = self._all(things.where, things.type, link, years)
        if direct is not None or things.type not in self.cql.profile.indexes or link.relation == "maker":
            return direct
        if not any(isinstance(c, Related) for c in walk(things)) or not any(map(self._anchors, things.where)):
            return None
        self.gather(things)
        found = self.fetched.read(self.fetches).run(Query(things), MOST_NAMES)
        if found.total > MOST_NAMES:
            return None
        return any_of(self._search(thing, things.type, link, years) for thing in found.listed)


def _namings(things: Things) -> Iterator[Named | Is]:
    return (c for c in things.where if isinstance(c, Named | Is) and _kind(things.type) not in (NUMBER, DATE))
