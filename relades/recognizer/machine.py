"""The machine: runs a program over a sentence, along every path.

Two things keep the work polynomial where the P-markers are exponentially many. A section is run
once for each place at which it is entered. Paths that differ only in the inside of their last
node go on as one, with that node packed.
"""

from collections.abc import Hashable, Iterator
from dataclasses import dataclass
from typing import NamedTuple

from ..errors import LimitError
from ..lexicon.scanner import Sentence
from ..rulebook.program import ACCEPT, RETURN, Program, Rule
from ..tree import Item, Word, is_bare, options, pack
from .conditions import holds
from .index import Index
from .loops import PATIENCE, Watch, loop_error, outline, watched
from .matching import Match, Rest, match_left, match_right, passed_by, upcoming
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
    """The accepted nodes, which may be packed; and how far the best path got, with what it had built."""

    sentence: Sentence
    accepted: tuple[Item, ...]
    furthest: int
    built: Items


def _merged(old: Item, new: Item) -> Item:
    if isinstance(old, Word) or isinstance(new, Word) or old is new:
        return old
    return pack([*dict.fromkeys(options(old) + options(new))])


def _likeness(item: Item) -> Hashable:
    return item if isinstance(item, Word) else (item.label, item.features)


class _Agenda:
    """The waiting paths. Those that have read least go first, so that equal ones meet while waiting."""

    def __init__(self) -> None:
        self.waiting: dict[int, dict[Hashable, Path]] = {}

    def add(self, path: Path) -> None:
        position, left, rest, _, _ = path
        paths = self.waiting.setdefault(rest.at, {})
        key = (position, left[:-1], _likeness(left[-1]) if left else None, rest)
        if left and (twin := paths.get(key)):
            path = path._replace(left=(*left[:-1], _merged(twin.left[-1], left[-1])))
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
        run = _Run(self, sentence)
        try:
            results = run.explore(0, Rest((), 0))
        except RecursionError:
            raise LimitError("The sentence is nested too deeply.") from None
        accepted = tuple(item for item, rest in results if run.is_over(rest))
        return Recognition(sentence, accepted, run.furthest, run.built)


