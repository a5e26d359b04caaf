"""Works out, once for a rulebook, what each rule needs on either side of the pointer."""

from collections.abc import Iterable, Iterator, Sequence

from ..tree import Shape, shape_of
from .program import ANY, BARRED, EDGE, NEXT, QUOTE, REJECT, Condition, Digest, Element, Rule

Top = Shape | str
"""The last item of a section that has taken nothing: an empty node's shape, EDGE, or else ANY."""


class _Openings:
    """Follows each section from its start for as long as it takes nothing.

    An `optional` section may return so. A `wild` one may also change what comes next.
    """

    def __init__(self, rules: Sequence[Rule], sections: dict[str, int]) -> None:
        self.rules = rules
        self.optional: set[str] = set()
        self.wild: set[str] = set()
        known = -1
        while known < (known := len(self.optional) + len(self.wild)):
            self.openers = {name: sorted(set(self._reached(name, at))) for name, at in sections.items()}

    def leading(self, rule: Rule) -> Iterator[Element]:
        """The elements that may meet the next item: up to the first that must."""
        for element in rule.right:
            if element.peek != "!":
                yield element
                if element.section not in self.optional:
                    return

    def is_wild(self, rule: Rule) -> bool:
        return any(element.section in self.wild for element in self.leading(rule))

    def is_free(self, rule: Rule) -> bool:
        return self.is_wild(rule) or all(element.section in self.optional for element in self.leading(rule))

    def _reached(self, section: str, start: int) -> Iterator[int]:
        seen: set[tuple[int, Top]] = set()
        waiting: list[tuple[int, Top]] = [(start, EDGE)]
        while waiting:
            position, top = waiting.pop()
            if position < 0:
                self.optional.update([section] if position != REJECT else [])
            elif (position, top) not in seen:
                seen.add((position, top))
                rule = self.rules[position]
                if not rule.always_applies:
                    waiting.append((rule.next, top))
                if not _may_follow(rule, top):
                    continue
                yield position
                if self.is_wild(rule) or (self.is_free(rule) and _disturbs(rule)):
                    self.wild.add(section)
                elif self.is_free(rule):
                    waiting.append((rule.goto, _top_after(rule, top)))


def _may_follow(rule: Rule, top: Top) -> bool:
    if not rule.left or top == ANY:
        return True
    return rule.left[-1].edge if isinstance(top, str) else rule.left[-1].admits(top)


def _disturbs(rule: Rule) -> bool:
    """Whether a rule may leave the pointer elsewhere than just after what it matched."""
    slots = rule.pointer + sum(element.numbered for element in rule.right)
    slots += 1 - (rule.span[1] - rule.span[0]) if rule.node else 0
    if rule.stars != slots - rule.landing or any(action[0] == "back" for action in rule.actions):
        return True
    return bool(rule.stars and (rule.actions or any(element.edge for element in rule.left + rule.right)))


def _top_after(rule: Rule, top: Top) -> Top:
    if rule.actions or rule.pointer or any(element.numbered for element in rule.right):
        return ANY
    return shape_of(rule.node.label, rule.node.present) if rule.node else top


def _asked(rule: Rule, openings: _Openings) -> Iterator[tuple[int, Element]]:
    """The elements that the index tests, each with its place."""
    yield from enumerate(reversed(rule.left), 1)
    yield from ((NEXT, element) for element in openings.leading(rule) if not element.section)
    for element in rule.right:
        if not element.peek:
            break
        if element.peek == "!":
            yield BARRED, element


def _set(positions: Iterable[int]) -> str:
    return hex(sum(1 << position for position in set(positions)))


def _at_most(sizes: list[int], greatest: int) -> list[str]:
    return [_set(n for n, size in enumerate(sizes) if size <= bound) for bound in range(greatest + 1)]


def _needed(rule: Rule) -> int:
    return max((n for n, element in enumerate(reversed(rule.left), 1) if not element.edge), default=0)


def _tests(condition: Condition | None) -> Iterator[Condition]:
    if condition and condition[0] in ("and", "or", "not"):
        for part in condition[1:]:
            yield from _tests(part)
    elif condition:
        yield condition


def _literals(rules: Sequence[Rule]) -> list[str] | None:
    tests = [test for rule in rules for test in _tests(rule.condition)]
    if any(test[0] == "same" for test in tests):
        return None
    elements = [test[2] for test in tests if test[0] == "is"]
    elements += [element for rule in rules for element in rule.left + rule.right]
    return sorted({option.word for element in elements for option in element.options if option.word})


def digest(rules: Sequence[Rule], sections: dict[str, int]) -> Digest:
    openings = _Openings(rules, sections)
    askers: dict[tuple[str, frozenset[str], frozenset[str], int], list[int]] = {}
    callers: dict[str, list[int]] = {name: [] for name in sections}
    for position, rule in enumerate(rules):
        for place, element in _asked(rule, openings):
            for option in element.options:
                symbol = (option.label or ANY) if option.word is None else QUOTE + option.word
                askers.setdefault((symbol, option.present, option.absent, place), []).append(position)
            if element.edge and place <= NEXT:
                askers.setdefault((EDGE, frozenset(), frozenset(), place), []).append(position)
        for element in openings.leading(rule):
            if element.section:
                callers[element.section].append(position)
    options: dict[str, list[tuple[list[str], list[str], int, list[int]]]] = {}
    for (symbol, present, absent, place), positions in askers.items():
        options.setdefault(symbol, []).append((sorted(present), sorted(absent), place, positions))
    sizes = [len(rule.left) for rule in rules]
    return Digest(
        options,
        _at_most(sizes, longest := max(sizes, default=0)),
        _at_most(list(map(_needed, rules)), longest),
        _set(position for position, rule in enumerate(rules) if openings.is_free(rule)),
        {name: (_set(openings.openers[name]), _set(callers[name])) for name in sections},
        sorted(openings.optional | openings.wild),
        _literals(rules),
    )
