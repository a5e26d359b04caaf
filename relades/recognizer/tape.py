"""What stands right of the pointer.

Left of the pointer every item is decided. On the right, words are still unread: a rule that takes
one reading of a word leaves the others to a path that passes the rule by.
"""

from collections.abc import Hashable, Sequence

from ..lexicon.scanner import Sentence
from ..tree import Item, Items
from .index import Index, Look

Results = list[tuple[Item, "Rest"]]
"""The nodes that a section returns, each with what is left after it."""

Upcoming = list[tuple[Item, "Rest", int]]
"""Each item that may come next, what is left after it, and its bit if it was unread."""


class Rest:
    """Decided items, then the tokens from `at` on. A tape has one of each, so they compare by identity.

    `spent` has a bit for each reading of token `at` that another path has taken. `results` has those of
    the sections that have been run from here, or None for one that is still running.
    """

    __slots__ = ("ahead", "at", "look", "results", "spent", "upcoming")

    def __init__(self, ahead: Items, at: int, spent: int, look: Look) -> None:
        self.ahead, self.at, self.spent, self.look = ahead, at, spent, look
        self.results: dict[str, Results | None] = {}
        self.upcoming: Upcoming | None = None


class Tape:
    """A sentence as one run reads it."""

    __slots__ = ("_index", "_rests", "looks", "readings")

    def __init__(self, sentence: Sentence, index: Index) -> None:
        self.readings = (*sentence.readings, ())
        self.looks = index.looks(self.readings)
        self._index = index
        self._rests: dict[Hashable, Rest] = {}

    def at(self, at: int) -> Rest:
        """The tokens from one on, all unread."""
        if (rest := self._rests.get(at)) is None:
            rest = self._rests[at] = Rest((), at, 0, self.looks[at])
        return rest

    def rest(self, ahead: Items, at: int, spent: int) -> Rest:
        if not ahead and not spent:
            return self.at(at)
        if (rest := self._rests.get((ahead, at, spent))) is None:
            first = ahead[:1] or [word for n, word in enumerate(self.readings[at]) if not spent >> n & 1]
            rest = self._rests[ahead, at, spent] = Rest(ahead, at, spent, self._index.look(first))
        return rest

    def release(self) -> None:
        """Forgets the sections' results. They refer back to their rests, and would wait for the collector."""
        for rest in self._rests.values():
            rest.results.clear()

    def upcoming(self, rest: Rest) -> Upcoming:
        if rest.upcoming is None:
            if rest.ahead:
                rest.upcoming = [(rest.ahead[0], self.rest(rest.ahead[1:], rest.at, rest.spent), 0)]
            else:
                words = enumerate(self.readings[rest.at])
                rest.upcoming = [(w, self.at(w.stop), 1 << n) for n, w in words if not rest.spent >> n & 1]
        return rest.upcoming

    def passed_by(self, ahead: Items, at: int, spent: int, taken: Sequence[tuple[int, ...]]) -> list[Rest]:
        """The readings of the unread words that none of the `taken` sequences covers."""
        if not all(taken):
            return []
        readings = self.readings[at]
        tails: dict[int, list[tuple[int, ...]]] = {}
        for sequence in taken:
            tails.setdefault(sequence[0], []).append(sequence[1:])
        used = spent | sum(tails)
        others = [] if used == (1 << len(readings)) - 1 else [self.rest(ahead, at, used)]
        for bit, its in tails.items():
            word = readings[bit.bit_length() - 1]
            others += self.passed_by((*ahead, word), word.stop, 0, its)
        return others
