"""The machine: runs a program over a sentence, along every path.

Two things keep the work polynomial where the P-markers are exponentially many. A section is run
once for each place at which it is entered. Paths that differ only in the inside of their last
node go on as one, with that node packed.
"""

from collections.abc import Hashable, Iterator
from dataclasses import dataclass
from typing import NamedTuple, Protocol

from ..errors import LimitError
from ..lexicon.scanner import Sentence
from ..rulebook.program import REJECT, RETURN, Program, Rule
from ..tree import Item, Word, is_bare, options, pack
from .conditions import Matched, holds
from .index import Index
from .loops import PATIENCE, Watch, loop_error, outline, watched
from .matching import Match, Rest, Results, match_left, match_right, passed_by, upcoming
from .transformations import Items, transform

MAX_STEPS = 200_000
MAX_DEPTH = 100  # sections entered and not yet returned from


class Path(NamedTuple):
    """A configuration: the rule that control is at, and the items on both sides of the pointer."""

    position: int
    left: Items
    rest: Rest
    idle: int = 0
    watch: Watch | None = None


@dataclass(frozen=True)
class Recognition:
    """The accepted nodes, which may be packed; and the first token that no path got past."""

    sentence: Sentence
    accepted: tuple[Item, ...]
    furthest: int


def _merged(old: Item, new: Item) -> Item:
    if isinstance(old, Word) or isinstance(new, Word) or old is new:
        return old
    return pack([*dict.fromkeys(options(old) + options(new))])


def _likeness(item: Item) -> Hashable:
    return item if isinstance(item, Word) else (item.label, item.features)


class Outcome(NamedTuple):
    """One way in which a rule applies: the items that it matched, and both sides afterwards."""

    matched: Matched
    left: Items
    rest: Rest


class Observer(Protocol):
    """Is told of everything that a run does, in order. Paths are told apart by identity."""

    def entering(self, section: str, match: Match, rule: Rule, known: Results | None) -> None:
        """A rule needs a section's results. If they are not `known`, its paths follow, and then `left`."""

    def left(self, results: Results) -> None: ...

    def starting(self, path: Path) -> None: ...

    def trying(self, path: Path) -> None: ...

    def applied(self, rule: Rule, paths: list[tuple[Path, Outcome]], passing: list[Path]) -> None: ...

    def fell(self) -> None: ...

    def merged(self, waiting: Path, arriving: Path, both: Path) -> None: ...

    def ended(self, path: Path, result: Item | None) -> None: ...


class _Agenda:
    """The waiting paths. Those that have read least go first, so that equal ones meet while waiting."""

    def __init__(self, observer: Observer | None) -> None:
        self.waiting: dict[int, dict[Hashable, Path]] = {}
        self.observer = observer

    def add(self, path: Path) -> None:
        position, left, rest, _, _ = path
        paths = self.waiting.setdefault(rest.at, {})
        key = (position, left[:-1], _likeness(left[-1]) if left else None, rest)
        if twin := paths.get(key):
            both = path._replace(left=(*left[:-1], _merged(twin.left[-1], left[-1])) if left else ())
            if self.observer:
                self.observer.merged(twin, path, both)
            path = both
        paths[key] = path

    def take(self) -> Path:
        at = min(self.waiting)
        _, path = self.waiting[at].popitem()
        if not self.waiting[at]:
            del self.waiting[at]
        return path


class Machine:
    """A program made ready to run. One machine serves any number of sentences."""

    def __init__(self, program: Program) -> None:
        self.program = program
        self.index = Index(program)

    def run(self, sentence: Sentence) -> Recognition:
        return Run(self, sentence).recognize()


