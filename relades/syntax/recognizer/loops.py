"""Notices a path that reads no further word and will never end."""

from collections.abc import Hashable, Iterable

from ...base.errors import Diagnostic, NotationError
from ..rulebook.program import Rule
from .paths import Path


class LoopError(NotationError):
    """A rulebook that would never stop on this sentence."""


def loop_error(rules: Iterable[Rule], how: str, remedy: str) -> LoopError:
    loop = list({rule.label: rule for rule in rules}.values())
    names = " -> ".join(rule.label for rule in [*loop, loop[0]])
    return LoopError([Diagnostic(loop[0].place, f"these rules loop {how}: {names}", remedy)])


def _outline(path: Path) -> Hashable:
    """A configuration as rules see it."""
    position, left, rest, _, _ = path
    return position, *[item.shape for item in left], None, *[item.shape for item in rest.ahead], rest.spent


def check_for_loop(path: Path, tokens: int) -> None:
    """Follows a path back to the last word that it read. It is in a loop if it was anywhere twice.

    One that keeps adding items never is, and is stopped once it has far more of them than there are tokens.
    """
    _, left, start, _, _ = path
    swollen = len(left) + len(start.ahead) > 4 * tokens + 50
    rules: list[Rule] = []  # the latest first
    seen: dict[Hashable, int] = {}
    earlier: Path | None = path
    while earlier and earlier[2].at == start.at:
        if (first := seen.setdefault(earlier[0] if swollen else _outline(earlier), len(rules))) < len(rules):
            raise _idling(rules[first:])
        _, _, _, state, earlier = earlier
        if state:
            rules.append(state.move.rule)


def _idling(rules: list[Rule]) -> LoopError:
    first = min(range(len(rules)), key=lambda n: (rules[n].place.file, rules[n].place.line))
    remedy = "Make one of them move the pointer with a star, or change what it matches, or go elsewhere."
    return loop_error(rules[first::-1] + rules[:first:-1], "without reading a word", remedy)
