"""Doubts: what speaks against a reading, or for it. Each has a name, and only `resolve` knows its weight."""

from collections.abc import Iterator
from typing import NamedTuple, TypeVar

from ..query.algebra import Things
from ..query.domain import Degree
from ..query.fit import Fit

T = TypeVar("T")


class Exist(NamedTuple):
    """That the data has some things; or with `expected` false, that it has none."""

    things: Things
    expected: bool = True


class Lacking(NamedTuple):
    """That the source lacks a capability."""

    capability: str


class Doubt(NamedTuple):
    """`name` is an entry of data/weights.toml, and `about` fills the gaps in that entry's message."""

    name: str
    about: tuple[str, ...] = ()
    fit: Fit | None = None  # if it is the data's word on a name or topic
    degree: Degree | None = None  # in place of the entry's weight, as a domain gives one to a sense
    only_if: Exist | Lacking | None = None  # the resolver finds out whether this holds


Doubts = tuple[Doubt, ...]
Options = Iterator[tuple[T, Doubts]]


def doubt(name: str, *about: str, only_if: Exist | Lacking | None = None) -> Doubts:
    return (Doubt(name, about, None, None, only_if),)


def doubted(options: "Options[T] | list[tuple[T, Doubts]]", more: Doubts) -> Options[T]:
    """The options, each with some more doubts."""
    return ((option, doubts + more) for option, doubts in options) if more else iter(options)


def fits(doubts: Doubts) -> list[Fit]:
    """How well the data bears out each name and topic of a reading."""
    return [doubt.fit for doubt in doubts if doubt.fit]


def is_unknown(doubts: Doubts) -> bool:
    """Whether a reading has a name or topic that the data lacks."""
    return Fit.UNKNOWN in fits(doubts)


def fits_at_least(doubts: Doubts, worst: Fit) -> bool:
    return all(fit <= worst for fit in fits(doubts))


def has(doubts: Doubts, kind: Doubts) -> bool:
    return any(doubt.name == kind[0].name for doubt in doubts)
