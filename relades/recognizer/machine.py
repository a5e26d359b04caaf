"""The machine: runs a program over a sentence, along every path.

Two things keep the work polynomial where the P-markers are exponentially many. A section is run
once for each place at which it is entered. Paths that differ only in the inside of their last
node go on as one, with that node packed.
"""

from collections.abc import Hashable, Iterator
from itertools import product
from os.path import basename
from typing import NamedTuple

from ..errors import LimitError
from ..lexicon.scanner import MAX_TOKENS, Sentence
from ..rulebook.program import REJECT, RETURN, Program, Rule
from ..tree import Item, Items, Packed, Word, is_bare, node_of
from .conditions import Matched
from .index import Index
from .loops import PATIENCE, loop_error, watched
from .moves import Effect, Move, Test
from .paths import Observer, Path, Waiting, merged, wait
from .tape import Rest, Results, Tape
from .transformations import Values

MAX_STEPS = 200_000
MAX_DEPTH = 100  # sections entered and not yet returned from

# Other work counts as steps too, so that their limit bounds both time and memory.
_ITEMS_A_STEP = 64  # of the items that a new path or a packed node holds
_FREE_MATCHES = 4  # if a pattern has matched in more ways, each item that is tried after them counts

_STRIDE = range(1, 1000)  # sure moves are counted in strides
_NOWHERE = MAX_TOKENS + 1

Match = tuple[Matched, Rest, tuple[int, ...]]
"""Part of a pattern, matched: its items, what is left, and the bits of the unread readings that it took."""


class Recognition(NamedTuple):
    """The accepted nodes, which may be packed; and the first token that no path got past."""

    sentence: Sentence
    accepted: Items
    furthest: int


class Machine:
    """A program made ready to run. One machine serves any number of sentences."""

    def __init__(self, program: Program) -> None:
        self.program = program
        self.index = Index(program)

    def run(self, sentence: Sentence) -> Recognition:
        run = Run(self, sentence)
        recognition = run.recognize()
        run.tape.release()
        return recognition


