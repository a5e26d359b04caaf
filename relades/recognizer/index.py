"""Skips the rules that cannot apply, by the items on either side of the pointer."""

from collections.abc import Hashable, Sequence

from ..rulebook.program import Element, Program, Rule
from ..tree import Item, Word

MAX_ENTRIES = 200_000

Symbols = frozenset[str]
"""The labels of the items that may stand in one place, and their words in quotes. Empty at an edge."""


class Index:
    def __init__(self, program: Program) -> None:
        self.rules = program.rules
        elements = (element for rule in self.rules for element in rule.left + rule.right)
        self.literals = {option.word for element in elements for option in element.options}
        self.table: dict[Hashable, tuple[Rule, ...]] = {}

    def symbols(self, items: Sequence[Item]) -> Symbols:
        words = [f'"{item.literal}' for item in items if isinstance(item, Word) and item.literal in self.literals]
        return frozenset([item.label for item in items] + words)

    def candidates(self, position: int, before: Symbols, after: Symbols) -> tuple[Rule, ...]:
        """The rules from a position to the end of its section that might apply, in order."""
        found = self.table.get((position, before, after))
        if found is None:
            if len(self.table) > MAX_ENTRIES:
                self.table.clear()
            found = self.table[position, before, after] = self._search(position, before, after)
        return found

    def _search(self, position: int, before: Symbols, after: Symbols) -> tuple[Rule, ...]:
        found = []
        while position >= 0:
            rule = self.rules[position]
            right = [element for element in rule.right if element.peek != "!"]
            if _admits(rule.left[-1:], before) and _admits(right[:1], after):
                found.append(rule)
            position = rule.next
        return tuple(found)


def _admits(elements: Sequence[Element], symbols: Symbols) -> bool:
    if not elements or elements[0].section:
        return True
    if not symbols:
        return elements[0].edge
    return any(
        f'"{option.word}' in symbols if option.word else option.label is None or option.label in symbols
        for option in elements[0].options
    )
