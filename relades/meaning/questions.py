"""From the meaning of a whole question to a query."""

from collections.abc import Sequence
from typing import Literal

from ..frozen import replace
from ..tree import Word, value
from .algebra import Among, AnyOf, Condition, Counted, Is, Named, Query, Related, Tally, Things, walk
from .alternatives import instead, one_of, than
from .frames import phrase
from .linking import as_things, described, is_named, owner_link
from .marks import closed, focused, is_plain, mark, paths, rerooted, settled, tidied, unmarked
from .modifiers import modified
from .ordering import ordered
from .owners import with_fields
from .readings import (
    Context,
    Each,
    Focus,
    Group,
    Meaning,
    Nominal,
    OfAll,
    Options,
    Order,
    Predicate,
    Quantity,
    Text,
    unlikely,
)

SAYS_NOTHING = unlikely(20, "it has a relative clause that says nothing")

Tails = Sequence[tuple[str, Meaning]]
"""The parts of a question after the thing asked, each with its label."""


def predicate(clause: Nominal) -> Options[Meaning]:
    """A relative clause, as the things that its "which" stands for."""
    things = focused(clause.things)
    if things := things and settled(unmarked(things, Focus)):
        empty = not things.rank and all(isinstance(c, Related) and not c.things.where for c in things.where)
        yield Predicate(things), SAYS_NOTHING if empty else ()


def _grouped(things: Things) -> Things | None:
    """ "Books by year": each year, ranked by how many of the books it has."""
    found = list(paths(things, Each))
    if len(found) != 1 or not found[0]:
        return None
    counted = unmarked(things, Focus).having(Quantity("most"))
    return settled(unmarked(rerooted(counted, found[0]), Each), take=None)


def _scoped(nominal: Nominal) -> Things:
    """ "Did Austen write the longest book?" asks of the longest book, not of her longest."""
    things = nominal.things
    if nominal.scope is None or not things.rank:
        return things
    best = Things(things.type, nominal.scope, things.rank, things.noun)
    return Things(things.type, (Among(best), *things.without(*nominal.scope).where), None, things.noun)


def _asked(context: Context, nominal: Nominal, mood: str) -> Things | None:
    """The things that the answer lists."""
    things, owner = nominal.things, owner_link(nominal)
    if list(paths(things, Focus)):
        return focused(things)
    if mood == "wh":
        return None
    if (
        owner
        and context.domain.main
        and (is_named(things) or (mood == "yesno" and owner.things.where and not things.rank))
    ):
        return rerooted(things, (owner,))
    return _scoped(nominal) if mood == "yesno" else things


def _counts_a_single_value(context: Context, condition: Condition) -> bool:
    """A thing has one year, so "with more than 100 years" does not count them."""
    links = [step.link for step in condition.tally.path] if isinstance(condition, Counted) else []
    return len(links) == 1 and not links[0].backward and context.domain.types[links[0].end].numeric


def _compared(things: Things) -> Query | None:
    """ "More books by Austen or by Woolf": the one choice among the conditions gives the sides."""
    choices = [condition for condition in things.where if isinstance(condition, AnyOf)]
    if len(choices) != 1 or things.rank or not is_plain(things):
        return None
    return Query("compare", things.without(choices[0]), sides=choices[0].branches)


def _is_one(context: Context, things: Things) -> bool:
    """Whether things are what a named or best thing has one of: "the capital of Georgia"."""
    owners = (c for c in things.where if isinstance(c, Related) and c.link.backward)
    single = (c.things for c in owners if context.domain.relations[c.link.relation].single)
    return any(is_named(owner) or owner.rank for owner in single)


def _totals(context: Context, amounts: Things, total: str) -> Query | None:
    """ "The average pay in each department": the departments, ranked by that figure."""
    things = _grouped(amounts)
    if things and things.rank and isinstance(tally := things.rank.measure, Tally):
        rank = replace(things.rank, measure=replace(tally, total=total))
        if is_plain(things := tidied(replace(things, rank=rank), context.domain)):
            return Query("groups", things)
    return None


def _totalled(context: Context, amounts: Things, focus: Focus) -> Query | None:
    """A sum or an average. "How many pages" asks for a sum too, unless it is asked of one thing."""
    owner = next((c for c in amounts.where if isinstance(c, Related) and c.link.backward), None)
    if owner is None or amounts.rank:
        return None
    single = (
        owner.things.rank
        or _is_one(context, owner.things)
        or any(isinstance(c, Named | Is | Among) for c in owner.things.where)
    )
    if not focus.total and (single or is_named(owner.things) or not focus.count):
        return None
    measure, things = owner.link.inverse, rerooted(amounts, (owner,))
    things = tidied(things, context.domain).without(Related(measure, Things(measure.end)))
    ask: Literal["sum", "average"] = "average" if focus.total == "average" else "sum"
    return (
        Query(ask, things, measure=measure)
        if is_plain(things) and not (things.rank and not things.rank.take)
        else None
    )


