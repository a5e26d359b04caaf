"""The query algebra: typed sets of things, the conditions that narrow them, and what is asked of them.

An attribute is a relation to a type whose things are plain values, so one `Related` serves for both.
"""

from collections.abc import Callable, Iterator
from typing import Literal

from ..base.frozen import Frozen, replace

Operator = Literal["eq", "lt", "le", "gt", "ge"]


class Link(Frozen):
    """A relation, followed from things of type `start` to things of type `end`."""

    relation: str
    start: str
    end: str
    backward: bool = False

    @property
    def inverse(self) -> "Link":
        return Link(self.relation, self.end, self.start, not self.backward)


class Condition(Frozen):
    """Something that holds of a thing, or does not."""


class Things(Frozen, ignoring=("noun",)):
    """The things of a type that meet every condition, perhaps ranked. `noun` is only for wording."""

    type: str
    where: tuple[Condition, ...] = ()
    rank: "Rank | None" = None
    noun: str = ""

    def having(self, *conditions: Condition) -> "Things":
        return self.just(*self.where, *[c for c in conditions if c not in self.where])

    def without(self, *conditions: Condition) -> "Things":
        return self.just(*[c for c in self.where if c not in conditions])

    def just(self, *conditions: Condition) -> "Things":
        return Things(self.type, conditions, self.rank, self.noun)


class Named(Condition):
    """The thing goes by this name, as the source matches names of its type."""

    text: str


class Is(Condition):
    """The thing is this very one, which an earlier answer listed. `text` is its name."""

    key: int | float | str
    text: str


class Term(Frozen, ignoring=("text",)):
    """Words that must all stand in one field, each in any of its forms."""

    text: str
    words: tuple[tuple[str, ...], ...]


class Matches(Condition):
    """One of the domain's text searches finds one of the terms."""

    search: str
    terms: tuple[Term, ...]


class Compare(Condition):
    """The thing is a value that compares so with a number, or with every one of other values."""

    operator: Operator
    other: "float | Things"


class Related(Condition):
    link: Link
    things: Things


class OfKind(Condition):
    """The thing is related to one of these names, or to nothing at all."""

    link: Link
    names: tuple[str, ...]


class Works(Condition):
    """The thing is about a maker, who was named with a form of work: "paintings by Smith"."""

    link: Link
    things: Things
    form: Matches


class Among(Condition):
    things: Things


class Not(Condition):
    """The conditions do not all hold."""

    conditions: tuple[Condition, ...]


class AnyOf(Condition):
    """All the conditions of some branch hold."""

    branches: tuple[tuple[Condition, ...], ...]


class Expression(Frozen):
    """What can be worked out for a thing or for a group of things: a column, a grouping key, a measure."""


class Value(Expression):
    """The value at the end of a link, or with no link, the thing itself."""

    link: Link | None


class Tally(Expression):
    """How many distinct things lie at the end of a path, or their "sum" or "average"."""

    path: tuple[Related, ...]
    total: str = ""

    @property
    def some(self) -> Related:
        """The condition that there is at least one."""
        some = self.path[-1]
        for step in reversed(self.path[:-1]):
            some = Related(step.link, step.things.having(some))
        return some


class Score(Expression):
    """The measure by which the things are ranked."""


class Aggregate(Expression):
    """One figure for a group: how many things it has, or the sum or average of a value `of` theirs."""

    function: Literal["count", "sum", "average"]
    of: Link | None = None


class Side(Expression):
    """Which of some sets of conditions a thing meets. It may meet several."""

    sides: tuple[tuple[Condition, ...], ...]


COUNT = Aggregate("count")


class Counted(Condition):
    """The thing's tally compares so with a number, or with that of the things in `than`.

    Grounding counts theirs, so a source only meets numbers.
    """

    tally: Tally
    operator: Operator
    number: int
    than: Things | None = None


class Rank(Frozen, ignoring=("word",)):
    """An order. With `take`, only so many of the best are kept, and any that tie with them.

    `passing` is how many of the best are passed over first. Grounding makes it a condition.
    `word` is the adjective that asked for it.
    """

    measure: Value | Tally
    descending: bool
    take: int | None
    passing: int = 0
    word: str = ""


class Cut(Frozen):
    """`take` is a number of things that was asked for, with no order to choose them by.

    The first `skip` were listed by an earlier answer.
    """

    take: int | None = None
    skip: int = 0


