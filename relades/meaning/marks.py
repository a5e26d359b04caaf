"""Turns a description with marks in it into plain algebra.

A description is a tree of things joined by links. What is asked for may sit anywhere in it, so
the tree is picked up by that node: "Austen wrote which books" becomes "books by Austen".
"""

from collections.abc import Iterator, Sequence
from typing import cast

from ..base.frozen import kept, replace
from ..query.algebra import (
    Among,
    AnyOf,
    Compare,
    Condition,
    Counted,
    Matches,
    Named,
    Not,
    OfKind,
    Operator,
    Rank,
    Related,
    Tally,
    Things,
    Value,
    Works,
    inner,
    rewritten,
    walk,
    way_back,
)
from ..query.domain import Domain
from ..query.formula import formula
from .dates import are_apart
from .readings import Apart, Each, Focus, MadeBy, Nominal, OfAll, Other, Quantity, Several, Shown, Top, Words

MARKS = (Focus, Quantity, Each, Other, Apart, Words, MadeBy, Several, OfAll, Top, Shown)


def mark(things: Things, kind: type[Condition]) -> Condition | None:
    return next((condition for condition in things.where if isinstance(condition, kind)), None)


def unmarked(things: Things, kind: type[Condition]) -> Things:
    return replace(things, where=tuple(c for c in things.where if not isinstance(c, kind)))


def paths(things: Things, kind: type[Condition]) -> Iterator[tuple[Related, ...]]:
    """The links that lead to each thing with such a mark; no link, if it is these things."""
    if mark(things, kind):
        yield ()
    for condition in things.where:
        if isinstance(condition, Related):
            yield from ((condition, *rest) for rest in paths(condition.things, kind))


@kept
def mark_places(things: Things) -> tuple[tuple[object, ...], ...]:
    """Each mark that decides how a description can be used, as the links that lead to it and its kind."""
    own = [(kind,) for kind in (Focus, Quantity, Each, Other) if mark(things, kind)]
    below = (c for c in things.where if isinstance(c, Related))
    return (*own, *((step.link, *place) for step in below for place in mark_places(step.things)))


def is_below(things: Things, kind: type[Condition]) -> bool:
    """Whether one of the marks of `mark_places` stands on other things that these are linked to."""
    return any(place[1:] and place[-1] is kind for place in mark_places(things))


def is_about(conditions: tuple[Condition, ...]) -> bool:
    """Whether one of some conditions gives a topic."""
    return any(isinstance(c, Related) and mark(c.things, Words) for c in conditions)


def closed(things: Things) -> Things:
    """The same things, in a form to which conditions can be added without changing who ranks best."""
    ranked = things.rank and things.rank.take and not mark(things, Focus)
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
    return Tally((*steps, Related(path[-1].link, unmarked(path[-1].things, kind))))


def settled(things: Things, take: int | None = 1) -> Things | None:
    """Quantities below these things become what they say of them: "with the most books" a rank."""
    for path in [path for path in paths(things, Quantity) if path]:
        if path[0] not in things.where:
            return None
        quantity = cast(Quantity, mark(path[-1].things, Quantity))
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


def _is_empty(things: Things) -> bool:
    return not things.where and not things.rank


def is_unqualified(things: Things) -> bool:
    """Whether nothing is said of some things, but that they belong to something."""
    return not things.rank and all(isinstance(c, Related) and _is_empty(c.things) for c in things.where)


def _without_return(step: Related) -> Related:
    return Related(step.link, step.things.without(way_back(step.link)))


def _onward(counted: Tally) -> Tally:
    return replace(counted, path=tuple(map(_without_return, counted.path)))


