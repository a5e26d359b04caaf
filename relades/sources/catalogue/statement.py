"""A catalogue's counts, rankings and listings in SQL. Broad ones are read from `tallies`."""

from functools import partial
from heapq import nlargest

from ...base.frozen import replace
from ...query.algebra import (
    Condition,
    Counted,
    Is,
    Link,
    Named,
    Not,
    OfKind,
    Query,
    Rank,
    Related,
    Tally,
    Things,
)
from ..sql import FUNCTIONS, OPERATORS, order, where_all
from . import narrowing, schema, texts
from .degrees import DEGREE, by_degree, holds_of_none
from .narrowing import is_cut, to_records
from .selection import MANY, Selection, Where

_IN_TALLIES = (*schema.TALLIED, *schema.NUMBERS, *schema.DEGREES.values(), "record")
_CONTENDERS = 25  # the most headings whose records are counted one heading at a time


def _ends_in_its_type(link: Link) -> bool:
    """Whether all that a link from records leads to are things of its type. A body need not be a person."""
    return link.relation in schema.ROLES or schema.LINKS.get(link.relation, link.relation) == link.relation


def _kinds(where: Where) -> tuple[OfKind, ...]:
    return tuple(c for c in where if isinstance(c, OfKind) and c.link.relation == "kind")


