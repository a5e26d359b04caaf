"""Finds the rules that may apply, by the next item and by the items left of the pointer.

A set of rules is a number with a bit for each position. The sets are narrowed when a configuration is
first met, and the outcome is kept in a trie: by the next item, the position, then each shape leftwards.
"""

from bisect import bisect
from collections.abc import Iterator, Sequence

from ..rulebook.program import ANY, BARRED, NEXT, QUOTE, Program
from ..tree import Item, Items, Shape, Word
from .effects import END, START
from .moves import Move, State

MAX_ENTRIES = 50_000  # then all that was learnt is forgotten

Trie = dict[Shape, "Choice"]
"""By the shape of the next item leftwards, or of START."""


class Choice:
    """The `states` of the rules that may apply, in order; or else a `deeper` trie, for the item at `depth`.

    The first rule is `sure` if it asks no more than the index has tested, and either stays where it is or
    shifts a word that has a lone reading. This is then its state once it has matched.
    """

    __slots__ = ("deeper", "depth", "states", "sure")

    def __init__(self, states: tuple[State, ...] = (), sure: State | None = None, depth: int = 0) -> None:
        self.states, self.sure, self.depth = states, sure, depth
        self.deeper: Trie = {}


UNKNOWN = Choice(depth=-1)
"""Stands for a choice that is still to be learnt."""


def _sure(state: State, lone: bool) -> State | None:
    move, rule = state.move, state.move.rule
    if rule.choice or rule.right[1:] or any(element.section for element in rule.right):
        return None
    if state.complete:
        return state if not state.rejects and (state.effect.stays or (lone and state.effect.shifts)) else None
    plain = lone and not (rule.condition or rule.node or rule.actions)
    return State(move, 1) if plain and move.effect().shifts else None


