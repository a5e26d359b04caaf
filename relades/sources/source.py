"""What the stages and the answer need of anything that holds data."""

from collections.abc import Iterable, Sequence
from typing import Any, Protocol

from ..base.errors import ReladesError
from ..base.frozen import Frozen
from ..query.algebra import Is, Link, Query, Term, Things
from ..query.fit import Fit
from ..records.record import Record

Value = str | int | float

EVERY_NAME = "names:every"  # the capability of a source that can say in which of all its fields a name is
LIKENESS = 0.75  # how much a name must resemble a lacking one to be suggested for it


class Unanswerable(ReladesError):
    """A source finds only as it runs that a query is beyond it. The message goes on from "I cannot tell:"."""


class Result(Frozen):
    """One page of what a query finds. `total` counts all pages, or the values that went into `figure`.

    The groups of a comparison are its sides, by their places. `notes` say what it may have missed.
    """

    total: int
    records: tuple[Record, ...] = ()
    values: tuple[Value, ...] = ()
    groups: tuple[tuple[Value, int], ...] = ()
    listed: tuple[Is, ...] = ()
    figure: int | float | None = None
    notes: tuple[str, ...] = ()

    @classmethod
    def of_figures(cls, query: Query, rows: Sequence[Any]) -> "Result":
        """From the rows that SQL gives for a query with an aggregate."""
        if query.group_by:
            return cls(len(rows), groups=tuple(enumerate(row[0] for row in rows)))
        return cls(rows[0][0]) if query.is_one_count else cls(rows[0][1], figure=rows[0][0])


class Source(Protocol):
    record_type: str  # the type whose things are listed as records, if any
    lists_its_words: bool  # it has an index of words, so spellings, references and suggestions can be tried
    language: str  # that of `native`: "sql" or "cql"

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

    def alike(self, text: str, type_name: str) -> Sequence[str]:
        """The names of a type that most resemble one that it lacks; with no type, the words."""

    def candidates(self, typed: Sequence[str], telling: Sequence[str], limit: int) -> Sequence[Record]:
        """The records that have most of the `telling` words, or whose title is a run of the `typed` ones."""

    def completions(self, start: str, limit: int) -> Sequence[str]:
        """Names, titles and headings that begin so."""

    def specimen(self) -> "Source":
        """What examples are drawn from: itself, or a few of its records if it cannot rank them all."""

    def exists(self, things: Things) -> bool: ...

    def run(self, query: Query, limit: int | None) -> Result: ...

    def native(self, query: Query) -> str:
        """The query in the source's own language."""
