"""From the things that a question speaks of to what is asked of them: a list, a count, a total, a ranking."""

from ..base.frozen import replace
from ..query.algebra import (
    COUNT,
    Aggregate,
    Among,
    AnyOf,
    Compare,
    Condition,
    Counted,
    Cut,
    Is,
    Link,
    Named,
    Not,
    Query,
    Related,
    Side,
    Tally,
    Things,
    Value,
    inner,
    parts,
    scoring,
    walk,
)
from .descriptions import (
    apply_quantities,
    first_of,
    focused,
    is_below,
    is_named,
    is_plain,
    owner_link,
    paths,
    rerooted,
    without_any,
)
from .meanings import Nominal
from .normal_form import tidied
from .parts import counting_parts
from .placeholders import Each, Focus, OfAll, Quantity, Several, Shown, Words
from .readings import Context
from .shelves import in_own_order


def _sets(things: Things) -> list[Things]:
    """Some things, and all others that their description speaks of."""
    return [things, *filter(None, map(inner, walk(things)))]


def _grouped(things: Things) -> Things | None:
    """ "Books by year": each year, ranked by how many of the books it has."""
    found = list(paths(things, Each))
    if len(found) != 1 or not found[0] or is_below(things, Quantity):
        return None
    each = found[0][-1].things
    if any(part.rank and part.rank.take for part in (things, *_sets(each))):
        return None  # the best of each group is more than a query can ask
    counted = without_any(things, Focus).having(Quantity("most"))
    return apply_quantities(without_any(rerooted(counted, found[0]), Each), take=None)


def _scoped(nominal: Nominal) -> Things:
    """ "Did Austen write the longest book?" asks of the longest book, not of her longest."""
    things = nominal.things
    if nominal.scope is None or not things.rank:
        return things
    best = Things(things.type, nominal.scope, things.rank, things.noun)
    return Things(things.type, (Among(best), *things.without(*nominal.scope).where), None, things.noun)


def _confirmed(context: Context, things: Things) -> Things:
    """ "Has Austen over three books?" is answered by her books if she has, and "have you none?" by any."""
    quantity = first_of(things, Quantity)
    if not isinstance(quantity, Quantity) or quantity.operator in ("most", "fewest", "lt", "le"):
        return things
    rest = things.without(quantity)
    if quantity.operator == "none":
        return rest
    holders = [c for c in rest.where if isinstance(c, Related) and context.domain.types[c.link.end].human]
    if len(holders) != 1 or not first_of(holders[0].things, Named) or things.rank:
        return things
    (holder,), others = holders, rest.without(*holders)
    enough = holder.things.having(Related(holder.link.inverse, others.having(quantity)))
    return others.having(Related(holder.link, apply_quantities(enough) or enough))


def _are_people(context: Context, nominal: Nominal) -> bool:
    """ "Authors named Smith" are several people, where "the author Smith" stands for his works."""
    return (
        nominal.plural
        and context.domain.types[nominal.things.type].human
        and bool(first_of(nominal.things, Named))
    )


def _stands_for_its_owner(context: Context, nominal: Nominal, owner: Related, mood: str) -> bool:
    """ "The author Smith", "year: 1850-1860" and "has Emma an editor?" are answered by the works."""
    things = nominal.things
    is_stated = (owner.things.where or first_of(things, Quantity)) and not first_of(owner.things, Several)
    if mood == "yesno" and is_stated and not things.rank:
        return True
    if mood == "bare" and not nominal.plural and first_of(things, Compare):
        return True
    return is_named(things) and not _are_people(context, nominal)


def _asked(context: Context, nominal: Nominal, mood: str) -> Things | None:
    """The things that the answer lists."""
    things, owner = nominal.things, owner_link(nominal)
    if list(paths(things, Focus)):
        return focused(things)
    if mood == "wh":
        return None
    if (
        owner
        and context.habits.names_stand_for_works
        and _stands_for_its_owner(context, nominal, owner, mood)
    ):
        return rerooted(things, (owner,))
    return _confirmed(context, _scoped(nominal)) if mood == "yesno" else things