class Run:
    """The machine at work on one sentence."""

    def __init__(self, machine: Machine, sentence: Sentence, observer: Observer | None = None) -> None:
        self.program, self.index, self.sentence = machine.program, machine.index, sentence
        self.observer = observer
        self.symbols = [self.index.symbols(readings) for readings in (*sentence.readings, ())]
        self.results: dict[tuple[str, Rest], Results] = {}
        self.entered: dict[tuple[str, Rest], Rule] = {}  # each running section, and the rule that entered it
        self.rule = self.program.rules[0]
        self.steps = 0
        self.furthest = 0

    def recognize(self) -> Recognition:
        try:
            results = self.explore(0, Rest((), 0))
        except RecursionError:
            raise LimitError("The sentence is nested too deeply.") from None
        return Recognition(self.sentence, tuple(item for item, _ in results), self.furthest)

    def explore(self, position: int, rest: Rest) -> Results:
        """Runs every path from a rule on, and gives the nodes that they return or accept."""
        results: dict[Hashable, tuple[Item, Rest]] = {}
        agenda, observer, start = _Agenda(self.observer), self.observer, Path(position, (), rest)
        if observer:
            observer.starting(start)
        agenda.add(start)
        while agenda.waiting:
            paths = self.step(agenda.take())
            while len(paths) == 1 and paths[0].position >= 0 and not agenda.waiting:
                paths = self.step(paths[0])
            for path in paths:
                result = self.result(path) if path.position < 0 else None
                if result:
                    twin = results.get(key := (_likeness(result[0]), result[1]))
                    results[key] = (_merged(twin[0], result[0]), result[1]) if twin else result
                if observer and path.position < 0:
                    observer.ended(path, result[0] if result else None)
            for path in reversed(paths):
                if path.position >= 0:
                    agenda.add(path)
        return list(results.values())

    def result(self, path: Path) -> tuple[Item, Rest] | None:
        """Outside any section, to return is to accept."""
        position, left, rest, _, _ = path
        if position == RETURN and self.entered:
            return (left[0], rest) if len(left) == 1 else None
        items = left + rest.ahead
        if position == REJECT or len(items) != 1 or rest.at < len(self.sentence.tokens):
            return None
        return None if isinstance(items[0], Word) and is_bare(items[0]) else (items[0], Rest((), rest.at))

    def enter(self, section: str, match: Match) -> Results:
        key, rule = (section, match.rest), self.rule
        known = self.results.get(key)
        if self.observer:
            self.observer.entering(section, match, rule, known)
        if known is not None:
            return known
        if key in self.entered:
            callers = list(self.entered.values())[list(self.entered).index(key) + 1 :]
            remedy = "Take an item before entering the section again, or repeat with a goto instead."
            raise loop_error([*callers, rule], f"by entering <{section}> within itself", remedy)
        if len(self.entered) >= MAX_DEPTH:
            raise LimitError(f"The sentence is nested deeper than the limit of {MAX_DEPTH} sections.")
        self.entered[key] = rule
        found = self.results[key] = self.explore(self.program.sections[section], match.rest)
        self.rule = self.entered.pop(key)
        if self.observer:
            self.observer.left(found)
        return found

    def step(self, path: Path) -> list[Path]:
        """The paths that come of the first rule to apply; none if control falls off the end."""
        position, left, rest, idle, watch = path
        self.steps += 1
        if self.steps > MAX_STEPS:
            raise LimitError(f"The sentence takes more than the limit of {MAX_STEPS:,} steps.")
        if self.observer:
            self.observer.trying(path)
        after = self.index.symbols(rest.ahead[:1]) if rest.ahead else self.symbols[rest.at]
        for rule in self.index.candidates(position, self.index.symbols(left[-1:]), after):
            self.rule = rule
            outcomes, taken = self.apply(rule, left, rest)
            if outcomes:
                paths = [self.advanced(path, rule, outcome.left, outcome.rest) for outcome in outcomes]
                others = [rest] if rule.choice else passed_by(self.sentence, rest, taken)
                passing = [Path(rule.next, left, other, idle, watch) for other in others]
                if self.observer:
                    self.observer.applied(rule, list(zip(paths, outcomes, strict=True)), passing)
                return paths + passing
        if self.observer:
            self.observer.fell()
        return []

    def apply(self, rule: Rule, left: Items, rest: Rest) -> tuple[list[Outcome], list[tuple[int, ...]]]:
        """Each way of applying a rule, and the readings of unread words that these took."""
        outcomes: list[Outcome] = []
        taken = []
        if (behind := match_left(rule, left)) is None:
            return [], []
        items, kept = behind
        done: dict[Hashable, list[Outcome]] = {}
        for match in match_right(rule, Match(items, rest, ()), self.sentence, self.enter):
            if rule.condition and not holds(rule.condition, match.items):
                continue
            key = (match.rest, *(item for n, item in enumerate(match.items) if n not in rule.discarded))
            if key not in done:
                done[key] = [
                    Outcome(match.items, *sides) for sides in self.rewritten(rule, left[:kept], match)
                ]
                outcomes += done[key]
            if done[key]:
                taken.append(match.chosen)
        return outcomes, taken

    def rewritten(self, rule: Rule, kept: Items, match: Match) -> Iterator[tuple[Items, Rest]]:
        ahead, at, spent = match.rest
        for before, after, backs in transform(rule, match.items, self.program.percolating):
            left = kept + before
            if (stay := len(left) - backs) < 0:
                continue
            sides = [(left[:stay], Rest(left[stay:] + after + ahead, at, spent))]
            for _ in range(rule.stars):
                sides = [
                    ((*left, i), more) for left, rest in sides for i, more, _ in upcoming(self.sentence, rest)
                ]
            yield from sides

    def advanced(self, path: Path, rule: Rule, left: Items, rest: Rest) -> Path:
        if rest.at > path.rest.at:
            self.furthest = max(self.furthest, rest.at)
            return Path(rule.goto, left, rest)
        idle, watch = path.idle + 1, None
        if idle >= PATIENCE:
            now = (rule.goto, tuple(map(outline, left)), tuple(map(outline, rest.ahead)), rest.spent)
            swollen = len(left) + len(rest.ahead) > 4 * len(self.sentence.tokens) + 50
            watch = watched(path.watch, idle, rule, now, swollen)
        return Path(rule.goto, left, rest, idle, watch)
