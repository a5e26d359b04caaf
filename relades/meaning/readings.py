"""Readings: what a part of a P-marker may mean, with what speaks against each meaning."""

from collections.abc import Callable, Hashable, Iterator, Sequence
from enum import Enum, auto
from functools import wraps
from typing import Any, Concatenate, NamedTuple, ParamSpec, Protocol, TypeVar, cast

from ..base.decisions import Stage
from ..base.frozen import Frozen
from ..query.algebra import Condition, Is, Link, Operator, Query, Term, Things
from ..query.domain import Domain, Noun, Type, Verb
from ..query.fit import Fit
from ..syntax.lexicon.dictionary import Lexicon
from ..syntax.lexicon.scanner import Sentence
from ..syntax.tree import Node, Word

T = TypeVar("T")
P = ParamSpec("P")


class Doubt(NamedTuple):
    """Something against a reading. One that `yields` counts only if the rival can be answered."""

    weight: int
    stage: Stage
    why: str
    yields: bool = False
    idle: bool = False  # the reading is only what is left when nothing is known, and not worth reporting
    told: bool = False  # if the reading wins, the answer says `why`
    preferred: bool = False  # if it loses for this, the answer says `why`
    unsure: bool = False  # the reading must find something, or it was more likely misread


Doubts = tuple[Doubt, ...]
Options = Iterator[tuple[T, Doubts]]


def unlikely(weight: int, why: str) -> Doubts:
    return (Doubt(weight, "lexicon", why),) if weight else ()


def unsure(why: str) -> Doubts:
    """Nothing against a reading, unless it finds nothing."""
    return (Doubt(0, "lexicon", why, unsure=True),)


# Marks stand among a thing's conditions while a question is being read. None is left in a query.


class Focus(Condition):
    """This is what is asked for. In a clause, `own` holds the conditions that it came in with."""

    count: bool = False
    own: tuple[Condition, ...] | None = None
    total: str = ""  # "sum" or "average"


class Quantity(Condition):
    """How many of these there are: so many, the "most", the "fewest", or "none".

    Beside "most", `number` is how many have more. `limit` is an upper bound as well.
    """

    operator: Operator | str
    number: int = 0
    limit: int | None = None
    total: str = ""  # it is their "sum" or "average" that is the most or the least


class Each(Condition):
    """The answer is wanted for each of these."""


class Top(Condition):
    """These are the best, by a measure that is still to come: "the top films by rating"."""


class OfAll(Condition):
    """This quantity is asked of the data as a whole, and so is a sum."""


class Other(Condition):
    """These are not the ones that their own description names."""


class Apart(Condition):
    """These are companions, and not among the things of their type that are asked for."""


class Words(Condition):
    """A topic, or words of a title."""

    term: Term


class Shown(Condition):
    """These fields of the things were asked for."""

    links: tuple[Link, ...]


class MadeBy(Condition):
    things: Things


class Several(Condition):
    """Values joined by "and", of which one thing has only one. `both` insists on every value."""

    branches: tuple[tuple[Condition, ...], ...]
    both: bool


# The meanings of phrases.


class Text(Frozen):
    """Tokens taken as a name or topic, whose role is still open."""

    first: int
    stop: int


class Period(Frozen):
    """Years from `low` to `high`; neither, for a month or day."""

    low: int | None
    high: int | None


class Amount(Frozen):
    """A figure or a bound, of whichever quantity it is said of."""

    bounds: tuple[Condition, ...]


class Pronoun(Frozen):
    """Anything at all, or anyone. `marks` are the marks that it carries."""

    marks: tuple[Condition, ...] = ()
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
    bare: bool = False  # it has no determiner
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
    """`contrast` marks a bare "not", which sets its phrase against the one before it.

    `runner_up` marks "after", which leaves something out only of a question of which has most.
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


class Dropped(NamedTuple):
    meaning: Meaning
    stage: Stage
    why: str
    preferred: bool = False


class Reading(Frozen, ignoring=("origin",)):
    """A meaning, its doubts, and the rivals of its parts that have been dropped already."""

    meaning: Meaning
    doubts: Doubts = ()
    dropped: tuple[Dropped, ...] = ()
    origin: "tuple[Node, tuple[Reading | Word, ...]] | None" = None  # the node, and its children as read


class Judge(Protocol):
    """The stages, as the interpreter consults them."""

    def name(self, text: str, type_name: str, via: Link | None) -> tuple[Fit, str]:
        """How a name fits things of a type that are reached by a link, and the evidence in words."""

    def topic(self, term: Term, search: str) -> tuple[Fit, str]: ...

    def has_kind(self, link: Link, names: Sequence[str]) -> bool: ...

    def can(self, capability: str) -> bool: ...

    def spend(self, trials: int) -> None:
        """Counts work on the question, and raises `LimitError` once it is too much."""

    def finds(self, things: Things) -> bool: ...

    def outnumbers(self, things: Things, others: Things, times: int) -> bool:
        """Whether there are some things, and at least so many times as many as of the others."""

    def form(self, term: Term) -> object:
        """The form of work that some words name, or None."""

    def maker(self, form: Term, name: str) -> tuple[int, str] | None:
        """The weight against a name as the maker of a form of work; None if the words name no such form."""

    def sift(self, rivals: Sequence[Reading]) -> list[Reading]:
        """The best of readings that can stand in each other's place."""


class Last(Frozen):
    """The last answer of a conversation: its query, and the things listed so far."""

    query: Query
    listed: tuple[Is, ...] = ()


class Context(Frozen):
    """What the reading of one sentence draws on, and its results so far."""

    sentence: Sentence
    lexicon: Lexicon
    domain: Domain
    judge: Judge
    year: int
    last: Last | None
    results: dict[Hashable, Any]


def once(function: Callable[Concatenate[Context, P], T]) -> Callable[Concatenate[Context, P], T]:
    """Works out a result once for a sentence: many of its P-markers ask the same of the same words."""

    @wraps(function)
    def remembered(context: Context, /, *given: P.args, **named: P.kwargs) -> T:
        key = function, *given, *named.items()
        if (found := context.results.get(key, context)) is context:
            found = context.results[key] = function(context, *given, **named)
        return cast(T, found)

    return remembered
