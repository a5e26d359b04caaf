"""What stands right of the pointer.

Left of the pointer every item is decided. On the right, words are still unread: a rule that takes
one reading of a word leaves the others to a path that passes the rule by.
"""

from collections.abc import Collection, Hashable, Sequence

from ..lexicon.scanner import Sentence
from ..tree import Item, Items, Word
from .effects import END
from .index import Index, Look

Results = Collection[tuple[Item, "Rest"]]
"""The nodes that a section returns, or the items that may come next, each with what is left after it."""


class Rest:
    """Decided items, then the tokens from `at` on. A tape has one of each, so they compare by identity.

    `spent` has a bit for each reading of token `at` that another path has taken. `results` has those of
    the sections that have been run from here, or None for one that is still running; and the `WORDS`.
    """

    __slots__ = ("ahead", "at", "look", "results", "spent")

    def __init__(self, ahead: Items, at: int, spent: int, look: Look) -> None:
        self.ahead, self.at, self.spent, self.look = ahead, at, spent, look
        self.results: dict[str, Results | None] = {}


class Tape:
    """A sentence as one run reads it."""

    __slots__ = ("_index", "_rests", "looks", "readings")

    def __init__(self, sentence: Sentence, index: Index) -> None:
        self.readings = (*sentence.readings, ())
        self.looks = index.looks(sentence.readings)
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

    def upcoming(self, rest: Rest) -> Results:
        if rest.ahead:
            return [(rest.ahead[0], self.rest(rest.ahead[1:], rest.at, rest.spent))]
        words = enumerate(self.readings[rest.at])
        return [(word, self.at(word.stop)) for n, word in words if not rest.spent >> n & 1] or [(END, rest)]

    def passed_by(self, ahead: Items, at: int, spent: int, taken: Sequence[Items]) -> list[Rest]:
        """The readings of the unread words that none of the `taken` sequences covers."""
        readings = self.readings[at]
        tails: dict[Word, list[Items]] = {}
        for sequence in taken:
            if not sequence or not isinstance(word := sequence[0], Word):  # nothing was read, or the end
                return []
            tails.setdefault(word, []).append(sequence[1:])
            spent |= 1 << readings.index(word)
        others = [] if spent == (1 << len(readings)) - 1 else [self.rest(ahead, at, spent)]
        for word, its in tails.items():
            if its[0]:
                others += self.passed_by((*ahead, word), word.stop, 0, its)
        return others
