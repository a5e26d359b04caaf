"""From the meaning of a whole question to a query."""

from dataclasses import replace

from .algebra import Among, Named, Query, Related, Tally, Things
from .linking import as_things, described, is_named, owner_link
from .marks import focused, is_plain, mark, paths, rerooted, settled, tidied, unmarked
from .names import phrase
from .owners import having
from .readings import Context, Each, Focus, Group, Meaning, Nominal, Options, Predicate, Quantity, Text


def predicate(clause: Nominal) -> Options[Meaning]:
    """A relative clause, as the things that its "which" stands for."""
    things = focused(clause.things)
    if things := things and settled(unmarked(things, Focus)):
        yield Predicate(things), ()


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
    if owner and (is_named(things) or (mood == "yesno" and owner.things.where and not things.rank)):
        return rerooted(things, (owner,))
    return _scoped(nominal) if mood == "yesno" else things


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
    if things is None or (things.type != domain.main and is_named(things)):
        return None
    focus, quantity = mark(things, Focus), mark(things, Quantity)
    counting = isinstance(focus, Focus) and focus.count and domain.types[things.type].kind != "quantity"
    limit = quantity.number if isinstance(quantity, Quantity) and quantity.operator == "eq" else None
    things = unmarked(things, Quantity) if limit else things
    if any(paths(things, Each)):
        things = _grouped(things)
    else:
        take = limit or (None if _is_ranking(nominal) else 1)
        things = settled(unmarked(unmarked(things, Focus), Each), take)
    if things is None or not is_plain(things := tidied(things, domain)):
        return None
    if things.rank and isinstance(things.rank.measure, Tally):
        return None if counting and not any(paths(nominal.things, Each)) else Query("groups", things)
    return Query("count", things) if counting else Query("list", things, None if things.rank else limit)


def _is_ranking(nominal: Nominal) -> bool:
    """Whether a plural asks for a ranking ("the most common topics") and not for those at its top."""
    owner = owner_link(nominal)
    return bool(nominal.plural and owner and mark(owner.things, Quantity))


def question(context: Context, meaning: Meaning, mood: str) -> Options[Meaning]:
    """`mood` is "wh", "yesno", "request" or "bare"."""
    main = context.domain.main
    nominals: Options[Nominal] = iter([(meaning, ())] if isinstance(meaning, Nominal) else ())
    if isinstance(meaning, Text | Group):
        options = list(described(context, meaning, "bare" if mood == "bare" else "wanted"))
        if isinstance(meaning, Group) and isinstance(first := meaning.parts[0], Nominal):
            options += as_things(context, meaning, first.things.type)
            options += having(context, Things(main), replace(meaning, conjunction="or"))
        nominals = ((Nominal(things), doubts) for things, doubts in options)
    for nominal, doubts in nominals:
        if query := _query(context, nominal, mood):
            lead = Named(phrase(context, meaning)) if isinstance(meaning, Text) else None
            yield replace(query, lead=lead), doubts
