"""A compiled rulebook: what the machine runs."""

from dataclasses import dataclass
from typing import Any

from ..errors import Place
from ..lexicon.dictionary import Lexicon
from ..tree import Item, Word

START, END = "START", "END"
ACCEPT, RETURN, REJECT = -1, -2, -3
EXITS = {"ACCEPT": ACCEPT, "RETURN": RETURN, "REJECT": REJECT}


@dataclass(frozen=True, slots=True)
class Option:
    """One way for an item to fit an element. With neither label nor word, any item may."""

    label: str | None
    word: str | None
    present: frozenset[str]
    absent: frozenset[str]


@dataclass(frozen=True, slots=True)
class Element:
    """A part of a pattern.

    `edge` is whether START or END fits it. `peek` is "&" or "!" for a look at the next item that
    takes nothing. `section` is the section whose result is the item.
    """

    options: tuple[Option, ...]
    edge: bool = False
    peek: str = ""
    section: str = ""

    def fits(self, item: Item) -> bool:
        for option in self.options:
            if option.word is not None:
                if not isinstance(item, Word) or item.literal != option.word:
                    continue
            elif option.label is not None and item.label != option.label:
                continue
            if option.present <= item.features and option.absent.isdisjoint(item.features):
                return True
        return False

    @property
    def numbered(self) -> bool:
        """Whether conditions and actions can refer to it."""
        return bool(self.options) and not self.peek


@dataclass(frozen=True, slots=True)
class Template:
    """A node or word to build. `inherited` holds (item, name): its features of that name, or all."""

    label: str
    present: frozenset[str]
    absent: frozenset[str]
    inherited: tuple[tuple[int, str], ...]
    word: str | None = None


Condition = tuple[Any, ...]
"""An operator and its operands: ("is", item, Element), ("not", Condition) and so on."""

Action = tuple[Any, ...]
"""A verb and its arguments, as written. Items are counted from 0."""


@dataclass(frozen=True, slots=True)
class Rule:
    """Items are the numbered elements, counted from 0; `pointer` of them stand left of the pointer.

    The node goes over `span`. Afterwards the pointer has `landing` items to its left, the node
    counting as one. `next` and `goto` are positions in the program, or one of the exits.
    """

    label: str
    place: Place
    section: str
    choice: bool
    left: tuple[Element, ...]
    right: tuple[Element, ...]
    pointer: int
    span: tuple[int, int]
    node: Template | None
    landing: int
    condition: Condition | None
    actions: tuple[Action, ...]
    stars: int
    goto: int
    next: int
    discarded: frozenset[int]  # items that are deleted unseen, so that their reading cannot matter


@dataclass(frozen=True)
class Program:
    rules: tuple[Rule, ...]
    sections: dict[str, int]
    percolating: frozenset[str]
    lexicon: Lexicon
