"""One page of a list, and the length of the whole, without sorting all of a long one."""

from itertools import chain
from typing import Any

from ...base.frozen import replace
from ...query.algebra import Not, Query, Things, Value
from . import narrowing, schema, texts
from .selection import MANY
from .statement import CatalogueStatement

SHORT = 2000  # things, up to which a page is cut from the whole list
_GLANCE = 20  # records, among which one is sought before any sets are made
_TIES = 1000  # about as many things as may tie for the best


def _count(plan: CatalogueStatement, things: Things) -> int:
    return int(plan.ask(lambda statement: statement.counting(things))[0][0])


def _any(plan: CatalogueStatement, things: Things) -> bool:
    return bool(plan.ask(lambda statement: f"{statement.select(things)} LIMIT 1"))


def _listing(plan: CatalogueStatement, query: Query, end: int, size: int = MANY) -> list[Any]:
    return plan.ask(lambda statement: f"{statement.listing(query, size)} LIMIT {end}")


def _beginning(plan: CatalogueStatement, things: Things, end: int) -> list[Any]:
    """The first rows of things that have no order but that of their names or keys."""
    for some in narrowing.beginnings(plan, things, end):
        if len(rows := _listing(plan, Query(some), end, _size(plan, some))) == end:
            return rows
    return _listing(plan, Query(things), end)


def _first(plan: CatalogueStatement, query: Query, end: int) -> list[Any]:
    """The first rows, from the part of the things that comes first. There are fewer if that part is short."""
    things = query.things
    if rank := things.rank:
        if isinstance(rank.measure, Value) and not narrowing.scale(rank.measure):
            return []  # no index leads to the best, and to sort is quicker than to rank
        best = replace(things, rank=replace(rank, take=end))
        return _listing(plan, replace(query, things=best), end, _TIES)
    best = things.just(*(texts.in_best_field(plan, condition) for condition in things.where))
    if not query.lead or things.type != "record":
        return _beginning(plan, best, end)
    leading = things.having(query.lead)
    rows = _listing(plan, Query(leading), end, plan.most(leading.where))
    return rows + _listing(plan, Query(best.having(Not((query.lead,)))), end - len(rows))


def exists(plan: CatalogueStatement, things: Things) -> bool:
    starts = narrowing.beginnings(plan, things, _GLANCE) if things.type == "record" else ()
    return any(_any(plan, some) for some in chain(starts, [things]))


def _size(plan: CatalogueStatement, things: Things) -> int:
    """About how many things there are at most, or `MANY`."""
    size = plan.most(things.where) if things.type == "record" else MANY
    return min(size, _TIES) if narrowing.is_cut(things) else size


def page(plan: CatalogueStatement, query: Query, limit: int | None) -> tuple[int, list[Any]]:
    """How many things there are, and the rows of those that are asked for."""
    things = query.things
    if tie := narrowing.tie(plan, things):
        total, rows = page(plan, replace(query, things=tie.things), limit)
        return total, [(*row, tie.score) for row in rows]
    if limit is None:
        rows = _listing(plan, query, -1)
        return len(rows), rows[query.cut.skip :]
    end = query.cut.skip + limit
    if (size := _size(plan, things)) < MANY or things.type in schema.NUMBERS:
        rows = _listing(plan, query, end + MANY, size)  # to count these would be to find them all again
        return len(rows) if len(rows) < end + MANY else _count(plan, things), rows[query.cut.skip : end]
    total = _count(plan, things)
    end = min(total, end)
    rows = _first(plan, query, end) if total > SHORT else []
    return total, (rows if len(rows) == end else _listing(plan, query, end, total))[query.cut.skip :]