class Query(Frozen, ignoring=("lead",)):
    """Some things, what is to be given of them, and how they are grouped and cut.

    With no `columns` the things are listed. A `Value` or `Score` is given beside each thing. An `Aggregate`
    is given once for all of them, or once for each group that `group_by` makes. The order is that of the
    things' rank, and among equals those that meet `lead` come first.
    """

    things: Things
    columns: tuple[Expression, ...] = ()
    group_by: tuple[Expression, ...] = ()
    cut: Cut = Cut()
    lead: Condition | None = None

    @property
    def aggregate(self) -> Aggregate | None:
        return next((column for column in self.columns if isinstance(column, Aggregate)), None)

    @property
    def sides(self) -> tuple[tuple[Condition, ...], ...]:
        """The conditions of each group, if it compares some."""
        return next((key.sides for key in self.group_by if isinstance(key, Side)), ())

    @property
    def is_scored(self) -> bool:
        return Score() in self.columns

    @property
    def is_one_count(self) -> bool:
        return self.columns == (COUNT,) and not self.group_by


def counting(things: Things, at_most: int | None = None) -> Query:
    return Query(things, (COUNT,), cut=Cut(at_most))


def scoring(ranked: Things) -> Query:
    """Each thing with the figure that ranks it."""
    return Query(ranked, (Score(),))


def way_back(link: Link) -> Related:
    """What goes without saying of whatever a link reaches: a work's author is the author of some work."""
    return Related(link.inverse, Things(link.start))


def one_named(names: tuple[str, ...]) -> Condition:
    return AnyOf(tuple((Named(name),) for name in names)) if names[1:] else Named(names[0])


def parts(condition: Condition) -> tuple[Condition, ...]:
    """The conditions that a negation or a choice is made of."""
    if isinstance(condition, Not):
        return condition.conditions
    return sum(condition.branches, ()) if isinstance(condition, AnyOf) else ()


def inner(condition: Condition) -> Things | None:
    """The other things that a condition speaks of."""
    if isinstance(condition, Compare):
        return condition.other if isinstance(condition.other, Things) else None
    if isinstance(condition, Counted):
        return condition.than
    return condition.things if isinstance(condition, Related | Works | Among) else None


def walk(things: Things) -> Iterator[Condition]:
    """Every condition at any depth, and each measure as the link that it follows."""
    waiting = list(reversed(things.where))
    if things.rank and isinstance(measure := things.rank.measure, Tally):
        waiting += measure.path
    elif things.rank and isinstance(measure, Value) and measure.link:
        waiting.append(Related(measure.link, Things(measure.link.end)))
    while waiting:
        yield (condition := waiting.pop())
        waiting += reversed(condition.tally.path if isinstance(condition, Counted) else parts(condition))
        if below := inner(condition):
            yield from walk(below)


def texts_in(things: Things) -> list[str]:
    """The names and topics that a question gave. The several terms of a form of work are the domain's."""
    found = list(walk(things))
    names = [part.text for part in found if isinstance(part, Named)]
    return names + [part.terms[0].text for part in found if isinstance(part, Matches) and not part.terms[1:]]


def rewritten(things: Things, change: Callable[[Things], Things]) -> Things:
    """The things with `change` made to every set in them, innermost first."""

    if not things.where and not things.rank:
        return change(things)

    def conditions(where: tuple[Condition, ...]) -> tuple[Condition, ...]:
        return change(Things(things.type, tuple(map(condition, where)))).where

    def tally(old: Tally) -> Tally:
        return replace(old, path=tuple(Related(s.link, rewritten(s.things, change)) for s in old.path))

    def condition(old: Condition) -> Condition:
        match old:
            case Related() | Works() | Among():
                return replace(old, things=rewritten(old.things, change))
            case Compare(other=Things() as other):
                return replace(old, other=rewritten(other, change))
            case Not():
                return Not(conditions(old.conditions))
            case AnyOf():
                return AnyOf(tuple(map(conditions, old.branches)))
            case Counted():
                return replace(old, tally=tally(old.tally), than=old.than and rewritten(old.than, change))
        return old

    rank = things.rank
    if rank and isinstance(rank.measure, Tally):
        rank = replace(rank, measure=tally(rank.measure))
    return change(Things(things.type, tuple(map(condition, things.where)), rank, things.noun))


def needs(asked: Things | Query) -> set[str]:
    """The capabilities that a source must have: a name for each relation and search used."""
    if isinstance(asked, Query):
        links = (
            c.link if isinstance(c, Value) else c.of
            for c in asked.columns
            if isinstance(c, Value | Aggregate)
        )
        return needs(asked.things) | {link.relation for link in links if link}
    found = list(walk(asked))
    relations = {c.link.relation for c in found if isinstance(c, Related | Works)}
    return relations | {f"search:{c.search}" for c in found if isinstance(c, Matches)}
