"""Paths, and how those that no rule can tell apart go on as one."""

from collections.abc import Hashable
from typing import Protocol

from ..rulebook.program import Rule
from ..tree import Item, Items, Packed, Word, options
from .conditions import Matched
from .loops import Watch
from .tape import Rest, Results

Path = tuple[int, Items, Rest, int, Watch | None]
"""A configuration: the rule that control is at, and both sides of the pointer. Then, to notice a loop, the
steps since a word was read, and their watch."""

Waiting = dict[int, dict[Hashable, Path]]
"""Paths by their first unread token, and then by what rules can see of them."""


class Observer(Protocol):
    """Is told of everything that a run does, in order. Paths are told apart by identity."""

    def entering(self, section: str, items: Matched, rule: Rule, known: Results | None) -> None:
        """A rule needs a section's results. If they are not `known`, its paths follow, and then `left`."""

    def left(self, rule: Rule, results: Results) -> None: ...

    def starting(self, path: Path) -> None: ...

    def trying(self, path: Path) -> None: ...

    def applied(self, rule: Rule, matched: list[Matched], paths: list[Path]) -> None:
        """There is a path for each way in which the rule `matched`. Any further paths pass it by."""

    def fell(self) -> None: ...

    def merged(self, waiting: Path, arriving: Path, both: Path) -> None: ...

    def ended(self, path: Path, result: Item | None) -> None: ...


def merged(old: Item, new: Item) -> Item:
    if isinstance(old, Word) or isinstance(new, Word) or old is new:
        return old
    return Packed(tuple(dict.fromkeys(options(old) + options(new))))


def wait(path: Path, waiting: Waiting, observer: Observer | None) -> None:
    """Adds a path to those that wait, or joins it to its equal there."""
    position, left, rest, idle, watch = path
    last = left[-1] if left else None
    key = (position, left[:-1], last and (last if type(last) is Word else last.shape), rest)
    if (paths := waiting.get(rest.at)) is None:
        waiting[rest.at] = {key: path}
    elif (twin := paths.setdefault(key, path)) is not path:
        left = (*left[:-1], merged(twin[1][-1], last)) if last else ()
        both = paths[key] = (position, left, rest, idle, watch)
        if observer:
            observer.merged(twin, path, both)