class _Run:
    def __init__(self, machine: Machine, sentence: Sentence) -> None:
        self.program, self.index, self.sentence = machine.program, machine.index, sentence
        self.symbols = [self.index.symbols(readings) for readings in (*sentence.readings, ())]
        self.results: dict[tuple[str, Rest], list[tuple[Item, Rest]]] = {}
        self.entered: dict[tuple[str, Rest], Rule] = {}  # each running section, and the rule that entered it
        self.rule = self.program.rules[0]
        self.steps = 0
        self.furthest = 0
        self.built: Items = ()

    def is_over(self, rest: Rest) -> bool:
        return not rest.ahead and rest.at == len(self.sentence.tokens)

    def explore(self, position: int, rest: Rest) -> list[tuple[Item, Rest]]:
        """Runs every path from a rule on, and gives the nodes that they return or accept."""
        results: dict[Hashable, tuple[Item, Rest]] = {}
        agenda = _Agenda()
        agenda.add(Path(position, (), rest))
        while agenda.waiting:
            paths = [agenda.take()]
            while len(paths) == 1 and paths[0].position >= 0 and (paths := self.step(paths[0])):
                if agenda.waiting:
                    break
            for path in reversed(paths):
                if path.position >= 0:
                    agenda.add(path)
                elif result := self.result(path):
                    item, rest = result
                    twin = results.get(key := (_likeness(item), rest))
                    results[key] = (_merged(twin[0], item), rest) if twin else result
        return list(results.values())

    def result(self, path: Path) -> tuple[Item, Rest] | None:
        position, left, rest, _, _ = path
        if position == RETURN and len(left) == 1:
            return left[0], rest
        items, after = left + rest.ahead, Rest((), rest.at)
        if position == ACCEPT and len(items) == 1 and self.is_over(after):
            return None if isinstance(items[0], Word) and is_bare(items[0]) else (items[0], after)
        return None

    def enter(self, section: str, rest: Rest) -> list[tuple[Item, Rest]]:
        key, rule = (section, rest), self.rule
        if key not in self.results:
            if key in self.entered:
                callers = list(self.entered.values())[list(self.entered).index(key) + 1 :]
                remedy = "Take an item before entering the section again, or repeat with a goto instead."
                raise loop_error([*callers, rule], f"by entering <{section}> within itself", remedy)
            if len(self.entered) >= MAX_DEPTH:
                raise LimitError(f"The sentence is nested deeper than the limit of {MAX_DEPTH} sections.")
            self.entered[key] = rule
            self.results[key] = self.explore(self.program.sections[section], rest)
            self.rule = self.entered.pop(key)
        return self.results[key]

    def step(self, path: Path) -> list[Path]:
        """The paths that come of the first rule to apply; none if control falls off the end."""
        position, left, rest, idle, watch = path
        self.steps += 1
        if self.steps > MAX_STEPS:
            raise LimitError(f"The sentence takes more than the limit of {MAX_STEPS:,} steps.")
        after = self.index.symbols(rest.ahead[:1]) if rest.ahead else self.symbols[rest.at]
        for rule in self.index.candidates(position, self.index.symbols(left[-1:]), after):
            self.rule = rule
            applied, taken = self.apply(rule, left, rest)
            if applied:
                paths = [self.advanced(path, rule, *sides) for sides in applied]
                others = [rest] if rule.choice else passed_by(self.sentence, rest, taken)
                return paths + [Path(rule.next, left, other, idle, watch) for other in others]
        return []

    def apply(self, rule: Rule, left: Items, rest: Rest) -> tuple[list[tuple[Items, Rest]], list[tuple[int, ...]]]:
        """Both sides of the pointer after each way of applying a rule, and the readings that these took."""
        applied: list[tuple[Items, Rest]] = []
        taken = []
        if (behind := match_left(rule, left)) is None:
            return [], []
        items, kept = behind
        done: dict[Hashable, list[tuple[Items, Rest]]] = {}
        for match in match_right(rule, Match(items, rest, ()), self.sentence, self.enter):
            if rule.condition and not holds(rule.condition, match.items):
                continue
            key = (match.rest, *(item for n, item in enumerate(match.items) if n not in rule.discarded))
            if key not in done:
                done[key] = list(self.rewritten(rule, left[:kept], match))
                applied += done[key]
            if done[key]:
                taken.append(match.chosen)
        return applied, taken

    def rewritten(self, rule: Rule, kept: Items, match: Match) -> Iterator[tuple[Items, Rest]]:
        ahead, at, spent = match.rest
        for before, after, backs in transform(rule, match.items, self.program.percolating):
            left = kept + before
            if (stay := len(left) - backs) < 0:
                continue
            sides = [(left[:stay], Rest(left[stay:] + after + ahead, at, spent))]
            for _ in range(rule.stars):
                sides = [((*left, i), more) for left, rest in sides for i, more, _ in upcoming(self.sentence, rest)]
            yield from sides

    def advanced(self, path: Path, rule: Rule, left: Items, rest: Rest) -> Path:
        if rest.at > self.furthest or (rest.at == self.furthest and not self.entered):
            self.furthest, self.built = rest.at, left + rest.ahead
        if rest.at > path.rest.at:
            return Path(rule.goto, left, rest)
        idle, watch = path.idle + 1, None
        if idle >= PATIENCE:
            now = (rule.goto, tuple(map(outline, left)), tuple(map(outline, rest.ahead)), rest.spent)
            swollen = len(left) + len(rest.ahead) > 4 * len(self.sentence.tokens) + 50
            watch = watched(path.watch, idle, rule, now, swollen)
        return Path(rule.goto, left, rest, idle, watch)
