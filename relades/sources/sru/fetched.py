"""The searches that one question has fetched. A search within one of them needs no request."""

from collections.abc import Callable

from .client import Client
from .cql import Clauses, Cql, is_within
from .excerpt import Excerpt
from .refusals import Refusals

Fetches = tuple[tuple[Clauses, int], ...]
"""Searches, each with the number of its records."""


class ReadAgain(Exception):
    """The evidence by which the question was read has proved wrong, so it must be read again."""


class Fetched:
    """It starts empty, so that an answer does not depend on what was asked before."""

    def __init__(self, client: Client, refusals: Refusals, load: Callable[[Fetches], Excerpt]) -> None:
        self.client, self.refusals, self._load = client, refusals, load
        self.cql = Cql(refusals.with_stand_ins)
        self._counts: dict[Clauses, int] = {}
        self.excerpts: dict[Fetches, Excerpt] = {}

    def covering(self, search: Clauses) -> Fetches | None:
        """The smallest fetched search that has all the records of this one, if there is any."""
        wider = [pair for pair in self._counts.items() if is_within(search, pair[0])]
        if not wider:
            return None
        least = min(wider, key=lambda pair: pair[1])
        return (least,) if least[1] else ()

    def count(self, search: Clauses) -> int:
        if not (count := self.client.count(search)):
            self._counts[search] = 0
        return count

    def all_records(self, search: Clauses, most: int) -> Fetches | None:
        """What gives all the records of a search, unless more than `most` would have to be fetched.

        Where records are wanted, that there are none is not inferred: a stop word may find nothing alone.
        """
        if (held := self.covering(search)) or (held == () and not most):
            return held
        if (count := self.count(search)) > most:
            return None
        return ((search, count),) if count else ()

    def read(self, fetches: Fetches) -> Excerpt:
        self.excerpts[fetches] = excerpt = self._load(fetches)
        self._counts.update(fetches)
        return excerpt
