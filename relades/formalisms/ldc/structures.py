"""Parse structures. Features and compatibility tuples are kept in one place, so that phrases can share them.

Nothing here is changed once it is made: backtracking only goes back to an earlier value.
"""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from ...syntax.tree import Item, Node, Word
from .commands import NIL, Pairs
from .grammar import Row

KEPT = ("func",)  # the features that an abbreviated structure shows


class Clash(Exception):
    """Compatibility information has become inconsistent. The message says how."""


class Filler(NamedTuple):
    """An item of a phrase: a word's root or a nested phrase. One labelled nil is only in the P-marker."""

    label: str
    part: str
    value: "Word | Phrase"
    root: str = ""


@dataclass(frozen=True)
class Phrase:
    """`features` and `frame` are numbers of cells and of a frame in the Store."""

    label: str
    features: dict[str, int] = field(default_factory=dict)
    items: tuple[Filler, ...] = ()
    frame: int | None = None

    def plus(self, item: Filler) -> "Phrase":
        return Phrase(self.label, self.features, (*self.items, item), self.frame)


@dataclass(frozen=True)
class Frame:
    """The tuples that are still possible. `cells` ties columns to the features that must agree with them."""

    kind: str
    columns: Row
    rows: tuple[Row, ...]
    feature: str
    cells: tuple[tuple[int, int], ...] = ()
    filled: frozenset[str] = frozenset()


@dataclass(frozen=True)
class Store:
    """A cell holds a feature's possible values: None if it is absent, and () if it is present without any."""

    cells: tuple[Row | None, ...] = ()
    frames: tuple[Frame, ...] = ()

    def cell(self, phrase: Phrase, name: str) -> tuple["Store", Phrase, int]:
        """The cell of a phrase's feature, made if there is none."""
        if name in phrase.features:
            return self, phrase, phrase.features[name]
        number = len(self.cells)
        return (
            Store((*self.cells, None), self.frames),
            replace(phrase, features=phrase.features | {name: number}),
            number,
        )

    def restricted(self, phrase: Phrase, pairs: Pairs) -> tuple["Store", Phrase]:
        store = self
        for name, values in pairs:
            store, phrase, number = store.cell(phrase, name)
            old = store.cells[number]
            if old and values and not set(old) & set(values):
                raise Clash(f"({name} {' '.join(values)}) clashes with the phrase's ({name} {' '.join(old)})")
            store = store._narrowed(number, values)
        return store, phrase

    def _narrowed(self, number: int, values: Row) -> "Store":
        old = self.cells[number]
        new = tuple(value for value in old if value in values or not values) if old else values
        if new == old:
            return self
        store = Store((*self.cells[:number], new, *self.cells[number + 1 :]), self.frames)
        for at, frame in enumerate(self.frames):
            if any(cell == number for _, cell in frame.cells):
                store = store.settled(at, store.frames[at])
        return store

    def settled(self, number: int, frame: Frame) -> "Store":
        """With a frame, new or changed, and with its tuples and its cells narrowed until they agree."""
        rows = frame.rows
        for column, cell in frame.cells:
            values = self.cells[cell]
            rows = tuple(row for row in rows if (row[column] in values if values else row[column] != NIL))
        if not rows:
            said = ", ".join(
                f"{frame.columns[n]} {'/'.join(self.cells[c] or ['any'])}" for n, c in frame.cells
            )
            raise Clash(f"no {frame.kind} tuple is left" + f" for {said}" * bool(said))
        store = Store(
            self.cells, (*self.frames[:number], replace(frame, rows=rows), *self.frames[number + 1 :])
        )
        for column, cell in frame.cells:
            store = store._narrowed(
                cell, tuple(dict.fromkeys(row[column] for row in store.frames[number].rows))
            )
        return store

    def tied(self, number: int, label: str, cell: int) -> "Store":
        frame = self.frames[number]
        cells = (*frame.cells, (frame.columns.index(label), cell))
        return self.settled(number, replace(frame, cells=cells, filled=frame.filled | {label}))

    def holding(self, number: int, label: str, values: Row) -> "Store":
        frame = self.frames[number]
        column = frame.columns.index(label)
        if not (rows := tuple(row for row in frame.rows if row[column] in values)):
            raise Clash(f"no {frame.kind} tuple that is left has {values[0]} as {label}")
        return self.settled(number, replace(frame, rows=rows, filled=frame.filled | {label}))

    def values(self, phrase: Phrase) -> Iterator[tuple[str, Row]]:
        for name, number in reversed(phrase.features.items()):
            if (values := self.cells[number]) is not None:
                yield name, values

    def node(self, phrase: Phrase) -> Node:
        features = frozenset(
            f"{name}={v}" if v else name for name, its in self.values(phrase) for v in its or [""]
        )
        children: list[Item] = [
            i.value if isinstance(i.value, Word) else self.node(i.value) for i in phrase.items
        ]
        return Node(phrase.label, features, tuple(children))

    def text(self, phrase: Phrase, complete: bool) -> str:
        """As the paper prints a structure, with the latest item first."""

        def listing(*parts: str) -> str:
            return f"({' '.join(parts)})"

        features = [
            listing(name, *values) for name, values in self.values(phrase) if complete or name in KEPT
        ]
        if complete and phrase.frame is not None:
            frame = self.frames[phrase.frame]
            features.insert(0, listing("nl", *(listing(*row) for row in (frame.columns, *frame.rows))))
        items = [
            listing(item.label, ".", item.root)
            if isinstance(item.value, Word)
            else self.text(item.value, complete)
            for item in reversed(phrase.items)
            if item.label != NIL
        ]
        return listing(phrase.label, *([listing("feats", *features)] if complete else features), *items)
