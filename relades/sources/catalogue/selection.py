"""The SQL for a set of records: where to start, and how to test the other conditions.

SQLite cannot know that an author has four books and a language half of all, so the choice is made here, by
counts that stop at a bound. All the conditions that `record_words` can tell are joined into one search.
"""

from collections.abc import Callable, Sequence
from typing import Any, NamedTuple, Self

from ...meaning.algebra import (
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
from ..sql import Rows, Statement, where_all
from . import schema, searches
from .degrees import DEGREE, by_degree, goes_without_saying
from .lookup import Found, beginning
from .searches import Search

FEW = 200  # records, which it pays to test one by one instead of searching
SOME = 2_500  # the same, where the search would find `BROAD`
BROAD = 20_000  # records, past which those that a search finds are not counted
MANY = 50_000  # the same, for any other condition
MOST_TAGS = 100
_LOOK_UP = 8  # how many records a search passes in the time that it takes to look up the links of one
_BEST = " (best field)"

Where = tuple[Condition, ...]


class OneOf(Condition):
    """The thing has one of these keys."""

    keys: tuple[int, ...]


def _is_listed(condition: Condition) -> bool:
    """Whether an index leads to the records that meet a condition."""
    return isinstance(condition, Named | Is | OneOf | Related | Works | Among | AnyOf)


class State(NamedTuple):
    """A catalogue as it stands: how to run SQL and find names, what each search looks in, and its kinds."""

    run: Callable[[str, Sequence[object]], list[Any]]
    find: Callable[[str, str, str | None], Found]
    hits: Callable[[str, int], int]  # of a search of `record_words`, up to a bound
    fields: dict[str, tuple[str, ...]]
    kinds: dict[int, int]  # the number of records under each key, with 0 for no kind


class Selection(Statement):
    def __init__(self, state: State) -> None:
        super().__init__()
        self.state = state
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

    # The layout

    def of_type(self, type_name: str) -> Rows:
        if type_name == "record":
            return Rows("facts", "key", "key")
        if type_name == "opening":
            return Rows("phrases", "phrase", "phrase", "{}.type = 'record'", repeats=True)
        if type_name in schema.NUMBERS:
            return Rows("tallies", "heading", "heading", f"{{}}.relation = '{type_name}'", repeats=True)
        if type_name == "title":
            return Rows("titles", "title", "title", repeats=True)
        only = f"{{0}}.type = '{type_name}'"
        if type_name == "person":  # not the subjects that only may be persons
            in_a_role = f"SELECT 1 FROM links WHERE relation IN {schema.ROLES} AND heading = {{0}}.key"
            only += f" AND EXISTS ({in_a_role})"
        return Rows("headings", "key", "name", "+" + only)

    def of_relation(self, relation: str) -> Rows:
        if relation == "opening":  # from a record to the phrases of its title
            return Rows("phrases", "key", "phrase", "{}.type = 'record'")
        if relation in schema.COLUMNS:
            return Rows(schema.COLUMNS[relation], "key", relation, f"{{}}.{relation} IS NOT NULL")
        return Rows("links", "record", "heading", f"{{}}.relation = '{relation}'")

    def named(self, key: str, type_name: str, text: str, via: Link | None) -> str:
        if type_name == "opening":
            least, beyond = map(self.bind, beginning(text))
            return f"({key} >= {least} AND {key} < {beyond})"
        found = self.state.find(text, type_name, via.relation if via else None)
        return (
            self._in_index(key, "heading_words", found.search)
            if found.search
            else self._one_of(key, found.keys)
        )

    def _one_of(self, key: str, keys: Sequence[int]) -> str:
        if len(keys) == 1:
            return f"{key} = {self.bind(keys[0])}"
        return f"{key} IN (SELECT value FROM json_each({self.bind(str(list(keys)))}))"

    def test(self, key: str, type_name: str, condition: Condition, via: Link | None) -> str:
        match condition:
            case Related() if via and goes_without_saying(condition, via):
                return "1"
            case OneOf(keys):
                return self._one_of(key, keys)
            case OfKind(link=Link(relation="kind")):
                return f"(SELECT kind FROM facts WHERE facts.key = {key}) IN {self.kinds_in_sql(condition)}"
        return super().test(key, type_name, condition, via)

    def found(self, things: Things) -> str:
        if things.type != "record":
            return super().found(things)
        return f"SELECT key, key AS name FROM {self.define(self.records(things.where))}"

    # Searches

    def fields(self, condition: Matches) -> tuple[str, ...]:
        fields = self.state.fields[condition.search.removesuffix(_BEST)]
        return fields[:1] if condition.search.endswith(_BEST) else fields

    def in_best_field(self, condition: Condition) -> Condition:
        """A search of several fields, in the first of them only."""
        if isinstance(condition, Matches) and self.fields(condition)[1:]:
            return Matches(condition.search + _BEST, condition.terms)
        return condition

    def search(self, condition: Condition) -> Search | None:
        """A condition as a search of `record_words`, if it can be one."""
        if condition not in self._searches:
            self._searches[condition] = self._search(by_degree(condition))
        return self._searches[condition]

    def _search(self, condition: Condition) -> Search | None:
        match condition:
            case Matches():
                return searches.of_text(self.fields(condition), condition.terms)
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

    def kinds(self, condition: OfKind) -> list[int]:
        """The keys of the kinds that a condition admits, with 0 for none."""
        found = (self.state.find(name, "kind", "kind") for name in condition.names)
        return [0, *(key for some in found for key in some.keys)]

    def kinds_in_sql(self, condition: OfKind) -> str:
        return f"({', '.join(map(str, self.kinds(condition)))})"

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
            return (
                f"SELECT {tag}, sum(records) FROM {rows} AND {wanted} GROUP BY heading LIMIT {MOST_TAGS + 1}"
            )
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
        searched = {c: found for c in where if (found := self.search(c))}
        search = searches.all_of(list(searched.values())).whole if searched else None
        starts = self._starts(where)
        start = min(starts, key=self.size) if starts[1:] else next(iter(starts), None)
        size = self.size(start) if start and where[1:] else MANY
        if start and (not search or self._outruns(size, search)):
            tests = [self.check("+s.key", condition, size) for condition in where if condition != start]
            # Look-ups in order read each page once. The LIMIT makes SQLite keep the order.
            once = "key FROM {} GROUP BY key LIMIT -1" if FEW <= size < MANY else "DISTINCT key FROM {}"
            keys = self.define("SELECT " + once.format(self.define(self.listed(start))))
            return f"SELECT key FROM {keys} s{where_all(tests)}"
        if not search:
            return f"SELECT key FROM facts s{where_all([self.check('s.key', c, MANY) for c in where])}"
        return self._searched(search, [c for c in where if c not in searched or not searched[c].exact])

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
            self._in_one_field("+s.rowid", c)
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

        match condition:
            case Matches():
                search = searches.of_text(self.fields(condition), condition.terms)
                if self._outruns(size, search):
                    return self._read(key, condition)
                hit = self._in_index(key, "record_words", search.query)
                return hit if search.exact else f"({hit} AND {self._in_one_field(key, condition)})"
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

    def _in_index(self, key: str, index: str, query: str) -> str:
        return f"{key} IN (SELECT rowid FROM {index}({self.bind(query)}))"

    def _in_heading(self, key: str, condition: Matches, tables: str, test: str) -> str:
        relations = ", ".join(f"'{field}'" for field in self.fields(condition))
        return (
            f"EXISTS (SELECT 1 FROM {tables} WHERE record = {key} AND relation IN ({relations}) AND {test})"
        )

    def _read(self, key: str, condition: Matches) -> str:
        """The test of a record's own words. To ask the index about one record may cost a whole search."""

        def has(forms: Sequence[str]) -> str:
            return " OR ".join(f"instr(' ' || words || ' ', {self.bind(f' {form} ')})" for form in forms)

        terms = (" AND ".join(f"({has(forms)})" for forms in term.words) for term in condition.terms)
        test = f"({' OR '.join(terms)})"
        in_heading = self._in_heading(key, condition, "links CROSS JOIN headings h ON h.key = heading", test)
        if "title" not in self.fields(condition):
            return in_heading
        return f"(EXISTS (SELECT 1 FROM titles WHERE titles.key = {key} AND {test}) OR {in_heading})"

    def _in_one_field(self, key: str, condition: Matches) -> str:
        """The test that a record which has the words of a term has them in its title or in one heading."""
        scattered = searches.scattered(self.fields(condition), condition.terms)
        if not (found := self.state.hits(scattered, SOME)):
            return "1"
        sure = [f"NOT {self._in_index(key, 'record_words', scattered)}"]
        if found < SOME:
            return f"({sure[0]} OR {self._read(key, condition)})"
        if "title" in self.fields(condition):
            sure.append(
                self._in_index(key, "record_words", searches.of_text(["title"], condition.terms).query)
            )
        heading = self._in_index("+heading", "heading_words", searches.any_term(condition.terms))
        return f"({' OR '.join(sure)} OR {self._in_heading(key, condition, 'links', heading)})"
