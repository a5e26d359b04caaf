"""The query algebra in SQL, for any layout of tables.

Every condition becomes a test of one expression, the thing's key; a value is its own key.
"""

from abc import ABC, abstractmethod
from itertools import count
from typing import NamedTuple

from ..query.algebra import (
    Aggregate,
    Among,
    AnyOf,
    Compare,
    Condition,
    Counted,
    Is,
    Link,
    Matches,
    Named,
    Not,
    OfKind,
    Query,
    Rank,
    Related,
    Tally,
    Things,
    Value,
    Works,
)

DECIMALS = 2
FUNCTIONS = {"sum": "sum", "average": "avg"}
OPERATORS = {"eq": "=", "lt": "<", "le": "<=", "gt": ">", "ge": ">="}


class Rows(NamedTuple):
    """Where things or pairs of them are kept: a table, two columns, and a test with `{}` for its alias.

    For a type the columns are key and name. For a relation they are the keys at its two ends.
    """

    table: str
    first: str
    second: str
    only: str = ""
    repeats: bool = False  # a thing may have several rows


class Statement(ABC):
    """One SQL statement being written. Subclasses say how the data is laid out."""

    unindexed = "+"  # before a key, keeps SQLite from running through a whole set once for each thing
    caseless = " COLLATE NOCASE"

    def __init__(self) -> None:
        self.parameters: list[object] = []
        self._aliases = count(1)
        self._sets: list[str] = []

    @abstractmethod
    def of_type(self, type_name: str) -> Rows: ...

    @abstractmethod
    def of_relation(self, relation: str) -> Rows: ...

    @abstractmethod
    def named(self, key: str, type_name: str, text: str, via: Link | None) -> str: ...

    @abstractmethod
    def matches(self, key: str, condition: Matches) -> str: ...

    @abstractmethod
    def listing(self, query: Query) -> str:
        """The things as `select` gives them, in the order of the answer."""

    def bind(self, value: object) -> str:
        self.parameters.append(value)
        return f"?{len(self.parameters)}"

    def define(self, select: str, how: str = "", columns: str = "") -> str:
        """A name for a subquery. Named sets keep a statement flat, and SQLite parses only so deep."""
        self._sets.append(f"set{len(self._sets) + 1}{columns} AS {how}({select})")
        return f"set{len(self._sets)}"

    def whole(self, select: str) -> str:
        """The finished statement, with the sets that it names."""
        return "WITH " + ",\n".join(self._sets) + f"\n{select}" if self._sets else select

    def rows(self, rows: Rows, backward: bool = False) -> tuple[str, str, str, list[str]]:
        """The table under a new alias, its two columns, and its own test."""
        alias = f"t{next(self._aliases)}"
        first, second = f"{alias}.{rows.first}", f"{alias}.{rows.second}"
        tests = [rows.only.format(alias)] if rows.only else []
        return f"{rows.table} {alias}", *((second, first) if backward else (first, second)), tests

    def pairs(self, link: Link) -> tuple[str, str, str, list[str]]:
        return self.rows(self.of_relation(link.relation), link.backward)

    def _all(self, key: str, type_name: str, where: tuple[Condition, ...], via: Link | None) -> str:
        return " AND ".join(self.test(key, type_name, condition, via) for condition in where) or "1 = 1"

    def holds(self, key: str, things: Things, via: Link | None = None) -> list[str]:
        """The tests that a key is one of the things."""
        if things.rank and things.rank.take:
            return [f"{key} IN (SELECT key FROM {self.define(self.select(things))})"]
        return [self.test(key, things.type, condition, via) for condition in things.where]

    def reached(self, link: Link, things: Things) -> str:
        """The keys from which a link leads to one of the things, perhaps more than once."""
        table, near, far, tests = self.pairs(link)
        return f"SELECT {near} FROM {table}{where_all(tests + self.holds(far, things, link))}"

    def test(self, key: str, type_name: str, condition: Condition, via: Link | None) -> str:
        match condition:
            case Named():
                return self.named(key, type_name, condition.text, via)
            case Is():
                return f"{key} = {self.bind(condition.key)}"
            case Matches():
                return self.matches(key, condition)
            case Related() | Works():
                return (
                    f"{key} IN (SELECT * FROM {self.define(self.reached(condition.link, condition.things))})"
                )
            case OfKind(link=link):
                kinds = Things(link.end, (AnyOf(tuple((Named(name),) for name in condition.names)),))
                table, near, far, tests = self.pairs(link)
                others = [
                    *tests,
                    f"{near} = {key}",
                    f"NOT {self.holds(self.unindexed + far, kinds, link)[0]}",
                ]
                return f"NOT EXISTS (SELECT 1 FROM {table}{where_all(others)})"
            case Among():
                return f"({' AND '.join(self.holds(key, condition.things, via)) or '1 = 1'})"
            case Not():
                return f"NOT ({self._all(key, type_name, condition.conditions, via)})"
            case AnyOf():
                branches = [self._all(key, type_name, branch, via) for branch in condition.branches]
                return f"({' OR '.join(branches)})"
            case Counted():
                return (
                    f"{self._tally(key, condition.tally)} {OPERATORS[condition.operator]} {condition.number}"
                )
            case Compare(operator, Things() as other):
                bound = "max" if operator in ("gt", "ge") else "min"
                values = self.define(self.select(other))
                if operator == "eq":
                    return f"{key} IN (SELECT key FROM {values})"
                return f"{key} {OPERATORS[operator]} (SELECT {bound}(key) FROM {values})"
            case Compare(operator, other):
                return f"{key} {OPERATORS[operator]} {self.bind(other)}"
        raise TypeError(f"{condition} is not part of the algebra")

    def _tally(self, key: str, tally: Tally) -> str:
        tables, tests = [], []
        for step in tally.path:
            table, near, far, own = self.pairs(step.link)
            tables.append(table)
            tests += [*own, f"{near} = {key}", *self.holds(self.unindexed + far, step.things, step.link)]
            key = far
        figure = f"{FUNCTIONS[tally.total]}({key})" if tally.total else f"count(DISTINCT {key})"
        figure = f"round({figure}, {DECIMALS})" if tally.total == "average" else figure
        return f"(SELECT {figure} FROM {' CROSS JOIN '.join(tables)}{where_all(tests)})"

    def _measure(self, key: str, measure: Value | Tally, descending: bool) -> str:
        if isinstance(measure, Tally):
            return self._tally(key, measure)
        if measure.link is None:
            return key
        table, near, far, tests = self.pairs(measure.link)
        best, ends = "max" if descending else "min", self.of_type(measure.link.end)
        if ends.first != ends.second:  # things are in the order of their names
            other, its_key, name, _ = self.rows(ends)
            table, tests, far = f"{table} CROSS JOIN {other}", [*tests, f"{its_key} = {far}"], name
        return f"(SELECT {best}({far}) FROM {table}{where_all([*tests, f'{near} = {key}'])})"

    def aggregated(self, things: Things, aggregate: Aggregate) -> str:
        """One row. It begins with the figure, and for a value ends with how many went into that."""
        if aggregate.of is None:
            return self.counting(things)
        return self.totalling(things, aggregate.of, aggregate.function)

    def written(self, query: Query) -> str:
        if not (aggregate := query.aggregate):
            return self.listing(query)
        groups = [query.things.having(*side) for side in query.sides] or [query.things]
        return "\nUNION ALL ".join(self.aggregated(group, aggregate) for group in groups)

    def shown(self, query: Query) -> str:
        """The whole statement, with its values in comments."""
        sql = self.whole(self.written(query))
        return "\n".join([sql, *(f"-- ?{n} = {value!r}" for n, value in enumerate(self.parameters, 1))])

    def counting(self, things: Things) -> str:
        return f"SELECT count(*) FROM ({self.select(things)}) counted"

    def totalling(self, things: Things, link: Link, function: str) -> str:
        """One row: the sum or average of the values at the end of a link, and how many there are."""
        table, near, far, tests = self.pairs(link)
        tests += self.holds(near, things)
        return f"SELECT {FUNCTIONS[function]}({far}), count({far}) FROM {table}{where_all(tests)}"

    def found(self, things: Things) -> str:
        """The things that meet the conditions, whatever their rank, as rows of `key` and `name`."""
        rows = self.of_type(things.type)
        table, key, name, tests = self.rows(rows)
        tests += self.holds(key, Things(things.type, things.where))
        return (
            f"SELECT {'DISTINCT ' * rows.repeats}{key} AS key, {name} AS name FROM {table}{where_all(tests)}"
        )

    def scored(self, things: Things, rank: Rank) -> str:
        """Those rows with a `score`. Any that the rank would not take may be left out."""
        found, alias = self.define(self.found(things)), f"t{next(self._aliases)}"
        score = self._measure(f"{alias}.key", rank.measure, rank.descending)
        return f"SELECT key, name, {score} AS score FROM {found} {alias}"

    def select(self, things: Things) -> str:
        """The things as rows of `key` and `name`; ranked ones have a `score` too."""
        if (rank := things.rank) is None:
            return self.found(things)
        scored = self.scored(things, rank)
        if rank.take is None:
            return scored
        place = f"rank() OVER (ORDER BY {order(things, self.caseless)})"
        placed = f"SELECT *, {place} AS place FROM {self.define(scored)}"
        return (
            f"SELECT key, name, score FROM ({placed}) placed WHERE place <= {rank.take} AND score IS NOT NULL"
        )


def order(things: Things, caseless: str = Statement.caseless) -> str:
    """The ORDER BY term for the scores of ranked things."""
    return f"score{caseless} {'DESC' if things.rank and things.rank.descending else 'ASC'} NULLS LAST"


def where_all(tests: list[str]) -> str:
    return f" WHERE {' AND '.join(tests)}" if tests else ""