def _counts_a_single_value(context: Context, condition: Condition) -> bool:
    """A thing has one year, so "with more than 100 years" does not count them."""
    links = [step.link for step in condition.tally.path] if isinstance(condition, Counted) else []
    return len(links) == 1 and not links[0].backward and context.domain.types[links[0].end].numeric


def _totals_its_own_value(context: Context, things: Things) -> bool:
    """A record has one rating, so "the book with the highest average rating" does not average it."""
    measure = things.rank and things.rank.measure
    return (
        things.type == context.domain.main
        and isinstance(measure, Tally)
        and bool(measure.total)
        and not measure.path[1:]
    )


def _is_equation(condition: Condition) -> bool:
    return isinstance(condition, Compare) and condition.operator == "eq"


def _fixed(condition: Condition) -> Link | None:
    """The link that a condition gives an exact value, or a choice of them."""
    if isinstance(condition, AnyOf):
        links = {_fixed(part) for part in parts(condition)}
        return links.pop() if len(links) == 1 else None
    exact = isinstance(condition, Related) and any(map(_is_equation, condition.things.where))
    return condition.link if isinstance(condition, Related) and exact else None


def _is_two_at_once(things: Things) -> bool:
    """No one thing is called both "Natural history" and "The salamander", or is of 1992 and of 1996."""
    links = list(filter(None, map(_fixed, things.where)))
    names = sum(isinstance(condition, Named) for condition in things.where)
    return names > 1 or sum(map(_is_equation, things.where)) > 1 or len(set(links)) < len(links)


def _compared(things: Things) -> Query | None:
    """ "More books by Austen or by Woolf": the one choice among the conditions gives the sides."""
    choices = [condition for condition in things.where if isinstance(condition, AnyOf)]
    if len(choices) != 1 or things.rank or not is_plain(things):
        return None
    return Query(things.without(choices[0]), (COUNT,), (Side(choices[0].branches),))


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
            return scoring(things)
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
    has_stand_in = any(sense.fallback for sense in context.domain.nouns.get(amounts.noun, ()))
    if has_stand_in and first_of(owner.things, Named):
        return None  # "the average rating of Emma" is a field of its own
    measure, things = owner.link.inverse, rerooted(amounts, (owner,))
    things = tidied(things, context.domain).without(Related(measure, Things(measure.end)))
    figure = Aggregate("average" if focus.total == "average" else "sum", measure)
    return (
        Query(things, (figure,)) if is_plain(things) and not (things.rank and not things.rank.take) else None
    )


def _by_name(things: Things) -> Things | None:
    """A thing is listed by its name, so its name stands for it."""
    owners = [c for c in things.where if isinstance(c, Related) and c.link.backward]
    if not owners or is_named(things):
        return None
    return owners[0].things.having(*things.without(owners[0]).where)


def _by_its_words(context: Context, things: Things) -> Things:
    """ "Which abstract mentions bees" asks for the work that has it."""
    owners = [c for c in things.where if isinstance(c, Related) and c.link.backward]
    kind = context.domain.types[things.type]
    if not owners or kind.kind != "text" or kind.names or not first_of(things, Words):
        return things
    return rerooted(without_any(things, Focus), (owners[0],)).having(*filter(None, [first_of(things, Focus)]))


def _says_nothing(context: Context, nominal: Nominal, things: Things, mood: str) -> bool:
    """Whether the answer would only repeat a name that the question gave."""
    domain, for_works = context.domain, context.habits.names_stand_for_works
    if things.type == nominal.things.type and for_works and _are_people(context, nominal):
        return False
    return is_named(things) and (things.type not in domain.mains or (mood == "bare" and not for_works))


