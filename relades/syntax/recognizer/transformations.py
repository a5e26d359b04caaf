"""Actions, the local transformations of matched items, and the building of a rule's node.

What a rule does is planned once. Each piece of `Work` adds one value to the matched items, and the
items that end up on either side of the pointer are then picked from these values by their numbers.
"""

from collections.abc import Callable, Hashable, Sequence
from functools import lru_cache
from itertools import count
from operator import itemgetter
from typing import Any

from ...base.errors import LimitError
from ...base.text import fold
from ..rulebook.program import Rule, Template
from ..tree import (
    MAX_NODES,
    TOO_LARGE,
    Item,
    Items,
    Node,
    Packed,
    Shape,
    Word,
    node_of,
    options,
    pack,
    shape_of,
    word_of,
)
from .conditions import clash

Values = tuple[Any, ...]
Work = Callable[[Values], Any]
Picker = Callable[[Sequence[Any]], Items]
Features = frozenset[str]

_NONE: Features = frozenset()


def picker(numbers: list[int]) -> Picker:
    if len(numbers) == 1:
        (number,) = numbers
        return lambda values: (values[number],)
    return itemgetter(*numbers) if numbers else lambda _: ()


def _changer(template: Template, numbers: Sequence[int]) -> Callable[[Features, Values], Shape]:
    """Changes features as a template says. Removing `a` removes `a=b` too. Item n is value `numbers[n]`."""
    inherited = [(numbers[n], name) for n, name in template.inherited]
    sources = {number for number, _ in inherited}
    literal = template.word and fold(template.word)
    known: dict[Hashable, Shape] = {}

    def changed(features: Features, values: Values) -> Shape:
        key: Hashable = features
        for number in sources:
            key = key, (item := values[number]) and item.features
        if shape := known.get(key):
            return shape
        for number, name in inherited:
            if item := values[number]:
                features |= {f for f in item.features if not name or f.partition("=")[0] == name}
        if absent := template.absent:
            features = frozenset(f for f in features if f not in absent and f.partition("=")[0] not in absent)
        return known.setdefault(key, shape_of(template.label, features | template.present, literal))

    return changed


def _is_fixed(rule: Rule, template: Template, side: str, n: int) -> bool:
    """Whether an inserted item never varies and goes under the rule's node, so that one will always do."""
    return not template.inherited and rule.span[0] <= n < rule.span[1]


def _constant(template: Template) -> Item:
    if (word := template.word) is None:
        return Node(template.label, template.present, ())
    return Word(template.label, template.present, word, word, fold(word))


def _altered(item: Item, label: str, features: Features) -> Item:
    if isinstance(item, Word):
        return Word(label, features, item.text, item.base, item.literal, item.first, item.stop)
    shape = shape_of(label, features)
    return pack([node_of(shape, node.children, node.clash) for node in options(item)])


def _filled(item: Item, mark: str, filler: Item, risen: Features, done: dict[Item, Item]) -> Item:
    """An item that has the feature `mark`, with the filler in place of each empty node that has it."""
    if isinstance(item, Word):
        return item
    if not item.children:
        return filler
    if known := done.get(item):
        return known
    shape, analyses = _without(item.shape, mark, risen), []
    for node in item.children if isinstance(item, Packed) else (item,):
        children = []
        for child in node.children:
            children.append(_filled(child, mark, filler, risen, done) if mark in child.features else child)
        analyses.append(node_of(shape, tuple(children), node.clash))
    done[item] = known = pack(analyses)
    return known


@lru_cache(maxsize=5000)
def _without(shape: Shape, mark: str, risen: Features) -> Shape:
    return shape_of(shape.label, shape.features - {mark} | risen)


