"""Readings that give the same answer need no question to the user."""

from collections.abc import Hashable
from typing import NamedTuple

from ..base.frozen import replace
from ..query.algebra import Query, counting
from ..sources.source import Unanswerable
from .explaining import Account
from .grounding import ground

MAX_CHOICES = 6
COMPARED = 20
HUGE = 2000
SAME_ANSWER = "it gives the same answer"


class _Summary(NamedTuple):
    counted: bool
    total: int
    figure: float | None
    found: frozenset[object] | None


def _summary(query: Query, account: Account, limit: int | None) -> Hashable:
    """What a query gives, as far as a number of its things can tell it from another's."""
    try:
        result = account.stages.source.run(ground(query, account.stages, account.wording)[0], limit)
    except Unanswerable:
        return query
    found = frozenset([*result.records, *result.values, *result.groups])
    whole = limit is None or result.total <= limit
    return _Summary(query.is_one_count, result.total, result.figure, found if whole else None)


def _whole(query: Query, alike: list[Query], total: int, account: Account) -> Hashable:
    """What tells a long list from others as long. Counting what they share spares reading huge ones."""
    plain = Query(query.things.just())
    if total <= HUGE or query.things.rank or any(replace(q, things=q.things.just()) != plain for q in alike):
        return _summary(query, account, None)
    for other in alike[: alike.index(query)]:
        both = _summary(counting(query.things.having(*other.things.where)), account, 1)
        if isinstance(both, _Summary) and both.total == total:
            return other
    return query


def differing(queries: list[Query], account: Account) -> list[Query]:
    """One of the queries for each answer. Long lists are read only if equally long."""
    outcomes = {query: _summary(query, account, COMPARED) for query in queries[: 4 * MAX_CHOICES]}
    first: dict[Hashable, Query] = {}
    for query, outcome in outcomes.items():
        alike = [other for other in outcomes if outcomes[other] == outcome]
        if isinstance(outcome, _Summary) and outcome.found is None and len(alike) > 1:
            outcome = _whole(query, alike, outcome.total, account)
        if first.setdefault(outcome, query) is not query:
            empty = isinstance(outcome, _Summary) and not outcome.total
            why = (
                f"the {account.stages.domain.called} has nothing for either reading" if empty else SAME_ANSWER
            )
            account.drop(query, "database", why)
    return [*first.values(), *queries[4 * MAX_CHOICES :]]