def _of_amounts(context: Context, nominal: Nominal, things: Things) -> Query | None:
    """Quantities are added up or averaged where that is asked, and never counted."""
    asked = first_of(things, Focus) or Focus()
    summed = (
        replace(asked, total=asked.total or "sum") if first_of(things, OfAll) and not things.rank else asked
    )
    things = without_any(without_any(things, OfAll), Focus)
    if is_below(things, Each):
        return _totals(context, things, summed.total or "sum")
    total = _totalled(context, things, summed)
    return total if total or asked.total else _of_things(context, nominal, things, counting=False)


def _is_absurd(context: Context, things: Things) -> bool:
    """Nobody asks for what is by Austen and not by Austen, or for anything else that cannot be."""
    return (
        any(map(_is_two_at_once, _sets(things)))
        or _totals_its_own_value(context, things)
        or any(Not((condition,)) in things.where for condition in things.where)
        or any(_counts_a_single_value(context, condition) for condition in walk(things))
    )


def _listed(
    context: Context, nominal: Nominal, things: Things, counting: bool, limit: int | None
) -> Things | None:
    """The things with their groups and quantities worked in, in plain algebra."""
    if is_below(things, Each):
        one = not nominal.plural and things.type != context.domain.main  # "the city of each"
        listed = one or first_of(things, Focus)  # "who is in every venue"
        found = None if listed and not counting else _grouped(things)
    else:
        take = limit or (None if _is_ranking(nominal) else 1)
        found = apply_quantities(without_any(without_any(things, Focus), Each), take)
    found = found and tidied(found, context.domain)
    return found if found and is_plain(found) and not _is_absurd(context, found) else None


def _of_things(context: Context, nominal: Nominal, things: Things, counting: bool) -> Query | None:
    """A list or a count of things, or a ranking of them by a tally."""
    quantity = first_of(things, Quantity)
    limit = quantity.number if isinstance(quantity, Quantity) and quantity.operator == "eq" else None
    found = _listed(context, nominal, without_any(things, Quantity) if limit else things, counting, limit)
    if found is None:
        return None
    if not (rank := found.rank):
        return Query(found, (COUNT,)) if counting else Query(found, cut=Cut(limit))
    found = replace(found, rank=replace(rank, take=limit)) if limit and rank.take else found
    if isinstance(rank.measure, Tally):
        return None if counting and not is_below(nominal.things, Each) else scoring(found)
    if counting:
        return Query(found, (COUNT,)) if rank.take else None  # "how many big ones" needs a threshold
    return Query(found)


def _is_ranking(nominal: Nominal) -> bool:
    """Whether a plural asks for a ranking ("the most common topics") and not for those at its top."""
    owner = owner_link(nominal)
    return bool(nominal.plural and owner and first_of(owner.things, Quantity))


def _query(context: Context, nominal: Nominal, things: Things) -> Query | None:
    focus, shown, kind = (
        first_of(things, Focus),
        first_of(things, Shown),
        context.domain.types[things.type].kind,
    )
    asked = focus or Focus()
    if shown:
        query = None if asked.count else _of_things(context, nominal, things.without(shown), False)
        return query and replace(query, columns=(*query.columns, *map(Value, shown.links)))
    if (rest := things.without(Quantity("most"), Quantity("fewest"))) != things and not focus:
        return _compared(tidied(rest, context.domain))
    if kind == "quantity":
        return _of_amounts(context, nominal, things)
    counting = asked.count or (asked.total == "sum" and kind == "thing")
    return None if asked.total and not counting else _of_things(context, nominal, things, counting)


def query_of(context: Context, nominal: Nominal, mood: str) -> Query | None:
    nominal = replace(nominal, things=in_own_order(context, nominal.things))
    things = _asked(context, nominal, mood)
    things = things and _by_its_words(context, things)
    things = _by_name(things) if things and context.domain.types[things.type].names else things
    if things is None or _says_nothing(context, nominal, things, mood):
        return None
    query = None if mood == "yesno" and is_below(things, Each) else _query(context, nominal, things)
    return query and counting_parts(context.domain, query)
