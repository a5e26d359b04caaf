"""Weighing the doubts against readings."""

from collections.abc import Iterable
from itertools import product
from typing import TypeVar

from ..query.fit import Fit
from .frames import NOUN_AS_TEXT
from .readings import Doubts, Options

T = TypeVar("T")


def weight(doubts: Doubts) -> int:
    return sum(doubt.weight for doubt in doubts if not doubt.yields)


def is_unknown(doubts: Doubts) -> bool:
    """Whether a reading has a name or topic that the data lacks."""
    return any(doubt.stage == "database" and doubt.weight == Fit.UNKNOWN for doubt in doubts)


def is_whole(doubts: Doubts, most: Fit = Fit.WHOLE) -> bool:
    return all(doubt.weight <= most for doubt in doubts if doubt.stage == "database")


def swallows_the_frame(doubts: Doubts) -> bool:
    """With no preposition to mark it as a topic, an unknown phrase may hold words that ask for something."""
    return any(doubt.idle and doubt.weight > NOUN_AS_TEXT for doubt in doubts)


def best(options: Iterable[tuple[T, Doubts]]) -> list[tuple[T, Doubts]]:
    found = list(options)
    least = min((weight(doubts) for _, doubts in found), default=0)
    return [option for option in found if weight(option[1]) == least]


def together(choices: Iterable[Iterable[tuple[T, Doubts]]]) -> Options[tuple[T, ...]]:
    """The best option for each of several parts, in every combination of those that tie."""
    for chosen in product(*map(best, choices)):
        yield tuple(option for option, _ in chosen), sum((doubts for _, doubts in chosen), ())
