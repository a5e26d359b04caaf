"""Turns a description into plain algebra, in one form however it was worded."""

from collections.abc import Iterator, Sequence
from functools import partial

from ..base.frozen import replace
from ..query.algebra import (
    Among,
    AnyOf,
    Compare,
    Condition,
    Counted,
    Link,
    Matches,
    Named,
    Not,
    OfKind,
    Rank,
    Related,
    Tally,
    Things,
    Value,
    Works,
    rewritten,
    walk,
    way_back,
)
from ..query.domain import Domain
from ..query.formula import formula
from .descriptions import are_apart, first_of, is_empty, is_named, without_any
from .placeholders import Apart, MadeBy, Other, Several, Words


def _without_return(step: Related) -> Related:
    return Related(step.link, step.things.without(way_back(step.link)))


def _onward(counted: Tally) -> Tally:
    return replace(counted, path=tuple(map(_without_return, counted.path)))


def _as_searches(link: Link, things: Things, domain: Domain) -> list[Condition] | None:
    """What is said of a topic or a title, as conditions on what has it. None if it cannot all be."""
    kind = domain.types[things.type]
    found: list[Condition] = []
    for part in things.where:
        match part, found:
            case Words(term), _:
                found.append(Matches(kind.search, (term,)))
            case MadeBy(maker), [*_, Matches() as form] if domain.makers:
                found.append(Works(domain.makers.link, maker, form))
            case Named(), _ if kind.names:
                found.append(part)
            case AnyOf(branches), _ if kind.search or kind.names:
                found.append(
                    AnyOf(tuple(_lowered(Related(link, Things(things.type, b)), domain) for b in branches))
                )
            case Not(denied), _ if kind.search or kind.names:
                found.append(Not(_lowered(Related(link, Things(things.type, denied)), domain)))
            case _:
                return None
    return found


def _lowered(condition: Related, domain: Domain) -> tuple[Condition, ...]:
    """A link to a topic or a title becomes the search or the name that it stands for."""
    link, things = condition.link, _without_return(condition).things
    if things.rank or not things.where or link.backward:
        return (Related(link, things),)
    if domain.relations[link.relation].literal:
        where = (Named(c.term.text) if isinstance(c, Words) else c for c in things.where)
        return (Related(link, things.just(*where)),)
    searches = _as_searches(link, things, domain)
    return (Related(link, things),) if searches is None else tuple(searches)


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


def _choice_outside(conditions: tuple[Condition, ...]) -> tuple[Condition, ...]:
    """ "By (A or B)" is "by A or by B"."""
    match conditions:
        case (Related(link, Things(where=(AnyOf(branches),), rank=None) as things),) if not link.backward:
            return _factored(AnyOf(tuple((Related(link, replace(things, where=b)),) for b in branches)))
    return conditions


def _denied_of_every_work(condition: Related, domain: Domain) -> tuple[Condition, ...]:
    """Whoever published "in VAST but not in InfoVis" has no work there, since no one work is in both.

    So too for years that lie apart, and for companions: "with Keim but not with Ertl".
    """
    where = condition.things.where
    for denial in (c for c in where if isinstance(c, Not) and condition.link.backward):
        match denial.conditions:
            case (Related(link, denied) as denying,):
                said = [c for c in where if isinstance(c, Related) and c.link == link]
                named = is_named(denied) and (
                    domain.relations[link.relation].single or first_of(denied, Apart)
                )
                if said and (named or are_apart([*said, denying])):
                    rest = condition.things.without(denial)
                    others = Related(
                        condition.link, rest.without(*said).having(Related(link, without_any(denied, Apart)))
                    )
                    return Related(condition.link, rest), Not((others,))
    return (condition,)


def _spread(condition: Related, human: bool) -> tuple[Condition, ...]:
    """Whoever published "in 2010 and 2011" has a work in each year, not one work in both."""
    several = first_of(condition.things, Several)
    if not isinstance(several, Several) or not (several.both or human) or not condition.link.backward:
        return (condition,)
    rest = condition.things.without(several)
    return tuple(Related(condition.link, rest.having(*branch)) for branch in several.branches)


def _companions(things: Things, type_name: str, only_apart: bool) -> Iterator[Things]:
    """The nearest things of a type within a description: those with `Apart`, or else any."""
    for condition in things.where:
        within = sum(condition.branches, ()) if isinstance(condition, AnyOf) else ()
        for part in (
            condition,
            *within,
            *(condition.tally.path[:1] if isinstance(condition, Counted) else ()),
        ):
            if isinstance(part, Related) and part.things.type != type_name:
                yield from _companions(part.things, type_name, only_apart)
            elif isinstance(part, Related) and (not only_apart or first_of(part.things, Apart)):
                yield without_any(part.things, Apart)