def _lowered(condition: Related, domain: Domain) -> tuple[Condition, ...]:
    """A link to a topic or a title becomes the search or the name that it stands for."""
    link, things = condition.link, _without_return(condition).things
    kind = domain.types[things.type]
    if things.rank or not things.where or link.backward:
        return (Related(link, things),)
    if domain.relations[link.relation].literal:
        where = tuple(Named(c.term.text) if isinstance(c, Words) else c for c in things.where)
        return (Related(link, replace(things, where=where)),)
    lowered: list[Condition] = []
    for part in things.where:
        if isinstance(part, Words):
            lowered.append(Matches(kind.search, (part.term,)))
        elif isinstance(part, MadeBy) and domain.makers and lowered and isinstance(lowered[-1], Matches):
            lowered.append(Works(domain.makers.link, part.things, lowered[-1]))
        elif isinstance(part, Named) and kind.names:
            lowered.append(part)
        elif isinstance(part, AnyOf | Not) and (kind.search or kind.names):
            branches = part.branches if isinstance(part, AnyOf) else (part.conditions,)
            each = tuple(_lowered(Related(link, Things(things.type, b)), domain) for b in branches)
            lowered.append(AnyOf(each) if isinstance(part, AnyOf) else Not(each[0]))
        else:
            return (Related(link, things),)
    return tuple(lowered)


def _factored(choice: AnyOf) -> tuple[Condition, ...]:
    """What all branches share stands outside the choice, and a choice within a choice is opened."""
    branches = [
        inner
        for branch in choice.branches
        for inner in (branch[0].branches if len(branch) == 1 and isinstance(branch[0], AnyOf) else [branch])
    ]
    forms = [c.form for branch in branches for c in branch if isinstance(c, Works)]
    shared = tuple(c for c in branches[0] if c not in forms and all(c in branch for branch in branches))
    rest = tuple(dict.fromkeys(tuple(c for c in branch if c not in shared) for branch in branches))
    return (*shared, AnyOf(rest)) if all(rest) else shared


def _chosen(conditions: tuple[Condition, ...]) -> tuple[Condition, ...]:
    """ "By (A or B)" is "by A or by B"."""
    match conditions:
        case (Related(link, Things(where=(AnyOf(branches),), rank=None) as things),) if not link.backward:
            return _factored(AnyOf(tuple((Related(link, replace(things, where=b)),) for b in branches)))
    return conditions


def _never(condition: Related, domain: Domain) -> tuple[Condition, ...]:
    """Whoever published "in VAST but not in InfoVis" has no work there, since no one work is in both.

    So too for years that lie apart, and for companions: "with Keim but not with Ertl".
    """
    where = condition.things.where
    for denial in (c for c in where if isinstance(c, Not) and condition.link.backward):
        match denial.conditions:
            case (Related(link, denied) as denying,):
                said = [c for c in where if isinstance(c, Related) and c.link == link]
                named = is_named(denied) and (domain.relations[link.relation].single or mark(denied, Apart))
                if said and (named or are_apart([*said, denying])):
                    rest = condition.things.without(denial)
                    others = Related(
                        condition.link, rest.without(*said).having(Related(link, unmarked(denied, Apart)))
                    )
                    return Related(condition.link, rest), Not((others,))
    return (condition,)


def _spread(condition: Related, human: bool) -> tuple[Condition, ...]:
    """Whoever published "in 2010 and 2011" has a work in each year, not one work in both."""
    several = mark(condition.things, Several)
    if not isinstance(several, Several) or not (several.both or human) or not condition.link.backward:
        return (condition,)
    rest = condition.things.without(several)
    return tuple(Related(condition.link, rest.having(*branch)) for branch in several.branches)


def _companions(things: Things, type_name: str, marked: bool) -> Iterator[Things]:
    """The nearest things of a type within a description: those marked apart, or else any."""
    for condition in things.where:
        within = sum(condition.branches, ()) if isinstance(condition, AnyOf) else ()
        for part in (
            condition,
            *within,
            *(condition.tally.path[:1] if isinstance(condition, Counted) else ()),
        ):
            if isinstance(part, Related) and part.things.type != type_name:
                yield from _companions(part.things, type_name, marked)
            elif isinstance(part, Related) and (not marked or mark(part.things, Apart)):
                yield unmarked(part.things, Apart)