class CatalogueStatement(Selection):
    # What `tallies` can tell

    def _tallied(self, relation: str, records: Things) -> str | None:
        """The rows of `tallies` that count some records under a relation, if only their kind picks them."""
        kinds = _kinds(records.where)
        if len(kinds) < len(records.where) or is_cut(records) or relation not in _IN_TALLIES:
            return None
        admitted = (f"+kind IN {self.kinds_in_sql(c)}" for c in kinds)
        return "tallies t" + where_all([f"relation = '{relation}'", *admitted])

    def _kept_count(self, where: Where) -> str | None:
        """The number of records of a kind, in all, or with or without one heading or some numbers."""
        kinds = _kinds(where)
        match [by_degree(c) for c in where if c not in kinds]:
            case [] if rows := self._tallied("record", Things("record", kinds)):
                return f"(SELECT coalesce(sum(records), 0) FROM {rows})"
            case [Related(link, things)] if self._is_one(link, things):
                if rows := self._tallied(link.relation, Things("record", kinds)):
                    tests = " AND ".join([rows, *self.holds("t.heading", things, link)])
                    return f"(SELECT coalesce(sum(records), 0) FROM {tests})"
            case [Not(conditions)] if barred := self._quick_count((*kinds, *conditions)):
                return f"({self._kept_count(kinds)} - {barred})"
        return None

    def _quick_count(self, where: Where) -> str | None:
        if (kept := self._kept_count(where)) or self.most(where) >= MANY:
            return kept
        return f"({super().counting(Things('record', where))})"

    def _is_one(self, link: Link, things: Things) -> bool:
        """Whether no record can have two of some things."""
        if link.end in (*schema.NUMBERS, DEGREE) or any(isinstance(c, Is) for c in things.where):
            return True
        names = (c.text for c in things.where if isinstance(c, Named) and link.relation in schema.TALLIED)
        found = (self.state.find(name, things.type, link.relation) for name in names)
        return any(not some.search and len(some) <= 1 for some in found)

    # From records to their headings

    def _spread(self, link: Link, things: Things) -> tuple[str, str, str]:
        """The rows that lead back from some records along a link, the key there, and the count of records."""
        if rows := self._tallied(link.relation, things):
            return rows, "t.heading", "sum(records)"
        table, near, far, tests = self.pairs(link)
        if not things.where and not is_cut(things):
            return table + where_all(tests), near, "count(*)"
        found = self.define(self.select(things if is_cut(things) else replace(things, rank=None)))
        return f"{found} CROSS JOIN {table}{where_all([*tests, f'{far} = {found}.key'])}", near, "count(*)"

    def reached(self, link: Link, things: Things) -> str:
        if link.backward:
            rows, key, _ = self._spread(link, things)
            return f"SELECT {key} FROM {rows}"
        table, near, far, tests = self.pairs(link)
        # With no "+", SQLite would read all of a relation to have the records in order.
        return f"SELECT +{near} FROM {table}{where_all(tests + self.holds(far, things, link))}"

    def _scores(self, step: Related, least: str | None = None) -> str:
        """Rows of `key` and `score` for what has any records. Those under `least` may be left out."""
        rows, key, score = self._spread(step.link, step.things)
        if least and self._tallied(step.link.relation, step.things):  # some kind has an even share or more
            share = f"({least}) / {max(1, len(self.state.kinds))}"
            rows += f" AND heading IN (SELECT heading FROM {rows} AND records >= {share})"
        return f"SELECT {key} AS key, {score} AS score FROM {rows} GROUP BY {key}"

    def _count_under(self, step: Related, key: int) -> str:
        one = Things(step.link.start, (Is(key, ""),))
        return self.counting(step.things.having(Related(step.link.inverse, one)))

    def _winners(self, step: Related, take: int) -> list[int] | None:
        """The headings with most of a large set, if counting those with most in all proves it."""
        of_all = Related(step.link, Things("record"))
        if take > _CONTENDERS // 2 or not self._tallied(step.link.relation, of_all.things):
            return None
        search = None if is_cut(step.things) else self.search_all(step.things.where)
        if not search or search.whole.size < max(MANY, sum(self.state.kinds.values()) / 5):
            return None
        best = f"ORDER BY score DESC LIMIT {_CONTENDERS}"
        totals = self.ask(lambda other: f"{other._leaders(of_all, _CONTENDERS)} {best}")
        scores: dict[int, int] = {}
        least = 0
        for key, total in totals:
            if total < least:
                return [key for key, score in scores.items() if score >= least]
            scores[key] = self.ask(partial(CatalogueStatement._count_under, step=step, key=key))[0][0]
            if len(scores) >= take and (least := nlargest(take, scores.values())[-1]) <= totals[-1][1]:
                break  # even the last of them may have as many
        return None

    def _leaders(self, step: Related, take: int) -> str:
        """The scores of the best so many, and of any that tie with them."""
        if rows := self._tallied(step.link.relation, step.things):
            enough = take * len(self.state.kinds)  # rows, to be sure of so many headings
            least = f"coalesce((SELECT records FROM {rows} ORDER BY records DESC LIMIT 1 OFFSET {enough}), 0)"
            scores = self.define(self._scores(step, least), "MATERIALIZED")
        elif winners := self._winners(step, take):
            each = (f"SELECT {key} AS key, ({self._count_under(step, key)}) AS score" for key in winners)
            return " UNION ALL ".join(each)
        else:
            scores = self.define(self._scores(step), "MATERIALIZED")
        last = f"SELECT score FROM {scores} ORDER BY score DESC LIMIT 1 OFFSET {take - 1}"
        return f"SELECT * FROM {scores} WHERE score >= coalesce(({last}), 0)"

    def _passing(self, step: Related, condition: Counted) -> str:
        """The keys of what has any records, and so many as a condition asks."""
        number, sign = condition.number, OPERATORS[condition.operator]
        scores = self._scores(step, str(number) if number > 1 and sign in ("=", ">", ">=") else None)
        return f"SELECT key FROM {self.define(scores)} WHERE score {sign} {number}"

    def test(self, key: str, type_name: str, condition: Condition, via: Link | None) -> str:
        if not isinstance(condition, Counted) or not (step := to_records(condition.tally)):
            return super().test(key, type_name, condition, via)
        if not holds_of_none(condition):
            return f"{key} IN ({self._passing(step, condition)})"
        failing = f"NOT score {OPERATORS[condition.operator]} {condition.number}"  # with no records, no score
        return f"{key} NOT IN (SELECT key FROM {self.define(self._scores(step))} WHERE {failing})"

    def _leading_to(self, condition: Condition) -> str | None:
        """The keys of the headings that meet a condition, if their records lead to just those."""
        match condition:
            case Related(link, records) if link.backward and _ends_in_its_type(link):
                rows, key, _ = self._spread(link, records)
                return f"SELECT DISTINCT {key} AS key FROM {rows}"
            case Counted(tally) if (step := to_records(tally)) and _ends_in_its_type(step.link):
                return None if holds_of_none(condition) else self._passing(step, condition)
        return None

    def keys(self, things: Things) -> str:
        """With no visit to `headings`, where a condition leads to them."""
        for condition in things.where:
            if keys := self._leading_to(condition):
                others = Things(things.type, things.without(condition).where)
                return f"SELECT key FROM {self.define(keys)} h{where_all(self.holds('+h.key', others))}"
        return super().keys(things)

    def scored(self, things: Things, rank: Rank) -> str:
        step = to_records(rank.measure) if isinstance(rank.measure, Tally) else None
        if step is None or step not in things.where:
            return super().scored(narrowing.best(self, things, rank), rank)
        others = things.without(step).where
        is_whole = not others and _ends_in_its_type(step.link)
        take = rank.take if is_whole and rank.descending else None
        scores = self.define(self._leaders(step, take) if take else self._scores(step), "MATERIALIZED")
        tests = self.holds(f"+{scores}.key", Things(things.type, others))
        if self.state.is_value(things.type):
            return f"SELECT key, key AS name, score FROM {scores}{where_all(tests)}"
        table, key, name, own = self.rows(self.of_type(things.type))
        tests += [f"{key} = {scores}.key", *own]
        named = f"{scores} CROSS JOIN {table}{where_all(tests)}"
        return f"SELECT {key} AS key, {name} AS name, score FROM {named}"

    # Whole statements

    def counting(self, things: Things) -> str:
        if is_cut(things):
            return super().counting(things)
        if things.type == "record" and (kept := self._kept_count(things.where)):
            return f"SELECT {kept}"
        match things.where:
            case (Related(Link(relation, backward=True), Things(where=(), rank=None)),):
                if relation in schema.TALLIED:
                    return f"SELECT coalesce(sum(headings), 0) FROM totals WHERE relation = '{relation}'"
        return f"SELECT count(*) FROM ({self.keys(things)})"

    def totalling(self, things: Things, link: Link, function: str) -> str:
        if link.backward:
            return super().totalling(things, link, function)
        if link.relation in schema.NUMBERS and (rows := self._tallied(link.relation, things)):
            figure = "sum(heading * records)" + " * 1.0 / sum(records)" * (function == "average")
            return f"SELECT {figure}, coalesce(sum(records), 0) FROM {rows}"
        found = self.define(self.select(things))
        table, near, far, tests = self.pairs(link)
        rows = f"{found} CROSS JOIN {table}{where_all([*tests, f'{near} = {found}.key'])}"
        return f"SELECT {FUNCTIONS[function]}({far}), count({far}) FROM {rows}"

    def listing(self, query: Query, size: int = MANY) -> str:
        """So many things in order: by rank, then an exact title, then subject before title."""
        things = query.things
        found = self.select(things)
        terms = [order(things)] if things.rank else []
        if things.type != "record":
            return f"SELECT * FROM ({found}) ORDER BY {', '.join([*terms, 'name COLLATE NOCASE'])}"
        first = [query.lead] if query.lead else []
        first += [best for c in things.where if (best := texts.in_best_field(self, c)) != c]
        terms += [f"{self.check('+listed.key', condition, size)} DESC" for condition in first]
        return f"SELECT * FROM ({found}) listed ORDER BY {', '.join([*terms, 'key'])}"
