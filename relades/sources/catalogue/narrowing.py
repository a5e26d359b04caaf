"""Smaller sets that hold the best or the first of a large one, so that the rest need no visit."""

from collections.abc import Iterator
from itertools import accumulate
from typing import NamedTuple

from ...base.frozen import replace
from ...query.algebra import Compare, Condition, Counted, Link, Operator, Rank, Related, Tally, Things, Value
from . import schema
from .degrees import degree_link
from .layout import OneOf
from .selection import FEW, Selection

_RECORDS = (1_000, 30_000)  # how many of all records with the best values are tried, for the best of a set
_NAMES = (300, 5_000)  # how many of all headings are tried, for the first of a set by name


class Tie(NamedTuple):
    things: Things
    score: int


def is_cut(things: Things) -> bool:
    return bool(things.rank and things.rank.take)


def to_records(tally: Tally) -> Related | None:
    """The one step of a tally that counts the records under a heading or a number."""
    step, *others = tally.path
    return step if not others and not tally.total and step.link.backward else None


def scale(measure: Value | Tally) -> Link | None:
    """The link to the number by which records are measured, if `tallies` has its values."""
    if isinstance(measure, Tally):
        return degree_link(measure)
    link = measure.link
    return link if link and not link.backward and link.relation in schema.NUMBERS else None


def _scoring(things: Things, measure: Value | Tally, operator: Operator, score: int) -> Things:
    if isinstance(measure, Tally):
        return things.having(Counted(measure, operator, score))
    assert measure.link
    return things.having(Related(measure.link, Things(measure.link.end, (Compare(operator, score),))))


def _values(plan: Selection, things: Things, rank: Rank) -> list[tuple[int, int]]:
    """The scores that many records may have, best first, each with how many of all records have it."""
    if not (link := scale(rank.measure)) or not plan.has(things, 10 * FEW):
        return []
    own = [c.things for c in things.where if isinstance(c, Related) and c.link == link]

    def write(other: Selection) -> str:
        tests = [
            f"relation = '{link.relation}'",
            *(t for some in own for t in other.holds("t.heading", some)),
        ]
        return f"SELECT heading, sum(records) FROM tallies t WHERE {' AND '.join(tests)} GROUP BY heading"

    return sorted(plan.ask(write), reverse=rank.descending)


def best(plan: Selection, things: Things, rank: Rank) -> Things:
    """The latest few of many records are among the latest of all, if enough of them are."""
    if not rank.take:
        return things
    values = _values(plan, things, rank)
    for window in _RECORDS:
        passed = zip(values, accumulate(records for _, records in values), strict=True)
        if (bound := next((value for (value, _), records in passed if records >= window), None)) is None:
            break
        narrower = _scoring(things, rank.measure, "ge" if rank.descending else "le", bound)
        if plan.has(narrower, rank.take):
            return narrower
    return things


def _best_score(plan: Selection, things: Things, rank: Rank) -> int | None:
    """A score that none of the things can beat."""
    if isinstance(rank.measure, Tally) and not rank.descending:
        is_plain = to_records(rank.measure) or degree_link(rank.measure)
        return int(rank.measure.some in things.where) if is_plain else None
    return next((value for value, _ in _values(plan, things, rank)), None)


def tie(plan: Selection, things: Things) -> Tie | None:
    """All that a rank takes, with no need to rank them, if enough have the best score that there can be."""
    if not (rank := things.rank) or not rank.take or (score := _best_score(plan, things, rank)) is None:
        return None
    implied = [rank.measure.some] if isinstance(rank.measure, Tally) and score else []
    tied = _scoring(replace(things.without(*implied), rank=None), rank.measure, "eq", score)
    return Tie(tied, score) if plan.has(tied, rank.take) else None


def _within(condition: Condition, window: OneOf) -> Condition:
    """A condition that is the same for the headings in a window, and looks only at their records."""
    match condition:
        case Related(link, records) if link.backward and not is_cut(records):
            return Related(link, records.having(Related(link.inverse, Things(link.start, (window,)))))
        case Counted(tally) if (step := to_records(tally)) and isinstance(
            near := _within(step, window), Related
        ):
            return replace(condition, tally=Tally((near,)))
    return condition


def beginnings(plan: Selection, things: Things, length: int) -> Iterator[Things]:
    """Sets with which the list of some things begins, and which may be as long as is needed."""
    if things.type in schema.WORDED:
        names = f"SELECT key FROM headings WHERE type = '{things.type}' ORDER BY name COLLATE NOCASE LIMIT ?"
        for size in _NAMES:
            window = OneOf(tuple(key for (key,) in plan.state.run(names, [size])))
            yield things.just(window, *(_within(condition, window) for condition in things.where))
    elif things.type == "record" and (search := plan.search_all(things.where)) and not search.exact:
        found = plan.state.run("SELECT rowid FROM record_words(?) LIMIT ?", [search.whole.query, 2 * length])
        yield things.having(OneOf(tuple(key for (key,) in found)))