class Plan:
    """The `work` of a rule, and the numbers of the values that end up `before` and `after` the pointer.

    The values are the matched items, the `constants` that the rule inserts, and what its work gives. If the
    only work is the node over the `children`, and any clash for it, its number is `lone_node`.

    Each item has three cells: what was put before it, itself until it is taken away, and what was put after.
    An `uneven` value is not always one item: it may be None, or an opened node's children.
    """

    def __init__(self, rule: Rule, percolating: Features) -> None:
        elements = [element for element in rule.left + rule.right if element.numbered]
        self.size, self.percolating = len(elements), percolating
        self.work: list[Work] = []
        self.backs = 0
        self.uneven = {n for n, element in enumerate(elements) if element.edge}
        self._latest = list(range(self.size))  # each item's value, as far as the actions have come
        self._cells: list[list[int]] = [cell for n in self._latest for cell in ([], [n], [])]
        self._clashes: list[int] = []
        self._fixed = [parts for verb, *parts in rule.actions if verb == "insert" and _is_fixed(rule, *parts)]
        self.constants = tuple(_constant(template) for template, _, _ in self._fixed)
        self._unused = count(self.size)  # the number of the next constant
        for verb, *arguments in rule.actions:
            getattr(self, verb)(*arguments)
        self.lone_node, self.children = -1, []
        if rule.node:
            span = slice(3 * rule.span[0], 3 * rule.span[1])
            self.children = sum(self._cells[span], [])
            lone = len(self.work) == sum(verb == "select" for verb, *_ in rule.actions)
            node = self._add(self._builder(rule.node, self.children, self._clashes))
            self.lone_node = node if lone else -1
            self._cells[span] = [], [node], []
        self.before: list[int] = sum(self._cells[: 3 * rule.landing], [])
        self.after: list[int] = sum(self._cells[3 * rule.landing :], [])

    def picker(self, numbers: list[int]) -> Picker:
        if self.uneven.isdisjoint(numbers):
            return picker(numbers)

        def picked(values: Sequence[Any]) -> Items:
            items: Items = ()
            for number in numbers:
                if value := values[number]:
                    items += value if type(value) is tuple else (value,)
            if len(items) > MAX_NODES:
                raise LimitError(TOO_LARGE)
            return items

        return picked

    def _add(self, work: Work, uneven: bool = False) -> int:
        self.work.append(work)
        number = self.size + len(self.constants) + len(self.work) - 1
        if uneven:
            self.uneven.add(number)
        return number

    def _builder(self, template: Template, numbers: list[int], clashes: Sequence[int] = ()) -> Work:
        changed, picked, percolating = (
            _changer(template, self._latest),
            self.picker(numbers),
            self.percolating,
        )

        def build(values: Values) -> Node:
            children, risen, why = picked(values), _NONE, ""
            for child in children:
                if not percolating.isdisjoint(child.features):
                    risen |= percolating & child.features
            for number in clashes:
                why = why or values[number]
            return node_of(changed(risen, values), children, why)

        return build

    def _made(self, template: Template) -> int:
        """The word that a template names, or else an empty node."""
        if (word := template.word) is None:
            return self._add(self._builder(template, []))
        changed = _changer(template, self._latest)
        literal = fold(word)
        return self._add(lambda values: word_of(changed(_NONE, values), word, word, literal, 0, 0))

    def _place(self, number: int, side: str, n: int) -> None:
        if side == "before":
            self._cells[3 * n].append(number)
        else:
            self._cells[3 * n + 2].insert(0, number)

    def _change(self, n: int, change: Callable[[Item, Values], Item]) -> None:
        old = self._latest[n]
        new = self._add(lambda values: values[old] and change(values[old], values), old in self.uneven)
        self._latest[n], self._cells[3 * n + 1] = new, [new]

    def _delete_if(self, n: int, test: Work) -> None:
        number = self._latest[n]
        self._cells[3 * n + 1] = [self._add(lambda values: None if test(values) else values[number], True)]

    def delete(self, *numbers: int) -> None:
        for n in numbers:
            self._cells[3 * n + 1] = []

    def insert(self, template: Template, side: str, n: int) -> None:
        self._place(
            next(self._unused) if [template, side, n] in self._fixed else self._made(template), side, n
        )

    def copy(self, source: int, side: str, n: int) -> None:
        self._place(self._latest[source], side, n)

    def move(self, source: int, side: str, n: int) -> None:
        self.copy(source, side, n)
        self.delete(source)

    def adjoin(self, source: int, n: int) -> None:
        adjunct, percolating = self._latest[source], self.percolating

        def adjoined(host: Item, values: Values) -> Item:
            if not (item := values[adjunct]):
                return host
            children = (host, item) if source > n else (item, host)
            return Node(host.label, host.features | percolating & item.features, children)

        self._delete_if(source, itemgetter(self._latest[n]))
        self._change(n, adjoined)

    def relabel(self, n: int, label: str) -> None:
        self._change(n, lambda item, _: _altered(item, label, item.features))

    def set(self, n: int, template: Template) -> None:
        changed = _changer(template, self._latest)

        def altered(item: Item, values: Values) -> Item:
            features = changed(item.features, values).features
            return item if features == item.features else _altered(item, item.label, features)

        self._change(n, altered)

    def wrap(self, n: int, template: Template) -> None:
        build = self._builder(template, [self._latest[n]])
        self._change(n, lambda _, values: build(values))

    def open(self, n: int) -> None:
        host = self._latest[n]
        self._place(
            self._add(lambda values: type(values[host]) is Node and values[host].children, True), "before", n
        )
        self._clashes.append(
            self._add(lambda values: values[host].clash if type(values[host]) is Node else "")
        )
        self._delete_if(n, lambda values: type(values[host]) is Node)

    def fill(self, n: int, feature: str, source: int | Template) -> None:
        host, mark, percolating = self._latest[n], feature.lower(), self.percolating
        number = self._latest[source] if isinstance(source, int) else self._made(source)

        def filled(item: Item, values: Values) -> Item:
            if not (filler := values[number]) or mark not in item.features:
                return item
            return _filled(item, mark, filler, percolating & filler.features, {})

        if isinstance(source, int):
            self._delete_if(source, lambda values: values[host] and mark in values[host].features)
        self._change(n, filled)

    def select(self, n: int, source: int) -> None:
        both = itemgetter(self._latest[n], self._latest[source])
        self._clashes.append(self._add(lambda values: clash(*both(values)) if all(both(values)) else ""))

    def back(self) -> None:
        self.backs += 1
