"""Rules made ready to apply: what is the same each time is worked out once."""

from functools import cached_property

from ..rulebook.program import Rule
from ..tree import Items, Shape, shape_of
from .conditions import Matched, holds
from .transformations import Plan, picker


class Test(dict[Shape, bool]):
    """An element right of a rule's pointer, and whether each shape that it has met fits it.

    It is `deciding` if the readings that it does not take are left to a path that passes the rule by.
    """

    __slots__ = ("deciding", "element", "rule", "section")

    def __init__(self, rule: Rule, n: int) -> None:
        self.rule, self.element, self.section = rule, rule.right[n], rule.right[n].section
        self.deciding = not any(element.section for element in rule.right[:n])

    def __missing__(self, shape: Shape) -> bool:
        fits = self[shape] = self.element.admits(shape)
        return fits


class Effect:
    """What a rule does: the `work` of its plan, and pickers for the items `before` and `after` the pointer.

    `stars` are those that remain once the pointer has passed the items that are sure to be there.
    """

    def __init__(self, rule: Rule, percolating: frozenset[str]) -> None:
        plan = Plan(rule, percolating)
        before, after, stars = plan.before, plan.after, rule.stars
        while stars and after and after[0] not in plan.uneven and not plan.backs:
            before, after, stars = [*before, after[0]], after[1:], stars - 1
        self.rule, self.goto = rule, rule.goto
        self.work, self.before, self.after = plan.work, plan.picker(before), plan.picker(after)
        self.size, self.backs, self.stars = plan.size, plan.backs, stars
        self.opened = [action[1] for action in rule.actions if action[0] == "open"]
        self.repeats = bool(rule.discarded or rule.right[1:])  # two matches may be the same in what is `seen`
        self.seen = picker([n for n in range(plan.size) if n not in rule.discarded])
        self.takes = plan.size - rule.pointer + stars  # items from the right of the pointer
        self.lands = not (after or stars or plan.backs)  # the pointer ends just after what was matched
        self.rewrites = before != list(range(plan.size))
        self.forward = self.lands or not (after or plan.backs or self.rewrites)

        # If all that it does is to put a node `over` the last items, and always one of the same `shape`:
        (first, stop), node = rule.span, rule.node
        self.shape, self.under, self.over = None, slice(first - stop), slice(first - stop, None)
        if node and first < stop == plan.size and not (rule.actions or node.inherited or percolating):
            self.shape = shape_of(node.label, node.present)

    def rewritten(self, left: Items) -> Items:
        """The items once the rule has applied to the last of them."""
        kept = len(left) - self.size
        values = left[kept:]
        for work in self.work:
            values += (work(values),)
        return left[:kept] + self.before(values)


class Move:
    """A rule, with the `tests` of its right side. Its effect is planned when it first applies."""

    def __init__(self, rule: Rule, percolating: frozenset[str]) -> None:
        self.rule, self.pointer, self.condition = rule, rule.pointer, rule.condition
        self.tests = [Test(rule, n) for n in range(len(rule.right))]
        self._percolating = percolating
        self._verdicts: dict[tuple[Shape | None, ...], bool] = {}

    @cached_property
    def effect(self) -> Effect:
        return Effect(self.rule, self._percolating)

    @cached_property
    def settled(self) -> bool:
        """Whether it asks no more than the index tests, and goes on in one way over at most one item."""
        rule = self.rule
        return (
            not (rule.choice or rule.condition or rule.right[1:])
            and not any(part.section or (part.numbered and part.edge) for part in rule.left + rule.right)
            and self.effect.forward
            and self.effect.takes <= 1
            and not self.effect.opened
        )

    def allows(self, items: Matched) -> bool:
        """Whether the condition holds. It sees no more of an item than its shape."""
        shapes = tuple([item.shape if item else None for item in items])
        if (verdict := self._verdicts.get(shapes)) is None:
            verdict = self._verdicts[shapes] = not self.condition or holds(self.condition, items)
        return verdict
