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


class Value(Frozen):
    """A measure: the value at the end of a link, or with no link, the thing itself."""

    link: Link | None


class Tally(Frozen):
    """A measure: how many distinct things lie at the end of a path, or their "sum" or "average"."""

    path: tuple[Related, ...]
    total: str = ""

    @property
    def some(self) -> Related:
        """The condition that there is at least one."""
        some = self.path[-1]
        for step in reversed(self.path[:-1]):
            some = Related(step.link, step.things.having(some))
        return some


class Counted(Condition):
    tally: Tally
    operator: Operator
    number: int


class Rank(Frozen):
    """An order. With `take`, only so many of the best are kept, and any that tie with them.

    `passing` is how many of the best are passed over first. Grounding makes it a condition.
    """

    measure: Value | Tally
    descending: bool
    take: int | None
    passing: int = 0


class Query(Frozen, ignoring=("lead", "shown")):
    """`list` the things, `count` them, or give each with the tally that ranks it (`groups`).

    `sum` and `average` take the values at the end of `measure`. `compare` counts the things that
    meet each of `sides`. `limit` is a number of things that was asked for, with no order
    to choose them by. Things that meet `lead` are listed first. The first `skip` were listed
    by an earlier answer. `shown` names the relations that were asked for of each record.
    A count may stop once it has reached `enough`.
    """

    ask: Literal["list", "count", "groups", "sum", "average", "compare"]
    things: Things
    limit: int | None = None
    measure: Link | None = None
    sides: tuple[tuple[Condition, ...], ...] = ()
    skip: int = 0
    lead: Condition | None = None
    shown: tuple[str, ...] = ()
    enough: int | None = None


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


def rewritten(things: Things, change: Callable[[Things], Things]) -> Things:
    """The things with `change` made to every set in them, innermost first."""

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
                return replace(old, tally=tally(old.tally))
        return old

    rank = things.rank
    if rank and isinstance(rank.measure, Tally):
        rank = replace(rank, measure=tally(rank.measure))
    return change(Things(things.type, tuple(map(condition, things.where)), rank, things.noun))


def needs(things: Things) -> set[str]:
    """The capabilities that a source must have: a name for each relation and search used."""
    found = list(walk(things))
    relations = {c.link.relation for c in found if isinstance(c, Related | Works)}
    return relations | {f"search:{c.search}" for c in found if isinstance(c, Matches)}


def formula(part: object) -> str:
    """A query or any part of one, in a short notation for `--explain` and for tests."""

    def all_of(conditions: tuple[Condition, ...]) -> str:
        return ", ".join(map(formula, conditions))

    match part:
        case Query():
            asked = " ".join(filter(None, [part.ask, formula(part.measure), formula(part.things)]))
            sides = f" sides({' | '.join(map(all_of, part.sides))})" if part.sides else ""
            return asked + sides + (f" limit {part.limit}" if part.limit else "")
        case Things():
            return part.type + (f"[{all_of(part.where)}]" if part.where else "") + formula(part.rank)
        case Rank():
            best = ("most" if part.descending else "least") + (f" {part.take}" if part.take else " first")
            best += f" after {part.passing}" if part.passing else ""
            return f"{{{best}: {formula(part.measure)}}}"
        case Link():
            return "^" * part.backward + part.relation
        case Value():
            return formula(part.link) or "itself"
        case Tally():
            return f"{part.total or 'count'}({' / '.join(map(formula, part.path))})"
        case Named():
            return f'"{part.text}"'
        case Is():
            return f"is {part.key!r}"
        case Matches():
            return f"{part.search} ~ " + " | ".join(f'"{term.text}"' for term in part.terms)
        case Compare():
            other = formula(part.other) if isinstance(part.other, Things) else f"{part.other:g}"
            return f"{part.operator} {other}"
        case Related() | Works():
            return f"{formula(part.link)}: {formula(part.things)}"
        case OfKind():
            return f"{formula(part.link)} in ({', '.join(part.names)})"
        case Among():
            return f"among {formula(part.things)}"
        case Not():
            return f"not({all_of(part.conditions)})"
        case AnyOf():
            return f"any({' | '.join(map(all_of, part.branches))})"
        case Counted():
            return f"{formula(part.tally)} {part.operator} {part.number}"
    return "" if part is None else repr(part)
