"""P-markers: words, the nodes over them, and nodes that stand for several analyses at once.

Items are never changed once built, and compare by identity, so that paths can share them.
"""

from collections.abc import Callable, Hashable, Iterator, Sequence
from functools import lru_cache
from math import prod
from typing import Any, TypeVar

from ..base.errors import LimitError

T = TypeVar("T")
_new = object.__new__

WORD = "WORD"  # the category of an unknown word, and of any open-class word taken as mere text
NAME = "NAME"  # the category of a span: quoted, capitalised, or known to the source

MAX_DEPTH = 5000
MAX_NODES = 100_000  # in one P-marker
TOO_LARGE = f"A P-marker is larger than the limit of {MAX_NODES:,} nodes."


class Shape(frozenset[Hashable]):
    """All that a rule can see of an item; only a word has a `literal`. As a set, it keeps its hash.

    The literal may be empty where no rule asks for it.
    """

    __slots__ = ("features", "label", "literal")
    label: str
    features: frozenset[str]
    literal: str | None


@lru_cache(maxsize=20_000)
def shape_of(label: str, features: frozenset[str], literal: str | None = None) -> Shape:
    shape = Shape([label, features, (literal,)])
    shape.label, shape.features, shape.literal = label, features, literal
    return shape


class Word:
    """One reading of the tokens `first` to `stop`. A word that a rule inserted covers none."""

    __slots__ = ("base", "features", "first", "label", "literal", "shape", "stop", "text")

    def __init__(
        self,
        label: str,
        features: frozenset[str],
        text: str,
        base: str,
        literal: str = "",
        first: int = 0,
        stop: int = 0,
    ) -> None:
        self.label, self.features = label, features
        self.text, self.base, self.literal = text, base, literal
        self.first, self.stop = first, stop
        self.shape = shape_of(label, features, literal)

    def __repr__(self) -> str:
        return brackets(self)


class Node:
    """A node of a P-marker. `clash` says why lexicon features speak against it, if they do."""

    __slots__ = ("children", "clash", "features", "label", "shape")

    def __init__(self, label: str, features: frozenset[str], children: "Items", clash: str = "") -> None:
        self.label, self.features, self.children = label, features, children
        self.clash = clash
        self.shape = shape_of(label, features)

    def __repr__(self) -> str:
        return brackets(self)


class Packed:
    """Analyses of the same words that no rule can tell apart: same label, same features."""

    __slots__ = ("children", "features", "label", "shape")

    def __init__(self, analyses: tuple[Node, ...]) -> None:
        first = analyses[0]
        self.label, self.features, self.shape = first.label, first.features, first.shape
        self.children = analyses


Item = Word | Node | Packed
Items = tuple[Item, ...]


def word_of(shape: Shape, text: str, base: str, literal: str, first: int, stop: int) -> Word:
    """A word whose shape is at hand."""
    word = _new(Word)
    word.label = shape.label
    word.features = shape.features
    word.text = text
    word.base = base
    word.literal = literal
    word.first = first
    word.stop = stop
    word.shape = shape
    return word


def node_of(shape: Shape, children: Items, clash: str = "") -> Node:
    """A node whose shape is at hand. It takes half the time of calling the class."""
    node = _new(Node)
    node.label = shape.label
    node.features = shape.features
    node.children = children
    node.clash = clash
    node.shape = shape
    return node


def value(item: Item, name: str) -> str | None:
    """The value of a feature written `name=value`; the least, if it has several."""
    return min(values(item, name), default=None)


def values(item: Item, name: str) -> set[str]:
    prefix = name + "="
    return {feature[len(prefix) :] for feature in item.features if feature.startswith(prefix)}


def options(item: Node | Packed) -> tuple[Node, ...]:
    return item.children if isinstance(item, Packed) else (item,)


def pack(analyses: Sequence[Node]) -> Node | Packed:
    return analyses[0] if len(analyses) == 1 else Packed(tuple(analyses))


def bottom_up(root: Item, combine: Callable[[Item, list[T]], T]) -> dict[Item, T]:
    """`combine` of each item and its children's results: once for a shared item, and at any depth."""
    done: dict[Item, T] = {}
    waiting = [root]
    while waiting:
        item = waiting[-1]
        children = () if isinstance(item, Word) else item.children
        if missing := [child for child in children if child not in done]:
            waiting.extend(reversed(missing))
        elif waiting.pop() not in done:
            done[item] = combine(item, [done[child] for child in children])
    return done