class Run:
    """The machine at work on one sentence."""

    def __init__(self, machine: Machine, sentence: Sentence, observer: Observer | None = None) -> None:
        self.program, self.index, self.sentence = machine.program, machine.index, sentence
        self.observer = observer
        self.tape = Tape(sentence, machine.index)
        self.entered: list[tuple[str, Rest, Rule]] = []  # each running section, and the rule that entered it
        self.steps = 0
        self.furthest = 0

    def recognize(self) -> Recognition:
        try:
            results = self.explore(0, self.tape.at(0))
        except RecursionError:
            raise LimitError("The sentence is nested too deeply.") from None
        return Recognition(self.sentence, tuple([item for item, _ in results]), self.furthest)

    def spend(self, steps: int, rule: Rule) -> None:
        self.steps += steps
        if self.steps > MAX_STEPS:
            raise _too_long(rule)

    def explore(self, position: int, rest: Rest) -> Results:
        """Runs every path from a rule on, and gives the nodes that they return or accept.

        Those that have read least go first, so that equal ones meet while they wait.
        """
        results: dict[Hashable, tuple[Item, Rest]] = {}
        waiting: Waiting = {}
        horizon = _NOWHERE  # the least that a waiting path has read
        path: Path = (position, (), rest, 0, None)
        if self.observer:
            self.observer.starting(path)
        while True:
            going = []
            for new in self.step(path, horizon):
                if new[0] < 0:
                    self.end(new, results)
                else:
                    going.append(new)
            while going:
                path = going.pop()
                if path[2].at < horizon:
                    if not going:
                        break  # it is next in any case
                    horizon = path[2].at
                wait(path, waiting, self.observer)
            else:
                if not waiting:
                    return list(results.values())
                _, path = (paths := waiting[horizon]).popitem()
                if not paths:
                    del waiting[horizon]
                    horizon = min(waiting) if waiting else _NOWHERE

    def end(self, path: Path, results: dict[Hashable, tuple[Item, Rest]]) -> None:
        """Keeps what a path returns or accepts. Outside any section, to return is to accept."""
        position, left, rest, _, _ = path
        item = None
        if position == RETURN and self.entered:
            item = left[0] if len(left) == 1 else None
        elif position != REJECT and rest.at == len(self.sentence.tokens):
            items = left + rest.ahead
            if len(items) == 1 and not (type(items[0]) is Word and is_bare(items[0])):
                item, rest = items[0], self.tape.at(rest.at)
        if item:
            twin = results.get(key := (item if type(item) is Word else item.shape, rest))
            if twin and type(twin[0]) is Packed:
                self.steps += len(twin[0].children) // _ITEMS_A_STEP
            results[key] = (merged(twin[0], item) if twin else item, rest)
        if self.observer:
            self.observer.ended(path, item)

    def enter(self, section: str, rest: Rest, items: Matched, rule: Rule) -> Results:
        known = rest.results.get(section)
        if self.observer:
            self.observer.entering(section, items, rule, known)
        if known is not None:
            return known
        if section in rest.results:
            first = [entry[:2] for entry in self.entered].index((section, rest))
            callers = [caller for _, _, caller in self.entered[first + 1 :]]
            remedy = "Take an item before entering the section again, or repeat with a goto instead."
            raise loop_error([*callers, rule], f"by entering <{section}> within itself", remedy)
        if len(self.entered) >= MAX_DEPTH:
            raise LimitError(f"The sentence is nested deeper than the limit of {MAX_DEPTH} sections.")
        self.entered.append((section, rest, rule))
        rest.results[section] = None
        found = rest.results[section] = self.explore(self.program.sections[section], rest)
        self.entered.pop()
        if self.observer:
            self.observer.left(rule, found)
        return found

    def step(self, path: Path, horizon: int) -> list[Path]:
        """The paths that come of the first rule to apply; none if control falls off the end.

        Short of the `horizon` a path meets no other, and so it goes straight on while its moves are sure.
        """
        position, left, rest, idle, _ = path
        look, at, tape = rest.look, rest.at, self.tape
        shape = left[-1].shape if left else None
        if self.observer:
            self.observer.trying(path)
            horizon = 0  # so that it is told of each move
        if idle > PATIENCE:  # it may be in a loop, and only moves that are tried in full are watched
            return self.branch(self.index.learn(look, position, left).moves, path)
        for steps in _STRIDE:
            try:
                choice, depth = look.trie[position][shape], -1
                while choice.deeper is not None:
                    depth -= 1
                    choice = choice.deeper[left[depth].shape if -depth <= len(left) else None]
            except KeyError:
                choice = self.index.learn(look, position, left)
            sure = choice.sure
            if sure is None:
                if steps == 1:
                    return self.branch(choice.moves, path)
                break
            if sure.takes:
                word = tape.readings[at][0]
                left += (word,)
                at, shape, idle = word.stop, word.shape, -steps  # idle + steps counts from here
                look = tape.looks[at]
            if sure.shape is not None:
                shape = sure.shape
                left = left[sure.under] + (node_of(shape, left[sure.over]),)
            elif sure.rewrites:
                left = sure.rewritten(left)
                shape = left[-1].shape if left else None
            position = sure.goto
            if position < 0 or at >= horizon:
                break
        self.steps += steps
        if self.steps > MAX_STEPS:
            raise _too_long(self.program.rules[path[0]])
        if at > rest.at:
            rest, self.furthest = tape.at(at), max(at, self.furthest)
        new = (position, left, rest, idle + steps, None)
        if sure is None:
            return self.branch(choice.moves, new)
        if self.observer:
            matched = (path[1][len(path[1]) - sure.rule.pointer :] + tape.readings[path[2].at])[: sure.size]
            self.observer.applied(sure.rule, [matched], [new])
        return [new]

    def branch(self, moves: tuple[Move, ...], path: Path) -> list[Path]:
        """The same for moves that are not sure: their left sides fit, and the rest is still to be tried."""
        _, left, rest, _, _ = path
        self.steps += len(moves)
        for move in moves:
            if (kept := len(left) - move.pointer) >= 0:
                matches: list[Match] = [(left[kept:], rest, ())]
            else:
                matches, kept = [((None,) * -kept + left, rest, ())], 0
            for test in move.tests:
                if not (matches := self.extend(matches, test)):
                    break
            else:
                if paths := self.apply(move, matches, left[:kept], path):
                    return paths
        if self.observer:
            self.observer.fell()
        return []

    def extend(self, matches: list[Match], test: Test) -> list[Match]:
        """The ways in which matches go on over one more element."""
        longer: list[Match] = []
        for items, rest, chosen in matches:
            if section := test.section:
                if section not in rest.look.sections:
                    continue
                results = self.enter(section, rest, items, test.rule)
                for item, after in results:
                    if test[item.shape]:
                        longer.append((items + (item,), after, chosen))
                if len(matches) > _FREE_MATCHES:
                    self.spend(len(results), test.rule)
            elif not (upcoming := rest.upcoming or self.tape.upcoming(rest)):
                if test.element.edge != (test.element.peek == "!"):
                    longer.append((items + (None,) * test.element.numbered, rest, chosen))
            elif peek := test.element.peek:
                if any(test[item.shape] for item, _, _ in upcoming) == (peek == "&"):
                    longer.append((items, rest, chosen))
            else:
                for item, after, bit in upcoming:
                    if test[item.shape]:
                        bits = chosen + (bit,) if bit and test.deciding else chosen
                        longer.append((items + (item,), after, bits))
                if len(matches) > _FREE_MATCHES:
                    self.spend(len(upcoming), test.rule)
        return longer

    def apply(self, move: Move, matches: list[Match], kept: Items, path: Path) -> list[Path]:
        """A path for each way in which a rule applies, and then those that pass it by."""
        _, left, start, idle, watch = path
        effect = move.effect
        paths: list[Path] = []
        matched: list[Matched] = []
        taken = []
        done: dict[Hashable, bool] | None = {} if effect.repeats and len(matches) > 1 else None
        for items, rest, chosen in matches:
            if move.condition and not move.allows(items):
                continue
            if done is not None and (key := (rest, effect.seen(items))) in done:
                taken += [chosen] * done[key]
                continue
            count = len(paths)
            for values in self.analyses(effect, items) if effect.opened else (items,):
                for work in effect.work:
                    values += (work(values),)
                before = kept + effect.before(values)
                if effect.lands and rest.at > start.at:  # the usual case, kept short
                    paths.append((effect.goto, before, rest, 0, None))
                    if rest.at > self.furthest:
                        self.furthest = rest.at
                else:
                    paths += self.moved(effect, before, effect.after(values), rest, path)
            if self.observer:
                matched += [items] * (len(paths) - count)
            if done is not None:
                done[key] = len(paths) > count
            if len(paths) > count:
                taken.append(chosen)
        if not paths:
            return paths
        rule = effect.rule
        others = [start] if rule.choice else self.tape.passed_by(start.ahead, start.at, start.spent, taken)
        for other in others:
            paths.append((rule.next, left, other, idle, watch))
        self.spend(len(paths) * (1 + len(left) // _ITEMS_A_STEP), rule)
        if self.observer:
            self.observer.applied(rule, matched, paths)
        return paths

    def analyses(self, effect: Effect, items: Matched) -> Iterator[Values]:
        """The matched items, once for each analysis of the packed items that a rule opens."""
        choices = [
            it.children if type(it) is Packed and n in effect.opened else [it] for n, it in enumerate(items)
        ]
        for values in product(*choices):
            self.spend(1, effect.rule)
            yield values

    def moved(self, effect: Effect, left: Items, after: Items, rest: Rest, path: Path) -> list[Path]:
        """The paths once the pointer, between `left` and `after`, has gone back and then on by the stars."""
        if (stay := len(left) - effect.backs) < 0:
            return []
        both, pointer = left + after, stay + effect.stars
        if ahead := both[pointer:]:
            rest = self.tape.rest(ahead + rest.ahead, rest.at, rest.spent)
            self.spend(len(rest.ahead) // _ITEMS_A_STEP, effect.rule)
        sides = [(both[:pointer], rest)]
        for _ in range(pointer - len(both)):
            sides = [(left + (it,), more) for left, rest in sides for it, more, _ in self.tape.upcoming(rest)]
            self.spend(len(sides), effect.rule)
        return [self.advanced(path, effect.rule, left, rest) for left, rest in sides]

    def advanced(self, path: Path, rule: Rule, left: Items, rest: Rest) -> Path:
        _, _, start, idle, watch = path
        if rest.at > start.at:
            self.furthest = max(self.furthest, rest.at)
            return rule.goto, left, rest, 0, None
        if idle > PATIENCE:
            now = (rule.goto, [item.shape for item in left], [item.shape for item in rest.ahead], rest.spent)
            swollen = len(left) + len(rest.ahead) > 4 * len(self.sentence.tokens) + 50
            watch = watched(watch, idle, rule, now, swollen)
        return rule.goto, left, rest, idle + 1, watch


def _too_long(rule: Rule) -> LimitError:
    return LimitError(
        f"The sentence takes more than the limit of {MAX_STEPS:,} steps. "
        f"It had come to rule {rule.label} ({basename(rule.place.file)}:{rule.place.line})."
    )
