"""A noun and the things that it belongs to: "the author of Emma", "Austen's books", "has 300 pages"."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence

from ..base.frozen import replace
from ..mentions.doubts import Options, doubt
from ..query.algebra import AnyOf, Link, Related, Things
from ..query.domain import POSSESSIVE, Noun, Sense
from .descriptions import apply_quantities, first_of, focused, intersected, is_named, owner_link, without_any
from .linking import as_things
from .meanings import Group, Joint, Meaning, Nominal, Pronoun, Whole
from .placeholders import Focus, OfAll, Shown
from .readings import Context, together
from .senses import by_senses

THROUGH_OWNER = doubt("through-the-owner")

Change = Callable[[Things], Options[Things]]


def on_owner(host: Nominal, change: Change) -> Options[Nominal]:
    """The host with a change made to the things that own it."""
    if host.owner is None:
        return
    old = owner_link(host) or Related(host.owner, Things(host.owner.end))
    for things, doubts in change(old.things):
        where = (Related(host.owner, things), *host.things.without(old).where)
        yield replace(host, things=replace(host.things, where=where)), doubts


def on_either(host: Nominal, change: Change, owner_change: Change | None = None) -> Options[Nominal]:
    for things, doubts in change(host.things):
        yield replace(host, things=things), doubts
    for nominal, doubts in on_owner(host, owner_change or change):
        yield nominal, doubts + THROUGH_OWNER


def identified(context: Context, things: Things, meaning: Meaning) -> Options[Things]:
    for other, doubts in as_things(context, meaning, things.type):
        if both := intersected(other, things):
            yield both, doubts


def of_all(context: Context, host: Nominal) -> Nominal:
    """Things in the data as a whole are just those things, but a quantity is the sum of all."""
    owner = owner_link(host)
    summed = context.domain.types[host.things.type].kind == "quantity" and owner and not owner.things.where
    return (
        replace(host, things=host.things.having(OfAll()))
        if summed and not (owner and owner.things.rank) and not host.things.rank
        else host
    )


def _is_a_calling(context: Context, role: Link) -> bool:
    """Whether a role is one of a person's other than the usual one: an editor's books are those edited."""
    usual = context.domain.types[role.end].through
    return bool(usual and context.habits.names_stand_for_works) and usual != role.relation


def _senses_of_owning(
    context: Context, thing: Nominal, owner: Meaning, senses: Sequence[Sense]
) -> Sequence[Sense]:
    """ "Which director has the most films" is of those that they direct, if that is one of the senses."""
    if not (isinstance(owner, Nominal) and owner.owner and owner.noun and owner.noun.role):
        return senses
    role = owner.owner.inverse
    if role.start == thing.things.type and _is_a_calling(context, role):
        return [Sense.of(role)]
    own = [sense for sense in senses if sense.path == (role,)]
    return own if own and not context.habits.names_stand_for_works else senses


def _owned(context: Context, thing: Nominal, owner: Meaning) -> Options[Meaning]:
    yield from on_owner(thing, lambda things: identified(context, things, owner))
    senses = (thing.noun and thing.noun.prepositions.get(POSSESSIVE)) or context.domain.possessive
    own = _senses_of_owning(context, thing, owner, senses)
    for conditions, doubts in by_senses(context, thing.things.type, own, owner, POSSESSIVE):
        yield replace(thing, things=thing.things.having(*conditions)), doubts
    yield from through_owner(context, thing, POSSESSIVE, senses, owner, known=True)


def possessed(context: Context, thing: Meaning, owner: Meaning) -> Options[Meaning]:
    """What "A has B", "A's B" and "A with B" share: B, with A in it."""
    if not isinstance(thing, Nominal):
        return
    if isinstance(owner, Whole):
        yield of_all(context, thing), ()
        return
    if thing.noun and "" in thing.noun.prepositions and isinstance(owner, Nominal):  # "has a Paris imprint"
        yield from ((replace(thing, things=t), d) for t, d in identified(context, thing.things, owner))
    if (other := owner_link(thing)) and is_named(other.things) and isinstance(owner, Nominal | Pronoun):
        back = Related(other.link.inverse, thing.things)  # "with the subjects of Emma"
        yield from (
            (Nominal(t.having(back), plural=True), d) for t, d in as_things(context, owner, other.link.end)
        )
    else:
        yield from _owned(context, thing, owner)


def through_owner(
    context: Context, host: Nominal, word: str, its: Iterable[Sense], meaning: Meaning, known: bool = False
) -> Options[Nominal]:
    """A preposition's senses for the host's owner: "keywords of Austen" are those of works by her."""
    if host.owner is None:
        return
    back, fellow = host.owner.inverse, bool(host.noun and host.noun.fellow)
    senses = []
    for sense in its:
        if sense.path[:1] == (back,) and fellow:
            senses.append(replace(sense, apart=True))
        elif not sense.direct and (sense.path[:1] != (back,) or sense.apart):
            senses.append(replace(sense, known=True) if known and not fellow else sense)

    def change(things: Things) -> Options[Things]:
        return ((things.having(*c), d) for c, d in by_senses(context, things.type, senses, meaning, word))

    for nominal, doubts in on_owner(host, change):
        yield nominal, doubts + THROUGH_OWNER


def _having_each(context: Context, things: Things, parts: Group) -> Options[Things]:
    each = (having(context, Things(things.type), part) for part in parts.parts)
    for branches, doubts in together(context, each):
        if not any(branch.rank for branch in branches):
            wheres = tuple(branch.where for branch in branches)
            yield things.having(*([AnyOf(wheres)] if parts.joint is Joint.ANY else sum(wheres, ()))), doubts


def _as_owner(context: Context, things: Things) -> Nominal:
    """Any things of the same type and calling, as what is asked for."""
    roles = (
        c.link for c in things.where if isinstance(c, Related) and c.link.backward and not c.things.where
    )
    role = next((link for link in roles if _is_a_calling(context, link.inverse)), None)
    return Nominal(Things(things.type, (Focus(),)), role, Noun(things.type, role, role=bool(role)))


def having(context: Context, things: Things, part: Meaning) -> Options[Things]:
    """The things that have something: "with more than 300 pages", "with the most papers"."""
    if isinstance(part, Group):
        yield from _having_each(context, things, part)
    elif isinstance(part, Nominal) and not first_of(part.things, Focus):
        for owned, doubts in possessed(context, part, _as_owner(context, things)):
            found = focused(owned.things) if isinstance(owned, Nominal) else None
            found = found and apply_quantities(without_any(found, Focus))
            if found and (both := intersected(things, found)):
                yield both, doubts


def with_fields(context: Context, fields: Group) -> Options[Things]:
    """The main things that fields stand for: "the novels Emma and Ulysses", "the title and year of ..."."""
    nominals = [part for part in fields.parts if isinstance(part, Nominal)]
    if len(nominals) < len(fields.parts) or not context.domain.main:
        return
    main = Things(context.domain.main)
    if all(is_named(part.things) for part in nominals):
        yield from having(context, main, replace(fields, joint=Joint.ANY))
    elif (owner := owner_link(nominals[-1])) and owner.things.type == main.type and owner.things.where:
        only_nouns = all(len(part.things.where) == 1 for part in nominals)
        yield from [(shown, ())] if only_nouns and (shown := showing(owner.things, fields)) else ()


def showing(things: Things, fields: Meaning) -> Things | None:
    """Things with some fields to be shown of them, if those are all fields of theirs."""
    parts = fields.parts if isinstance(fields, Group) and fields.joint is not Joint.ANY else (fields,)
    links = [part.owner for part in parts if isinstance(part, Nominal) and not is_named(part.things)]
    shown = tuple(link.inverse for link in links if link and link.end == things.type)
    return things.having(Shown(shown)) if len(shown) == len(parts) else None
