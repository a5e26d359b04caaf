"""The SQL for a set of records: where to start, and how to test the other conditions.

SQLite cannot know that an author has four books and a language half of all, so the choice is made here, by
counts that stop at a bound. All the conditions that `record_words` can tell are joined into one search.
"""

from collections.abc import Callable, Sequence
from typing import Any, Self

from ...query.algebra import (
    Among,
    AnyOf,
    Condition,
    Is,
    Link,
    Matches,
    Named,
    Not,
    OfKind,
    Related,
    Things,
    Works,
)
from ..sql import where_all
from . import schema, searches, texts
from .degrees import DEGREE, by_degree
from .layout import Layout, OneOf, State
from .searches import Search

FEW = 200  # records, which it pays to test one by one instead of searching
SOME = 2_500  # the same, where the search would find `BROAD`
BROAD = 20_000  # records, past which those that a search finds are not counted
MANY = 50_000  # the same, for any other condition
MOST_TAGS = 100
_LOOK_UP = 8  # how many records a search passes in the time that it takes to look up the links of one

Where = tuple[Condition, ...]


def _is_listed(condition: Condition) -> bool:
    """Whether an index leads to the records that meet a condition."""
    return isinstance(condition, Named | Is | OneOf | Related | Works | Among | AnyOf)


