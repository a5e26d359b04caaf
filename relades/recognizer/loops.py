"""Notices a path that reads no further word and will never end."""

from collections.abc import Iterable

from ..errors import Diagnostic, NotationError
from ..frozen import Frozen
from ..rulebook.program import Rule

PATIENCE = 32  # steps without reading a word before a path is watched; a power of two


class LoopError(NotationError):
    """A rulebook that would never stop on this sentence."""


class Trail(Frozen):
    rule: Rule
    earlier: "Trail | None"


class Watch(Frozen):
    """A configuration that the path was in, as rules see it, and the rules that have applied since."""

    outline: object
    trail: Trail | None


def loop_error(rules: Iterable[Rule], how: str, remedy: str) -> LoopError:
    loop = list({rule.label: rule for rule in rules}.values())
    names = " -> ".join(rule.label for rule in [*loop, loop[0]])
    return LoopError([Diagnostic(loop[0].place, f"these rules loop {how}: {names}", remedy)])


def watched(watch: Watch | None, idle: int, rule: Rule, now: object, swollen: bool) -> Watch:
    """Brent's method: a path that comes back to a configuration is in a loop, so keep one to compare.

    A path that keeps adding items never comes back, and is stopped once it is `swollen`.
    """
    renew = idle & (idle - 1) == 0
    if watch is None:
        return Watch(now, None)
    trail: Trail | None = Trail(rule, watch.trail)
    if now != watch.outline and not (renew and swollen):
        return Watch(now, None) if renew else Watch(watch.outline, trail)
    rules = []
    while trail:
        rules.append(trail.rule)
        trail = trail.earlier
    first = min(range(len(rules)), key=lambda n: (rules[n].place.file, rules[n].place.line))
    remedy = "Make one of them move the pointer with a star, or change what it matches, or go elsewhere."
    raise loop_error(rules[first::-1] + rules[:first:-1], "without reading a word", remedy)
