"""A compiled rulebook: what the machine runs."""

from collections.abc import Sequence
from typing import Any

from ...base.errors import Place
from ...base.frozen import Frozen
from ..lexicon.dictionary import Lexicon
from ..tree import Item, Shape

START, END = "START", "END"
ACCEPT, RETURN, REJECT = -1, -2, -3
EXITS = {"ACCEPT": ACCEPT, "RETURN": RETURN, "REJECT": REJECT}
MAX_STATEMENTS = 5000  # rules and declarations

# Symbols in a digest: any item, no item, and the mark before a word. No label holds a line break.
ANY, EDGE, QUOTE = "_", "\n", '\n"'
NEXT, BARRED = 0, -1  # places in a digest: the next item, and the same after `!`. Leftwards they are 1, 2...


class Option(Frozen):
    """One way for an item to fit an element. With neither label nor word, any item may."""

    label: str | None
    word: str | None
    present: frozenset[str]
    absent: frozenset[str]


class Element(Frozen):
    """A part of a pattern.

    `edge` is whether START or END fits it. `peek` is "&" or "!" for a look at the next item that
    takes nothing. `section` is the section whose result is the item.
    """

    options: tuple[Option, ...]
    edge: bool = False
    peek: str = ""
    section: str = ""

    def fits(self, item: Item) -> bool:
        return self.admits(item.shape)

    def admits(self, shape: Shape) -> bool:
        for option in self.options:
            if option.word is not None:
                if shape.literal != option.word:
                    continue
            elif option.label is not None and shape.label != option.label:
                continue
            if option.present <= shape.features and option.absent.isdisjoint(shape.features):
                return True
        return False

    @property
    def numbered(self) -> bool:
        """Whether conditions and actions can refer to it."""
        return bool(self.options) and not self.peek


class Template(Frozen):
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


class Rule(Frozen):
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

    @property
    def always_applies(self) -> bool:
        backs = any(action[0] == "back" for action in self.actions)
        return not (self.left or self.right or self.condition or self.stars or self.choice or backs)


class Digest(Frozen):
    """What the index needs to know of the rules, so that only those that are tried need to be read.

    It is plain data. A set of rules is a hexadecimal number with a bit for each position.
    """

    options: dict[str, list[tuple[list[str], list[str], int, list[int]]]]
    """By symbol: the features asked for and against, a place, and the positions of the rules that ask so."""
    within: list[str]
    """For each number, the rules that have at most so many elements left of the pointer."""
    needing: list[str]
    """For each number, the rules that need at most so many items there."""
    free: str
    """The rules that may apply whatever comes next."""
    sections: dict[str, tuple[str, str]]
    """The rules that can take a section's first item, and the rules that begin with the section."""
    optional: list[str]
    """The sections that may give a result whatever comes next."""
    literals: list[str] | None
    """The words that rules name; None if one compares words, and so may tell any two apart."""


class Program(Frozen):
    rules: Sequence[Rule]
    sections: dict[str, int]
    percolating: frozenset[str]
    lexicon: Lexicon
    digest: Digest
