"""The machine: runs a program over a sentence, along every path.

Two things keep the work polynomial where the P-markers are exponentially many. A section is run
once for each place at which it is entered. Paths that differ only in the inside of their last
node go on as one, with that node packed.
"""

from collections.abc import Hashable, Iterable, Sequence
from os.path import basename
from typing import NamedTuple

from ...base import deadline
from ...base.errors import LimitError, ReladesError
from ..lexicon.scanner import MAX_TOKENS, Sentence
from ..rulebook.program import REJECT, RETURN, Program, Rule
from ..tree import Items, Word, is_bare, node_of
from .effects import END, START, Effect
from .index import UNKNOWN, Index
from .loops import check_for_loop, loop_error
from .moves import WORDS, Move, State
from .paths import Agenda, Match, Observer, Path, merged
from .sure_moves import make_sure_moves
from .tape import Rest, Results, Tape

MAX_STEPS = 200_000
MAX_DEPTH = 100  # sections entered and not yet returned from

_ITEMS_A_STEP = 64  # the items of a new path or a packed node count too, so that steps bound memory
_ROUND = range(32)  # paths that are tried between two looks for a loop
_NOWHERE = MAX_TOKENS + 1

Sides = tuple[Items, Rest]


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
        self.entered: list[tuple[State, Rest]] = []  # who entered each running section, and where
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

        Those that have read least go first, so that equal ones meet while they wait. Trying a path gives the
        following one, if that is next in any case.
        """
        agenda, stalled = Agenda(), 0  # rounds in which no word was read
        path: Path = (position, (), rest, None, None)
        if observer := self.observer:
            observer.starting(path)
        while True:
            deadline.check()
            start = rest
            for _ in _ROUND:
                position, left, rest, _, _ = path
                try:
                    choice = rest.look.trie[position][(left[-1] if left else START).shape]
                except KeyError:
                    choice = UNKNOWN
                if choice.depth:
                    choice = self.index.choose(rest.look, position, left)
                if (sure := choice.sure) is None or observer or stalled:
                    following = self.branch(choice.states, path, agenda)
                elif sure.returns and self.entered:
                    self.keep(left, rest, agenda)
                    following = None
                else:
                    following = self.go_straight(sure, left, rest, agenda)
                if following is not None:
                    path = following
                elif agenda.waiting:
                    path = agenda.next(rest.at)
                else:
                    return agenda.results.values()
            stalled = stalled + 1 if rest.at == start.at else 0
            if stalled.bit_count() == 1:
                check_for_loop(path, len(self.sentence.tokens))

    def go_straight(self, sure: State, left: Items, rest: Rest, agenda: Agenda) -> Path | None:
        """Short of the least that a waiting path has read, this one meets no other."""
        horizon = min(agenda.waiting) if agenda.waiting else _NOWHERE
        effect, left, at, steps = make_sure_moves(sure, left, rest, self.tape, horizon)
        self.spend(steps, effect.rule)
        if at > rest.at:
            rest = self.tape.at(at)
            self.furthest = at if at > self.furthest else self.furthest
        path = (effect.goto, left, rest, None, None)
        if effect.goto < 0:
            self.end(path, agenda)
        elif at < horizon:
            return path
        else:
            agenda.add([path], None)
        return None

    def branch(self, states: tuple[State, ...], path: Path, agenda: Agenda) -> Path | None:
        """Tries rules whose left sides fit, up to the first that applies."""
        _, left, rest, _, _ = path
        self.steps += len(states)
        if observer := self.observer:
            observer.trying(path)
        found: list[Match] = []
        for state in states:
            if state.gate is not None and not state.gate[rest.look]:
                continue
            if not state.complete:
                self.match(state, left, rest, path, found)
                if not found:
                    continue
            elif state.returns and self.entered and not observer:
                self.keep(left, rest, agenda)
                return None
            elif state.rejects and not observer:
                return None
            else:
                found.append((state.goto, left, rest, state, path))
            move, state = state.move, found[0][3]
            if not (paths := found if state.passes and not observer else self.apply(state.effect, found)):
                continue
            self.steps += len(paths) * (1 + len(left) // _ITEMS_A_STEP)
            if self.steps > MAX_STEPS:
                raise _too_long(move.rule)
            if move.choice and not observer and agenda.is_clear(rest, paths):
                self.schedule(paths, agenda)
                found = []
                continue  # as the path that passes the rule by
            if move.forks:
                paths = [*paths, *self.passing(move, found, path)]
            if state.goto >= 0 and len(paths) == 1 and not agenda.waiting:
                return paths[0]
            self.schedule(paths, agenda)
            return None
        if observer:
            observer.fell()
        return None

    def match(self, state: State, left: Items, rest: Rest, path: Path, found: list[Match]) -> None:
        """Adds to those `found` each way in which the rest of a pattern matches."""
        options = rest.results.get(state.source)
        if options is None or self.observer:
            options = self.offered(state, left, rest)
        if state.taken:
            self.spend(len(options), state.move.rule)
        for item, after in options:
            try:
                following = state.next[item.shape]
            except KeyError:
                following = self.index.follow(state, left, item)
            if following is not None and (following.gate is None or following.gate[after.look]):
                if following.complete:
                    found.append((following.goto, left + (item,), after, following, path))
                else:
                    self.match(following, left + (item,), after, path, found)

    def offered(self, state: State, left: Items, rest: Rest) -> Results:
        """The items that may come next, or the results of the section that a state asks for."""
        section, results = state.source, rest.results
        if section == WORDS:
            results[WORDS] = found = self.tape.upcoming(rest)
            return found
        if observer := self.observer:
            known = results.get(section)
            observer.entering(section, left[len(left) - state.taken :], state.move.rule, known)
            if known is not None:
                return known
        entered = self.entered
        if section in results or len(entered) >= MAX_DEPTH:
            raise self.too_deep(state, rest)
        entered.append((state, rest))
        results[section] = None
        found = results[section] = self.explore(self.program.sections[section], rest)
        entered.pop()
        if observer:
            observer.left(state.move.rule, found)
        return found

    def too_deep(self, state: State, rest: Rest) -> ReladesError:
        section, rule = state.source, state.move.rule
        if section not in rest.results:
            return _past(f"is nested deeper than the limit of {MAX_DEPTH} sections", rule)
        first = [(caller.source, start) for caller, start in self.entered].index((section, rest))
        callers = [caller.move.rule for caller, _ in self.entered[first + 1 :]]
        remedy = "Take an item before entering the section again, or repeat with a goto instead."
        return loop_error([*callers, rule], f"by entering <{section}> within itself", remedy)

    def apply(self, effect: Effect, found: list[Match]) -> list[Path]:
        """The paths that a rule makes of its matches. A match that gives none is dropped from `found`."""
        paths: list[Path] = []
        failed = set()
        for goto, items, rest, state, path in distinct(effect, found) if len(found) > 1 else found:
            if (shape := state.shape) is not None:
                node = node_of(shape, effect.children(items + effect.constants))
                sides = [(items[effect.under] + (node,), rest)]
            elif effect.lands:
                sides = [(state.rewritten(items) if effect.rewrites else items, rest)]
            elif not (sides := self.transformed(effect, items, rest)):
                failed.add((effect.seen(items), rest))
            for left, rest in sides:
                paths.append((goto, left, rest, state, path))
                if rest.at > self.furthest and rest.at > path[2].at:
                    self.furthest = rest.at
                if self.observer:
                    self.observer.applied(effect.rule, effect.matched(items), paths[-1])
        if failed:
            found[:] = [match for match in found if (effect.seen(match[1]), match[2]) not in failed]
        return paths

    def transformed(self, effect: Effect, items: Items, rest: Rest) -> list[Sides]:
        """Both sides of the pointer for each way in which a rule that does not simply land applies."""
        sides = []
        for matched in effect.analyses(items):
            self.spend(1, effect.rule)
            values = effect.performed(matched)
            left, after = items[effect.kept] + effect.before(values), effect.after(values)
            if len(after) == effect.stars and not effect.backs:
                sides.append((left + after, rest))
            else:
                sides += self.moved(effect, left, after, rest)
        return sides

    def moved(self, effect: Effect, left: Items, after: Items, rest: Rest) -> list[Sides]:
        """The same once the pointer, between `left` and `after`, has gone back and then on by the stars."""
        if (stay := len(left) - effect.backs) < 0:
            return []
        both, pointer = left + after, stay + effect.stars
        if ahead := both[pointer:]:
            rest = self.tape.rest(ahead + rest.ahead, rest.at, rest.spent)
            self.spend(len(rest.ahead) // _ITEMS_A_STEP, effect.rule)
        sides = [(both[:pointer], rest)]
        for _ in range(pointer - len(both)):
            steps = [(left, *step) for left, rest in sides for step in self.tape.upcoming(rest)]
            sides = [(left + (item,), rest) for left, item, rest in steps if item is not END]
            self.spend(len(sides), effect.rule)
        return sides

    def passing(self, move: Move, found: list[Match], path: Path) -> list[Path]:
        """The paths that pass by a rule that has applied."""
        _, left, rest, _, _ = path
        others = [rest]
        if not move.choice:
            unread = slice(len(left) + len(rest.ahead), len(left) + move.deciding)
            others = self.tape.passed_by(rest.ahead, rest.at, rest.spent, [it[1][unread] for it in found])
        paths: list[Path] = []
        for other in others:
            paths.append((move.rule.next, left, other, None, path))
            if self.observer:
                self.observer.passed(move.rule, paths[-1])
        return paths

    def schedule(self, paths: Sequence[Path], agenda: Agenda) -> None:
        """Ends those paths that have come to an exit, and has the others wait."""
        going = []
        for path in paths:
            if path[0] >= 0:
                going.append(path)
            elif path[0] == RETURN and self.entered and not self.observer:
                self.keep(path[1], path[2], agenda)
            else:
                self.end(path, agenda)
        if going:
            agenda.add(going, self.observer)

    def end(self, path: Path, agenda: Agenda) -> None:
        """Keeps what a path returns or accepts. Outside any section, to return is to accept."""
        position, left, rest, _, _ = path
        if position != RETURN or not self.entered:
            if rest.ahead:
                left, rest = left + rest.ahead, self.tape.at(rest.at)
            whole = position != REJECT and rest.at == len(self.sentence.tokens) and len(left) == 1
            if not whole or (type(left[0]) is Word and is_bare(left[0])):
                left = ()
        self.keep(left, rest, agenda)
        if self.observer:
            self.observer.ended(path, left[0] if len(left) == 1 else None)

    def keep(self, left: Items, rest: Rest, agenda: Agenda) -> None:
        """A result is one item. Nodes of one shape over the same words are packed; words stay apart."""
        if len(left) == 1:
            item, results = left[0], agenda.results
            if (key := (item.shape, rest)) not in results:
                results[key] = item, rest
            elif not isinstance(twin := results[key][0], Word):
                self.steps += len(twin.children) // _ITEMS_A_STEP
                results[key] = merged(twin, item), rest
            elif twin is not item:
                results[item, rest] = item, rest


def distinct(effect: Effect, found: list[Match]) -> Iterable[Match]:
    """The first of any matches that differ only in items that the rule deletes unseen."""
    if not effect.repeats:
        return found
    first: dict[Hashable, Match] = {}
    for match in found:
        first.setdefault((effect.seen(match[1]), match[2]), match)
    return first.values()


def _too_long(rule: Rule) -> LimitError:
    return _past(f"takes more than the limit of {MAX_STEPS:,} steps", rule)


def _past(limit: str, rule: Rule) -> LimitError:
    place = f"{basename(rule.place.file)}:{rule.place.line}"
    return LimitError(f"The sentence {limit}. It had come to rule {rule.label} ({place}).")