class Look:
    """The `rules` that may apply before items of some `shapes`, and the `sections` that may begin there.

    It is `lone` if the item is an unread word's one reading. Looks that differ only in their shapes share
    one `trie`, which goes by position first.
    """

    __slots__ = ("lone", "rules", "sections", "shapes", "trie")

    def __init__(
        self, shapes: tuple[Shape, ...], lone: bool, rules: int, sections: set[str], trie: dict[int, Trie]
    ) -> None:
        self.shapes, self.lone = shapes or (END.shape,), lone
        self.rules, self.sections, self.trie = rules, sections, trie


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
        self._sections = sorted(
            (program.sections[name], name, int(openers, 16), int(callers, 16))
            for name, (openers, callers) in digest.sections.items()
        )
        self._openers = sum(openers for _, _, openers, _ in self._sections)
        self._starts = sum(1 << start for start in {*program.sections.values(), len(program.rules)})
        self._forget()

    def _forget(self) -> None:
        self._entries = 0
        self._askers: dict[Shape, dict[int, int]] = {}
        self._lone: dict[Shape, Look] = {}
        self._mixed: dict[tuple[Shape, ...], Look] = {}
        self._alike: dict[tuple[int, int, bool], tuple[int, set[str], dict[int, Trie]]] = {}
        self._tries: dict[tuple[int, bool], Trie] = {}
        self._moves: dict[int, Move] = {}

    def _count(self) -> None:
        self._entries += 1
        if self._entries > MAX_ENTRIES:
            self._forget()

    def looks(self, tokens: Sequence[Sequence[Word]]) -> list[Look]:
        """A look for each token, given its readings, and one for the end."""
        lone = self._lone
        try:
            looks = [lone[word.shape] for (word,) in tokens]
        except (KeyError, ValueError):  # some word is new, or has several readings
            looks = [self.look(words) if len(words) != 1 else self._look_alone(words[0]) for words in tokens]
        looks.append(self._mixed.get(()) or self.look(()))
        return looks

    def look(self, items: Sequence[Item]) -> Look:
        """The look of a place where one of these items comes next; with none, of the end."""
        shapes = tuple([item.shape for item in items])
        if (look := self._mixed.get(shapes)) is None:
            look = self._mixed[shapes] = self._new_look(shapes, lone=False)
        return look

    def _look_alone(self, word: Word) -> Look:
        if (look := self._lone.get(word.shape)) is None:
            look = self._lone[word.shape] = self._new_look((word.shape,), lone=True)
        return look

    def _new_look(self, shapes: tuple[Shape, ...], lone: bool) -> Look:
        self._count()
        taking = barred = 0
        for askers in map(self._fitted, shapes or [END.shape]):
            taking |= askers.get(NEXT, 0)
            barred |= askers.get(BARRED, 0)
        if (shared := self._alike.get((taking, barred, lone))) is None:
            rules, sections = self._with_callers(taking, ~barred)
            shared = self._alike[taking, barred, lone] = (rules | self._free) & ~barred, sections, {}
        return Look(shapes, lone, *shared)

    def _with_callers(self, taking: int, allowed: int) -> tuple[int, set[str]]:
        """The rules that can take an item, or begin with a section that can; and those sections."""
        taking, sections = taking & allowed, set(self.program.digest.optional)
        unseen = self._openers  # of the sections that are not yet known to begin here
        while opening := taking & unseen:
            _, name, openers, callers = self._sections[bisect(self._sections, (opening.bit_length(),)) - 1]
            taking, unseen = taking | callers & allowed, unseen ^ openers
            sections.add(name)
        return taking, sections

    def _fitted(self, shape: Shape) -> dict[int, int]:
        """For each place, the rules that an item fits there."""
        if (askers := self._askers.get(shape)) is None:
            askers, features = {}, shape.features
            symbols = [shape.label, QUOTE + shape.literal] if shape.literal else [shape.label]
            for symbol in symbols if shape is END.shape else [ANY, *symbols]:
                for present, absent, place, positions in self.program.digest.options.get(symbol, ()):
                    if features.issuperset(present) and features.isdisjoint(absent):
                        for position in positions:
                            askers[place] = askers.get(place, 0) | 1 << position
            self._askers[shape] = askers
        return askers

    def choose(self, look: Look, position: int, left: Items) -> Choice:
        """The rules from a position to the end of its section that may apply. The trie then leads to them."""
        if (trie := look.trie.get(position)) is None:
            key = self._rules(look, position), look.lone
            trie = look.trie[position] = self._tries.setdefault(key, {})
        for item in (*reversed(left[-len(self._within) :]), START):
            if (choice := trie.get(item.shape)) is None:
                break
            if not choice.depth:
                return choice
            trie = choice.deeper
        return self._learn(look, position, left)

    def _rules(self, look: Look, position: int) -> int:
        later = self._starts >> position + 1
        return look.rules & (later ^ later - 1) << position

    def _learn(self, look: Look, position: int, left: Items) -> Choice:
        self._count()
        rules, trie = self._rules(look, position), look.trie[position]
        for depth, item in enumerate(reversed(left), 1):
            rules &= self._within[depth - 1] | self._fitted(item.shape).get(depth, 0)
            if depth >= len(self._within) or not rules & ~self._within[depth]:
                choice = trie[item.shape] = self._choice(rules, look, left)
                return choice
            trie = trie.setdefault(item.shape, Choice(depth=-depth - 1)).deeper
        choice = trie[START.shape] = self._choice(rules & self._needing[len(left)], look, left)
        return choice

    def _choice(self, rules: int, look: Look, left: Items) -> Choice:
        states: list[State] = []
        for position in _members(rules):
            if state := self.move(position).state(0, left):
                if not states and (sure := _sure(state, look.lone)):
                    return Choice((state,), sure)
                states.append(state)
        return Choice(tuple(states))

    def follow(self, state: State, left: Items, item: Item) -> State | None:
        """The state after one more item. What states learn is forgotten with all else."""
        self._count()
        return state.learn(left, item)

    def move(self, position: int) -> Move:
        if (move := self._moves.get(position)) is None:
            move = self._moves[position] = Move(self.program.rules[position], self.program.percolating)
        return move