class Selection(Layout):
    def __init__(self, state: State) -> None:
        super().__init__(state)
        self._searches: dict[Condition, Search | None] = {}
        self._sizes: dict[Condition, int] = {}

    def ask(self, write: Callable[[Self], str]) -> list[Any]:
        """The rows of another statement, which shares what this one has found out."""
        other = type(self)(self.state)
        other._searches, other._sizes = self._searches, self._sizes
        return self.state.run(other.whole(write(other)), other.parameters)

    def count_to(self, bound: int, write: Callable[[Self], str]) -> int:
        return int(self.ask(lambda other: f"SELECT count(*) FROM ({write(other)} LIMIT {bound})")[0][0])

    def has(self, things: Things, least: int) -> bool:
        """Whether so many things meet the conditions."""
        return self.count_to(least, lambda other: other.keys(things)) == least

    def keys(self, things: Things) -> str:
        """The things that meet the conditions, as rows that begin with `key`."""
        return self.found(things)

    def found(self, things: Things) -> str:
        if things.type != "record":
            return super().found(things)
        return f"SELECT key, key AS name FROM {self.define(self.records(things.where))}"

    # Searches

    def search(self, condition: Condition) -> Search | None:
        """A condition as a search of `record_words`, if it can be one."""
        if condition not in self._searches:
            self._searches[condition] = self._search(by_degree(texts.by_field(self, condition)))
        return self._searches[condition]

    def _search(self, condition: Condition) -> Search | None:
        match condition:
            case Matches():
                return texts.search(self, condition)
            case OfKind(link=Link(relation="kind")):
                return self._of_kind(condition)
            case Related(link, things) if link.relation in (*schema.TAGGED, "year") or link.end == DEGREE:
                rows = self.ask(lambda other: other.tags(link, things))
                tags = [tag for some, _ in rows for tag in some.split()]
                return searches.tagged(tags, sum(n for _, n in rows)) if len(tags) <= MOST_TAGS else None
            case Not(conditions) if (found := self.search_all(conditions)) and found.exact:
                return found._replace(negated=not found.negated)
            case AnyOf(branches):
                each = [found for branch in branches if (found := self.search_all(branch))]
                return searches.any_of(each) if len(each) == len(branches) > 0 else None
        return None

    def search_all(self, where: Where) -> Search | None:
        each = [found for condition in where if (found := self.search(condition))]
        return searches.all_of(each) if len(each) == len(where) > 0 else None

    def _of_kind(self, condition: OfKind) -> Search:
        """By the kinds that it admits, or by those that it bars, whichever have fewer records."""
        admitted, held = self.kinds(condition), self.state.kinds
        sides = []
        for barred in (False, True):
            kinds = [kind for kind in held if (kind not in admitted) == barred]
            side = searches.tagged([f"#{kind}" for kind in kinds], sum(held[kind] for kind in kinds))
            sides.append(side._replace(negated=barred))
        return min(sides, key=lambda side: side.size)

    def tags(self, link: Link, things: Things) -> str:
        """Rows of tags for the things at the end of a link, and their numbers of records."""
        wanted = " AND ".join(self.holds("t.heading", things, link)) or "1"
        rows = f"tallies t WHERE relation = '{link.relation}'"
        if link.relation != "year":
            tag = "relation || heading" if link.end == DEGREE else schema.heading_tag("heading")
            each = f"GROUP BY heading LIMIT {MOST_TAGS + 1}"
            return f"SELECT {tag}, sum(records) FROM {rows} AND {wanted} {each}"
        years = f"SELECT heading AS year, sum(records) AS n, {wanted} AS wanted FROM {rows} GROUP BY heading"
        some = f"group_concat({schema.year_tag('year')}, ' ') FILTER (WHERE wanted)"
        return f"""SELECT iif(sum(wanted) = count(*), {schema.decade_tag("year")}, {some}), sum(n * wanted)
            FROM ({years}) GROUP BY year / 10 HAVING max(wanted)"""

    # Starts

    def listed(self, condition: Condition) -> str:
        """The keys of the records that meet a condition that `_is_listed`, perhaps more than once."""
        match condition:
            case Related(link, things) | Works(link, things):
                return f"SELECT key FROM {self.define(self.reached(link, things), columns='(key)')}"
            case Among(things):
                return f"SELECT key FROM {self.define(self.select(things))}"
            case AnyOf(branches):
                each = (f"SELECT key FROM {self.define(self.records(branch))}" for branch in branches)
                return " UNION ALL ".join(each)
        return f"SELECT key FROM facts s WHERE {self.test('s.key', 'record', condition, None)}"

    def size(self, condition: Condition) -> int:
        """How many keys those are, up to `MANY`."""
        if condition not in self._sizes:
            self._sizes[condition] = self.count_to(MANY, lambda other: other.listed(condition))
        return self._sizes[condition]

    def _starts(self, where: Where) -> list[Condition]:
        return [c for c in where if _is_listed(c) and not self.search(c)]

    def most(self, where: Where) -> int:
        """A bound on the number of records, or `MANY`."""
        return min(map(self.size, self._starts(where)), default=MANY)

    def records(self, where: Where) -> str:
        """The records that meet all the conditions, as rows of `key`."""
        where = tuple(texts.by_field(self, condition) for condition in where)
        searched = {c: found for c in where if (found := self.search(c))}
        search = searches.all_of(list(searched.values())).whole if searched else None
        starts = self._starts(where)
        start = min(starts, key=self.size) if starts[1:] else next(iter(starts), None)
        size = self.size(start) if start and where[1:] else MANY
        if start and (not search or self._outruns(size, search)):
            tests = [self.check("+s.key", condition, size) for condition in where if condition != start]
            return f"SELECT key FROM {self.define(self._each_once(start, size))} s{where_all(tests)}"
        if not search:
            return f"SELECT key FROM facts s{where_all([self.check('s.key', c, MANY) for c in where])}"
        return self._searched(search, [c for c in where if c not in searched or not searched[c].exact])

    def _each_once(self, start: Condition, size: int) -> str:
        keys = self.define(self.listed(start))
        if FEW <= size < MANY:  # look-ups in order read each page once; the LIMIT makes SQLite keep it
            return f"SELECT key FROM {keys} GROUP BY key LIMIT -1"
        return f"SELECT DISTINCT key FROM {keys}"

    def _outruns(self, size: int, search: Search) -> bool:
        """Whether it is quicker to test so many records one by one than to run through a search."""
        if search.size:
            return size < FEW or (size < MANY and size * _LOOK_UP < search.size)
        return size < FEW or (size < SOME and self.state.hits(search.query, BROAD) == BROAD)

    def _searched(self, search: Search, left: list[Condition]) -> str:
        """The records that a search finds, and that meet the conditions which it has left open."""
        bound = FEW if all(isinstance(c, Matches) for c in left) else BROAD
        size = hits if left and (hits := self.state.hits(search.query, bound)) < bound else MANY
        tests = [
            texts.in_one_field(self, "+s.rowid", c)
            if isinstance(c, Matches) and size >= FEW
            else self.check("+s.rowid", c, size)
            for c in left
        ]
        found = f"s.record_words MATCH {self.bind(search.query)}"
        return f"SELECT rowid AS key FROM record_words s{where_all([found, *tests])}"

    # Tests

    def check(self, key: str, condition: Condition, size: int) -> str:
        """The test of a condition on each of so many records: a look-up, or a set that is made once."""

        def each(where: Sequence[Condition]) -> str:
            return " AND ".join(self.check(key, part, size) for part in where) or "1"

        match condition := texts.by_field(self, condition):
            case Matches():
                is_few = self._outruns(size, texts.search(self, condition))
                return texts.read(self, key, condition) if is_few else texts.in_index(self, key, condition)
            case Related(link, things) | Works(link, things) if self._is_looked_up(condition, size):
                table, near, far, tests = self.pairs(link)
                tests += [f"{near} = {key}", *self.holds(self.unindexed + far, things, link)]
                return f"EXISTS (SELECT 1 FROM {table}{where_all(tests)})"
            case Not(conditions):
                return f"NOT ({each(conditions)})"
            case AnyOf(branches):
                return f"({' OR '.join(map(each, branches))})"
        return self.test(key, "record", condition, None)

    def _is_looked_up(self, condition: Related | Works, size: int) -> bool:
        if condition.link.relation == "opening":  # no index leads from a record to its phrases
            return False
        return size < FEW or condition.link.relation in schema.NUMBERS or size <= self.size(condition)

    def matches(self, key: str, condition: Matches) -> str:
        return self.check(key, condition, MANY)
