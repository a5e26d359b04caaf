"""Paths, and how those that no rule can tell apart go on as one."""

from collections.abc import Hashable, Sequence
from typing import Protocol

from ..rulebook.program import Rule
from ..tree import Item, Items, Packed, Word, options
from .conditions import Matched
from .moves import State
from .tape import Rest, Results

Path = tuple[int, Items, Rest, State | None, "Path | None"]
"""A configuration: the rule that control is at, and both sides of the pointer. Then, to notice a loop, the
state of the rule that made it and the path that it came from."""

Match = tuple[int, Items, Rest, State, Path]
"""A pattern that has matched, as the path that its rule would make if it changed nothing."""


class Observer(Protocol):
    """Is told of everything that a run does, in order. Paths are told apart by identity."""

    def entering(self, section: str, taken: Items, rule: Rule, known: Results | None) -> None:
        """A rule needs a section's results. If they are not `known`, its paths follow, and then `left`."""

    def left(self, rule: Rule, results: Results) -> None: ...

    def starting(self, path: Path) -> None: ...

    def trying(self, path: Path) -> None: ...

    def applied(self, rule: Rule, matched: Matched, path: Path) -> None:
        """Told for each path that a rule makes of the one that is being tried."""

    def passed(self, rule: Rule, path: Path) -> None: ...

    def fell(self) -> None: ...

    def merged(self, waiting: Path, arriving: Path, both: Path) -> None: ...

    def ended(self, path: Path, result: Item | None) -> None: ...


def merged(old: Item, new: Item) -> Item:
    if isinstance(old, Word) or isinstance(new, Word) or old is new:
        return old
    return Packed(tuple(dict.fromkeys(options(old) + options(new))))


class Agenda:
    """What one run of a section has still to do, and has done.

    Paths are `waiting` by their first unread token, and then by what rules can see of them.
    """

    __slots__ = ("results", "waiting")

    def __init__(self) -> None:
        self.waiting: dict[int, dict[Hashable, Path]] = {}
        self.results: dict[Hashable, tuple[Item, Rest]] = {}

    def add(self, paths: Sequence[Path], observer: Observer | None) -> None:
        """Has paths wait, the first of them uppermost. One that meets its equal is joined to it."""
        waiting = self.waiting
        for path in paths[::-1]:
            position, left, rest, _, _ = path
            last = left[-1] if left else None
            key = position, left[:-1], last and (last if type(last) is Word else last.shape), rest
            if rest.at not in waiting:
                waiting[rest.at] = {key: path}
            elif (twin := waiting[rest.at].setdefault(key, path)) is not path:
                left = (*left[:-1], merged(twin[1][-1], last)) if last else ()
                both = waiting[rest.at][key] = position, left, rest, path[3], path[4]
                if observer:
                    observer.merged(twin, path, both)

    def is_clear(self, rest: Rest, paths: Sequence[Path]) -> bool:
        """Whether a path at `rest` would still be next, and meet no other, if these were added."""
        return rest.at not in self.waiting and (paths[0][0] < 0 or all(p[2].at > rest.at for p in paths))

    def next(self, at: int) -> Path:
        """The uppermost of the paths that have read least. None has read less than up to `at`."""
        waiting = self.waiting
        while at not in waiting:
            at += 1
        _, path = (paths := waiting[at]).popitem()
        if not paths:
            del waiting[at]
        return path
