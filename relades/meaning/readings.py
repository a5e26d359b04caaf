"""Readings: what a part of a P-marker may mean, with what speaks against each meaning."""

from collections.abc import Iterable, Sequence
from itertools import product
from typing import NamedTuple, Protocol, TypeVar

from ..base.decisions import Stage
from ..base.frozen import Frozen
from ..mentions.doubts import Doubts, Options
from ..mentions.runs import Scanned, Text
from ..query.algebra import Condition, Is, Query
from ..syntax.tree import Node, Word
from .meanings import Meaning

T = TypeVar("T")

Conditions = tuple[Condition, ...]
Row = tuple[Conditions, Doubts]
"""What some words with no preposition say of a thing, each in a role of its own."""


class Dropped(NamedTuple):
    """A reading that lost, with its doubts and those of the reading that it lost to."""

    meaning: Meaning
    stage: Stage
    doubts: Doubts
    winner_doubts: Doubts


class Reading(Frozen, ignoring=("origin",)):
    """A meaning, its doubts, and the rivals of its parts that have been dropped already."""

    meaning: Meaning
    doubts: Doubts = ()
    dropped: tuple[Dropped, ...] = ()
    origin: "tuple[Node, tuple[Reading | Word, ...]] | None" = None  # the node, and its children as read


class Judge(Protocol):
    """Whoever chooses among what the interpreter proposes."""

    def spend(self, trials: int) -> None:
        """Counts work on the question, and raises `LimitError` once it is too much."""

    def checked(self, doubts: Doubts) -> Doubts | None:
        """The doubts that hold, once each `only_if` is looked up. None if one rules the reading out."""

    def best(self, options: Iterable[tuple[T, Doubts]]) -> list[tuple[T, Doubts]]:
        """The options that least speaks against."""

    def sift(self, rivals: Sequence[Reading]) -> list[Reading]:
        """The best of readings that can stand in each other's place. They keep a record of the others."""

    def rows(self, context: "Context", type_name: str, text: Text, loosely: bool) -> list[Row]:
        """The likeliest roles for some search words. If `loosely`, each may stand in any field."""

    def row_for_topic(self, context: "Context", type_name: str, text: Text, topic: Row) -> list[Row]:
        """A row of the same words as a topic, if the data has far more of that."""


class Last(Frozen):
    """The last answer of a conversation: its query, and the things listed so far."""

    query: Query
    listed: tuple[Is, ...] = ()


class Context:
    """What the reading of one sentence draws on. Its words are only reached through `mentions`."""

    def __init__(self, scanned: Scanned, judge: Judge, year: int, last: Last | None) -> None:
        self.scanned, self.judge, self.year, self.last = scanned, judge, year, last
        self.domain, self.lexicon, self.memory = scanned.domain, scanned.lexicon, scanned.memory
        self.habits = scanned.domain.habits


def together(context: Context, choices: Iterable[Iterable[tuple[T, Doubts]]]) -> Options[tuple[T, ...]]:
    """The best option for each of several parts, in every combination of those that tie."""
    for chosen in product(*map(context.judge.best, choices)):
        yield tuple(option for option, _ in chosen), sum((doubts for _, doubts in chosen), ())