def counts(root: Item) -> dict[Item, int]:
    """How many P-markers each item of a forest stands for."""
    return bottom_up(root, lambda item, below: sum(below) if isinstance(item, Packed) else prod(below))


def within_limits(forest: Sequence[Item]) -> list[Item]:
    """The items of a forest, unless a P-marker is too large. A node that is shared counts in each place."""

    def measured(item: Item, below: list[tuple[int, int]]) -> tuple[int, int]:
        depth = size = 0
        for its_depth, its_size in below:
            depth = its_depth if its_depth > depth else depth
            size = max(size, its_size) if type(item) is Packed else size + its_size
        if type(item) is not Packed:
            depth, size = depth + 1, size + 1
        if depth > MAX_DEPTH:
            raise LimitError(f"A P-marker is deeper than the limit of {MAX_DEPTH:,} nodes.")
        if size > MAX_NODES:
            raise LimitError(TOO_LARGE)
        return depth, size

    return [item for root in forest for item in bottom_up(root, measured)]


def unpack(root: Item) -> Iterator[Item]:
    """Each P-marker of a forest in turn, without building the ones that are never asked for."""
    count = counts(root)
    for number in range(count[root]):
        yield _nth(root, number, count)


def _nth(root: Item, number: int, count: dict[Item, int]) -> Item:
    built: list[Item] = []
    waiting: list[tuple[Item, int | None]] = [(root, number)]
    while waiting:
        item, n = waiting.pop()
        if isinstance(item, Word) or count[item] == 1:
            built.append(item)
        elif isinstance(item, Packed):
            for option in item.children:
                assert n is not None
                if n < count[option]:
                    waiting.append((option, n))
                    break
                n -= count[option]
        elif n is None:
            size = len(item.children)
            built[-size:] = [Node(item.label, item.features, tuple(built[-size:]), item.clash)]
        else:
            waiting.append((item, None))
            for child in reversed(item.children):
                n, share = divmod(n, count[child])
                waiting.append((child, share))
    return built[0]


def _walk(root: Item) -> Iterator[Word | Node | None]:
    """The first analysis from the top down and left to right, with None at each node's end."""
    waiting: list[Item | None] = [root]
    for _ in range(2 * MAX_NODES):
        item = waiting.pop()
        if isinstance(item, Packed):
            item = item.children[0]
        yield item
        if isinstance(item, Node):
            waiting += None, *reversed(item.children)
        elif not waiting:
            return
    raise LimitError(TOO_LARGE)


def leaves(root: Item) -> list[Word]:
    """The words under an item, left to right; for a packed node, those of its first analysis."""
    return [item for item in _walk(root) if isinstance(item, Word)]


def caption(item: Item, features: bool) -> str:
    """An item's label, with its features if they are wanted."""
    shown = features and item.features
    return f"{item.label}[{','.join(sorted(item.features))}]" if shown else item.label


def is_bare(word: Word) -> bool:
    """Whether a word is shown without a category, having none to speak of."""
    return word.label in ("", WORD)


def brackets(root: Item, features: bool = False) -> str:
    """A P-marker in the bracket notation of the Penn Treebank, which NLTK reads."""

    def escaped(text: str) -> str:
        return text.replace("(", "-LRB-").replace(")", "-RRB-")

    def show(item: Word | Node | None) -> str:
        if item is None:
            return ")"
        label = escaped(caption(item, features)).replace(" ", "_")
        if isinstance(item, Node):
            return f" ({label}"
        return f" {escaped(item.base)}" if is_bare(item) else f" ({label} {escaped(item.base)})"

    return "".join(map(show, _walk(root)))[1:]


def as_json(root: Item) -> dict[str, Any]:
    """A P-marker as plain data: nodes have `children`, words have `word` and `base`."""

    def show(item: Item, below: list[dict[str, Any]]) -> dict[str, Any]:
        head = {"label": item.label, "features": sorted(item.features)}
        if isinstance(item, Word):
            return head | {"word": item.text, "base": item.base}
        return below[0] if isinstance(item, Packed) else head | {"children": below}

    return bottom_up(root, show)[root]
