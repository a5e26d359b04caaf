"""Finds the rules that may apply, by the next item and by the items left of the pointer.

A set of rules is a number with a bit for each position. The sets are narrowed when a configuration is
first met, and the outcome is kept in a trie: by the next item, the position, then each shape leftwards.
"""

from collections.abc import Iterable, Iterator, Sequence

from ..rulebook.program import ANY, BARRED, EDGE, NEXT, QUOTE, Program
from ..tree import Item, Items, Shape, Word
from .moves import Move

MAX_ENTRIES = 50_000  # then all that was learnt is forgotten

Trie = dict[Shape | None, "Choice"]
"""By the shape of the next item leftwards. None stands for the start."""


class Choice:
    """The `moves` that may apply to a configuration, in order; or else a trie, for one item `deeper`.

    The first one's effect is `sure` if it is settled, and takes no word unless that has a `lone` reading.
    """

    __slots__ = ("deeper", "moves", "sure")

    def __init__(self, moves: tuple[Move, ...], lone: bool, deeper: Trie | None = None) -> None:
        self.moves, self.deeper = moves, deeper
        effect = moves[0].effect if moves and moves[0].settled else None
        self.sure = effect if effect and (lone or not effect.takes) else None


class Look:
    """The `rules` that may apply before some next item, and the `sections` that may begin there.

    It is `lone` if the item is an unread word's one reading.
    """

    __slots__ = ("lone", "rules", "sections", "trie")

    def __init__(self, rules: int, sections: set[str], lone: bool) -> None:
        self.rules, self.sections, self.lone = rules, sections, lone
        self.trie: dict[int, Trie] = {}  # by position


def _members(rules: int) -> Iterator[int]:
    while rules:
        yield (rules & -rules).bit_length() - 1
        rules &= rules - 1


class Index:
    """It tests all of a pattern's left side. What it says of the right side is still to be matched."""

    def __init__(self, program: Program) -> None:
        self.program, digest = program, program.digest
        self._free = int(digest.free, 16)
        self._within = [int(rules, 16) for rules in digest.within]
        self._needing = [int(rules, 16) for rules in digest.needing]
        self._sections = [(name, int(a, 16), int(b, 16)) for name, (a, b) in digest.sections.items()]
        self._starts = sum(1 << start for start in {*program.sections.values(), len(program.rules)})
        self._forget()

    def _forget(self) -> None:
        self._entries = 0
        self._askers: dict[tuple[str, frozenset[str]], dict[int, int]] = {}
        self._lone: dict[Shape, Look] = {}
        self._mixed: dict[tuple[Shape, ...], Look] = {}
        self._looks: dict[tuple[int, int, bool], Look] = {}
        self._tries: dict[tuple[int, int, bool], Trie] = {}
        self._choices: dict[tuple[int, bool], Choice] = {}
        self._moves: dict[int, Move] = {}

    def _count(self) -> None:
        self._entries += 1
        if self._entries > MAX_ENTRIES:
            self._forget()

    def looks(self, tokens: Iterable[Sequence[Word]]) -> list[Look]:
        """A look for each token, given its readings."""
        known = self._lone.get
        return [
            (known(words[0].shape) or self._look_alone(words[0])) if len(words) == 1 else self.look(words)
            for words in tokens
        ]

    def look(self, items: Sequence[Item]) -> Look:
        """The look of a place where one of these items comes next; with none, of the end."""
        shapes = tuple([item.shape for item in items])
        if (look := self._mixed.get(shapes)) is None:
            look = self._mixed[shapes] = self._new_look(shapes, lone=False)
        return look

    def _look_alone(self, word: Word) -> Look:
        look = self._lone[word.shape] = self._new_look([word.shape], lone=True)
        return look

    def _new_look(self, shapes: Sequence[Shape], lone: bool) -> Look:
        self._count()
        taking = barred = 0
        fitted = [askers for shape in shapes for askers in self._fitted(shape)]
        for askers in fitted if shapes else [self._asking(EDGE, frozenset())]:
            taking |= askers.get(NEXT, 0)
            barred |= askers.get(BARRED, 0)
        if (look := self._looks.get((taking, barred, lone))) is None:
            rules, sections = self._with_callers(taking, ~barred)
            look = self._looks[taking, barred, lone] = Look((rules | self._free) & ~barred, sections, lone)
        return look

    def _with_callers(self, taking: int, allowed: int) -> tuple[int, set[str]]:
        """The rules that can take an item, or begin with a section that can; and those sections."""
        taking, before = taking & allowed, 0
        sections = set(self.program.digest.optional)
        while taking != before:
            before = taking
            for name, openers, callers in self._sections:
                if taking & openers:
                    taking |= callers & allowed
                    sections.add(name)
        return taking, sections

    def _fitted(self, shape: Shape) -> list[dict[int, int]]:
        """For each way of naming an item, and each place, the rules that it fits there."""
        symbols = [ANY, shape.label] if shape.literal is None else [ANY, shape.label, QUOTE + shape.literal]
        named = self.program.digest.options
        return [self._asking(symbol, shape.features) for symbol in symbols if symbol in named]

    def _asking(self, symbol: str, features: frozenset[str]) -> dict[int, int]:
        if (askers := self._askers.get((symbol, features))) is None:
            askers = {}
            for present, absent, place, positions in self.program.digest.options.get(symbol, ()):
                if features.issuperset(present) and features.isdisjoint(absent):
                    for position in positions:
                        askers[place] = askers.get(place, 0) | 1 << position
            self._askers[symbol, features] = askers
        return askers

    def learn(self, look: Look, position: int, left: Items) -> Choice:
        """The rules from a position to the end of its section that may apply. The trie then leads to them."""
        self._count()
        later = self._starts >> position + 1
        rules = look.rules & (later ^ later - 1) << position
        trie = look.trie[position] = self._tries.setdefault((rules, 0, look.lone), {})
        for depth, item in enumerate(reversed(left), 1):
            fitting = self._within[depth - 1]
            for askers in self._fitted(item.shape):
                fitting |= askers.get(depth, 0)
            rules &= fitting
            if depth >= len(self._within) or not rules & ~self._within[depth]:
                choice = trie[item.shape] = self._choice(rules, look.lone)
                return choice
            deeper = self._tries.setdefault((rules, depth, look.lone), {})
            trie[item.shape], trie = Choice((), look.lone, deeper), deeper
        choice = trie[None] = self._choice(rules & self._needing[len(left)], look.lone)
        return choice

    def _choice(self, rules: int, lone: bool) -> Choice:
        if (choice := self._choices.get((rules, lone))) is None:
            choice = self._choices[rules, lone] = Choice(tuple(map(self.move, _members(rules))), lone)
        return choice

    def move(self, position: int) -> Move:
        if (move := self._moves.get(position)) is None:
            move = self._moves[position] = Move(self.program.rules[position], self.program.percolating)
        return move