def _query(context: Context, nominal: Nominal, mood: str) -> Query | None:
    domain = context.domain
    things = _asked(context, nominal, mood)
    if things and domain.types[things.type].names:  # a thing is listed by its name
        owners = [c for c in things.where if isinstance(c, Related) and c.link.backward]
        things = (
            owners[0].things.having(*things.without(owners[0]).where)
            if owners and not is_named(things)
            else None
        )
    if things is None or (
        is_named(things) and (things.type not in domain.mains or (mood == "bare" and not domain.main))
    ):
        return None
    focus, quantity = mark(things, Focus), mark(things, Quantity)
    if quantity == Quantity("most") and not focus:
        return _compared(tidied(things.without(quantity), domain))
    counting = isinstance(focus, Focus) and (
        focus.count or (focus.total == "sum" and domain.types[things.type].kind == "thing")
    )
    if domain.types[things.type].kind == "quantity":
        counting, whole = False, mark(things, OfAll)
        asked = focus if isinstance(focus, Focus) else Focus()
        asked = replace(asked, total=asked.total or "sum") if whole and not things.rank else asked
        things = unmarked(things, OfAll)
        if any(paths(things, Each)):
            return _totals(context, things.without(*[focus] if focus else ()), asked.total or "sum")
        if total := _totalled(context, unmarked(things, Focus), asked):
            return total
    if isinstance(focus, Focus) and focus.total and not counting:
        return None
    limit = quantity.number if isinstance(quantity, Quantity) and quantity.operator == "eq" else None
    things = unmarked(things, Quantity) if limit else things
    if any(paths(things, Each)):
        things = _grouped(things)
    else:
        take = limit or (None if _is_ranking(nominal) else 1)
        things = settled(unmarked(unmarked(things, Focus), Each), take)
    if things is None or not is_plain(things := tidied(things, domain)):
        return None
    if any(_counts_a_single_value(context, condition) for condition in walk(things)):
        return None
    if things.rank and isinstance(things.rank.measure, Tally):
        return None if counting and not any(paths(nominal.things, Each)) else Query("groups", things)
    if counting and things.rank and not things.rank.take:
        return None  # "how many big ones" needs a threshold, and an order is none
    return Query("count", things) if counting else Query("list", things, None if things.rank else limit)


def _is_ranking(nominal: Nominal) -> bool:
    """Whether a plural asks for a ranking ("the most common topics") and not for those at its top."""
    owner = owner_link(nominal)
    return bool(nominal.plural and owner and mark(owner.things, Quantity))


def _nominals(context: Context, meaning: Meaning, mood: str) -> Options[Nominal]:
    if isinstance(meaning, Nominal):
        yield meaning, ()
    elif isinstance(meaning, Text | Group):
        options = list(described(context, meaning, "bare" if mood == "bare" else "wanted"))
        if isinstance(meaning, Group) and isinstance(first := meaning.parts[0], Nominal):
            options += [*as_things(context, meaning, first.things.type), *with_fields(context, meaning)]
        yield from ((Nominal(things), doubts) for things, doubts in options)


def _ended(context: Context, nominal: Nominal, label: str, part: Meaning) -> Options[Nominal]:
    """The things asked for, with what a phrase at the end of the question makes of them."""
    if label == "THAN":
        yield from than(context, nominal, part)
    elif label == "ALT":
        yield from one_of(context, nominal, part)
    elif label == "EXCEPTION":
        for things in filter(None, [focused(nominal.things)]):
            yield from ((n, d) for n, d in modified(context, Nominal(things), part) if isinstance(n, Nominal))
    elif label != "COUNT":
        yield nominal, ()
    elif not any(paths(nominal.things, Focus)):
        nominal = replace(nominal, things=unmarked(nominal.things, Focus))
        total = value(part.key, "total") if isinstance(part, Order) and isinstance(part.key, Word) else ""
        yield replace(nominal, things=nominal.things.having(Focus(not total, total=total or ""))), ()


def _fresh(context: Context, meaning: Meaning, mood: str, tails: Tails) -> Options[Query]:
    nominals = list(_nominals(context, meaning, mood))
    for tail in tails:
        nominals = [(new, d + e) for old, d in nominals for new, e in _ended(context, old, *tail)]
    lead = Named(phrase(context, meaning)) if isinstance(meaning, Text) else None
    for nominal, doubts in nominals:
        if query := _query(context, nominal, "bare" if any(tail[0] == "ALT" for tail in tails) else mood):
            yield replace(query, lead=lead), doubts


def _followed(context: Context, last: Query, meaning: Meaning, adding: bool) -> Options[Query]:
    things = closed(last.things) if adding and last.ask != "groups" else last.things
    for changed, doubts in instead(context, things, meaning, adding):
        yield replace(last, things=tidied(changed, context.domain), skip=0, lead=None), doubts


def next_page(context: Context) -> Query | None:
    last = context.last
    return replace(last.query, skip=len(last.listed)) if last and last.listed else None


def question(context: Context, meaning: Meaning, mood: str, tails: Tails = ()) -> Options[Meaning]:
    """`mood` is "wh", "yesno", "request" or "bare"; or for a follow-up "instead" or "narrowing"."""
    if mood not in ("instead", "narrowing"):
        queries = list(_fresh(context, meaning, mood, tails))
    elif context.last and all(label in ("ORDER", "ASIDE") for label, _ in tails):
        queries = list(_followed(context, context.last.query, meaning, mood == "narrowing"))
    else:
        queries = list(_fresh(context, meaning, "bare", tails))
    for order in (part for label, part in tails if label == "ORDER" and isinstance(part, Order)):
        queries = [(new, doubts) for old, doubts in queries for new in ordered(context.domain, old, order)]
    yield from queries
