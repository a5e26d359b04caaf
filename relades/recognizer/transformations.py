"""Actions, the local transformations of matched items, and the building of a rule's node."""

from collections.abc import Iterable, Iterator
from itertools import product

from ..rulebook.program import Rule, Template
from ..text import fold
from ..tree import Item, Node, Packed, Word, options, pack
from .conditions import Matched, clash

Items = tuple[Item, ...]


def _changed(features: frozenset[str], template: Template, items: Matched) -> frozenset[str]:
    """Features with those that a template adds and removes. Removing `a` removes `a=b` too."""
    for number, name in template.inherited:
        if (item := items[number]) is not None:
            features |= {f for f in item.features if not name or f.partition("=")[0] == name}
    if absent := template.absent:
        features = frozenset(f for f in features if f not in absent and f.partition("=")[0] not in absent)
    return features | template.present


def _risen(children: Iterable[Item], percolating: frozenset[str]) -> frozenset[str]:
    risen: frozenset[str] = frozenset()
    for child in children:
        risen |= percolating & child.features
    return risen


def build(template: Template, children: Items, items: Matched, percolating: frozenset[str]) -> Node:
    risen = _risen(children, percolating) if percolating else percolating
    return Node(template.label, _changed(risen, template, items), children)


def _altered(item: Item, label: str, features: frozenset[str]) -> Item:
    if isinstance(item, Word):
        return Word(label, features, item.text, item.base, item.literal, item.first, item.stop)
    return pack([Node(label, features, node.children, node.clash) for node in options(item)])


def _filled(item: Item, mark: str, filler: Item, risen: frozenset[str], done: dict[Item, Item]) -> Item:
    """The item with the filler in place of each empty node that has the feature `mark`."""
    if isinstance(item, Word) or mark not in item.features:
        return item
    if not item.children:
        return filler
    if item not in done:
        features = item.features - {mark} | risen
        done[item] = pack(
            [
                Node(
                    n.label,
                    features,
                    tuple(_filled(c, mark, filler, risen, done) for c in n.children),
                    n.clash,
                )
                for n in options(item)
            ]
        )
    return done[item]


class _Rewriting:
    """One application of a rule's actions. Each item has a slot, which keeps its place if it empties."""

    def __init__(self, matched: Matched, percolating: frozenset[str]) -> None:
        self.items = list(matched)
        self.percolating = percolating
        self.gone = {n for n, item in enumerate(matched) if item is None}
        self.beside: dict[tuple[str, int], Items] = {}
        self.clash = ""
        self.backs = 0

    def slot(self, n: int) -> Items:
        item = self.items[n]
        own = () if item is None or n in self.gone else (item,)
        return self.beside.get(("before", n), ()) + own + self.beside.get(("after", n), ())

    def place(self, new: Items, side: str, n: int) -> None:
        there = self.beside.get((side, n), ())
        self.beside[side, n] = there + new if side == "before" else new + there

    def made(self, template: Template) -> Item:
        if template.word is None:
            return build(template, (), self.items, self.percolating)
        features = _changed(frozenset(), template, self.items)
        return Word(template.label, features, template.word, template.word, fold(template.word))

    def delete(self, *numbers: int) -> None:
        self.gone.update(numbers)

    def insert(self, template: Template, side: str, n: int) -> None:
        self.place((self.made(template),), side, n)

    def copy(self, source: int, side: str, n: int) -> None:
        if (item := self.items[source]) is not None:
            self.place((item,), side, n)

    def move(self, source: int, side: str, n: int) -> None:
        self.copy(source, side, n)
        self.delete(source)

    def adjoin(self, source: int, n: int) -> None:
        item, host = self.items[source], self.items[n]
        if item is not None and host is not None:
            children = (host, item) if source > n else (item, host)
            features = host.features | _risen([item], self.percolating)
            self.items[n] = Node(host.label, features, children)
            self.delete(source)

    def relabel(self, n: int, label: str) -> None:
        if (item := self.items[n]) is not None:
            self.items[n] = _altered(item, label, item.features)

    def set(self, n: int, template: Template) -> None:
        if (item := self.items[n]) is not None:
            self.items[n] = _altered(item, item.label, _changed(item.features, template, self.items))

    def wrap(self, n: int, template: Template) -> None:
        if (item := self.items[n]) is not None:
            self.items[n] = build(template, (item,), self.items, self.percolating)

    def open(self, n: int) -> None:
        if isinstance(item := self.items[n], Node):
            self.place(item.children, "before", n)
            self.clash = self.clash or item.clash
            self.delete(n)

    def fill(self, n: int, mark: str, source: int | Template) -> None:
        host, filler = self.items[n], self.items[source] if isinstance(source, int) else self.made(source)
        if host is not None and filler is not None and mark.lower() in host.features:
            self.items[n] = _filled(host, mark.lower(), filler, _risen([filler], self.percolating), {})
            if isinstance(source, int):
                self.delete(source)

    def select(self, n: int, source: int) -> None:
        host, phrase = self.items[n], self.items[source]
        if host is not None and phrase is not None:
            self.clash = self.clash or clash(host, phrase)

    def back(self) -> None:
        self.backs += 1


def _analyses(rule: Rule, matched: Matched) -> Iterator[Matched]:
    """The matched items once, or once for each analysis of a packed item that the rule opens."""
    opened = [a[1] for a in rule.actions if a[0] == "open" and isinstance(matched[a[1]], Packed)]
    if not opened:
        yield matched
        return
    choices = [
        item.children if n in opened and isinstance(item, Packed) else [item]
        for n, item in enumerate(matched)
    ]
    yield from product(*choices)


def transform(
    rule: Rule, matched: Matched, percolating: frozenset[str]
) -> Iterator[tuple[Items, Items, int]]:
    """What stands left and right of the pointer in place of the matched items, and the steps back."""
    first, stop = rule.span
    for analysis in _analyses(rule, matched):
        rewriting = _Rewriting(analysis, percolating)
        for verb, *arguments in rule.actions:
            getattr(rewriting, verb)(*arguments)
        slots = [rewriting.slot(n) for n in range(len(matched))]
        if rule.node:
            node = build(rule.node, sum(slots[first:stop], ()), rewriting.items, percolating)
            node.clash = rewriting.clash
            slots[first:stop] = [(node,)]
        yield sum(slots[: rule.landing], ()), sum(slots[rule.landing :], ()), rewriting.backs
