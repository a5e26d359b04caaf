"""The tree that the parser is building. It is never changed, so that backing up costs nothing."""

from typing import NamedTuple

from ...syntax.tree import Item, Node


class Open(NamedTuple):
    """An unfinished node with its finished children, and the unfinished node above it."""

    label: str
    children: tuple[Item, ...] = ()
    above: "Open | None" = None

    def plus(self, item: Item) -> "Open":
        return Open(self.label, (*self.children, item), self.above)

    def node(self, features: frozenset[str] = frozenset()) -> Node:
        return Node(self.label, features, self.children)

    def whole(self) -> tuple[Item, ...]:
        """The tree so far, from a root with no label that stands above it."""
        here = self
        while here.above:
            here = here.above.plus(here.node())
        return here.children
