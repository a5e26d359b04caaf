"""Skips the rules that cannot apply, by the items on either side of the pointer."""

from collections.abc import Hashable, Sequence

from ..rulebook.program import REJECT, Element, Program, Rule
from ..tree import Item, Word

MAX_ENTRIES = 200_000

Symbols = frozenset[str]
"""The labels of the items that may stand in one place, and their words after a quotation mark."""

EDGE, ANY, NOTHING = "|", "_", ""
"""Among the symbols that something can begin with: an edge, any item, and no item at all."""


def _symbols_of(element: Element) -> set[str]:
    found = {f'"{option.word}' if option.word else option.label or ANY for option in element.options}
    return found | {EDGE} if element.edge else found


class _Beginnings:
    """What the unread words must begin with, if a path from a rule on is to end well."""

    def __init__(self, program: Program) -> None:
        self.program = program
        self.at: list[set[str]] = [set() for _ in program.rules]
        growing = bool(program.sections)
        while growing:
            growing = False
            for position in reversed(range(len(program.rules))):
                found = self.applying(rule := program.rules[position]) | self.onward(rule.next)
                growing |= found != self.at[position]
                self.at[position] = found

    def onward(self, position: int) -> set[str]:
        return self.at[position] if position >= 0 else set() if position == REJECT else {NOTHING}

    def pattern(self, rule: Rule) -> set[str]:
        found: set[str] = set()
        for element in (element for element in rule.right if element.peek != "!"):
            own = self.at[self.program.sections[element.section]] if element.section else _symbols_of(element)
            found |= own - {NOTHING}
            if NOTHING not in own:
                return found
        return found | {NOTHING}

    def applying(self, rule: Rule) -> set[str]:
        found = self.pattern(rule)
        if NOTHING not in found:
            return found
        slots = rule.pointer + sum(element.numbered for element in rule.right)
        slots += 1 - (rule.span[1] - rule.span[0]) if rule.node else 0
        if rule.stars or rule.landing < slots or any(action[0] == "back" for action in rule.actions):
            return {ANY, EDGE, NOTHING}  # it changes what comes next
        return found - {NOTHING} | self.onward(rule.goto)


class Index:
    def __init__(self, program: Program) -> None:
        self.rules = program.rules
        elements = (element for rule in self.rules for element in rule.left + rule.right)
        self.literals = {option.word for element in elements for option in element.options}
        beginnings = _Beginnings(program)
        self.wanted = [
            (_symbols_of(rule.left[-1]) if rule.left else {NOTHING}, beginnings.pattern(rule))
            for rule in self.rules
        ]
        self.table: dict[Hashable, tuple[Rule, ...]] = {}

    def symbols(self, items: Sequence[Item]) -> Symbols:
        """The symbols of the items that may stand in one place; of none, the edge."""
        words = [f'"{i.literal}' for i in items if isinstance(i, Word) and i.literal in self.literals]
        return frozenset([ANY, *(item.label or ANY for item in items), *words] if items else [EDGE])

    def candidates(self, position: int, before: Symbols, after: Symbols) -> tuple[Rule, ...]:
        """The rules from a position to the end of its section that might apply, in order."""
        found = self.table.get((position, before, after))
        if found is None:
            if len(self.table) > MAX_ENTRIES:
                self.table.clear()
            found = self.table[position, before, after] = self._search(position, before, after)
        return found

    def _search(self, position: int, *sides: Symbols) -> tuple[Rule, ...]:
        found = []
        while position >= 0:
            wanted = zip(self.wanted[position], sides, strict=True)
            if all(NOTHING in symbols or not symbols.isdisjoint(side) for symbols, side in wanted):
                found.append(self.rules[position])
            position = self.rules[position].next
        return tuple(found)
