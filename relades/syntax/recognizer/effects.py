"""What a rule does once it has matched, worked out when it first does."""

from collections.abc import Iterable
from itertools import product
from sys import maxsize

from ..rulebook.program import EDGE, Rule
from ..tree import Items, Node, Packed
from .conditions import Matched
from .transformations import Plan, Values, picker

START = Node(EDGE, frozenset(), ())
"""Stands for what is left of the first item."""

END = Node(EDGE, frozenset(), ())
"""Comes next where no item is left. An element like ("," | END) takes it as it would an item."""


class Effect:
    """The `work` of a rule's plan, and pickers for the items `before` and `after` the pointer.

    `stars` are those that remain once the pointer has passed the items that are sure to be there.
    """

    def __init__(self, rule: Rule, percolating: frozenset[str]) -> None:
        plan = Plan(rule, percolating)
        before, after, stars = plan.before, plan.after, rule.stars
        while stars and after and after[0] not in plan.uneven and not plan.backs:
            before, after, stars = [*before, after[0]], after[1:], stars - 1
        self.rule, self.goto = rule, rule.goto
        self.constants, self.work = plan.constants, plan.work
        self.before, self.after = plan.picker(before), plan.picker(after)
        self.size, self.backs, self.stars = plan.size, plan.backs, stars
        self.kept = slice(-plan.size or None)  # the items before those of the pattern
        self.opened = [action[1] for action in rule.actions if action[0] == "open"]
        self.edges = any(element.numbered and element.edge for element in rule.left + rule.right)
        self.repeats = bool(rule.discarded or rule.right[1:])  # two matches may be the same in what is `seen`
        self._seen = picker([n for n in range(plan.size) if n not in rule.discarded])

        takes = plan.size - rule.pointer + stars  # items from the right of the pointer
        self.rewrites = self.edges or before != list(range(plan.size))
        self.lands = not (after or stars or plan.backs or self.opened)  # in one way, just after the match
        self.stays = self.lands and not takes
        self.shifts = takes == 1 and not (after or plan.backs or self.rewrites)

        # It `reduces` if all that it does is to put a node over some `children`, in place of the last items.
        # They are picked from those items and the constants, counting from the end.
        first, count = rule.span[0], plan.size + len(plan.constants)
        self.reduces = self.lands and not self.edges and before == [*range(first), plan.lone_node]
        self.wraps = plan.children == [first] and count == plan.size == first + 1  # only the last item
        self.children = picker([n - count for n in plan.children] if self.reduces else [])
        self.under = slice(first - plan.size or None)
        self.over = slice(first - plan.size or maxsize, None)

    def matched(self, left: Items) -> Matched:
        """The numbered items of the pattern, given the items up to its last."""
        items = left[-self.size :] if self.size else ()
        if not self.edges:
            return items
        return (None,) * (self.size - len(items)) + tuple([None if it is END else it for it in items])

    def seen(self, left: Items) -> Items:
        return self._seen(self.matched(left))

    def analyses(self, left: Items) -> Iterable[Matched]:
        """The matched items, once for each analysis of the packed items that the rule opens."""
        items = self.matched(left)
        if not self.opened or all(type(items[n]) is not Packed for n in self.opened):
            return (items,)
        choices = [
            it.children if type(it) is Packed and n in self.opened else [it] for n, it in enumerate(items)
        ]
        return product(*choices)

    def performed(self, items: Matched) -> Values:
        values: Values = items + self.constants
        for work in self.work:
            values += (work(values),)
        return values