def _order(domain: Domain, condition: Condition) -> tuple[int, int, str]:
    """One order of conditions, so that two wordings of a question give equal queries."""
    if isinstance(condition, Related):
        at = list(domain.relations).index(condition.link.relation)
        return (1 if condition.link.backward else 4), at, formula(condition)
    ranks = {Named: 0, Among: 0, OfKind: 0, Compare: 1, Matches: 2, Words: 2, Works: 3}
    return ranks.get(type(condition), 5), 0, formula(condition)


def tidied(things: Things, domain: Domain) -> Things:
    """The description in plain algebra, as far as its marks allow."""

    def spread(old: Things) -> Things:
        human = domain.types[old.type].human
        parts = (_spread(c, human) if isinstance(c, Related) else (c,) for c in old.where)
        return replace(old, where=sum(parts, ()))

    def never(old: Things) -> Things:
        counted = old.rank or not domain.main or not domain.types[old.type].human
        parts = (_never(c, domain) if isinstance(c, Related) and not counted else (c,) for c in old.where)
        return replace(old, where=sum(parts, ()))

    def several(old: Things) -> Things:
        where: list[Condition] = []
        for condition in old.where:
            if not isinstance(condition, Several):
                where.append(condition)
            else:
                where += sum(condition.branches, ()) if condition.both else [AnyOf(condition.branches)]
        return replace(old, where=tuple(where))

    def apart(old: Things) -> Things:
        found = _companions(old, old.type, marked=not (mark(old, Other) or mark(old, Apart)))
        others = [other for other in found if not _is_empty(other)]
        return unmarked(old, Other).having(*(Not((Among(other),)) for other in others)) if others else old

    def plain(old: Things) -> Things:
        where: list[Condition] = []
        rank = old.rank
        if rank and isinstance(rank.measure, Tally):
            rank = replace(rank, measure=_onward(rank.measure))
        for condition in unmarked(old, Apart).where:
            if isinstance(condition, Related):
                below = condition.things.rank
                if below and below.measure == Value(None) and not rank:
                    rank = replace(below, measure=Value(condition.link))
                    condition = Related(condition.link, replace(condition.things, rank=None))
                where += _chosen(_lowered(condition, domain))
            elif isinstance(condition, Among) and not condition.things.rank:
                where += condition.things.where
            elif isinstance(condition, Among) and len(old.where) == 1 and not rank:
                return condition.things
            elif isinstance(condition, AnyOf):
                where += _factored(condition)
            elif isinstance(condition, Counted):
                where.append(replace(condition, tally=_onward(condition.tally)))
            else:
                where.append(condition)
        links = [c.link for c in where if isinstance(c, Related) and not _is_empty(c.things)]
        if rank and isinstance(rank.measure, Tally) and not rank.descending and not domain.main:
            where = [c for c in where if c != rank.measure.some]  # the fewest may be none
        counted = (
            c
            for c in where
            if isinstance(c, Counted) and c.operator not in ("lt", "le") and (c.number or c.than)
        )
        links += [c.tally.path[0].link for c in counted]
        if rank and isinstance(rank.measure, Value) and rank.measure.link:
            links.append(rank.measure.link)
        needed = [
            c for c in where if not (isinstance(c, Related) and _is_empty(c.things) and c.link in links)
        ]
        return Things(
            old.type, tuple(sorted(dict.fromkeys(needed), key=lambda c: _order(domain, c))), rank, old.noun
        )

    present = set(map(type, walk(things)))
    changes = (never,) * (Not in present) + (spread, several) * (Several in present)
    for change in changes + (apart,) * bool(present & {Other, Apart}):
        things = rewritten(things, change)
    return rewritten(things, plain)


def is_plain(things: Things) -> bool:
    return not any(isinstance(condition, MARKS) for condition in walk(things))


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
