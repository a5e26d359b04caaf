"""What a phrase may mean. A run of words (`Text`) and a `Period` come from `mentions`."""

from enum import Enum, auto

from ..base.frozen import Frozen
from ..mentions.dates import Period
from ..mentions.runs import Text
from ..query.algebra import Condition, Link, Query, Things
from ..query.domain import Noun, Type, Verb
from ..syntax.tree import Word


class Amount(Frozen):
    """A figure or a bound, of whichever quantity it is said of."""

    bounds: tuple[Condition, ...]


class Pronoun(Frozen):
    """Anything at all, or anyone. "Who" and "nothing" carry `placeholders`."""

    placeholders: tuple[Condition, ...] = ()
    human: bool = False
    thing: bool = False
    amount: bool = False

    def fits(self, kind: Type) -> bool:
        if self.amount:
            return kind.kind == "quantity"
        return not (self.thing if kind.human else self.human)


class Whole(Frozen):
    """The data as a whole: "you", "the library"."""


class Unsaid(Frozen):
    """The agent of a passive that names none."""


class Joint(Enum):
    """How a conjunction joins. `BOTH` insists on every part, even where a thing has only one."""

    ALL = auto()
    BOTH = auto()
    ANY = auto()

    @classmethod
    def of(cls, conjunction: Word) -> "Joint":
        return cls.ANY if "or" in conjunction.features else cls.ALL


class Group(Frozen):
    """Meanings joined by a conjunction."""

    joint: Joint
    parts: tuple["Meaning", ...]


class Negated(Frozen):
    part: "Meaning"


class Nominal(Frozen):
    """Things named by a noun, or taking part in a clause.

    `owner` leads to the things that modifiers may go with instead: "authors at InfoVis" are the
    authors of works at InfoVis. `scope` holds the conditions that ranked things came into a clause with.
    """

    things: Things
    owner: Link | None = None
    noun: Noun | None = None
    plural: bool = False
    is_bare_noun: bool = False  # it has no determiner
    every: bool = False  # it has "all" or "every"
    verb: Verb | None = None
    agentless: bool = False
    scope: tuple[Condition, ...] | None = None
    nested: bool = False  # it ends in another noun, which a further modifier would rather go with


class Phrase(Frozen):
    """A preposition and its object. What it says depends on its host."""

    preposition: Word
    object: "Meaning"


class Quality(Frozen):
    """An adjective or an adverb of quantity, perhaps with what it compares to."""

    word: Word
    than: "Meaning | None" = None


class Predicate(Frozen):
    """A relative clause: the things of which it is true."""

    things: Things


class Except(Frozen):
    """`contrast` is for a lone "not", which sets its phrase against the one before it.

    `runner_up` is for "after", which leaves something out only of a question of which has most.
    """

    part: "Meaning"
    contrast: bool = False
    runner_up: bool = False


class Order(Frozen):
    """How to sort the answer: by a field, or by the adjective that comes first."""

    key: "Word | Meaning"
    down: bool
    counted: bool = False  # by how many of `key` each has


Meaning = (
    Text
    | Period
    | Amount
    | Pronoun
    | Whole
    | Unsaid
    | Group
    | Negated
    | Nominal
    | Phrase
    | Quality
    | Predicate
    | Except
    | Order
    | Query
)


Part = Meaning | Word
"""A child of a node, as it was read."""
