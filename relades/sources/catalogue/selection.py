"""The SQL for a set of records: where to start, and how to test the other conditions.

SQLite cannot know that an author has four books and a language half of all, so the choice is made here, by
counts that stop at a bound. All the conditions that `record_words` can tell are joined into one search.
"""

from collections.abc import Sequence
from typing import TYPE_CHECKING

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
from .searches import Search

if TYPE_CHECKING:
    from .reader import Catalogue

FEW = 200  # records, for each of which it pays to search the index of words anew
MANY = 20_000  # records, for which it no longer pays to look up the links of each
MOST_TAGS = 100
LOOK_UP = 15  # how many records a search passes in the time that it takes to look up the links of one

Where = tuple[Condition, ...]


def is_listed(condition: Condition) -> bool:
    """Whether an index leads to the records that meet a condition."""
    return isinstance(condition, Named | Is | Related | Works | Among | AnyOf)


class Selection(Statement):
    def __init__(self, catalogue: "Catalogue") -> None:
        super().__init__()
        self.catalogue = catalogue

    def of_type(self, type_name: str) -> Rows:
        if type_name in ("record", "opening"):
            return Rows("records", "key", "key")
        if type_name == "year":
            return Rows("tallies", "heading", "heading", "{}.relation = 'year'", repeats=True)
        if type_name in schema.COLUMNS:
            return Rows("records", type_name, type_name, f"{{}}.{type_name} IS NOT NULL", repeats=True)
        only = f"{{0}}.type = '{type_name}'"
        if type_name == "person":  # not the subjects that only may be persons
            only += (
                f" AND EXISTS (SELECT 1 FROM links WHERE relation IN {schema.ROLES} AND heading = {{0}}.key)"
            )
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

    def found(self, things: Things) -> str:
        if things.type != "record":
            return super().found(things)
        return f"SELECT key, key AS name FROM {self.define(self.records(things.where))}"

    # Searches

    def search(self, condition: Condition) -> Search | None:
        """A condition as a search of `record_words`, if it can be one."""
        match condition:
            case Matches():
                return searches.of_text(self.catalogue.fields[condition.search], condition.terms)
            case OfKind(link=Link(relation="kind")):
                return self._of_kind(condition)
            case Related(link, things) if link.relation in (*schema.TAGGED, "year"):
                rows = self.catalogue.rows(lambda statement: statement.tags(link, things))
                tags = [tag for some, _ in rows for tag in some.split()]
                return searches.tagged(tags, sum(n for _, n in rows)) if len(tags) <= MOST_TAGS else None
            case Not(conditions) if (found := self._search_all(conditions)) and found.exact:
                return found._replace(negated=not found.negated)
            case AnyOf(branches):
                each = [found for branch in branches if (found := self._search_all(branch))]
                return searches.any_of(each) if len(each) == len(branches) > 0 else None
        return None

    def _search_all(self, where: Where) -> Search | None:
        each = [found for condition in where if (found := self.catalogue.search(condition))]
        return searches.all_of(each) if len(each) == len(where) > 0 else None

    def kinds(self, condition: OfKind) -> list[int]:
        """The keys of the kinds that a condition admits, with 0 for none."""
        found = (self.catalogue.find(name, "kind", "kind") for name in condition.names)
        return [0, *(key for some in found for key in some.keys)]

    def _of_kind(self, condition: OfKind) -> Search:
        """By the kinds that it admits, or by those that it bars, whichever have fewer records."""
        admitted, held = self.kinds(condition), self.catalogue.kinds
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
            return f"""SELECT {schema.heading_tag("heading")}, sum(records) FROM {rows} AND {wanted}
                GROUP BY heading LIMIT {MOST_TAGS + 1}"""
        years = f"SELECT heading AS year, sum(records) AS n, {wanted} AS wanted FROM {rows} GROUP BY heading"
        some = f"group_concat({schema.year_tag('year')}, ' ') FILTER (WHERE wanted)"
        return f"""SELECT iif(sum(wanted) = count(*), {schema.decade_tag("year")}, {some}), sum(n * wanted)
            FROM ({years}) GROUP BY year / 10 HAVING max(wanted)"""

    # Starts

    def listed(self, condition: Condition) -> str:
        """The keys of the records that meet a condition that `is_listed`, each once."""
        match condition:
            case Related(link, things) | Works(link, things):
                return self.reached(link, things).replace("SELECT", "SELECT DISTINCT", 1)
            case Among(things):
                return f"SELECT key FROM {self.define(self.select(things))}"
            case AnyOf(branches):
                each = (f"SELECT key FROM {self.define(self.records(branch))}" for branch in branches)
                return f"SELECT DISTINCT key FROM ({' UNION ALL '.join(each)})"
        return f"SELECT key FROM records WHERE {self.test('key', 'record', condition, None)}"

    def records(self, where: Where) -> str:
        """The records that meet all the conditions, as rows of `key`."""
        searched = {c: found for c in where if (found := self.catalogue.search(c))}
        search = searches.all_of(list(searched.values())).whole if searched else None
        starts = [c for c in where if is_listed(c) and c not in searched]
        start = min(starts, key=self.catalogue.size) if starts[1:] else next(iter(starts), None)
        size = self.catalogue.size(start) if start and where[1:] else MANY
        if start and (not search or size < FEW or size * LOOK_UP < search.size):
            tests = [self.check("+s.key", condition, size) for condition in where if condition != start]
            return f"SELECT key FROM {self.define(self.listed(start), columns='(key)')} s{where_all(tests)}"
        if not search:
            return f"SELECT key FROM records s{where_all([self.check('s.key', c, MANY) for c in where])}"
        left = [c for c in where if c not in searched or not searched[c].exact]
        size = self.catalogue.hits(search.query) if left else MANY
        tests = [
            self._in_one_heading("+s.rowid", c, size)
            if isinstance(c, Matches)
            else self.check("+s.rowid", c, size)
            for c in left
        ]
        return f"SELECT rowid AS key FROM record_words({self.bind(search.query)}) s{where_all(tests)}"

    # Tests

    def check(self, key: str, condition: Condition, size: int) -> str:
        """The test of a condition on each of so many records: a look-up, or a set that is made once."""

        def each(where: Sequence[Condition]) -> str:
            return " AND ".join(self.check(key, part, size) for part in where) or "1"

        match condition:
            case Matches():
                search = searches.of_text(self.catalogue.fields[condition.search], condition.terms)
                hit = self._hit(key, "record_words", search.query, size)
                return hit if search.exact else f"({hit} AND {self._in_one_heading(key, condition, size)})"
            case Related(link, things) | Works(link, things) if self._is_looked_up(condition, size):
                table, near, far, tests = self.pairs(link)
                tests += [f"{near} = {key}", *self.holds(self.unindexed + far, things, link)]
                return f"EXISTS (SELECT 1 FROM {table}{where_all(tests)})"
            case Not(conditions):
                return f"NOT ({each(conditions)})"
            case AnyOf(branches):
                return f"({' OR '.join(map(each, branches))})"
        return self.test(key, "record", condition, None)

    def _is_looked_up(self, condition: Condition, size: int) -> bool:
        return size < FEW or (size < MANY and size < self.catalogue.size(condition))

    def matches(self, key: str, condition: Matches) -> str:
        return self.check(key, condition, MANY)

    def _hit(self, key: str, index: str, query: str, size: int) -> str:
        if size < FEW:
            return f"EXISTS (SELECT 1 FROM {index}({self.bind(query)}) WHERE rowid = {key})"
        return f"{key} IN (SELECT rowid FROM {index}({self.bind(query)}))"

    def _in_one_heading(self, key: str, condition: Matches, size: int) -> str:
        """The test that a record which has the words of a term has them in its title or in one heading."""
        fields = self.catalogue.fields[condition.search]
        doubtful = self._hit(key, "record_words", searches.doubtful(fields, condition.terms), size)
        relations = ", ".join(f"'{field}'" for field in fields)
        heading = self._hit("+l.heading", "heading_words", searches.any_term(condition.terms), size)
        links = f"links l WHERE l.record = {key} AND l.relation IN ({relations}) AND {heading}"
        return f"(NOT {doubtful} OR EXISTS (SELECT 1 FROM {links}))"
