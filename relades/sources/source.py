"""What the stages and the answer need of anything that holds data."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Protocol

from ..meaning.algebra import Link, Query, Term, Things
from ..meaning.readings import Fit
from ..record import Record

Value = str | int | float


@dataclass(frozen=True)
class Result:
    """One page of what a query finds. `total` counts all pages."""

    total: int
    records: tuple[Record, ...] = ()
    values: tuple[Value, ...] = ()
    groups: tuple[tuple[Value, int], ...] = ()


class Source(Protocol):
    @property
    def capabilities(self) -> frozenset[str]:
        """The relations, and as `search:NAME` the searches, that it can follow."""

    def known_phrases(self, phrases: Sequence[str]) -> Iterable[str]:
        """Those of some phrases that are a name, title or heading in it."""

    def names(self, text: str, type_name: str, via: Link | None) -> tuple[Fit, Sequence[str]]:
        """How well a name fits the things of a type at the end of a link, and the names that it fits."""

    def is_heading(self, term: Term) -> bool: ...

    def known_words(self, words: Sequence[str]) -> set[str]:
        """Those of some folded words that stand anywhere in it."""

    def exists(self, things: Things) -> bool: ...

    def run(self, query: Query, limit: int | None) -> Result: ...

    def native(self, query: Query) -> str:
        """The query in the source's own language."""
