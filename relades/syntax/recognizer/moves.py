"""Rules made ready to match. They see only the shapes of items, so each verdict is reached once and kept."""

from collections.abc import Hashable
from typing import TYPE_CHECKING

from ..rulebook.program import REJECT, RETURN, Element, Rule
from ..tree import Item, Items, Node, Shape
from .conditions import holds
from .effects import END, Effect

if TYPE_CHECKING:
    from .index import Look

WORDS = ""
"""The source of an element that names no section."""


def admits(element: Element, shape: Shape) -> bool:
    return element.edge if shape is END.shape else element.admits(shape)


def finds(element: Element, look: "Look") -> bool:
    """Whether a peek holds at a place, or another element can begin there."""
    if element.section:
        return element.section in look.sections
    return any(admits(element, shape) for shape in look.shapes) != (element.peek == "!")


class Gate(dict["Look", bool]):
    """Whether a pattern can go on at a place, by some peeks and the element after them."""

    __slots__ = ("_elements",)

    def __init__(self, elements: list[Element]) -> None:
        self._elements = elements

    def __missing__(self, look: "Look") -> bool:
        verdict = self[look] = all(finds(element, look) for element in self._elements)
        return verdict


def _parts(right: tuple[Element, ...]) -> list[tuple[Gate | None, Element | None]]:
    """Each element that takes an item, and then None; with the gate before each, where one is needed."""
    parts: list[tuple[Gate | None, Element | None]] = []
    asked: list[Element] = []
    for element in (*right, None):
        asked += [element] if element else []
        if not element or element.numbered:
            # The index tests the first place, but only up to the first element that asks for something.
            untested = asked if parts else [part for part in asked if part.peek != "!"][1:]
            parts.append((Gate(asked) if untested else None, element))
            asked = []
    return parts


class Move:
    """A rule, with its right side in `parts`.

    It `forks` if it is a choice point, or has `deciding` elements: the readings that those do not take are
    left to a path that passes the rule by.
    """

    def __init__(self, rule: Rule, percolating: frozenset[str]) -> None:
        self.rule, self.parts, self.choice = rule, _parts(rule.right), rule.choice
        self.deciding = next(n for n, (_, part) in enumerate(self.parts) if not part or part.section)
        self.forks = rule.choice or self.deciding > 0
        self._percolating = percolating
        self._effect: Effect | None = None
        self._states: dict[tuple[Hashable, ...], State | None] = {}
        # Its states differ by the shapes of the items that it reads, and by what may rise from the others.
        reads_all = rule.condition or any(action[0] == "select" for action in rule.actions)
        inherited = rule.node.inherited if rule.node else ()
        self._read = range(rule.pointer + len(self.parts)) if reads_all else [n for n, _ in inherited]
        self._rising = percolating if rule.node else frozenset()

    def effect(self) -> Effect:
        self._effect = self._effect or Effect(self.rule, self._percolating)
        return self._effect

    def state(self, taken: int, left: Items) -> "State | None":
        """Its state once the last of these items have matched, `taken` of them right of the pointer.

        None if they are all that it needs, and the condition fails.
        """
        size = self.rule.pointer + taken
        items = left[-size:] if size else ()
        numbered = enumerate(items, size - len(items))
        key = taken, *[it.shape if n in self._read else it.features & self._rising for n, it in numbered]
        if key not in self._states:
            condition = None if self.parts[taken][1] else self.rule.condition
            allowed = not condition or holds(condition, self.effect().matched(left))
            self._states[key] = State(self, taken) if allowed else None
        return self._states[key]


class State:
    """A rule that has matched items of certain shapes, `taken` of them right of the pointer.

    Once through its `gate` it takes an item from its `source`, whose shape leads to the `next` state. A
    `complete` one has an `effect` instead. If that reduces, the state learns the `shape` of the node.

    A rule that changes nothing needs no applying: it `passes` a section's result on, `returns` or `rejects`.
    """

    __slots__ = (
        *("move", "taken", "gate", "complete"),
        *("source", "next"),
        *("effect", "goto", "shape", "passes", "returns", "rejects"),
    )

    def __init__(self, move: Move, taken: int) -> None:
        self.move, self.taken = move, taken
        self.gate, element = move.parts[taken]
        self.complete = element is None
        if element:
            self.source = element.section or WORDS
            self.next: dict[Shape, State | None] = {}
            return
        self.effect = effect = move.effect()
        self.goto = effect.goto
        self.shape: Shape | None = None
        idle = effect.lands and not effect.rewrites
        self.passes = idle and taken == 1 and not move.deciding
        self.returns = idle and not (taken or move.choice) and effect.goto == RETURN
        self.rejects = idle and not (taken or move.choice) and effect.goto == REJECT

    def learn(self, left: Items, item: Item) -> "State | None":
        element = self.move.parts[self.taken][1]
        fits = element and admits(element, item.shape)
        state = self.next[item.shape] = self.move.state(self.taken + 1, (*left, item)) if fits else None
        return state

    def rewritten(self, left: Items) -> Items:
        """The items once a rule that lands has applied to the last of them."""
        effect = self.effect
        left = left[effect.kept] + effect.before(effect.performed(effect.matched(left)))
        if effect.reduces and type(node := left[-1]) is Node and not node.clash:
            self.shape = node.shape
        return left
