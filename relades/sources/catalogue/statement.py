"""A catalogue's counts, rankings and listings in SQL. Broad ones are read from `tallies`."""

from ...frozen import replace
from ...meaning.algebra import (
    Compare,
    Condition,
    Counted,
    Link,
    Named,
    Not,
    OfKind,
    Query,
    Rank,
    Related,
    Tally,
    Things,
    Value,
)
from ..sql import OPERATORS, order, where_all
from . import schema
from .selection import FEW, MANY, Selection, Where

_WINDOWS = (1_000, 30_000)  # how many of all records' best values are tried first, for the best of a set


def _to_records(tally: Tally) -> Related | None:
    """The one step of a tally that counts the records under a heading or a year."""
    step, *others = tally.path
    return (
        step
        if step.link.backward and step.link.relation != "opening" and not (others or tally.total)
        else None
    )


def _is_cut(things: Things) -> bool:
    return bool(things.rank and things.rank.take)


def _ends_in_its_type(link: Link) -> bool:
    """Whether all that a link from records leads to are things of its type. A body need not be a person."""
    return link.relation in schema.ROLES or schema.LINKS.get(link.relation, link.relation) == link.relation


class CatalogueStatement(Selection):
    # What `tallies` can tell

    def _tallied(self, relation: str, where: Where) -> str | None:
        """The rows of `tallies` for a relation, if the conditions speak only of the kind of record."""
        kinds = [c for c in where if isinstance(c, OfKind) and c.link.relation == "kind"]
        if len(kinds) < len(where) or relation not in (*schema.TALLIED, "year", "record"):
            return None
        admitted = (f"+kind IN ({', '.join(map(str, self.kinds(c)))})" for c in kinds)
        return "tallies t" + where_all([f"relation = '{relation}'", *admitted])

    def _kept_count(self, where: Where) -> str | None:
        """The number of records of a kind, in all, or with or without one heading or some years."""
        kinds = tuple(c for c in where if isinstance(c, OfKind))
        match [c for c in where if c not in kinds]:
            case [] if rows := self._tallied("record", kinds):
                return f"(SELECT coalesce(sum(records), 0) FROM {rows})"
            case [Related(link, things)] if self._is_one(link, things):
                if rows := self._tallied(link.relation, kinds):
                    tests = " AND ".join([rows, *self.holds("t.heading", things, link)])
                    return f"(SELECT coalesce(sum(records), 0) FROM {tests})"
            case [Not(conditions)] if barred := self._kept_count((*kinds, *conditions)):
                return f"({self._kept_count(kinds)} - {barred})"
        return None

    def _is_one(self, link: Link, things: Things) -> bool:
        """Whether no record can have two of some things."""
        names = (c.text for c in things.where if isinstance(c, Named) and link.relation in schema.TALLIED)
        found = (self.catalogue.find(name, things.type, link.relation) for name in names)
        return link.relation == "year" or any(len(some.keys) <= 1 for some in found)

    # From records to their headings

    def _spread(self, link: Link, things: Things) -> tuple[str, str, str]:
        """The rows that lead back from some records along a link, the key there, and the count of records."""
        if not _is_cut(things) and (rows := self._tallied(link.relation, things.where)):
            return rows, "t.heading", "sum(records)"
        table, near, far, tests = self.pairs(link)
        if not things.where and not _is_cut(things):
            return table + where_all(tests), near, "count(*)"
        found = self.define(self.select(things if _is_cut(things) else replace(things, rank=None)))
        return f"{found} CROSS JOIN {table}{where_all([*tests, f'{far} = {found}.key'])}", near, "count(*)"

    def reached(self, link: Link, things: Things) -> str:
        if not link.backward:
            return super().reached(link, things)
        rows, key, _ = self._spread(link, things)
        return f"SELECT {key} FROM {rows}"

    def _scores(self, step: Related, least: str | None = None) -> str:
        """Rows of `key` and `score` for what has any records. Those that have under `least` may be left out."""
        rows, key, score = self._spread(step.link, step.things)
        if least and rows.startswith("tallies"):  # one of the kinds has at least an even share of them
            share = f"({least}) / {max(1, len(self.catalogue.kinds))}"
            rows += f" AND heading IN (SELECT heading FROM {rows} AND records >= {share})"
        return f"SELECT {key} AS key, {score} AS score FROM {rows} GROUP BY {key}"

    def _leaders(self, step: Related, take: int) -> str:
        """The scores of the best so many, and of any that tie with them."""
        least = None
        if rows := self._tallied(step.link.relation, step.things.where):
            enough = take * len(self.catalogue.kinds)  # rows, to be sure of so many headings
            least = f"coalesce((SELECT records FROM {rows} ORDER BY records DESC LIMIT 1 OFFSET {enough}), 0)"
        scores = self.define(self._scores(step, least), "MATERIALIZED")
        last = f"SELECT score FROM {scores} ORDER BY score DESC LIMIT 1 OFFSET {take - 1}"
        return f"SELECT * FROM {scores} WHERE score >= coalesce(({last}), 0)"

    def test(self, key: str, type_name: str, condition: Condition, via: Link | None) -> str:
        if not isinstance(condition, Counted) or not (step := _to_records(condition.tally)):
            return super().test(key, type_name, condition, via)
        holds, number = f"{OPERATORS[condition.operator]} {condition.number}", condition.number
        none = f"0 {holds}"  # what has no records has no score, so then it is the others that are listed
        least = str(number) if condition.operator in ("eq", "gt", "ge") and number > 0 else None
        scores = self.define(self._scores(step, least))
        return f"({key} IN (SELECT key FROM {scores} WHERE (score {holds}) != ({none}))) != ({none})"

    def scored(self, things: Things, rank: Rank) -> str:
        if isinstance(rank.measure, Value):
            return super().scored(self._narrowed(things, rank, rank.measure), rank)
        step = _to_records(rank.measure)
        if step is None or step not in things.where:
            return super().scored(things, rank)
        others = things.without(step).where
        is_whole = not others and _ends_in_its_type(step.link)
        take = rank.take if is_whole and rank.descending else None
        scores = self.define(self._leaders(step, take) if take else self._scores(step), "MATERIALIZED")
        tests = self.holds(f"+{scores}.key", Things(things.type, others))
        if things.type in schema.COLUMNS:
            return f"SELECT key, key AS name, score FROM {scores}{where_all(tests)}"
        table, key, name, own = self.rows(self.of_type(things.type))
        tests += [f"{key} = {scores}.key", *own]
        return (
            f"SELECT {key} AS key, {name} AS name, score FROM {scores} CROSS JOIN {table}{where_all(tests)}"
        )

    def _narrowed(self, things: Things, rank: Rank, measure: Value) -> Things:
        """The latest few of many records are among the latest of all, if enough of them are."""
        link, take = measure.link, rank.take
        if not take or not link or link.backward or link.relation not in ("year", "pages"):
            return things
        if self.catalogue.at_most(things.where, 10 * FEW) < 10 * FEW:
            return things
        for window in _WINDOWS:
            for value in self.catalogue.value_at(link.relation, rank.descending, window):
                bound = Compare("ge" if rank.descending else "le", value)
                narrower = things.having(Related(link, Things(link.end, (bound,))))
                if self.catalogue.at_most(narrower.where, take) == take:
                    return narrower
        return things

    # Whole statements

    def counting(self, things: Things) -> str:
        if _is_cut(things):
            return super().counting(things)
        match things.where:
            case where if things.type == "record" and (kept := self._kept_count(where)):
                return f"SELECT {kept}"
            case (Related(link, records),) if link.backward and _ends_in_its_type(link):
                rows, key, _ = self._spread(link, records)
                return f"SELECT count(*) FROM (SELECT DISTINCT {key} FROM {rows})"
        return super().counting(replace(things, rank=None))

    def totalling(self, things: Things, link: Link, average: bool) -> str:
        if link.backward:
            return super().totalling(things, link, average)
        found = self.define(self.select(things))
        table, near, far, tests = self.pairs(link)
        rows = f"{found} CROSS JOIN {table}{where_all([*tests, f'{near} = {found}.key'])}"
        return f"SELECT {'avg' if average else 'sum'}({far}), count({far}) FROM {rows}"

    def listing(self, query: Query, size: int = MANY) -> str:
        """So many things in the order of the answer: by rank, then an exact title, then subject before title."""
        things = query.things
        found = self.select(things)
        terms = [order(things)] if things.rank else []
        if things.type != "record":
            return f"SELECT * FROM ({found}) ORDER BY {', '.join([*terms, 'name COLLATE NOCASE'])}"
        first = [query.lead] if query.lead else []
        first += [best for c in things.where if (best := self.catalogue.in_best_field(c)) != c]
        terms += [f"{self.check('+listed.key', condition, size)} DESC" for condition in first]
        return f"SELECT * FROM ({found}) listed ORDER BY {', '.join([*terms, 'key'])}"
