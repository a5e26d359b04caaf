"""Descriptions: things whose conditions may still hold placeholders.

A description is a tree of things joined by links. What is asked for may sit anywhere in it, so
the tree is picked up by that node: "Austen wrote which books" becomes "books by Austen".
"""

import math
from collections.abc import Iterable, Iterator, Sequence
from typing import TypeVar, cast

from ..base.frozen import kept, replace
from ..query.algebra import (
    Among,
    AnyOf,
    Compare,
    Condition,
    Counted,
    Named,
    Not,
    Operator,
    Rank,
    Related,
    Tally,
    Things,
    inner,
    walk,
)
from .meanings import Nominal
from .placeholders import PLACEHOLDERS, Each, Focus, Other, Quantity, Words

C = TypeVar("C", bound=Condition)


def first_of(things: Things, kind: type[C]) -> C | None:
    """The things' own condition of some kind, if they have one."""
    for condition in things.where:
        if isinstance(condition, kind):
            return condition
    return None


def without_any(things: Things, kind: type[Condition]) -> Things:
    return things.just(*[c for c in things.where if not isinstance(c, kind)])


def paths(things: Things, kind: type[Condition]) -> Iterator[tuple[Related, ...]]:
    """The links that lead to each thing with such a placeholder; no link, if it is these things."""
    if first_of(things, kind):
        yield ()
    for condition in things.where:
        if isinstance(condition, Related):
            yield from ((condition, *rest) for rest in paths(condition.things, kind))


@kept
def placeholder_paths(things: Things) -> tuple[tuple[object, ...], ...]:
    """Each placeholder that limits how a description can be used: the links that lead to it, and its kind."""
    own = [(kind,) for kind in (Focus, Quantity, Each, Other) if first_of(things, kind)]
    below = (c for c in things.where if isinstance(c, Related))
    return (*own, *((step.link, *place) for step in below for place in placeholder_paths(step.things)))


def is_below(things: Things, kind: type[Condition]) -> bool:
    """Whether one of `placeholder_paths` stands on other things that these are linked to."""
    return any(place[1:] and place[-1] is kind for place in placeholder_paths(things))


def is_about(conditions: tuple[Condition, ...]) -> bool:
    """Whether one of some conditions gives a topic."""
    return any(isinstance(c, Related) and first_of(c.things, Words) for c in conditions)


def closed(things: Things) -> Things:
    """The same things, in a form to which conditions can be added without changing who ranks best."""
    ranked = things.rank and things.rank.take and not first_of(things, Focus)
    return Things(things.type, (Among(things),), None, things.noun) if ranked else things


def rerooted(things: Things, path: tuple[Related, ...]) -> Things:
    for step in path:
        rest = things.without(step)
        back = Related(step.link.inverse, Things(rest.type))
        things = closed(step.things).without(back).having(Related(step.link.inverse, rest))
    return things


def focused(things: Things) -> Things | None:
    """The description from the side of the one thing that is asked for."""
    found = list(paths(things, Focus))
    return rerooted(things, found[0]) if len(found) == 1 else None


def tally(path: tuple[Related, ...], kind: type[Condition]) -> Tally:
    """A path as a measure: each step keeps its own conditions, but not the next step."""
    steps = [Related(a.link, a.things.without(b)) for a, b in zip(path, path[1:], strict=False)]
    return Tally((*steps, Related(path[-1].link, without_any(path[-1].things, kind))))


def apply_quantities(things: Things, take: int | None = 1) -> Things | None:
    """Quantities below these things become what they say of them: "with the most books" a rank."""
    for path in [path for path in paths(things, Quantity) if path]:
        if path[0] not in things.where:
            return None
        quantity = cast(Quantity, first_of(path[-1].things, Quantity))
        measure, rest = tally(path, Quantity), things.without(path[0])
        measure = replace(measure, total=quantity.total)
        some = measure.some
        if quantity.operator == "none":
            things = rest.having(Not((some,)))
        elif quantity.operator not in ("most", "fewest"):
            things = rest.having(Counted(measure, cast(Operator, quantity.operator), quantity.number))
            things = things.having(Counted(measure, "le", quantity.limit)) if quantity.limit else things
        elif things.rank:
            return None
        else:
            things = replace(
                rest.having(some), rank=Rank(measure, quantity.operator == "most", take, quantity.number)
            )
    return things


def intersected(one: Things, other: Things) -> Things | None:
    if one.type != other.type or (one.rank and other.rank):
        return None
    return replace(one.having(*other.where), rank=one.rank or other.rank, noun=one.noun or other.noun)


def is_empty(things: Things) -> bool:
    return not things.where and not things.rank


def is_unqualified(things: Things) -> bool:
    """Whether nothing is said of some things, but that they belong to something."""
    return not things.rank and all(isinstance(c, Related) and is_empty(c.things) for c in things.where)


def is_plain(things: Things) -> bool:
    """Whether no placeholder is left."""
    return not any(isinstance(condition, PLACEHOLDERS) for condition in walk(things))


@kept
def is_anchored(things: Things) -> bool:
    """Whether a description has a name in it, other than its own."""
    below = (inner(condition) for condition in things.where)
    return any(isinstance(c, Named) for part in below if part for c in walk(part))


def is_named(things: Things) -> bool:
    """Whether things are picked out by their own names or words, whether one or a choice of them."""
    tops = (p for c in things.where for p in (sum(c.branches, ()) if isinstance(c, AnyOf) else (c,)))
    return any(isinstance(condition, Named | Words) for condition in tops)


def united(branches: Sequence[Things]) -> Things:
    nouns = {branch.noun for branch in branches}
    choices = tuple(closed(branch).where for branch in branches)
    return Things(branches[0].type, (AnyOf(choices),), None, nouns.pop() if len(nouns) == 1 else "")


def owner_link(nominal: Nominal) -> Related | None:
    """The condition that holds a noun's owner: the works of "the author"."""
    links = (c for c in nominal.things.where if isinstance(c, Related) and c.link == nominal.owner)
    return next(links, None)


def are_apart(conditions: Iterable[Condition]) -> bool:
    """Whether no whole number keeps within all the bounds that some links lead to."""
    low, high = -math.inf, math.inf
    for bound in (c for step in conditions if isinstance(step, Related) for c in step.things.where):
        if isinstance(bound, Compare) and not isinstance(bound.other, Things):
            if bound.operator in ("eq", "ge", "gt"):
                low = max(low, bound.other + (bound.operator == "gt"))
            if bound.operator in ("eq", "le", "lt"):
                high = min(high, bound.other - (bound.operator == "lt"))
    return low > high