def _order(domain: Domain, condition: Condition) -> tuple[int, int, str]:
    """One order of conditions, so that two wordings of a question give equal queries."""
    if isinstance(condition, Related):
        at = list(domain.relations).index(condition.link.relation)
        return (1 if condition.link.backward else 4), at, formula(condition)
    ranks = {Named: 0, Among: 0, OfKind: 0, Compare: 1, Matches: 2, Words: 2, Works: 3}
    return ranks.get(type(condition), 5), 0, formula(condition)


def _with_denials(domain: Domain, old: Things) -> Things:
    if old.rank or not domain.habits.names_stand_for_works or not domain.types[old.type].human:
        return old
    each = (_denied_of_every_work(c, domain) if isinstance(c, Related) else (c,) for c in old.where)
    return old.just(*sum(each, ()))


def _with_spread(domain: Domain, old: Things) -> Things:
    human = domain.types[old.type].human
    return old.just(*sum((_spread(c, human) if isinstance(c, Related) else (c,) for c in old.where), ()))


def _without_several(_: Domain, old: Things) -> Things:
    where: list[Condition] = []
    for condition in old.where:
        if not isinstance(condition, Several):
            where.append(condition)
        else:
            where += sum(condition.branches, ()) if condition.both else [AnyOf(condition.branches)]
    return old.just(*where)


def _without_companions(_: Domain, old: Things) -> Things:
    """Whoever wrote with Keim is not Keim."""
    found = _companions(old, old.type, only_apart=not (first_of(old, Other) or first_of(old, Apart)))
    others = [other for other in found if not is_empty(other)]
    return without_any(old, Other).having(*(Not((Among(other),)) for other in others)) if others else old


def _simplified(domain: Domain, condition: Condition) -> tuple[Condition, ...]:
    match condition:
        case Related():
            return _choice_outside(_lowered(condition, domain))
        case Among(things) if not things.rank:
            return things.where
        case AnyOf():
            return _factored(condition)
        case Counted():
            return (replace(condition, tally=_onward(condition.tally)),)
    return (condition,)


def _with_rank_raised(old: Things) -> Things:
    """Books with the latest year are the latest books."""
    if old.rank and isinstance(old.rank.measure, Tally):
        return replace(old, rank=replace(old.rank, measure=_onward(old.rank.measure)))
    for at, step in enumerate(() if old.rank else old.where):
        if isinstance(step, Related) and (rank := step.things.rank) and rank.measure == Value(None):
            unranked = Related(step.link, replace(step.things, rank=None))
            where = (*old.where[:at], unranked, *old.where[at + 1 :])
            return Things(old.type, where, replace(rank, measure=Value(step.link)), old.noun)
    return old


def _implied(domain: Domain, where: Sequence[Condition], rank: Rank | None) -> Iterator[Condition]:
    """Conditions that go without saying: whatever has an author named Austen has an author."""
    for c in where:
        if isinstance(c, Related) and not is_empty(c.things):
            yield Related(c.link, Things(c.link.end))
        elif isinstance(c, Counted) and c.operator not in ("lt", "le") and (c.number or c.than):
            yield Related(c.tally.path[0].link, Things(c.tally.path[0].link.end))
    match rank:
        case Rank(Value(Link() as link)):
            yield Related(link, Things(link.end))
        case Rank(Tally() as measure, descending=False) if domain.habits.fewest_may_be_none:
            yield measure.some


def _plain(domain: Domain, old: Things) -> Things:
    match old:
        case Things(where=() | (Named(),) | (Words(),) | (Compare(),), rank=None):
            return old
        case Things(where=(Among(best),), rank=None) if best.rank:
            return best
    old = _with_rank_raised(old)
    where = [new for c in old.where if not isinstance(c, Apart) for new in _simplified(domain, c)]
    implied = list(_implied(domain, where, old.rank))
    needed = [c for c in dict.fromkeys(where) if c not in implied]
    return old.just(*(sorted(needed, key=partial(_order, domain)) if needed[1:] else needed))


def tidied(things: Things, domain: Domain) -> Things:
    """The description in plain algebra, as far as its placeholders allow."""
    present = set(map(type, walk(things)))
    steps = (
        (_with_denials, Not in present),
        (_with_spread, Several in present),
        (_without_several, Several in present),
        (_without_companions, Other in present or Apart in present),
        (_plain, True),
    )
    for change, is_needed in steps:
        things = rewritten(things, partial(change, domain)) if is_needed else things
    return things
